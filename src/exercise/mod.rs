//! Loads exercises and `grader.toml`, and grades a submission.

mod config;
mod echo;
mod grading;
mod pages;
mod precedence;
mod sheets;

use std::path::Path;

pub(crate) use config::{Config, Policy};
pub(crate) use grading::Grading;
pub(crate) use pages::given_rows;

use crate::document::{self, Error, Fault, Fields, Node, Place, Value};
use crate::grammar::{Conventions, Grammar, WrittenRule};
use crate::lr::Method;
use crate::marking::Key;
use crate::notation::{build_grammar, node_text, read_rules};
use crate::question::{Points, Question, read_method};

/// The format of exercises and `grader.toml` that this release reads.
const VERSION: &str = "1";

/// An exercise with its key. Load it once, then grade any number of submissions from any number of threads.
#[derive(Debug)]
pub struct Exercise {
    pub(crate) name: String,
    pub(crate) title: String,
    /// The file as it was read, for tools that rewrite it or point into it.
    pub(crate) source: Source,
    pub(crate) method: Option<Method>,
    pub(crate) policy: Policy,
    pub(crate) key: Key,
    pub(crate) questions: Vec<Question>,
    /// Indices into `questions`, in the order of marking.
    marking_order: Vec<usize>,
}

/// What an exercise was made from.
#[derive(Debug)]
pub(crate) struct Source {
    pub file: String,
    pub text: String,
    pub tree: Node,
    pub rules: Vec<WrittenRule>,
    /// Where the grammar's first line is.
    pub grammar_place: Place,
    /// The exercise's own conventions, without the course's.
    pub conventions: Conventions,
    pub config: Config,
}

impl Exercise {
    /// Reads an exercise file, with the nearest `grader.toml` in or above its folder.
    ///
    /// # Errors
    /// Every fault in the exercise, an `expected` that disagrees with the key among them.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::load_with(path, &Config::for_exercise(path, None)?)
    }

    /// Reads an exercise from YAML, with the built-in defaults. `name` stands for the file's stem.
    ///
    /// # Errors
    /// As for [`Exercise::load`].
    pub fn from_yaml(name: &str, yaml: &str) -> Result<Self, Error> {
        Self::read(name, name, yaml, &Config::default())
    }

    pub(crate) fn load_with(path: &Path, config: &Config) -> Result<Self, Error> {
        let source = document::load_file(path, &config.limits)?;
        let text = document::decode(&source).map_err(|fault| fault.in_file(&source.name))?;
        Self::read(&path.file_stem().unwrap_or_default().to_string_lossy(), &source.name, &text, config)
    }

    pub(crate) fn read(name: &str, file: &str, text: &str, config: &Config) -> Result<Self, Error> {
        let (exercise, faults) = Self::read_with_faults(name, file, text, config)?;
        if faults.is_empty() { Ok(exercise) } else { Err(located(faults, file, text)) }
    }

    /// As much of the exercise as is sound, and what is not. Only a faulty grammar is an `Err`.
    pub(crate) fn read_with_faults(
        name: &str,
        file: &str,
        text: &str,
        config: &Config,
    ) -> Result<(Self, Vec<Fault>), Error> {
        let tree =
            document::read_yaml(text, &config.limits).map_err(|fault| located(vec![fault], file, text))?;
        if tree.as_map().is_none() || (tree.get("answers").is_some() && tree.get("grammar").is_none()) {
            let fix = "an exercise is YAML with `grammar` and `questions`, and comes before the submission: `grade EXERCISE SUBMISSION`";
            return Err(Fault::new(Place::default(), "this is not an exercise", fix).in_file(file).into());
        }
        let mut fields = Fields::of(&tree, "the exercise");
        read_version(&mut fields);
        let title = fields.text("title").unwrap_or(name).to_owned();
        let method =
            read_method(&mut fields).map(Some).or(tree.get("method").is_none().then_some(None)).ok_or(());
        let conventions = config::read_conventions(&mut fields);
        let policy = config::read_policy(&mut fields, config.policy);
        let (grammar_place, rules) = read_grammar(&mut fields);
        let levels = precedence::read_levels(&mut fields, rules.as_deref());
        let grammar: Option<Grammar> = rules.as_deref().and_then(|rules| {
            build_grammar(rules, grammar_place, &conventions, &config.conventions, &levels)
                .map_err(|faults| fields.faults.extend(faults))
                .ok()
        });
        let key = grammar.map(|grammar| Key::new(grammar, config.words.clone(), config.limits.clone()));
        let questions = read_questions(&mut fields, key.as_ref(), method);
        let mut faults = fields.finish();
        let (Some(key), Some(rules)) = (key, rules) else { return Err(located(faults, file, text)) };

        let mut marking_order: Vec<usize> = (0..questions.len()).collect();
        marking_order.sort_by_key(|&index| questions[index].stage);
        let source = Source {
            file: file.to_owned(),
            text: text.to_owned(),
            tree,
            rules,
            grammar_place,
            conventions,
            config: config.clone(),
        };
        let exercise = Self {
            name: name.to_owned(),
            title,
            source,
            method: method.unwrap_or_default(),
            policy,
            key,
            questions,
            marking_order,
        };
        faults.extend(exercise.check_expected());
        Ok((exercise, faults))
    }

    /// The file's stem.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its `title`, or else its name.
    pub fn title(&self) -> &str {
        &self.title
    }

    pub(crate) fn ids(&self) -> Vec<&str> {
        self.questions.iter().map(|question| question.id.as_str()).collect()
    }

    pub(crate) fn max_score(&self) -> Points {
        self.questions.iter().map(|question| question.points).sum()
    }
}

/// The faults in the order of the file, each with its source line.
pub(crate) fn located(mut faults: Vec<Fault>, file: &str, text: &str) -> Error {
    faults.sort_by_key(|fault| fault.place);
    faults.dedup();
    faults.into_iter().map(|fault| fault.in_file(file).quoting(text)).collect::<Vec<_>>().into()
}

fn read_version(fields: &mut Fields<'_>) {
    let wanted = format!("{VERSION}, the only format that this release reads, or upgrade `grade`");
    fields.parsed("version", &wanted, |text| (text == VERSION).then_some(()));
}

/// The rules, from a block of text or a list of lines, and where they start.
fn read_grammar(fields: &mut Fields<'_>) -> (Place, Option<Vec<WrittenRule>>) {
    let Some(node) = fields.required("grammar", "|`, and under it one rule a line, as `S -> a S | b") else {
        return (Place::default(), None);
    };
    if matches!(node.value, Value::Map(_)) {
        fields.fault(
            node.place,
            "`grammar` must be text",
            "write `grammar: |`, and under it one rule a line, as `S -> a S | b`",
        );
        return (node.place, None);
    }
    (
        node.place,
        read_rules(&node_text(node, "\n"), node.place).map_err(|faults| fields.faults.extend(faults)).ok(),
    )
}

fn read_questions(
    fields: &mut Fields<'_>,
    key: Option<&Key>,
    method: Result<Option<Method>, ()>,
) -> Vec<Question> {
    let example = "[{id: table, kind: table}]";
    let Some(node) = fields.required("questions", example) else { return Vec::new() };
    let nodes = node.as_list().unwrap_or_default();
    if nodes.is_empty() {
        fields.fault(
            node.place,
            "`questions` must be a list of at least one question",
            format!("write `questions: {example}`"),
        );
    }
    let mut ids = rustc_hash::FxHashSet::default();
    for (id, place) in
        nodes.iter().filter_map(|node| node.get("id")).filter_map(|id| Some((id.as_text()?, id.place)))
    {
        if !ids.insert(id.trim().to_lowercase()) {
            fields.fault(
                place,
                format!("two questions have the id `{id}`"),
                "give each its own; letter case does not tell them apart",
            );
        }
    }
    nodes.iter().filter_map(|node| Question::load(node, key, method, &mut fields.faults)).collect()
}
