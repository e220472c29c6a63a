//! The sign that stands at a mistake. Its kind and its weight each show without colour.

use serde::Serialize;

use crate::marking::{Code, Fact};
use crate::report::findings::{Finding, Findings, Weight};
use crate::report::{MistakeReport, QuestionReport};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Missing,
    Extra,
    Wrong,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Mark {
    pub kind: Kind,
    pub weight: &'static str,
    /// Of its finding.
    pub number: usize,
    /// `✗2`, as in the terminal.
    pub sign: String,
}

impl Mark {
    pub(super) fn new(finding: &Finding, kind: Kind) -> Self {
        let weight = match finding.weight {
            Weight::Charged => "charged",
            Weight::Carried => "carried",
            Weight::Unreadable => "unreadable",
        };
        Self { kind, weight, number: finding.number, sign: finding.sign() }
    }
}

/// One question's mistakes, by which its facts are marked. The default marks nothing, as for a key.
#[derive(Debug, Default)]
pub(crate) struct Marking<'a> {
    mistakes: &'a [MistakeReport],
    pub(super) findings: Findings,
}

impl<'a> Marking<'a> {
    pub fn of(question: &'a QuestionReport) -> Self {
        Self { mistakes: &question.mistakes, findings: Findings::new(question) }
    }

    pub fn fact(&self, fact: &Fact) -> Option<Mark> {
        let mark = self.mistake(fact.mistake?)?;
        Some(if fact.found.is_empty() { Mark { kind: Kind::Missing, ..mark } } else { mark })
    }

    pub fn mistake(&self, index: usize) -> Option<Mark> {
        let mistake = self.mistakes.get(index)?;
        // That a cell should be empty is the key's value, which a hint withholds.
        let is_withheld = mistake.expected.is_none()
            && [Code::ExtraAction, Code::ExtraGoto].map(Code::name).contains(&mistake.code);
        let kind = match mistake.code.split('-').next() {
            Some("missing") => Kind::Missing,
            Some("extra") if !is_withheld => Kind::Extra,
            _ => Kind::Wrong,
        };
        Some(Mark::new(self.findings.of(index)?, kind))
    }

    /// The mark of a state that is missing or extra as a whole, given the facts in it.
    pub(super) fn state<'f>(&self, mut facts: impl Iterator<Item = &'f Fact>) -> Option<Mark> {
        let whole = [Code::MissingState, Code::ExtraState].map(Code::name);
        let is_whole = |&index: &usize| self.mistakes.get(index).is_some_and(|own| whole.contains(&own.code));
        self.mistake(facts.find_map(|fact| fact.mistake.filter(is_whole))?)
    }
}
