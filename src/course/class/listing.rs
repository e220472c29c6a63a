//! The files in a folder or a zip, by name. Their contents are read only when a student's turn comes,
//! and nothing is unpacked to disk.

use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use encoding_rs::Encoding;
use zip::ZipArchive;

use super::encoding::NameEncoding;
use crate::document::{Fault, Limits, Place, Source};

type Archive = Arc<Mutex<ZipArchive<BufReader<File>>>>;

#[derive(Clone, Debug)]
enum Location {
    Disk(PathBuf),
    Zip(Archive, usize),
    /// Text that was cut out of another file.
    Memory(Arc<str>),
    /// It is there, but is not to be read or cannot be.
    Refused(Arc<Fault>),
    /// Listed so that a student whose folder holds nothing of use still gets a row.
    Folder,
}

#[derive(Clone, Debug)]
pub(crate) struct Listed {
    /// From the path that the user gave, with `/` between its parts. A folder's ends in `/`.
    pub path: String,
    /// Where in `path` the part starts that is some student's file or folder.
    pub start: usize,
    location: Location,
}

/// How paths are listed.
pub(crate) struct Lister<'a> {
    /// Canonical paths of what is no submission: the exercise, the output and the like.
    pub skipped: &'a [PathBuf],
    pub encoding: Option<&'static Encoding>,
    /// Whether a file or folder of this name is left out.
    pub is_litter: fn(&str) -> bool,
}

/// `path` as a listing spells it.
pub(crate) fn spelled(path: &Path) -> String {
    let named =
        path.file_name().map_or_else(|| path.canonicalize().ok(), |_| Some(path.components().collect()));
    let named = named.as_deref().unwrap_or(path);
    let bytes = named.as_os_str().as_encoded_bytes();
    NameEncoding::of([bytes].into_iter(), None).decode(bytes).replace(std::path::MAIN_SEPARATOR, "/")
}

fn unreadable(error: &dyn std::fmt::Display) -> Fault {
    Fault::new(Place::default(), format!("cannot be read: {error}"), "open it by hand, or download it again")
}

fn refused(fault: Fault) -> Location {
    Location::Refused(Arc::new(fault))
}

fn not_a_file() -> Location {
    // A link could point at the answer key, and a pipe might never end.
    refused(Fault::new(
        Place::default(),
        "this is a link or a device, not a file",
        "put the file itself here",
    ))
}

impl Listed {
    /// A file that the user named.
    pub fn file(path: &Path) -> Self {
        let spelled = spelled(path);
        Self { start: name_start(&spelled), path: spelled, location: Location::Disk(path.to_owned()) }
    }

    /// A folder that the user named.
    pub fn folder(path: String) -> Self {
        Self { start: name_start(&path), path, location: Location::Folder }
    }

    /// A part of this file, which is `text`.
    pub fn excerpt(&self, text: &str) -> Self {
        Self { location: Location::Memory(text.into()), ..self.clone() }
    }

    /// The path from `start` on.
    pub fn name(&self) -> &str {
        &self.path[self.start..]
    }

    /// The first part of the name, with its `/` if it is a folder.
    pub fn top(&self) -> &str {
        self.name().split_inclusive('/').next().unwrap_or_default()
    }

    pub fn is_folder(&self) -> bool {
        matches!(self.location, Location::Folder)
    }

    /// The first `most` bytes. The size that a zip declares may be false, so it is not asked.
    pub fn read(&self, most: usize) -> Result<Vec<u8>, Fault> {
        let mut bytes = Vec::new();
        self.with_reader(|reader| reader.take(most as u64).read_to_end(&mut bytes))?;
        Ok(bytes)
    }

    /// The file under `name`. Of one that is past its limit, only enough is read for it to be refused.
    pub fn source(&self, name: String, limits: &Limits) -> Result<Source, Fault> {
        self.with_reader(|reader| Source::read(name, reader, limits))
    }

    fn with_reader<T>(&self, read: impl FnOnce(&mut dyn Read) -> io::Result<T>) -> Result<T, Fault> {
        match &self.location {
            Location::Disk(path) => File::open(path).and_then(|mut file| read(&mut file)),
            Location::Zip(archive, index) => {
                let mut archive = archive.lock().unwrap_or_else(PoisonError::into_inner);
                archive.by_index(*index).map_err(io::Error::other).and_then(|mut entry| read(&mut entry))
            }
            Location::Memory(text) => read(&mut text.as_bytes()),
            Location::Refused(fault) => return Err(Fault::clone(fault)),
            Location::Folder => read(&mut io::empty()),
        }
        .map_err(|error| unreadable(&error))
    }
}

/// Where the last part of a path starts.
pub(crate) fn name_start(path: &str) -> usize {
    path.trim_end_matches('/').rfind('/').map_or(0, |slash| slash + 1)
}

impl Lister<'_> {
    /// All in and below a folder, sorted.
    pub fn folder(&self, root: &Path) -> Result<Vec<Listed>, Fault> {
        let prefix = spelled(root) + "/";
        let in_root = |error: io::Error| unreadable(&error).in_file(&prefix);
        let canonical = root.canonicalize().map_err(in_root)?;
        let mut listing = Vec::new();
        let mut folders = vec![(canonical, prefix.clone())];
        while let Some((folder, above)) = folders.pop() {
            let mut add =
                |path: String, location| listing.push(Listed { path, start: prefix.len(), location });
            let entries = match fs::read_dir(&folder).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
                Ok(entries) => entries,
                Err(error) if above == prefix => return Err(in_root(error)),
                Err(error) => {
                    add(above + "(its files)", refused(unreadable(&error)));
                    continue;
                }
            };
            let names: Vec<_> = entries.iter().map(fs::DirEntry::file_name).collect();
            let encoding = NameEncoding::of(names.iter().map(|name| name.as_encoded_bytes()), self.encoding);
            for (entry, name) in entries.iter().zip(&names) {
                let (path, name) = (entry.path(), encoding.decode(name.as_encoded_bytes()));
                if (self.is_litter)(&name) || self.skipped.iter().any(|skipped| skipped.as_os_str() == path) {
                    continue;
                }
                let name = [above.as_str(), &name].concat();
                match entry.file_type() {
                    Ok(kind) if kind.is_dir() => {
                        add(format!("{name}/"), Location::Folder);
                        folders.push((path, name + "/"));
                    }
                    Ok(kind) if kind.is_file() => add(name, Location::Disk(path)),
                    _ => add(name, not_a_file()),
                }
            }
        }
        listing.sort_unstable_by(|a, b| a.path.cmp(&b.path));
        Ok(listing)
    }

    /// The entries of a zip, sorted.
    pub fn zip(&self, path: &Path) -> Result<Vec<Listed>, Fault> {
        let name = spelled(path);
        let failed = |error: &dyn std::fmt::Display| unreadable(error).in_file(&name);
        let file = File::open(path).map_err(|error| failed(&error))?;
        let archive = ZipArchive::new(BufReader::new(file)).map_err(|error| failed(&error))?;
        if archive.has_duplicate_names() {
            let cause = "two entries of this zip have the same name, so one of them would be lost";
            let fix = "unpack it, keep the copies that are to be graded, and name the folder";
            return Err(Fault::new(Place::default(), cause, fix).in_file(&name));
        }
        let encoding = NameEncoding::of(archive.file_names_raw(), self.encoding);
        let (metadata, archive) = (archive.metadata(), Arc::new(Mutex::new(archive)));
        let mut listing = Vec::new();
        for index in 0..metadata.len() {
            let entry = metadata.entry(index).map_err(|error| failed(&error))?;
            let written = encoding.decode(entry.name_raw());
            let parts: Vec<&str> =
                written.split(['/', '\\']).filter(|part| !matches!(*part, "" | "." | "..")).collect();
            // Litter leaves only the folder that it lies in.
            let kept = parts.iter().take_while(|part| !(self.is_litter)(part)).count();
            let (location, end) = match () {
                () if kept == 0 => continue,
                () if kept < parts.len() || written.ends_with(['/', '\\']) => (Location::Folder, "/"),
                () if entry.is_symlink() => (not_a_file(), ""),
                () => (Location::Zip(Arc::clone(&archive), index), ""),
            };
            let path = format!("{name}/{}{end}", parts[..kept].join("/"));
            listing.push(Listed { path, start: name.len() + 1, location });
        }
        listing.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(listing)
    }
}
