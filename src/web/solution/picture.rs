//! The solution's figures, one below the other, as an SVG file.

use clap::ValueEnum;
use minijinja::{Value, context};

use super::playback::Playback;
use super::views::{automaton_drawing, automaton_heading, machine, method_keys, table_heading};
use crate::document::{Fault, Place, printable};
use crate::exercise::Exercise;
use crate::marking::Work;
use crate::notation::Shape;
use crate::question::{Question, shown_table};
use crate::report::html::drawing::{CHARACTER, Drawing, LINE, Tree, marked_tree, width};
use crate::report::html::{Marking, typeset};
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
    /// The parse tree of each trace, and the trees that questions ask for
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
    let mut figures = Vec::new();
    for (index, (_, questions)) in exercise.by_part().enumerate() {
        for mut figure in parts.clone().flat_map(|&part| figures_of(questions, part)) {
            if let Some(heading) = exercise.part_heading(index) {
                figure.heading = format!("{heading}. {}", figure.heading);
            }
            figures.push(figure);
        }
    }
    if figures.is_empty() {
        let fix = "`nfa` needs a question of that kind, `automaton` needs a question on an LR method, `trace` a trace, and `tree` a trace or a tree";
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
    let picture =
        TEMPLATES.render("solution.svg", context! { title, width => widest + 2 * MARGIN, height, figures });
    // XML allows no control characters and neither of these two, not even escaped.
    Ok(printable(&picture).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}"))
}

fn figures_of(questions: &[Question], part: Part) -> Vec<Figure> {
    let mut keys: Vec<_> = method_keys(questions).into_iter().map(|(_, key)| key).collect();
    match part {
        Part::Nfa => {
            let heading = "The nondeterministic LR(0) machine".to_owned();
            Vec::from_iter(questions.iter().find_map(machine).map(|machine| graph(heading, machine)))
        }
        Part::Automaton => {
            // Of two methods with one automaton, the stronger says where the conflicts are.
            keys.reverse();
            keys.dedup_by_key(|key| (std::sync::Arc::as_ptr(&key.grammar), key.method.of_automaton()));
            keys.iter()
                .rev()
                .filter_map(|key| Some(graph(automaton_heading(key), automaton_drawing(key)?)))
                .collect()
        }
        Part::Table => {
            let predictive = questions.iter().filter(|question| question.shape() == Shape::LlTable);
            let predictive =
                predictive.map(|question| grid("The LL(1) table".to_owned(), question.solution_work()));
            keys.iter()
                .map(|key| grid(table_heading(key), shown_table(key)))
                .chain(predictive)
                .flatten()
                .collect()
        }
        Part::Trace => {
            let figure = |question: &Question| {
                grid(format!("The trace of {}", Playback::of(question)?.input), question.solution_work())
            };
            questions.iter().filter_map(figure).collect()
        }
        Part::Tree => questions.iter().flat_map(trees).collect(),
    }
}

fn trees(question: &Question) -> Vec<Figure> {
    let figure = |heading: String, tree: Tree| Figure {
        heading,
        width: tree.width,
        height: tree.height,
        shapes: context! { tree },
    };
    if let Some(Playback { input, tree, .. }) = Playback::of(question) {
        return vec![figure(format!("The parse tree of {input}"), tree)];
    }
    let Work::Trees(trees) = question.solution_work() else { return Vec::new() };
    let heading = format!("A parse tree for {}", question.id);
    trees.iter().map(|tree| figure(heading.clone(), marked_tree(tree, &Marking::default()))).collect()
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
