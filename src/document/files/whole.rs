//! Writes a file whole or not at all, so that a full disk never destroys the earlier file.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::document::{Fault, Place};

/// Writes `contents` beside `path`, and then moves them into place.
pub(crate) fn write_whole(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Fault> {
    replace(path, contents.as_ref()).map_err(|error| unwritten(path, &error))
}

/// The fault of a file or folder that could not be written.
pub(crate) fn unwritten(path: &Path, error: &io::Error) -> Fault {
    let fix = match error.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded | io::ErrorKind::FileTooLarge => {
            "make room on the disk, and try again"
        }
        io::ErrorKind::IsADirectory => "give the name of a file, not of a folder",
        _ => "check that its folder exists, that you may write there, and that no program has the file open",
    };
    Fault::new(Place::default(), format!("cannot be written: {error}"), fix).in_file(&path.to_string_lossy())
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let earlier = fs::metadata(path).ok();
    // A device or a pipe cannot be replaced, and holds nothing to lose.
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        return fs::write(path, contents);
    }
    // A move would replace even a file that is write-protected.
    if earlier.is_some() {
        File::options().write(true).open(path)?;
    }
    // A symbolic link stays, and the file that it points to is replaced.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    static DRAFTS: AtomicUsize = AtomicUsize::new(0);
    let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
    let draft = target.with_file_name(format!(".unfinished-{}-{number}", std::process::id()));
    let file = File::create_new(&draft)?;
    fill(file, contents, earlier).and_then(|()| fs::rename(&draft, &target)).inspect_err(|_| {
        _ = fs::remove_file(&draft);
    })
}

fn fill(mut file: File, contents: &[u8], earlier: Option<fs::Metadata>) -> io::Result<()> {
    let Some(earlier) = earlier else { return file.write_all(contents) };
    // Some file systems have no permissions to copy.
    _ = file.set_permissions(earlier.permissions());
    file.write_all(contents)?;
    // A network drive may report a full disk only now.
    file.sync_all()
}
