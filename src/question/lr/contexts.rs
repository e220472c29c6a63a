//! `contexts`: each rule's LR(0) contexts, as any expression for that regular language.

use std::sync::Arc;

use crate::document::{Fault, Node, Place};
use crate::grammar::RuleId;
use crate::lr::{Difference, Method, Regex};
use crate::marking::{Code, Fact, Key, Marker, Marks, MethodKey, Mistake, Reason, Work};
use crate::notation::{Answer, Shape, Unreadable, Wanted, WrittenContext, excerpt, print, print_regex};
use crate::question::{Setting, Task};

#[derive(Debug)]
struct Contexts {
    key: Arc<MethodKey>,
    /// Every rule with the key's expression, and whether the rule must be answered.
    rules: Vec<(RuleId, String, bool)>,
}

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let (grammar, key) = (setting.key.grammar(), setting.key_of(Method::Lr0)?);
    let mut rules = Vec::new();
    for rule in grammar.rules() {
        let Some(expression) = key.automaton.contexts(grammar, rule) else {
            let cause = format!(
                "the contexts of `{}` are too intricate to write by hand",
                print::rule(grammar, rule)
            );
            return setting.refuse(setting.fields.place(), cause, "ask this of a smaller grammar");
        };
        // The start rule is never reduced by, and an unreachable rule has no context to write.
        let is_asked = !grammar.accepts_by(rule) && expression != Regex::Empty;
        rules.push((rule, print_regex(grammar, &expression), is_asked));
    }
    Some(Box::new(Contexts { key, rules }))
}

/// The readings of a rule's answer. Answers under its number and under its text are the parts of a union.
fn union(parts: &[&WrittenContext]) -> Result<Vec<Regex>, Unreadable> {
    if let [only] = parts {
        return only.expressions.clone();
    }
    let readings = parts.iter().map(|part| part.expressions.clone()).collect::<Result<Vec<_>, _>>()?;
    let likeliest = readings.into_iter().filter_map(|readings| readings.into_iter().next());
    Ok(vec![Regex::Union(likeliest.collect())])
}

impl Contexts {
    /// `None` if some reading of an answer is right; otherwise how the likeliest one is wrong.
    fn compare(&self, key: &Key, rule: RuleId, readings: &[Regex]) -> Result<Option<Difference>, Unreadable> {
        let limit = key.limits.context_states;
        let mut first = None;
        for expression in readings {
            let Ok(difference) = self.key.automaton.compare_contexts(key.grammar(), rule, expression, limit)
            else {
                let fault = Fault::past_limit(
                    Place::default(),
                    "the size of this expression's automaton",
                    "context_states",
                    limit,
                );
                return Err(Unreadable::new(fault.cause, fault.fix));
            };
            match difference {
                None => return Ok(None),
                Some(difference) => first = first.or(Some(difference)),
            }
        }
        Ok(first)
    }
}

impl Task for Contexts {
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted::of(Shape::Contexts)
    }

    fn prompt(&self, key: &Key) -> String {
        let grammar = key.grammar();
        let which =
            if grammar.rules().any(|rule| grammar.accepts_by(rule)) { " but the start rule" } else { "" };
        format!(
            "Give the LR(0) contexts of each rule{which}, as a regular expression or a set such as `{{X p^i q | i > 0}}`. Put a terminal that is also an operator in quotes: `'+'`."
        )
    }

    fn example(&self) -> String {
        "\"X -> p Y\": \"Z q* p Y\"\n\"Y -> q\": \"{p^i q | i > 0}\"".to_owned()
    }

    fn labels(&self, key: &Key) -> Vec<String> {
        self.rules
            .iter()
            .filter(|(.., is_asked)| *is_asked)
            .map(|&(rule, ..)| print::rule(key.grammar(), rule))
            .collect()
    }

    fn solution(&self, key: &Key) -> Node {
        let asked = self.rules.iter().filter(|(.., is_asked)| *is_asked);
        Node::map(
            asked.map(|(rule, expression, _)| (print::rule(key.grammar(), *rule), Node::text(expression))),
        )
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Contexts(entries) = answer else { return None };
        let (key, grammar) = (marker.key, marker.key.grammar());
        let mut marks = Marks::of(self.rules.iter().filter(|(.., is_asked)| *is_asked).count());
        let numbers: Vec<i64> = entries.iter().filter_map(|entry| entry.rule.number()).collect();
        // Rule numbers may all be off by one. Only a full set of them can show that by itself.
        let fits = |offset: &i64| {
            let is_asked = |number: &i64| {
                grammar.rule_numbered(number - offset).is_some_and(|rule| self.rules[rule.index()].2)
            };
            numbers.len() == marks.facts && numbers.iter().all(is_asked)
        };
        let known = marker.earlier.rule_offset;
        let offset = [known, 0, 1, -1].into_iter().find(fits).unwrap_or(known);
        marks.rule_offset = if numbers.is_empty() { 0 } else { offset };
        let mut written: Vec<(String, &WrittenContext)> = Vec::new();
        for entry in &entries {
            match entry.rule.resolve(grammar, offset) {
                Some(rule) => written.push((print::rule(grammar, rule), entry)),
                None => {
                    let cause = format!("`{}` is not a rule of the grammar", excerpt(&entry.label));
                    marks.faults.push(Fault::new(
                        entry.place,
                        cause,
                        "label each answer with its rule, as `A -> x y`",
                    ));
                }
            }
        }
        let mut facts = Vec::new();
        for (rule, expression, is_asked) in &self.rules {
            let label = print::rule(grammar, *rule);
            let own: Vec<&WrittenContext> =
                written.iter().filter(|(own, _)| *own == label).map(|&(_, entry)| entry).collect();
            let text = own.iter().map(|entry| entry.text.as_str()).collect::<Vec<_>>().join(" ∪ ");
            let found = excerpt(&text);
            let mut compared = |place| {
                let difference = self.compare(key, *rule, &union(&own)?);
                difference.inspect_err(|too_large| marks.faults.push(too_large.clone().at(place)))
            };
            let mistake = match own.first().map(|entry| compared(entry.place)) {
                None if !is_asked => continue,
                None => Mistake::new(Code::MissingContext, "", expression).because(Reason::ContextsAre),
                Some(Ok(None)) => {
                    facts.push(Fact::right(format!("{label}:  {found}")));
                    continue;
                }
                Some(Ok(Some(Difference { string, in_key }))) => {
                    let reason = Reason::ContextsDiffer { string: print::form(grammar, &string), in_key };
                    Mistake::new(Code::WrongContext, found, expression)
                        .because(reason)
                        .because(Reason::ContextsAre)
                }
                Some(Err(unreadable)) => Mistake::unreadable(&unreadable, found, expression),
            };
            let fact = marks.add_fact(Mistake { rule: Some(label.clone()), ..mistake });
            facts.push(Fact {
                found: format!("{label}:  {}", fact.found),
                expected: format!("{label}:  {expression}"),
                ..fact
            });
        }
        Some(Marks { work: Some(Work::List(facts)), ..marks })
    }
}
