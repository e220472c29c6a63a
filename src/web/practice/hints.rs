//! The ladder of hints for a student's next step: its rule, its place, and the step worked out.
//!
//! The marker says which step is next, and this only puts its words in order. The first two rungs come from
//! a report at the `hints` level, so they hold nothing of the key.

use std::collections::BTreeMap;

use minijinja::context;
use serde::Serialize;

use super::attempt::Attempt;
use super::first_step::first_step;
use super::trees;
use crate::lr::StateId;
use crate::marking::{Code, MethodKey, StateFacts, Work};
use crate::question::Question;
use crate::report::{Findings, QuestionReport, Status};
use crate::web::page::TEMPLATES;
use crate::web::working::{self, Passage, method_key};

/// The reply that `ladder.js` gets.
#[derive(Debug, Serialize)]
pub(super) struct Ladder {
    /// Each as HTML.
    rungs: Vec<String>,
}

/// `hints` and `full` report on the same answer. There is no `full` if the exercise's level is lower.
pub(super) fn ladder(hints: &Attempt<'_>, full: Option<&Attempt<'_>>) -> Ladder {
    let rung = |title: &str, line: &str| Passage { title: title.to_owned(), lines: vec![line.to_owned()] };
    let rungs = match NextStep::of(hints, full.map(Attempt::answer)) {
        Some(NextStep { rule, place, worked }) => {
            let worked =
                (!worked.is_empty()).then(|| Passage { title: "Worked out".to_owned(), lines: worked });
            [rung("The rule", &rule), rung("Where", &place)].into_iter().chain(worked).collect()
        }
        None => match hints.answer().problems.first() {
            Some(problem) => vec![rung("Not read", &problem.message)],
            None if hints.answer().is_passed() => {
                vec![rung("Done", "This answer is complete, and it is right.")]
            }
            None => vec![rung("No hint", "There is no hint for this answer. Check tells how it stands.")],
        },
    };
    Ladder { rungs: rungs.iter().map(|rung| TEMPLATES.render("rung.html", context! { rung })).collect() }
}

struct NextStep {
    rule: String,
    place: String,
    worked: Vec<String>,
}

impl NextStep {
    /// A mistake comes before work that is still to do, since that work would build on it.
    fn of(attempt: &Attempt<'_>, full: Option<&QuestionReport>) -> Option<Self> {
        let (opening, hints, key) = (attempt.opening()?, attempt.answer(), attempt.question().zip(full));
        if hints.status == Status::Missing {
            let worked = key.map(|(question, _)| first_step(question)).unwrap_or_default();
            return Some(Self { rule: opening.rule.to_owned(), place: opening.place, worked });
        }
        let (step, place) = match Findings::new(hints).list.into_iter().next() {
            Some(finding) => (vec![finding.mistakes[0]], hints.mistakes[finding.mistakes[0]].message.clone()),
            None => hints.progress.as_ref().map(|progress| (progress.step.clone(), progress.next.clone()))?,
        };
        let mistake = hints.mistakes.get(*step.first()?)?;
        let mut worked = key.map(|(question, full)| worked(question, full, &step)).unwrap_or_default();
        worked.retain(|line| *line != place);
        // Some mistakes are told in one piece, with no rule apart from their place.
        Some(match mistake.principle.as_str() {
            rule if rule.is_empty() || rule == mistake.statement() => {
                Self { rule: opening.rule.to_owned(), place, worked }
            }
            rule => {
                let place = place.replace(&format!(" {rule}"), "");
                Self { rule: rule.to_owned(), place, worked }
            }
        })
    }
}

/// A step with its values. `step` holds the indices of its mistakes, and is not empty.
fn worked(question: &Question, full: &QuestionReport, step: &[usize]) -> Vec<String> {
    let in_tree = || match &full.work {
        Some(Work::Trees(own)) if full.is_only_unfinished() => Some(vec![trees::next_step(question, own)?]),
        _ => None,
    };
    worked_goto(question, full, step[0]).or_else(in_tree).unwrap_or_else(|| {
        let mut lines: Vec<String> = Vec::new();
        for mistake in step.iter().filter_map(|&index| full.mistakes.get(index)) {
            lines.extend(Some(mistake.message.clone()).filter(|message| !lines.contains(message)));
            // The message names only the columns that are blank.
            let whole = mistake
                .expected
                .as_ref()
                .filter(|text| !text.is_empty() && mistake.code == Code::IncompleteStep.name());
            lines.extend(whole.map(|step| format!("It should have `{step}`.")));
        }
        lines
    })
}

/// If the mistake at `index` is an edge still to be drawn, that goto with its closure, in the student's names.
fn worked_goto(question: &Question, full: &QuestionReport, index: usize) -> Option<Vec<String>> {
    let Some(Work::Automaton(states)) = &full.work else { return None };
    let (key, mistake) = (
        method_key(question)?,
        full.mistakes.get(index).filter(|mistake| mistake.code == Code::MissingEdge.name())?,
    );
    let (name, on) = mistake.state.as_deref().zip(mistake.symbol.as_deref())?;
    let symbol = key.grammar.columns().find(|&symbol| key.grammar.name(symbol) == on)?;
    let mut lines = working::goto(key, *key_states(key, states).get(name)?, symbol);
    let target = mistake.expected.as_deref()?;
    lines.push(match states.iter().any(|state| state.name.found == target) {
        true => format!(
            "You have that state already, so draw the edge from state {name} on `{on}` to state {target}."
        ),
        false => format!("That is a new state, so add it, with an edge from state {name} on `{on}`."),
    });
    Some(lines)
}

/// The key's state for each of the student's that their right edges lead to from the start.
fn key_states<'a>(key: &MethodKey, states: &'a [StateFacts]) -> BTreeMap<&'a str, StateId> {
    let starts = states.iter().filter(|state| state.is_start);
    let mut pending: Vec<_> = starts.map(|state| (state.shown_name(), StateId::START)).collect();
    let mut found = BTreeMap::new();
    while let Some((name, in_key)) = pending.pop() {
        if found.insert(name, in_key).is_some() {
            continue;
        }
        let edges = states.iter().filter(|state| state.shown_name() == name).flat_map(|state| &state.edges);
        for edge in edges.filter(|edge| edge.target.mistake.is_none()) {
            let mut moves = key.automaton.transitions(in_key);
            let own = moves.find(|&(symbol, _)| key.grammar.name(symbol) == edge.symbol);
            pending.extend(own.map(|(_, target)| (edge.target.found.as_str(), target)));
        }
    }
    found
}
