//! Marks a predictive parser's trace: aligned with the key's, then replayed on the student's own table.

use super::implied::own_table;
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};
use crate::ll::{Action, Parser, Step, Table};
use crate::marking::earlier::OwnLlTable;
use crate::marking::marker::Marker;
use crate::marking::marks::{Marks, Misconception, Reason};
use crate::marking::numbering::with_best_offset;
use crate::marking::steps::{Line, Verdict, View, align, mark_steps, work_of_steps};
use crate::notation::{Column, Prediction, Unreadable, WrittenLlStep, WrittenLlTrace, print};

/// The right trace, and what is asked of each step.
#[derive(Debug)]
pub(crate) struct LlTraceKey {
    pub input: Vec<Terminal>,
    pub steps: Vec<Step>,
    pub required: Vec<Column>,
}

/// The parser before an action. Neither its stack, which runs from the bottom up, nor its input holds the end marker.
#[derive(Clone, PartialEq, Eq)]
struct Configuration {
    stack: Vec<Symbol>,
    input: Vec<Symbol>,
}

/// A student's trace beside the key's, under one reading of its rule numbers.
struct Comparison<'a> {
    grammar: &'a Grammar,
    trace: &'a LlTraceKey,
    key: &'a [Configuration],
    written: &'a WrittenLlTrace,
    columns: Vec<Column>,
    rule_offset: i64,
}

impl LlTraceKey {
    /// What a step of the key says under a column.
    pub fn text(&self, grammar: &Grammar, step: usize, column: Column, top_is_left: bool) -> String {
        let Step { stack, position, action } = &self.steps[step];
        match (column, *action) {
            (Column::Action, None) => "error".to_owned(),
            (Column::Action, Some(Action::Accept)) => "accept".to_owned(),
            (Column::Action, Some(Action::Match(token))) => {
                format!("match {}", print::symbol(grammar, token))
            }
            (Column::Action, Some(Action::Expand(rule))) => print::rule(grammar, rule),
            (Column::Input, _) => {
                print::symbols(grammar, &[&self.input[*position..], &[grammar.end_marker()]].concat())
            }
            _ if top_is_left => print::symbols(grammar, &stack.iter().rev().copied().collect::<Vec<_>>()),
            _ => print::symbols(grammar, stack),
        }
    }

    pub fn mark(&self, marker: &Marker<'_>, written: &WrittenLlTrace) -> Marks {
        let grammar = marker.key.grammar();
        let configuration = |step: &Step| Configuration {
            stack: step.stack[1..].to_vec(),
            input: self.input[step.position..].iter().map(|&token| token.into()).collect(),
        };
        let key: Vec<Configuration> = self.steps.iter().map(configuration).collect();
        let longest = key.iter().map(|step| step.stack.len() + step.input.len()).max().unwrap_or(0);
        if !marker.affords(work_of_steps(written.steps.len(), key.len(), longest)) {
            return Marks::past_budget();
        }
        let given = written.steps.iter().flat_map(|step| &step.cells).map(|(column, _)| *column);
        let mut columns: Vec<Column> = given.chain(self.required.iter().copied()).collect();
        columns.sort_unstable();
        columns.dedup();

        let number = |step: &WrittenLlStep| {
            if let Some(Prediction::Expand(rule)) = step.action { rule?.number() } else { None }
        };
        let numbers: Vec<i64> = written.steps.iter().filter_map(number).collect();
        let in_key = self.steps.iter().filter_map(|step| expanded(step.action));
        let own = own_table(marker.earlier, marker.key).filter(|own| !own.blame.is_empty());
        let (rule_offset, marks) =
            with_best_offset(grammar, marker.earlier.rule_offset, &numbers, in_key, |rule_offset| {
                let both = Comparison {
                    grammar,
                    trace: self,
                    key: &key,
                    written,
                    columns: columns.clone(),
                    rule_offset,
                };
                let marks = both.mark(marker, own.as_deref());
                let charged = marks.charged();
                (marks, charged)
            });
        Marks { rule_offset, ..marks }
    }
}

fn expanded(action: Option<Action>) -> Option<RuleId> {
    if let Some(Action::Expand(rule)) = action { Some(rule) } else { None }
}

impl Comparison<'_> {
    /// A trace may be made with the student's `own` table or, whatever that holds, with the right one.
    fn mark(&self, marker: &Marker<'_>, own: Option<&OwnLlTable>) -> Marks {
        let steps = &self.written.steps;
        let differing = |own: usize, key: usize| {
            self.differing(&steps[own], &self.key[key], self.trace.steps[key].action)
        };
        let line = |(own, key): (Option<usize>, Option<usize>)| Line {
            own,
            key,
            differing: own.zip(key).map_or(Vec::new(), |(own, key)| differing(own, key)),
            lacking: key.and(own).map_or(Vec::new(), |own| self.lacking(own)),
        };
        let aligned = align(steps.len(), self.key.len(), |own, key| differing(own, key).is_empty());
        let lines: Vec<Line> = aligned.into_iter().map(line).collect();
        if lines.iter().all(Line::is_right) {
            return Marks::of(self.key.len());
        }
        let marks_by = |own: Option<&OwnLlTable>| {
            let verdicts = self.replay(own.map_or(marker.key.ll_table(), |own| &own.table), own);
            let mut marks = mark_steps(marker, self, &lines, &verdicts, None);
            marks.has_floor &= own.is_some_and(|own| own.is_written);
            marker.try_out(&mut marks);
            marks
        };
        own.map(Some).into_iter().chain([None]).map(marks_by).min_by_key(Marks::rank).unwrap_or_default()
    }

    /// The columns in which a step does not show this configuration and action.
    fn differing(
        &self,
        step: &WrittenLlStep,
        configuration: &Configuration,
        action: Option<Action>,
    ) -> Vec<Column> {
        let is_unread = |column: Column| {
            step.unreadable.is_some()
                && step.cells.iter().any(|(own, text)| *own == column && !text.is_empty())
        };
        let agreements = [
            (Column::Stack, step.stack.as_ref().map(|stack| *stack == configuration.stack)),
            (Column::Input, step.input.as_ref().map(|input| *input == configuration.input)),
            (Column::Action, step.action.map(|written| self.is_action(written, action))),
        ];
        let differs = |&(column, agrees): &(Column, Option<bool>)| {
            agrees.map_or_else(|| is_unread(column), |agrees| !agrees)
        };
        agreements.into_iter().filter(differs).map(|(column, _)| column).collect()
    }

    fn is_action(&self, written: Prediction, action: Option<Action>) -> bool {
        match (written, action) {
            (Prediction::Expand(written), Some(Action::Expand(rule))) => {
                written.is_none_or(|written| written.resolve(self.grammar, self.rule_offset) == Some(rule))
            }
            (Prediction::Match(written), Some(Action::Match(token))) => {
                written.is_none_or(|written| written == token.into())
            }
            (Prediction::Accept, Some(Action::Accept)) | (Prediction::Error, None) => true,
            _ => false,
        }
    }

    /// The required columns that a step leaves out. A last step with nothing left to do needs no action.
    fn lacking(&self, own: usize) -> Vec<Column> {
        let step = &self.written.steps[own];
        let is_empty = |part: &Option<Vec<Symbol>>| part.as_ref().is_none_or(Vec::is_empty);
        let is_done = own + 1 == self.written.steps.len()
            && is_empty(&step.stack)
            && is_empty(&step.input)
            && self.trace.steps.last().is_some_and(|last| last.action == Some(Action::Accept));
        let lacks = |column: &Column| match column {
            Column::Input => step.input.is_none(),
            Column::Action => step.action.is_none() && !is_done,
            _ => step.stack.is_none(),
        };
        self.trace
            .required
            .iter()
            .copied()
            .filter(|column| step.unreadable.is_none() && lacks(column))
            .collect()
    }

    /// Judges each step by the student's own previous one, and by `table`.
    fn replay(&self, table: &Table, own: Option<&OwnLlTable>) -> Vec<Verdict> {
        let mut believed = self.key[0].clone();
        // What the previous step leads to, and what it would if its right side were pushed in the wrong order.
        let (mut next, mut mispushed) = (Some(believed.clone()), None);
        let mut verdicts = Vec::new();
        for step in &self.written.steps {
            let shows = |other: &Option<Configuration>| {
                other.as_ref().is_some_and(|other| {
                    self.differing(step, other, None).iter().all(|&column| column == Column::Action)
                })
            };
            let configuration_follows = shows(&next);
            let wrong_order = |is_so: bool| {
                Vec::from_iter((is_so && mispushed.is_some()).then_some(Misconception::PushedInWrongOrder))
            };
            let (shown, avoided) = (
                wrong_order(!configuration_follows && shows(&mispushed)),
                wrong_order(configuration_follows),
            );
            believed = next.take().unwrap_or(believed);
            believed.stack = step.stack.clone().unwrap_or(believed.stack);
            believed.input = step.input.clone().unwrap_or(believed.input);

            let lookahead =
                believed.input.first().map_or(Some(self.grammar.end_marker()), |token| token.terminal());
            let parser =
                Parser::resume(self.grammar, table, believed.stack.last().copied().into_iter().collect(), 0);
            let action = lookahead.and_then(|token| parser.action(&[token]));
            let action_follows = !self.differing(step, &believed, action).contains(&Column::Action);
            let cell = parser.top().nonterminal().zip(lookahead);
            let taken = match step.action.filter(|_| !action_follows) {
                None => action,
                Some(Prediction::Expand(rule)) => {
                    rule.and_then(|rule| rule.resolve(self.grammar, self.rule_offset)).map(Action::Expand)
                }
                Some(Prediction::Match(_)) => lookahead.map(Action::Match),
                Some(Prediction::Accept | Prediction::Error) => None,
            };
            next = taken.and_then(|action| self.after(&believed, action));
            mispushed = next.clone().zip(expanded(taken)).and_then(|(mut other, _)| {
                other.stack[believed.stack.len().saturating_sub(1)..].reverse();
                Some(other).filter(|other| Some(other) != next.as_ref())
            });
            verdicts.push(Verdict {
                configuration_follows,
                action_follows,
                is_final: step.action.map_or(next.is_none(), |action| {
                    matches!(action, Prediction::Accept | Prediction::Error)
                }),
                rejects: action.is_none(),
                blame: own
                    .zip(cell)
                    .and_then(|(own, cell)| own.blame.get(&cell))
                    .copied()
                    .filter(|_| action_follows),
                shown,
                avoided,
            });
        }
        verdicts
    }

    fn pushed(&self, rule: RuleId) -> &[Symbol] {
        self.grammar.without_marker(&self.grammar.rule(rule).body)
    }

    fn after(&self, configuration: &Configuration, action: Action) -> Option<Configuration> {
        let mut next = configuration.clone();
        next.stack.pop();
        match action {
            Action::Expand(rule) => next.stack.extend(self.pushed(rule).iter().rev()),
            Action::Match(_) => drop(next.input.drain(..next.input.len().min(1))),
            Action::Accept => return None,
        }
        Some(next)
    }
}

impl View for Comparison<'_> {
    fn columns(&self) -> &[Column] {
        &self.columns
    }

    fn row(&self, own: usize) -> usize {
        self.written.steps[own].row
    }

    fn found(&self, own: usize, column: Column) -> Option<&str> {
        self.written.steps[own]
            .cells
            .iter()
            .find(|(other, _)| *other == column)
            .map(|(_, text)| text.as_str())
    }

    fn expected(&self, key: usize, column: Column) -> String {
        self.trace.text(self.grammar, key, column, self.written.top_is_left)
    }

    fn unreadable(&self, own: usize) -> Option<&Unreadable> {
        self.written.steps[own].unreadable.as_ref()
    }

    fn why_configuration(&self, key: usize) -> Reason {
        match key.checked_sub(1).and_then(|before| self.trace.steps[before].action) {
            Some(Action::Expand(rule)) => Reason::AfterExpansion { rule: print::rule(self.grammar, rule) },
            Some(Action::Match(token)) => Reason::AfterMatch { token: self.grammar.name(token).to_owned() },
            _ => Reason::FirstPrediction,
        }
    }

    fn why_column(&self, _: usize, key: usize, column: Column) -> Option<Reason> {
        let name = |symbol: Option<&Symbol>| {
            self.grammar.name(symbol.copied().unwrap_or(self.grammar.end_marker().into())).to_owned()
        };
        (column == Column::Action).then(|| Reason::Predicts {
            top: name(self.key[key].stack.last()),
            token: name(self.key[key].input.first()),
            action: self.expected(key, column),
        })
    }

    fn chances_in_key(&self, _: Misconception) -> usize {
        let bodies =
            self.trace.steps.iter().filter_map(|step| expanded(step.action)).map(|rule| self.pushed(rule));
        bodies.filter(|body| !body.iter().eq(body.iter().rev())).count()
    }
}
