//! The practice server. It holds the exercises that it was given and nothing else: a student's work
//! stays in their browser, and a generated exercise is made again from the seed in its address.

mod check;
mod guard;
mod shelf;
mod spots;

use std::hash::{BuildHasher, RandomState};
use std::io;
use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::{Path, Query, State};
use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse, Redirect, Response};
use axum::routing::{get, post};
use minijinja::context;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Deserialize;

pub(crate) use guard::Hosts;
pub(crate) use shelf::Shelf;

use super::worksheet::{self, Links};
use super::{TEMPLATES, json};
use crate::exercise::Exercise;
use crate::report::text::counted;

/// A worksheet of a hundred states is a tenth of this.
const MOST_BYTES: usize = 1 << 20;
const LONGEST_UPLOAD: Duration = Duration::from_secs(30);
/// Seeds stay short enough to be told to a friend.
const SEEDS: u64 = 1_000_000;

pub(crate) struct Server {
    listener: TcpListener,
    shelf: Shelf,
    hosts: Hosts,
}

/// Why a request is not answered.
#[derive(Debug)]
struct Refusal(StatusCode, String);

type Shared = State<Arc<Shelf>>;

#[derive(Debug, Deserialize)]
struct Variant {
    /// Stands for an exercise generated in the likeness of the named one.
    seed: Option<u64>,
}

impl Server {
    pub fn bind(address: SocketAddr, shelf: Shelf, hosts: Hosts) -> io::Result<Self> {
        Ok(Self { listener: TcpListener::bind(address)?, shelf, hosts })
    }

    pub fn address(&self) -> io::Result<SocketAddr> {
        self.listener.local_addr()
    }

    /// Answers requests until the process ends. This is the only place where an async runtime starts.
    pub fn run(self) -> io::Result<()> {
        let routes = Router::new()
            .route("/", get(index))
            .route("/exercises/{name}", get(sheet))
            .route("/exercises/{name}/another", get(another))
            .route("/exercises/{name}/check", post(check))
            .fallback(async || Refusal::not_found("page"))
            .layer(axum::middleware::from_fn_with_state(Arc::new(self.hosts), guard::admit))
            .with_state(Arc::new(self.shelf));
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let runtime =
            tokio::runtime::Builder::new_current_thread().max_blocking_threads(cores).enable_all().build()?;
        self.listener.set_nonblocking(true)?;
        runtime
            .block_on(async { axum::serve(tokio::net::TcpListener::from_std(self.listener)?, routes).await })
    }
}

impl Refusal {
    fn not_found(what: &str) -> Self {
        Self(StatusCode::NOT_FOUND, format!("There is no such {what} here."))
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let context = context! { title => self.0.canonical_reason(), message => self.1 };
        (self.0, Html(TEMPLATES.render("refusal.html", context))).into_response()
    }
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
    let broken =
        |_| Refusal(StatusCode::INTERNAL_SERVER_ERROR, "The grader failed on this request.".to_owned());
    tokio::task::spawn_blocking(work).await.map_err(broken)?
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
    Ok(([(header::CONTENT_TYPE, "application/json")], json(&checked.await?)))
}

async fn upload(body: Body) -> Result<Bytes, Refusal> {
    let read = tokio::time::timeout(LONGEST_UPLOAD, axum::body::to_bytes(body, MOST_BYTES)).await;
    let too_slow =
        |_| Refusal(StatusCode::REQUEST_TIMEOUT, "Your work took too long to arrive. Try again.".to_owned());
    read.map_err(too_slow)?.map_err(|_| {
        let message =
            format!("Your work is larger than {} KiB. Remove what is not an answer.", MOST_BYTES >> 10);
        Refusal(StatusCode::PAYLOAD_TOO_LARGE, message)
    })
}
