//! `grader.toml`: a course's defaults. An exercise may set the same conventions, policy and words for itself.

use std::path::{Path, PathBuf};

use super::late::LateRule;
use crate::document::{self, Error, Fields, Limits};
use crate::grammar::{Conventions, Lr0Accept, StartRule};
use crate::marking::Prices;
use crate::notation::{Column, Verb, Words, leaves};
use crate::question::Points;
use crate::report::Feedback;

pub(crate) const FILE_NAME: &str = "grader.toml";

/// The actions under `[words]`.
pub(crate) const VERB_KEYS: [(&str, Verb); 5] = [
    ("shift", Verb::Shift),
    ("reduce", Verb::Reduce),
    ("accept", Verb::Accept),
    ("goto", Verb::Goto),
    ("error", Verb::Error),
];

/// How answers are marked, and how much the student is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Policy {
    pub feedback: Feedback,
    pub follow_through: bool,
    pub all_or_nothing: bool,
    pub prices: Prices,
}

impl Default for Policy {
    fn default() -> Self {
        Self {
            feedback: Feedback::Full,
            follow_through: true,
            all_or_nothing: false,
            prices: Prices::default(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Config {
    /// The file that it was read from.
    pub path: Option<PathBuf>,
    pub conventions: Conventions,
    pub policy: Policy,
    pub limits: Limits,
    pub words: Words,
    pub late: LateRule,
}

impl Config {
    /// The file `named`, or else the nearest one in or above the exercise's folder, or else the defaults.
    pub fn for_exercise(exercise: &Path, named: Option<&Path>) -> Result<Self, Error> {
        let nearest = || {
            let folder =
                exercise.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
            let folder = folder.canonicalize().ok()?;
            folder.ancestors().map(|folder| folder.join(FILE_NAME)).find(|path| path.is_file())
        };
        named
            .map(Path::to_owned)
            .or_else(nearest)
            .map_or_else(|| Ok(Self::default()), |path| Self::load(&path))
    }

    pub fn load(path: &Path) -> Result<Self, Error> {
        let source = document::load_file(path, &Limits::default())?;
        let text = document::decode(&source).map_err(|fault| fault.in_file(&source.name))?;
        Ok(Self { path: Some(path.to_owned()), ..Self::read(&source.name, &text)? })
    }

    pub fn read(file: &str, text: &str) -> Result<Self, Error> {
        let mut limits = Limits::default();
        let node =
            document::read_toml(text, &limits).map_err(|fault| super::located(vec![fault], file, text))?;
        let mut fields = Fields::of(&node, FILE_NAME);
        super::read_version(&mut fields);
        let conventions = read_conventions(&mut fields);
        let policy = read_policy(&mut fields, Policy::default());
        fields.section("limits", |fields| {
            for (name, limit) in limits.by_name() {
                let positive = |text: &str| text.replace('_', "").parse().ok().filter(|&limit| limit > 0);
                *limit = fields.parsed(name, "a whole number above 0", positive).unwrap_or(*limit);
            }
        });
        let words = fields.section("words", |fields| read_words(fields, Words::default()));
        let late = LateRule::read(&mut fields);
        match fields.finish() {
            faults if faults.is_empty() => Ok(Self { path: None, conventions, policy, limits, words, late }),
            faults => Err(super::located(faults, file, text)),
        }
    }
}

pub(super) fn read_conventions(fields: &mut Fields<'_>) -> Conventions {
    fields.section("conventions", |fields| {
        let name = |text: &str| {
            Some(text.to_owned()).filter(|name| !name.is_empty() && !name.contains(char::is_whitespace))
        };
        let start_rules =
            [("added", StartRule::Added), ("given", StartRule::Given), ("none", StartRule::None)];
        Conventions {
            start_rule: fields.choice("start_rule", &start_rules),
            start_symbol: fields.parsed("start_symbol", "one name with no spaces", name),
            first_rule: fields.parsed("first_rule", "a whole number, usually 0, 1 or 2", |text| {
                text.parse::<u16>().ok().map(u32::from)
            }),
            end_marker: fields.parsed("end_marker", "one name with no spaces", name),
            shift_end_marker: fields.flag("shift_end_marker"),
            first_epsilon: fields.flag("first_epsilon"),
            follow_end_marker: fields.flag("follow_end_marker"),
            lr0_accept: fields
                .choice("lr0_accept", &[("end", Lr0Accept::End), ("every-column", Lr0Accept::EveryColumn)]),
        }
    })
}

pub(super) fn read_policy(fields: &mut Fields<'_>, defaults: Policy) -> Policy {
    let levels = [("score", Feedback::Score), ("hints", Feedback::Hints), ("full", Feedback::Full)];
    let feedback = fields.choice("feedback", &levels).unwrap_or(defaults.feedback);
    fields.section("marking", |fields| Policy {
        feedback,
        follow_through: fields.flag("follow_through").unwrap_or(defaults.follow_through),
        all_or_nothing: fields.flag("all_or_nothing").unwrap_or(defaults.all_or_nothing),
        prices: read_prices(fields, defaults.prices),
    })
}

/// `prices` is true or false, or else a table of the prices that differ from `prices`.
fn read_prices(fields: &mut Fields<'_>, mut prices: Prices) -> Prices {
    let Some(node) = fields.optional("prices") else { return prices };
    if node.as_map().is_none() {
        prices.are_on = fields.flag("prices").unwrap_or(prices.are_on);
        return prices;
    }
    prices.are_on = true;
    let share =
        |text: &str| Points::parse(text).filter(|&share| share <= Points::ONE).map(|share| share.0 as u8);
    for entry in node.as_map().unwrap_or_default() {
        let code = entry.key.trim().replace('_', "-");
        let codes: Vec<&str> = prices.by_code().map(|(code, _)| code).collect();
        let price = prices.by_code().find(|(known, _)| known.eq_ignore_ascii_case(&code));
        match (price, entry.node.as_text().and_then(share)) {
            (Some((_, price)), Some(share)) => *price = share,
            (Some(_), None) => {
                let fix = "write a share of the points from 0 to 1, such as 0.25";
                fields.fault(entry.place, format!("the price of `{code}` is not a share"), fix);
            }
            (None, _) => {
                let near = document::nearest(&code, codes.iter().copied()).unwrap_or_default();
                let fix = format!("did you mean `{near}`? The codes are: {}", codes.join(", "));
                fields.fault(entry.place, format!("there is no diagnosis `{code}` to set a price for"), fix);
            }
        }
    }
    prices
}

/// `words`, with those in the section added.
pub(super) fn read_words(fields: &mut Fields<'_>, mut words: Words) -> Words {
    let mut spellings = |key: &'static str| -> Vec<String> {
        let words = fields.optional(key).map(leaves).unwrap_or_default();
        words.iter().map(|(_, word)| word.trim().to_lowercase()).filter(|word| !word.is_empty()).collect()
    };
    for (key, verb) in VERB_KEYS {
        words.verbs.extend(spellings(key).into_iter().map(|word| (verb, word)));
    }
    for column in Column::ALL {
        words
            .headings
            .extend(spellings(column.key()).into_iter().map(|word| (column, word.replace(['_', '-'], " "))));
    }
    words
}
