//! Where each mistake lies among the worksheet's inputs.

use serde::Serialize;
use serde_json::Value;

use crate::marking::{Code, Fact, Work};
use crate::notation::excerpt;
use crate::question::edge_text;
use crate::report::html::{Mark, Marking};
use crate::report::{MistakeReport, QuestionReport};

/// `Spot` in `types.d.ts`.
#[derive(Debug, Serialize)]
pub(super) struct Spot {
    /// A state's name, a field's label, or the number of a row in a list.
    row: String,
    /// A symbol or a trace's column. `None` is the row as a whole, or a state's items.
    column: Option<String>,
    mark: Mark,
}

pub(super) fn spots(question: &QuestionReport, answer: &Value) -> Vec<Spot> {
    let marking = Marking::of(question);
    let mut spots = Vec::new();
    let mut add = |row: &Fact, column: Option<&String>, fact: &Fact| {
        let spot = |mark| Spot { row: row.found.clone(), column: column.cloned(), mark };
        spots.extend(marking.fact(fact).filter(|_| !row.found.is_empty()).map(spot));
    };
    match &question.work {
        Some(Work::Grid { header, rows }) => {
            for (name, cells) in rows.iter().filter_map(|row| row.split_first()) {
                add(name, None, name);
                header.iter().skip(1).zip(cells).for_each(|(column, cell)| add(name, Some(column), cell));
            }
        }
        Some(Work::Automaton(states)) => {
            for state in states {
                state.items.iter().for_each(|item| add(&state.name, None, item));
                state.edges.iter().for_each(|edge| add(&state.name, Some(&edge.symbol), &edge.target));
            }
        }
        _ => {}
    }
    for (index, mistake) in question.mistakes.iter().enumerate() {
        let place = row(question.kind, mistake, answer).zip(marking.mistake(index));
        spots.extend(place.map(|(row, mark)| Spot { row, column: None, mark }));
    }
    spots
}

/// The field or row of a mistake that has no place in a grid or a state.
fn row(kind: &str, mistake: &MistakeReport, answer: &Value) -> Option<String> {
    let text = |value: &Value| excerpt(value.as_str().unwrap_or_default()).into_owned();
    let numbered = |is_it: &dyn Fn(&Value) -> Option<bool>| {
        Some((answer.as_array()?.iter().position(|row| is_it(row) == Some(true))? + 1).to_string())
    };
    match kind {
        "first" | "follow" | "nullable" | "membership" => mistake.symbol.clone(),
        "contexts" => mistake.rule.clone(),
        "class" => mistake.method.map(str::to_owned),
        "trace" if mistake.code == Code::MissingStep.name() => mistake.step.map(|step| step.to_string()),
        "nfa" => numbered(&|edge| match edge.as_array()?.as_slice() {
            [from, label, to] => Some(edge_text(&text(from), &text(label), &text(to)) == mistake.found),
            _ => None,
        }),
        "conflicts" => numbered(&|conflict| {
            let symbol = text(conflict.get("symbol")?);
            if let Some(row) = conflict.get("nonterminal") {
                return Some(mistake.state == Some(text(row)) && mistake.symbol == Some(symbol));
            }
            let site = text(conflict.get("prefix").or(conflict.get("state"))?);
            Some(mistake.found.ends_with(&format!(" {site} on {symbol}")))
        }),
        _ => None,
    }
}
