//! `class`: for which methods the grammar has no conflict. Precedence is not part of the grammar.

use std::sync::Arc;

use super::{Setting, Task};
use crate::document::Node;
use crate::lr::{Conflict, Method};
use crate::marking::{Cause, Code, Earlier, Fact, Key, Marker, Marks, MethodKey, Mistake, Reason, Work};
use crate::notation::{Answer, Shape, Wanted, print};

/// Each method's key, and its first conflict if it has one.
#[derive(Debug)]
struct Class(Vec<(Arc<MethodKey>, Option<Conflict>)>);

pub(super) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let with_conflict = |key: Arc<MethodKey>| {
        let first = key.automaton.conflicts_before_precedence(&key.grammar, key.method).into_iter().next();
        (key, first)
    };
    let keys: Option<Vec<_>> =
        Method::ALL.into_iter().map(|method| setting.key_of(method).map(with_conflict)).collect();
    Some(Box::new(Class(keys?)))
}

fn word(is_in_class: bool) -> &'static str {
    if is_in_class { "yes" } else { "no" }
}

impl Class {
    /// A table with no conflict puts the grammar in every larger class, and one with a conflict out of every smaller.
    fn cause(&self, earlier: &Earlier, method: Method, claim: bool) -> Option<Cause> {
        self.0.iter().find_map(|(key, conflict)| {
            let own = earlier.table(key.method)?;
            let own_conflict = own.table.conflicts().next();
            let implies_claim = if claim {
                own_conflict.is_none() && key.method <= method
            } else {
                own_conflict.is_some() && key.method >= method
            };
            let (state, lookahead) = match (own_conflict, conflict) {
                (Some(own), None) => (Some(own.state), own.lookahead),
                (None, Some(conflict)) => (own.pairing.own_of(conflict.state), conflict.lookahead),
                _ => return None,
            };
            own.blame
                .near(state, Some(lookahead.into()))
                .filter(|_| implies_claim && key.grammar.precedence_levels().is_empty())
        })
    }
}

impl Task for Class {
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted { classes: Method::ALL.map(Method::key).into(), ..Wanted::of(Shape::Class) }
    }

    fn prompt(&self, key: &Key) -> String {
        let aside = if key.grammar().precedence_levels().is_empty() {
            ""
        } else {
            " Leave the precedence declarations aside."
        };
        format!("Is the grammar LR(0)? SLR(1)? LALR(1)? LR(1)?{aside}")
    }

    fn example(&self) -> String {
        Method::ALL.map(|method| format!("{}: true or false", method.key())).join("\n")
    }

    fn labels(&self, _: &Key) -> Vec<String> {
        Method::ALL.map(|method| method.key().to_owned()).into()
    }

    fn solution(&self, _: &Key) -> Node {
        Node::map(
            self.0
                .iter()
                .map(|(key, conflict)| (key.method.key(), Node::text(conflict.is_none().to_string()))),
        )
    }

    /// The strongest method that fails shows why the weaker ones do too.
    fn explanation(&self, key: &Key) -> Option<String> {
        let (own, conflict) =
            self.0.iter().rev().find_map(|(own, conflict)| Some((own, conflict.as_ref()?)))?;
        Some(format!(
            "The grammar is not {}. {}",
            own.method,
            key.explain(own, conflict, &print::state_number)
        ))
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Verdicts(verdicts) = answer else { return None };
        let mut marks = Marks::of(self.0.len());
        let mut facts = Vec::new();
        for (own, conflict) in &self.0 {
            let line = |answer: &str| format!("{}: {answer}", own.method);
            let expected = line(word(conflict.is_none()));
            let given = verdicts.iter().find(|verdict| verdict.of == own.method.key());
            let reason = || match conflict {
                Some(conflict) => {
                    Reason::Conflict { explanation: marker.key.explain(own, conflict, &print::state_number) }
                }
                None => Reason::NoConflicts { method: own.method, states: own.state_count() },
            };
            let mistake = match given.map(|verdict| verdict.holds.clone()) {
                None => Mistake::new(Code::MissingClass, "", expected).because(reason()),
                Some(Ok(claim)) if claim == conflict.is_none() => {
                    facts.push(Fact::right(expected));
                    continue;
                }
                Some(Ok(claim)) => {
                    let causes = self.cause(marker.earlier, own.method, claim).into_iter().collect();
                    Mistake { causes, ..Mistake::new(Code::WrongClass, line(word(claim)), expected) }
                        .because(reason())
                }
                Some(Err(unreadable)) => Mistake::unreadable(&unreadable, line("?"), expected),
            };
            facts.push(marks.add_fact(Mistake { method: Some(own.method), ..mistake }));
        }
        Some(Marks { work: Some(Work::List(facts)), ..marks })
    }
}
