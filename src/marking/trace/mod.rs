//! Marks a parse trace: aligned with the key's, then replayed on the student's own table.

mod naming;
mod replay;
mod view;

use std::cell::RefCell;
use std::sync::Arc;

use naming::infer_naming;
use replay::{Machine, Verdict};
use view::View;

use super::alignment::{Aligned, align};
use super::configuration::Judge;
use super::matching::Pairing;
use super::numbering::with_best_offset;
use super::{Cause, Code, Configuration, Marker, Marks, MethodKey, Misconception, OwnTable, Work};
use crate::grammar::Grammar;
use crate::lr::StateId;
use crate::notation::{Column, Field, Lexicon, RuleReference, WrittenStep, WrittenTrace};

/// The right trace, and what is asked of each step.
#[derive(Debug)]
pub(crate) struct TraceKey {
    pub key: Arc<MethodKey>,
    pub steps: Vec<Configuration>,
    /// `Stack` is met by a stack in any form.
    pub required: Vec<Column>,
    /// Whether the states must go by the key's numbers.
    pub table_is_given: bool,
}

/// One way of reading the trace's state names and rule numbers.
#[derive(Clone)]
struct Comparison<'a> {
    lexicon: &'a Lexicon,
    trace: &'a TraceKey,
    written: &'a WrittenTrace,
    rule_offset: i64,
    /// From the trace's names to the key's states.
    naming: Pairing,
    aligned: Vec<Aligned>,
}

/// `own` is the student's table, whose names `written` was read with.
pub(crate) fn mark_trace(
    marker: &Marker<'_>,
    trace: &TraceKey,
    written: &WrittenTrace,
    own: Option<&OwnTable>,
) -> Marks {
    let lexicon = &marker.key.lexicon;
    let numbers = written.steps.iter().flat_map(|step| &step.fields).filter_map(|(_, field)| match field {
        Field::Action(action) => action.rule_number(),
        Field::Handle(Some(handle)) => handle.rule.and_then(RuleReference::number),
        _ => None,
    });
    let in_key = trace.steps.iter().filter_map(|step| step.action?.reduced());
    // A step may name its rule twice, in its handle and in its action.
    let in_key = in_key
        .clone()
        .chain(in_key.filter(|_| written.steps.iter().any(|step| step.cell(Column::Handle).is_some())));
    let known = if trace.table_is_given { 0 } else { marker.earlier.rule_offset };
    let (rule_offset, marks) =
        with_best_offset(lexicon.grammar(), known, &numbers.collect::<Vec<_>>(), in_key, |rule_offset| {
            let comparison = |naming: Pairing| Comparison::new(lexicon, trace, written, rule_offset, naming);
            let by_own_table = own.map(|own| comparison(own.pairing.clone()).mark(marker, Some(own)));
            let marks = match by_own_table {
                Some(marks) if marks.mistakes.is_empty() => marks,
                // Real students hand in a right trace beside their own wrong table, even with other names.
                _ => {
                    let naming = if trace.table_is_given {
                        Pairing::identity(trace.key.state_count())
                    } else {
                        infer_naming(lexicon, trace, written, rule_offset)
                    };
                    let naming = own
                        .filter(|own| naming::strays_once(&naming, own))
                        .map_or(naming, |own| own.pairing.clone());
                    let by_key = comparison(naming);
                    let mixed = own
                        .filter(|own| own.blame.near(None, None).is_some())
                        .map(|own| by_key.clone().mark(marker, Some(own)));
                    let rank = |marks: &Marks| (marks.charged(), marks.slip_count(), marks.mistakes.len());
                    let by_key = by_key.mark(marker, None);
                    by_own_table
                        .into_iter()
                        .chain(mixed)
                        .min_by_key(rank)
                        .filter(|marks| rank(marks) <= rank(&by_key))
                        .unwrap_or(by_key)
                }
            };
            let charged = marks.charged();
            (marks, charged)
        });
    Marks { rule_offset, ..marks }
}

impl TraceKey {
    /// The state on top after step `index`.
    fn after(&self, index: usize) -> Option<StateId> {
        self.steps.get(index + 1)?.top()
    }

    /// The required columns that `step` leaves out. The start symbol alone needs nothing more.
    fn lacking(&self, grammar: &Grammar, step: &WrittenStep) -> Vec<Column> {
        let is_last = grammar.start_rule() == crate::grammar::StartRule::None
            && step.symbols() == Some(&[grammar.start().into()]);
        let has = |column: Column| {
            step.fields.iter().any(|(own, field)| match (column, field) {
                (Column::Stack | Column::States, Field::States(_))
                | (Column::Stack | Column::Symbols, Field::Symbols(_)) => true,
                (Column::Stack | Column::States | Column::Symbols, Field::Unreadable) => {
                    *own <= Column::Symbols
                }
                (Column::Word, Field::Input(_)) => true,
                _ => *own == column,
            })
        };
        self.required.iter().copied().filter(|&column| !is_last && !has(column)).collect()
    }
}

impl<'a> Comparison<'a> {
    fn new(
        lexicon: &'a Lexicon,
        trace: &'a TraceKey,
        written: &'a WrittenTrace,
        rule_offset: i64,
        naming: Pairing,
    ) -> Self {
        let mut comparison = Self { lexicon, trace, written, rule_offset, naming, aligned: Vec::new() };
        let is_named = |name: StateId, state: StateId| comparison.naming.key_of(name) == Some(state);
        let judge = comparison.judge(&is_named);
        let same = |own: usize, key: usize| {
            judge.differing(&written.steps[own], &trace.steps[key], trace.after(key)).next().is_none()
        };
        comparison.aligned = align(written.steps.len(), trace.steps.len(), same);
        comparison
    }

    fn judge<'j>(&self, is_named: &'j dyn Fn(StateId, StateId) -> bool) -> Judge<'j>
    where
        'a: 'j,
    {
        Judge {
            lexicon: self.lexicon,
            key: &self.trace.key,
            rule_offset: self.rule_offset,
            is_named,
            in_key: &Some,
        }
    }

    /// The columns in which a step differs from the key's.
    fn differing(&self, own: usize, key: usize) -> Vec<Column> {
        let with = |is_named: &dyn Fn(StateId, StateId) -> bool| -> Vec<Column> {
            self.judge(is_named)
                .differing(&self.written.steps[own], &self.trace.steps[key], self.trace.after(key))
                .collect()
        };
        let strictly = with(&|name, state| self.naming.key_of(name) == Some(state));
        // A name that only this step uses has had no vote, and is not what is wrong with the step.
        let is_unsettled = |name: StateId, state: StateId| {
            self.naming.key_of(name).is_none() && self.naming.own_of(state).is_none()
        };
        let leniently = (!strictly.is_empty()).then(|| {
            with(&|name, state| self.naming.key_of(name) == Some(state) || is_unsettled(name, state))
        });
        let mut columns = leniently.filter(|columns| !columns.is_empty()).unwrap_or(strictly);
        columns.dedup();
        columns
    }

    fn mark(mut self, marker: &Marker<'_>, own: Option<&OwnTable>) -> Marks {
        let (grammar, steps) = (self.lexicon.grammar(), &self.written.steps);
        let mut marks = Marks::of(self.trace.steps.len());
        let differences: Vec<Vec<Column>> = self
            .aligned
            .iter()
            .map(|&(own, key)| own.zip(key).map_or(Vec::new(), |(own, key)| self.differing(own, key)))
            .collect();
        let is_right = |(&(own, key), columns): (&Aligned, &Vec<Column>)| {
            own.zip(key).is_some_and(|(own, _)| {
                columns.is_empty() && self.trace.lacking(grammar, &steps[own]).is_empty()
            })
        };
        let right: Vec<bool> = self.aligned.iter().zip(&differences).map(is_right).collect();
        if right.iter().all(|&right| right) {
            return marks;
        }
        let mut verdicts = self.replay(own);
        // A step that the key has too was reached by skipping, not by popping too much.
        let in_key =
            self.aligned.iter().zip(&right).filter_map(|(&(own, _), &is_right)| own.filter(|_| is_right));
        in_key.for_each(|own| verdicts[own].misapplied.retain(|&found| found != Misconception::WrongPop));
        let view = View::new(&self);
        let mut origin: Option<Cause> = None;
        let mut rows = Vec::new();
        let mut next_own = 0;
        for ((&(own_step, key_step), columns), is_right) in self.aligned.iter().zip(&differences).zip(right) {
            let verdict = verdicts.get(next_own);
            origin = verdict.and_then(|verdict| verdict.blame).or(origin);
            let row = steps
                .get(next_own)
                .map_or_else(|| steps.last().map_or(1, |last| last.row + 1), |step| step.row);
            next_own += usize::from(own_step.is_some());
            let index = (!is_right).then(|| {
                let mut mistake = view.mistake(own_step, key_step, columns, verdict.is_none()).at_step(row);
                let follows = match (own_step, verdict) {
                    (Some(_), Some(verdict)) => verdict.configuration_follows && verdict.action_follows,
                    (None, Some(next)) => {
                        // One misapplied reduction may jump over several steps.
                        let continues_gap = marks.mistakes.last().is_some_and(|last| last.step == Some(row));
                        next.configuration_follows || (continues_gap && !next.misapplied.is_empty())
                    }
                    (_, None) => verdicts.last().is_some_and(|last| last.is_final),
                };
                let cause = origin.or_else(|| own?.blame.near(None, None));
                mistake.causes.extend(
                    cause.filter(|_| {
                        follows && !matches!(mistake.code, Code::Unreadable | Code::IncompleteStep)
                    }),
                );
                if mistake.causes.is_empty() && mistake.code != Code::IncompleteStep {
                    origin = Some(Cause::Here(marks.mistakes.len()));
                }
                marks.add(mistake)
            });
            rows.extend(marker.shows_work.then(|| view.row(own_step, key_step, columns, index)));
        }
        diagnose(&verdicts, &mut marks);
        let header = std::iter::once("step")
            .chain(view.columns.iter().map(|column| column.key()))
            .map(str::to_owned)
            .collect();
        marks.work = marker.shows_work.then_some(Work::Grid { header, rows });
        marks.settle(marker.follow_through);
        marks
    }

    /// Replaying on the key's table also settles the names that the key's path left open.
    fn replay(&mut self, own: Option<&OwnTable>) -> Vec<Verdict> {
        let key = &self.trace.key;
        let machine = match own {
            Some(own) => Machine {
                table: &own.table,
                start: own.pairing.own_of(StateId::START),
                naming: RefCell::new(Pairing::identity(self.written.names.len())),
                to_key: Some(&own.pairing),
                blame: Some(&own.blame),
            },
            None => Machine {
                table: key.table(),
                start: Some(StateId::START),
                naming: RefCell::new(self.naming.clone()),
                to_key: None,
                blame: None,
            },
        };
        let verdicts =
            machine.replay(self.lexicon, key, self.rule_offset, &self.trace.steps[0], &self.written.steps);
        if own.is_none() {
            self.naming = machine.naming.into_inner();
        }
        verdicts
    }
}

/// A misapplied reduction is a misunderstanding if it recurs or the student goes on from it.
/// Otherwise it is a slip of the pen.
fn diagnose(verdicts: &[Verdict], marks: &mut Marks) {
    let all = || verdicts.iter().flat_map(|verdict| &verdict.misapplied);
    for (index, verdict) in verdicts.iter().enumerate() {
        let goes_on = verdicts.get(index + 1).is_none_or(|next| next.configuration_follows);
        for &misconception in &verdict.misapplied {
            if goes_on || all().filter(|&&other| other == misconception).nth(1).is_some() {
                marks.diagnose(misconception);
            }
        }
    }
}
