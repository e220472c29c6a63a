//! Grades a class. Students are graded in parallel, a slice at a time, and written in their order, so
//! memory stays small and the output is the same at any number of threads.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use indicatif::ProgressBar;
use rayon::prelude::*;

use super::class::{Class, Gatherer, Lms, Student};
use super::decisions::Overrides;
use super::gradebook::{Filled, Gradebook};
use super::grading::{Graded, Grader, Row, Tally, part_namesakes, part_several, write_grades};
use super::out_dir::{self, OutDir};
use super::summary::{Run, Summary};
use crate::document::sheet::Sheet;
use crate::document::{Error, Fault, Place};
use crate::exercise::{Config, Exercise};
use crate::report::Feedback;

/// Students in a slice, for each thread.
const SLICE: usize = 128;

/// What the main thread has on Linux and macOS, so that a file is graded alike alone and in a batch.
const STACK_BYTES: usize = 8 << 20;

pub(crate) struct Batch<'a> {
    pub exercise: &'a Exercise,
    pub paths: &'a [PathBuf],
    pub out: &'a Path,
    /// What the user says the download is from. `Some(None)` is no LMS.
    pub lms: Option<Option<Lms>>,
    pub name_encoding: Option<&'static Encoding>,
    /// The folder of each student's own exercise, and its course's defaults.
    pub variants: Option<(&'a Path, Config)>,
    pub overrides: Option<&'a Path>,
    pub gradebook: Option<&'a Path>,
    pub column: Option<&'a str>,
    pub feedback: Option<Feedback>,
    pub writes_reports: bool,
    /// Zero is one for each core.
    pub threads: usize,
}

impl Batch<'_> {
    /// Whatever staff supply is checked before anything is graded or written.
    pub fn run(&self, progress: &ProgressBar) -> Result<Summary, Error> {
        let exercise = self.exercise;
        let overrides = match self.overrides {
            Some(path) => Overrides::read(&Sheet::load(path)?, exercise)?,
            None => Overrides::default(),
        };
        let gradebook = self.gradebook.map(|path| Gradebook::read(Sheet::load(path)?, self.column, exercise));
        let gradebook = gradebook.transpose()?;
        let mut class = self.class()?;
        let threads =
            rayon::ThreadPoolBuilder::new().num_threads(self.threads).stack_size(STACK_BYTES).build();
        let threads = threads.map_err(|error| {
            Fault::new(
                Place::default(),
                format!("threads cannot be started: {error}"),
                "ask for fewer with --jobs",
            )
        })?;

        let out = OutDir::open(self.out)?;
        let grader = Grader {
            exercise,
            variants: self.variants.clone(),
            overrides: &overrides,
            feedback: self.feedback,
            writes_reports: self.writes_reports,
        };
        let grade = |students: &[Student]| {
            out.restart(self.writes_reports)?;
            progress.set_length(students.len() as u64);
            progress.reset();
            out.write(out_dir::RESULTS, |file| grade_all(&grader, students, &out, file, progress))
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
        progress.finish_and_clear();

        out.write(out_dir::GRADES, |file| write_grades(file, &exercise.ids(), &class.students, &rows))?;
        let filled = gradebook.map(|gradebook| fill(gradebook, &class, &rows, &out)).transpose()?;
        let mut summary = Summary::of(&Run {
            exercise,
            has_variants: self.variants.is_some(),
            class: &class,
            rows: &rows,
            tally: &tally,
            filled: filled.as_ref(),
            unused_overrides: &overrides.unused(&rows.iter().map(|row| row.id.as_str()).collect::<Vec<_>>()),
        });
        out.write(out_dir::SUMMARY, |file| file.write_all(summary.to_html().as_bytes()))?;
        let foreign = out.commit(&previous)?;
        summary.add_folder(self.out, &previous, &class, &rows, foreign);
        Ok(summary)
    }

    fn class(&self) -> Result<Class, Fault> {
        let source = &self.exercise.source;
        let variants = self.variants.as_ref().map(|(folder, _)| *folder);
        let inputs = [
            Some(Path::new(&source.file)),
            source.config.path.as_deref(),
            self.overrides,
            self.gradebook,
            variants,
        ];
        let inputs: Vec<PathBuf> =
            inputs.into_iter().flatten().filter_map(|path| path.canonicalize().ok()).collect();
        let outputs = out_dir::FILES.into_iter().chain([out_dir::REPORTS, "."]);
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
        let class = Gatherer::new(self.exercise, &skipped, self.name_encoding, self.lms).class(self.paths)?;
        if class.students.is_empty() {
            let fix = match class.strays.first() {
                Some(stray) => format!("check the path and --lms. {}: {}", stray.file, stray.cause),
                None => "name the download, or a folder with a file or a folder for each student".to_owned(),
            };
            let path = self.paths.first().map(|path| path.to_string_lossy()).unwrap_or_default();
            return Err(Fault::new(Place::default(), "no submissions were found", fix).in_file(&path));
        }
        Ok(class)
    }
}

fn grade_all(
    grader: &Grader<'_>,
    students: &[Student],
    out: &OutDir,
    results: &mut impl Write,
    progress: &ProgressBar,
) -> io::Result<(Vec<Row>, Tally)> {
    let grade = |student: &Student| {
        let mut graded = grader.grade(student);
        if let Some((name, page)) = graded.row.report.as_ref().zip(graded.page.take()) {
            std::fs::write(out.report(name), page)?;
        }
        progress.inc(1);
        Ok(graded)
    };
    let (mut rows, mut tally) = (Vec::with_capacity(students.len()), Tally::default());
    for slice in students.chunks(SLICE * rayon::current_num_threads()) {
        let graded: Vec<Graded> = slice.par_iter().with_max_len(4).map(grade).collect::<io::Result<_>>()?;
        for Graded { row, line, troubles, .. } in graded {
            results.write_all(&line)?;
            tally.add(troubles);
            rows.push(row);
        }
    }
    Ok((rows, tally))
}

fn fill(mut gradebook: Gradebook, class: &Class, rows: &[Row], out: &OutDir) -> Result<Filled, Fault> {
    let filled = gradebook.fill(&class.students, rows);
    out.write(out_dir::GRADEBOOK, |file| file.write_all(&gradebook.to_bytes()?))?;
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
        for (name, answer) in [("a", "fine"), ("b", "boom"), ("c", "fine")] {
            let text = format!(r#"{{"student": "id-{name}", "answers": {{"q": ["S -> . {answer}"]}}}}"#);
            std::fs::write(folder.path().join(format!("{name}.json")), text).unwrap();
        }
        let batch = Batch {
            exercise: &exercise,
            paths: &[folder.path().to_owned()],
            out: &folder.path().join("out"),
            lms: None,
            name_encoding: None,
            variants: None,
            overrides: None,
            gradebook: None,
            column: None,
            feedback: None,
            writes_reports: true,
            threads: 2,
        };
        batch.run(&ProgressBar::hidden()).unwrap();
        let grades = std::fs::read_to_string(batch.out.join(out_dir::GRADES)).unwrap();
        let rows: Vec<&str> = grades.lines().skip(1).collect();
        assert!(rows[0].starts_with("id-a,,1,1,1,,,false,") && rows[2].starts_with("id-c,,1,1,1,,,false,"));
        assert!(rows[1].starts_with("id-b,,0,1,0,,,true,\"the grader failed"), "{grades}");
        assert!(batch.out.join("reports/id-b.html").exists());
    }
}
