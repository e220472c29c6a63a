//! Imports point down.

use std::path::Path;

use crate::support::project;

/// A module may use only those before it.
const ORDER: [&str; 16] = [
    "document",
    "grammar",
    "lr",
    "ll",
    "language",
    "notation",
    "reading",
    "marking",
    "question",
    "report",
    "exercise",
    "engine",
    "authoring",
    "course",
    "web",
    "cli",
];

/// The source under `path`, without its unit tests.
fn source(path: &Path) -> String {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| source(&entry.unwrap().path())).collect(),
        Err(_)
            if path.extension().is_none_or(|extension| extension != "rs") || path.ends_with("tests.rs") =>
        {
            String::new()
        }
        Err(_) => std::fs::read_to_string(path)
            .unwrap_or_default()
            .split("#[cfg(test)]\nmod tests {")
            .next()
            .unwrap()
            .to_owned(),
    }
}

#[test]
fn no_module_uses_one_above_it() {
    for (floor, module) in ORDER.iter().enumerate() {
        let text =
            source(&project(&format!("src/{module}"))) + &source(&project(&format!("src/{module}.rs")));
        assert!(!text.is_empty(), "{module}");
        let pure = ["document"].into_iter().filter(|_| ["grammar", "lr", "ll", "language"].contains(module));
        for other in ORDER[floor + 1..].iter().copied().chain(pure) {
            assert!(!text.contains(&format!("crate::{other}")), "{module} uses {other}");
        }
    }
}
