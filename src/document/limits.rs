//! Bounds on input, far above real homework. `grader.toml` adjusts them under `[limits]`.

use super::{Fault, Place};

/// The field names are the keys in `grader.toml`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    /// Bytes in one file.
    pub file_bytes: usize,
    /// Lists, maps, tags or braces inside one another.
    pub nesting: usize,
    /// Values in one document, after YAML aliases are expanded.
    pub nodes: usize,
    /// Bytes in one student's zip or workbook once unpacked.
    pub unpacked_bytes: usize,
    /// Entries in one student's zip, folder or workbook.
    pub entries: usize,
    pub sheet_rows: usize,
    pub sheet_columns: usize,
    /// States in a student's automaton or table.
    pub answer_states: usize,
    /// States in the key's automaton.
    pub key_states: usize,
    /// Steps in a trace, the student's or the key's.
    pub trace_steps: usize,
    /// States in the automaton of a `contexts` expression.
    pub context_states: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            file_bytes: 4 << 20,
            nesting: 64,
            nodes: 500_000,
            unpacked_bytes: 32 << 20,
            entries: 1_000,
            sheet_rows: 5_000,
            sheet_columns: 500,
            answer_states: 2_000,
            key_states: 20_000,
            trace_steps: 2_000,
            context_states: 10_000,
        }
    }
}

impl Limits {
    /// Readers recurse once per level, so the stack bounds `nesting` whatever it is set to.
    const DEEPEST: usize = 120;

    pub(super) fn check_nesting(&self, depth: usize, place: Place) -> Result<(), Fault> {
        check(depth, self.nesting.min(Self::DEEPEST), "nesting", "the depth of nesting", place)
    }

    pub(super) fn check_nodes(&self, count: usize, place: Place) -> Result<(), Fault> {
        check(count, self.nodes, "nodes", "the number of values", place)
    }

    pub(super) fn check_file_bytes(&self, bytes: usize) -> Result<(), Fault> {
        check(bytes, self.file_bytes, "file_bytes", "the file's size in bytes", Place::default())
    }

    pub fn check_unpacked_bytes(&self, bytes: usize) -> Result<(), Fault> {
        check(bytes, self.unpacked_bytes, "unpacked_bytes", "the unpacked size in bytes", Place::default())
    }

    pub(super) fn check_expansion(&self, bytes: usize) -> Result<(), Fault> {
        check(
            bytes,
            self.file_bytes,
            "file_bytes",
            "the size in bytes with macros expanded",
            Place::default(),
        )
    }

    pub(super) fn check_sheet(&self, rows: usize, columns: usize, place: Place) -> Result<(), Fault> {
        check(rows, self.sheet_rows, "sheet_rows", "the number of rows", place)?;
        check(columns, self.sheet_columns, "sheet_columns", "the number of columns", place)
    }

    pub fn check_entries(&self, count: usize) -> Result<(), Fault> {
        check(count, self.entries, "entries", "the number of entries", Place::default())
    }

    /// The refusal of an automaton that is too large.
    pub fn past_key_states(&self, method: impl std::fmt::Display, place: Place) -> Fault {
        let what = format!("the number of states in the {method} automaton");
        Fault::past_limit(place, &what, "key_states", self.key_states)
    }

    /// Each limit under its key in `grader.toml`.
    pub fn by_name(&mut self) -> [(&'static str, &mut usize); 11] {
        [
            ("file_bytes", &mut self.file_bytes),
            ("nesting", &mut self.nesting),
            ("nodes", &mut self.nodes),
            ("unpacked_bytes", &mut self.unpacked_bytes),
            ("entries", &mut self.entries),
            ("sheet_rows", &mut self.sheet_rows),
            ("sheet_columns", &mut self.sheet_columns),
            ("answer_states", &mut self.answer_states),
            ("key_states", &mut self.key_states),
            ("trace_steps", &mut self.trace_steps),
            ("context_states", &mut self.context_states),
        ]
    }
}

fn check(amount: usize, limit: usize, name: &str, what: &str, place: Place) -> Result<(), Fault> {
    if amount > limit { Err(Fault::past_limit(place, what, name, limit)) } else { Ok(()) }
}
