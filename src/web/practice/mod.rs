//! The practice server. It holds the exercises that it was given and nothing else: a student's work
//! stays in their browser, and a generated exercise is made again from the seed in its address.

mod attempt;
mod check;
mod first_step;
mod hints;
mod omissions;
mod opening;
mod shelf;
mod spots;
mod trees;

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use axum::Router;
use axum::body::Body;
use axum::extract::{Path, Query, State};
use axum::http::StatusCode;
use axum::response::{Html, IntoResponse, Redirect};
use axum::routing::{get, post};
use minijinja::context;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use attempt::Attempt;
pub(crate) use shelf::Shelf;
use shelf::Variant;

use super::http::{Refusal, in_background, json_response, upload};
use super::page::TEMPLATES;
use super::worksheet::{self, Links};
use crate::exercise::Exercise;
use crate::report::Feedback;
use crate::report::text::counted;

/// Seeds stay short enough to be told to a friend.
const SEEDS: u64 = 1_000_000;

type Shared = State<Arc<Shelf>>;

pub(crate) fn practice(shelf: Shelf) -> Router {
    Router::new()
        .route("/", get(index))
        .route("/exercises/{name}", get(sheet))
        .route("/exercises/{name}/another", get(another))
        .route("/exercises/{name}/check", post(check))
        .route("/exercises/{name}/hint", post(hint))
        .with_state(Arc::new(shelf))
}

/// An exercise's name as one part of an address.
fn segment(name: &str) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');
    utf8_percent_encode(name, ESCAPED).to_string()
}

/// Does `job` on the exercise away from the thread that takes requests, as generating and marking take time.
async fn with_exercise<T: Send + 'static>(
    shelf: Arc<Shelf>,
    name: String,
    variant: Variant,
    job: impl FnOnce(&Exercise) -> Result<T, Refusal> + Send + 'static,
) -> Result<T, Refusal> {
    let work = move || {
        let exercise = shelf.get(&name).ok_or_else(|| Refusal::not_found("exercise"))?;
        let failed = |_| {
            Refusal(
                StatusCode::UNPROCESSABLE_ENTITY,
                "No exercise came of this seed. Go back and try another.".to_owned(),
            )
        };
        job(variant.generated(exercise).transpose().map_err(failed)?.as_ref().unwrap_or(exercise))
    };
    in_background(work).await
}

async fn index(State(shelf): Shared) -> Html<String> {
    let entry = |exercise: &Exercise| {
        let mut kinds: Vec<&str> = Vec::new();
        for question in &exercise.questions {
            kinds.extend(Some(question.kind).filter(|kind| !kinds.contains(kind)));
        }
        context! {
            address => format!("exercises/{}", segment(&exercise.name)),
            title => exercise.title,
            size => format!("{}, {}", counted(exercise.questions.len(), "question"), exercise.max_score().with_unit()),
            kinds,
        }
    };
    let topics = shelf.by_topic().into_iter();
    let topics: Vec<_> = topics
        .map(|(topic, exercises)| (topic.to_string(), Vec::from_iter(exercises.into_iter().map(entry))))
        .collect();
    Html(TEMPLATES.render("index.html", context! { title => "Practice parsing", topics }))
}

async fn sheet(
    State(shelf): Shared,
    Path(name): Path<String>,
    Query(variant): Query<Variant>,
) -> Result<Html<String>, Refusal> {
    let (own, query) = (segment(&name), variant.query());
    let page = move |exercise: &Exercise| {
        let links = Links {
            check: format!("{own}/check{query}"),
            hint: (exercise.policy.feedback >= Feedback::Hints).then(|| format!("{own}/hint{query}")),
            another: shelf::model(exercise).map(|_| format!("{own}/another")),
        };
        Ok(Html(worksheet::page(exercise, Some(links))))
    };
    with_exercise(shelf, name, variant, page).await
}

async fn another(State(shelf): Shared, Path(name): Path<String>) -> Result<Redirect, Refusal> {
    shelf.get(&name).ok_or_else(|| Refusal::not_found("exercise"))?;
    Ok(Redirect::to(&format!("../{}?like={}", segment(&name), RandomState::new().hash_one(()) % SEEDS)))
}

async fn check(
    State(shelf): Shared,
    Path(name): Path<String>,
    Query(variant): Query<Variant>,
    Query(request): Query<check::Request>,
    body: Body,
) -> Result<impl IntoResponse, Refusal> {
    let submission = upload(body).await?;
    let checked =
        with_exercise(shelf, name, variant, move |exercise| check::check(exercise, &request, &submission));
    Ok(json_response(&checked.await?))
}

async fn hint(
    State(shelf): Shared,
    Path(name): Path<String>,
    Query(variant): Query<Variant>,
    Query(check::Request { question: index, .. }): Query<check::Request>,
    body: Body,
) -> Result<impl IntoResponse, Refusal> {
    let submission = upload(body).await?;
    let ladder = move |exercise: &Exercise| {
        let at = |level| {
            (level <= exercise.policy.feedback).then(|| Attempt::new(exercise, index, &submission, level))
        };
        let refusal = || Refusal(StatusCode::FORBIDDEN, "This exercise gives no hints.".to_owned());
        let (hints, full) = (at(Feedback::Hints).ok_or_else(refusal)??, at(Feedback::Full).transpose()?);
        Ok(hints::ladder(&hints, full.as_ref()))
    };
    Ok(json_response(&with_exercise(shelf, name, variant, ladder).await?))
}
