//! The key's table, with how many students have each cell wrong.

use serde::Serialize;

use crate::course::grading::{Cell, Tally};
use crate::exercise::Exercise;
use crate::marking::{Fact, Work};

/// Shades above none. The darkest is for the worst cell of the table.
const SHADES: usize = 10;

/// A table with more rows shows only those that someone has wrong.
const MOST_ROWS: usize = 40;

#[derive(Debug, Serialize)]
pub(super) struct HeatMap {
    question: String,
    /// What the rows are: states or nonterminals.
    row_heading: String,
    /// How many students' tables were marked.
    answers: usize,
    worst: usize,
    symbols: Vec<String>,
    /// How many of the symbols are terminals.
    actions: usize,
    rows: Vec<(String, Vec<Heat>)>,
    omitted: usize,
}

/// A cell, with the number of students who have it wrong.
#[derive(Debug, Serialize)]
pub(super) struct WrongCell {
    pub count: usize,
    pub question: String,
    pub place: String,
    pub should_be: String,
}

#[derive(Debug, Serialize)]
struct Heat {
    key: String,
    count: usize,
    shade: usize,
}

impl HeatMap {
    /// One for each `table` question that someone answered.
    pub fn all(exercise: &Exercise, tally: &Tally) -> Vec<Self> {
        let tables = tally.marked.iter().filter(|&(&index, _)| exercise.questions[index].kind == "table");
        tables.filter_map(|(&index, &answers)| Self::of(exercise, tally, index, answers)).collect()
    }

    fn of(exercise: &Exercise, tally: &Tally, question: usize, answers: usize) -> Option<Self> {
        let Work::Grid { mut header, rows } = exercise.questions[question].solution_work() else {
            return None;
        };
        let symbols = header.split_off(1);
        let counts = tally.cells.iter().filter(|(cell, _)| cell.question == question);
        let worst = counts.map(|(_, &count)| count).max().unwrap_or(0);
        let row = |facts: &Vec<Fact>| {
            let heat = |(fact, symbol): (&Fact, &String)| {
                let count = tally
                    .cells
                    .get(&Cell { question, row: facts[0].found.clone(), symbol: symbol.clone() })
                    .copied()
                    .unwrap_or(0);
                Heat { key: fact.found.clone(), count, shade: (count * SHADES).div_ceil(worst.max(1)) }
            };
            (facts[0].found.clone(), facts[1..].iter().zip(&symbols).map(heat).collect::<Vec<_>>())
        };
        let shown = rows.iter().map(row);
        let shown: Vec<_> = shown
            .filter(|(_, cells)| rows.len() <= MOST_ROWS || cells.iter().any(|cell| cell.count > 0))
            .collect();
        Some(Self {
            question: exercise.questions[question].id.clone(),
            row_heading: header.concat(),
            answers,
            worst,
            actions: exercise.questions[question]
                .key
                .grammar()
                .columns()
                .filter(|symbol| symbol.nonterminal().is_none())
                .count(),
            omitted: rows.len() - shown.len(),
            rows: shown,
            symbols,
        })
    }

    pub fn wrong_cells(&self) -> impl Iterator<Item = WrongCell> {
        self.rows.iter().flat_map(move |(state, cells)| {
            cells.iter().zip(&self.symbols).filter(|(cell, _)| cell.count > 0).map(move |(cell, symbol)| {
                WrongCell {
                    count: cell.count,
                    question: self.question.clone(),
                    place: format!("{} {state} on `{symbol}`", self.row_heading.to_lowercase()),
                    should_be: if cell.key.is_empty() {
                        "empty".to_owned()
                    } else {
                        format!("`{}`", cell.key)
                    },
                }
            })
        })
    }
}
