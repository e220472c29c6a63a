//! Where results go: standard output or a file. Everything else goes to standard error.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

pub(super) use crate::document::unwritten;
use crate::document::{Error, Fault, Place, write_whole};
use crate::report::Style;

/// The width of text that does not go to a terminal.
const USUAL_WIDTH: usize = 100;

/// Extensions that promise a format. Any other, such as `.out`, may hold anything.
const BINARY_EXTENSIONS: &[&str] = &[
    "png", "jpg", "jpeg", "gif", "webp", "pdf", "doc", "docx", "odt", "rtf", "xls", "xlsx", "ods", "pptx",
    "zip",
];
const TEXT_EXTENSIONS: &[&str] = &["csv", "dot", "htm", "html", "json", "svg", "tex", "xml", "yaml", "yml"];

#[derive(Debug, Default, Args)]
pub(super) struct Output {
    /// Write to FILE instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    /// `named`, or else the format that the output file's extension names, or else `default`.
    /// A file that no program could then open, such as YAML in `h.png`, is refused.
    pub fn choose<F: ValueEnum>(&self, named: Option<F>, default: F) -> Result<F, Error> {
        let Some((path, extension)) = self.path().and_then(|path| Some((path, path.extension()?.to_str()?)))
        else {
            return Ok(named.unwrap_or(default));
        };
        if let Some(format) = named.or_else(|| F::from_str(extension, true).ok()) {
            return Ok(format);
        }
        let name = |format: &F| format.to_possible_value().map(|value| value.get_name().to_owned());
        let formats: Vec<String> = F::value_variants().iter().filter_map(name).collect();
        let extension = extension.to_lowercase();
        let mut fix = match formats.as_slice() {
            [only] => format!("end the file's name in .{only}"),
            _ => format!(
                "choose one of these, by the file's extension or with --format: {}",
                formats.join(", ")
            ),
        };
        if ["pdf", "png", "jpg", "jpeg"].contains(&extension.as_str())
            && formats.iter().any(|format| format == "html")
        {
            fix += "; a browser can print the HTML to PDF";
        }
        let fault = |cause| Fault::new(Place::default(), cause, &fix).in_file(&path.to_string_lossy());
        if BINARY_EXTENSIONS.contains(&extension.as_str()) {
            return Err(fault(format!("this command writes no .{extension} files")).into());
        }
        if TEXT_EXTENSIONS.contains(&extension.as_str()) {
            let instead = name(&default).unwrap_or_default();
            tell(
                &fault(format!("this command writes no .{extension} files, so it holds {instead}"))
                    .render("warning"),
            );
        }
        Ok(default)
    }

    /// For a command that writes only an exercise.
    pub fn expect_yaml(&self) -> Result<(), Error> {
        #[derive(Clone, ValueEnum)]
        enum Format {
            #[value(alias = "yml")]
            Yaml,
        }
        self.choose(None, Format::Yaml).map(drop)
    }

    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref()
    }

    /// Refuses to write over the file that is being read.
    pub fn spare(&self, input: &Path) -> Result<(), Fault> {
        match self.path().and_then(|path| path.canonicalize().ok()) {
            Some(output) if input.canonicalize().is_ok_and(|input| input == output) => {
                let fault =
                    Fault::new(Place::default(), "the output would replace this file", "choose another name");
                Err(fault.in_file(&input.to_string_lossy()))
            }
            _ => Ok(()),
        }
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
        if let Some(path) = self.path() {
            return Ok(write_whole(path, contents)?);
        }
        match io::stdout().write_all(contents.as_ref()).and_then(|()| io::stdout().flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(unwritten(Path::new("standard output"), &error).into())
            }
            _ => Ok(()),
        }
    }
}

/// Whether there is something at `path` to keep. An empty file is what a full disk left behind.
pub(super) fn is_written(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| !file.is_file() || file.len() > 0)
}

/// Writes a new file, and any folders above it. `false` when it is there already, and is left as it is.
pub(super) fn create(path: &Path, contents: &str) -> Result<bool, Fault> {
    if is_written(path) {
        return Ok(false);
    }
    path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(|error| unwritten(path, &error))?;
    write_whole(path, contents).map(|()| true)
}

/// A line on standard error. If that is closed, there is nowhere to say so.
pub(super) fn tell(message: &str) {
    _ = writeln!(io::stderr(), "{message}");
}
