//! The rules of docs/architecture.md, checked on the source text. Unit tests may import what they like.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::LazyLock;

use crate::support::project;

/// From the bottom up. A module may use its own floor and those below.
const FLOORS: &[&[&str]] = &[
    &["grammar", "lr", "ll", "language", "document"],
    &["notation"],
    &["reading", "marking"],
    &["question"],
    &["exercise", "report"],
    &["course", "authoring", "engine", "fuzzing"],
    &["web"],
    &["cli"],
];

/// These do no I/O and know no file format.
const PURE: &[&str] = &["grammar", "lr", "ll", "language"];

/// A path from the crate's root, such as `["lr", "table"]`.
type Name = Vec<String>;

struct Module {
    /// Without comments and unit tests.
    code: String,
    /// Each path that the code mentions, with the name that a `use` gives it.
    paths: Vec<(Name, Option<String>)>,
}

static MODULES: LazyLock<BTreeMap<Name, Module>> = LazyLock::new(|| {
    let mut modules = BTreeMap::new();
    load(&project("src"), &[], &mut modules);
    modules.remove(&vec!["main".to_owned()]);
    modules
});

fn load(folder: &Path, parent: &[String], modules: &mut BTreeMap<Name, Module>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_string_lossy().into_owned();
        let name = match stem.as_str() {
            "tests" => continue,
            "mod" | "lib" => parent.to_vec(),
            _ => [parent, &[stem]].concat(),
        };
        if path.is_dir() {
            load(&path, &name, modules);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let module = Module::read(&name, &std::fs::read_to_string(path).unwrap());
            modules.insert(name, module);
        }
    }
}

impl Module {
    fn read(name: &[String], source: &str) -> Self {
        let lines = source.lines().take_while(|line| !line.ends_with("mod tests {"));
        let code = lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
        let (words, mut paths) = (words(&code), Vec::new());
        let mut rest = words.as_slice();
        while let [word, after @ ..] = rest {
            rest = match (*word, after) {
                ("use", [_, ":", ..]) => read_path(after, name.to_vec(), true, &mut paths),
                ("crate" | "super", [":", ..]) => read_path(rest, name.to_vec(), false, &mut paths),
                _ => after,
            };
        }
        Self { code, paths }
    }
}

/// Identifiers, and every other character but white space on its own.
fn words(code: &str) -> Vec<&str> {
    let (mut words, mut rest) = (Vec::new(), code.trim_start());
    while let Some(first) = rest.chars().next() {
        let end = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let (word, after) = rest.split_at(end.max(first.len_utf8()));
        words.push(word);
        rest = after.trim_start();
    }
    words
}

/// Reads `a::{b, c::d as e}` as the continuation of `path`, and returns the words after it.
fn read_path<'w>(
    mut words: &'w [&'w str],
    mut path: Name,
    is_use: bool,
    paths: &mut Vec<(Name, Option<String>)>,
) -> &'w [&'w str] {
    match words[0] {
        "{" => {
            while words[0] != "}" {
                words = if words[1] == "}" {
                    &words[1..]
                } else {
                    read_path(&words[1..], path.clone(), is_use, paths)
                };
            }
            return &words[1..];
        }
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        "self" => {}
        word => path.push(word.to_owned()),
    }
    let (name, rest) = match &words[1..] {
        [":", ":", rest @ ..] => return read_path(rest, path, is_use, paths),
        ["as", alias, rest @ ..] => (Some((*alias).to_owned()), rest),
        rest => (path.last().cloned(), rest),
    };
    paths.push((path, name.filter(|_| is_use)));
    rest
}

/// The module that defines what `path` names, found by following re-exports.
fn home(path: &[String]) -> Name {
    let depth = (0..=path.len()).rfind(|&depth| MODULES.contains_key(&path[..depth])).unwrap();
    let (module, item) = (&path[..depth], path.get(depth));
    let imported = MODULES[module].paths.iter().find(|(_, name)| item.is_some() && name.as_ref() == item);
    match imported {
        Some((source, _)) if source.get(..=depth) != path.get(..=depth) => home(source),
        _ => module.to_vec(),
    }
}

/// Each module with one that it uses.
fn imports() -> BTreeSet<(&'static Name, Name)> {
    let of = |(name, module): (&'static Name, &'static Module)| {
        module.paths.iter().map(move |(path, _)| (name, home(path)))
    };
    MODULES.iter().flat_map(of).filter(|(user, used)| !user.is_empty() && !used.is_empty()).collect()
}

fn floor(module: &str) -> usize {
    FLOORS.iter().position(|floor| floor.contains(&module)).unwrap_or_else(|| panic!("{module} has no floor"))
}

fn assert_none(faults: impl IntoIterator<Item = String>) {
    let faults: Vec<String> = faults.into_iter().collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn a_re_export_is_followed_to_its_file() {
    let name = |path: &str| path.split("::").map(str::to_owned).collect::<Name>();
    assert_eq!(home(&name("Method")), name("lr::method"));
    assert!(imports().contains(&(&name("lr::table"), name("lr::automaton"))));
}

#[test]
fn imports_point_down() {
    let are_apart = |one: &str, other: &str| {
        (one, other) == ("reading", "marking") || (one == "document" && PURE.contains(&other))
    };
    let is_wrong =
        |user: &str, used: &str| floor(used) > floor(user) || are_apart(user, used) || are_apart(used, user);
    let wrong = imports().into_iter().filter(|(user, used)| is_wrong(&user[0], &used[0]));
    assert_none(wrong.map(|(user, used)| format!("{} uses {}", user.join("/"), used.join("/"))));
}

/// A folder's `mod.rs` is not among its files here: it may both call them and define what they share.
#[test]
fn the_files_and_folders_of_one_folder_form_no_circle() {
    let mut uses: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (user, used) in imports() {
        if let Some(fork) = user.iter().zip(&used).position(|(one, other)| one != other) {
            uses.entry(user[..=fork].join("/")).or_default().insert(used[..=fork].join("/"));
        }
    }
    let reaches = |from: &String, to: &String| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![from]);
        while let Some(module) = pending.pop() {
            pending.extend(uses.get(module).into_iter().flatten().filter(|&used| seen.insert(used)));
        }
        seen.contains(to)
    };
    let edges = uses.iter().flat_map(|(user, used)| used.iter().map(move |used| (user, used)));
    let in_circles = edges.filter(|(user, used)| reaches(used, user));
    assert_none(in_circles.map(|(user, used)| format!("{user} uses {used}, which leads back to it")));
}

#[test]
fn a_type_has_its_methods_in_its_own_top_module() {
    let mut faults = Vec::new();
    for (name, module) in MODULES.iter() {
        let headers = module.code.lines().filter(|line| line.starts_with("impl") && !line.contains(" for "));
        for header in headers {
            let own = header.split_whitespace().nth(1).and_then(|own| own.split('<').next());
            let import = module.paths.iter().find(|(_, imported)| imported.as_deref() == own);
            if import.is_some_and(|(path, _)| home(path).first() != name.first()) {
                faults.push(format!("{} has `{header}`", name.join("/")));
            }
        }
    }
    assert_none(faults);
}

#[test]
fn the_engine_is_pure_and_no_score_depends_on_a_clock() {
    let mut faults = Vec::new();
    for (name, module) in MODULES.iter().filter(|(name, _)| !name.is_empty()) {
        let banned: &[&str] = match name[0].as_str() {
            top if PURE.contains(&top) => &["::now(", "serde", "std::fs", "std::io", "std::env", "println!"],
            top if floor(top) <= floor("exercise") => &["Instant::now(", "SystemTime::now("],
            _ => &[],
        };
        let found = banned.iter().filter(|word| module.code.contains(*word));
        faults.extend(found.map(|word| format!("{} has `{word}`", name.join("/"))));
    }
    assert_none(faults);
}
