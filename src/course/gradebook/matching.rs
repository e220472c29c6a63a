//! Finds a submission's rows in a gradebook. It goes by ids, and by the names of Moodle's groups. A person's
//! name only ever rules a match out.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::book::{Entry, Gradebook};
use crate::course::class::{Lms, Student};

/// Columns by which a student from outside this LMS is found.
const OTHER_IDS: [&str; 7] =
    ["SIS User ID", "SIS Login ID", "Integration ID", "ID number", "Username", "Email address", "Email"];

/// Indices into the gradebook's entries, under some key.
type Index = FxHashMap<String, Vec<usize>>;

pub(super) struct Matcher<'a> {
    book: &'a Gradebook,
    by_id: Index,
    by_other_id: Index,
    by_group: Index,
    group_column: Option<usize>,
}

/// A name as Moodle spells it in a folder's name, but for the number of spaces.
fn as_in_folder(name: &str) -> String {
    let name = name.replace(['&', '<', '>', '"', '`', '|', '\'', ':', '\\', '/'], "").replace('_', " ");
    name.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn words(name: &str) -> BTreeSet<String> {
    let name = as_in_folder(name).to_lowercase();
    name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

fn index<'a, Keys: IntoIterator<Item = String>>(
    book: &'a Gradebook,
    keys: impl Fn(&'a Entry) -> Keys,
) -> Index {
    let mut index = Index::default();
    for (at, entry) in book.entries.iter().enumerate() {
        for key in keys(entry).into_iter().filter(|key| !key.is_empty()) {
            let entries = index.entry(key).or_default();
            entries.extend((entries.last() != Some(&at)).then_some(at));
        }
    }
    index
}

/// In another language, the groups' column is the one that holds the name of some folder.
fn group_column(book: &Gradebook, students: &[Student]) -> Option<usize> {
    let from_moodle = students.iter().filter(|student| student.lms == Some(Lms::Moodle));
    let folders: FxHashSet<String> = from_moodle.map(|student| as_in_folder(&student.name)).collect();
    let names_a_folder = |&column: &usize| {
        let mut cells = book.entries.iter().map(|entry| book.record(entry).cell(column));
        cells.any(|cell| !cell.is_empty() && folders.contains(&as_in_folder(cell)))
    };
    book.sheet.header().column("Group").or_else(|| (2..book.grade_column).find(names_a_folder))
}

impl<'a> Matcher<'a> {
    pub fn new(book: &'a Gradebook, students: &[Student]) -> Self {
        let others: Vec<usize> =
            OTHER_IDS.iter().filter_map(|name| book.sheet.header().column(name)).collect();
        let group_column = (book.lms == Lms::Moodle).then(|| group_column(book, students)).flatten();
        Self {
            book,
            by_id: index(book, |entry| [entry.id.clone()]),
            by_other_id: index(book, |entry| {
                others.iter().map(|&at| book.record(entry).cell(at).to_lowercase())
            }),
            by_group: index(book, |entry| group_column.map(|at| as_in_folder(book.record(entry).cell(at)))),
            group_column,
        }
    }

    /// Whether the assignment is a Moodle one that groups hand in.
    pub fn has_groups(&self) -> bool {
        !self.by_group.is_empty()
    }

    /// The entries that get the score of `student`, whose files gave `id`. A group's work has several.
    pub fn entries(&self, student: &Student, id: &str) -> &[usize] {
        let by_other_id = || self.by_other_id.get(&id.to_lowercase()).filter(|entries| entries.len() == 1);
        let entries = match student.lms {
            Some(Lms::Moodle) if self.book.lms == Lms::Moodle => self.of_moodle_folder(&student.name, id),
            Some(lms) if lms == self.book.lms => self.by_id.get(id),
            Some(_) => by_other_id(),
            None => by_other_id().or_else(|| self.by_id.get(id)),
        };
        entries.map_or(&[], Vec::as_slice)
    }

    /// A group's folder has the group's number, which may also be some participant's.
    fn of_moodle_folder(&self, name: &str, number: &str) -> Option<&Vec<usize>> {
        let (name, entries) = (as_in_folder(name), &self.book.entries);
        let participant =
            |fits: &dyn Fn(&Entry) -> bool| self.by_id.get(number).filter(|found| fits(&entries[found[0]]));
        if let Some(found) = participant(&|entry| as_in_folder(&entry.name) == name) {
            return Some(found);
        }
        if let Some(members) = self.by_group.get(&name) {
            // Two groups whose names differ only in what Moodle leaves out cannot be told apart.
            let is_one_group =
                members.iter().all(|&at| self.group(&entries[at]) == self.group(&entries[members[0]]));
            return is_one_group.then_some(members);
        }
        // Sites add to a name or shorten it, and an anonymous folder is called `Participant`.
        let in_folder = words(&name);
        participant(&|entry| {
            let in_book = words(&entry.name);
            (!in_book.is_empty() && in_book.is_subset(&in_folder))
                || (self.group(entry).is_empty() && !in_folder.is_empty() && in_folder.is_subset(&in_book))
                || in_folder == words(self.book.record(entry).cell(0))
        })
    }

    fn group(&self, entry: &Entry) -> &str {
        self.group_column.map_or("", |column| self.book.record(entry).cell(column))
    }

    /// Whether a Canvas upload is named after a group, and not after the member whose id it has.
    pub fn is_canvas_group(&self, student: &Student, entry: &Entry) -> bool {
        let (uploader, name) = (student.name.to_lowercase(), words(&entry.name));
        let is_unnamed = !name.iter().any(|word| word.len() > 1 && uploader.contains(word));
        student.lms == Some(Lms::Canvas) && self.book.lms == Lms::Canvas && !uploader.is_empty() && is_unnamed
    }
}
