//! A blank submission in YAML.

use std::fmt::Write;

use super::advice::part_lines;
use crate::document::{self, Node};
use crate::exercise::Exercise;
use crate::report::{Style, text};

/// The width to which a template's comments are wrapped.
const COMMENT_WIDTH: usize = 96;

impl Exercise {
    /// A blank submission in YAML, with the grammar, the prompts and the syntax in comments.
    pub(crate) fn template_yaml(&self) -> String {
        let comment = |indent: &str, lines: &str| -> String {
            let lines = document::printable(lines).replace(['\u{2028}', '\u{2029}'], " ");
            lines.split('\n').map(|line| format!("{indent}# {line}").trim_end().to_owned() + "\n").collect()
        };
        let mut template = comment("", &format!("{}\n", self.title));
        template += &comment(
            "",
            "Write each answer under its id, indented as in the example. Keep quotes around symbols\nsuch as * # , and [ because YAML has its own use for them.",
        );
        template += "\nstudent:\n\nanswers:";
        for (index, question) in self.questions.iter().enumerate() {
            let lines = part_lines(self, question);
            template.extend(lines.map(|lines| format!("\n{}", comment("  ", &lines.join("\n")))));
            let statement = self.statement(index);
            let mut lines = textwrap::fill(
                &format!("{} ({})", statement.text, question.points.with_unit()),
                COMMENT_WIDTH,
            );
            if let Some(given) = statement.given {
                _ = write!(lines, "\n{}", text::work(&given, &Style::plain(COMMENT_WIDTH)).trim_end());
            }
            let id = document::to_yaml(&Node::map([(question.id.as_str(), Node::text("x"))]));
            let id = id.trim_end().trim_end_matches('x').trim_end();
            let example = question.example();
            let example = if example.starts_with('|') {
                format!(" {example}")
            } else {
                format!("\n{}", textwrap::indent(&example, "  "))
            };
            _ = write!(
                lines,
                "\nThe syntax, with made-up symbols:\n{}",
                textwrap::indent(&format!("{id}{example}"), "  ")
            );
            template += &format!("\n{}  {id}\n", comment("  ", &lines));
        }
        template
    }
}
