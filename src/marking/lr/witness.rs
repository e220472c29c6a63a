//! Short inputs on which a student's table and the key behave differently. Both are run to confirm.

use std::collections::VecDeque;

use crate::grammar::{Grammar, Symbol, Terminal};
use crate::lr::{Action, Outcome, Parser, StateId, Table};
use crate::marking::cells::{MOST_STEPS, Run};
use crate::marking::key::MethodKey;
use crate::marking::marks::{Effect, Witness};
use crate::notation::print;

/// How many continuations are tried in search of an input that the student's table wrongly accepts.
const MOST_CONTINUATIONS: usize = 24;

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
    Run { outcome, steps, rules: reductions, consults_cell }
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
    let effect = |input: &[Terminal]| {
        let right = run(grammar, key.table(), StateId::START, input, (state, symbol));
        run(grammar, table, start, input, (own, symbol)).effect(&right, table.cell(own, symbol).is_empty())
    };
    let mut best: Option<(Effect, Vec<Terminal>)> = None;
    for input in key.inputs_to(state, symbol).iter() {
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
