//! A parser's configuration, and whether a written step shows it.

use crate::grammar::{Grammar, StartRule, Symbol, Terminal};
use crate::lr::{Action, StateId, Step};
use crate::marking::key::MethodKey;
use crate::notation::{
    Column, Field, Form, Lexicon, StackForm, WrittenAction, WrittenHandle, WrittenStep, print,
};

/// A step of the key, or what a student's next step should be by their own lights.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Configuration {
    /// `None` is a state that the table does not give, so that any name will do.
    pub states: Vec<Option<StateId>>,
    pub symbols: Vec<Symbol>,
    /// Without the end marker.
    pub input: Vec<Symbol>,
    /// `None` is an error.
    pub action: Option<Action>,
}

impl Configuration {
    pub fn of(step: &Step, input: &[Terminal]) -> Self {
        Self {
            states: step.states.iter().copied().map(Some).collect(),
            symbols: step.symbols.clone(),
            input: input.iter().skip(step.position).map(|&token| token.into()).collect(),
            action: step.action,
        }
    }

    pub fn lookahead(&self, grammar: &Grammar) -> Symbol {
        self.input.first().copied().unwrap_or(grammar.end_marker().into())
    }

    pub fn top(&self) -> Option<StateId> {
        self.states.last().copied().flatten()
    }

    /// With no start rule, a parse ends with the start symbol alone, in no state.
    pub fn is_start_alone(&self, grammar: &Grammar) -> bool {
        grammar.start_rule() == StartRule::None && self.symbols == [grammar.start().into()]
    }

    /// What the step says under `column`. `offset` is added to rule numbers.
    pub fn text(
        &self,
        key: &MethodKey,
        column: Column,
        form: StackForm,
        name: &dyn Fn(StateId) -> String,
        offset: i64,
    ) -> String {
        let grammar = &*key.grammar;
        let marker = grammar.name(grammar.end_marker());
        let states = || self.states.iter().flatten().map(|&state| name(state));
        let symbols = || self.symbols.iter().map(|&symbol| print::symbol(grammar, symbol).into_owned());
        let words: Vec<String> = match (column, form) {
            (Column::States, _) | (Column::Stack, StackForm::States) => states().collect(),
            (Column::Symbols, _) | (Column::Stack, StackForm::Symbols) => {
                std::iter::once(marker.to_owned()).chain(symbols()).collect()
            }
            (Column::Stack, StackForm::Interleaved) => {
                let mut states = states();
                states
                    .next()
                    .into_iter()
                    .chain(symbols().flat_map(|symbol| std::iter::once(symbol).chain(states.next())))
                    .collect()
            }
            (Column::Input, _) if self.symbols.last() == Some(&grammar.end_marker().into()) => Vec::new(),
            (Column::Input, _) => self
                .input
                .iter()
                .map(|&token| print::symbol(grammar, token).into_owned())
                .chain([marker.to_owned()])
                .collect(),
            (Column::Word, _) => vec![print::symbol(grammar, self.lookahead(grammar)).into_owned()],
            (Column::Handle, _) => {
                match self.action.and_then(Action::reduced).and_then(|rule| grammar.number(rule)) {
                    Some(number) => vec![format!("{},{}", number as i64 + offset, self.symbols.len())],
                    None => vec!["none".to_owned()],
                }
            }
            (Column::Items, _) => {
                let items = self
                    .top()
                    .filter(|_| !self.is_start_alone(grammar))
                    .map(|state| key.items(state).kernel_first(grammar));
                let items = items.map(|items| {
                    items.map(|(item, lookaheads)| print::item(grammar, item, lookaheads)).collect::<Vec<_>>()
                });
                items.map(|items| format!("{{{}}}", items.join(", "))).into_iter().collect()
            }
            (Column::Action, _) => match self.action {
                None => vec!["error".to_owned()],
                Some(Action::Shift(target)) if name(target).is_empty() => vec!["shift".to_owned()],
                Some(action) => {
                    vec![print::cell_numbered(grammar, grammar.end_marker().into(), &[action], name, offset)]
                }
            },
        };
        words.join(" ")
    }
}

/// Compares written steps with configurations of one table.
pub(super) struct Judge<'a> {
    pub lexicon: &'a Lexicon,
    pub key: &'a MethodKey,
    pub rule_offset: i64,
    /// Whether a student's name may stand for a state of the table.
    pub is_named: &'a dyn Fn(StateId, StateId) -> bool,
    /// The key's state for a state of the table.
    pub in_key: &'a dyn Fn(StateId) -> Option<StateId>,
}

impl Judge<'_> {
    /// The columns in which `step` does not show `configuration`. `after` is the state on top after it.
    pub fn differing<'s>(
        &'s self,
        step: &'s WrittenStep,
        configuration: &'s Configuration,
        after: Option<StateId>,
    ) -> impl Iterator<Item = Column> + 's {
        step.fields
            .iter()
            .filter(move |(_, field)| !self.shows(field, configuration, after))
            .map(|(column, _)| *column)
    }

    fn shows(&self, field: &Field, configuration: &Configuration, after: Option<StateId>) -> bool {
        let grammar = self.lexicon.grammar();
        let named =
            |name: StateId, state: Option<StateId>| state.is_none_or(|state| (self.is_named)(name, state));
        let is_last = || configuration.is_start_alone(grammar);
        match field {
            Field::States(names) => {
                // A goto that the table lacks may be left off the stack.
                let states = match &configuration.states[..] {
                    [below @ .., None] if below.len() == names.len() => below,
                    states => states,
                };
                (names.len() == states.len()
                    && names.iter().zip(states).all(|(&name, &state)| named(name, state)))
                    || is_last()
            }
            Field::Symbols(symbols) => *symbols == configuration.symbols,
            Field::Input(input) => *input == configuration.input,
            Field::Word(word) => *word == configuration.lookahead(grammar),
            Field::Handle(handle) => self.is_handle(handle.as_ref(), configuration),
            Field::Items(items) => {
                let form = Form::of(self.key.method);
                let Some(state) = configuration.top().and_then(self.in_key).filter(|_| !is_last()) else {
                    return true;
                };
                let set = self.lexicon.set_of(items.iter().cloned().map(Ok), form);
                set.foreign.is_empty()
                    && set.epsilon_lookahead.is_empty()
                    && set.items == *self.key.items(state)
            }
            Field::Action(action) => self.is_action(*action, configuration.action),
            Field::Goto(name) => named(*name, after),
            Field::Actions | Field::Unreadable => false,
        }
    }

    pub fn is_action(&self, written: WrittenAction, action: Option<Action>) -> bool {
        match (written, action) {
            (WrittenAction::Shift(None), Some(Action::Shift(_)))
            | (WrittenAction::Reduce(None), Some(Action::Reduce(_))) => true,
            (WrittenAction::Shift(Some(name)) | WrittenAction::Bare(name), Some(Action::Shift(target))) => {
                (self.is_named)(name, target)
            }
            (WrittenAction::Reduce(Some(rule)), Some(_)) => {
                rule.action(self.lexicon.grammar(), self.rule_offset) == action
            }
            (WrittenAction::Accept, Some(Action::Accept)) | (WrittenAction::Error, None) => true,
            _ => false,
        }
    }

    /// At accept, the start rule may be given as the handle or not.
    fn is_handle(&self, written: Option<&WrittenHandle>, configuration: &Configuration) -> bool {
        let grammar = self.lexicon.grammar();
        let rule = configuration.action.and_then(Action::reduced);
        let Some(written) = written else { return rule.is_none() };
        let start_rule = grammar
            .rules()
            .next()
            .filter(|&rule| grammar.accepts_by(rule) && configuration.action == Some(Action::Accept));
        rule.or(start_rule).is_some_and(|rule| {
            written.rule.is_none_or(|written| written.resolve(grammar, self.rule_offset) == Some(rule))
                && written.body.as_ref().is_none_or(|body| *body == grammar.rule(rule).body)
                && written.position.is_none_or(|position| position == configuration.symbols.len())
        })
    }
}
