//! A grammar from any file that holds one: plain rules, a yacc file or an exercise.

use std::path::Path;

use super::lint::lint;
use crate::document::{self, Error, Fault, Place};
use crate::exercise::{Config, Exercise, located};
use crate::grammar::{Conventions, Grammar, WrittenRule};
use crate::notation::{build_grammar, place_of, read_rules, read_yacc};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Notation {
    Rules,
    Yacc,
    Exercise,
}

pub(crate) struct GrammarFile {
    pub grammar: Grammar,
    pub(super) notation: Notation,
    pub(super) rules: Vec<WrittenRule>,
    pub(super) file: String,
    text: String,
    /// Where the rules start.
    origin: Place,
    /// What is wrong with an exercise apart from its grammar.
    faults: Vec<Fault>,
}

impl GrammarFile {
    pub fn load(path: &Path, config: &Config) -> Result<Self, Error> {
        let source = document::load_file(path, &config.limits)?;
        let text = document::decode(&source).map_err(|fault| fault.in_file(&source.name))?;
        let (notation, file) = (notation(&source.extension(), &text), source.name);
        let (mut origin, mut faults) = (Place::on_line(1), Vec::new());
        let read = match notation {
            Notation::Yacc => read_yacc(&text),
            Notation::Rules => read_rules(&text, origin).and_then(|rules| {
                Ok((build_grammar(&rules, origin, &Conventions::default(), &config.conventions, &[])?, rules))
            }),
            Notation::Exercise => {
                let exercise;
                (exercise, faults) = Exercise::read_with_faults("", &file, &text, config)?;
                origin = exercise.source.grammar_place;
                Ok((exercise.key.grammar().clone(), exercise.source.rules))
            }
        };
        let (grammar, rules) = read.map_err(|faults| located(faults, &file, &text))?;
        Ok(Self { grammar, notation, rules, file, text, origin, faults })
    }

    pub fn warnings(&self) -> Vec<Fault> {
        let warnings = lint(&self.grammar, &|rule| place_of(self.origin, self.rules[rule].line));
        located([warnings, self.faults.clone()].concat(), &self.file, &self.text).faults().to_vec()
    }
}

/// By the extension, or else by a line that only one notation has.
fn notation(extension: &str, text: &str) -> Notation {
    match extension {
        "y" | "yy" | "ypp" | "yacc" | "bison" => Notation::Yacc,
        "yaml" | "yml" | "json" => Notation::Exercise,
        _ if text.lines().any(|line| line.trim_end() == "%%") => Notation::Yacc,
        _ if text.lines().any(|line| line.starts_with("questions:")) => Notation::Exercise,
        _ => Notation::Rules,
    }
}
