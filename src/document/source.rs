//! Files as bytes: from a path, a folder or standard input.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use super::{Fault, Limits, Place};

/// A file's name and contents.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Source {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Source {
    /// The name without its folders and its extension.
    pub fn stem(&self) -> &str {
        self.stem_and_extension().0
    }

    /// The extension in lower case, or nothing.
    pub fn extension(&self) -> String {
        self.stem_and_extension().1.to_ascii_lowercase()
    }

    fn stem_and_extension(&self) -> (&str, &str) {
        let name = self.name.rsplit(['/', '\\']).next().unwrap_or_default();
        name.rsplit_once('.').unwrap_or((name, ""))
    }
}

/// One file, standard input for `-`, or the files in and below a folder, sorted by name.
pub(crate) fn load(path: &Path, limits: &Limits) -> Result<Vec<Source>, Fault> {
    if !path.is_dir() {
        return Ok(vec![load_file(path, limits)?]);
    }
    let in_folder = |fault: Fault| fault.in_file(&path.display().to_string());
    let (mut folders, mut sources) = (vec![path.to_path_buf()], Vec::new());
    let (mut entries, mut bytes) = (0, 0);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(&folder).map_err(|error| cannot_open(&folder, &error))? {
            let entry = entry.map_err(|error| cannot_open(&folder, &error))?;
            if is_junk(&entry.file_name().to_string_lossy()) {
                continue;
            }
            entries += 1;
            limits.check_entries(entries).map_err(in_folder)?;
            // Links are not followed: one could point at the answer key.
            let kind = entry.file_type().map_err(|error| cannot_open(&entry.path(), &error))?;
            if kind.is_dir() {
                folders.push(entry.path());
            } else if kind.is_file() {
                // One byte past the limit is enough for this file alone to be refused later.
                let source = read_at_most(&entry.path(), limits.file_bytes.saturating_add(1))?;
                bytes += source.bytes.len();
                limits.check_unpacked_bytes(bytes).map_err(in_folder)?;
                sources.push(source);
            }
        }
    }
    if sources.is_empty() {
        let fix = "put one file per question in it, named by the question's id";
        return Err(in_folder(Fault::new(Place::default(), "the folder holds no files", fix)));
    }
    sources.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(sources)
}

/// One file, or standard input for `-`. No more than the limit is ever read.
pub(crate) fn load_file(path: &Path, limits: &Limits) -> Result<Source, Fault> {
    let source = read_at_most(path, limits.file_bytes.saturating_add(1))?;
    limits.check_file_bytes(source.bytes.len()).map_err(|fault| fault.in_file(&source.name))?;
    Ok(source)
}

fn read_at_most(path: &Path, most: usize) -> Result<Source, Fault> {
    let mut bytes = Vec::with_capacity(8 << 10);
    let (name, outcome) = if path == Path::new("-") {
        ("standard input".to_owned(), io::stdin().take(most as u64).read_to_end(&mut bytes))
    } else {
        let outcome = File::open(path).and_then(|file| file.take(most as u64).read_to_end(&mut bytes));
        (path.display().to_string(), outcome)
    };
    outcome.map_err(|error| cannot_open(path, &error))?;
    Ok(Source { name, bytes })
}

fn cannot_open(path: &Path, error: &io::Error) -> Fault {
    let (cause, fix) = match error.kind() {
        io::ErrorKind::NotFound => ("there is no such file".to_owned(), "check the name and the folder"),
        _ if path.is_dir() && fs::read_dir(path).is_ok() => {
            ("this is a folder".to_owned(), "name a file in it")
        }
        _ => (format!("cannot be opened: {error}"), "check that you may read it"),
    };
    Fault::new(Place::default(), cause, fix).in_file(&path.display().to_string())
}

/// Whether a path lies in or names something that systems and editors leave behind.
pub(crate) fn is_junk(path: &str) -> bool {
    const NAMES: [&str; 3] = ["__MACOSX", "Thumbs.db", "desktop.ini"];
    const ENDINGS: [&str; 8] = ["~", ".bak", ".swp", ".aux", ".log", ".synctex.gz", ".fls", ".fdb_latexmk"];
    path.split(['/', '\\']).filter(|part| !matches!(*part, "." | "..")).any(|part| {
        part.starts_with('.')
            || part.starts_with("~$")
            || NAMES.iter().any(|name| part.eq_ignore_ascii_case(name))
            || ENDINGS.iter().any(|ending| part.ends_with(ending))
    })
}
