//! The command line as a whole: its help, its answers to slips, the files that it writes, and its promises.

mod first_release;
mod help;
mod large_grammars;
mod slips;
#[cfg(unix)]
mod whole_files;
mod yacc;

use std::fs;
use std::path::PathBuf;

use crate::support::{Run, command};

/// A folder to run the binary in.
pub struct Course(pub tempfile::TempDir);

impl Course {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let course = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            fs::create_dir_all(course.path(name).parent().unwrap()).unwrap();
            fs::write(course.path(name), text).unwrap();
        }
        course
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run(&self, line: &str) -> Run {
        Run::of(command().current_dir(&self.0).args(line.split(' ')))
    }

    pub fn must(&self, line: &str) -> Run {
        let run = self.run(line);
        assert_eq!(run.status, 0, "grade {line}\n{}{}", run.out, run.err);
        run
    }
}
