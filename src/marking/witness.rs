//! Short inputs on which a student's table and the key behave differently. Both are run to confirm.

use std::collections::VecDeque;
use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::MethodKey;
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};
use crate::lr::{Action, Outcome, Parser, StateId, Table};
use crate::notation::print;

/// A parse of a short input that takes more steps than this is taken to loop.
const MOST_STEPS: usize = 2_000;

/// How many continuations are tried in search of an input that the student's table wrongly accepts.
const MOST_CONTINUATIONS: usize = 24;

/// What the student's table does with a witness, most telling first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effect {
    Rejects,
    Loops,
    Accepts,
    /// Both accept, by different reductions.
    ParsesOtherwise,
    /// Both reject, but the student's table goes on for a while first.
    FailsLater,
    /// No table is run on it: the mistake's own message says what it shows.
    Shown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Witness {
    /// Tokens separated by spaces, without the end marker.
    pub input: String,
    pub effect: Effect,
}

/// For each cell of the key that has been asked about: inputs that lead the parser to it.
#[derive(Debug, Default)]
pub(super) struct Inputs(RwLock<FxHashMap<(StateId, Symbol), Candidates>>);

type Candidates = Arc<[Vec<Terminal>]>;

impl Inputs {
    fn of(key: &MethodKey, state: StateId, symbol: Symbol) -> Candidates {
        let cache = &key.witness_inputs.0;
        if let Some(known) = cache.read().unwrap_or_else(PoisonError::into_inner).get(&(state, symbol)) {
            return Arc::clone(known);
        }
        let (grammar, examples) = (&*key.grammar, key.examples());
        let actions = key.table().cell(state, symbol).iter();
        let sentences =
            actions.filter_map(|&action| examples.of_action(grammar, &key.automaton, state, symbol, action));
        let arrival = symbol.terminal().zip(examples.of_state(grammar, &key.automaton, state)).map(
            |(terminal, example)| {
                let next = Some(terminal).filter(|&terminal| terminal != grammar.end_marker());
                example.input[..example.position].iter().copied().chain(next).collect()
            },
        );
        let inputs: Candidates = sentences.map(|example| example.input).chain(arrival).collect();
        cache.write().unwrap_or_else(PoisonError::into_inner).insert((state, symbol), Arc::clone(&inputs));
        inputs
    }
}

struct Run {
    outcome: Outcome,
    steps: usize,
    reductions: Vec<RuleId>,
    consults_cell: bool,
}

fn run(grammar: &Grammar, table: &Table, start: StateId, input: &[Terminal], cell: (StateId, Symbol)) -> Run {
    let (mut steps, mut reductions, mut consults_cell) = (0, Vec::new(), false);
    let outcome = Parser::new(grammar, table, start).run(input, MOST_STEPS, |parser| {
        steps += 1;
        consults_cell |= (parser.top(), parser.lookahead(input).into()) == cell;
        if let Some(Action::Reduce(id)) = parser.action(input) {
            reductions.push(id);
            let rule = grammar.rule(id);
            let uncovered = parser.states.iter().rev().nth(rule.body.len());
            consults_cell |= uncovered.is_some_and(|&state| (state, rule.head.into()) == cell);
        }
    });
    Run { outcome, steps, reductions, consults_cell }
}

/// A witness that turns on the cell in row `own`, which is the key's `state`.
pub(super) fn find(
    key: &MethodKey,
    table: &Table,
    start: StateId,
    (own, state): (StateId, StateId),
    symbol: Symbol,
) -> Option<Witness> {
    let grammar = &*key.grammar;
    // Another mistake may stop the parse sooner, but an input that needs an empty cell fails all the same.
    let is_emptied = table.cell(own, symbol).is_empty();
    let effect = |input: &[Terminal]| {
        let student = run(grammar, table, start, input, (own, symbol));
        let right = run(grammar, key.table(), StateId::START, input, (state, symbol));
        match (student.outcome, right.outcome) {
            _ if !(student.consults_cell || (right.consults_cell && is_emptied)) => None,
            (_, Outcome::Unfinished) => None,
            (Outcome::Unfinished, _) => Some(Effect::Loops),
            (Outcome::Rejected, Outcome::Accepted) => Some(Effect::Rejects),
            (Outcome::Accepted, Outcome::Rejected) => Some(Effect::Accepts),
            (Outcome::Accepted, Outcome::Accepted) => {
                (student.reductions != right.reductions).then_some(Effect::ParsesOtherwise)
            }
            (Outcome::Rejected, Outcome::Rejected) => {
                (student.steps > right.steps).then_some(Effect::FailsLater)
            }
        }
    };
    let mut best: Option<(Effect, Vec<Terminal>)> = None;
    for input in Inputs::of(key, state, symbol).iter() {
        best = best
            .into_iter()
            .chain(effect(input).map(|effect| (effect, input.clone())))
            .min_by_key(|(effect, _)| *effect);
        if best.as_ref().is_none_or(|(effect, _)| *effect > Effect::Accepts) {
            let accepted = accepted_continuation(grammar, table, start, input);
            let other = accepted.and_then(|input| Some((effect(&input)?, input)));
            best = best.into_iter().chain(other).min_by_key(|(effect, _)| *effect);
        }
        if best.as_ref().is_some_and(|(effect, _)| *effect <= Effect::Accepts) {
            break;
        }
    }
    best.map(|(effect, input)| Witness { input: print::tokens(grammar, &input), effect })
}

/// A short input that starts with `input` and that `table` accepts.
fn accepted_continuation(
    grammar: &Grammar,
    table: &Table,
    start: StateId,
    input: &[Terminal],
) -> Option<Vec<Terminal>> {
    let read_all = |mut parser: Parser<'_>, input: &[Terminal]| {
        for _ in 0..MOST_STEPS {
            if parser.position == input.len() {
                return Some(parser.states);
            }
            if parser.step(input).is_some() {
                break;
            }
        }
        None
    };
    let mut queue = VecDeque::from([input.to_vec()]);
    for _ in 0..MOST_CONTINUATIONS {
        let input = queue.pop_front()?;
        let Some(states) = read_all(Parser::new(grammar, table, start), &input) else { continue };
        if Parser::new(grammar, table, start).run(&input, MOST_STEPS, |_| {}) == Outcome::Accepted {
            return Some(input);
        }
        let next =
            table.rows.get(states.last()?.index())?.cells().filter_map(|(symbol, _)| symbol.terminal());
        let next = next.filter(|&terminal| terminal != grammar.end_marker()).take(MOST_CONTINUATIONS);
        queue.extend(next.map(|terminal| [&input[..], &[terminal]].concat()));
    }
    None
}
