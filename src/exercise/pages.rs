//! Blank and solved submissions as Markdown, and a blank one as a workbook.

use super::Exercise;
use crate::document::xlsx::{self, LONGEST_SHEET_NAME, Sheet};
use crate::document::{self, Error, Fault, Place, QUESTION_MARK, QUESTIONS_SHEET, printable};
use crate::marking::Work;
use crate::notation::Typed;
use crate::notation::layout::Shape;
use crate::question::Question;
use crate::report::Status;

/// A block quote that the reader leaves out, so that nothing in it is taken for an answer.
fn quoted(label: &str, text: &str) -> String {
    let text = format!("{QUESTION_MARK}{label}** {text}");
    let lines = printable(&text).into_owned();
    let line = |(index, line): (usize, &str)| {
        if index == 0 { format!("{line}\n") } else { format!("> {line}").trim_end().to_owned() + "\n" }
    };
    lines.lines().enumerate().map(line).collect()
}

pub(crate) fn given_rows(given: Work) -> Typed {
    let Work::Grid { header, rows } = given else { return Typed::Lines(Vec::new()) };
    let texts = rows.into_iter().map(|row| row.into_iter().map(|cell| cell.found).collect());
    Typed::Grid(std::iter::once(header).chain(texts).collect())
}

impl Exercise {
    pub(crate) fn template_markdown(&self) -> String {
        self.markdown(true, |_, question| self.blank_answer(question).to_markdown())
    }

    /// Any name is a legal symbol, and typed text cannot keep every one apart from its notation. An
    /// answer that would not read back with full marks is given as JSON instead.
    pub(crate) fn solution_markdown(&self) -> String {
        let typed = |question: &Question| {
            let task = &question.task;
            Typed::of(task.shape(), &task.solution(&self.key), &task.labels(&self.key)).to_markdown()
        };
        let page = self.markdown(false, |_, question| typed(question));
        let report = self.grade("key.md", page.as_str()).ok();
        let reads_back = |index: usize| {
            let report = report.as_ref().map(|report| &report.questions[index]);
            report.is_some_and(|report| report.status == Status::Correct && report.problems.is_empty())
        };
        self.markdown(false, |index, question| match reads_back(index) {
            true => typed(question),
            false => format!("```json\n{}```\n", document::to_json(&question.task.solution(&self.key))),
        })
    }

    fn markdown(&self, is_blank: bool, answer: impl Fn(usize, &Question) -> String) -> String {
        let rules = Typed::Lines(self.numbered_rules()).to_markdown();
        let advice =
            if is_blank { "\n\nWrite each answer under its heading, below the quoted question." } else { "" };
        let mut page = format!("# Answers: {}\n\n", printable(&self.title).replace('\n', " "));
        page += if is_blank { "Student:\n\n" } else { "" };
        page += &quoted("s.", &format!("The grammar is:\n\n{rules}\n{}{advice}", self.remarks().join(" ")));
        for (index, question) in self.questions.iter().enumerate() {
            let mut text = question.prompt(&self.key);
            text.extend(
                question
                    .task
                    .given(&self.key)
                    .map(|given| format!("\n\n{}", given_rows(given).to_markdown().trim_end())),
            );
            text.extend(is_blank.then(|| format!("\n\n{}", syntax(question))));
            let prompt = quoted(&format!(" ({}).", question.points.with_unit()), &text);
            page += &format!(
                "\n## {}\n\n{prompt}\n{}",
                printable(&question.id),
                printable(&answer(index, question))
            );
        }
        page
    }

    fn blank_answer(&self, question: &Question) -> Typed {
        Typed::blank(question.task.shape(), &question.task.labels(&self.key))
    }

    /// A sheet with the questions, and one for each answer.
    pub(crate) fn template_workbook(&self) -> Result<Vec<u8>, Error> {
        let line = |text: &str| vec![text.to_owned()];
        let mut rows = vec![line("Student:"), Vec::new(), line(&self.title), Vec::new()];
        rows.extend(self.numbered_rules().iter().chain(&self.remarks()).map(|text| line(text)));
        rows.extend([Vec::new(), line("Put your name in B1, and each answer on the sheet of its question.")]);
        let mut sheets: Vec<Sheet> = Vec::new();
        for (question, number) in self.questions.iter().zip(1..) {
            rows.extend([Vec::new(), line(&format!("{} ({})", question.id, question.points.with_unit()))]);
            let text = format!("{}\n{}", question.prompt(&self.key), syntax(question));
            rows.extend(textwrap::wrap(&text, 110).iter().map(|text| line(text)));
            rows.extend(
                question.task.given(&self.key).into_iter().flat_map(|given| given_rows(given).into_rows()),
            );

            let id = question.id.as_str();
            let is_name = id.chars().count() <= LONGEST_SHEET_NAME
                && !id.contains(['[', ']', ':', '*', '?', '/', '\\', '\''])
                && sheets
                    .iter()
                    .map(|sheet| sheet.name.as_str())
                    .chain([QUESTIONS_SHEET])
                    .all(|name| !name.eq_ignore_ascii_case(id));
            let blank = self.blank_answer(question);
            let has_header = is_name && matches!(blank, Typed::Grid(_));
            // An id that cannot name a sheet stands in its first cell.
            let rows = (!is_name).then(|| line(id)).into_iter().chain(blank.into_rows()).collect();
            let name = if is_name { id.to_owned() } else { format!("Sheet {number}") };
            sheets.push(Sheet {
                name,
                rows,
                has_header,
                width: if question.task.shape() == Shape::Table { 9 } else { 28 },
            });
        }
        sheets.insert(0, Sheet { name: QUESTIONS_SHEET.to_owned(), rows, has_header: true, width: 12 });
        xlsx::to_xlsx(&sheets).map_err(|error| {
            Fault::new(Place::default(), format!("the workbook cannot be written: {error}"), "").into()
        })
    }
}

/// A sentence on how to type the answer, in symbols that belong to no exercise.
fn syntax(question: &Question) -> String {
    let shape = question.task.shape();
    let has_lookaheads =
        matches!(shape, Shape::Items | Shape::Automaton) && question.task.example().contains("[X");
    let more = match shape {
        Shape::Table => " A cell is `s3`, `r2`, `acc`, `3` or `s3/r2`; an error cell stays empty.",
        Shape::Trace => return "Write a row for each step, showing the parser before its action.".to_owned(),
        _ if has_lookaheads => " An item with its lookaheads is `[A -> x . y, p/q]`.",
        _ => "",
    };
    format!("W{}.{more}", &shape.description().1[1..])
}
