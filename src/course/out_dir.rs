//! The output folder. A run writes into a hidden folder inside it and moves the files into place only
//! when all are whole, so an interrupted run leaves the last results as they were.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::document::{Fault, Place, unwritten};

pub(crate) const GRADES: &str = "grades.csv";
pub(crate) const RESULTS: &str = "results.jsonl";
pub(crate) const SUMMARY: &str = "summary.html";
pub(crate) const GRADEBOOK: &str = "gradebook-import.csv";
pub(crate) const FEEDBACK: &str = "moodle-feedback.zip";
/// What staff decided in `grade review`. A run reads it, and never replaces or removes it.
pub(crate) const JOURNAL: &str = "decisions.jsonl";
pub(crate) const REPORTS: &str = "reports";

/// Those that a spreadsheet may hold open come first, so that Windows refuses before much has moved.
pub(crate) const FILES: [&str; 5] = [GRADES, GRADEBOOK, FEEDBACK, SUMMARY, RESULTS];

const UNFINISHED: &str = ".unfinished";
const LOCK: &str = "lock";

/// What the last run into the folder gave one student.
#[derive(Debug, Deserialize)]
pub(crate) struct Previous {
    pub student: String,
    pub score: f64,
    report: Option<String>,
}

pub(crate) struct OutDir {
    root: PathBuf,
    staging: PathBuf,
    lock: Option<File>,
}

/// What is not there need not be removed.
fn removed(path: &Path, outcome: io::Result<()>) -> Result<(), Fault> {
    match outcome {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(unwritten(path, &error)),
        _ => Ok(()),
    }
}

impl OutDir {
    pub fn open(root: &Path) -> Result<Self, Fault> {
        let staging = root.join(UNFINISHED);
        let lock = fs::create_dir_all(&staging).and_then(|()| File::create(staging.join(LOCK)));
        let lock = lock.map_err(|error| unwritten(root, &error))?;
        // A file system that has no locks is no reason to refuse.
        if let Err(fs::TryLockError::WouldBlock) = lock.try_lock() {
            let fault = Fault::new(
                Place::default(),
                "another run is writing here",
                "wait for it, or choose another --out",
            );
            return Err(fault.in_file(&root.to_string_lossy()));
        }
        Ok(Self { root: root.to_owned(), staging, lock: Some(lock) })
    }

    /// Forgets whatever has been written but not committed, by this run or an interrupted one.
    pub fn restart(&self, has_reports: bool) -> Result<(), Fault> {
        for path in FILES.map(|name| self.staging.join(name)) {
            removed(&path, fs::remove_file(&path))?;
        }
        let reports = self.staging.join(REPORTS);
        removed(&reports, fs::remove_dir_all(&reports))?;
        if has_reports {
            fs::create_dir(&reports).map_err(|error| unwritten(&reports, &error))
        } else {
            Ok(())
        }
    }

    pub fn write<T>(
        &self,
        name: &str,
        fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<T>,
    ) -> Result<T, Fault> {
        let written = File::create(self.staging.join(name)).and_then(|file| {
            let mut file = BufWriter::with_capacity(1 << 16, file);
            let value = fill(&mut file)?;
            file.flush().map(|()| value)
        });
        written.map_err(|error| unwritten(&self.root.join(name), &error))
    }

    /// Where a report waits until the commit.
    pub fn report(&self, name: &str) -> PathBuf {
        self.staging.join(REPORTS).join(name)
    }

    pub fn previous(&self) -> Vec<Previous> {
        let lines =
            File::open(self.root.join(RESULTS)).into_iter().flat_map(|file| BufReader::new(file).lines());
        lines.map_while(Result::ok).filter_map(|line| serde_json::from_str(&line).ok()).collect()
    }

    /// Replaces the last run's output. Only reports that `previous` lists are removed, so a file that
    /// someone else put there stays. Gives the number of those.
    pub fn commit(self, previous: &[Previous]) -> Result<usize, Fault> {
        let (reports, staged) = (self.root.join(REPORTS), self.staging.join(REPORTS));
        for name in FILES {
            // The old reports go before their list does, and the new ones come after theirs.
            if name == RESULTS {
                let names =
                    previous.iter().filter_map(|student| Path::new(student.report.as_ref()?).file_name());
                names
                    .map(|name| reports.join(name))
                    .try_for_each(|path| removed(&path, fs::remove_file(&path)))?;
            }
            let (from, to) = (self.staging.join(name), self.root.join(name));
            removed(&to, if from.exists() { fs::rename(&from, &to) } else { fs::remove_file(&to) })?;
        }
        let is_shared = fs::remove_dir(&reports).is_err() && reports.exists();
        let count = |folder: &Path| fs::read_dir(folder).map_or(0, Iterator::count);
        let ours = if is_shared { count(&staged) } else { 0 };
        let moved = match fs::read_dir(&staged) {
            Ok(mut entries) if is_shared => entries.try_for_each(|entry| {
                entry.and_then(|entry| fs::rename(entry.path(), reports.join(entry.file_name())))
            }),
            Ok(entries) => {
                drop(entries);
                fs::rename(&staged, &reports)
            }
            Err(_) => Ok(()),
        };
        moved.map_err(|error| unwritten(&reports, &error))?;
        Ok(if is_shared { count(&reports).saturating_sub(ours) } else { 0 })
    }
}

impl Drop for OutDir {
    fn drop(&mut self) {
        // Windows removes no open file. What cannot be removed now, the next run clears.
        self.lock = None;
        _ = fs::remove_dir_all(&self.staging);
    }
}
