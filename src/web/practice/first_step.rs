//! The first step of each kind of question, worked out for a student whose answer is still blank.

use super::trees;
use crate::ll::AnyMethod;
use crate::lr::{Action, StateId};
use crate::marking::{TraceKey, Work};
use crate::notation::{Shape, node_text, print};
use crate::question::Question;
use crate::web::working::{self, Targets, method_key};

/// There is none where it would show a model answer.
pub(super) fn first_step(question: &Question) -> Vec<String> {
    match (question.shape(), method_key(question)) {
        _ if !question.has_solution() => Vec::new(),
        (Shape::Grammar | Shape::Manual, _) => Vec::new(),
        (Shape::Automaton, Some(key)) => working::start_state(key).lines,
        (Shape::Table, Some(key)) if question.given().is_none() => {
            let lines = working::lr_row(key, StateId::START, Targets::Described).lines;
            std::iter::once("This is the row of the start state.".to_owned()).chain(lines).collect()
        }
        _ => match working::working(question).into_iter().next() {
            Some(passage) => std::iter::once(format!("{}:", passage.title)).chain(passage.lines).collect(),
            None => Vec::from_iter(beginning(question).or_else(|| first_explanation(question))),
        },
    }
}

fn first_explanation(question: &Question) -> Option<String> {
    question.explanation()?.split("\n\n").next().map(str::to_owned)
}

/// A sentence on the first part of a key that has no working.
fn beginning(question: &Question) -> Option<String> {
    let solution = question.solution();
    let entry = solution.as_map().and_then(<[_]>::first);
    let entry = entry.map(|entry| (entry.key.as_str(), node_text(&entry.node, " ")));
    let holds = entry.as_ref().is_some_and(|(_, text)| text == "true");
    Some(match (question.shape(), question.solution_work()) {
        (Shape::Trace, _) => first_action(question.trace()?)?,
        (Shape::Tree | Shape::Ambiguity, _) => trees::next_step(question, &[])?,
        (Shape::Conflicts | Shape::LlConflicts, _) => first_explanation(question)
            .unwrap_or_else(|| "No cell of the table has more than one entry.".to_owned()),
        (Shape::Class, _) => {
            let method = AnyMethod::named(entry?.0)?;
            let (conflicts, not) = if holds { ("no", "") } else { ("a", "not ") };
            format!("The {method} table has {conflicts} conflict, so the grammar is {not}{method}.")
        }
        (Shape::Membership, _) => {
            let verb = if holds { "derives" } else { "does not derive" };
            format!("The start symbol {verb} `{}`.", entry?.0)
        }
        (Shape::Contexts, _) => {
            entry.map(|(rule, text)| format!("The contexts of `{rule}` are `{text}`."))?
        }
        (Shape::Handle, _) => {
            format!("The last step applied `{}`.", node_text(solution.get("rule")?, " "))
        }
        (Shape::Forms, Work::List(forms)) => {
            format!("The first step leads from `{}` to `{}`.", forms.first()?.found, forms.get(1)?.found)
        }
        (shape, Work::List(facts)) => {
            let noun = match shape {
                Shape::Rules => "rule",
                Shape::Edges => "edge",
                Shape::Items => "item",
                _ => "member",
            };
            match facts.first() {
                Some(fact) => format!("The first {noun} is `{}`.", fact.found),
                None => format!("There is no such {noun}."),
            }
        }
        (_, Work::Sets(sets)) => {
            let (name, members) = sets.first()?;
            let members: Vec<&str> = members.iter().map(|member| member.found.as_str()).collect();
            format!("{name} is `{{{}}}`.", members.join(", "))
        }
        (shape, Work::Grid { header, rows }) => {
            let (name, cells) = rows.first()?.split_first()?;
            let cells = header.iter().skip(1).zip(cells).filter(|(_, cell)| !cell.found.is_empty());
            let cells = cells.map(|(title, cell)| match shape {
                Shape::LlTrace => format!("the {title} `{}`", cell.found),
                _ => format!("`{}` under `{title}`", cell.found),
            });
            let row = if shape == Shape::LlTrace { "Step" } else { "Row" };
            format!("{row} {} has {}.", name.found, cells.collect::<Vec<_>>().join(", "))
        }
        (_, Work::Trees(_) | Work::Automaton(_)) => return None,
    })
}

/// States go unnumbered, since the student has names of their own.
fn first_action(trace: &TraceKey) -> Option<String> {
    let (grammar, step) = (&*trace.key.grammar, trace.steps.first()?);
    let (input, token) = (print::form(grammar, &step.input), grammar.name(step.lookahead(grammar)));
    let action = match step.action {
        Some(Action::Shift(_)) => format!("says to shift `{token}`, along the edge on it"),
        Some(Action::Reduce(rule)) => format!("says to reduce by `{}`", print::rule(grammar, rule)),
        Some(Action::Accept) => "says to accept".to_owned(),
        None => "is empty, which is an error".to_owned(),
    };
    Some(format!("The input is `{input}`. The start state's cell under `{token}` {action}."))
}
