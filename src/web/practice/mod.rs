//! The practice server. It holds the exercises that it was given and nothing else: a student's work
//! stays in their browser, and a generated exercise is made again from the seed in its address.

mod check;
mod shelf;
mod spots;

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
use serde::Deserialize;

pub(crate) use shelf::Shelf;

use super::http::{Refusal, in_background, json_response, upload};
use super::page::TEMPLATES;
use super::worksheet::{self, Links};
use crate::exercise::Exercise;
use crate::report::text::counted;

/// Seeds stay short enough to be told to a friend.
const SEEDS: u64 = 1_000_000;

type Shared = State<Arc<Shelf>>;

#[derive(Debug, Deserialize)]
struct Variant {
    /// Stands for an exercise generated in the likeness of the named one.
    seed: Option<u64>,
}

pub(crate) fn practice(shelf: Shelf) -> Router {
    Router::new()
        .route("/", get(index))
        .route("/exercises/{name}", get(sheet))
        .route("/exercises/{name}/another", get(another))
        .route("/exercises/{name}/check", post(check))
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
    seed: Option<u64>,
    job: impl FnOnce(&Exercise) -> Result<T, Refusal> + Send + 'static,
) -> Result<T, Refusal> {
    let work = move || {
        let exercise = shelf.get(&name).ok_or_else(|| Refusal::not_found("exercise"))?;
        let Some(seed) = seed else { return job(exercise) };
        let failed = |_| {
            Refusal(
                StatusCode::UNPROCESSABLE_ENTITY,
                "No exercise came of this seed. Go back and try another.".to_owned(),
            )
        };
        job(&shelf::generated(exercise, seed).map_err(failed)?)
    };
    in_background(work).await
}

async fn index(State(shelf): Shared) -> Html<String> {
    let entry = |exercise: &Exercise| {
        context! {
            address => format!("exercises/{}", segment(&exercise.name)),
            title => exercise.title,
            method => exercise.method.map(|method| method.to_string()),
            size => format!("{}, {}", counted(exercise.questions.len(), "question"), exercise.max_score().with_unit()),
            ids => exercise.ids(),
        }
    };
    let exercises: Vec<_> = shelf.exercises().map(entry).collect();
    Html(TEMPLATES.render("index.html", context! { title => "Practice LR parsing", exercises }))
}

async fn sheet(
    State(shelf): Shared,
    Path(name): Path<String>,
    Query(Variant { seed }): Query<Variant>,
) -> Result<Html<String>, Refusal> {
    let (own, query) = (segment(&name), seed.map(|seed| format!("?seed={seed}")).unwrap_or_default());
    let links = Links { check: format!("{own}/check{query}"), another: format!("{own}/another") };
    with_exercise(shelf, name, seed, |exercise| Ok(Html(worksheet::page(exercise, Some(links))))).await
}

async fn another(State(shelf): Shared, Path(name): Path<String>) -> Result<Redirect, Refusal> {
    shelf.get(&name).ok_or_else(|| Refusal::not_found("exercise"))?;
    Ok(Redirect::to(&format!("../{}?seed={}", segment(&name), RandomState::new().hash_one(()) % SEEDS)))
}

async fn check(
    State(shelf): Shared,
    Path(name): Path<String>,
    Query(Variant { seed }): Query<Variant>,
    Query(request): Query<check::Request>,
    body: Body,
) -> Result<impl IntoResponse, Refusal> {
    let submission = upload(body).await?;
    let checked =
        with_exercise(shelf, name, seed, move |exercise| check::check(exercise, &request, &submission));
    Ok(json_response(&checked.await?))
}
