//! Where results go: standard output or a file. Everything else goes to standard error.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::document::{Error, Fault, Place};
use crate::report::Style;

/// The width of text that does not go to a terminal.
const USUAL_WIDTH: usize = 100;

#[derive(Debug, Args)]
pub(super) struct Output {
    /// Write to FILE instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    /// `named`, or else the format that the output file's extension names, or else `default`.
    pub fn format<F: ValueEnum>(&self, named: Option<F>, default: F) -> F {
        let by_extension = || F::from_str(self.output.as_ref()?.extension()?.to_str()?, true).ok();
        named.or_else(by_extension).unwrap_or(default)
    }

    pub fn is_terminal(&self) -> bool {
        self.output.is_none() && io::stdout().is_terminal()
    }

    /// Colour only on a terminal, and never under `NO_COLOR`. `COLUMNS` beats the terminal's own width.
    pub fn style(&self) -> Style {
        let variable = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
        let of_terminal = || {
            terminal_size::terminal_size_of(io::stdout())
                .filter(|_| self.is_terminal())
                .map(|(width, _)| usize::from(width.0))
        };
        let width = variable("COLUMNS")
            .and_then(|columns| columns.parse().ok())
            .or_else(of_terminal)
            .unwrap_or(USUAL_WIDTH);
        Style::new(
            width,
            self.is_terminal()
                && variable("NO_COLOR").is_none()
                && variable("TERM").as_deref() != Some("dumb"),
        )
    }

    /// A reader that closes the pipe has what it wants, so that is no error.
    pub fn write(&self, contents: impl AsRef<[u8]>) -> Result<(), Error> {
        let written = match &self.output {
            Some(path) => std::fs::write(path, contents),
            None => io::stdout().write_all(contents.as_ref()).and_then(|()| io::stdout().flush()),
        };
        match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                let name =
                    self.output.as_ref().map_or("standard output".into(), |path| path.to_string_lossy());
                let fix = "check that its folder exists and that you may write there";
                Err(Fault::new(Place::default(), format!("cannot be written: {error}"), fix)
                    .in_file(&name)
                    .into())
            }
            _ => Ok(()),
        }
    }
}

/// A line on standard error. If that is closed, there is nowhere to say so.
pub(super) fn tell(message: &str) {
    _ = writeln!(io::stderr(), "{message}");
}
