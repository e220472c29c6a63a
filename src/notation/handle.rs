//! Handles, and rules that stand alone.

use super::action::{objects, unwrap_brackets};
use super::{Lexicon, RuleReference, Unreadable, excerpt};
use crate::grammar::Symbol;

/// A handle: a rule, or only its right side, and perhaps the position of its right end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct WrittenHandle {
    pub rule: Option<RuleReference>,
    pub body: Option<Vec<Symbol>>,
    pub position: Option<usize>,
}

impl Lexicon {
    /// `9,1`, `<F -> id, 1>`, `F -> id` or `id`. `None` is no handle.
    pub fn handle(&self, text: &str) -> Result<Option<WrittenHandle>, Unreadable> {
        if self.is_nothing(text) || text.trim().trim_matches(['-', '—', ' ']).eq_ignore_ascii_case("none") {
            return Ok(None);
        }
        self.read(text, |text| {
            let with_position = |text: &str| {
                let rule = text.trim_end_matches(|c: char| c.is_ascii_digit());
                let position = text[rule.len()..].parse().ok()?;
                let rule = rule.trim_end();
                let rule = rule.strip_suffix("position").unwrap_or(rule).trim_end();
                let rule = rule.strip_suffix(" at").or_else(|| rule.strip_suffix([',', '@', ';']))?;
                let rule = objects(rule).find_map(|rule| self.rule_reference(rule.trim_end_matches(',')))?;
                Some(WrittenHandle { rule: Some(rule), body: None, position: Some(position) })
            };
            let only_body =
                || Some(WrittenHandle { body: Some(self.split(text).ok()?), ..WrittenHandle::default() });
            let only_rule = || {
                Some(WrittenHandle {
                    rule: Some(objects(text).find_map(|text| self.rule_reference(text))?),
                    ..WrittenHandle::default()
                })
            };
            let handle = unwrap_brackets(text).into_iter().chain([text]).find_map(with_position);
            handle.or_else(only_body).or_else(only_rule).map(Some).ok_or_else(|| {
                let fix = "write the rule's number and the position of its right end, as `3,2`, or `none`";
                Unreadable::new(format!("`{}` is not a handle", excerpt(text)), fix)
            })
        })
    }

    /// One rule, by number or written out.
    pub fn rule(&self, text: &str) -> Result<RuleReference, Unreadable> {
        self.read(text, |text| {
            let bare = text
                .strip_prefix(['r', 'R', 'p', 'P'])
                .filter(|number| number.parse::<u32>().is_ok())
                .unwrap_or(text);
            objects(bare).find_map(|text| self.rule_reference(text)).ok_or_else(|| {
                Unreadable::new(
                    format!("`{}` is not a rule", excerpt(text)),
                    "write its number, or the rule as `A -> x y`",
                )
            })
        })
    }
}
