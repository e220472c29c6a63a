//! `grade init`.

use std::path::PathBuf;

use clap::Args;

use super::Verdict;
use super::output::{create, tell};
use crate::authoring::STARTER_FILES;
use crate::document::Error;
use crate::report::text::counted;

#[derive(Debug, Args)]
#[command(after_help = "Example:
  grade init course")]
pub(super) struct Arguments {
    /// The course's folder; a file that is there already is kept
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

pub(super) fn run(Arguments { folder }: &Arguments) -> Result<Verdict, Error> {
    let mut written = 0;
    for (name, text) in STARTER_FILES {
        written += usize::from(create(&folder.join(name), text)?);
    }
    let kept = match STARTER_FILES.len() - written {
        0 => String::new(),
        kept => format!(", and kept {kept} that it had"),
    };
    tell(&format!("Wrote {} to {}{kept}.", counted(written, "file"), folder.display()));
    let example = folder.join("exercises").join("lr0-bab.yaml");
    tell(&format!("Try: grade template {} --format yaml", example.display()));
    Ok(Verdict::Success)
}
