//! What a TA is told above an answer: why it needs a review, and which key to press.

use crate::course::Case;
use crate::report::Problem;

pub(super) fn notices(case: &Case<'_>) -> Vec<String> {
    let mut notices: Vec<String> = case.problems().map(without_command).collect();
    if let Some((last, keys)) = notices.last_mut().zip(keys(case)) {
        *last = format!("{}. {keys}", last.trim_end_matches('.'));
    }
    notices.extend(case.saved().filter(|saved| saved.is_stale).map(|_| {
        "The mark below was given before the files or the points changed. It counts once you save it again.".to_owned()
    }));
    notices.extend(
        case.overridden_at()
            .map(|location| format!("{location} decides this, so it can only be changed there.")),
    );
    notices.extend(case.lacks_grammar_of().map(|source| {
        format!(
            "There is no key for this student. Type in their grammar at `{}` first, or give a score.",
            source.id
        )
    }));
    notices
}

/// A fix that names a command is meant for someone at a terminal.
fn without_command(problem: &Problem) -> String {
    let parts = problem.message.rsplit_once("; ").filter(|(_, fix)| fix.contains("`grade "));
    parts.map_or(&*problem.message, |(cause, _)| cause).to_owned()
}

/// How to go on where nothing was read that could be corrected.
fn keys(case: &Case<'_>) -> Option<&'static str> {
    if case.lacks_days {
        return Some("Press `d` to give the days.");
    }
    let question = case.question().filter(|_| case.is_unmarked() && case.understood().is_none())?;
    Some(match (case.can_be_retyped(), question.has_solution()) {
        (true, true) => "Press `f` to start from the key, or `s` to give a score.",
        (true, false) => "Press `e` to type the answer in, or `s` to give a score.",
        (false, _) => "Press `s` to give a score.",
    })
}
