//! A mistake in words: where it is, what is there, why it is wrong and what it leads to.

use std::ops::Range;

use super::level::Feedback;
use super::{language, reasons};
use crate::marking::{Code, Effect, Entries, Mistake, NewState, Next, Reason, Unfinished, Witness};

pub(super) const EDGES_OF_TABLE: &str =
    "Your item sets have no edges, so those of your table were marked in their place.";

/// The place of a mistake in an answer that has no states, steps or named sets.
const WHOLE_ANSWER: &str = "your answer";

/// What is wrong and where, and `with_reasons` the rules that it breaks and its witness. The range is that of the
/// rules, with the space before them.
pub(super) fn statement(
    mistake: &Mistake,
    kind: &str,
    level: Feedback,
    with_reasons: bool,
) -> (String, Range<usize>) {
    let is_full = level == Feedback::Full;
    if let Some(Reason::Language(finding)) = mistake.reasons.first() {
        return (language::message(finding, is_full), 0..0);
    }
    let mut text = capitalised(&headline(mistake, kind, is_full));
    let start = text.len();
    for reason in mistake.reasons.iter().filter(|_| with_reasons) {
        let sentence = if is_full { reasons::applied(reason, mistake) } else { reasons::hint(reason) };
        if !text[start..].contains(&sentence) {
            text.extend([" ", &sentence]);
        }
    }
    let rules = start..text.len();
    if let Some(sentence) = mistake.witness.as_ref().filter(|_| is_full && with_reasons).and_then(witness) {
        text.extend([" ", &sentence]);
    }
    (text, rules)
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub(crate) fn capitalised(sentence: &str) -> String {
    let mut characters = sentence.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

/// Where the mistake is, by the student's own names: "row 4, column `a`".
fn place(mistake: &Mistake, kind: &str) -> String {
    let symbol = mistake.symbol.as_deref().unwrap_or_default();
    match (kind, &mistake.state, mistake.step) {
        (_, _, Some(step)) => format!("step {step}"),
        ("table", Some(state), _) => format!("row {state}, column `{symbol}`"),
        ("automaton", Some(state), _) => format!("state {state}"),
        ("first" | "follow", ..) => format!("{}({symbol})", kind.to_uppercase()),
        _ => WHOLE_ANSWER.to_owned(),
    }
}

fn headline(mistake: &Mistake, kind: &str, is_full: bool) -> String {
    let Mistake { found, expected, .. } = mistake;
    let place = place(mistake, kind);
    let (state, symbol) =
        (mistake.state.as_deref().unwrap_or_default(), mistake.symbol.as_deref().unwrap_or_default());
    let rule = mistake.rule.as_deref().unwrap_or_default();
    // Every use of the key's value goes through `either`.
    let either = |full: String, hint: &str| if is_full { full } else { hint.to_owned() };
    let lacks = |what: &str| format!("{place} lacks {}.", either(format!("`{expected}`"), what));
    let should_be = either(format!("it should be `{expected}`"), "that is not right");
    match mistake.code {
        Code::MissingRule => lacks("a rule"),
        Code::MissingItem => lacks("an item"),
        Code::MissingMember => lacks("a member"),
        Code::MissingConflict => lacks("a conflict"),
        Code::MissingEdge if kind == "nfa" => lacks("an edge"),
        Code::WrongEdge if kind == "nfa" => format!("you wrote `{found}`; {should_be}."),
        Code::ExtraEdge if kind == "nfa" => format!("`{found}` is not an edge of the machine."),
        Code::ExtraRule | Code::ExtraItem | Code::ExtraMember | Code::ExtraConflict => {
            format!("`{found}` does not belong in {place}.")
        }
        Code::WrongRule | Code::WrongItem | Code::WrongConflict => {
            format!("{place} has `{found}`; {should_be}.")
        }
        Code::WrongLookahead => format!(
            "{place} has `{found}`; {}.",
            either(format!("it should be `{expected}`"), "its lookaheads are not right")
        ),
        Code::MissingEdge => format!(
            "{place} has no edge on `{symbol}`{}.",
            either(format!("; it should lead to state {expected}"), "")
        ),
        Code::ExtraEdge => format!("{place} should have no edge on `{symbol}`."),
        Code::WrongEdge => format!(
            "in {place}, the edge on `{symbol}` leads to {found}; {}.",
            either(format!("it should lead to state {expected}"), "that is not right")
        ),
        Code::MissingState => format!(
            "a {} is missing{}.",
            if kind == "table" { "row" } else { "state" },
            either(format!(", called {state} here"), "")
        ),
        Code::ExtraState => {
            format!("{} {state} should not be there.", if kind == "table" { "row" } else { "state" })
        }
        Code::MissingAction | Code::MissingGoto => {
            format!("{place} is empty{}.", either(format!("; it should hold `{expected}`"), ""))
        }
        Code::ExtraAction | Code::ExtraGoto => format!(
            "{place} holds `{found}`; {}.",
            either("it should be empty".to_owned(), "that is not right")
        ),
        Code::WrongAction | Code::WrongGoto => format!("{place} holds `{found}`; {should_be}."),
        Code::MissingStep if mistake.reasons.contains(&Reason::ParseGoesOn) => {
            format!("a step is missing at the end{}.", either(format!(": `{expected}`"), ""))
        }
        Code::MissingStep => {
            format!("a step is missing before {place}{}.", either(format!(": `{expected}`"), ""))
        }
        Code::ExtraStep => {
            format!("{place} is not a step of this {}.", if kind == "trace" { "parse" } else { "derivation" })
        }
        Code::WrongStep if mistake.columns.is_empty() => format!("{place} is `{found}`; {should_be}."),
        Code::WrongStep => format!("in {place}, {}.", wrong_columns(mistake, is_full)),
        Code::IncompleteStep => format!("{place} is incomplete."),
        Code::MissingContext => {
            format!("the contexts of `{rule}` are missing{}.", either(format!("; they are `{expected}`"), ""))
        }
        Code::WrongContext => {
            format!("the contexts of `{rule}` are not `{found}`{}.", either(format!(" but `{expected}`"), ""))
        }
        Code::WrongHandle if found.is_empty() => lacks("the rule or the position"),
        Code::WrongHandle | Code::WrongClass => format!("you gave `{found}`; {should_be}."),
        Code::MissingClass => format!(
            "{} is not answered{}.",
            mistake.method.map(|method| method.to_string()).unwrap_or_default(),
            either(format!("; it should be `{expected}`"), "")
        ),
        Code::MissingSentence | Code::MissingTree | Code::MissingVerdict => lacks("a part"),
        Code::ExtraSentence | Code::UnknownSymbol => format!("`{found}` does not belong in {place}."),
        Code::UnmetRequirement | Code::WrongNode | Code::WrongLeaves | Code::WrongVerdict => {
            format!("{place} has `{found}`, which is not right.")
        }
        Code::Unreadable if place == WHOLE_ANSWER => "part of your answer could not be read.".to_owned(),
        Code::Unreadable => format!("{place} could not be read."),
    }
}

/// "the input is `b $` and should be `a b $`". A mistake holds its columns' texts between bars.
fn wrong_columns(mistake: &Mistake, is_full: bool) -> String {
    let mut names: Vec<String> = mistake.columns.iter().map(|column| column.key().to_owned()).collect();
    let mut sides = [&mistake.found, &mistake.expected].map(|text| text.split(" | ").collect::<Vec<_>>());
    if sides.iter().any(|side| side.len() != names.len()) {
        (names, sides) = (vec![names.join(" | ")], [vec![&*mistake.found], vec![&*mistake.expected]]);
    }
    let column = |(at, name): (usize, &String)| {
        let verb = if name.ends_with('s') { "are" } else { "is" };
        let found = if sides[0][at].is_empty() { "blank".to_owned() } else { format!("`{}`", sides[0][at]) };
        let expected = if is_full {
            format!(" and should be `{}`", sides[1][at])
        } else {
            ", which is not right".to_owned()
        };
        format!("the {name} {verb} {found}{expected}")
    };
    names.iter().enumerate().map(column).collect::<Vec<_>>().join("; ")
}

fn witness(witness: &Witness) -> Option<String> {
    let input =
        if witness.input.is_empty() { "the empty input".to_owned() } else { format!("`{}`", witness.input) };
    Some(match witness.effect {
        Effect::Shown => return None,
        Effect::Rejects => format!("Your table rejects {input}, which is in the language."),
        Effect::Loops => format!("Your table never finishes parsing {input}."),
        Effect::Accepts => format!("Your table accepts {input}, which the right table rejects."),
        Effect::ParsesOtherwise => format!("Your table parses {input} by the wrong rules."),
        Effect::FailsLater => format!(
            "On {input} the only effect is a later error: your table takes more steps before it rejects."
        ),
    })
}

/// What a mistake follows from. `elsewhere` is the id of the slip's question, unless that is the mistake's own.
pub(super) fn source(slip: &Mistake, slip_kind: &str, elsewhere: Option<&str>, level: Feedback) -> String {
    let answer = elsewhere.map_or("this answer".to_owned(), |id| format!("question `{id}`"));
    if slip.is_undone {
        return format!("the work left undone in {answer}");
    }
    if slip.diagnosis.is_some() {
        return format!("the misunderstanding in {answer}");
    }
    if slip.repeats_state() {
        return format!("the repeating of a state in {answer}");
    }
    let what = match (slip.code, &slip.item, &slip.symbol) {
        (Code::MissingState, ..) => "a missing state".to_owned(),
        (_, Some(item), _) if level == Feedback::Full && slip.state.is_some() => {
            format!("`{item}` in {}", place(slip, slip_kind))
        }
        (_, Some(item), _) if level == Feedback::Full => format!("`{item}`"),
        (_, None, Some(symbol)) if slip_kind == "automaton" => {
            format!("the edge on `{symbol}` from {}", place(slip, slip_kind))
        }
        _ => place(slip, slip_kind),
    };
    match (what.as_str(), elsewhere) {
        (WHOLE_ANSWER, None) => "another slip in this answer".to_owned(),
        (WHOLE_ANSWER, Some(id)) => format!("your slip in question `{id}`"),
        (_, None) => format!("your slip at {what}"),
        (_, Some(id)) => format!("your slip at {what} of question `{id}`"),
    }
}

pub(super) fn rule_offset(offset: i64) -> Option<String> {
    let direction = if offset > 0 { "higher" } else { "lower" };
    (offset != 0).then(|| format!("Your rule numbers are all one {direction} than the exercise's. They were read as you meant them, at no cost."))
}

/// What the names mean that stand for states which the student lacks.
pub(super) fn new_states(states: &[NewState]) -> Option<String> {
    let meanings: Vec<String> = states
        .iter()
        .map(|state| format!("{} is the one with the kernel `{}`", state.name, state.kernel))
        .collect();
    let lacking = if states.len() == 1 { "a state" } else { "states" };
    (!states.is_empty())
        .then(|| format!("The feedback names {lacking} that your answer lacks: {}.", meanings.join("; ")))
}

pub(super) fn so_far(unfinished: &Unfinished) -> String {
    let part = match unfinished.next {
        Next::Items { .. } | Next::Goto { .. } => "state",
        Next::Row { .. } | Next::Cell { .. } | Next::Entries(_) => "row",
        Next::Set { .. } => "set",
        Next::Step(_) => "step",
    };
    match unfinished.right {
        0 => "There is more to do.".to_owned(),
        1 => format!("1 {part} is right so far."),
        count => format!("{count} {part}s are right so far."),
    }
}

pub(super) fn next(next: &Next) -> String {
    match next {
        Next::Items { state } => format!("Now write out all the items of state {state}."),
        Next::Goto { state, symbol } => format!("Now take goto({state}, `{symbol}`)."),
        Next::Row { name } => format!("Now fill in row {name}."),
        Next::Cell { state, symbol, needs_row } => {
            let row = if *needs_row { ", and a row for the state that it leads to" } else { "" };
            format!("Now fill in row {state}, column `{symbol}`{row}.")
        }
        Next::Entries(Entries::Shifts) => "Now enter the shifts.".to_owned(),
        Next::Entries(Entries::Reductions) => "Now enter the reductions.".to_owned(),
        Next::Entries(Entries::Gotos) => "Now fill in the GOTO part, under the nonterminals.".to_owned(),
        Next::Set { name } => format!("Now give {name}."),
        Next::Step(step) => format!("Now write step {step}."),
    }
}
