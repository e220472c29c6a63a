//! The wording of mistakes in trees, derivations, verdicts on sentences, and written grammars.

use crate::marking::language::{Evidence, Finding};

pub(super) fn message(finding: &Finding, is_full: bool) -> String {
    match finding {
        Finding::MissingSentence { sentence } if is_full => {
            format!("Your grammar cannot derive `{sentence}`.")
        }
        Finding::MissingSentence { .. } => "Your grammar lacks a sentence of the language.".to_owned(),
    }
}

pub(super) fn evidence(evidence: &Evidence) -> Option<String> {
    matches!(evidence, Evidence::Proved)
        .then(|| "Your grammar was proved to generate the language.".to_owned())
}
