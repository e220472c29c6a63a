//! The rows of a trace, read column by column.

use super::stack::part_states;
use super::words::DOTS;
use super::{
    Column, Form, Lexicon, StackForm, StateNames, Unreadable, WrittenAction, WrittenHandle, WrittenItem,
    excerpt, node_text,
};
use crate::document::{Fault, Node, Place, Value, nearest};
use crate::grammar::{StartRule, Symbol};
use crate::lr::StateId;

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
    pub faults: Vec<Fault>,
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

/// Headings of a column that only counts the rows or comments on them.
const IGNORED_KEYS: &[&str] =
    &["step", "#", "no", "no.", "n", "line", "row", "note", "notes", "comment", "output"];

impl Lexicon {
    /// `names` are the states known from other answers; `state_count` is the key's.
    pub fn trace(&self, rows: &[Node], names: StateNames, state_count: usize, items: Form) -> WrittenTrace {
        let mut trace =
            WrittenTrace { steps: Vec::new(), names, stack_form: StackForm::Interleaved, faults: Vec::new() };
        for (index, node) in rows.iter().enumerate() {
            let step = self.cells_of(index + 1, node, &mut trace.faults);
            if !step.fields.is_empty() || step.cells.iter().any(|(_, text)| !text.trim().is_empty()) {
                trace.steps.push(step);
            }
        }
        let stacks: Vec<&str> = trace.steps.iter().filter_map(|step| step.cell(Column::Stack)).collect();
        trace.stack_form = self.stack_form(&stacks, &trace.names);

        // Spaced stacks come first, as they show which names the actions may use.
        let mut glued = Vec::new();
        let mut reader =
            Reader { lexicon: self, names: &mut trace.names, faults: Vec::new(), items, start: None };
        for step in &mut trace.steps {
            glued.push(reader.read_stacks(step, trace.stack_form));
        }
        trace.steps.iter_mut().for_each(|step| reader.read_others(step));
        reader.part_glued_stacks(&mut trace.steps, glued, state_count as u64);
        let faults = reader.faults;

        let is_step: Vec<bool> =
            (0..trace.steps.len()).map(|index| self.is_step(&trace.steps, index)).collect();
        let mut is_step = is_step.into_iter();
        trace.steps.retain(|_| is_step.next().unwrap_or(true));
        let kept = faults
            .into_iter()
            .filter(|(row, _)| trace.steps.binary_search_by_key(row, |step| step.row).is_ok());
        trace.faults.extend(kept.map(|(_, fault)| fault));
        trace
    }

    fn cells_of(&self, row: usize, node: &Node, faults: &mut Vec<Fault>) -> WrittenStep {
        let mut step = WrittenStep { row, place: node.place, ..WrittenStep::default() };
        match &node.value {
            Value::Null => {}
            Value::Map(entries) => {
                for entry in entries {
                    match self.words().column(&entry.key) {
                        Some(column) => {
                            let separator = if column == Column::Items { "\n" } else { " " };
                            step.cells.push((column, node_text(&entry.node, separator)));
                        }
                        None if IGNORED_KEYS.contains(&entry.key.trim().to_lowercase().as_str()) => {}
                        None => {
                            let near = nearest(&entry.key, Column::ALL.map(Column::key)).unwrap_or_default();
                            let cause =
                                format!("step {row}: `{}` is not a column of a trace", excerpt(&entry.key));
                            faults.push(Fault::new(entry.place, cause, format!("did you mean `{near}`?")));
                        }
                    }
                }
            }
            _ => {
                let text = node_text(node, " ");
                match self.read(&text, |text| self.divide(text)) {
                    Ok(cells) => step.cells = cells,
                    Err(_) if text.trim().is_empty() => {}
                    Err(unreadable) => {
                        step.unreadable = Some(unreadable.clone());
                        faults.push(in_step(row, unreadable).at(node.place));
                        step.fields.push((Column::Symbols, Field::Unreadable));
                        step.cells.push((Column::Symbols, text));
                    }
                }
            }
        }
        step
    }

    /// `B a # b $`, perhaps with an action after it.
    pub(super) fn divide(&self, text: &str) -> Result<Vec<(Column, String)>, Unreadable> {
        let marks = ["#", "|", "↑", "▲", "‖"].iter().chain(DOTS).chain(&["."]);
        let mut marks: Vec<&str> = marks.copied().collect();
        let is_terminal = |mark: &str| {
            self.whole_symbol(mark).is_some_and(|symbol| symbol != self.grammar().end_marker().into())
        };
        marks.sort_by_key(|mark| is_terminal(mark));
        let cut = |(at, mark): (usize, &str)| {
            let (stack, rest) = (text[..at].trim(), text[at + mark.len()..].trim());
            let is_stack =
                self.stack_symbols(stack).is_ok() || self.interleaved(stack, &StateNames::default()).is_ok();
            let gaps = rest.rmatch_indices(' ').map(|(gap, _)| gap).take(32);
            let mut ends = std::iter::once(rest.len()).chain(gaps).chain([0]).filter(|_| is_stack);
            let (input, action) = ends.find_map(|end| {
                let action = rest[end..].trim_start_matches([' ', ',', ':', ';', '|']);
                let is_action =
                    action.is_empty() || self.actions(action, None, &mut StateNames::default()).is_ok();
                let input = rest[..end].trim_end();
                (is_action && self.tokens(input).is_ok()).then_some((input, action))
            })?;
            let action = (!action.is_empty()).then(|| (Column::Action, action.to_owned()));
            Some(
                [(Column::Stack, stack.to_owned()), (Column::Input, input.to_owned())]
                    .into_iter()
                    .chain(action)
                    .collect(),
            )
        };
        // The last step of a parse with no start rule is the start symbol alone.
        let alone = || self.stack_symbols(text).ok().map(|_| vec![(Column::Stack, text.to_owned())]);
        marks
            .iter()
            .flat_map(|mark| text.match_indices(mark).take(8))
            .find_map(cut)
            .or_else(alone)
            .ok_or_else(|| {
                Unreadable::new(
                    format!("`{}` is not a step", excerpt(text)),
                    "write the stack, `#`, then the input: `B a # b $`",
                )
            })
    }

    /// An opening "Initial" row, a goto on a row of its own and a closing `S'` are no steps.
    fn is_step(&self, steps: &[WrittenStep], index: usize) -> bool {
        let grammar = self.grammar();
        let step = &steps[index];
        let (previous, next) = (index.checked_sub(1).map(|index| &steps[index]), steps.get(index + 1));
        let after_reduction =
            previous.is_some_and(|previous| matches!(previous.action(), Some(WrittenAction::Reduce(_))));
        let same_as_next =
            next.is_some_and(|next| next.states() == step.states() && next.symbols() == step.symbols());
        let awaits_goto = match (step.states(), step.symbols(), next.and_then(WrittenStep::states)) {
            (Some(states), Some(symbols), _) => states.len() == symbols.len(),
            (Some(states), None, Some(later)) => later.split_last().is_some_and(|(_, below)| below == states),
            _ => false,
        };
        let is_blank =
            step.cell(Column::Action).is_none_or(|text| text.trim().trim_matches(['-', '—']).is_empty());
        let only_start =
            step.symbols() == Some(&[grammar.start().into()]) && grammar.start_rule() != StartRule::None;
        match step.action() {
            _ if only_start && next.is_none() && index > 0 => false,
            Some(WrittenAction::Initial) => index > 0,
            Some(WrittenAction::Goto(_)) => !after_reduction,
            Some(WrittenAction::Bare(_)) => {
                !(after_reduction && (same_as_next || awaits_goto && step.symbols().is_some()))
            }
            _ if is_blank && index == 0 => {
                !(same_as_next && next.is_some_and(|next| next.action().is_some()))
            }
            _ if is_blank => !(after_reduction && next.is_some() && awaits_goto),
            _ => true,
        }
    }
}

/// An input may be shown whole, with a mark before the part that is still to be read.
fn unread<'t>(input: &'t str, lexicon: &Lexicon) -> &'t str {
    let is_mark = |c: char| matches!(c, '.' | '·' | '•' | '↑' | '▲') && !lexicon.uses(c);
    match input.split_once(is_mark) {
        Some((read, rest)) if !rest.trim().is_empty() && lexicon.tokens(read).is_ok() => rest,
        _ => input,
    }
}

fn in_step(row: usize, unreadable: Unreadable) -> Unreadable {
    Unreadable { cause: format!("step {row}: {}", unreadable.cause), ..unreadable }
}

/// A stack of states as its words, with its column.
type StateWords = Option<(Column, Vec<String>)>;

struct Reader<'a> {
    lexicon: &'a Lexicon,
    names: &'a mut StateNames,
    faults: Vec<(usize, Fault)>,
    items: Form,
    /// The first stack's bottom state, as written.
    start: Option<String>,
}

impl Reader<'_> {
    fn keep(&mut self, step: &mut WrittenStep, column: Column, fields: Result<Vec<Field>, Unreadable>) {
        let fields = fields.unwrap_or_else(|unreadable| {
            step.unreadable.get_or_insert_with(|| unreadable.clone());
            self.faults.push((step.row, in_step(step.row, unreadable).at(step.place)));
            vec![Field::Unreadable]
        });
        step.fields.extend(fields.into_iter().map(|field| (column, field)));
    }

    fn states(&mut self, words: &[String]) -> Field {
        Field::States(words.iter().map(|word| self.names.refer(word)).collect())
    }

    fn is_glued(&self, words: &[String]) -> bool {
        words
            .first()
            .zip(self.start.as_ref())
            .is_some_and(|(first, start)| first != start && first.starts_with(start))
    }

    /// Gives back the words of a stack of states, as one that is run together is parted later.
    fn read_stacks(&mut self, step: &mut WrittenStep, stack_form: StackForm) -> StateWords {
        let mut state_words = None;
        let cells = std::mem::take(&mut step.cells);
        for (column, text) in &cells {
            let form = match column {
                _ if step.fields.contains(&(*column, Field::Unreadable)) => continue,
                Column::Stack => stack_form,
                Column::States => StackForm::States,
                Column::Symbols => StackForm::Symbols,
                _ => continue,
            };
            let fields = match form {
                StackForm::Symbols => {
                    self.lexicon.stack_symbols(text).map(|symbols| vec![Field::Symbols(symbols)])
                }
                _ if text.trim().is_empty() => continue,
                StackForm::Interleaved => self
                    .lexicon
                    .interleaved(text, self.names)
                    .map(|(states, symbols)| vec![self.states(&states), Field::Symbols(symbols)]),
                StackForm::States => self.lexicon.state_words(text).map(|mut words| {
                    self.start = self.start.take().or_else(|| words.first().cloned());
                    // What stands apart in `02(36)` is one name, and the rest is run together.
                    let is_apart = |word: &&String| text.contains(&format!("({word})"));
                    words.iter().skip(1).filter(is_apart).for_each(|word| _ = self.names.refer(word));
                    if !text.trim().contains([' ', ','])
                        && words.iter().any(|word| word.len() > 1 && !is_apart(&word))
                        && words.len() > 1
                    {
                        words = vec![words.concat()];
                    }
                    let fields = if self.is_glued(&words) { Vec::new() } else { vec![self.states(&words)] };
                    state_words = Some((*column, words));
                    fields
                }),
            };
            self.keep(step, *column, fields);
        }
        step.cells = cells;
        state_words
    }

    fn read_others(&mut self, step: &mut WrittenStep) {
        let lexicon = self.lexicon;
        let cells = std::mem::take(&mut step.cells);
        for (column, text) in &cells {
            let field = match column {
                Column::Stack | Column::States | Column::Symbols => continue,
                Column::Input if lexicon.is_nothing(text) => Ok(Field::Input(Vec::new())),
                Column::Input => lexicon.symbols(unread(text, lexicon)).map(|mut input| {
                    input.pop_if(|last| *last == lexicon.grammar().end_marker().into());
                    Field::Input(input)
                }),
                Column::Handle => lexicon.handle(text).map(Field::Handle),
                _ if text.trim().is_empty() => continue,
                Column::Word if lexicon.is_empty_string(text) => {
                    Ok(Field::Word(lexicon.grammar().end_marker().into()))
                }
                Column::Word => lexicon.symbol(text).map(Field::Word),
                Column::Items => {
                    lexicon.items(text, self.items).into_iter().collect::<Result<_, _>>().map(Field::Items)
                }
                Column::Action => {
                    let fields =
                        lexicon.step_actions(text, self.names).map(|actions| action_fields(&actions));
                    self.keep(step, *column, fields);
                    continue;
                }
            };
            self.keep(step, *column, field.map(|field| vec![field]));
        }
        step.cells = cells;
    }

    fn part_glued_stacks(&mut self, steps: &mut [WrittenStep], stacks: Vec<StateWords>, highest: u64) {
        let grammar = self.lexicon.grammar();
        let mut previous: Vec<String> = Vec::new();
        let mut last_action = None;
        for (step, stack) in steps.iter_mut().zip(stacks) {
            if let Some((column, mut words)) = stack {
                if self.is_glued(&words) {
                    let popped = match last_action {
                        Some(WrittenAction::Reduce(rule)) => rule
                            .and_then(|rule| rule.resolve(grammar, 0))
                            .map(|rule| grammar.rule(rule).body.len()),
                        other => other.map(|_| 0),
                    };
                    let kept =
                        step.symbols().map(<[Symbol]>::len).or_else(|| previous.len().checked_sub(popped?));
                    words = part_states(&words.concat(), &previous, kept, self.names, highest);
                    let states = self.states(&words);
                    step.fields.push((column, states));
                }
                previous = words;
            }
            last_action = step.action();
        }
    }
}

fn action_fields(actions: &[WrittenAction]) -> Vec<Field> {
    use WrittenAction::{Accept, Bare, Error, Goto, Reduce, Shift};
    match *actions {
        [] => Vec::new(),
        [only] => vec![Field::Action(only)],
        [Shift(None), Goto(target)] => vec![Field::Action(Shift(target))],
        [Shift(None), Bare(target)] => vec![Field::Action(Shift(Some(target)))],
        [Reduce(_), end @ (Accept | Error)] => vec![Field::Action(end)],
        // `r2, B -> b` says one thing twice, and the rule written out counts.
        [
            Reduce(Some(super::RuleReference::Number(_)) | None),
            written @ Reduce(Some(super::RuleReference::Written(_))),
        ] => {
            vec![Field::Action(written)]
        }
        [reduce @ Reduce(_), Goto(target)] => {
            [Field::Action(reduce)].into_iter().chain(target.map(Field::Goto)).collect()
        }
        [reduce @ Reduce(_), Bare(target)] => vec![Field::Action(reduce), Field::Goto(target)],
        _ => vec![Field::Actions],
    }
}
