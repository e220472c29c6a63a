//! A student's own numbers for the rules, listed beside their table.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Layout;
use super::phrases::Phrase;
use super::table::Part;
use crate::document::Block;
use crate::grammar::RuleId;
use crate::lr::StateId;
use crate::notation::WrittenAction::{Bare, Goto, Shift};
use crate::notation::{Form, StateNames, WrittenItem, print};

impl Layout<'_> {
    /// Writes out the rule of each reduction, if the page numbers the rules in an order of its own.
    pub(super) fn follow_numbering(&self, blocks: &[Block], parts: &mut [Part]) {
        let Some(rules) = self.own_numbering(blocks).filter(|rules| self.is_in_use(rules, parts)) else {
            return;
        };
        let rule = |action: &str| {
            let number =
                action.trim().strip_prefix(['r', 'R'])?.trim_matches(['(', ')', '_', ' ']).parse().ok()?;
            Some(format!("r{number} ({})", print::rule(self.lexicon.grammar(), *rules.get(&number)?)))
        };
        for (_, cell) in parts.iter_mut().flat_map(|part| &mut part.rows).flat_map(|(_, cells)| cells) {
            let actions = cell.text.split(['/', ',', '\n']);
            if actions.clone().any(|action| rule(action).is_some()) {
                let actions = actions.map(|action| rule(action).unwrap_or_else(|| action.to_owned()));
                cell.text = actions.collect::<Vec<_>>().join(" / ");
            }
        }
    }

    /// Whether the table goes by `own` no less than by the exercise's numbers. A state reduces by a rule that
    /// ends in the symbol that leads to the state.
    fn is_in_use(&self, own: &BTreeMap<i64, RuleId>, parts: &[Part]) -> bool {
        let grammar = self.lexicon.grammar();
        let (mut names, mut entered_by, mut reductions) =
            (StateNames::default(), FxHashMap::default(), Vec::new());
        for (state, cells) in parts.iter().flat_map(|part| &part.rows) {
            let state = names.refer(&state.text);
            for (heading, cell) in cells {
                let column = self.lexicon.symbol(heading).ok();
                for action in self.lexicon.actions(&cell.text, column, &mut names).unwrap_or_default() {
                    match action {
                        Shift(Some(target)) | Goto(Some(target)) | Bare(target) => {
                            _ = entered_by.insert(target, column)
                        }
                        action => reductions.extend(action.rule_number().map(|number| (state, number))),
                    }
                }
            }
        }
        let fitting = |rule: &dyn Fn(i64) -> Option<RuleId>| {
            let fits = |&&(state, number): &&(StateId, i64)| {
                rule(number).is_some_and(|rule| {
                    grammar
                        .rule(rule)
                        .body
                        .last()
                        .is_none_or(|&last| entered_by.get(&state) == Some(&Some(last)))
                })
            };
            reductions.iter().filter(fits).count()
        };
        fitting(&|number| own.get(&number).copied()) >= fitting(&|number| grammar.rule_numbered(number))
    }

    /// `None` unless every rule has one number, and the order is not the exercise's.
    fn own_numbering(&self, blocks: &[Block]) -> Option<BTreeMap<i64, RuleId>> {
        let grammar = self.lexicon.grammar();
        let mut rules = BTreeMap::new();
        for line in blocks.iter().filter_map(Block::as_line) {
            let text = self.lexicon.fold(&line.text);
            for pair in self.phrases(&text, Form::Rule).windows(2) {
                let [Phrase::Text(label), Phrase::Item(rule)] = pair else { continue };
                let number = label.trim_matches(['(', ')', '.', ':', ',', ';', 'r', ' ']).parse::<u32>();
                if let (Ok(number), [Ok(WrittenItem::Known(item, _))]) =
                    (number, &self.lexicon.items(rule, Form::Rule)[..])
                    && *rules.entry(i64::from(number)).or_insert(grammar.rule_of(*item))
                        != grammar.rule_of(*item)
                {
                    return None;
                }
            }
        }
        rules.retain(|_, rule| !grammar.accepts_by(*rule));
        let listed: FxHashSet<RuleId> = rules.values().copied().collect();
        let is_whole = listed.len() == rules.len()
            && grammar.rules().all(|rule| grammar.accepts_by(rule) || listed.contains(&rule));
        (is_whole && !rules.values().map(|rule| rule.index()).is_sorted()).then_some(rules)
    }
}
