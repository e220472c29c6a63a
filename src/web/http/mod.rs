//! What every server shares: a listener, the guard against other sites' pages, and bounded uploads.

mod guard;
mod refusal;

use std::io;
use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::body::{Body, Bytes};
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;

pub(crate) use guard::Hosts;
pub(super) use refusal::Refusal;

use super::page::json;

/// A worksheet of a hundred states is a tenth of this.
const MOST_BYTES: usize = 1 << 20;
const LONGEST_UPLOAD: Duration = Duration::from_secs(30);

pub(crate) struct Server {
    listener: TcpListener,
    hosts: Hosts,
}

impl Server {
    pub fn bind(address: SocketAddr, hosts: Hosts) -> io::Result<Self> {
        Ok(Self { listener: TcpListener::bind(address)?, hosts })
    }

    pub fn address(&self) -> io::Result<SocketAddr> {
        self.listener.local_addr()
    }

    /// Answers the requests that pass the guard, until the process ends.
    /// This is the only place where an async runtime starts.
    pub fn run(self, routes: Router) -> io::Result<()> {
        let routes = routes
            .fallback(async || Refusal::not_found("page"))
            .layer(axum::middleware::from_fn_with_state(Arc::new(self.hosts), guard::admit));
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let runtime =
            tokio::runtime::Builder::new_current_thread().max_blocking_threads(cores).enable_all().build()?;
        self.listener.set_nonblocking(true)?;
        runtime
            .block_on(async { axum::serve(tokio::net::TcpListener::from_std(self.listener)?, routes).await })
    }
}

/// Does a slow `job`, such as marking, away from the thread that takes requests.
pub(super) async fn in_background<T: Send + 'static>(
    job: impl FnOnce() -> Result<T, Refusal> + Send + 'static,
) -> Result<T, Refusal> {
    let broken =
        |_| Refusal(StatusCode::INTERNAL_SERVER_ERROR, "The grader failed on this request.".to_owned());
    tokio::task::spawn_blocking(job).await.map_err(broken)?
}

/// A request's body, unless it is too large or too slow to arrive.
pub(super) async fn upload(body: Body) -> Result<Bytes, Refusal> {
    let read = tokio::time::timeout(LONGEST_UPLOAD, axum::body::to_bytes(body, MOST_BYTES)).await;
    let too_slow =
        |_| Refusal(StatusCode::REQUEST_TIMEOUT, "Your work took too long to arrive. Try again.".to_owned());
    read.map_err(too_slow)?.map_err(|_| {
        let message =
            format!("Your work is larger than {} KiB. Remove what is not an answer.", MOST_BYTES >> 10);
        Refusal(StatusCode::PAYLOAD_TOO_LARGE, message)
    })
}

pub(super) fn json_response<T: serde::Serialize>(data: &T) -> impl IntoResponse + use<T> {
    ([(header::CONTENT_TYPE, "application/json")], json(data))
}
