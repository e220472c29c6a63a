//! Marks an LL(1) table cell by cell. A mistake has its nonterminal as its state.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::implied::{Cell, differing, entries, implied};
use super::{diagnoses, witness};
use crate::grammar::{Grammar, Nonterminal, RuleId, Terminal};
use crate::ll::{self, Ground, Table};
use crate::marking::cells::{ACTION_CODES, Difference, MOST_WITNESSES, set_text};
use crate::marking::earlier::OwnLlTable;
use crate::marking::marker::{Marker, WORK_OF_MISTAKE};
use crate::marking::marks::{Cause, Code, Fact, Marks, Mistake, Next, Reason, Unfinished, Work};
use crate::marking::numbering::with_best_offset;
use crate::notation::{WrittenLlCell, WrittenLlTable, print};

/// A written table with its rule numbers resolved.
struct Reading {
    table: Table,
    /// The cells that hold something unreadable, or a rule that does not exist.
    spoiled: Vec<Cell>,
    /// The cells that are not the key's, the spoiled ones included.
    wrong: Vec<Cell>,
}

type WrittenCells<'a> = BTreeMap<(Nonterminal, Option<Terminal>), &'a WrittenLlCell>;

pub(crate) fn mark_ll_table(marker: &mut Marker<'_>, written: &WrittenLlTable) -> Marks {
    let grammar = marker.key.grammar();
    // A row for the added start symbol is not asked for, and costs nothing.
    let asked = written.cells.iter().filter(|cell| cell.row >= grammar.written_start());
    let cells: WrittenCells<'_> = asked.map(|cell| ((cell.row, cell.column), cell)).collect();
    let key = asked_table(marker.key.ll_table(), grammar, &cells);
    let rules = cells.values().flat_map(|cell| cell.rules.iter().flatten());
    let numbers: Vec<i64> = rules.filter_map(|rule| rule.number()).collect();
    let in_key = key.cells().flat_map(|(.., rules)| rules).copied();
    let (rule_offset, reading) =
        with_best_offset(grammar, marker.earlier.rule_offset, &numbers, in_key, |offset| {
            let reading = read(grammar, &cells, &key, offset);
            let mistakes = reading.wrong.len();
            (reading, mistakes)
        });
    marker.earlier.rule_offset = rule_offset;
    let on_epsilon: Vec<&WrittenLlCell> =
        cells.values().copied().filter(|cell| cell.column.is_none()).collect();
    if !marker
        .affords((reading.wrong.len() + on_epsilon.len()) * (WORK_OF_MISTAKE + 8 * grammar.rules().len()))
    {
        return Marks::past_budget();
    }

    // The mistakes are in the order of `wrong`, and then come those under ε.
    let mut marks = Marks { rule_offset, ..Marks::of(key.cells().len()) };
    marks.mistakes.extend(reading.wrong.iter().map(|&cell| mistake(grammar, &cells, &reading, &key, cell)));
    marks.mistakes.extend(on_epsilon.iter().map(|cell| {
        let mistake = Mistake::new(Code::ExtraAction, &cell.text, "").because(Reason::EpsilonIsNoSymbol);
        mistake.in_state(Some(grammar.name(cell.row))).on(print::EPSILON)
    }));
    if !marks.mistakes.is_empty() {
        explain(marker, &cells, &reading, &key, &mut marks);
    }
    marks.work = marker.shows_work.then(|| work(grammar, &cells, &reading.wrong, &on_epsilon, &marks));
    let blame = (0..).map(|mistake| Cause::Earlier { question: marker.question, mistake });
    let blame = reading.wrong.iter().copied().zip(blame).collect();
    // A column that the course leaves out is still needed to finish a parse.
    let unasked = marker.key.ll_table().cells().filter(|&(row, column, _)| key.cell(row, column).is_empty());
    let table = entries(reading.table.cells().chain(unasked)).collect();
    marker.earlier.ll_table = Some(OwnLlTable { table, blame, is_written: true });
    marks
}

/// Where a course's FOLLOW sets never hold the end marker, a student may leave out its column.
fn asked_table<'a>(key: &'a Table, grammar: &Grammar, cells: &WrittenCells<'_>) -> Cow<'a, Table> {
    let marker = grammar.end_marker();
    let is_in_sets = grammar.nonterminals().any(|of| grammar.shown_follow(of).contains(marker));
    if is_in_sets || cells.keys().any(|&(_, column)| column == Some(marker)) {
        return Cow::Borrowed(key);
    }
    Cow::Owned(entries(key.cells().filter(|&(_, column, _)| column != marker)).collect())
}

fn read(grammar: &Grammar, cells: &WrittenCells<'_>, key: &Table, offset: i64) -> Reading {
    let (mut entries, mut spoiled) = (Vec::new(), Vec::new());
    for (cell, column) in cells.values().filter_map(|cell| Some((cell, cell.column?))) {
        let before = entries.len();
        let rules = cell.rules.iter().flatten().filter_map(|rule| rule.resolve(grammar, offset));
        entries.extend(rules.map(|rule| (cell.row, column, rule)));
        if !cell.rules.as_ref().is_ok_and(|rules| rules.len() == entries.len() - before) {
            spoiled.push((cell.row, column));
        }
    }
    let table: Table = entries.into_iter().collect();
    let mut wrong = [differing(&table, key), spoiled.clone()].concat();
    wrong.sort_unstable();
    wrong.dedup();
    Reading { table, spoiled, wrong }
}

fn difference(reading: &Reading, key: &Table, (row, column): Cell) -> Difference<RuleId> {
    Difference::of(reading.table.cell(row, column), key.cell(row, column), Some)
}

fn mistake(
    grammar: &Grammar,
    cells: &WrittenCells<'_>,
    reading: &Reading,
    key: &Table,
    cell: Cell,
) -> Mistake {
    let (row, column) = cell;
    let written = cells.get(&(row, Some(column)));
    let found = written.map(|cell| cell.text.clone()).unwrap_or_default();
    let expected =
        key.cell(row, column).iter().map(|&rule| print::rule(grammar, rule)).collect::<Vec<_>>().join(" / ");
    let mistake = match written.and_then(|cell| cell.rules.as_ref().err()) {
        Some(unreadable) => Mistake::unreadable(unreadable, found, expected),
        None => {
            let why = |rule| Some(why(grammar, rule, cell));
            let mut reasons = difference(reading, key, cell).reasons(why, why);
            if reading.spoiled.binary_search(&cell).is_ok() {
                reasons.retain(|reason| *reason != Reason::ConflictKeepsAll);
                reasons.push(Reason::NoSuchRule);
            }
            Mistake { reasons, ..Mistake::between(ACTION_CODES, found, expected) }
        }
    };
    mistake.in_state(Some(grammar.name(row))).on(grammar.name(column))
}

/// Why the rule belongs in the cell, or why it does not.
fn why(grammar: &Grammar, id: RuleId, (row, column): Cell) -> Reason {
    let (rule, head) = (print::rule(grammar, id), grammar.rule(id).head);
    let (first, follow) = (grammar.first_of_rest(grammar.item(id, 0)), &grammar.follows()[head.index()]);
    match Ground::of(grammar, id, column) {
        _ if head != row => Reason::OtherHead { rule },
        Some(Ground::First) => Reason::UnderFirst { rule, set: set_text(grammar, &first.terminals) },
        Some(Ground::Follow) => {
            Reason::UnderFollow { rule, head: grammar.name(head).to_owned(), set: set_text(grammar, follow) }
        }
        None => {
            let columns = first.terminals.iter().chain(follow.iter().filter(|_| first.nullable)).collect();
            Reason::NotPredicted { rule, set: set_text(grammar, &columns) }
        }
    }
}

/// Finds what follows from the student's sets, what a misunderstanding explains, the copies and the rows undone.
fn explain(marker: &Marker<'_>, cells: &WrittenCells<'_>, reading: &Reading, key: &Table, marks: &mut Marks) {
    let grammar = marker.key.grammar();
    let is_read = |&(_, cell): &(usize, Cell)| reading.spoiled.binary_search(&cell).is_err();
    let spots: Vec<(usize, Cell)> = reading.wrong.iter().copied().enumerate().filter(is_read).collect();
    if let Some(implied) = implied(marker.earlier, marker.key) {
        for &(index, (row, column)) in &spots {
            let follows = reading.table.cell(row, column) == implied.table.cell(row, column);
            marks.mistakes[index].causes.extend(implied.blame.get(&(row, column)).filter(|_| follows));
        }
    }
    let on_epsilon: Vec<Nonterminal> =
        cells.keys().filter(|(_, column)| column.is_none()).map(|&(row, _)| row).collect();
    diagnoses::diagnose(grammar, (&reading.table, key), &spots, &on_epsilon, marks);

    // One wrong rule along a row is one slip.
    let filled = marks.mistakes.iter().enumerate().filter(|(_, each)| each.code == Code::WrongAction);
    let copies: Vec<_> = filled
        .map(|(index, each)| (index, (each.state.clone(), each.found.clone(), each.expected.clone())))
        .collect();
    marks.link_copies(copies);

    let is_blank =
        |row: Nonterminal| cells.range((row, None)..).next().is_none_or(|(&(next, _), _)| next != row);
    let is_open =
        |index: usize| marks.mistakes[index].causes.is_empty() && marks.mistakes[index].diagnosis.is_none();
    let undone: Vec<(usize, Cell)> =
        spots.iter().copied().filter(|&(index, (row, _))| is_blank(row) && is_open(index)).collect();
    if marks.leave_undone(&undone.iter().map(|&(index, _)| index).collect::<Vec<_>>()) {
        let (_, (first, _)) = undone[0];
        let is_right = |row: &Nonterminal| reading.wrong.binary_search_by_key(row, |&(row, _)| row).is_err();
        marks.unfinished = Some(Unfinished {
            right: ll::rows(grammar).filter(is_right).count(),
            next: Next::Row { name: grammar.name(first).to_owned() },
            mistakes: undone.iter().filter(|(_, (row, _))| *row == first).map(|&(index, _)| index).collect(),
        });
    }
    for &(index, cell) in spots.iter().take(MOST_WITNESSES) {
        marks.mistakes[index].witness = witness::find(marker.key, &reading.table, cell);
    }
}

fn work(
    grammar: &Grammar,
    cells: &WrittenCells<'_>,
    wrong: &[Cell],
    on_epsilon: &[&WrittenLlCell],
    marks: &Marks,
) -> Work {
    let columns: Vec<Option<Terminal>> =
        grammar.terminals().map(Some).chain((!on_epsilon.is_empty()).then_some(None)).collect();
    let fact = |row: Nonterminal, column: Option<Terminal>| {
        let index = match column {
            Some(column) => wrong.binary_search(&(row, column)).ok(),
            None => on_epsilon.iter().position(|cell| cell.row == row).map(|at| wrong.len() + at),
        };
        let right = || cells.get(&(row, column)).map_or_else(Fact::default, |cell| Fact::right(&cell.text));
        index.map_or_else(right, |index| Fact::of(&marks.mistakes, index))
    };
    let row = |row: Nonterminal| {
        std::iter::once(Fact::right(grammar.name(row)))
            .chain(columns.iter().map(|&column| fact(row, column)))
            .collect()
    };
    let names = columns.iter().map(|column| column.map_or(print::EPSILON, |terminal| grammar.name(terminal)));
    Work::Grid {
        header: std::iter::once("Nonterminal").chain(names).map(str::to_owned).collect(),
        rows: ll::rows(grammar).map(row).collect(),
    }
}
