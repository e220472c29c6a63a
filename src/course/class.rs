//! From the paths that a TA names to the class: each student once, with their latest attempt.

use std::collections::BTreeMap;
use std::fs::DirEntry;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::listing::{Listed, Lister, is_litter, name_start, spelled};
use super::lms::{Lms, names_a_student};
use super::plain;
use super::row::Row;
use super::student::Student;
use crate::document::{Fault, Place};
use crate::exercise::Exercise;
use crate::notation::excerpt;

/// A class lies in at most this many folders that hold nothing else.
const DEEPEST_WRAPPER: usize = 8;

/// A folder with more entries is a class, not a collection of downloads.
const MOST_DOWNLOADS: usize = 32;

#[derive(Debug, Default)]
pub(super) struct Class {
    pub students: Vec<Student>,
    /// The files that belong to nobody, each with the reason.
    pub strays: Vec<Fault>,
}

/// Decides what each path holds.
pub(super) struct Gatherer<'a> {
    pub exercise: &'a Exercise,
    pub lister: Lister<'a>,
    /// What the user says the download is from. `Some(None)` is no LMS.
    pub lms: Option<Option<Lms>>,
}

impl Gatherer<'_> {
    pub fn class(&self, paths: &[PathBuf]) -> Result<Class, Fault> {
        let paths: Vec<PathBuf> = paths
            .iter()
            .flat_map(|path| self.downloads_in(path).unwrap_or_else(|| vec![path.clone()]))
            .collect();
        // A shell's `download/*` names each upload, and then an LMS's name counts, whatever lies inside.
        let is_upload =
            |path: &Path| path.file_name().is_some_and(|name| names_a_student(&name.to_string_lossy()));
        let are_uploads = paths.iter().filter(|path| is_upload(path)).count() > (paths.len() / 3).max(1);
        let mut seen = FxHashSet::default();
        let (mut loose, mut containers) = (Vec::new(), Vec::new());
        for path in &paths {
            let canonical = path.canonicalize().map_err(|error| {
                Fault::new(
                    Place::default(),
                    format!("cannot be opened: {error}"),
                    "check the name and the folder",
                )
                .in_file(&path.to_string_lossy())
            })?;
            // A shell's `*` names these too.
            let is_unwanted = self.lister.skipped.contains(&canonical)
                || path.file_name().is_some_and(|name| is_litter(&name.to_string_lossy()));
            if (is_unwanted && paths.len() > 1) || !seen.insert(canonical) {
                continue;
            }
            let is_zipped_upload = are_uploads && is_upload(path) && !path.is_dir();
            match if is_zipped_upload { Ok(None) } else { self.list(path) } {
                Ok(Some(listing)) => containers.push((path, listing)),
                // Among many paths a broken zip is one student's trouble. Alone, it is the download.
                Err(fault) if paths.len() == 1 || path.is_dir() => return Err(fault),
                Ok(None) | Err(_) => loose.push(Listed::file(path)),
            }
        }
        // Folders that all hold a file of one name, such as `hw3.md`, are each a student's.
        let contents = |listing| plain::tops(listing).into_iter().map(plain::stem).collect::<Vec<_>>();
        let contents: Vec<Vec<&str>> = containers.iter().map(|(_, listing)| contents(listing)).collect();
        let are_alike = contents.iter().all(|stems| stems.len() <= 1)
            && contents.iter().collect::<FxHashSet<_>>().len() < contents.len();

        let mut listings = Vec::new();
        for (path, mut listing) in containers {
            let (name, is_zip) = (spelled(path), !path.is_dir());
            let start = name_start(&name);
            let is_one_of_many = || {
                paths.len() > 1
                    && (are_alike
                        || names_a_student(&name[start..])
                        || is_zip && plain::tops(&listing).len() <= 1)
            };
            let is_students = are_uploads && is_upload(path)
                || Lms::of(&listing).is_none()
                    && (plain::is_one_students(&listing, self.exercise) || is_one_of_many());
            match (is_students, is_zip) {
                (false, _) => listings.push(listing),
                (true, true) => loose.push(Listed::file(path)),
                (true, false) => {
                    listing.iter_mut().for_each(|file| file.start = start);
                    loose.push(Listed::folder(name + "/"));
                    loose.append(&mut listing);
                }
            }
        }
        loose.sort_by(|a, b| a.path.cmp(&b.path));
        listings.push(loose);
        Ok(self.sorted(listings))
    }

    /// What a folder holds, oldest first, if at least half of that is zips from an LMS.
    fn downloads_in(&self, folder: &Path) -> Option<Vec<PathBuf>> {
        let entries = std::fs::read_dir(folder).ok()?.take(MOST_DOWNLOADS + 1);
        let entries: Vec<DirEntry> = entries.collect::<Result<_, _>>().ok()?;
        if entries.len() > MOST_DOWNLOADS {
            return None;
        }
        let mut paths = Vec::new();
        for entry in entries.iter().filter(|entry| !is_litter(&entry.file_name().to_string_lossy())) {
            let (path, metadata) = (entry.path(), entry.metadata().ok()?);
            if metadata.is_symlink() || names_a_student(&entry.file_name().to_string_lossy()) {
                return None;
            }
            if !self.lister.skipped.contains(&path.canonicalize().ok()?) {
                paths.push((metadata.modified().ok(), path));
            }
        }
        paths.sort();
        let is_download = |path: &Path| {
            is_zip(path) && self.lister.zip(path).is_ok_and(|listing| Lms::of(&listing).is_some())
        };
        let downloads = paths.iter().filter(|(_, path)| is_download(path)).count();
        (downloads > 0 && downloads * 2 >= paths.len())
            .then(|| paths.into_iter().map(|(_, path)| path).collect())
    }

    /// What a folder or a zip holds, from below any folders that only wrap it. `None` for another file.
    fn list(&self, path: &Path) -> Result<Option<Vec<Listed>>, Fault> {
        let mut listing = match path.is_dir() {
            true => self.lister.folder(path)?,
            false if is_zip(path) => self.lister.zip(path)?,
            false => return Ok(None),
        };
        let mut depths = 0..DEEPEST_WRAPPER;
        while let [wrapper] = plain::tops(&listing)[..]
            && depths.next().is_some()
            && wrapper.strip_suffix('/').is_some_and(|name| !names_a_student(name))
        {
            let (wrapper, mut inner) = (wrapper.to_owned(), listing.clone());
            inner
                .iter_mut()
                .filter(|file| file.top() == wrapper)
                .for_each(|file| file.start += wrapper.len());
            inner.retain(|file| !file.name().is_empty());
            // A zip is usually made of a folder. On disk, a lone folder may well be the only student's.
            let is_class = || plain::tops(&inner).len() > 1 && !plain::is_one_students(&inner, self.exercise);
            if path.is_dir() && Lms::of(&inner).is_none() && !is_class() {
                break;
            }
            listing = inner;
        }
        Ok(Some(listing))
    }

    fn sorted(&self, listings: Vec<Vec<Listed>>) -> Class {
        let mut class = Class::default();
        let mut attempts: BTreeMap<(Lms, String), Vec<Student>> = BTreeMap::new();
        for listing in listings {
            match self.lms.unwrap_or_else(|| Lms::of(&listing)) {
                Some(lms) => {
                    for attempt in lms.attempts(&listing, &mut class.strays) {
                        attempts.entry((lms, attempt.id.clone())).or_default().push(attempt);
                    }
                }
                None => class.students.append(&mut plain::students(listing, &mut class.strays)),
            }
        }
        let mut known: Vec<Student> = attempts.into_values().filter_map(latest).collect();
        // A file that is named after an LMS's id came by another way, and is that student's last word.
        for student in &mut known {
            let mut named = class.students.iter().enumerate().filter(|(_, plain)| plain.id == student.id);
            if let (Some((index, _)), None) = (named.next(), named.next()) {
                let Student { files, source, .. } = class.students.remove(index);
                let earlier_attempts = student.earlier_attempts + 1;
                *student = Student {
                    id: student.id.clone(),
                    lms: student.lms,
                    name: student.name.clone(),
                    files,
                    source,
                    earlier_attempts,
                    ..Student::default()
                };
            }
        }
        class.students.append(&mut known);
        class.students.sort_by(|a, b| a.id.cmp(&b.id));
        class
    }
}

fn is_zip(path: &Path) -> bool {
    match path.extension() {
        Some(extension) => extension.eq_ignore_ascii_case("zip"),
        None => Listed::file(path).read(2).is_ok_and(|start| start == b"PK"),
    }
}

/// Where downloads give no time, the one named last is the latest.
fn latest(attempts: Vec<Student>) -> Option<Student> {
    let earlier_attempts = attempts.len().checked_sub(1)?;
    let order = |attempt: &Student| {
        (attempt.submitted.clone(), attempt.files.iter().map(|upload| upload.number).max())
    };
    attempts.into_iter().max_by_key(order).map(|attempt| Student { earlier_attempts, ..attempt })
}

impl Class {
    /// Parts the files that `rows` show to be several students', as those of a section's folder are, and
    /// says whether there were any.
    pub fn part_several(&mut self, rows: &[Row]) -> bool {
        let is_several = |student: &Student, row: &Row| row.is_several && student.files.len() > 1;
        if !self.students.iter().zip(rows).any(|(student, row)| is_several(student, row)) {
            return false;
        }
        for (student, row) in std::mem::take(&mut self.students).into_iter().zip(rows) {
            match is_several(&student, row) {
                true => self.students.append(&mut plain::parted(student, &mut self.strays)),
                false => self.students.push(student),
            }
        }
        self.students.sort_by(|a, b| a.id.cmp(&b.id));
        true
    }

    /// Parts the students whose `rows` came out with one id, and says whether there were any. Nothing
    /// shows which file is the true one, so all of them need a review.
    pub fn part_namesakes(&mut self, rows: &[Row]) -> bool {
        let mut by_id: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        rows.iter()
            .enumerate()
            .for_each(|(index, row)| by_id.entry(row.id.to_lowercase()).or_default().push(index));
        let mut groups: Vec<Vec<usize>> = by_id.values().filter(|group| group.len() > 1).cloned().collect();
        groups.sort_unstable();
        for group in &mut groups {
            let ids: FxHashSet<&str> = group.iter().map(|&index| rows[index].id.as_str()).collect();
            if ids.len() == group.len() && group.iter().all(|&index| rows[index].lms.is_some()) {
                group
                    .iter()
                    .zip(1..)
                    .for_each(|(&index, number)| self.students[index].report_number = Some(number));
                continue;
            }
            // The id stays with whoever has it from an LMS, or else from the file's own name.
            group
                .sort_by_key(|&index| (rows[index].lms.is_none(), self.students[index].id != rows[index].id));
            let mut numbers = 2..;
            for &index in group.iter() {
                let (student, id) = (&mut self.students[index], &rows[index].id);
                let mut numbered = numbers.by_ref().map(|number| format!("{id} ({number})"));
                let free =
                    (index != group[0]).then(|| numbered.find(|id| !by_id.contains_key(&id.to_lowercase())));
                (student.id, student.is_provisional) = (free.flatten().unwrap_or_else(|| id.clone()), false);
                student.flag(
                    format!("{} submissions have the id `{}`", group.len(), excerpt(id)),
                    "keep the one that counts, or correct the `student` field of the others",
                );
            }
        }
        !groups.is_empty()
    }
}
