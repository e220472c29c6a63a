//! The rows of an LR trace, read column by column.

use crate::document::{Fault, Place};
use crate::grammar::{Grammar, StartRule, Symbol};
use crate::notation::{
    Column, Field, Form, Lexicon, RuleReference, StackForm, StateNames, Unreadable, WrittenAction,
    WrittenStep, WrittenTrace, part_states,
};
use crate::reading::find::Context;

/// One row of a trace, cut into its columns.
#[derive(Clone, Debug, Default)]
pub(crate) struct StepText {
    pub place: Place,
    pub cells: Vec<(Column, String)>,
    /// Why the row could not be cut. Its one cell then holds all of it.
    pub uncut: Option<Unreadable>,
}

impl StepText {
    /// A step in one string: `B a # b $`.
    pub fn divided(lexicon: &Lexicon, text: &str, place: Place) -> Self {
        match lexicon.read(text, |text| lexicon.divide(text)) {
            _ if text.trim().is_empty() => Self { place, ..Self::default() },
            Ok(cells) => Self { place, cells, uncut: None },
            Err(unreadable) => {
                Self { place, cells: vec![(Column::Symbols, text.to_owned())], uncut: Some(unreadable) }
            }
        }
    }

    pub fn cell(&self, column: Column) -> Option<&str> {
        self.cells.iter().find(|(own, _)| *own == column).map(|(_, text)| text.as_str())
    }

    pub fn set(&mut self, column: Column, text: String) {
        self.cells.retain(|(own, _)| *own != column);
        self.cells.push((column, text));
    }
}

/// The steps that `rows` make in the documented way of writing them, and what could not be read.
pub(super) fn read_steps(context: Context<'_>, rows: &[StepText]) -> (WrittenTrace, Vec<Fault>) {
    let (lexicon, mut names) = (context.lexicon, context.learnt.names.clone());
    let stacks: Vec<&str> = rows.iter().filter_map(|row| row.cell(Column::Stack)).collect();
    let stack_form = lexicon.stack_form(&stacks, &names);
    let mut reader =
        Reader { lexicon, names: &mut names, faults: Vec::new(), items: context.wanted.form(), start: None };
    let (mut steps, mut glued) = (Vec::new(), Vec::new());
    // Spaced stacks come first, as they show which names the actions may use.
    for (text, row) in
        rows.iter().zip(1..).filter(|(text, _)| text.cells.iter().any(|(_, text)| !text.trim().is_empty()))
    {
        let mut step =
            WrittenStep { row, place: text.place, cells: text.cells.clone(), ..WrittenStep::default() };
        if let Some(unreadable) = &text.uncut {
            reader.keep(&mut step, Column::Symbols, Err(unreadable.clone()));
        }
        glued.push(reader.read_stacks(&mut step, stack_form));
        steps.push(step);
    }
    steps.iter_mut().for_each(|step| reader.read_others(step));
    reader.part_glued_stacks(&mut steps, glued, context.wanted.states as u64);

    let are_steps: Vec<bool> =
        (0..steps.len()).map(|index| is_step(lexicon.grammar(), &steps, index)).collect();
    let mut are_steps = are_steps.into_iter();
    steps.retain(|_| are_steps.next().unwrap_or(true));
    let kept =
        reader.faults.into_iter().filter(|(row, _)| steps.binary_search_by_key(row, |step| step.row).is_ok());
    let faults = kept.map(|(_, fault)| fault).collect();
    (WrittenTrace { steps, names, stack_form }, faults)
}

/// An opening "Initial" row, a goto on a row of its own and a closing `S'` are no steps.
fn is_step(grammar: &Grammar, steps: &[WrittenStep], index: usize) -> bool {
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
        _ if is_blank && index == 0 => !(same_as_next && next.is_some_and(|next| next.action().is_some())),
        _ if is_blank => !(after_reduction && next.is_some() && awaits_goto),
        _ => true,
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
                StackForm::States => self.lexicon.state_words(text, self.names).map(|mut words| {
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
            Reduce(Some(RuleReference::Number(_)) | None),
            written @ Reduce(Some(RuleReference::Written(_))),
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
