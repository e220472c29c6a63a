//! Bounds on input, far above real homework. `grader.toml` adjusts them under `[limits]`.

use super::{Fault, Place};

/// The field names are the keys in `grader.toml`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    /// Bytes in one file of text.
    pub file_bytes: usize,
    /// Bytes in one student's pictures, PDFs, zips, Office files and notebooks.
    pub media_bytes: usize,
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
    /// Pages in one PDF.
    pub pdf_pages: usize,
    /// Glyphs in one PDF.
    pub pdf_glyphs: usize,
    /// Segments of the lines and curves in one PDF. Notes written with a pen have many.
    pub pdf_paths: usize,
    /// States in a student's automaton or table.
    pub answer_states: usize,
    /// States in the key's automaton.
    pub key_states: usize,
    /// Entries in the key's table, LR or LL(1).
    pub key_cells: usize,
    /// Steps in a trace, the student's or the key's.
    pub trace_steps: usize,
    /// States in the automaton of a `contexts` expression.
    pub context_states: usize,
    /// Units of work in marking one student's answers. Comparing two facts is one unit, and a mistake is 4,000.
    pub marking_work: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            file_bytes: 4 << 20,
            media_bytes: 100 << 20,
            nesting: 64,
            nodes: 500_000,
            unpacked_bytes: 32 << 20,
            entries: 1_000,
            sheet_rows: 5_000,
            sheet_columns: 500,
            pdf_pages: 500,
            pdf_glyphs: 2_000_000,
            pdf_paths: 2_000_000,
            answer_states: 2_000,
            key_states: 20_000,
            key_cells: 100_000,
            trace_steps: 2_000,
            context_states: 10_000,
            marking_work: 200_000_000,
        }
    }
}

impl Limits {
    /// Readers recurse once per level, so the stack bounds `nesting` whatever it is set to.
    const DEEPEST: usize = 120;

    pub(super) fn check_nesting(&self, depth: usize, place: Place) -> Result<(), Fault> {
        check(depth, self.nesting.min(Self::DEEPEST), "nesting", "the depth of nesting", place)
    }

    pub fn check_nodes(&self, count: usize, place: Place) -> Result<(), Fault> {
        check(count, self.nodes, "nodes", "the number of values", place)
    }

    pub(super) fn check_file_bytes(&self, bytes: usize) -> Result<(), Fault> {
        check(bytes, self.file_bytes, "file_bytes", "the file's size in bytes", Place::default())
    }

    pub(super) fn check_media_bytes(&self, bytes: usize) -> Result<(), Fault> {
        check(bytes, self.media_bytes, "media_bytes", "the size in bytes", Place::default())
    }

    /// How much of a file to read: one byte more than a file of any kind may have.
    pub fn most_to_read(&self) -> usize {
        self.file_bytes.max(self.media_bytes).saturating_add(1)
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

    pub(super) fn check_pdf_pages(&self, count: usize) -> Result<(), Fault> {
        check(count, self.pdf_pages, "pdf_pages", "the number of pages", Place::default())
    }

    pub(super) fn check_pdf_glyphs(&self, count: usize, place: Place) -> Result<(), Fault> {
        check(count, self.pdf_glyphs, "pdf_glyphs", "the number of characters", place)
    }

    pub(super) fn check_pdf_paths(&self, count: usize, place: Place) -> Result<(), Fault> {
        check(count, self.pdf_paths, "pdf_paths", "the number of drawn segments", place)
    }

    pub fn check_entries(&self, count: usize) -> Result<(), Fault> {
        check(count, self.entries, "entries", "the number of entries", Place::default())
    }

    pub fn check_key_cells(
        &self,
        entries: usize,
        method: impl std::fmt::Display,
        place: Place,
    ) -> Result<(), Fault> {
        let what = format!("the number of entries in the {method} table");
        check(entries, self.key_cells, "key_cells", &what, place)
    }

    /// The refusal of an automaton that is too large.
    pub fn past_key_states(&self, method: impl std::fmt::Display, place: Place) -> Fault {
        let what = format!("the size of the {method} automaton");
        Fault::past_limit(place, &what, "key_states", self.key_states)
    }

    /// Each limit under its key in `grader.toml`.
    pub fn by_name(&mut self) -> Vec<(&'static str, &mut usize)> {
        vec![
            ("file_bytes", &mut self.file_bytes),
            ("media_bytes", &mut self.media_bytes),
            ("nesting", &mut self.nesting),
            ("nodes", &mut self.nodes),
            ("unpacked_bytes", &mut self.unpacked_bytes),
            ("entries", &mut self.entries),
            ("sheet_rows", &mut self.sheet_rows),
            ("sheet_columns", &mut self.sheet_columns),
            ("pdf_pages", &mut self.pdf_pages),
            ("pdf_glyphs", &mut self.pdf_glyphs),
            ("pdf_paths", &mut self.pdf_paths),
            ("answer_states", &mut self.answer_states),
            ("key_states", &mut self.key_states),
            ("key_cells", &mut self.key_cells),
            ("trace_steps", &mut self.trace_steps),
            ("context_states", &mut self.context_states),
            ("marking_work", &mut self.marking_work),
        ]
    }
}

fn check(amount: usize, limit: usize, name: &str, what: &str, place: Place) -> Result<(), Fault> {
    if amount > limit { Err(Fault::past_limit(place, what, name, limit)) } else { Ok(()) }
}
