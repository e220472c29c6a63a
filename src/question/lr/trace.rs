//! `trace`: the steps of a parse.

use super::automaton::shown_automaton;
use super::table::shown_table;
use super::wanted::lr_wanted;
use crate::document::Node;
use crate::lr::{Outcome, Parser, StateId};
use crate::marking::{Configuration, Given, Key, Marker, Marks, TraceKey, Work};
use crate::notation::{Answer, Column, Shape, StackForm, Wanted, print};
use crate::question::{Setting, Task};

#[derive(Debug)]
struct Trace {
    trace: TraceKey,
    /// The columns of the solution.
    columns: Vec<Column>,
    given: Given,
    may_meet_conflict: bool,
}

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let given =
        setting.shown(&[("automaton", Given::Automaton), ("table", Given::Table)]).unwrap_or(Given::Nothing);
    let columns = setting.choices("columns", "column", &Column::ALL.map(|column| (column.key(), column)));
    let (key, (place, input)) = setting.method_key().zip(setting.input())?;
    let limit = setting.key.limits.trace_steps;
    let parse = Parser::new(&key.grammar, key.table(), StateId::START).trace(&input, limit);
    if parse.outcome == Outcome::Unfinished && !setting.is_stand_in() {
        let cause = format!(
            "the {} parser does not finish this input within the limit `trace_steps` of {limit}",
            key.method
        );
        let fix = "if the table's conflicts make it loop, choose another input; otherwise shorten it, or raise `trace_steps` under [limits] in grader.toml";
        return setting.refuse(place, cause, fix);
    }
    let steps = parse.steps.iter().map(|step| Configuration::of(step, &input)).collect();
    let required = columns.clone().unwrap_or_else(|| vec![Column::Stack, Column::Action]);
    let columns = columns.unwrap_or_else(|| vec![Column::Stack, Column::Input, Column::Action]);
    let may_meet_conflict = setting.is_on_own_grammar() || key.table().conflicts().next().is_some();
    Some(Box::new(Trace {
        trace: TraceKey::new(key, steps, required, given),
        columns,
        given,
        may_meet_conflict,
    }))
}

impl Task for Trace {
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted { about: vec![self.trace.steps[0].input.clone()], ..lr_wanted(Shape::Trace, &self.trace.key) }
    }

    fn prompt(&self, key: &Key) -> String {
        let TraceKey { key: method_key, steps, .. } = &self.trace;
        let input = print::form(key.grammar(), &steps[0].input);
        let mut prompt = format!("Trace the {} parser on the input `{input}`", method_key.method);
        prompt += match self.given {
            Given::Nothing => ".",
            Given::Automaton => ", with this automaton and its state numbers.",
            Given::Table => ", with this table and its state numbers.",
        };
        let described = self.columns.iter().map(|column| match column {
            Column::Stack => "the stack",
            Column::States => "the states on the stack",
            Column::Symbols => "the symbols on the stack",
            Column::Input => "the remaining input",
            Column::Word => "the next token",
            Column::Handle => "the handle (rule and position, or `none`)",
            Column::Items => "the items valid for the stack",
            Column::Action => "the action taken from there",
        });
        prompt += &format!(" For each step give: {}.", described.collect::<Vec<_>>().join(", "));
        if self.columns.contains(&Column::Action) {
            prompt += " If the input is rejected, end with `error`.";
        }
        if self.may_meet_conflict {
            prompt += " At a conflict, shift if you can, and otherwise reduce by the earliest rule.";
        }
        prompt
    }

    fn example(&self) -> String {
        let cell = |column: &Column| {
            let value = match column {
                Column::Stack => "0 X 2 p 5",
                Column::States => "0 2 5",
                Column::Symbols => "X p",
                Column::Input => "q r",
                Column::Word => "q",
                Column::Handle => "3,2",
                Column::Items if self.trace.key.method.has_lookaheads() => "{[Y -> p ., q]}",
                Column::Items => "{Y -> p ., Y -> p . r}",
                Column::Action => "r3",
            };
            format!("{}: \"{value}\"", column.key())
        };
        format!("- {{{}}}", self.columns.iter().map(cell).collect::<Vec<_>>().join(", "))
    }

    fn labels(&self, _: &Key) -> Vec<String> {
        self.columns.iter().map(|column| column.key().to_owned()).collect()
    }

    fn given(&self, _: &Key) -> Option<Work> {
        match self.given {
            Given::Nothing => None,
            Given::Automaton => Some(shown_automaton(&self.trace.key)),
            Given::Table => Some(shown_table(&self.trace.key)),
        }
    }

    fn trace(&self) -> Option<&TraceKey> {
        Some(&self.trace)
    }

    fn solution(&self, _: &Key) -> Node {
        let shows_states = self.columns.iter().any(|column| matches!(column, Column::Stack | Column::States));
        let name = |state: StateId| {
            if shows_states || self.given != Given::Nothing {
                print::state_number(state)
            } else {
                String::new()
            }
        };
        Node::list(self.trace.steps.iter().map(|step| {
            Node::map(self.columns.iter().map(|&column| {
                (
                    column.key(),
                    Node::text(step.text(&self.trace.key, column, StackForm::Interleaved, &name, 0)),
                )
            }))
        }))
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Trace(written) = answer else { return None };
        Some(self.trace.mark(marker, written))
    }
}
