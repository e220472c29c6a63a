//! The students' ids, from a list or from a column of a CSV file.

use std::path::Path;

use rustc_hash::FxHashMap;

use crate::document::sheet::Sheet;
use crate::document::{Error, safe_stem};

/// Headings of an id column, likeliest first. A gradebook's `Student` is a name when it also has `ID`.
const HEADINGS: [&str; 12] = [
    "id",
    "identifier",
    "sid",
    "student id",
    "student_id",
    "username",
    "login",
    "email",
    "e-mail",
    "email address",
    "student",
    "name",
];

/// The ids in the file's order. `column` is the heading of their column.
pub(crate) fn read_roster(path: &Path, column: Option<&str>) -> Result<Vec<String>, Error> {
    ids(&Sheet::load_commented(path)?, column)
}

fn ids(sheet: &Sheet, column: Option<&str>) -> Result<Vec<String>, Error> {
    let header = sheet.header();
    let headed = |heading: &str| header.column(heading);
    // Names are ids only where there is nothing else.
    let mut usual = HEADINGS.into_iter().filter(|&heading| heading != "name" || header.cells.len() == 1);
    let (index, skipped) = match column.map_or_else(|| usual.find_map(headed), headed) {
        Some(index) => (index, 1),
        None if column.is_none()
            && sheet.records.iter().all(|row| (1..row.cells.len()).all(|at| row.cell(at).is_empty())) =>
        {
            (0, 0)
        }
        None => {
            let cause = format!("the roster has no column `{}`", column.unwrap_or(HEADINGS[0]));
            let fix =
                format!("name the ids' column with --column; the headings are: {}", header.cells.join(", "));
            return Err(sheet.fault(header.line, cause, fix).into());
        }
    };
    let (mut ids, mut faults, mut seen) = (Vec::new(), Vec::new(), FxHashMap::default());
    for row in &sheet.records[skipped..] {
        // Moodle writes `Participant 123` for the id 123, and Canvas has rows of points with no id.
        let id = row.cell(index).trim_start_matches("Participant ");
        match seen.insert(safe_stem(id).to_lowercase(), row.line) {
            _ if id.is_empty() => {}
            None => ids.push(id.to_owned()),
            Some(earlier) => faults.push(sheet.fault(
                row.line,
                format!("`{id}` is on line {earlier} already"),
                "list each student once; letter case does not tell ids apart",
            )),
        }
    }
    if ids.is_empty() {
        faults.push(sheet.fault(0, "the roster lists nobody", "write one student's id a line"));
    }
    if faults.is_empty() { Ok(ids) } else { Err(faults.into()) }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("7\n\n 8 \n", None)]
    #[case("Email\n7\n8\n", None)]
    #[case("student\r\n7\r\n8\r\n", None)]
    #[case("Student,ID,Section\n  Points Possible,,\n\"A, Student\",7,1\n\"B, Student\",8,1\n", None)]
    #[case("Identifier;Full name\nParticipant 7;Student A\nParticipant 8;Student B\n", None)]
    #[case("id\tlogin\n1\t7\n2\t8\n", Some("Login"))]
    #[case("# Exported today, at noon\n#Section One\nname;id\nA;7\n# left\nB;8\n", None)]
    #[case("#,id\n1,7\n2,8\n", None)]
    fn finds_the_ids(#[case] text: &str, #[case] column: Option<&str>) {
        assert_eq!(ids(&Sheet::read_commented("f", text).unwrap(), column).unwrap(), ["7", "8"]);
    }

    #[rstest]
    #[case("name,mail\nA,a\n", "the headings are: name, mail")]
    #[case("s1\ns2\nS1\n", "3: `S1` is on line 1 already")]
    #[case("Section One\nname,id\nA,7\n", "the headings are: Section One")]
    #[case("id\n", "lists nobody")]
    fn does_not_guess(#[case] text: &str, #[case] expected: &str) {
        let fault =
            ids(&Sheet::read_commented("f", text).unwrap(), None).unwrap_err().faults()[0].to_string();
        assert!(fault.contains(expected), "{fault}");
    }
}
