//! An LR trace in the student's own columns and names.

use super::configuration::Configuration;
use super::target::Target;
use crate::lr::{Action, StateId};
use crate::marking::earlier::Earlier;
use crate::marking::lr::names::key_names;
use crate::marking::marks::{Misconception, Reason};
use crate::marking::matching::Pairing;
use crate::marking::steps::View;
use crate::notation::{Column, Field, StackForm, Unreadable, WrittenAction, WrittenTrace, print};

pub(super) struct TraceView<'a> {
    trace: Target<'a>,
    written: &'a WrittenTrace,
    rule_offset: i64,
    columns: Vec<Column>,
    pub naming: Pairing,
    /// The student's name for each state of the key. All are empty if the trace names no state.
    pub names: Vec<String>,
}

impl<'a> TraceView<'a> {
    pub fn new(
        earlier: &Earlier,
        trace: Target<'a>,
        written: &'a WrittenTrace,
        rule_offset: i64,
        mut naming: Pairing,
    ) -> Self {
        let key = trace.key;
        let given = written.steps.iter().flat_map(|step| &step.cells).map(|(column, _)| *column);
        let lacking = written.steps.iter().flat_map(|step| trace.lacking(&key.grammar, step));
        let mut columns: Vec<Column> = given.chain(lacking).collect();
        columns.extend(trace.required.iter().filter(|_| written.steps.is_empty()));
        columns.sort_unstable();
        columns.dedup();
        // A state that the trace never comes to goes by its name in the table or the automaton.
        for state in key.automaton.states() {
            let name = earlier.names_of(key.method, state).find_map(|name| written.names.find(name));
            name.into_iter().for_each(|name| _ = naming.link(name.index(), state.index()));
        }
        let shows_states = written.steps.iter().any(|step| {
            step.states().is_some() || matches!(step.action(), Some(WrittenAction::Shift(Some(_))))
        });
        let names = match shows_states || columns.contains(&Column::States) {
            true => key_names(earlier, key, &naming, &written.names),
            false => vec![String::new(); key.state_count()],
        };
        Self { trace, written, rule_offset, columns, naming, names }
    }
}

impl View for TraceView<'_> {
    fn columns(&self) -> &[Column] {
        &self.columns
    }

    fn row(&self, own: usize) -> usize {
        self.written.steps[own].row
    }

    fn found(&self, own: usize, column: Column) -> Option<&str> {
        self.written.steps[own].cell(column)
    }

    fn expected(&self, key: usize, column: Column) -> String {
        let form = if self.names[0].is_empty() { StackForm::Symbols } else { self.written.stack_form };
        let name = |state: StateId| self.names[state.index()].clone();
        let text = self.trace.steps[key].text(self.trace.key, column, form, &name, self.rule_offset);
        // The end marker stands under the symbols only if the student puts it there.
        let grammar = &*self.trace.key.grammar;
        let marker = grammar.name(grammar.end_marker());
        let first = self.written.steps.first().and_then(|step| step.cell(column));
        match text.strip_prefix(marker) {
            Some(symbols)
                if column <= Column::Symbols
                    && first.is_none_or(|own| !own.contains(marker))
                    && symbols.starts_with(' ') =>
            {
                symbols.trim_start().to_owned()
            }
            _ => text,
        }
    }

    fn unreadable(&self, own: usize) -> Option<&Unreadable> {
        self.written.steps[own].unreadable.as_ref()
    }

    fn why_configuration(&self, key: usize) -> Reason {
        let grammar = &*self.trace.key.grammar;
        let Some(before) = key.checked_sub(1).map(|before| &self.trace.steps[before]) else {
            return Reason::FirstStep;
        };
        match before.action.and_then(Action::reduced) {
            Some(id) => {
                let rule = grammar.rule(id);
                Reason::AfterReduction {
                    rule: print::rule(grammar, id),
                    length: rule.body.len(),
                    head: grammar.name(rule.head).to_owned(),
                }
            }
            None => Reason::AfterShift { token: grammar.name(before.lookahead(grammar)).to_owned() },
        }
    }

    fn why_column(&self, own: usize, key: usize, column: Column) -> Option<Reason> {
        let (grammar, right) = (&*self.trace.key.grammar, &self.trace.steps[key]);
        Some(match column {
            Column::Handle => Reason::HandleIsWhatIsReduced,
            Column::Items => Reason::ItemsOfTopState,
            Column::Action if self.written.steps[own].fields.contains(&(Column::Action, Field::Actions)) => {
                Reason::OneActionAStep
            }
            Column::Action => Reason::TableSays {
                state: right.top().map(|top| self.names[top.index()].clone()).filter(|name| !name.is_empty()),
                token: grammar.name(right.lookahead(grammar)).to_owned(),
                action: self.expected(key, Column::Action),
                rule: right.action.and_then(Action::reduced).map(|rule| print::rule(grammar, rule)),
            },
            _ => return None,
        })
    }

    fn chances_in_key(&self, misconception: Misconception) -> usize {
        let is_chance = |step: &&Configuration| {
            step.action.and_then(Action::reduced).is_some()
                && (misconception != Misconception::InputConsumedOnReduce || !step.input.is_empty())
        };
        self.trace.steps.iter().filter(is_chance).count()
    }
}
