//! `handle`: the handle of a right-sentential form. Its rule and its position are one fact each.

use crate::document::Node;
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::marking::{Code, Fact, Key, Marker, Marks, Mistake, Reason, Work};
use crate::notation::{Answer, Shape, Wanted, excerpt, print};
use crate::question::{Setting, Task};

#[derive(Debug)]
struct Handle {
    form: Vec<Symbol>,
    /// Never empty. An ambiguous grammar may give several, and any of them is right.
    handles: Vec<(RuleId, usize)>,
    asks_position: bool,
}

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let grammar = setting.key.grammar();
    let asks_position = setting.fields.flag("position").unwrap_or(true);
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
        _ => Some(Box::new(Handle { form, handles, asks_position })),
    }
}

impl Handle {
    fn facts(&self) -> usize {
        1 + usize::from(self.asks_position)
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
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted { about: vec![self.form.clone()], is_brief: !self.asks_position, ..Wanted::of(Shape::Handle) }
    }

    fn prompt(&self, key: &Key) -> String {
        let form = print::form(key.grammar(), &self.form);
        let what = match self.asks_position {
            true => "its rule, and the position of its right end, counting symbols from 1",
            false => "its rule, or the rule's right side",
        };
        format!("Give the handle of the right-sentential form `{form}`: {what}.")
    }

    fn example(&self) -> String {
        format!("{{rule: \"X -> p Y\"{}}}", if self.asks_position { ", position: 0" } else { "" })
    }

    fn labels(&self, _: &Key) -> Vec<String> {
        ["rule", "position"].into_iter().take(self.facts()).map(str::to_owned).collect()
    }

    fn solution(&self, key: &Key) -> Node {
        let (rule, position) = self.handles[0];
        let values = [print::rule(key.grammar(), rule), position.to_string()];
        Node::map(self.labels(key).into_iter().zip(values.map(Node::text)))
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Handle(written, rule_text) = answer else { return None };
        let grammar = marker.key.grammar();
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
        if let Some((own, at)) = own_rule.zip(written.position).filter(|_| self.asks_position) {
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
        let found_rule =
            own_rule.map(|own| print::rule(grammar, own)).or_else(|| Some(excerpt(&rule_text?).into_owned()));
        let parts = [
            ("rule", is_rule(rule), found_rule, print::rule(grammar, rule)),
            (
                "position",
                written.position == Some(position),
                written.position.map(|at| at.to_string()),
                position.to_string(),
            ),
        ];
        let mut marks = Marks::of(self.facts());
        let facts = parts.into_iter().take(self.facts()).map(|(name, is_right, found, expected)| {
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
        let work = Work::List(facts.collect());
        Some(Marks { work: Some(work), ..marks })
    }
}
