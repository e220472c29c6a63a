//! `grade serve`.

use std::io::Write;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::path::PathBuf;

use clap::Args;

use super::check::exercise_files;
use super::grade::Level;
use super::output::tell;
use super::{ConfigFlag, Verdict};
use crate::document::{Error, Fault, Place};
use crate::report::Feedback;
use crate::report::text::counted;
use crate::web::{Hosts, Server, Shelf, practice};

#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  grade serve exercises\n  grade serve hw3.yaml --feedback hints --port 8080"
)]
pub(super) struct Arguments {
    /// Exercise files, or folders to search for .yaml and .yml files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The port to listen on, or 0 for any that is free
    #[arg(long, default_value_t = 8000, value_name = "N")]
    port: u16,
    /// The address to listen on; 0.0.0.0 lets other machines in
    #[arg(long, default_value_t = Ipv4Addr::LOCALHOST.into(), value_name = "ADDRESS")]
    bind: IpAddr,
    /// A host name by which students reach the server; may be repeated
    #[arg(long, value_name = "NAME")]
    allow_host: Vec<String>,
    /// Tell no more than this, whatever an exercise's own level allows
    #[arg(long, value_name = "LEVEL")]
    feedback: Option<Level>,
    #[command(flatten)]
    config: ConfigFlag,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Error> {
    let mut shelf = Shelf::default();
    for path in &arguments.paths {
        for file in exercise_files(path)? {
            let mut exercise = arguments.config.load(&file)?;
            let ceiling = arguments.feedback.map_or(Feedback::Full, Feedback::from);
            exercise.policy.feedback = exercise.policy.feedback.min(ceiling);
            shelf.add(exercise)?;
        }
    }
    let exercises = counted(shelf.exercises().len(), "exercise");
    let wanted = SocketAddr::new(arguments.bind, arguments.port);
    let failed = |error: std::io::Error| {
        let fix = "choose another port with --port, or let --port 0 find a free one";
        Fault::new(Place::default(), format!("cannot serve on {wanted}: {error}"), fix)
    };
    let hosts = Hosts { names: arguments.allow_host.clone(), any_address: !arguments.bind.is_loopback() };
    let server = Server::bind(wanted, hosts).map_err(failed)?;
    let address = server.address().map_err(failed)?;
    // The address is the result, for a script to read. The server is of use even if nothing reads it.
    _ = match address.ip().is_unspecified() {
        true => writeln!(std::io::stdout(), "http://localhost:{}/", address.port()),
        false => writeln!(std::io::stdout(), "http://{address}/"),
    };
    let audience =
        if arguments.bind.is_loopback() { "this machine only" } else { "whoever can reach this machine" };
    tell(&format!("Serving {exercises} to {audience}. Press Ctrl-C to stop."));
    server.run(practice(shelf)).map_err(failed)?;
    Ok(Verdict::Success)
}
