//! One answer as the page shows it: the original, what was understood, and the key.

use minijinja::context;
use serde::Serialize;

use super::notices::notices;
use super::original;
use super::page::render;
use crate::course::{Case, Desk, Mark};
use crate::document::{Error, to_json};
use crate::exercise::Exercise;
use crate::notation::{node_text, print};
use crate::question::{Points, Question};
use crate::report::Report;
use crate::report::html::QuestionView;
use crate::web::form::Form;
use crate::web::page::work_view;

/// `Case` in `api.js`. What is called `html` has been escaped.
#[derive(Debug, Serialize)]
pub(super) struct View {
    original_html: String,
    key_html: String,
    /// Why it needs a review, and whatever else the TA must know.
    notices: Vec<String>,
    /// `None` if the answer cannot be typed in.
    form: Option<Form>,
    /// As JSON, or as plain text where there is no form.
    understood: Option<String>,
    /// The key's answer, as JSON.
    solution: Option<String>,
    /// The journal's entry that decides it, or zero.
    entry: u32,
    mark: Option<Mark>,
    /// Whether the grader has no score of its own for it.
    is_unmarked: bool,
    outcome: Outcome,
}

/// `Outcome` in `api.js`: the feedback that the student gets.
#[derive(Debug, Serialize)]
pub(super) struct Outcome {
    html: String,
    score: Points,
}

pub(super) fn view(desk: &Desk, student: usize, subject: Option<usize>) -> Result<View, Error> {
    let case = desk.case(student, subject)?;
    let saved = case.saved();
    let question = case.question();
    let retyped = question.filter(|_| case.can_be_retyped());
    let form = retyped.map(|question| Form::of(case.exercise(), question));
    let marked = match (&saved, case.overridden_at()) {
        (Some(saved), _) => Some(case.with(saved.mark)),
        (None, Some(_)) => Some(case.with(&Mark::default())),
        (None, None) => None,
    };
    let undecided = &case.undecided().report;
    Ok(View {
        original_html: original::view(
            student,
            &desk.originals(student),
            &case.spots(),
            desk.exercise().limits(),
        ),
        key_html: question
            .map(|question| key(case.exercise(), question, case.lacks_grammar_of().is_none()))
            .unwrap_or_default(),
        notices: notices(&case),
        understood: case
            .understood()
            .map(|node| if form.is_some() { to_json(node) } else { node_text(node, "\n") }),
        form,
        solution: retyped
            .filter(|question| question.has_solution())
            .map(|question| to_json(&question.solution())),
        entry: saved.as_ref().map_or(0, |saved| saved.entry),
        mark: saved.as_ref().map(|saved| saved.mark.clone()),
        is_unmarked: case.is_unmarked(),
        outcome: outcome(&case, marked.as_ref().map_or(undecided, |marked| &marked.report), subject),
    })
}

pub(super) fn preview(
    desk: &Desk,
    student: usize,
    subject: Option<usize>,
    mark: &Mark,
) -> Result<Outcome, Error> {
    let case = desk.case(student, subject)?;
    Ok(outcome(&case, &case.with(mark).report, subject))
}

fn key(exercise: &Exercise, question: &Question, is_for_student: bool) -> String {
    // With no LR method of its own, a question has the added start rule only if its part shows that.
    let rules = match question.method.is_none() && question.of.is_none() && question.kind != "grammar" {
        true => exercise.parts[question.part].numbered_rules(),
        false => print::numbered_rules(question.key.grammar(), question.method.is_some()),
    };
    let context = context! {
        is_for_student,
        prompt => question.prompt,
        rules,
        given => question.given().map(|given| work_view(question, &given, "table")),
        work => question.has_solution().then(|| work_view(question, &question.solution_work(), question.kind)),
        explanation => question.explanation(),
    };
    render("key.html", context)
}

fn outcome(case: &Case<'_>, report: &Report, subject: Option<usize>) -> Outcome {
    let view = |index: usize| QuestionView::new(report, index);
    let (score, html) = match subject {
        Some(index) => {
            (report.questions[index].score, render("outcome.html", context! { question => view(index) }))
        }
        None => {
            let context = context! {
                questions => (0..report.questions.len()).map(view).collect::<Vec<_>>(),
                decisions => report.decisions(),
                submitted => case.student.submitted,
            };
            (report.score, render("outcome.html", context))
        }
    };
    Outcome { html, score }
}
