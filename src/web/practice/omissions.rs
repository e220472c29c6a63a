//! Shows an answer that only lacks things as right so far.
//!
//! Work that is handed in is finished, so the marker calls a gap in it a slip. A student who practises may press Check
//! at any moment, and the same gap is then their next step. No score changes.

use super::trees;
use crate::ll::AnyMethod;
use crate::lr::StateId;
use crate::marking::{Code, Finding, Marks, Mistake, Reason, StepFault, Work};
use crate::question::Question;
use crate::report::{Progress, QuestionReport};

/// Something that an answer lacks.
pub(super) struct Omission {
    /// An index into the answer's mistakes.
    mistake: usize,
    /// What to do about it. It tells no more than the mistake's hint does.
    next: String,
}

/// What the answer lacks, or nothing if anything else costs it points.
pub(super) fn of(question: &Question, marks: &Marks) -> Vec<Omission> {
    // Work begins at the start state, so what stands in its place is likely a wrong attempt at it.
    if marks
        .mistakes
        .iter()
        .any(|each| each.code == Code::MissingState && each.key_state == Some(StateId::START))
    {
        return Vec::new();
    }
    let is_top_of_tree = match &marks.work {
        Some(Work::Trees(own)) => trees::can_be_finished(question, own),
        _ => false,
    };
    let mut omissions = Vec::new();
    for (index, mistake) in marks.mistakes.iter().enumerate() {
        match next(question.kind, mistake, is_top_of_tree) {
            Some(next) => omissions.push(Omission { mistake: index, next }),
            None if mistake.carried || mistake.is_undone => {}
            None => return Vec::new(),
        }
    }
    omissions
}

/// Reports the `omissions` as work left undone, and the first of them as the next step.
pub(super) fn leave_undone(answer: &mut QuestionReport, omissions: &[Omission]) {
    let slip_is_here = |omission: &Omission| {
        Some(answer.mistakes.get(omission.mistake)?.follows_from.as_ref()?.question == answer.id)
    };
    // What is rightly absent, given an earlier answer, is not the student's to add.
    let is_due = |omission: &&Omission| {
        let mistake = answer.mistakes.get(omission.mistake);
        mistake.is_some_and(|mistake| {
            !mistake.undone && (!mistake.carried || slip_is_here(omission) == Some(true))
        })
    };
    let due: Vec<&Omission> = omissions.iter().filter(is_due).collect();
    let Some(first) = due.iter().min_by_key(|omission| slip_is_here(omission) == Some(true)) else { return };
    due.iter().for_each(|omission| answer.mistakes[omission.mistake].undone = true);
    if let Some(work) = &mut answer.work {
        work.leave_out(|index| answer.mistakes.get(index).is_some_and(|mistake| mistake.undone));
    }
    let so_far = match answer.mistakes.iter().all(|mistake| mistake.undone) {
        true => "What you have written is right so far.",
        false => "There is more to do.",
    };
    answer.progress =
        Some(Progress { so_far: so_far.to_owned(), next: first.next.clone(), step: vec![first.mistake] });
}

/// `None` unless the mistake is mended by writing more, and taking nothing back.
fn next(kind: &str, mistake: &Mistake, is_top_of_tree: bool) -> Option<String> {
    if let Some(Reason::Language(finding)) = mistake.reasons.first() {
        return next_in_parse(finding, is_top_of_tree);
    }
    let (state, symbol) = (mistake.state.as_deref(), mistake.symbol.as_deref());
    let step = match (mistake.code, kind) {
        (Code::MissingRule, _) => "add the next rule".to_owned(),
        (Code::MissingItem, "automaton") => format!("add the next item to state {}", state?),
        (Code::MissingItem, _) => "add the next item".to_owned(),
        (Code::MissingMember, "first" | "follow") => {
            format!("add the next member to {}({})", kind.to_uppercase(), symbol?)
        }
        (Code::MissingMember, _) => "look for another nonterminal".to_owned(),
        (Code::MissingEdge, "automaton") => format!("take goto({}, `{}`)", state?, symbol?),
        (Code::MissingEdge, _) => "add the next edge".to_owned(),
        (Code::MissingState, "table") => "add the next row".to_owned(),
        (Code::MissingState, _) => "add the next state".to_owned(),
        (Code::MissingAction | Code::MissingGoto, _) => {
            format!("fill in row {}, column `{}`", state?, symbol?)
        }
        (Code::IncompleteStep, _) => format!("fill in the rest of step {}", mistake.step?),
        (Code::MissingContext, _) => format!("give the contexts of `{}`", mistake.rule.as_ref()?),
        (Code::WrongHandle, _) if mistake.found.is_empty() => "give the rest of the handle".to_owned(),
        (Code::MissingConflict, _) => "look for another conflict".to_owned(),
        (Code::MissingClass, _) => {
            format!("decide on {}", mistake.method.as_ref().map(AnyMethod::to_string)?)
        }
        _ => return None,
    };
    Some(format!("Now {step}."))
}

fn next_in_parse(finding: &Finding, is_top_of_tree: bool) -> Option<String> {
    Some(match finding {
        Finding::InParse { finding, .. } => return next_in_parse(finding, is_top_of_tree),
        Finding::NoVerdict { input, .. } => format!("Now decide on `{input}`."),
        // A step that is skipped on the way is a mistake.
        Finding::Step { row: row @ 2.., found, fault: StepFault::Ends { .. }, .. } if found.is_empty() => {
            format!("Now write step {row}.")
        }
        Finding::OneParse => "Now give a second parse tree of the same sentence.".to_owned(),
        Finding::Unexpanded { nonterminal } if is_top_of_tree => {
            format!("Now give children to the first `{nonterminal}` that has none.")
        }
        Finding::WrongLeaves { .. } if is_top_of_tree => "Now finish the tree.".to_owned(),
        _ => return None,
    })
}
