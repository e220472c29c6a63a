//! Files as bytes: from a path, a folder or standard input.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use crate::document::{Fault, Limits, Place};

/// Kinds of picture: the offset of the signature, the signature, and the media type.
const PICTURES: [(usize, &[u8], &str); 10] = [
    (0, b"\xff\xd8\xff", "image/jpeg"),
    (0, b"\x89PNG", "image/png"),
    (0, b"GIF87a", "image/gif"),
    (0, b"GIF89a", "image/gif"),
    (8, b"WEBPVP8", "image/webp"),
    (4, b"ftypavif", "image/avif"),
    (4, b"ftyphei", "image/heic"),
    (4, b"ftypmif1", "image/heif"),
    (0, b"II*\0", "image/tiff"),
    (0, b"MM\0*", "image/tiff"),
];

/// A file's name and contents.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Source {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Source {
    /// Reads up to one byte past the limit for the file's kind, which is enough for it to be refused later.
    pub fn read(name: String, mut reader: impl Read, limits: &Limits) -> io::Result<Self> {
        let mut source = Self { name, bytes: Vec::with_capacity(8 << 10) };
        reader.by_ref().take(limits.file_bytes.saturating_add(1) as u64).read_to_end(&mut source.bytes)?;
        if source.bytes.len() > limits.file_bytes && source.is_media() {
            reader
                .take((limits.most_to_read() - source.bytes.len()) as u64)
                .read_to_end(&mut source.bytes)?;
        }
        Ok(source)
    }

    /// The name without its folders and its extension.
    pub fn stem(&self) -> &str {
        self.stem_and_extension().0
    }

    /// The extension in lower case, or nothing.
    pub fn extension(&self) -> String {
        self.stem_and_extension().1.to_ascii_lowercase()
    }

    /// The media type, such as `image/png`, if the file is a photo or another picture.
    pub fn picture_type(&self) -> Option<&'static str> {
        let is_signed =
            |at: usize, mark: &[u8]| self.bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
        PICTURES.iter().find(|(at, mark, _)| is_signed(*at, mark)).map(|(.., media_type)| *media_type)
    }

    /// Whether the file is a PDF. Its signature may follow stray bytes, but a text may also mention it.
    pub fn is_pdf(&self) -> bool {
        let is_signed = || self.bytes.windows(5).take(1024).any(|mark| mark == b"%PDF-");
        self.bytes.starts_with(b"%PDF-") || (self.bytes.trim_ascii_end().ends_with(b"%%EOF") && is_signed())
    }

    /// Whether the file is a zip, as Office files are too.
    pub fn is_zip(&self) -> bool {
        self.bytes.starts_with(b"PK\x03\x04") || self.bytes.starts_with(b"PK\x05\x06")
    }

    /// Whether the file is of a kind that is large because of the pictures in it.
    pub fn is_media(&self) -> bool {
        self.is_zip() || self.is_pdf() || self.picture_type().is_some() || self.extension() == "ipynb"
    }

    /// Refuses a file that is too large for its kind.
    pub fn check_size(&self, limits: &Limits) -> Result<(), Fault> {
        let check = if self.is_media() { Limits::check_media_bytes } else { Limits::check_file_bytes };
        check(limits, self.bytes.len()).map_err(|fault| fault.in_file(&self.name))
    }

    fn stem_and_extension(&self) -> (&str, &str) {
        let name = self.name.rsplit(['/', '\\']).next().unwrap_or_default();
        name.rsplit_once('.').unwrap_or((name, ""))
    }
}

/// The bytes in one student's files so far. Pictures and what holds them have a limit of their own.
#[derive(Debug, Default)]
pub(crate) struct Sizes {
    media: usize,
    others: usize,
}

impl Sizes {
    /// Counts one more file, and refuses it if the files together are too large.
    pub fn add(&mut self, source: &Source, limits: &Limits) -> Result<(), Fault> {
        *(if source.is_media() { &mut self.media } else { &mut self.others }) += source.bytes.len();
        limits.check_media_bytes(self.media)?;
        limits.check_unpacked_bytes(self.others)
    }
}

/// One file, standard input for `-`, or the files in and below a folder, sorted by name.
pub(crate) fn load(path: &Path, limits: &Limits) -> Result<Vec<Source>, Fault> {
    if !path.is_dir() {
        return Ok(vec![load_file(path, limits)?]);
    }
    let in_folder = |fault: Fault| fault.in_file(&path.display().to_string());
    let (mut folders, mut sources) = (vec![path.to_path_buf()], Vec::new());
    let (mut entries, mut sizes) = (0, Sizes::default());
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(&folder).map_err(|error| cannot_open(&folder, &error))? {
            let entry = entry.map_err(|error| cannot_open(&folder, &error))?;
            if is_junk(&entry.file_name().to_string_lossy()) {
                continue;
            }
            entries += 1;
            limits.check_entries(entries).map_err(in_folder)?;
            // Links are not followed: one could point at the answer key.
            let kind = entry.file_type().map_err(|error| cannot_open(&entry.path(), &error))?;
            if kind.is_dir() {
                folders.push(entry.path());
            } else if kind.is_file() {
                let source = read_path(&entry.path(), limits)?;
                sizes.add(&source, limits).map_err(in_folder)?;
                sources.push(source);
            }
        }
    }
    if sources.is_empty() {
        let fix = "put one file per question in it, named by the question's id";
        return Err(in_folder(Fault::new(Place::default(), "the folder holds no files", fix)));
    }
    sources.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(sources)
}

/// One file, or standard input for `-`. No more than the limit is ever read.
pub(crate) fn load_file(path: &Path, limits: &Limits) -> Result<Source, Fault> {
    let source = read_path(path, limits)?;
    source.check_size(limits)?;
    Ok(source)
}

fn read_path(path: &Path, limits: &Limits) -> Result<Source, Fault> {
    let source = if path == Path::new("-") {
        Source::read("standard input".to_owned(), io::stdin(), limits)
    } else {
        File::open(path).and_then(|file| Source::read(path.display().to_string(), file, limits))
    };
    source.map_err(|error| cannot_open(path, &error))
}

fn cannot_open(path: &Path, error: &io::Error) -> Fault {
    let (cause, fix) = match error.kind() {
        io::ErrorKind::NotFound => ("there is no such file".to_owned(), "check the name and the folder"),
        _ if path.is_dir() && fs::read_dir(path).is_ok() => {
            ("this is a folder".to_owned(), "name a file in it")
        }
        _ => (format!("cannot be opened: {error}"), "check that you may read it"),
    };
    Fault::new(Place::default(), cause, fix).in_file(&path.display().to_string())
}

/// Whether a path lies in or names something that systems and editors leave behind.
pub(crate) fn is_junk(path: &str) -> bool {
    const NAMES: [&str; 3] = ["__MACOSX", "Thumbs.db", "desktop.ini"];
    const ENDINGS: [&str; 8] = ["~", ".bak", ".swp", ".aux", ".log", ".synctex.gz", ".fls", ".fdb_latexmk"];
    path.split(['/', '\\']).filter(|part| !matches!(*part, "." | "..")).any(|part| {
        part.starts_with('.')
            || part.starts_with("~$")
            || NAMES.iter().any(|name| part.eq_ignore_ascii_case(name))
            || ENDINGS.iter().any(|ending| part.ends_with(ending))
    })
}
