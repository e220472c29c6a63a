//! One mistake as a report holds it, cut down to the feedback level.

use std::ops::Range;

use serde::Serialize;

use super::level::Feedback;
use super::{reasons, wording};
use crate::ll::AnyMethod;
use crate::marking::{Cause, Code, Mistake};
use crate::question::{Outcome, Question};

/// How a mistake stands to the others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It follows from nothing, or only from the diagnosis that it has.
    Own,
    Copy,
    Consequence {
        /// What it follows from, in words.
        source: String,
        /// Whether that is work left undone, so that it cannot be carried.
        is_of_undone: bool,
    },
}

/// The slip that a mistake follows from: an index into that question's `mistakes`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Slip {
    pub question: String,
    pub mistake: usize,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct MistakeReport {
    pub code: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub state: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub symbol: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub item: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub method: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub requirement: Option<&'static str>,
    pub found: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected: Option<String>,
    pub carried: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub undone: bool,
    /// The code of the misunderstanding that explains it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub diagnosis: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub follows_from: Option<Slip>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<String>,
    pub message: String,
    /// The rule that it breaks, in general terms that hold nothing of the key.
    #[serde(skip)]
    pub principle: String,
    /// Shared by the mistakes that a reader sees as one: the facts of a missing state, say.
    #[serde(skip)]
    pub group: Option<String>,
    #[serde(skip)]
    pub role: Role,
    /// How many bytes of `message` a list of findings shows. It says in its own way what the mistake follows from.
    #[serde(skip)]
    statement: usize,
    /// Where `message` gives the rules that it breaks.
    #[serde(skip)]
    rules: Range<usize>,
}

/// The start of the chain that a mistake of question `index` hangs from: its question, index and self.
fn slip_of<'a>(
    outcomes: &'a [Outcome],
    mut question: usize,
    mistake: &Mistake,
) -> Option<(usize, usize, &'a Mistake)> {
    let mut slip = None;
    let mut cause = mistake.slip;
    while let Some(next) = cause {
        let index;
        (question, index) = match next {
            Cause::Here(index) => (question, index),
            Cause::Earlier { question, mistake } => (question, mistake),
        };
        let Outcome::Marked(marks) = &outcomes[question] else { break };
        let earlier = marks.mistakes.get(index)?;
        (slip, cause) = (Some((question, index, earlier)), earlier.slip);
    }
    slip
}

impl MistakeReport {
    pub fn statement(&self) -> &str {
        &self.message[..self.statement]
    }

    /// The rules that it breaks, as its message gives them.
    pub fn rules(&self) -> &str {
        &self.message[self.rules.clone()]
    }

    /// A mistake of `questions[index]`. The other outcomes hold the slips that it may follow from.
    pub(super) fn new(
        questions: &[Question],
        outcomes: &[Outcome],
        index: usize,
        mistake: &Mistake,
        level: Feedback,
    ) -> Self {
        let (kind, is_full) = (questions[index].kind, level == Feedback::Full);
        let slip = slip_of(outcomes, index, mistake);
        let role = match slip {
            None => Role::Own,
            Some((question, ..)) if question == index && mistake.diagnosis.is_some() => Role::Own,
            Some((question, slip, _)) if question == index && mistake.copy_of == Some(slip) => Role::Copy,
            Some((question, _, slip)) => {
                let elsewhere = (question != index).then_some(questions[question].id.as_str());
                let source = wording::source(slip, questions[question].kind, elsewhere, level);
                Role::Consequence { source, is_of_undone: slip.is_undone }
            }
        };
        // A carried consequence was made by the right method, so the rule would only confuse.
        let is_by_method =
            mistake.carried && matches!(role, Role::Consequence { .. }) && mistake.code != Code::MissingState;
        let (mut message, rules) = wording::statement(mistake, kind, level, !is_by_method);
        let statement = message.len();
        let cost = if mistake.carried { ", so it costs nothing" } else { "" };
        match &role {
            Role::Own => {}
            Role::Copy => message += &format!(" This is a copy of another slip in this answer{cost}."),
            Role::Consequence { source, .. } => message += &format!(" This follows from {source}{cost}."),
        }
        // Below the full level, the place of a fact that only the key has may itself be the answer.
        let shows_place = is_full
            || !matches!(mistake.code, Code::MissingState | Code::MissingConflict | Code::WrongConflict);
        let own_item = || {
            mistake
                .item
                .as_ref()
                .filter(|_| !mistake.found.is_empty() && mistake.code != Code::Unreadable)
                .map(|item| match mistake.code {
                    Code::WrongItem => mistake.found.clone(),
                    _ => item.clone(),
                })
        };
        let group = match mistake.code {
            Code::MissingState | Code::ExtraState => mistake.state.clone(),
            Code::MissingStep => mistake.step.map(|step| step.to_string()),
            _ => mistake.repeats_state().then(|| "a repeated state".to_owned()),
        };
        Self {
            code: mistake.code.name(),
            state: mistake.state.clone().filter(|_| shows_place),
            symbol: mistake.symbol.clone().filter(|_| shows_place),
            item: if is_full { mistake.item.clone() } else { own_item().filter(|_| kind != "nfa") },
            rule: mistake.rule.clone(),
            method: mistake.method.map(AnyMethod::key),
            step: mistake.step,
            requirement: mistake.requirement,
            found: mistake.found.clone(),
            expected: is_full.then(|| mistake.expected.clone()),
            carried: mistake.carried,
            follows_from: slip
                .map(|(question, mistake, _)| Slip { question: questions[question].id.clone(), mistake }),
            witness: mistake.witness.as_ref().filter(|_| is_full).map(|witness| witness.input.clone()),
            message,
            undone: mistake.is_undone,
            principle: mistake.reasons.first().map(reasons::hint).unwrap_or_default(),
            group,
            diagnosis: mistake.diagnosis.map(|misconception| misconception.code()),
            role,
            statement,
            rules,
        }
    }
}
