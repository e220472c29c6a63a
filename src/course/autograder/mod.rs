//! The zip that Gradescope builds an autograder from: two scripts, the exercise and the program.
//!
//! Gradescope's image is x86-64 Linux, and its C library may be older than ours. So the program is
//! either linked statically, or travels with the loader and the libraries that it runs on here.

use std::io::{self, Cursor, Write};
use std::path::Path;
use std::process::Command;

use zip::write::SimpleFileOptions;

use crate::document::{self, Fault, Limits, Place, Source, safe_stem};
use crate::exercise::Exercise;
use crate::report::platform::FAILURE;

const HOW_TO_BUILD: &str = "pass `--binary FILE` with a static x86-64 Linux build of `grade`. To make one on any system, \
    in grade's source folder run `rustup target add x86_64-unknown-linux-musl` and then `cargo rustc --release --bin grade \
    --target x86_64-unknown-linux-musl -- -C linker=rust-lld`; FILE is target/x86_64-unknown-linux-musl/release/grade";

/// A `grade` that runs on any x86-64 Linux.
pub(crate) struct Program {
    executable: Vec<u8>,
    /// For a dynamic build its loader first, and then its libraries under the names that it asks for.
    libraries: Vec<Source>,
}

#[derive(Debug, PartialEq, Eq)]
enum Linking<'a> {
    Static,
    Dynamic { loader: &'a str },
}

/// How an x86-64 ELF program is linked. `None` for any other file.
fn linking(elf: &[u8]) -> Option<Linking<'_>> {
    const X86_64: usize = 62;
    const INTERPRETER: usize = 3;
    let bytes = |at: usize, length: usize| elf.get(at..at.checked_add(length)?);
    let number = |at: usize, length: usize| {
        Some(bytes(at, length)?.iter().rfold(0, |sum, &byte| sum << 8 | usize::from(byte)))
    };
    (elf.starts_with(b"\x7fELF\x02\x01") && number(0x12, 2)? == X86_64).then_some(())?;
    let (table, size, count) = (number(0x20, 8)?, number(0x36, 2)?, number(0x38, 2)?);
    for index in 0..count {
        let segment = table.checked_add(index * size)?;
        if number(segment, 4)? == INTERPRETER {
            let loader = str::from_utf8(bytes(number(segment + 8, 8)?, number(segment + 32, 8)?)?).ok()?;
            return Some(Linking::Dynamic { loader: loader.trim_end_matches('\0') });
        }
    }
    Some(Linking::Static)
}

fn load(path: &Path) -> Result<Vec<u8>, Fault> {
    Ok(document::load_file(path, &Limits { file_bytes: 1 << 30, ..Limits::default() })?.bytes)
}

fn refusal(cause: impl Into<String>) -> Fault {
    Fault::new(Place::default(), cause, HOW_TO_BUILD)
}

impl Program {
    /// A build that the user names. Its libraries may be on another machine, so it must need none.
    pub fn named(path: &Path) -> Result<Self, Fault> {
        let executable = load(path)?;
        let cause = match linking(&executable) {
            Some(Linking::Static) => return Ok(Self { executable, libraries: Vec::new() }),
            Some(Linking::Dynamic { .. }) => {
                "this program is linked dynamically, so it may not start on Gradescope"
            }
            None => "this is not a program for x86-64 Linux, which is what Gradescope runs",
        };
        Err(refusal(cause).in_file(&path.to_string_lossy()))
    }

    /// The program that is running.
    pub fn this() -> Result<Self, Fault> {
        let path = std::env::current_exe()
            .map_err(|error| refusal(format!("this program cannot find its own file: {error}")))?;
        let executable = load(&path)?;
        let libraries = match linking(&executable).filter(|_| cfg!(target_os = "linux")) {
            Some(Linking::Static) => Vec::new(),
            Some(Linking::Dynamic { loader }) => libraries(loader, &path)?,
            None => {
                let (system, processor) = (std::env::consts::OS, std::env::consts::ARCH);
                return Err(refusal(format!(
                    "this `grade` is for {system} on {processor}, and Gradescope runs x86-64 Linux"
                )));
            }
        };
        Ok(Self { executable, libraries })
    }

    /// How the scripts call it.
    fn command(&self) -> String {
        let through =
            |loader: &Source| format!(r#""$source/bin/{}" --library-path "$source/bin" "#, loader.name);
        self.libraries.first().map(through).unwrap_or_default() + r#""$source/bin/grade""#
    }
}

/// The loader lists each library as `libc.so.6 => /lib/libc.so.6 (0x7f00)`.
fn libraries(loader: &str, program: &Path) -> Result<Vec<Source>, Fault> {
    let listing = Command::new(loader)
        .arg("--list")
        .arg(program)
        .output()
        .ok()
        .filter(|output| output.status.success());
    let listing = listing.ok_or_else(|| refusal("this program's libraries cannot be listed"))?.stdout;
    let listing = String::from_utf8_lossy(&listing);
    let found = listing.lines().filter_map(|line| line.trim().rsplit_once(" (")?.0.split_once(" => "));
    let library =
        |(name, path): (&str, &str)| Ok(Source { name: name.to_owned(), bytes: load(Path::new(path))? });
    [("loader", loader)]
        .into_iter()
        .chain(found.filter(|(name, _)| !name.contains('/')))
        .map(library)
        .collect()
}

/// `flags` are added to the command that grades, each after a space.
pub(crate) fn autograder_zip(exercise: &Exercise, program: &Program, flags: &str) -> Result<Vec<u8>, Fault> {
    let config = exercise.source.config.path.as_deref().map(load).transpose()?.unwrap_or_default();
    // A safe stem holds nothing that the shell acts on between double quotes.
    let exercise_file = format!("exercise/{}.yaml", safe_stem(exercise.name()));
    let script = |template: &str| {
        let failure = serde_json::json!({"score": 0, "output": FAILURE});
        let script =
            template.replace('\r', "").replace("@FAILURE@", &failure.to_string()).replace("@FLAGS@", flags);
        script
            .replace("@GRADE@", &program.command())
            .replace("@EXERCISE@", &format!(r#""$source/{exercise_file}""#))
    };
    let pack = || -> io::Result<Vec<u8>> {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let mut add = |name: &str, bytes: &[u8], mode: u32| {
            zip.start_file(
                name,
                SimpleFileOptions::default().unix_permissions(mode).compression_level(Some(1)),
            )?;
            zip.write_all(bytes)
        };
        add("setup.sh", script(include_str!("assets/setup.sh")).as_bytes(), 0o755)?;
        add("run_autograder", script(include_str!("assets/run_autograder")).as_bytes(), 0o755)?;
        add(&exercise_file, exercise.source.text.as_bytes(), 0o644)?;
        add("grader.toml", &config, 0o644)?;
        add("bin/grade", &program.executable, 0o755)?;
        for library in &program.libraries {
            add(&format!("bin/{}", library.name), &library.bytes, 0o755)?;
        }
        Ok(zip.finish()?.into_inner())
    };
    pack().map_err(|error| Fault::new(Place::default(), format!("the zip cannot be made: {error}"), ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A header and one segment, laid out as in the System V ABI.
    fn elf(machine: u8, segment_type: u8) -> Vec<u8> {
        let mut bytes = [b"\x7fELF\x02\x01".as_slice(), &[0; 114], b"/ld.so\0"].concat();
        for (at, value) in
            [(0x12, machine), (0x20, 64), (0x36, 56), (0x38, 1), (64, segment_type), (72, 120), (96, 7)]
        {
            bytes[at] = value;
        }
        bytes
    }

    #[test]
    fn only_an_x86_64_program_has_a_linking() {
        assert_eq!(linking(&elf(62, 1)), Some(Linking::Static));
        assert_eq!(linking(&elf(62, 3)), Some(Linking::Dynamic { loader: "/ld.so" }));
        assert_eq!(linking(&elf(183, 1)), None);
        assert!((0..127).all(|length| linking(&elf(62, 3)[..length]).is_none()));
    }
}
