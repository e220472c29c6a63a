//! Loads exercises and `grader.toml`, and grades a submission.

mod asked;
mod config;
mod controls;
mod echo;
mod expected;
mod grading;
mod headings;
mod late;
mod part;
mod preamble;
mod precedence;
mod spellings;
mod submission;
mod templates;

use std::path::Path;
use std::sync::Arc;

pub(crate) use asked::Asked;
pub(crate) use config::{Config, Policy, VERB_KEYS};
pub(crate) use grading::Grading;
pub(crate) use headings::Statement;
pub(crate) use late::{LateRule, Moment};
use part::Defaults;
pub(crate) use part::Part;
pub(crate) use templates::given_rows;

use crate::document::{self, Error, Fault, Fields, Limits, Node, Place};
use crate::ll::AnyMethod;
use crate::marking::Key;
use crate::question::{Points, Question};

/// The format of exercises and `grader.toml` that this release reads.
const VERSION: &str = "1";

/// An exercise with its keys. Load it once, then grade any number of submissions from any number of threads.
#[derive(Debug)]
pub struct Exercise {
    pub(crate) name: String,
    pub(crate) title: String,
    /// The author's words on how to hand in.
    hand_in: Option<String>,
    /// The file as it was read, for tools that rewrite it or point into it.
    pub(crate) source: Source,
    method: Option<AnyMethod>,
    pub(crate) policy: Policy,
    /// Superseded by each part's and each question's key. It is the first question's.
    pub(crate) key: Arc<Key>,
    /// At least one.
    pub(crate) parts: Vec<Part>,
    /// The questions of all parts, in the order of the file.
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
    /// The course's defaults, with the exercise's own words added.
    pub config: Config,
    /// What was doubtful in the file, for `check` to show.
    pub warnings: Vec<Fault>,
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
        let mut tree =
            document::read_yaml(text, &config.limits).map_err(|fault| located(vec![fault], file, text))?;
        if tree.as_map().is_none()
            || (tree.get("answers").is_some()
                && tree.get("questions").is_none()
                && tree.get("grammar").is_none())
        {
            let fix = "an exercise is YAML with `grammar` and `questions`, and comes before the submission: `grade EXERCISE SUBMISSION`";
            return Err(Fault::new(Place::default(), "this is not an exercise", fix).in_file(file).into());
        }
        let warnings = controls::make_visible(&mut tree);
        let mut fields = Fields::of(&tree, "the exercise");
        read_version(&mut fields);
        let title = fields.text("title").unwrap_or(name).to_owned();
        let defaults = Defaults::none().read(&mut fields, &tree);
        let policy = config::read_policy(&mut fields, config.policy);
        let hand_in = fields.text("hand_in").map(str::to_owned);
        let words = fields.section("words", |fields| config::read_words(fields, config.words.clone()));
        let config = Config { words, ..config.clone() };
        let parts = read_parts(&mut fields, &tree, &defaults, &config);
        let mut faults = [fields.finish(), repeated_ids(&tree)].concat();
        let Some(parts) = parts else { return Err(located(faults, file, text)) };
        let (parts, questions): (Vec<Part>, Vec<Vec<Question>>) = parts.into_iter().unzip();
        let questions: Vec<Question> = questions.into_iter().flatten().collect();
        faults.extend(defaults.spellings.unknown_tokens(|token| has_terminal(&questions, token)));

        let mut marking_order: Vec<usize> = (0..questions.len()).collect();
        marking_order.sort_by_key(|&index| (questions[index].part, questions[index].stage));
        let given = parts.iter().find_map(|part| part.given.as_ref());
        let Some(key) =
            given.map(|given| &given.key).or(questions.first().map(|question| &question.key)).cloned()
        else {
            return Err(located(faults, file, text));
        };
        let source = Source { file: file.to_owned(), text: text.to_owned(), tree, config, warnings };
        let exercise = Self {
            name: name.to_owned(),
            title,
            hand_in,
            source,
            method: defaults.method.unwrap_or_default(),
            policy,
            key,
            parts,
            questions,
            marking_order,
        };
        faults.extend(exercise.questions.iter().flat_map(expected::disagreement));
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

    /// The method that it sets for all its parts.
    pub(crate) fn method(&self) -> Option<AnyMethod> {
        self.method
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.source.config.limits
    }

    /// Each part with its questions.
    pub(crate) fn by_part(&self) -> impl Iterator<Item = (&Part, &[Question])> {
        let start = |part: usize| self.questions.partition_point(|question| question.part < part);
        let with_questions = move |(index, part)| (part, &self.questions[start(index)..start(index + 1)]);
        self.parts.iter().enumerate().map(with_questions)
    }

    /// The question's part, if it is the first question there.
    pub(crate) fn part_opened_by(&self, question: &Question) -> Option<&Part> {
        let first = self.questions.partition_point(|other| other.part < question.part);
        (self.questions[first].id == question.id).then(|| &self.parts[question.part])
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

/// The parts with their questions. `None` if one of their grammars is faulty.
fn read_parts(
    fields: &mut Fields<'_>,
    tree: &Node,
    defaults: &Defaults,
    config: &Config,
) -> Option<Vec<(Part, Vec<Question>)>> {
    let Some(list) = fields.optional("parts") else {
        return Some(vec![Part::read(fields, (0, 0), defaults, config)?]);
    };
    for key in
        ["text", "grammar", "precedence", "questions"].into_iter().filter(|key| tree.get(key).is_some())
    {
        let place = fields.entry(key).map(|entry| entry.place).unwrap_or_default();
        fields.fault(place, format!("the exercise has both `parts` and `{key}`"), "move it into a part");
    }
    let nodes = list.as_list().unwrap_or_default();
    if nodes.is_empty() {
        let fix = "start each part with `- grammar: |`, and give it `questions`";
        fields.fault(list.place, "`parts` must be a list of at least one part", fix);
        return None;
    }
    let mut count = 0;
    let mut read = |(index, node): (usize, &Node)| {
        let mut own = Fields::of(node, format!("part {}", index + 1));
        let title = own.text("title").map(str::to_owned);
        let settings = defaults.read(&mut own, node);
        let read = Part::read(&mut own, (index, count), &settings, config);
        fields.faults.extend(own.finish());
        let (mut part, questions) = read?;
        let lexemes = settings.spellings.without(&defaults.spellings);
        fields.faults.extend(lexemes.unknown_tokens(|token| has_terminal(&questions, token)));
        part.title = title;
        count += questions.len();
        Some((part, questions))
    };
    // Every part is read, so that one run reports the faults of all.
    nodes.iter().enumerate().map(&mut read).collect::<Vec<_>>().into_iter().collect()
}

/// Whether one of the questions is about a grammar with this terminal. With no questions there is no telling.
fn has_terminal(questions: &[Question], token: &str) -> bool {
    let mut grammars = questions.iter().map(|question| question.key.grammar());
    questions.is_empty()
        || grammars.any(|grammar| grammar.terminals().any(|each| grammar.name(each) == token))
}

fn repeated_ids(tree: &Node) -> Vec<Fault> {
    let parts = tree.get("parts").and_then(Node::as_list).unwrap_or(std::slice::from_ref(tree));
    let questions = parts.iter().filter_map(|part| part.get("questions")?.as_list()).flatten();
    let ids =
        questions.filter_map(|question| question.get("id")).filter_map(|id| Some((id.as_text()?, id.place)));
    let mut seen = rustc_hash::FxHashSet::default();
    let fault = |(id, place)| {
        let fix = "give each its own; letter case does not tell them apart";
        Fault::new(place, format!("two questions have the id `{id}`"), fix)
    };
    ids.filter(|(id, _)| seen.replace(id.trim().to_lowercase()).is_some()).map(fault).collect()
}
