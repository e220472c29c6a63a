//! The solution's figures, one below the other, as an SVG file.

use clap::ValueEnum;
use minijinja::{Value, context};

use super::playback::Playback;
use super::{automaton_heading, machine, method_keys, table_heading};
use crate::document::{Fault, Place};
use crate::exercise::Exercise;
use crate::marking::Work;
use crate::notation::print;
use crate::question::{shown_automaton, shown_table};
use crate::report::html::drawing::{self, CHARACTER, Drawing, LINE, width};
use crate::report::html::typeset;
use crate::web::page::TEMPLATES;

const MARGIN: i32 = 16;
const HEADING: i32 = 2 * LINE;
const ROW: i32 = LINE + 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Part {
    /// The nondeterministic machine
    Nfa,
    Automaton,
    Table,
    Trace,
    /// The parse tree of each trace
    Tree,
}

struct Figure {
    heading: String,
    width: i32,
    height: i32,
    /// One of `drawing`, `grid` and `tree`.
    shapes: Value,
}

/// Every figure, or `only` those of one part.
pub(crate) fn solution_picture(exercise: &Exercise, only: Option<Part>) -> Result<String, Fault> {
    let parts = Part::value_variants().iter().filter(|&&part| only.is_none_or(|only| only == part));
    let figures: Vec<Figure> = parts.flat_map(|&part| figures(exercise, part)).collect();
    if figures.is_empty() {
        let fix = "`nfa` needs a question of that kind, and `trace` and `tree` need a trace question";
        return Err(Fault::new(Place::default(), "this exercise has no such figure", fix)
            .in_file(&exercise.source.file));
    }
    let widest = figures.iter().map(|figure| figure.width.max(width(&figure.heading))).max().unwrap_or(0);
    let mut height = MARGIN;
    let place = |figure: Figure| {
        let y = height;
        height += HEADING + figure.height + MARGIN;
        context! { heading => typeset(&figure.heading), x => MARGIN, y => y + HEADING, ..figure.shapes }
    };
    let figures: Vec<Value> = figures.into_iter().map(place).collect();
    let title = typeset(&exercise.title);
    Ok(TEMPLATES.render("solution.svg", context! { title, width => widest + 2 * MARGIN, height, figures }))
}

fn figures(exercise: &Exercise, part: Part) -> Vec<Figure> {
    let mut keys = method_keys(exercise);
    let traces = exercise.questions.iter().filter_map(|question| {
        let trace = question.task.trace()?;
        Some((question, trace, print::form(exercise.key.grammar(), &trace.steps.first()?.input)))
    });
    match part {
        Part::Nfa => {
            let machine = exercise.questions.iter().find_map(|question| machine(exercise, question));
            machine
                .map(|machine| graph("The nondeterministic LR(0) machine".to_owned(), machine))
                .into_iter()
                .collect()
        }
        Part::Automaton => {
            keys.dedup_by_key(|key| key.method.of_automaton());
            let figure = |key| match shown_automaton(key) {
                Work::Automaton(states) => {
                    Some(graph(automaton_heading(key), drawing::whole_automaton(&states)?))
                }
                _ => None,
            };
            keys.into_iter().filter_map(figure).collect()
        }
        Part::Table => {
            keys.into_iter().filter_map(|key| grid(table_heading(key), shown_table(key))).collect()
        }
        Part::Trace => traces
            .filter_map(|(question, _, input)| {
                grid(format!("The trace of {input}"), question.shown_solution(&exercise.key))
            })
            .collect(),
        Part::Tree => traces
            .map(|(_, trace, input)| {
                let tree = Playback::of(trace).tree;
                let (width, height) = (tree.width, tree.height);
                Figure {
                    heading: format!("The parse tree of {input}"),
                    width,
                    height,
                    shapes: context! { tree },
                }
            })
            .collect(),
    }
}

fn graph(mut heading: String, drawing: Drawing) -> Figure {
    if drawing.omitted > 0 {
        heading += &format!(", without its last {} states", drawing.omitted);
    }
    Figure { heading, width: drawing.width, height: drawing.height, shapes: context! { drawing } }
}

fn grid(heading: String, work: Work) -> Option<Figure> {
    let Work::Grid { header, rows } = work else { return None };
    let body = rows.iter().map(|row| row.iter().map(|cell| typeset(&cell.found)).collect());
    let rows: Vec<Vec<String>> =
        std::iter::once(header.iter().map(|title| typeset(title)).collect()).chain(body).collect();
    let mut lefts = vec![0];
    for column in 0..header.len() {
        let widest = rows.iter().filter_map(|row| row.get(column)).map(|text| width(text)).max().unwrap_or(0);
        lefts.push(lefts[column] + widest.max(3 * CHARACTER) + 2 * CHARACTER);
    }
    let (width, height) = (lefts[header.len()], ROW * rows.len() as i32);
    Some(Figure {
        heading,
        width,
        height,
        shapes: context! { grid => context! { rows, lefts, width, height, row => ROW } },
    })
}
