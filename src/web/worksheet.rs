//! The page on which a student answers. It is given the prompts and the answers' labels, never the key.

use minijinja::{Value, context};
use serde::Serialize;

use super::bundle::{bundle, modules};
use super::form::Form;
use super::page::{TEMPLATES, json, work_view};
use crate::exercise::Exercise;
use crate::question::Question;

/// Where a served worksheet's buttons lead, relative to it.
#[derive(Debug, Serialize)]
pub(super) struct Links {
    pub check: String,
    pub another: String,
}

/// A worksheet that works from a file.
pub(crate) fn worksheet(exercise: &Exercise) -> String {
    page(exercise, None)
}

pub(super) fn page(exercise: &Exercise, links: Option<Links>) -> String {
    let preamble = exercise.parts[0].preamble();
    let question = |question: &Question| -> Value {
        let form = Form::of(exercise, question);
        context! {
            id => question.id,
            points => question.points.with_unit(),
            prompt => question.prompt,
            given => question.given().map(|given| work_view(question, &given, "table")),
            help => form.help,
            form => json(&form),
        }
    };
    let context = context! {
        title => exercise.title,
        // Pages opened from files share one store, and two courses may use one name.
        store => json(&(&exercise.name, &preamble.rules)),
        max_score => exercise.max_score().with_unit(),
        questions => exercise.questions.iter().map(question).collect::<Vec<_>>(),
        preamble,
        links,
        script => bundle(modules!["scripts/worksheet/main.js", "scripts/worksheet/check.js"]),
    };
    TEMPLATES.render("worksheet.html", context)
}
