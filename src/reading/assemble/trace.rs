//! An LR trace, in the combination of habits under which its steps follow best from one another.

use super::agreement::{self, Agreement, best_offset, shows_shift};
use super::steps::{StepText, read_steps};
use crate::document::Fault;
use crate::notation::{
    Answer, Column, Field, Lexicon, RuleReference, StateNames, WrittenAction, WrittenTrace, print,
};
use crate::reading::find::{Context, Find, OWN_NUMBERS};

/// A way of writing that differs from the documented one. `apply` rewrites the rows, and says whether they could be
/// written that way at all.
struct Habit {
    apply: fn(&Lexicon, &mut Vec<StepText>) -> bool,
    note: &'static str,
}

const HABITS: [Habit; 3] = [
    Habit { apply: fill_blanks, note: "A blank input means the same as above." },
    Habit { apply: turn_stacks, note: "The top of the stack is at the left." },
    Habit { apply: move_actions_up, note: "Each action stands on the row that it produced." },
];

struct Reading {
    trace: WrittenTrace,
    faults: Vec<Fault>,
    notes: Vec<String>,
    agreement: Agreement,
}

pub(crate) fn trace(
    context: Context<'_>,
    mut rows: Vec<StepText>,
    mut faults: Vec<Fault>,
) -> Result<Find, Fault> {
    let (lexicon, place) = (context.lexicon, rows.first().map(|row| row.place).unwrap_or_default());
    context.check_steps(rows.len(), place)?;
    let mut readings = vec![read(context, &rows, Vec::new())];
    if !readings[0].agreement.is_whole() || !readings[0].faults.is_empty() {
        let notes: Vec<String> = learn_marker(lexicon, &mut rows).into_iter().collect();
        let mut combinations = vec![(rows, notes)];
        for habit in HABITS {
            for index in 0..combinations.len() {
                let (mut rows, mut notes) = combinations[index].clone();
                notes.push(habit.note.to_owned());
                combinations.extend((habit.apply)(lexicon, &mut rows).then_some((rows, notes)));
            }
        }
        for (mut rows, mut notes) in combinations {
            if !notes.is_empty() {
                readings.push(read(context, &rows, notes.clone()));
            }
            let count = notes.len();
            notes.extend(learn_verbs(lexicon, &readings[readings.len() - 1].trace, &mut rows));
            readings.extend((notes.len() > count).then(|| read(context, &rows, notes)));
        }
    }
    // A habit must win outright: of equal readings, the plainest stands.
    let rank = |reading: &Reading| {
        reading.agreement.holding as isize * 2
            - reading.agreement.checks as isize
            - reading.faults.len() as isize
    };
    readings.sort_by_key(|reading| (-rank(reading), reading.notes.len()));
    let is_tied = readings.get(1).is_some_and(|second| {
        rank(second) == rank(&readings[0]) && second.notes.len() == readings[0].notes.len()
    });
    let Reading { trace, faults: unread, notes, .. } = readings.swap_remove(0);
    context.check_states(trace.names.len().saturating_sub(context.wanted.states), place)?;
    faults.extend(unread);
    let mut doubts = Vec::new();
    doubts.extend(
        is_tied.then(|| context.fault(place, "this trace can be read in two ways that fit equally well")),
    );
    if !notes.is_empty() && trace.steps.last().is_some_and(|last| last.action().is_none()) {
        doubts.push(context.fault(place, "it is not clear how this trace ends"));
    }
    Ok(Find { notes, doubts, ..Find::new(Answer::Trace(trace), faults) })
}

fn read(context: Context<'_>, rows: &[StepText], mut notes: Vec<String>) -> Reading {
    let grammar = context.lexicon.grammar();
    let (mut trace, faults) = read_steps(context, rows);
    let mut agreement = best_offset(grammar, |numbering| agreement::steps(grammar, &trace.steps, numbering));
    if let Some(numbering) = &context.learnt.numbering {
        let own = |rule: RuleReference| {
            rule.number().map_or(rule.resolve(grammar, 0), |number| numbering.get(&number).copied())
        };
        let own = agreement::steps(grammar, &trace.steps, &own);
        let is_numbered =
            trace.steps.iter().any(|step| step.action().and_then(|action| action.rule_number()).is_some());
        if is_numbered && own.holding >= agreement.holding {
            for (_, field) in trace.steps.iter_mut().flat_map(|step| &mut step.fields) {
                match field {
                    Field::Action(action) => action.renumber(numbering),
                    Field::Handle(Some(handle)) => {
                        handle.rule.iter_mut().for_each(|rule| rule.renumber(numbering))
                    }
                    _ => {}
                }
            }
            agreement = own;
            notes.push(OWN_NUMBERS.to_owned());
        }
    }
    Reading { trace, faults, notes, agreement }
}

fn is_stack(column: Column) -> bool {
    matches!(column, Column::Stack | Column::States | Column::Symbols)
}

/// A sign that the grammar does not have, and that ends every input, is the end marker.
pub(super) fn learn_marker(lexicon: &Lexicon, rows: &mut [StepText]) -> Option<String> {
    let mut ends = rows.iter().filter_map(|row| row.cell(Column::Input)?.trim_end().chars().next_back());
    let mark = ends
        .next()
        .filter(|&mark| !mark.is_alphanumeric() && !lexicon.uses(mark) && ends.all(|end| end == mark))?;
    lexicon.symbol(&mark.to_string()).err()?;
    let marker = lexicon.grammar().name(lexicon.grammar().end_marker());
    let cells =
        rows.iter_mut().flat_map(|row| &mut row.cells).filter(|(column, _)| *column != Column::Action);
    cells.for_each(|(_, text)| *text = text.replace(mark, marker));
    Some(format!("`{mark}` is the end marker."))
}

#[expect(clippy::ptr_arg, reason = "every habit has one signature")]
fn fill_blanks(_: &Lexicon, rows: &mut Vec<StepText>) -> bool {
    let (mut above, mut is_filled) = (String::new(), false);
    for (_, text) in
        rows.iter_mut().flat_map(|row| &mut row.cells).filter(|(column, _)| *column == Column::Input)
    {
        if ["", "\"", "''", "〃", "same"].contains(&text.trim()) {
            text.clone_from(&above);
            is_filled = true;
        }
        above.clone_from(text);
    }
    is_filled
}

#[expect(clippy::ptr_arg, reason = "every habit has one signature")]
fn turn_stacks(lexicon: &Lexicon, rows: &mut Vec<StepText>) -> bool {
    let turned = |text: &str| {
        let text = lexicon.fold(text.trim());
        let words = text
            .split_whitespace()
            .map(|word| word.strip_suffix(',').filter(|word| !word.is_empty()).unwrap_or(word));
        let mut entries: Vec<String> = match lexicon.symbols(&text) {
            Ok(symbols) => {
                symbols.iter().map(|&symbol| print::symbol(lexicon.grammar(), symbol).into_owned()).collect()
            }
            Err(_) if text.contains(' ') => words.map(str::to_owned).collect(),
            Err(_) if text.contains(',') && !lexicon.uses(',') => {
                text.split(',').map(str::to_owned).collect()
            }
            Err(_) if text.bytes().all(|byte| byte.is_ascii_digit()) => {
                text.chars().map(String::from).collect()
            }
            // States and symbols take turns, as in `4d0`.
            Err(_) => {
                let runs =
                    text.as_bytes().chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit());
                runs.map(|run| String::from_utf8_lossy(run).into_owned()).collect()
            }
        };
        entries.reverse();
        entries.join(" ")
    };
    let stacks = rows.iter_mut().flat_map(|row| &mut row.cells).filter(|(column, _)| is_stack(*column));
    stacks.map(|(_, text)| *text = turned(text)).count() > 1
}

fn move_actions_up(lexicon: &Lexicon, rows: &mut Vec<StepText>) -> bool {
    let action = |row: &StepText| {
        let actions =
            lexicon.step_actions(row.cell(Column::Action).unwrap_or_default(), &mut StateNames::default());
        actions.map(|actions| actions.first().copied())
    };
    if rows.len() < 3
        || !matches!(action(&rows[0]), Ok(None | Some(WrittenAction::Initial | WrittenAction::Error)))
    {
        return false;
    }
    let mut below = String::new();
    for row in rows.iter_mut().rev() {
        let own = row.cell(Column::Action).unwrap_or_default().to_owned();
        row.set(Column::Action, std::mem::replace(&mut below, own));
    }
    // Accept and error leave the configuration as it is, so the row that they produced is no further step.
    let [.., above, last] = &rows[..] else { return false };
    let is_same =
        last.cells.iter().all(|(column, text)| text.is_empty() || above.cell(*column) == Some(text));
    if is_same && matches!(action(above), Ok(Some(WrittenAction::Accept | WrittenAction::Error)) | Err(_)) {
        rows.pop();
    }
    true
}

/// An unknown word that stands wherever a shift happens, and nowhere else, means shift. So it is with reduce. Once a
/// word has been learnt, the language is not a known one, and a last word with the input all read means accept.
fn learn_verbs(lexicon: &Lexicon, trace: &WrittenTrace, rows: &mut [StepText]) -> Vec<String> {
    let word = |text: &str| {
        text.trim().split(|c: char| !c.is_alphabetic()).next().unwrap_or_default().to_lowercase()
    };
    let word_of = |index: usize| trace.steps[index].cell(Column::Action).map(word);
    let last = trace.steps.len().saturating_sub(1);
    let mut learnt = Vec::new();
    for (verb, is_shift) in [("shift", true), ("reduce", false)] {
        let happens =
            |index: &usize| shows_shift(&trace.steps[*index], &trace.steps[index + 1]) == Some(is_shift);
        let Some(Some(own)) = (0..last).find(happens).map(word_of) else { continue };
        let is_its_word = (0..last).all(|index| happens(&index) == (word_of(index).as_ref() == Some(&own)));
        let is_unknown = (0..last).filter(happens).any(|index| trace.steps[index].action().is_none());
        // Shifts may be left blank, but a reduction must be named.
        if is_its_word && is_unknown && (is_shift || !own.is_empty()) {
            learnt.extend((0..last).filter(happens).map(|index| (trace.steps[index].row, own.clone(), verb)));
        }
    }
    if let Some(step) = trace.steps.last().filter(|step| step.action().is_none() && step.input() == Some(&[]))
    {
        let is_reduced =
            step.symbols().is_none_or(|symbols| symbols == [lexicon.grammar().written_start().into()]);
        let own = word_of(last).filter(|own| {
            !own.is_empty() && is_reduced && learnt.iter().any(|(_, word, _)| !word.is_empty())
        });
        learnt.extend(own.map(|own| (step.row, own, "accept")));
    }
    let mut notes = Vec::new();
    for (row, own, verb) in learnt {
        let text = rows[row - 1].cell(Column::Action).unwrap_or_default().trim_start();
        let rest = if verb == "accept" { "" } else { text.trim_start_matches(char::is_alphabetic) };
        let respelled = format!("{verb} {rest}");
        rows[row - 1].set(Column::Action, respelled);
        notes.push(if own.is_empty() {
            format!("A blank action means {verb}.")
        } else {
            format!("`{own}` means {verb}.")
        });
    }
    notes.dedup();
    notes
}
