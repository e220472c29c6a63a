//! `grade review`.

use std::io::Write;
use std::net::{Ipv4Addr, SocketAddr};

use clap::Args;

use super::output::tell;
use super::{Verdict, batch};
use crate::course::Desk;
use crate::document::{Error, Fault, Place};
use crate::report::text::counted;
use crate::web::{Hosts, Server, review};

#[derive(Debug, Args)]
#[group(id = "review")]
#[command(after_help = "Example:\n  grade review hw3.yaml submissions.zip --out hw3 --gradebook export.csv")]
pub(super) struct Arguments {
    #[command(flatten)]
    batch: batch::Arguments,
    /// The port to listen on [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Error> {
    let batch = arguments.batch.batch("review")?;
    let wanted = SocketAddr::new(Ipv4Addr::LOCALHOST.into(), arguments.port.unwrap_or(0));
    let failed = |error: std::io::Error| {
        let fix = "choose another port with --port, or leave that out to get a free one";
        Fault::new(Place::default(), format!("cannot serve on {wanted}: {error}"), fix)
    };
    let server = Server::bind(wanted, Hosts::default()).map_err(failed)?;
    let out = batch.out.display().to_string();
    let desk = Desk::open(batch, &batch::show_progress)?;
    let open = counted(desk.overview()?.open_groups(), "answer");
    let (routes, token) = review(desk)?;
    // The address is the result, for a script to read. The server is of use even if nothing reads it.
    _ = writeln!(std::io::stdout(), "http://{}/{token}/", server.address().map_err(failed)?);
    tell(&format!(
        "Open that address to review {open}. Each decision is saved at once in {out}. Press Ctrl-C to stop."
    ));
    server.run(routes).map_err(failed)?;
    Ok(Verdict::Success)
}
