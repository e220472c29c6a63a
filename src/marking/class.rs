//! Marks the verdicts on a grammar's class: for which methods its table has no conflict. Precedence is no part of
//! the grammar.

use std::sync::Arc;

use super::earlier::Earlier;
use super::key::{Key, MethodKey};
use super::ll::own_table;
use super::marker::Marker;
use super::marks::{Cause, Code, Fact, Marks, Mistake, Reason, Work};
use crate::ll::{self, AnyMethod};
use crate::lr::{Conflict, Method};
use crate::notation::{WrittenVerdict, explain_ll1_conflict, print};

/// One method's table, by its first conflict if it has one.
#[derive(Debug)]
enum Verdict {
    Ll1(Option<ll::Conflict>),
    Lr(Arc<MethodKey>, Option<Conflict>),
}

#[derive(Debug)]
pub(crate) struct ClassKey(Vec<Verdict>);

impl Verdict {
    fn method(&self) -> AnyMethod {
        match self {
            Self::Ll1(_) => AnyMethod::Ll1,
            Self::Lr(key, _) => key.method.into(),
        }
    }

    fn holds(&self) -> bool {
        matches!(self, Self::Ll1(None) | Self::Lr(_, None))
    }

    /// Its conflict in words.
    fn explanation(&self, key: &Key) -> Option<String> {
        match self {
            Self::Ll1(conflict) => Some(explain_ll1_conflict(key.grammar(), conflict.as_ref()?)),
            Self::Lr(own, conflict) => Some(key.explain(own, conflict.as_ref()?, &print::state_number)),
        }
    }

    /// Why it is so, with the states by the student's own names where they have any.
    fn reason(&self, key: &Key, earlier: &Earlier) -> Reason {
        let explanation = match self {
            Self::Lr(own, Some(conflict)) => {
                let name = |state| {
                    earlier
                        .names_of(own.method, state)
                        .next()
                        .map_or_else(|| print::state_number(state), str::to_owned)
                };
                Some(key.explain(own, conflict, &name))
            }
            _ => self.explanation(key),
        };
        explanation.map_or(Reason::NoConflicts { method: self.method() }, |explanation| Reason::Conflict {
            explanation,
        })
    }
}

impl ClassKey {
    /// `methods` are given by their keys. The error is one whose automaton has too many states.
    pub fn new(key: &Key, methods: &[&'static str]) -> Result<Self, Method> {
        let verdict = |method: AnyMethod| {
            let Some(method) = method.lr() else {
                return Ok(Verdict::Ll1(
                    (!ll::is_ll1(key.grammar())).then(|| key.ll_table().conflicts().next()).flatten(),
                ));
            };
            let own = key.method(method).map_err(|_| method)?;
            Ok(Verdict::Lr(Arc::clone(own), own.automaton.raw_conflicts(&own.grammar, method).next()))
        };
        methods
            .iter()
            .filter_map(|name| AnyMethod::named(name))
            .map(verdict)
            .collect::<Result<_, _>>()
            .map(Self)
    }

    /// Each method's key, and whether the grammar is in its class.
    pub fn verdicts(&self) -> impl Iterator<Item = (&'static str, bool)> {
        self.0.iter().map(|verdict| (verdict.method().key(), verdict.holds()))
    }

    /// The strongest LR method that fails shows why the weaker ones do too.
    pub fn explanation(&self, key: &Key) -> Option<String> {
        let failed = || self.0.iter().filter(|verdict| !verdict.holds());
        let ll1 = failed().find(|verdict| verdict.method() == AnyMethod::Ll1);
        let lr = failed()
            .filter(|verdict| verdict.method() != AnyMethod::Ll1)
            .max_by_key(|verdict| verdict.method());
        let explained = |verdict: &Verdict| {
            Some(format!("The grammar is not {}. {}", verdict.method(), verdict.explanation(key)?))
        };
        ll1.into_iter().chain(lr).filter_map(explained).reduce(|one, other| format!("{one}\n\n{other}"))
    }

    pub fn mark(&self, marker: &Marker<'_>, written: &[WrittenVerdict<&'static str>]) -> Marks {
        let mut marks = Marks::of(self.0.len());
        let mut facts = Vec::new();
        for verdict in &self.0 {
            let method = verdict.method();
            let line = |holds: bool| format!("{method}: {}", if holds { "yes" } else { "no" });
            let (expected, reason) = (line(verdict.holds()), || verdict.reason(marker.key, marker.earlier));
            let mistake = match written.iter().find(|each| each.of == method.key()).map(|each| &each.holds) {
                None => Mistake::new(Code::MissingClass, "", expected).because(reason()),
                Some(&Ok(claim)) if claim == verdict.holds() => {
                    facts.push(Fact::right(expected));
                    continue;
                }
                Some(&Ok(claim)) => {
                    let cause = match method.lr() {
                        Some(method) => in_lr_table(marker, method, claim),
                        None => in_ll_table(marker, claim),
                    };
                    Mistake {
                        causes: Vec::from_iter(cause),
                        ..Mistake::new(Code::WrongClass, line(claim), expected)
                    }
                    .because(reason())
                }
                Some(Err(unreadable)) => Mistake::unreadable(unreadable, format!("{method}: ?"), expected),
            };
            facts.push(marks.add_fact(Mistake { method: Some(method), ..mistake }));
        }
        Marks { work: Some(Work::List(facts)), ..marks }
    }
}

/// The mistake in the student's LL(1) table that makes their `claim` true of it.
fn in_ll_table(marker: &Marker<'_>, claim: bool) -> Option<Cause> {
    let own = own_table(marker.earlier, marker.key)
        .filter(|own| own.table.conflicts().next().is_none() == claim)?;
    let mut conflicts = own.table.conflicts().chain(marker.key.ll_table().conflicts());
    conflicts.find_map(|conflict| own.blame.get(&(conflict.nonterminal, conflict.lookahead)).copied())
}

/// A table with no conflict puts the grammar in every larger class, and one with a conflict out of every smaller.
fn in_lr_table(marker: &Marker<'_>, method: Method, claim: bool) -> Option<Cause> {
    let grammar = marker.key.grammar();
    let bears_on_claim = |other: &Method| if claim { *other <= method } else { *other >= method };
    Method::ALL
        .into_iter()
        .filter(bears_on_claim)
        .filter(|_| grammar.precedence_levels().is_empty())
        .find_map(|other| {
            let own = marker.earlier.table(other)?;
            let in_key = marker.key.method(other).ok()?.automaton.raw_conflicts(grammar, other).next();
            let (state, lookahead) = match (own.table.conflicts().next(), in_key) {
                (Some(own), None) if !claim => (Some(own.state), own.lookahead),
                (None, Some(conflict)) if claim => (own.pairing.own_of(conflict.state), conflict.lookahead),
                _ => return None,
            };
            own.blame.near(state, Some(lookahead.into()))
        })
}
