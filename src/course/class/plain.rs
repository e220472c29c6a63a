//! Submissions that come from no LMS: each file or folder is one student's.

use std::collections::BTreeMap;

use super::listing::Listed;
use super::student::{Student, Upload};
use crate::document::{Fault, Place, Source};
use crate::exercise::Exercise;

/// What a file is called when its folder, not its name, says whose it is.
const USUAL_NAMES: [&str; 5] = ["submission", "answers", "answer", "solution", "homework"];

/// The name of a folder, or of a file without its extension.
pub(crate) fn stem(top: &str) -> &str {
    top.strip_suffix('/').unwrap_or_else(|| top.rsplit_once('.').map_or(top, |(stem, _)| stem))
}

/// The files and folders at the top of a listing.
pub(crate) fn tops(listing: &[Listed]) -> Vec<&str> {
    let mut tops: Vec<&str> = listing.iter().map(Listed::top).filter(|top| !is_readme(top)).collect();
    tops.dedup();
    tops
}

fn is_readme(top: &str) -> bool {
    stem(top).eq_ignore_ascii_case("readme")
}

/// Whether most of a listing's files are named after the work rather than after students.
pub(crate) fn is_one_students(listing: &[Listed], exercise: &Exercise) -> bool {
    let names = [exercise.ids(), USUAL_NAMES.to_vec(), vec![exercise.name()]].concat();
    let names_work =
        |top: &str| !top.ends_with('/') && names.iter().any(|name| name.eq_ignore_ascii_case(stem(top)));
    let tops = tops(listing);
    // Office files are zips too.
    tops.iter().any(|top| matches!(*top, "[Content_Types].xml" | "mimetype"))
        || tops.iter().filter(|top| names_work(top)).count() * 2 > tops.len()
}

/// Whether at least three of a listing's files or folders, each under a name of its own, answer one
/// question. One student may well hand in a draft beside the final version, but hardly two.
pub(crate) fn repeats_answers(listing: &[Listed], exercise: &Exercise) -> bool {
    const ENOUGH: usize = 3;
    const MOST_READ: usize = 12;
    if tops(listing).len() < ENOUGH || is_one_students(listing, exercise) {
        return false;
    }
    let mut counts = vec![0; exercise.questions.len()];
    for student in students(listing.to_vec(), &mut Vec::new()).iter().take(MOST_READ) {
        let read = |upload: &Upload| upload.file.source(upload.name.clone(), exercise.limits()).ok();
        let files: Vec<Source> = student.files.iter().take(MOST_READ).filter_map(read).collect();
        let answered = exercise.answered(&files).unwrap_or_default();
        counts.iter_mut().zip(answered).for_each(|(count, is_answered)| *count += usize::from(is_answered));
    }
    counts.iter().any(|&count| count >= ENOUGH)
}

/// Files in one folder that differ only by their extension are one student's.
pub(crate) fn students(listing: Vec<Listed>, strays: &mut Vec<Fault>) -> Vec<Student> {
    let mut students: BTreeMap<String, Student> = BTreeMap::new();
    for file in listing {
        if is_readme(file.top()) && !file.top().ends_with('/') {
            let fix = "if it is one, name it after its student";
            strays.push(
                Fault::new(Place::default(), "a README is taken for no submission", fix).in_file(&file.path),
            );
            continue;
        }
        let id = stem(file.top());
        let student =
            students.entry(file.path[..file.start + id.len()].to_owned()).or_insert_with(|| Student {
                id: id.to_owned(),
                is_provisional: true,
                source: file.top().to_owned(),
                files: Vec::with_capacity(1),
                ..Student::default()
            });
        if !file.is_folder() {
            student.files.push(Upload { name: file.name().to_owned(), file, number: 0 });
        }
    }
    students.into_values().collect()
}

/// The students whose files were taken for one's: those inside the folder, or else one for each file.
pub(crate) fn parted(student: Student, strays: &mut Vec<Fault>) -> Vec<Student> {
    let is_folder = student.files.iter().all(|upload| upload.file.top().ends_with('/'));
    let files = student.files.into_iter().map(|upload| upload.file);
    if !is_folder {
        return files.flat_map(|file| students(vec![file], strays)).collect();
    }
    let inside = |mut file: Listed| {
        file.start += file.top().len();
        file
    };
    let mut students = students(files.map(inside).collect(), strays);
    students.iter_mut().for_each(|inner| inner.source.insert_str(0, &student.source));
    students
}
