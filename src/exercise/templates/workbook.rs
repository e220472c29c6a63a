//! A blank submission as a workbook.

use super::advice::{blank_answer, given_rows, part_lines, syntax};
use crate::document::xlsx::{self, LONGEST_SHEET_NAME, Sheet};
use crate::document::{Error, Fault, Place, QUESTIONS_SHEET};
use crate::exercise::Exercise;
use crate::notation::{Shape, Typed};

impl Exercise {
    /// A sheet with the questions, and one for each answer.
    pub(crate) fn template_workbook(&self) -> Result<Vec<u8>, Error> {
        let line = |text: &str| vec![text.to_owned()];
        let mut rows = vec![line("Student:"), Vec::new(), line(&self.title), Vec::new()];
        rows.push(line("Put your name in B1, and each answer on the sheet of its question."));
        let mut sheets: Vec<Sheet> = Vec::new();
        for (index, question) in self.questions.iter().enumerate() {
            if let Some(lines) = part_lines(self, question) {
                rows.push(Vec::new());
                rows.extend(lines.iter().map(|text| line(text.trim())));
            }
            rows.extend([Vec::new(), line(&format!("{} ({})", question.id, question.points.with_unit()))]);
            let statement = self.statement(index);
            let text = format!("{}\n{}", statement.text, syntax(question));
            rows.extend(textwrap::wrap(&text, 110).iter().map(|text| line(text)));
            rows.extend(statement.given.into_iter().flat_map(|given| given_rows(given).into_rows()));

            let id = question.id.as_str();
            let is_name = id.chars().count() <= LONGEST_SHEET_NAME
                && !id.contains(['[', ']', ':', '*', '?', '/', '\\', '\''])
                && sheets
                    .iter()
                    .map(|sheet| sheet.name.as_str())
                    .chain([QUESTIONS_SHEET])
                    .all(|name| !name.eq_ignore_ascii_case(id));
            let blank = blank_answer(question);
            let has_header = is_name && matches!(blank, Typed::Grid(_));
            // An id that cannot name a sheet stands in its first cell.
            let rows = (!is_name).then(|| line(id)).into_iter().chain(blank.into_rows()).collect();
            let name = if is_name { id.to_owned() } else { format!("Sheet {}", index + 1) };
            sheets.push(Sheet {
                name,
                rows,
                has_header,
                width: if question.shape() == Shape::Table { 9 } else { 28 },
            });
        }
        sheets.insert(0, Sheet { name: QUESTIONS_SHEET.to_owned(), rows, has_header: true, width: 12 });
        xlsx::to_xlsx(&sheets).map_err(|error| {
            Fault::new(Place::default(), format!("the workbook cannot be written: {error}"), "").into()
        })
    }
}
