//! Marks an LR trace: aligned with the key's, then replayed on the student's own table.

mod comparison;
mod configuration;
mod naming;
mod replay;
mod target;
mod view;

use std::sync::Arc;

use comparison::Comparison;
pub(crate) use configuration::Configuration;
pub(crate) use target::Given;
use target::Target;

use super::names::{by_key_numbers, uses_key_numbers};
use crate::marking::earlier::OwnTable;
use crate::marking::key::MethodKey;
use crate::marking::marker::Marker;
use crate::marking::marks::{Marks, Sum};
use crate::marking::matching::Pairing;
use crate::marking::numbering::with_best_offset;
use crate::marking::steps::work_of_steps;
use crate::notation::{Column, Field, RuleReference, StateNames, WrittenTrace};

/// The right trace, and what is asked of each step.
#[derive(Debug)]
pub(crate) struct TraceKey {
    pub key: Arc<MethodKey>,
    pub steps: Vec<Configuration>,
    /// `Stack` is met by a stack in any form.
    pub required: Vec<Column>,
    pub given: Given,
}

impl TraceKey {
    pub fn new(key: Arc<MethodKey>, steps: Vec<Configuration>, required: Vec<Column>, given: Given) -> Self {
        Self { key, steps, required, given }
    }

    pub fn mark(&self, marker: &Marker<'_>, written: WrittenTrace) -> Marks {
        let given = self.given;
        // A table of the student's own numbering is not the one that a given automaton leads to.
        let is_usable = |own: &OwnTable| match given {
            Given::Nothing => true,
            Given::Automaton => uses_key_numbers(&self.key, own),
            Given::Table => false,
        };
        let own = marker.earlier.table_or_implied(&self.key).filter(|own| is_usable(own));
        let names = match (&own, given) {
            (Some(own), _) => own.names.clone(),
            (None, Given::Nothing) => StateNames::default(),
            (None, _) => StateNames::numbers(self.key.state_count()),
        };
        self.mark_renamed(marker, &written.renamed(names), own.as_deref())
    }

    /// `own` is the student's table, whose names `written` goes by.
    fn mark_renamed(&self, marker: &Marker<'_>, written: &WrittenTrace, own: Option<&OwnTable>) -> Marks {
        let given = self.given;
        let (lexicon, trace) =
            (&marker.key.lexicon, Target { key: &self.key, steps: &self.steps, required: &self.required });
        let fields = written.steps.iter().flat_map(|step| &step.fields);
        let numbers = fields.filter_map(|(_, field)| match field {
            Field::Action(action) => action.rule_number(),
            Field::Handle(Some(handle)) => handle.rule.and_then(RuleReference::number),
            _ => None,
        });
        // A step may name its rule twice, in its handle and in its action.
        let has_handles = written.steps.iter().any(|step| step.cell(Column::Handle).is_some());
        let in_key = self.steps.iter().filter_map(|step| step.action?.reduced());
        let in_key = in_key.clone().chain(in_key.filter(|_| has_handles));
        let known = if given == Given::Table { 0 } else { marker.earlier.rule_offset };

        let mark = |rule_offset: i64| {
            let under = |naming: Pairing| Comparison { lexicon, trace, written, rule_offset, naming };
            let by_own_table = match own.map(|own| under(own.pairing.clone()).mark(marker, Some(own))) {
                Some(marks) if marks.mistakes.is_empty() => return marks,
                flawed => flawed,
            };
            // Real students hand in a right trace beside their own wrong table, even with other names.
            let naming = match given {
                Given::Nothing => naming::infer_naming(lexicon, trace, written, rule_offset),
                _ => by_key_numbers(&self.key, &written.names),
            };
            let is_of_own_table =
                |own: &&OwnTable| given == Given::Nothing && naming::differs_in_one_state(&naming, own);
            let by_key =
                under(own.filter(is_of_own_table).map_or_else(|| naming.clone(), |own| own.pairing.clone()));
            let flawed = own.filter(|own| own.blame.near(None, None).is_some());
            let mixed = flawed.map(|own| by_key.clone().mark(marker, Some(own)));
            let readings = by_own_table.into_iter().chain(mixed).chain([by_key.mark(marker, None)]);
            readings.min_by_key(Marks::rank).unwrap_or_default()
        };
        let (rule_offset, marks) =
            with_best_offset(lexicon.grammar(), known, &numbers.collect::<Vec<_>>(), in_key, |offset| {
                let deepest =
                    self.steps.iter().map(|step| step.symbols.len() + step.input.len()).max().unwrap_or(0);
                let is_affordable =
                    marker.affords(work_of_steps(written.steps.len(), self.steps.len(), deepest));
                let marks = if is_affordable { mark(offset) } else { Marks::past_budget() };
                let charged = match marks.sum() {
                    _ if marks.is_past_budget => usize::MAX / 2,
                    Sum::Floor => marks.facts / 2,
                    _ => marks.charged(),
                };
                (marks, charged)
            });
        Marks { rule_offset, ..marks }
    }
}
