//! The grammars in any file that holds some: plain rules, a yacc file or an exercise.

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
    /// At least one. Only a sheet with `parts` has more.
    pub grammars: Vec<FileGrammar>,
    pub(super) notation: Notation,
    pub(super) file: String,
    text: String,
}

pub(crate) struct FileGrammar {
    pub grammar: Grammar,
    pub(super) rules: Vec<WrittenRule>,
    /// The number of its part, counted from 1.
    pub part: usize,
    /// The title of its part.
    pub title: Option<String>,
    /// Where the rules start.
    origin: Place,
    /// What is wrong with an exercise apart from its grammars. The first grammar has all of that.
    faults: Vec<Fault>,
}

impl GrammarFile {
    pub fn load(path: &Path, config: &Config) -> Result<Self, Error> {
        let source = document::load_file(path, &config.limits)?;
        let text = document::decode(&source).map_err(|fault| fault.in_file(&source.name))?;
        let (notation, file) = (notation(&source.extension(), &text), source.name);
        let origin = Place::on_line(1);
        let only = |(grammar, rules)| {
            vec![FileGrammar { grammar, rules, part: 1, title: None, origin, faults: Vec::new() }]
        };
        let grammars = match notation {
            Notation::Yacc => read_yacc(&text).map(only),
            Notation::Rules => read_rules(&text, origin).and_then(|rules| {
                let grammar =
                    build_grammar(&rules, origin, &Conventions::default(), &config.conventions, &[])?;
                Ok(only((grammar, rules)))
            }),
            Notation::Exercise => {
                let (exercise, faults) = Exercise::read_with_faults("", &file, &text, config)?;
                of_exercise(&exercise, faults)
            }
        };
        Ok(Self { grammars: grammars.map_err(|faults| located(faults, &file, &text))?, notation, file, text })
    }

    /// Whether the file holds rules and nothing else.
    pub fn is_bare_grammar(&self) -> bool {
        self.notation == Notation::Yacc || (self.notation == Notation::Rules && self.text.contains("->"))
    }

    pub fn warnings(&self, of: &FileGrammar) -> Vec<Fault> {
        let warnings = lint(&of.grammar, &|rule| place_of(of.origin, of.rules[rule].line));
        located([warnings, of.faults.clone()].concat(), &self.file, &self.text).faults().to_vec()
    }
}

fn of_exercise(exercise: &Exercise, mut faults: Vec<Fault>) -> Result<Vec<FileGrammar>, Vec<Fault>> {
    let mut grammars = Vec::new();
    for (index, part) in exercise.parts.iter().enumerate() {
        grammars.extend(part.given.as_ref().map(|given| FileGrammar {
            grammar: given.key.grammar().clone(),
            rules: given.rules.clone(),
            part: index + 1,
            title: part.title.clone(),
            origin: given.place,
            faults: std::mem::take(&mut faults),
        }));
    }
    if grammars.is_empty() {
        let fix = "put the rules to describe in a text file, one a line, as `S -> a S | b`";
        faults.push(Fault::new(Place::default(), "the exercise gives no grammar", fix));
        return Err(faults);
    }
    Ok(grammars)
}

/// By the extension, or else by a line that only one notation has.
fn notation(extension: &str, text: &str) -> Notation {
    match extension {
        "y" | "yy" | "ypp" | "yacc" | "bison" => Notation::Yacc,
        "yaml" | "yml" | "json" => Notation::Exercise,
        _ if text.lines().any(|line| line.trim_end() == "%%") => Notation::Yacc,
        _ if text.lines().any(|line| line.starts_with("questions:") || line.trim_end() == "parts:") => {
            Notation::Exercise
        }
        _ => Notation::Rules,
    }
}
