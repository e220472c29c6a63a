//! How sure the verdict on a written grammar is.

use crate::language::Extent;
use crate::marking::{Certainty, Evidence};

/// `None` when the mistakes say it all.
pub(in crate::report) fn evidence(evidence: &Evidence) -> Option<String> {
    let language = match evidence.language {
        Certainty::Proved => Some("Your grammar is proved to generate the right language.".to_owned()),
        Certainty::Tested(extent) => Some(tested(extent)),
        Certainty::Refuted => None,
    };
    let ambiguity = evidence.searched_lengths.map(|lengths| {
        let searched =
            lengths.checked_sub(1).map(|longest| format!(" None of up to {longest} tokens has them."));
        format!(
            "A search found no sentence with two parse trees, which is no proof that there is none.{}",
            searched.unwrap_or_default()
        )
    });
    let grouping = evidence
        .grouped_sentences
        .filter(|&count| count > 0)
        .map(|count| format!("Precedence was tested on {count} sentences, and each is grouped rightly."));
    let sentences: Vec<String> = [language, ambiguity, grouping].into_iter().flatten().collect();
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

fn tested(Extent { lengths, samples, longest, .. }: Extent) -> String {
    let all = lengths.checked_sub(1).map(|longest| format!("on every string of up to {longest} tokens"));
    let some = (samples > 0).then(|| format!("on {samples} longer sentences of up to {longest} tokens"));
    match all.into_iter().chain(some).collect::<Vec<_>>().join(", and ") {
        extent if extent.is_empty() => {
            "Your grammar's language could be neither proved nor tested.".to_owned()
        }
        extent => format!("Your grammar's language is tested, not proved: it is right {extent}."),
    }
}
