//! What a student claims of a grammar: its conflicts, its classes and its sentences.

use crate::document::{Fault, Place, plain};
use crate::lr::ConflictKind;
use crate::notation::{Answer, Claim, Site, Unreadable, WrittenConflicts, WrittenVerdict, excerpt};
use crate::reading::find::{Context, Find};
use crate::reading::words::{NO, YES, is_one_of};

/// The parts of one conflict, as they were written.
#[derive(Clone, Debug, Default)]
pub(crate) struct ConflictText {
    pub place: Place,
    /// All of it, for a message.
    pub whole: String,
    pub state: Option<String>,
    pub prefix: Option<String>,
    pub symbol: Option<String>,
    pub kind: Option<String>,
}

pub(crate) fn conflicts(context: Context<'_>, texts: &[ConflictText]) -> Result<Find, Fault> {
    context.check_states(texts.len(), texts.first().map(|text| text.place).unwrap_or_default())?;
    let (mut written, mut faults) = (WrittenConflicts::default(), Vec::new());
    for text in texts {
        match claim(context, text, &mut written) {
            Ok(claim) => written.claims.push(claim),
            Err(unreadable) => {
                faults.push(unreadable.clone().at(text.place));
                written.unreadable.push(unreadable);
            }
        }
    }
    Ok(Find::new(Answer::Conflicts(written), faults))
}

fn claim(
    context: Context<'_>,
    text: &ConflictText,
    written: &mut WrittenConflicts,
) -> Result<Claim, Unreadable> {
    let lexicon = context.lexicon;
    let unreadable = || {
        let fix =
            "write it as {state: 4, symbol: a, kind: shift/reduce}, or with `prefix` in place of `state`";
        Unreadable::new(format!("`{}` is not a conflict", excerpt(&text.whole)), fix)
    };
    let site = match (&text.prefix, &text.state) {
        (Some(prefix), state) if state.is_none() || !prefix.trim().is_empty() => {
            Site::Prefix(lexicon.symbols(prefix)?)
        }
        (_, Some(state)) => Site::State(written.names.refer(&lexicon.fold(&plain(state)))),
        _ => return Err(unreadable()),
    };
    let kind = text.kind.as_deref().unwrap_or_default().to_lowercase().replace("conflict", "");
    let kind = match kind.replace(|c: char| !c.is_alphabetic(), "").as_str() {
        "shiftreduce" | "reduceshift" | "sr" | "rs" | "移入归约" | "移进归约" => {
            ConflictKind::ShiftReduce
        }
        "reducereduce" | "rr" | "归约归约" => ConflictKind::ReduceReduce,
        _ => return Err(unreadable()),
    };
    let symbol = match text.symbol.as_deref().filter(|symbol| !symbol.trim().is_empty()) {
        Some(symbol) => Some(lexicon.symbol(symbol)?),
        None if context.wanted.is_brief => None,
        None => return Err(unreadable()),
    };
    Ok(Claim { site, symbol, kind })
}

pub(crate) fn yes_or_no(text: &str) -> Result<bool, Unreadable> {
    match text.trim() {
        text if text == "1" || is_one_of(text, YES) => Ok(true),
        text if text == "0" || is_one_of(text, NO) => Ok(false),
        text => Err(Unreadable::new(
            format!("`{}` is neither yes nor no", excerpt(text)),
            "write `true` or `false`",
        )),
    }
}

/// One verdict for each subject. Two that disagree cannot be read.
pub(crate) fn verdicts<Subject: PartialEq>(
    said: impl IntoIterator<Item = (Subject, Result<bool, Unreadable>, Place)>,
    faults: &mut Vec<Fault>,
) -> Vec<WrittenVerdict<Subject>> {
    let mut verdicts: Vec<WrittenVerdict<Subject>> = Vec::new();
    for (of, mut holds, place) in said {
        let earlier = verdicts.iter().position(|verdict| verdict.of == of);
        match earlier.map(|at| &verdicts[at].holds) {
            Some(Ok(other)) if holds == Ok(!other) => {
                holds = Err(Unreadable::new(
                    "this is answered with both yes and no",
                    "keep the one that you mean",
                ));
            }
            Some(other) if holds.is_ok() || other.is_err() => continue,
            _ => {}
        }
        faults.extend(holds.clone().err().map(|unreadable| unreadable.at(place)));
        match earlier {
            Some(at) => verdicts[at].holds = holds,
            None => verdicts.push(WrittenVerdict { of, holds }),
        }
    }
    verdicts
}
