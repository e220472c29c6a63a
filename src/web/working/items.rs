//! Closure round by round, and each goto.

use std::collections::BTreeMap;

use super::passage::{Passage, listed};
use crate::grammar::{Grammar, Item, Symbol, TerminalSet};
use crate::lr::{ItemSet, Method, StateId};
use crate::marking::MethodKey;
use crate::notation::print;

fn items(grammar: &Grammar, set: &ItemSet) -> String {
    listed(set.kernel_first(grammar).map(|(item, lookaheads)| print::item(grammar, item, lookaheads)))
}

/// A line for each item that adds something to `kernel`, and one for the result. A round looks at the
/// items that the round before it added.
pub(super) fn closure(grammar: &Grammar, method: Method, kernel: &ItemSet) -> Vec<String> {
    let mut callers: Vec<(Item, TerminalSet)> =
        kernel.iter().map(|(item, set)| (item, set.clone())).collect();
    let mut closed: BTreeMap<Item, TerminalSet> = callers.iter().cloned().collect();
    let (mut lines, mut round) = (Vec::new(), 0);
    while !callers.is_empty() {
        round += 1;
        for (caller, own) in std::mem::take(&mut callers) {
            let Some(Symbol::Nonterminal(called)) = grammar.after_dot(caller) else { continue };
            let passed = lookaheads_passed(grammar, method, caller, &own);
            let mut added = Vec::new();
            for &rule in
                grammar.rules_of(called).iter().filter(|_| !(method.has_lookaheads() && passed.is_empty()))
            {
                let item = grammar.item(rule, 0);
                let is_new = !closed.contains_key(&item);
                let known = closed.entry(item).or_default();
                let gained = passed.difference(known);
                if known.absorb(&gained) || is_new {
                    added.push(print::item(grammar, item, &gained));
                    callers.push((item, gained));
                }
            }
            if !added.is_empty() {
                let (caller, called) = (print::item(grammar, caller, &own), grammar.name(called));
                let added = listed(added);
                lines.push(format!(
                    "Closure, round {round}: `{caller}` has its dot before `{called}`, which adds {added}."
                ));
            }
        }
    }
    let (last, set) =
        (if lines.is_empty() { "Closure" } else { "A further round" }, closed.into_iter().collect());
    lines.push(format!("{last} adds nothing, so the set is {}.", items(grammar, &set)));
    lines
}

/// FIRST(β a), for the `caller` `[A -> α . B β, a]`.
fn lookaheads_passed(grammar: &Grammar, method: Method, caller: Item, own: &TerminalSet) -> TerminalSet {
    let (rest, mut passed) = (grammar.first_of_rest(caller.advanced()), TerminalSet::default());
    if method.has_lookaheads() {
        passed.absorb(&rest.terminals);
        if rest.nullable {
            passed.absorb(own);
        }
    }
    passed
}

/// The first half of a goto: which items have their dot moved, and what that gives.
pub(super) fn moving(grammar: &Grammar, from: &ItemSet, symbol: Symbol) -> String {
    let (movers, name) =
        (from.filtered(|item| grammar.after_dot(item) == Some(symbol)), grammar.name(symbol));
    if movers.is_empty() {
        return format!("No item has its dot before `{name}`, so the set is empty.");
    }
    let moved = items(grammar, &from.advanced(grammar, symbol));
    format!("Moving the dot over `{name}` in {} gives {moved}.", items(grammar, &movers))
}

pub(in crate::web) fn start_state(key: &MethodKey) -> Passage {
    let (grammar, kernel) = (&*key.grammar, key.automaton.kernel(StateId::START));
    let mut lines = vec![format!("Start with {}.", items(grammar, &kernel))];
    lines.extend(closure(grammar, key.method, &kernel));
    Passage { title: "The start state".to_owned(), lines }
}

/// The lines that lead from the state `from` to the items of its goto on `symbol`.
pub(in crate::web) fn goto(key: &MethodKey, from: StateId, symbol: Symbol) -> Vec<String> {
    let grammar = &*key.grammar;
    let mut lines = vec![moving(grammar, key.items(from), symbol)];
    if let Some(kernel) = key.automaton.goto(from, symbol).map(|to| key.automaton.kernel(to)) {
        if kernel != key.items(from).advanced(grammar, symbol) {
            let merged = items(grammar, &kernel);
            lines.push(format!(
                "Other edges lead to the same items with other lookaheads. Merged, they are {merged}."
            ));
        }
        lines.extend(closure(grammar, key.method, &kernel));
    }
    lines
}

/// The start state, and then each goto in the order in which the states are found.
pub(super) fn automaton(key: &MethodKey) -> Vec<Passage> {
    let grammar = &*key.grammar;
    let mut passages = vec![Passage { title: "State 0, the start state".to_owned(), ..start_state(key) }];
    let mut found = 1;
    for from in key.automaton.states() {
        for (symbol, to) in key.automaton.transitions(from) {
            let title = format!("goto({}, `{}`) is state {}", from.index(), grammar.name(symbol), to.index());
            passages.push(if to.index() == found {
                found += 1;
                Passage { title: format!("{title}, which is new"), lines: goto(key, from, symbol) }
            } else {
                Passage {
                    title: format!("{title} again"),
                    lines: vec![moving(grammar, key.items(from), symbol)],
                }
            });
        }
    }
    passages
}
