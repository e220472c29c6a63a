//! `handle`: the handle of a right-sentential form. Its rule and its position are one fact each.

use crate::document::Node;
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::marking::{Code, Fact, Key, Marker, Marks, Mistake, Reason, Work};
use crate::notation::layout::Shape;
use crate::notation::{Unreadable, WrittenHandle, excerpt, node_text, print};
use crate::question::{Setting, Task, misshapen};

#[derive(Debug)]
struct Handle {
    form: Vec<Symbol>,
    /// Never empty. An ambiguous grammar may give several, and any of them is right.
    handles: Vec<(RuleId, usize)>,
}

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let grammar = setting.key.grammar();
    let (place, form) = setting.symbols("form")?;
    // A start rule that is written with the end marker may be counted up to it or not.
    let ends = |(rule, end): (RuleId, usize)| {
        let on_marker = grammar.ends_in_marker(rule).then_some((rule, end + 1));
        on_marker.into_iter().chain([(rule, end)])
    };
    let handles: Vec<_> = grammar.handles(&form).into_iter().flat_map(ends).collect();
    let text = print::form(grammar, &form);
    let fix = "choose a form from a rightmost derivation";
    match handles[..] {
        [] if form == [grammar.written_start().into()] => setting.refuse(place, format!("`{text}` is the start symbol, which has no handle"), fix),
        [] => setting.refuse(place, format!("`{text}` has no handle: no rightmost derivation gives it, so it is not a right-sentential form"), fix),
        _ => Some(Box::new(Handle { form, handles })),
    }
}

impl Handle {
    fn read(&self, key: &Key, answer: &Node) -> Result<WrittenHandle, Unreadable> {
        if answer.as_map().is_none() {
            return Ok(key.lexicon.handle(&node_text(answer, ", "))?.unwrap_or_default());
        }
        let text = |field: &str| {
            answer.get(field).map(|node| node_text(node, " ")).filter(|text| !text.trim().is_empty())
        };
        let position = text("position").map(|text| {
            let unreadable = |_| {
                Unreadable::new(
                    format!("`{}` is not a position", excerpt(&text)),
                    "count the symbols up to the handle's right end, from 1",
                )
            };
            text.trim().trim_end_matches(".0").parse().map_err(unreadable)
        });
        let handle = WrittenHandle {
            rule: text("rule").map(|text| key.lexicon.rule(&text)).transpose()?,
            body: None,
            position: position.transpose()?,
        };
        if handle == WrittenHandle::default() { Err(misshapen(answer, self)) } else { Ok(handle) }
    }

    /// The form from which this one comes by `rule` ending at `position`, if its body stands there.
    fn before(&self, grammar: &Grammar, rule: RuleId, position: usize) -> Option<String> {
        let form = grammar.without_marker(&self.form);
        let position = if grammar.ends_in_marker(rule) { position.min(form.len()) } else { position };
        let (left, right) = form.split_at_checked(position)?;
        let left = left.strip_suffix(grammar.without_marker(&grammar.rule(rule).body))?;
        Some(print::form(grammar, &[left, &[grammar.rule(rule).head.into()], right].concat()))
    }
}

impl Task for Handle {
    fn shape(&self) -> Shape {
        Shape::Handle
    }

    fn prompt(&self, key: &Key) -> String {
        let form = print::form(key.grammar(), &self.form);
        format!(
            "Give the handle of the right-sentential form `{form}`: its rule, and the position of its right end, counting symbols from 1."
        )
    }

    fn example(&self) -> String {
        "{rule: \"X -> p Y\", position: 0}".to_owned()
    }

    fn labels(&self, _: &Key) -> Vec<String> {
        vec!["rule".to_owned(), "position".to_owned()]
    }

    fn solution(&self, key: &Key) -> Node {
        let (rule, position) = self.handles[0];
        Node::map([
            ("rule", Node::text(print::rule(key.grammar(), rule))),
            ("position", Node::text(position.to_string())),
        ])
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: &Node) -> Result<Marks, Unreadable> {
        let grammar = marker.key.grammar();
        let written = self.read(marker.key, answer)?;
        // One number cannot show that all are off by one, but the student's table can.
        let readings = [0, marker.earlier.rule_offset]
            .map(|offset| written.rule.and_then(|rule| rule.resolve(grammar, offset)));
        let is_rule = |rule: RuleId| {
            readings.iter().flatten().any(|&own| print::rule(grammar, own) == print::rule(grammar, rule))
                || written.body.as_ref() == Some(&grammar.rule(rule).body)
        };
        let agreement =
            |&&(rule, position): &&(RuleId, usize)| (is_rule(rule), written.position == Some(position));
        let &(rule, position) = self.handles.iter().rev().max_by_key(agreement).unwrap_or(&self.handles[0]);

        let own_rule = if is_rule(rule) { Some(rule) } else { readings[1] };
        let mut reasons = Vec::new();
        if let Some((own, at)) = own_rule.zip(written.position) {
            reasons.push(match self.before(grammar, own, at) {
                Some(before) => Reason::NoRightmostStep { before },
                None => {
                    Reason::NotThere { body: print::form(grammar, &grammar.rule(own).body), position: at }
                }
            });
        }
        reasons.push(Reason::Handle {
            rule: print::rule(grammar, rule),
            position,
            before: self.before(grammar, rule, position).unwrap_or_default(),
        });
        let found_rule = own_rule
            .map(|own| print::rule(grammar, own))
            .or_else(|| Some(excerpt(&node_text(answer.get("rule")?, " ")).into_owned()));
        let parts = [
            ("rule", is_rule(rule), found_rule, print::rule(grammar, rule)),
            (
                "position",
                written.position == Some(position),
                written.position.map(|at| at.to_string()),
                position.to_string(),
            ),
        ];
        let mut marks = Marks::of(parts.len());
        let facts = parts.map(|(name, is_right, found, expected)| {
            let (found, expected) = (
                found.map(|found| format!("{name} {found}")).unwrap_or_default(),
                format!("{name} {expected}"),
            );
            if is_right {
                return Fact::right(found);
            }
            marks.add_fact(Mistake {
                reasons: std::mem::take(&mut reasons),
                ..Mistake::new(Code::WrongHandle, found, expected)
            })
        });
        Ok(Marks { work: Some(Work::List(facts.into())), ..marks })
    }
}
