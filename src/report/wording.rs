//! A mistake in words: where it is, what is there, why it is wrong and what it leads to.

use super::{Feedback, reasons};
use crate::marking::{Code, Effect, Mistake, Reason, Witness};

/// The place of a mistake in an answer that has no states, steps or named sets.
const WHOLE_ANSWER: &str = "your answer";

pub(super) fn message(mistake: &Mistake, kind: &str, level: Feedback) -> String {
    let is_full = level == Feedback::Full;
    if let Some(Reason::Language(finding)) = mistake.reasons.first() {
        return super::language::message(finding, is_full);
    }
    let mut sentences = vec![capitalised(&headline(mistake, kind, is_full))];
    // A carried mistake was made by the right method, so the rule would only confuse.
    for reason in
        mistake.reasons.iter().filter(|_| mistake.slip.is_none() || mistake.code == Code::MissingState)
    {
        let sentence = if is_full { reasons::applied(reason, mistake) } else { reasons::hint(reason) };
        sentences.extend(Some(sentence).filter(|sentence| !sentences.contains(sentence)));
    }
    sentences.extend(mistake.witness.as_ref().filter(|_| is_full).and_then(witness));
    sentences.join(" ")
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
    let columns = mistake.columns.iter().map(|column| column.key()).collect::<Vec<_>>().join(" | ");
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
        Code::MissingStep => {
            format!("a step is missing at {place}{}.", either(format!(": `{expected}`"), ""))
        }
        Code::ExtraStep => {
            format!("{place} is not a step of this {}.", if kind == "trace" { "parse" } else { "derivation" })
        }
        Code::WrongStep if found.is_empty() => format!("{place} leaves {columns} blank; {should_be}."),
        Code::WrongStep if columns.is_empty() => format!("{place} is `{found}`; {should_be}."),
        Code::WrongStep => format!("{place} has {columns} `{found}`; {should_be}."),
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

fn witness(witness: &Witness) -> Option<String> {
    let input =
        if witness.input.is_empty() { "the empty input".to_owned() } else { format!("`{}`", witness.input) };
    Some(match witness.effect {
        Effect::Shown => return None,
        Effect::Rejects => format!("Your table rejects {input}, which is in the language."),
        Effect::Loops => format!("Your table never finishes parsing {input}."),
        Effect::Accepts => format!("Your table accepts {input}, which the right table rejects."),
        Effect::ParsesOtherwise => format!("Your table parses {input} by the wrong reductions."),
        Effect::FailsLater => format!(
            "On {input} the only effect is a later error: your table takes more steps before it rejects."
        ),
    })
}

/// `elsewhere` is the id of the slip's question, unless that is the mistake's own.
pub(super) fn follows(
    is_forgiven: bool,
    elsewhere: Option<&str>,
    slip: &Mistake,
    slip_kind: &str,
    level: Feedback,
) -> String {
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
    let slip = match (what.as_str(), elsewhere) {
        (WHOLE_ANSWER, None) => "another slip in this answer".to_owned(),
        (WHOLE_ANSWER, Some(id)) => format!("your slip in question `{id}`"),
        (_, None) => format!("your slip at {what}"),
        (_, Some(id)) => format!("your slip at {what} of question `{id}`"),
    };
    let cost = if is_forgiven {
        "so it costs nothing"
    } else {
        "but is past the number that can be forgiven: half as many as you have right"
    };
    format!("This follows from {slip}, {cost}.")
}

pub(super) fn rule_offset(offset: i64) -> Option<String> {
    let direction = if offset > 0 { "higher" } else { "lower" };
    (offset != 0).then(|| format!("Your rule numbers are all one {direction} than the exercise's. They were read as you meant them, at no cost."))
}

/// What the made-up names mean, if a mistake uses one.
pub(super) fn new_states(mistakes: &[Mistake]) -> Option<String> {
    let is_new = |word: &str| word.strip_prefix("new").is_some_and(|number| number.parse::<u32>().is_ok());
    let has_new = |text: &str| text.split([' ', '/']).any(is_new);
    let uses_one = |mistake: &Mistake| has_new(&mistake.expected) && !has_new(&mistake.found);
    mistakes
        .iter()
        .any(uses_one)
        .then(|| "A name such as `new1` stands for a state that your answer does not have.".to_owned())
}
