//! Replays a student's trace on a table, each step from the student's own previous one.

use std::cell::RefCell;

use super::configuration::{Configuration, Judge};
use crate::grammar::{Grammar, Symbol};
use crate::lr::{Action, StateId, Table};
use crate::marking::earlier::Blame;
use crate::marking::key::MethodKey;
use crate::marking::marks::{Cause, Misconception};
use crate::marking::matching::Pairing;
use crate::marking::steps::Verdict;
use crate::notation::{Column, Field, Lexicon, WrittenAction, WrittenStep};

/// A table that a trace may have been made with: the key's, or the student's own.
pub(super) struct Machine<'a> {
    pub table: &'a Table,
    pub start: Option<StateId>,
    /// From the trace's names to the table's states. A name first met off the key's path is added on the way.
    pub naming: RefCell<Pairing>,
    /// From the table's states to the key's. `None` if the table is the key's.
    pub to_key: Option<&'a Pairing>,
    pub blame: Option<&'a Blame>,
}

struct Replay<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine<'a>,
    judge: Judge<'a>,
}

impl Machine<'_> {
    pub fn replay(
        &self,
        lexicon: &Lexicon,
        key: &MethodKey,
        rule_offset: i64,
        first: &Configuration,
        steps: &[WrittenStep],
    ) -> Vec<Verdict> {
        let is_named = |name: StateId, state: StateId| {
            let mut naming = self.naming.borrow_mut();
            naming.link(name.index(), state.index()) || naming.key_of(name) == Some(state)
        };
        let in_key = |state: StateId| self.to_key.map_or(Some(state), |pairing| pairing.key_of(state));
        let judge = Judge { lexicon, key, rule_offset, is_named: &is_named, in_key: &in_key };
        let replay = Replay { grammar: lexicon.grammar(), machine: self, judge };

        let mut candidates = vec![(Configuration { states: vec![self.start], ..first.clone() }, None)];
        let mut previous: Option<Configuration> = None;
        let mut verdicts = Vec::new();
        // The table's mistake, if the last step called for a reduction that the stack does not allow.
        let mut stuck: Option<Cause> = None;
        for step in steps {
            if stuck.is_some() && step.action() == Some(WrittenAction::Error) {
                verdicts.push(Verdict::rejection(stuck.take()));
                continue;
            }
            let shown = candidates.iter().position(|(candidate, _)| replay.shows(step, candidate));
            let has_successor = !candidates.is_empty();
            let (predicted, goto_blame) = match shown.or(has_successor.then_some(0)) {
                Some(at) => candidates.swap_remove(at),
                None => (previous.clone().unwrap_or_default(), None),
            };
            let misapplied = previous
                .as_ref()
                .filter(|_| shown.is_none())
                .map(|previous| replay.misapplied(previous, &predicted, step));
            let avoided =
                previous.as_ref().filter(|_| shown.is_some()).map(|previous| replay.pitfalls(previous));
            let mut believed = replay.believe(step, predicted);
            believed.action = replay.action(&believed);
            let blame = believed
                .top()
                .zip(self.blame)
                .and_then(|(top, blame)| blame.cell(top, believed.lookahead(replay.grammar)));
            // Where the stack lacks a reduction's right side, or the table the goto after it, the parse ends at this
            // step or at the next.
            let reduced = believed.action.and_then(Action::reduced);
            let in_table = || self.blame?.near(None, None);
            stuck = reduced
                .filter(|&rule| !believed.symbols.ends_with(replay.grammar.body(rule)))
                .and_then(|_| blame.or_else(in_table));
            let dead_end = stuck.or_else(|| {
                let (next, blame) = replay.apply(&believed, Move::Reduce(reduced?));
                blame
                    .or_else(in_table)
                    .filter(|_| next.top().is_none() && !next.is_start_alone(replay.grammar))
            });
            let gives_up = dead_end.is_some() && step.action() == Some(WrittenAction::Error);
            let action_follows = replay
                .judge
                .differing(step, &believed, None)
                .all(|column| gives_up && column == Column::Action);
            stuck = stuck.filter(|_| action_follows && !gives_up);
            let taken = replay.taken(step, &believed);
            candidates = taken.iter().map(|&action| replay.apply(&believed, action)).collect();
            let misapplied = misapplied.unwrap_or_default();
            let is_sound = action_follows && (shown.is_some() || !misapplied.is_empty());
            verdicts.push(Verdict {
                configuration_follows: shown.is_some(),
                action_follows,
                is_final: dead_end.is_some()
                    || step
                        .action()
                        .map_or(matches!(believed.action, None | Some(Action::Accept)), |action| {
                            matches!(action, WrittenAction::Accept | WrittenAction::Error)
                        }),
                rejects: dead_end.is_some() || believed.action.is_none(),
                blame: goto_blame.or(blame.filter(|_| action_follows)).or(dead_end),
                shown: misapplied,
                avoided: avoided.unwrap_or_default(),
            });
            // Only a reduction that was the right one can have been misapplied.
            believed.action = believed.action.filter(|_| is_sound);
            previous = Some(believed);
        }
        verdicts
    }
}

/// What a student did in a step, which need not be what the table says.
#[derive(Clone, Copy)]
enum Move {
    Shift(Option<StateId>),
    Reduce(crate::grammar::RuleId),
}

impl Replay<'_> {
    /// Whether the step's stack and input are those of `configuration`, whatever it then does.
    fn shows(&self, step: &WrittenStep, configuration: &Configuration) -> bool {
        self.judge
            .differing(step, configuration, None)
            .all(|column| matches!(column, Column::Action | Column::Handle | Column::Items))
    }

    fn goto(&self, state: Option<StateId>, symbol: Symbol) -> Option<StateId> {
        self.machine.table.cell(state?, symbol).first()?.target()
    }

    /// What the step says, with `predicted` filling in what it leaves out.
    fn believe(&self, step: &WrittenStep, mut believed: Configuration) -> Configuration {
        if let Some(symbols) = step.symbols().filter(|&symbols| symbols != believed.symbols) {
            let mut state = self.machine.start;
            let walk = symbols.iter().map(|&symbol| {
                state = self.goto(state, symbol);
                state
            });
            believed.states = std::iter::once(self.machine.start).chain(walk).collect();
            believed.symbols = symbols.to_vec();
        }
        if let Some(names) = step.states() {
            let naming = self.machine.naming.borrow();
            let state =
                |(at, &name): (usize, &StateId)| naming.key_of(name).or_else(|| *believed.states.get(at)?);
            let lacks_goto = believed.top().is_none() && names.len() + 1 == believed.states.len();
            believed.states = names.iter().enumerate().map(state).chain(lacks_goto.then_some(None)).collect();
        }
        for (_, field) in &step.fields {
            match field {
                Field::Input(input) => believed.input.clone_from(input),
                Field::Word(word) if step.input().is_none() => {
                    match believed.input.iter().position(|token| token == word) {
                        Some(skipped) => drop(believed.input.drain(..skipped)),
                        None if *word == self.grammar.end_marker().into() => believed.input.clear(),
                        None => believed.input.insert(0, *word),
                    }
                }
                _ => {}
            }
        }
        believed
    }

    fn action(&self, configuration: &Configuration) -> Option<Action> {
        let by_table =
            || self.machine.table.action(configuration.top()?, configuration.lookahead(self.grammar));
        let action =
            if configuration.is_start_alone(self.grammar) { Some(Action::Accept) } else { by_table() };
        action.filter(|&action| action != Action::Accept || configuration.input.is_empty())
    }

    /// The moves that the step may have made. A bare `reduce` off the table could be by any rule that fits.
    fn taken(&self, step: &WrittenStep, believed: &Configuration) -> Vec<Move> {
        let written = step.action().filter(|&written| !self.judge.is_action(written, believed.action));
        let named = |name: StateId| self.machine.naming.borrow().key_of(name);
        let fitting = || {
            let rules = self
                .grammar
                .rules()
                .filter(|&rule| believed.symbols.ends_with(&self.grammar.rule(rule).body));
            rules.map(Move::Reduce)
        };
        match (written, believed.action) {
            (None, Some(Action::Shift(target))) => vec![Move::Shift(Some(target))],
            (None, Some(Action::Reduce(rule))) => vec![Move::Reduce(rule)],
            (Some(WrittenAction::Shift(None)), _) => {
                vec![Move::Shift(self.goto(believed.top(), believed.lookahead(self.grammar)))]
            }
            (Some(WrittenAction::Shift(Some(name)) | WrittenAction::Bare(name)), _) => {
                vec![Move::Shift(named(name))]
            }
            (Some(WrittenAction::Reduce(Some(rule))), _) => {
                rule.resolve(self.grammar, self.judge.rule_offset).map(Move::Reduce).into_iter().collect()
            }
            (Some(WrittenAction::Reduce(None)), _) => fitting().collect(),
            // Off the table's path, a step that names no action may go on by any move.
            (None, None) if step.action().is_none() => {
                let shift = (!believed.input.is_empty()).then_some(Move::Shift(None));
                shift.into_iter().chain(fitting()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The next configuration, and the table's mistake if its goto is one.
    fn apply(&self, configuration: &Configuration, taken: Move) -> (Configuration, Option<Cause>) {
        let mut next = configuration.clone();
        let mut blame = None;
        match taken {
            Move::Shift(target) => {
                next.symbols.push(configuration.lookahead(self.grammar));
                next.states.push(target);
                next.input.drain(..next.input.len().min(1));
            }
            Move::Reduce(rule) => {
                let rule = self.grammar.rule(rule);
                next.symbols.truncate(next.symbols.len().saturating_sub(rule.body.len()));
                next.states.truncate(next.states.len().saturating_sub(rule.body.len()).max(1));
                blame = next
                    .top()
                    .zip(self.machine.blame)
                    .and_then(|(top, blame)| blame.cell(top, rule.head.into()));
                next.states.push(self.goto(next.top(), rule.head.into()));
                next.symbols.push(rule.head.into());
            }
        }
        (next, blame)
    }

    /// How the configuration's action could be misapplied. To pop one symbol is right for a rule of one.
    fn pitfalls(&self, configuration: &Configuration) -> Vec<Misconception> {
        let Some(rule) = configuration.action.and_then(Action::reduced) else { return Vec::new() };
        let pop = (self.grammar.rule(rule).body.len() != 1).then_some(Misconception::WrongPop);
        pop.into_iter()
            .chain((!configuration.input.is_empty()).then_some(Misconception::InputConsumedOnReduce))
            .collect()
    }

    /// `previous` reduced, which should have given `predicted` and gave `step`.
    fn misapplied(
        &self,
        previous: &Configuration,
        predicted: &Configuration,
        step: &WrittenStep,
    ) -> Vec<Misconception> {
        let Some(rule) = previous.action.and_then(Action::reduced) else { return Vec::new() };
        let head = Symbol::from(self.grammar.rule(rule).head);
        let popped_otherwise = match (step.symbols(), step.states()) {
            (Some([below @ .., top]), _) => {
                *top == head
                    && previous.symbols.starts_with(below)
                    && below.len() + 1 != predicted.symbols.len()
            }
            (None, Some([below @ .., _])) => {
                let kept = below
                    .iter()
                    .zip(&previous.states)
                    .all(|(&name, &state)| self.machine.naming.borrow().key_of(name) == state);
                kept && below.len() <= previous.states.len() && below.len() + 1 != predicted.states.len()
            }
            _ => false,
        };
        let consumed = predicted.input.get(1..).is_some_and(|rest| {
            let next = rest.first().copied().unwrap_or(self.grammar.end_marker().into());
            step.input().map_or(
                next != predicted.input[0]
                    && step.fields.iter().any(|(_, field)| *field == Field::Word(next)),
                |input| input == rest,
            )
        });
        // A skipped shift uses up a token too, but leaves it on the stack.
        let height = step.symbols().map(<[Symbol]>::len).or_else(|| step.states()?.len().checked_sub(1));
        let consumed =
            consumed && (popped_otherwise || height.is_none_or(|height| height == predicted.symbols.len()));
        let is_repeat = self.shows(step, previous);
        let found = [
            (popped_otherwise && !is_repeat, Misconception::WrongPop),
            (consumed, Misconception::InputConsumedOnReduce),
        ];
        found.into_iter().filter_map(|(is_so, misconception)| is_so.then_some(misconception)).collect()
    }
}
