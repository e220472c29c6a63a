//! The key's table, with how many students have each cell wrong.

use serde::Serialize;

use super::Common;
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
    /// How many students' tables were marked.
    answers: usize,
    worst: usize,
    symbols: Vec<String>,
    /// How many of the symbols are terminals.
    actions: usize,
    rows: Vec<(String, Vec<Heat>)>,
    omitted: usize,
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
        let Work::Grid { mut header, rows } = exercise.questions[question].shown_solution(&exercise.key)
        else {
            return None;
        };
        let symbols = header.split_off(1);
        let counts = tally.cells.iter().filter(|(cell, _)| cell.question == question);
        let worst = counts.map(|(_, &count)| count).max().unwrap_or(0);
        let row = |(state, facts): (usize, &Vec<Fact>)| {
            let heat = |(fact, symbol): (&Fact, &String)| {
                let count =
                    tally.cells.get(&Cell { question, state, symbol: symbol.clone() }).copied().unwrap_or(0);
                Heat { key: fact.found.clone(), count, shade: (count * SHADES).div_ceil(worst.max(1)) }
            };
            (facts[0].found.clone(), facts[1..].iter().zip(&symbols).map(heat).collect::<Vec<_>>())
        };
        let shown = rows.iter().enumerate().map(row);
        let shown: Vec<_> = shown
            .filter(|(_, cells)| rows.len() <= MOST_ROWS || cells.iter().any(|cell| cell.count > 0))
            .collect();
        Some(Self {
            question: exercise.questions[question].id.clone(),
            answers,
            worst,
            actions: exercise.key.grammar().columns().filter(|symbol| symbol.nonterminal().is_none()).count(),
            omitted: rows.len() - shown.len(),
            rows: shown,
            symbols,
        })
    }

    pub fn wrong_cells(&self) -> impl Iterator<Item = Common> {
        self.rows.iter().flat_map(move |(state, cells)| {
            cells.iter().zip(&self.symbols).filter(|(cell, _)| cell.count > 0).map(move |(cell, symbol)| {
                Common {
                    count: cell.count,
                    question: self.question.clone(),
                    what: format!("state {state} on `{symbol}`"),
                    detail: if cell.key.is_empty() { "empty".to_owned() } else { format!("`{}`", cell.key) },
                }
            })
        })
    }
}
