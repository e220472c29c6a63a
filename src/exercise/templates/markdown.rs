//! A blank and a solved submission in Markdown.

use super::advice::{blank_answer, given_rows, syntax};
use crate::document::{self, QUESTION_MARK, printable};
use crate::exercise::{Exercise, Part, Statement};
use crate::notation::{Typed, node_text};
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

impl Exercise {
    pub(crate) fn template_markdown(&self) -> String {
        self.markdown(true, |_, question| blank_answer(question).to_markdown())
    }

    /// Any name is a legal symbol, and typed text cannot keep every one apart from its notation. An
    /// answer that would not read back with full marks is given as JSON instead.
    pub(crate) fn solution_markdown(&self) -> String {
        let typed = |question: &Question| match question.is_manual() || !question.has_solution() {
            true => node_text(&question.solution(), "\n").trim_end().to_owned() + "\n",
            false => question.typed_solution().to_markdown(),
        };
        let page = self.markdown(false, |_, question| typed(question));
        let report = self.grade("key.md", page.as_str()).ok();
        let reads_back = |index: usize| {
            let report = report.as_ref().map(|report| &report.questions[index]);
            report.is_some_and(|report| report.status == Status::Correct && report.problems.is_empty())
        };
        self.markdown(false, |index, question| {
            match question.is_manual() || !question.has_solution() || reads_back(index) {
                true => typed(question),
                false => format!("```json\n{}```\n", document::to_json(&question.solution())),
            }
        })
    }

    fn markdown(&self, is_blank: bool, answer: impl Fn(usize, &Question) -> String) -> String {
        let advice =
            if is_blank { "Write each answer under its heading, below the quoted question." } else { "" };
        let mut page = format!("# Answers: {}\n\n", printable(&self.title).replace('\n', " "));
        page += if is_blank { "Student:\n\n" } else { "" };
        for (index, question) in self.questions.iter().enumerate() {
            if let Some(part) = self.part_opened_by(question) {
                let text = introduction(
                    self.part_heading(question.part),
                    part,
                    if index == 0 { advice } else { "" },
                );
                page += if index > 0 && !text.is_empty() { "\n" } else { "" };
                page.extend((!text.is_empty()).then(|| quoted("s.", &text)));
            }
            let Statement { mut text, given } = self.statement(index);
            text.extend(given.map(|given| format!("\n\n{}", given_rows(given).to_markdown().trim_end())));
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
}

/// What stands above the questions of a part.
fn introduction(heading: Option<String>, part: &Part, advice: &str) -> String {
    let rules = || format!("The grammar is:\n\n{}", Typed::Lines(part.numbered_rules()).to_markdown());
    let paragraphs = [
        heading.unwrap_or_default(),
        part.text.clone().unwrap_or_default(),
        part.key().map(|_| rules()).unwrap_or_default(),
        part.remarks().join(" "),
        advice.to_owned(),
    ];
    paragraphs
        .iter()
        .map(|text| text.trim_end())
        .filter(|text| !text.is_empty())
        .collect::<Vec<_>>()
        .join("\n\n")
}
