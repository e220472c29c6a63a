//! An LR trace as a student wrote it.

use crate::document::Place;
use crate::grammar::Symbol;
use crate::lr::StateId;
use crate::notation::{Column, StackForm, StateNames, Unreadable, WrittenAction, WrittenHandle, WrittenItem};

/// What one cell of a step says. An interleaved stack says two things.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    States(Vec<StateId>),
    Symbols(Vec<Symbol>),
    /// Without the end marker.
    Input(Vec<Symbol>),
    Word(Symbol),
    Handle(Option<WrittenHandle>),
    Items(Vec<WrittenItem>),
    Action(WrittenAction),
    /// The goto that an action such as `r2, goto 5` goes on to name.
    Goto(StateId),
    /// More than one action, where a parser can take only one.
    Actions,
    Unreadable,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct WrittenStep {
    /// The student's row, counted from 1.
    pub row: usize,
    pub place: Place,
    pub cells: Vec<(Column, String)>,
    pub fields: Vec<(Column, Field)>,
    /// The first thing in it that could not be read.
    pub unreadable: Option<Unreadable>,
}

#[derive(Clone, Debug)]
pub(crate) struct WrittenTrace {
    pub steps: Vec<WrittenStep>,
    pub names: StateNames,
    pub stack_form: StackForm,
}

impl WrittenTrace {
    /// The same trace in terms of `names`, which are those of the student's table or of the key.
    pub fn renamed(mut self, mut names: StateNames) -> Self {
        let own = &self.names;
        let mut renamed = vec![None; own.len()];
        let mut rename = |state: &mut StateId| {
            *state = *renamed[state.index()].get_or_insert_with(|| names.refer(own.name(*state)));
        };
        for (_, field) in self.steps.iter_mut().flat_map(|step| &mut step.fields) {
            match field {
                Field::States(states) => states.iter_mut().for_each(&mut rename),
                Field::Goto(state)
                | Field::Action(
                    WrittenAction::Shift(Some(state))
                    | WrittenAction::Goto(Some(state))
                    | WrittenAction::Bare(state),
                ) => rename(state),
                _ => {}
            }
        }
        Self { names, ..self }
    }
}

impl WrittenStep {
    pub fn cell(&self, column: Column) -> Option<&str> {
        self.cells.iter().find(|(own, _)| *own == column).map(|(_, text)| text.as_str())
    }

    pub fn states(&self) -> Option<&[StateId]> {
        self.fields
            .iter()
            .find_map(|(_, field)| if let Field::States(states) = field { Some(&states[..]) } else { None })
    }

    pub fn symbols(&self) -> Option<&[Symbol]> {
        self.fields.iter().find_map(|(_, field)| {
            if let Field::Symbols(symbols) = field { Some(&symbols[..]) } else { None }
        })
    }

    pub fn input(&self) -> Option<&[Symbol]> {
        self.fields
            .iter()
            .find_map(|(_, field)| if let Field::Input(input) = field { Some(&input[..]) } else { None })
    }

    pub fn action(&self) -> Option<WrittenAction> {
        self.fields
            .iter()
            .find_map(|(_, field)| if let Field::Action(action) = field { Some(*action) } else { None })
    }
}
