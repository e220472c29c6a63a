//! The journal on disk: an entry on each line, as JSON.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

use super::journal::{Act, Entry, Journal};
use crate::document::{Fault, Place, unwritten};

pub(crate) struct JournalFile(pub PathBuf);

/// The entries of a file, and how many of its bytes they fill.
struct Parsed {
    entries: Vec<Entry>,
    length: usize,
}

impl JournalFile {
    /// With no file, nothing has been decided.
    pub fn read(&self) -> Result<Journal, Fault> {
        let bytes = match fs::read(&self.0) {
            Ok(bytes) => bytes,
            Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
                Vec::new()
            }
            Err(error) => {
                return Err(self.fault(0, format!("cannot be read: {error}"), "check that you may read it"));
            }
        };
        Ok(Journal::new(self.name(), self.parse(&bytes)?.entries))
    }

    /// Adds the act that `make` gives for the journal as it is now, and returns once that is on the disk. The file
    /// is locked meanwhile, so two servers can share it. Gives the entry's number.
    pub fn append<E: From<Fault>>(&self, make: impl FnOnce(Journal) -> Result<Act, E>) -> Result<u32, E> {
        let failed = |error: io::Error| unwritten(&self.0, &error);
        let mut file = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(&self.0)
            .map_err(failed)?;
        // A file system that has no locks is no reason to refuse.
        _ = file.lock();
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(failed)?;
        let Parsed { entries, length } = self.parse(&bytes)?;
        let journal = Journal::new(self.name(), entries);
        let entry = Entry { number: journal.next_number(), act: make(journal)? };
        let start = if bytes[..length].last().is_some_and(|&last| last != b'\n') { "\n" } else { "" };
        let line = format!("{start}{}\n", serde_json::to_string(&entry).unwrap_or_default());
        let written = file.set_len(length as u64).and_then(|()| {
            file.seek(SeekFrom::End(0))?;
            file.write_all(line.as_bytes())?;
            file.sync_all()
        });
        written.inspect_err(|_| _ = file.set_len(length as u64)).map_err(failed)?;
        Ok(entry.number)
    }

    /// A last line that breaks off was being written when a server stopped. The page never said that it was
    /// saved, so it is left out.
    fn parse(&self, bytes: &[u8]) -> Result<Parsed, Fault> {
        let mut parsed = Parsed { entries: Vec::new(), length: 0 };
        for (line, number) in bytes.split_inclusive(|&byte| byte == b'\n').zip(1..) {
            let json = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
            match serde_json::from_slice::<Entry>(json) {
                Ok(entry) if parsed.entries.last().is_some_and(|last| last.number >= entry.number) => {
                    let fix = "keep the entries in order; to join two journals, number the second on from the first";
                    return Err(self.fault(number, format!("entry {} is out of order", entry.number), fix));
                }
                Ok(entry) => parsed.entries.push(entry),
                Err(_) if json.trim_ascii().is_empty() => {}
                Err(error) if !line.ends_with(b"\n") && (error.is_eof() || line.contains(&0)) => break,
                Err(error) => {
                    let cause = format!("this is no entry of `grade review`: {error}");
                    return Err(self.fault(
                        number,
                        cause.replace("line 1 ", ""),
                        "correct the line, or remove it",
                    ));
                }
            }
            parsed.length += line.len();
        }
        Ok(parsed)
    }

    fn name(&self) -> String {
        self.0.to_string_lossy().into_owned()
    }

    fn fault(&self, line: u32, cause: String, fix: &str) -> Fault {
        Fault::new(Place::on_line(line), cause, fix).in_file(&self.name())
    }
}
