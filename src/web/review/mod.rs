//! The review page's server. Every address starts with a token that only the printed address holds.
//!
//! | Address | Is |
//! |---|---|
//! | `GET ./` | the page |
//! | `GET overview`, `GET case` | what there is to review, and one answer |
//! | `POST preview` | the feedback that a mark would give |
//! | `POST decide`, `POST comment`, `POST undo` | a new entry in the journal |
//! | `GET file` | one of a student's files, or a page or a picture of it |

mod case;
mod files;
mod notices;
mod original;
mod page;

use std::sync::Arc;

use axum::Router;
use axum::body::Body;
use axum::extract::{Path, Query, Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::http::{Refusal, in_background, json_response, upload};
use crate::course::{Amount, Desk, Mark};
use crate::document::{Error, Fault, Place};

type Shared = State<Arc<Desk>>;

/// A student and a question, as indices. With no question it is the whole submission.
#[derive(Debug, Deserialize)]
struct Address {
    student: usize,
    question: Option<usize>,
}

#[derive(Debug, Deserialize)]
struct Preview {
    student: usize,
    question: Option<usize>,
    mark: Mark,
}

#[derive(Debug, Deserialize)]
struct Decide {
    students: Vec<usize>,
    question: Option<usize>,
    mark: Mark,
    seen: u32,
}

#[derive(Debug, Deserialize)]
struct Comment {
    question: Option<usize>,
    id: Option<u32>,
    text: String,
    deduction: Amount,
}

#[derive(Debug, Deserialize)]
struct Undo {
    entry: u32,
}

/// The routes, and the token that they lie under.
pub(crate) fn review(desk: Desk) -> Result<(Router, String), Fault> {
    let mut secret = [0; 16];
    getrandom::fill(&mut secret).map_err(|error| {
        Fault::new(Place::default(), format!("this system gives no random numbers: {error}"), "")
    })?;
    let token = format!("{:032x}", u128::from_le_bytes(secret));
    let routes = Router::new()
        .route("/{token}/", get(async |State(desk): Shared| Html(page::page(&desk))))
        .route("/{token}/overview", get(async |State(desk): Shared| answer(move || desk.overview()).await))
        .route("/{token}/case", get(case))
        .route("/{token}/file", get(file))
        .route("/{token}/preview", post(preview))
        .route("/{token}/decide", post(decide))
        .route("/{token}/comment", post(comment))
        .route("/{token}/undo", post(undo))
        .route_layer(axum::middleware::from_fn_with_state(Arc::from(token.as_str()), admit))
        .route("/", get(async || without_token()))
        .with_state(Arc::new(desk));
    Ok((routes, token))
}

fn without_token() -> Refusal {
    let message =
        "Open the address that `grade review` printed. It is a new one each time the command starts.";
    Refusal(StatusCode::FORBIDDEN, message.to_owned())
}

async fn admit(
    State(token): State<Arc<str>>,
    Path(given): Path<String>,
    request: Request,
    next: Next,
) -> Response {
    // Every byte is compared, so that the time does not tell how much of a guess was right.
    let difference = given.bytes().zip(token.bytes()).fold(0, |all, (one, other)| all | (one ^ other));
    if given.len() != token.len() || difference != 0 {
        return without_token().into_response();
    }
    let mut response = next.run(request).await;
    response.headers_mut().insert(header::REFERRER_POLICY, HeaderValue::from_static("same-origin"));
    response
}

/// What `job` gives, as JSON. If the desk refuses, that is `{"refusal": "..."}`.
async fn answer<T: Serialize + Send + 'static>(
    job: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> Result<Response, Refusal> {
    Ok(match in_background(move || Ok(job())).await? {
        Ok(data) => json_response(&data).into_response(),
        Err(error) => {
            let refusal = error.faults().iter().map(Fault::to_string).collect::<Vec<_>>().join("\n");
            (StatusCode::CONFLICT, json_response(&serde_json::json!({"refusal": refusal}))).into_response()
        }
    })
}

/// As `answer`, for a job that takes the request's body.
async fn answer_to<Asked: DeserializeOwned, T: Serialize + Send + 'static>(
    body: Body,
    job: impl FnOnce(Asked) -> Result<T, Error> + Send + 'static,
) -> Result<Response, Refusal> {
    let bytes = upload(body).await?;
    let unreadable = |error: serde_json::Error| {
        let cause = error.to_string();
        Fault::new(Place::default(), cause.split(" at line ").next().unwrap_or_default(), "")
    };
    answer(move || job(serde_json::from_slice(&bytes).map_err(unreadable)?)).await
}

async fn case(
    State(desk): Shared,
    Query(Address { student, question }): Query<Address>,
) -> impl IntoResponse {
    answer(move || case::view(&desk, student, question)).await
}

async fn file(State(desk): Shared, Query(wanted): Query<files::Wanted>) -> impl IntoResponse {
    in_background(move || files::serve(&desk, &wanted)).await
}

async fn preview(State(desk): Shared, body: Body) -> impl IntoResponse {
    answer_to(body, move |Preview { student, question, mark }| case::preview(&desk, student, question, &mark))
        .await
}

async fn decide(State(desk): Shared, body: Body) -> impl IntoResponse {
    answer_to(body, move |Decide { students, question, mark, seen }| {
        desk.decide(&students, question, mark, seen)
    })
    .await
}

async fn comment(State(desk): Shared, body: Body) -> impl IntoResponse {
    answer_to(body, move |Comment { question, id, text, deduction }| {
        desk.comment(question, id, &text, deduction)
    })
    .await
}

async fn undo(State(desk): Shared, body: Body) -> impl IntoResponse {
    answer_to(body, move |Undo { entry }| desk.undo(entry)).await
}
