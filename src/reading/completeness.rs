//! Whether an answer, by its own showing, may have more to it. The key has no say.

use rustc_hash::FxHashSet;

use super::find::Request;
use crate::grammar::Symbol;
use crate::lr::Method;
use crate::notation::{Answer, Prediction, WrittenAction, WrittenAutomaton};

/// About how much of the answer could stand elsewhere, from 0 to 1.
pub(super) fn missing_share(request: &Request<'_>, answer: &Answer) -> f64 {
    match answer {
        Answer::Automaton(automaton) if is_unmerged(request, automaton) => 1.0,
        Answer::Automaton(automaton) => loose_ends(request, automaton),
        answer => f64::from(is_open_ended(request, answer)),
    }
}

/// Whether it is item sets alone, where the edges are asked for too.
pub(super) fn lacks_edges(request: &Request<'_>, answer: &Answer) -> bool {
    let Answer::Automaton(automaton) = answer else { return false };
    !request.wanted.is_brief && automaton.states.iter().all(|state| state.edges.cells().next().is_none())
}

/// Whether LALR(1) is asked for and two states have the same cores, so that their merging may be told elsewhere.
fn is_unmerged(request: &Request<'_>, automaton: &WrittenAutomaton) -> bool {
    let sets = automaton.states.iter().map(|state| &state.set.items).filter(|items| !items.is_empty());
    let mut seen = FxHashSet::default();
    request.wanted.method == Some(Method::Lalr1)
        && !sets.map(|items| Vec::from_iter(items.cores())).all(|cores| seen.insert(cores))
}

/// The share of the moves that the items call for, and that lead to no written set.
fn loose_ends(request: &Request<'_>, automaton: &WrittenAutomaton) -> f64 {
    let (grammar, states) = (request.lexicon.grammar(), &automaton.states);
    let (mut moves, mut loose) = (0, 0);
    for state in states {
        let mut symbols: Vec<Symbol> =
            state.set.items.cores().filter_map(|item| grammar.after_dot(item)).collect();
        symbols.retain(|&symbol| symbol != grammar.end_marker().into());
        symbols.sort_unstable();
        symbols.dedup();
        let leads_on = |&symbol: &Symbol| {
            let mut targets =
                state.edges.cells().filter(|(own, _)| *own == symbol).flat_map(|(_, cell)| cell);
            match targets.find_map(|action| action.target()) {
                Some(target) => !states[target.index()].set.items.is_empty(),
                None => request.wanted.is_brief,
            }
        };
        moves += symbols.len();
        loose += symbols.iter().filter(|symbol| !leads_on(symbol)).count();
    }
    if moves == 0 { 1.0 } else { loose as f64 / moves as f64 }
}

fn is_open_ended(request: &Request<'_>, answer: &Answer) -> bool {
    let grammar = request.lexicon.grammar();
    match answer {
        Answer::Table(table) => {
            table.rows.iter().any(|row| row.cells.is_empty())
                || table.columns.is_empty()
                || table.rows.iter().flat_map(|row| &row.cells).all(|cell| cell.symbol.terminal().is_some())
        }
        Answer::Trace(trace) => {
            let is_over = trace.steps.last().is_some_and(|last| {
                matches!(last.action(), Some(WrittenAction::Accept | WrittenAction::Error))
            });
            !is_over
                || trace.steps[0].symbols().is_some_and(|symbols| !symbols.is_empty())
                || trace.steps[0].states().is_some_and(|states| states.len() > 1)
        }
        Answer::LlTrace(trace) => trace.steps.last().is_none_or(|last| {
            last.action != Some(Prediction::Error)
                && last.stack.as_ref().is_none_or(|stack| !stack.is_empty())
        }),
        Answer::Sets(sets) => request.wanted.about.iter().any(|of| sets.iter().all(|set| set.of != *of)),
        Answer::LlTable(table) => table.rows.len() + 1 < grammar.nonterminals().len(),
        Answer::Verdicts(verdicts) => verdicts.len() < request.wanted.classes.len(),
        Answer::Membership(verdicts) => verdicts.len() < request.wanted.about.len(),
        // A closure that is closed is finished.
        Answer::Items(set) if !request.wanted.given.is_empty() => {
            let expanded = set.items.cores().filter_map(|item| grammar.after_dot(item)?.nonterminal());
            let mut rules = expanded.flat_map(|head| grammar.rules_of(head));
            set.items.is_empty() || rules.any(|&rule| set.items.get(grammar.item(rule, 0)).is_none())
        }
        Answer::Items(_)
        | Answer::Edges(_)
        | Answer::Contexts(_)
        | Answer::Conflicts(_)
        | Answer::LlConflicts(_)
        | Answer::Handle(..) => true,
        _ => false,
    }
}
