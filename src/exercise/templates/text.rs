//! The key as text for a terminal.

use std::fmt::Write;

use super::advice::part_lines;
use crate::document::printable;
use crate::exercise::Exercise;
use crate::report::{Style, text};

impl Exercise {
    /// The key for reading: each prompt with its answer and explanation.
    pub(crate) fn solution_text(&self, style: &Style) -> String {
        let mut out = format!("{}\n", style.strong(&self.title));
        for question in &self.questions {
            let lines = part_lines(self, question);
            out.extend(lines.map(|lines| format!("\n{}\n", printable(&lines.join("\n")))));
            _ = writeln!(
                out,
                "\n{}",
                style.strong(&format!("{} ({})", question.id, question.points.with_unit()))
            );
            out += &style.paragraph(&question.prompt, "", "");
            out += &match question.has_solution() {
                true => text::work(&question.solution_work(), style),
                false => style.paragraph("There is no model answer.", "", ""),
            };
            if let Some(explanation) = question.explanation() {
                out += &style.paragraph(&explanation, "", "");
            }
        }
        out
    }
}
