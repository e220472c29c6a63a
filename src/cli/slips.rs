//! Slips of the hand: what was likely meant by a command line that cannot be carried out.

use std::ffi::OsString;
use std::path::Path;

use crate::authoring::GrammarFile;
use crate::document::{Error, Fault, Place};
use crate::exercise::{Config, Exercise};

/// What people call a command, where that is no misspelling of its name.
const OTHER_NAMES: &[(&str, &str)] = &[
    ("key", "solve"),
    ("solution", "solve"),
    ("answers", "solve"),
    ("lint", "check"),
    ("validate", "check"),
    ("class", "batch"),
    ("create", "new"),
    ("practice", "serve"),
    ("practise", "serve"),
    ("worksheet", "handout"),
    ("version", "--version"),
];

/// Grading one submission takes no command.
const NAMES_FOR_GRADING: &[&str] = &["grade", "mark", "run"];

fn fault(cause: String, fix: String) -> Fault {
    Fault::new(Place::default(), cause, fix)
}

/// A command that is misspelled, or stands after the exercise. `words` are without the program's name.
pub(super) fn misplaced_command(words: &[OsString], commands: &[&str]) -> Option<Fault> {
    // A word that names a file is that file, whatever else it looks like.
    let bare = |index: usize| {
        let word = words.get(index)?.to_str()?;
        (word.chars().all(char::is_alphabetic) && !Path::new(word).exists()).then_some(word)
    };
    let line = |words: &mut dyn Iterator<Item = &OsString>| {
        words.map(|word| format!(" {}", quoted(Path::new(word)))).collect::<String>()
    };
    let first = words.first()?.to_string_lossy();
    if commands.contains(&&*first) || first.starts_with('-') {
        return None;
    }
    if let Some(command) = bare(1).filter(|word| commands.contains(word)) {
        let rest = line(&mut words[..1].iter().chain(&words[2..]));
        return Some(fault(
            format!("the command `{command}` comes first"),
            format!("run `grade {command}{rest}`"),
        ));
    }
    let (word, rest) = (bare(0)?.to_lowercase(), line(&mut words[1..].iter()));
    let other_name = OTHER_NAMES.iter().find(|&&(name, _)| name == word).map(|&(_, command)| command);
    let meant = match other_name.or_else(|| misspelled(&word, commands.iter().copied())) {
        _ if NAMES_FOR_GRADING.contains(&word.as_str()) => format!("grade{rest}"),
        Some(command) => format!("grade {command}{rest}"),
        None => return None,
    };
    Some(fault(format!("`{first}` is neither a command nor a file"), format!("did you mean `{meant}`?")))
}

/// Why `path` did not load as an exercise: a likely slip if there is one, or else `error` itself.
pub(super) fn not_an_exercise(path: &Path, error: Error) -> Error {
    let name = path.to_string_lossy();
    if let Some(meant) = nearby_file(path) {
        return fault("there is no such file".to_owned(), format!("did you mean {meant}?"))
            .in_file(&name)
            .into();
    }
    let is_text = path.is_file()
        && !path.extension().is_some_and(|end| ["yaml", "yml", "json"].iter().any(|e| *e == end));
    if is_text && GrammarFile::load(path, &Config::default()).is_ok_and(|file| file.is_bare_grammar()) {
        let fix = format!("write an exercise for it with `grade new {} -o exercise.yaml`", quoted(path));
        return fault("this is a grammar, not an exercise".to_owned(), fix).in_file(&name).into();
    }
    error
}

/// The submission stands where the exercise belongs, and the exercise where the submission does.
pub(super) fn swapped(exercise: &Path, submission: &Path) -> Option<Fault> {
    // Standard input can be read only once.
    Exercise::load(Some(submission).filter(|path| path.is_file())?).ok()?;
    if exercise.is_file() && Exercise::load_with(exercise, &Config::default()).is_ok() {
        return None;
    }
    let fix = format!("run `grade {} {}`", quoted(submission), quoted(exercise));
    Some(fault("the exercise comes first, and then the submission".to_owned(), fix))
}

/// Several students' work was given to the command that grades one student's.
pub(super) fn whole_class(exercise: &Path, cause: &str, paths: &str) -> Fault {
    fault(
        cause.to_owned(),
        format!("grade a class with `grade batch {} {paths} --out graded`", quoted(exercise)),
    )
}

/// A path as it would be typed.
pub(super) fn quoted(path: &Path) -> String {
    let text = path.to_string_lossy();
    if text.contains(char::is_whitespace) { format!("\"{text}\"") } else { text.into_owned() }
}

/// For a path that leads nowhere, an exercise in the same folder with nearly that name.
fn nearby_file(path: &Path) -> Option<String> {
    let wanted =
        path.file_stem().filter(|_| !path.exists() && path != Path::new("-"))?.to_str()?.to_lowercase();
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let names = folder.read_dir().ok()?.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let mut names: Vec<String> =
        names.filter(|name| name.ends_with(".yaml") || name.ends_with(".yml")).collect();
    names.sort();
    let stem = |name: &str| name.rsplit_once('.').map_or(0, |(stem, _)| stem.len());
    let meant = misspelled(&wanted, names.iter().map(|name| &name[..stem(name)]))?;
    Some(quoted(&path.with_file_name(names.iter().find(|name| &name[..stem(name)] == meant)?)))
}

/// The nearest candidate that `word` abbreviates, or that is one slip away, or two if the word is long.
fn misspelled<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let slips = |candidate: &str| match candidate.to_lowercase() {
        candidate if word.len() >= 3 && candidate != word && candidate.starts_with(word) => 1,
        candidate => strsim::osa_distance(word, &candidate),
    };
    let allowed = if word.len() > 5 { 2 } else { 1 };
    candidates.filter(|candidate| slips(candidate) <= allowed).min_by_key(|candidate| slips(candidate))
}
