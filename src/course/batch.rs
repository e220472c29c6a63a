//! Grades a class. Students are graded in parallel, a slice at a time, and written in their order, so
//! memory stays small and the output is the same at any number of threads.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use encoding_rs::Encoding;
use rayon::ThreadPool;
use rayon::prelude::*;

use super::class::{Class, Gatherer, Lms, Student};
use super::decisions::{Decisions, JournalFile, Overrides};
use super::gradebook::{self, Filled, Gradebook};
use super::grading::{Graded, Grader, Row, Tally, check_due, part_namesakes, part_several, write_grades};
use super::out_dir::{self, OutDir};
use super::summary::{self, Run, Summary};
use crate::document::sheet::Sheet;
use crate::document::{Error, Fault, Place};
use crate::exercise::{Config, Exercise, Moment};
use crate::report::Feedback;

/// Students in a slice, for each thread.
const SLICE: usize = 128;

/// What the main thread has on Linux and macOS, so that a file is graded alike alone and in a batch.
const STACK_BYTES: usize = 8 << 20;

pub(crate) struct Batch {
    pub exercise: Exercise,
    pub paths: Vec<PathBuf>,
    pub out: PathBuf,
    /// What the user says the download is from. `Some(None)` is no LMS.
    pub lms: Option<Option<Lms>>,
    pub name_encoding: Option<&'static Encoding>,
    /// The folder of each student's own exercise, and its course's defaults.
    pub variants: Option<(PathBuf, Config)>,
    pub overrides: Option<PathBuf>,
    pub gradebook: Option<PathBuf>,
    pub column: Option<String>,
    /// `None` leaves it to `grader.toml`.
    pub due: Option<Moment>,
    pub feedback: Option<Feedback>,
    pub writes_reports: bool,
    /// Zero is one for each core.
    pub threads: usize,
}

/// Is told how many students have been graded, and how many there are.
pub(crate) type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

impl Batch {
    /// Whatever staff supply is checked before anything is graded or written.
    pub fn run(&self, progress: Progress<'_>) -> Result<(Summary, Class), Error> {
        let (exercise, grader) = (&self.exercise, self.grader());
        let decisions = self.decisions()?;
        let book = self.gradebook.as_deref().map(Sheet::load).transpose()?;
        let book = book.map(|sheet| gradebook::read(sheet, self.column.as_deref(), exercise)).transpose()?;
        let mut class = self.class(book.as_ref())?;
        grader.due.map(|due| check_due(&class.students, due)).transpose()?;
        let threads = self.thread_pool()?;

        let out = OutDir::open(&self.out)?;
        let grade = |students: &[Student]| {
            out.restart(self.writes_reports)?;
            out.write(out_dir::RESULTS, |file| grade_all(grader, &decisions, students, &out, file, progress))
        };
        let (graded, previous) =
            threads.install(|| rayon::join(|| grade(&class.students), || out.previous()));
        let (mut rows, mut tally) = graded?;
        // A plain file's id is known only once it is read. Clashes are too rare to read everything twice for.
        while part_several(&mut class, &rows) {
            (rows, tally) = threads.install(|| grade(&class.students))?;
        }
        if part_namesakes(&mut class, &rows) {
            (rows, tally) = threads.install(|| grade(&class.students))?;
        }

        let has_late_rule = exercise.source.config.late.costs_points();
        out.write(out_dir::GRADES, |file| {
            write_grades(file, &exercise.ids(), &class.students, &rows, has_late_rule)
        })?;
        book.iter().for_each(|book| gradebook::note_names(book, &mut class.students, &rows));
        let filled = book.map(|book| fill(&book, &class, &rows, &out)).transpose()?;
        let ids: Vec<&str> = rows.iter().map(|row| row.id.as_str()).collect();
        let run = Run {
            exercise,
            has_variants: self.variants.is_some(),
            class: &class,
            rows: &rows,
            tally: &tally,
            filled: filled.as_ref(),
            unused_decisions: &decisions.unused(&ids, exercise),
        };
        let mut summary = Summary::of(&run);
        out.write(out_dir::SUMMARY, |file| file.write_all(summary.to_html().as_bytes()))?;
        let foreign = out.commit(&previous)?;
        summary.closing = summary::closing(&run, &self.out, &previous, foreign);
        Ok((summary, class))
    }

    pub(super) fn grader(&self) -> Grader<'_> {
        let exercise = &self.exercise;
        Grader {
            exercise,
            variants: self.variants.as_ref().map(|(folder, config)| (folder.as_path(), config)),
            due: self.due.or_else(|| exercise.source.config.late.due(exercise.name())),
            feedback: self.feedback,
            shows_work: self.writes_reports,
        }
    }

    pub(super) fn journal_file(&self) -> JournalFile {
        JournalFile(self.out.join(out_dir::JOURNAL))
    }

    pub(super) fn decisions(&self) -> Result<Decisions, Error> {
        let overrides = match &self.overrides {
            Some(path) => Overrides::read(&Sheet::load(path)?, &self.exercise)?,
            None => Overrides::default(),
        };
        Ok(Decisions { overrides, journal: self.journal_file().read()? })
    }

    pub(super) fn thread_pool(&self) -> Result<ThreadPool, Fault> {
        let threads = rayon::ThreadPoolBuilder::new().num_threads(self.threads).stack_size(STACK_BYTES);
        threads.build().map_err(|error| {
            Fault::new(
                Place::default(),
                format!("threads cannot be started: {error}"),
                "ask for fewer with --jobs",
            )
        })
    }

    fn class(&self, book: Option<&Gradebook>) -> Result<Class, Fault> {
        let source = &self.exercise.source;
        let variants = self.variants.as_ref().map(|(folder, _)| folder.as_path());
        let inputs = [
            Some(Path::new(&source.file)),
            source.config.path.as_deref(),
            self.overrides.as_deref(),
            self.gradebook.as_deref(),
            variants,
        ];
        let inputs: Vec<PathBuf> =
            inputs.into_iter().flatten().filter_map(|path| path.canonicalize().ok()).collect();
        let outputs = out_dir::FILES.into_iter().chain([out_dir::JOURNAL, out_dir::REPORTS, "."]);
        let outputs: Vec<PathBuf> =
            outputs.filter_map(|name| self.out.join(name).canonicalize().ok()).collect();
        if let Some(input) = inputs.iter().find(|input| input.is_file() && outputs.contains(input)) {
            let fault = Fault::new(
                Place::default(),
                "the run would replace this file",
                "move it, or choose another --out",
            );
            return Err(fault.in_file(&input.to_string_lossy()));
        }
        if let Some(folder) = variants.filter(|folder| !folder.is_dir()) {
            let fault = Fault::new(
                Place::default(),
                "there is no such folder",
                "name the one that `grade variants` wrote",
            );
            return Err(fault.in_file(&folder.to_string_lossy()));
        }
        let skipped = [inputs, outputs].concat();
        let mut gatherer = Gatherer::new(&self.exercise, &skipped, self.name_encoding, self.lms);
        gatherer.enrolled.extend(book.into_iter().flat_map(Gradebook::ids));
        let mut class = gatherer.class(&self.paths)?;
        if class.students.is_empty() {
            let fix = match class.strays.first() {
                Some(stray) => format!("check the path and --lms. {}: {}", stray.file, stray.cause),
                None => "name the download, or a folder with a file or a folder for each student".to_owned(),
            };
            let path = self.paths.first().map(|path| path.to_string_lossy()).unwrap_or_default();
            return Err(Fault::new(Place::default(), "no submissions were found", fix).in_file(&path));
        }
        book.into_iter().for_each(|book| gradebook::note_lateness(book, &mut class.students));
        Ok(class)
    }
}

fn grade_all(
    grader: Grader<'_>,
    decisions: &Decisions,
    students: &[Student],
    out: &OutDir,
    results: &mut impl Write,
    progress: Progress<'_>,
) -> io::Result<(Vec<Row>, Tally)> {
    let done = AtomicUsize::new(0);
    let grade = |student: &Student| {
        let mut graded = grader.grade(student, decisions);
        if let Some((name, page)) = graded.row.report.as_ref().zip(graded.page.take()) {
            std::fs::write(out.report(name), page)?;
        }
        progress(done.fetch_add(1, Ordering::Relaxed) + 1, students.len());
        Ok(graded)
    };
    let (mut rows, mut tally) = (Vec::with_capacity(students.len()), Tally::default());
    for slice in students.chunks(SLICE * rayon::current_num_threads()) {
        let graded: Vec<Graded> = slice.par_iter().with_max_len(4).map(grade).collect::<io::Result<_>>()?;
        for Graded { row, line, troubles, .. } in graded {
            results.write_all(&line)?;
            tally.add(rows.len(), troubles);
            rows.push(row);
        }
    }
    Ok((rows, tally))
}

fn fill(book: &Gradebook, class: &Class, rows: &[Row], out: &OutDir) -> Result<Filled, Fault> {
    let filled = Filled::of(book, &class.students, rows);
    out.write(out_dir::GRADEBOOK, |file| file.write_all(&filled.to_bytes(book)?))?;
    if filled.has_feedback() {
        out.write(out_dir::FEEDBACK, |file| filled.write_feedback(file, out))?;
    }
    Ok(filled)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::Node;
    use crate::marking::{Key, Marker, Marks};
    use crate::notation::{Answer, Shape, Wanted};
    use crate::question::Task;

    /// Panics on an answer that holds `boom`, and gives any other full marks.
    #[derive(Debug)]
    struct Fragile;

    impl Task for Fragile {
        fn wanted(&self, _: &Key) -> Wanted {
            Wanted::of(Shape::Items)
        }

        fn prompt(&self, _: &Key) -> String {
            String::new()
        }

        fn example(&self) -> String {
            String::new()
        }

        fn solution(&self, _: &Key) -> Node {
            Node::default()
        }

        fn mark(&self, _: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
            assert!(!format!("{answer:?}").contains("boom"));
            Some(Marks::of(1))
        }
    }

    #[test]
    fn a_panic_costs_one_row_its_score_and_nothing_else() {
        let mut exercise =
            Exercise::from_yaml("x", "grammar: S -> a\nquestions: [{id: q, kind: items}]").unwrap();
        exercise.questions[0].task = Box::new(Fragile);
        let folder = tempfile::tempdir().unwrap();
        for (name, answer) in [("a", "a"), ("b", "a boom"), ("c", "a")] {
            let text = format!(r#"{{"student": "id-{name}", "answers": {{"q": ["S -> . {answer}"]}}}}"#);
            std::fs::write(folder.path().join(format!("{name}.json")), text).unwrap();
        }
        let batch = Batch {
            exercise,
            paths: vec![folder.path().to_owned()],
            out: folder.path().join("out"),
            lms: None,
            name_encoding: None,
            variants: None,
            overrides: None,
            gradebook: None,
            column: None,
            due: None,
            feedback: None,
            writes_reports: true,
            threads: 2,
        };
        batch.run(&|_, _| ()).unwrap();
        let grades = std::fs::read_to_string(batch.out.join(out_dir::GRADES)).unwrap();
        let rows: Vec<&str> = grades.lines().skip(1).collect();
        assert!(rows[0].starts_with("id-a,,1,1,1,,,false,") && rows[2].starts_with("id-c,,1,1,1,,,false,"));
        assert!(rows[1].starts_with("id-b,,0,1,0,,,true,\"the grader failed"), "{grades}");
        assert!(batch.out.join("reports/id-b.html").exists());
    }
}
