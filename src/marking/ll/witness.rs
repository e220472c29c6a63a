//! Short inputs on which a student's LL(1) table and the key behave differently. Both are run to confirm.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::implied::Cell;
use crate::grammar::{Grammar, Shortest, Symbol, Terminal};
use crate::ll::{self, Action, Parser, Table};
use crate::lr::Outcome;
use crate::marking::cells::{MOST_STEPS, Run};
use crate::marking::key::Key;
use crate::marking::marks::Witness;
use crate::notation::print;

/// The search for inputs tries this many pairs of a stack and a next token.
const MOST_TRIES: usize = 20_000;

/// Two stacks count as one if they agree in this many symbols from the top.
const DEPTH: usize = 4;

/// Up to this many inputs are kept for a cell, since another mistake may stop the parse of the first.
const MOST_INPUTS: usize = 3;

pub(super) fn find(key: &Key, table: &Table, cell: Cell) -> Option<Witness> {
    let grammar = key.grammar();
    let inputs = key.ll_inputs.get_or_init(|| inputs(grammar, key.ll_table())).get(&cell)?;
    let effect = |input: &Vec<Terminal>| {
        let right = run(grammar, key.ll_table(), input, cell);
        run(grammar, table, input, cell).effect(&right, table.cell(cell.0, cell.1).is_empty())
    };
    let (effect, input) =
        inputs.iter().filter_map(|input| Some((effect(input)?, input))).min_by_key(|&(effect, _)| effect)?;
    Some(Witness { input: print::tokens(grammar, input), effect })
}

fn run(grammar: &Grammar, table: &Table, input: &[Terminal], (row, column): Cell) -> Run {
    let (mut steps, mut rules, mut consults_cell) = (0, Vec::new(), false);
    let outcome = Parser::new(grammar, table).run(input, MOST_STEPS, |parser| {
        steps += 1;
        consults_cell |= (parser.top(), parser.lookahead(input)) == (row.into(), column);
        if let Some(Action::Expand(rule)) = parser.action(input) {
            rules.push(rule);
        }
    });
    let outcome = match outcome {
        ll::Outcome::Accepted => Outcome::Accepted,
        ll::Outcome::Rejected => Outcome::Rejected,
        ll::Outcome::Loops(_) | ll::Outcome::Unfinished => Outcome::Unfinished,
    };
    Run { outcome, steps, rules, consults_cell }
}

/// Goes through the key parser's stacks breadth first, trying every next token on each. A token that is matched
/// is followed by the shortest input that empties the stack.
fn inputs(grammar: &Grammar, table: &Table) -> FxHashMap<Cell, Vec<Vec<Terminal>>> {
    let shortest = Shortest::of(grammar);
    let mut inputs: FxHashMap<Cell, Vec<Vec<Terminal>>> = FxHashMap::default();
    let mut seen: FxHashSet<Vec<Symbol>> = FxHashSet::default();
    let mut pending = VecDeque::from([(Parser::new(grammar, table).stack, Vec::new())]);
    for _ in 0..MOST_TRIES / grammar.terminals().len() {
        let Some((stack, read)) = pending.pop_front() else { break };
        for token in grammar.terminals() {
            let mut input: Vec<Terminal> =
                read.iter().copied().chain((token != grammar.end_marker()).then_some(token)).collect();
            let mut parser = Parser::resume(grammar, table, stack.clone(), read.len());
            let mut rows = Vec::new();
            while parser.position == read.len() && rows.len() < MOST_STEPS {
                rows.extend(parser.top().nonterminal());
                if parser.step(&input).is_some() {
                    break;
                }
            }
            if parser.position > read.len() {
                let rest: Vec<Symbol> = parser.stack.iter().skip(1).rev().copied().collect();
                if seen.insert(rest.iter().take(DEPTH).copied().collect()) {
                    pending.push_back((parser.stack, input.clone()));
                }
                let is_short = shortest.length(&rest).is_some_and(|length| length <= DEPTH * DEPTH);
                input.extend(
                    is_short.then(|| shortest.yield_of(grammar, &rest)).flatten().into_iter().flatten(),
                );
            }
            for row in rows {
                let known = inputs.entry((row, token)).or_default();
                known.extend((known.len() < MOST_INPUTS && !known.contains(&input)).then(|| input.clone()));
            }
        }
    }
    inputs
}
