//! A student's trace beside the key's, under one reading of its state names and rule numbers.

use std::borrow::Cow;
use std::cell::RefCell;

use super::configuration::Judge;
use super::replay::Machine;
use super::target::Target;
use super::view::TraceView;
use crate::lr::StateId;
use crate::marking::earlier::OwnTable;
use crate::marking::lr::names::new_states;
use crate::marking::marker::Marker;
use crate::marking::marks::{Marks, Misconception, is_habit};
use crate::marking::matching::Pairing;
use crate::marking::steps::{Line, Verdict, align, mark_steps};
use crate::notation::{Column, Field, Lexicon, WrittenAction, WrittenStep, WrittenTrace};

#[derive(Clone)]
pub(super) struct Comparison<'a> {
    pub lexicon: &'a Lexicon,
    pub trace: Target<'a>,
    pub written: &'a WrittenTrace,
    pub rule_offset: i64,
    /// From the trace's names to the key's states.
    pub naming: Pairing,
}

impl<'a> Comparison<'a> {
    fn judge<'j>(&self, is_named: &'j dyn Fn(StateId, StateId) -> bool) -> Judge<'j>
    where
        'a: 'j,
    {
        Judge {
            lexicon: self.lexicon,
            key: self.trace.key,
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

    fn lines(&self) -> Vec<Line> {
        let (steps, trace) = (&self.written.steps, self.trace);
        let is_named = |name: StateId, state: StateId| self.naming.key_of(name) == Some(state);
        let judge = self.judge(&is_named);
        let same = |own: usize, key: usize| {
            judge.differing(&steps[own], &trace.steps[key], trace.after(key)).next().is_none()
        };
        let line = |(own, key): (Option<usize>, Option<usize>)| Line {
            own,
            key,
            differing: own.zip(key).map_or(Vec::new(), |(own, key)| self.differing(own, key)),
            lacking: key
                .and(own)
                .map_or(Vec::new(), |own| trace.lacking(self.lexicon.grammar(), &steps[own])),
        };
        align(steps.len(), trace.steps.len(), same).into_iter().map(line).collect()
    }

    /// The marks if the trace was made with the student's `own` table, or else with the key's.
    pub fn mark(mut self, marker: &Marker<'_>, own: Option<&OwnTable>) -> Marks {
        let lines = self.lines();
        if lines.iter().all(Line::is_right) {
            return Marks::of(self.trace.steps.len());
        }
        let in_table = own.and_then(|own| own.reduces_by_state);
        let by_state = if marker.counts_plainly() {
            Vec::new()
        } else {
            self.reduced_by_state(&lines, in_table.is_some())
        };
        // Such a step is replayed as the reduction that it means.
        let mut steps = Cow::Borrowed(&self.written.steps);
        for &step in &by_state {
            let actions =
                steps.to_mut()[step].fields.iter_mut().filter(|(_, field)| matches!(field, Field::Action(_)));
            actions.for_each(|(_, field)| *field = Field::Action(WrittenAction::Reduce(None)));
        }
        let mut verdicts = self.replay(own, &steps);
        for step in by_state {
            let verdict = &mut verdicts[step];
            (verdict.blame, verdict.action_follows) =
                (in_table, verdict.action_follows && in_table.is_some());
            verdict.shown.extend(in_table.is_none().then_some(Misconception::ReduceByState));
        }
        // A step that the key has too was reached by skipping, not by popping too much.
        for own in lines.iter().filter(|line| line.is_right()).filter_map(|line| line.own) {
            verdicts[own].shown.retain(|&found| found != Misconception::WrongPop);
        }
        let view = TraceView::new(marker.earlier, self.trace, self.written, self.rule_offset, self.naming);
        let mut marks =
            mark_steps(marker, &view, &lines, &verdicts, own.and_then(|own| own.blame.near(None, None)));
        marks.has_floor &= own.is_some_and(|own| own.is_written);
        marks.new_states = new_states(self.trace.key, &view.naming, &view.names, &marks);
        marker.try_out(&mut marks);
        marks
    }

    /// The steps that wrongly reduce by the number of the state on top, if that is the student's habit.
    fn reduced_by_state(&self, lines: &[Line], is_known_habit: bool) -> Vec<usize> {
        let (mut numbered, mut by_state, mut wrong) = (0, 0, Vec::new());
        for (line, own) in lines.iter().filter_map(|line| Some((line, line.own?))) {
            let step = &self.written.steps[own];
            let Some(number) = step.action().and_then(|action| action.rule_number()) else { continue };
            let top = step.states().and_then(|states| self.written.names.number(*states.last()?));
            let is_by_state = top.is_some() && u64::try_from(number).ok() == top;
            numbered += 1;
            by_state += usize::from(is_by_state);
            wrong.extend(
                (is_by_state && (line.key.is_none() || line.differing.contains(&Column::Action)))
                    .then_some(own),
            );
        }
        if is_known_habit || (wrong.len() > 1 && is_habit(by_state, numbered)) { wrong } else { Vec::new() }
    }

    /// Replaying on the key's table also settles the names that the key's path left open.
    fn replay(&mut self, own: Option<&OwnTable>, steps: &[WrittenStep]) -> Vec<Verdict> {
        let key = self.trace.key;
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
        let verdicts = machine.replay(self.lexicon, key, self.rule_offset, &self.trace.steps[0], steps);
        if own.is_none() {
            self.naming = machine.naming.into_inner();
        }
        verdicts
    }
}
