//! The worked solution: a page with the working, whose traces can be stepped through, and its figures as one picture.

mod picture;
mod playback;
mod views;

use std::sync::Arc;

use minijinja::{Value, context};

pub(crate) use picture::{Part, solution_picture};
use playback::Playback;
use views::{automaton_heading, automaton_view, machine, method_keys, table_heading};

use super::bundle::{bundle, modules};
use super::page::{TEMPLATES, json, work_view};
use super::working::{MOST_STATES, method_key, working};
use crate::exercise::{self, Exercise};
use crate::lr::Method;
use crate::notation::print;
use crate::question::{Question, shown_ll_table, shown_table};

pub(crate) fn solution_page(exercise: &Exercise) -> String {
    let part = |(index, (part, questions)): (usize, (&exercise::Part, &[Question]))| {
        let own = exercise.questions.iter().enumerate().filter(|(_, question)| question.part == index);
        let answers = own
            .map(|(at, question)| context! { heading => exercise.question_heading(at), ..answer(question) });
        context! {
            heading => exercise.part_heading(index),
            text => part.text,
            preamble => part.preamble(),
            questions => answers.collect::<Vec<_>>(),
            references => references(questions),
        }
    };
    let context = context! {
        title => exercise.title,
        parts => exercise.by_part().enumerate().map(part).collect::<Vec<_>>(),
        script => bundle(modules!["scripts/solution/player.js"]),
    };
    TEMPLATES.render("solution.html", context)
}

fn answer(question: &Question) -> Value {
    if !question.has_solution() {
        return context! { points => question.points.with_unit(), prompt => question.prompt, is_open => true };
    }
    let drawn = (question.kind == "automaton").then(|| automaton_view(method_key(question)?)).flatten();
    context! {
        id => question.id,
        points => question.points.with_unit(),
        prompt => question.prompt,
        model => question.of.map(|_| print::numbered_rules(question.key.grammar(), question.method.is_some())),
        work => drawn.unwrap_or_else(|| work_view(question, &question.solution_work(), question.kind)),
        machine => machine(question),
        explanation => question.explanation(),
        working => working(question),
        player => player(question),
    }
}

/// What the stepper of a trace shows. Beside a large automaton and table there would be no room for the trace.
fn player(question: &Question) -> Option<Value> {
    let Playback { frames, tree, .. } = Playback::of(question)?;
    let key = method_key(question).filter(|key| key.state_count() <= MOST_STATES);
    let is_predictive = question.is_ll1() && question.key.grammar().nonterminals().len() <= MOST_STATES;
    let table = key.map(shown_table).or_else(|| is_predictive.then(|| shown_ll_table(&question.key)));
    Some(context! {
        frames => json(&frames),
        tree,
        automaton => key.and_then(automaton_view),
        table => table.map(|table| work_view(question, &table, "table")),
    })
}

/// The automata and tables that the questions of a part rest on but do not show, each under a heading.
fn references(questions: &[Question]) -> Vec<(String, Value)> {
    let mut references = Vec::new();
    for (question, key) in
        method_keys(questions).into_iter().filter(|(_, key)| key.state_count() <= MOST_STATES)
    {
        let is_shown = |kind: &str, is_same: &dyn Fn(Method) -> bool| {
            questions.iter().any(|other| {
                Arc::ptr_eq(&other.key, &question.key)
                    && [kind, "trace"].contains(&other.kind)
                    && other.method.is_some_and(is_same)
            })
        };
        let heading = automaton_heading(key);
        if !is_shown("automaton", &|other| other.of_automaton() == key.method.of_automaton())
            && references.iter().all(|(other, _)| *other != heading)
        {
            references.push((heading, Value::from_serialize(automaton_view(key))));
        }
        if !is_shown("table", &|other| other == key.method) {
            let table = work_view(question, &shown_table(key), "table");
            references.push((table_heading(key), Value::from_serialize(table)));
        }
    }
    references
}
