//! From the paths that a TA names to the class: each student once, with their latest attempt.

use std::collections::BTreeMap;
use std::fs::DirEntry;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use rustc_hash::FxHashSet;

use super::download::{self, is_litter, lms_of, names_a_student};
use super::listing::{Listed, Lister, name_start, spelled};
use super::lms::Lms;
use super::plain;
use super::student::{Class, Student};
use crate::document::{Fault, Place};
use crate::exercise::{Exercise, Moment};

/// A class lies in at most this many folders that hold nothing else.
const DEEPEST_WRAPPER: usize = 8;

/// A folder with more entries is a class, not a collection of downloads.
const MOST_DOWNLOADS: usize = 32;

/// Decides what each path holds.
pub(crate) struct Gatherer<'a> {
    exercise: &'a Exercise,
    lister: Lister<'a>,
    /// What the user says the download is from. `Some(None)` is no LMS.
    lms: Option<Option<Lms>>,
    /// The ids in the gradebook, if there is one.
    pub enrolled: FxHashSet<&'a str>,
}

impl<'a> Gatherer<'a> {
    /// `skipped` are the canonical paths of what is no submission: the exercise, the output and the like.
    pub fn new(
        exercise: &'a Exercise,
        skipped: &'a [PathBuf],
        encoding: Option<&'static Encoding>,
        lms: Option<Option<Lms>>,
    ) -> Self {
        Self {
            exercise,
            lister: Lister { skipped, encoding, is_litter },
            lms,
            enrolled: FxHashSet::default(),
        }
    }

    /// Whether `path` holds the work of several students, or is an LMS's download.
    pub fn is_class(&self, path: &Path) -> bool {
        let Ok(Some(listing)) = self.list(path) else { return false };
        lms_of(&listing).is_some() || plain::repeats_answers(&listing, self.exercise)
    }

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
                || lms_of(&listing).is_none()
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
            is_zip(path) && self.lister.zip(path).is_ok_and(|listing| lms_of(&listing).is_some())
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
            if path.is_dir() && lms_of(&inner).is_none() && !is_class() {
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
            match self.lms.unwrap_or_else(|| lms_of(&listing)) {
                Some(lms) => {
                    for attempt in download::attempts(lms, &listing, &self.enrolled, &mut class.strays) {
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
                // When the work first came is still known, and a replacement does not make it earlier.
                (student.files, student.source) = (files, source);
                student.earlier_attempts += 1;
                student.earlier_files.clear();
                student.faults.clear();
                student.doubts.clear();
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
fn latest(mut attempts: Vec<Student>) -> Option<Student> {
    attempts.sort_by_key(|attempt| {
        let instant = Moment::parse(&attempt.submitted).map(Moment::instant);
        (instant, attempt.files.iter().map(|upload| upload.number).max())
    });
    let mut latest = attempts.pop()?;
    latest.earlier_attempts = attempts.len();
    if latest.lms.is_some_and(Lms::keeps_every_upload) {
        latest.earlier_files = attempts.into_iter().rev().flat_map(|attempt| attempt.files).collect();
    }
    Some(latest)
}

/// Whether `path` is a whole class's work, which is a job for `grade batch`.
pub(crate) fn is_class(path: &Path, exercise: &Exercise) -> bool {
    Gatherer::new(exercise, &[], None, None).is_class(path)
}
