//! The students' ids, from a list or from a column of a CSV file.

use rustc_hash::FxHashMap;

use crate::document::{self, Error, Fault, Place, Source, safe_stem};
use crate::exercise::located;

/// Headings of an id column, likeliest first. A gradebook's `Student` is a name when it also has `ID`.
const HEADINGS: [&str; 7] = ["id", "identifier", "sid", "student id", "student_id", "username", "student"];

/// The ids in the file's order. `column` is the heading of their column.
pub(crate) fn read_roster(source: &Source, column: Option<&str>) -> Result<Vec<String>, Error> {
    let text = document::decode(source).map_err(|fault| fault.in_file(&source.name))?;
    ids(&text, column).map_err(|faults| located(faults, &source.name, &text))
}

fn ids(text: &str, column: Option<&str>) -> Result<Vec<String>, Vec<Fault>> {
    let at = |line: u64| Place { line: line as u32, column: 0 };
    let first_line = text.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    let delimiter = b"\t;,".iter().max_by_key(|&&mark| first_line.matches(char::from(mark)).count());
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).trim(csv::Trim::All).delimiter(*delimiter.unwrap_or(&b','));
    let rows: Vec<csv::StringRecord> = reader.from_reader(text.as_bytes()).into_records().flatten().collect();
    let header: Vec<&str> = rows.first().into_iter().flatten().collect();
    let headed = |heading: &str| header.iter().position(|cell| cell.eq_ignore_ascii_case(heading));
    let (index, skipped) = match column.map_or_else(|| HEADINGS.into_iter().find_map(headed), headed) {
        Some(index) => (index, 1),
        None if column.is_none() && header.len() <= 1 => (0, 0),
        None => {
            let cause = format!("the roster has no column `{}`", column.unwrap_or(HEADINGS[0]));
            let fix = format!("name the ids' column with --column; the headings are: {}", header.join(", "));
            return Err(vec![Fault::new(at(1), cause, fix)]);
        }
    };
    let (mut ids, mut faults, mut seen) = (Vec::new(), Vec::new(), FxHashMap::default());
    for row in &rows[skipped..] {
        // Moodle writes `Participant 123` for the id 123, and Canvas has rows of points with no id.
        let id = row.get(index).unwrap_or_default().trim_start_matches("Participant ");
        let line = row.position().map_or(0, csv::Position::line);
        match seen.insert(safe_stem(id).to_lowercase(), line) {
            _ if id.is_empty() => {}
            None => ids.push(id.to_owned()),
            Some(earlier) => faults.push(Fault::new(
                at(line),
                format!("`{id}` is on line {earlier} already"),
                "list each student once; letter case does not tell ids apart",
            )),
        }
    }
    if ids.is_empty() {
        faults.push(Fault::new(Place::default(), "the roster lists nobody", "write one student's id a line"));
    }
    if faults.is_empty() { Ok(ids) } else { Err(faults) }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("7\n\n 8 \n", None)]
    #[case("student\r\n7\r\n8\r\n", None)]
    #[case("Student,ID,Section\n  Points Possible,,\n\"A, Student\",7,1\n\"B, Student\",8,1\n", None)]
    #[case("Identifier;Full name\nParticipant 7;Student A\nParticipant 8;Student B\n", None)]
    #[case("id\tlogin\n1\t7\n2\t8\n", Some("Login"))]
    fn finds_the_ids(#[case] text: &str, #[case] column: Option<&str>) {
        assert_eq!(ids(text, column).unwrap(), ["7", "8"]);
    }

    #[rstest]
    #[case("name,mail\nA,a\n", "the headings are: name, mail")]
    #[case("s1\ns2\nS1\n", "line 3: `S1` is on line 1 already")]
    #[case("", "lists nobody")]
    fn does_not_guess(#[case] text: &str, #[case] expected: &str) {
        let fault = ids(text, None).unwrap_err()[0].to_string();
        assert!(fault.contains(expected), "{fault}");
    }
}
