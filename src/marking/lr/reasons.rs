//! Why the key has an edge or an action, and why it lacks one that the student wrote.

use crate::grammar::{RuleId, Symbol, TerminalSet};
use crate::lr::{Action, Method, Row, StateId};
use crate::marking::cells::set_text;
use crate::marking::key::MethodKey;
use crate::marking::marks::{Code, Marks, Misconception, Mistake, Reason, diagnose_habit};
use crate::marking::matching::Pairing;
use crate::notation::{Stray, print};

/// `names` are the student's names for the key's states.
pub(super) fn why_moves(key: &MethodKey, state: StateId, symbol: Symbol, names: &[String]) -> Option<Reason> {
    let grammar = &*key.grammar;
    let (item, lookaheads) =
        key.items(state).kernel_first(grammar).find(|&(item, _)| grammar.after_dot(item) == Some(symbol))?;
    // Only in canonical LR(1) do lookaheads tell one target from another.
    let lookaheads = if key.method == Method::Lr1 { lookaheads.clone() } else { TerminalSet::default() };
    Some(Reason::Moves {
        item: print::item(grammar, item, &lookaheads),
        moved: print::item(grammar, item.advanced(), &lookaheads),
        target: names[key.automaton.goto(state, symbol)?.index()].clone(),
        is_goto: symbol.nonterminal().is_some(),
    })
}

/// Why there is such a state at all.
pub(super) fn why_reached(key: &MethodKey, state: StateId, pairing: &Pairing, names: &[String]) -> Reason {
    let grammar = &*key.grammar;
    let Some(symbol) = key.automaton.kernel(state).cores().find_map(|item| grammar.before_dot(item)) else {
        return Reason::StartItem;
    };
    let mut sources =
        key.automaton.states().filter(|&source| key.automaton.goto(source, symbol) == Some(state));
    let from = sources.clone().find(|&source| pairing.own_of(source).is_some()).or_else(|| sources.next());
    Reason::StateIsReached {
        from: from.map(|source| names[source.index()].clone()).unwrap_or_default(),
        symbol: grammar.name(symbol).to_owned(),
        kernel: kernel_text(key, state),
    }
}

/// The kernel's items, to stand between backticks.
pub(super) fn kernel_text(key: &MethodKey, state: StateId) -> String {
    const MOST_ITEMS: usize = 8;
    let kernel = key.automaton.kernel(state);
    let items =
        kernel.iter().take(MOST_ITEMS).map(|(item, lookaheads)| print::item(&key.grammar, item, lookaheads));
    items.chain((kernel.len() > MOST_ITEMS).then(|| "…".to_owned())).collect::<Vec<_>>().join("`, `")
}

/// The complete item of `rule`, its head, and the set that decides its columns.
fn reduction(key: &MethodKey, state: StateId, rule: RuleId) -> Option<(String, String, TerminalSet)> {
    let grammar = &*key.grammar;
    let (item, head) = (grammar.complete_item(rule), grammar.rule(rule).head);
    let lookaheads = key.items(state).get(item)?;
    let set = match key.method {
        Method::Lr0 => grammar.terminals().collect(),
        Method::Slr1 => grammar.follows()[head.index()].clone(),
        Method::Lalr1 | Method::Lr1 => lookaheads.clone(),
    };
    Some((print::core(grammar, item), grammar.name(head).to_owned(), set))
}

/// Why the key's cell holds `action`.
pub(super) fn why_action(
    key: &MethodKey,
    state: StateId,
    symbol: Symbol,
    action: Action,
    names: &[String],
) -> Option<Reason> {
    let grammar = &*key.grammar;
    match action {
        Action::Shift(_) => why_moves(key, state, symbol, names),
        Action::Accept => Some(Reason::Accepts {
            item: print::core(grammar, grammar.complete_item(grammar.rules().next()?)),
        }),
        Action::Reduce(rule) => {
            let (item, head, set) = reduction(key, state, rule)?;
            Some(Reason::Reduces { item, method: key.method, head, set: set_text(grammar, &set) })
        }
    }
}

/// Why the key's cell does not hold an action of this sort.
pub(super) fn why_not(key: &MethodKey, state: StateId, symbol: Symbol, action: Action) -> Reason {
    let grammar = &*key.grammar;
    match (action, symbol) {
        (Action::Shift(_), _) if key.automaton.goto(state, symbol).is_some() => Reason::PrecedenceSettles,
        (Action::Shift(_), _) => Reason::NoMove { symbol: grammar.name(symbol).to_owned() },
        (_, Symbol::Nonterminal(_)) => Reason::GotoHoldsStates,
        (Action::Accept, _) => Reason::DoesNotAccept,
        (Action::Reduce(rule), Symbol::Terminal(terminal)) => match reduction(key, state, rule) {
            None => Reason::NoCompleteItem { rule: print::rule(grammar, rule) },
            Some((_, _, set)) if set.contains(terminal) => Reason::PrecedenceSettles,
            Some((item, head, set)) => {
                Reason::DoesNotReduce { item, method: key.method, head, set: set_text(grammar, &set) }
            }
        },
    }
}

/// An edge or a cell under a label that is no symbol. An unreadable one may stand in the place of the fact
/// `expected`. One on ε is an `extra` fact.
pub(super) fn stray_mistake(stray: &Stray, extra: Code, expected: String) -> Mistake {
    match &stray.unreadable {
        Some(unreadable) => Mistake::unreadable(unreadable, &stray.text, expected),
        None => Mistake::new(extra, &stray.text, "").because(Reason::EpsilonIsNoSymbol),
    }
}

/// How many of the key's states hold the item of an ε-rule. There a student may take ε for a symbol to move on.
pub(super) fn states_with_empty_rule(key: &MethodKey) -> usize {
    let is_empty = |(rule, _): (RuleId, _)| key.grammar.rule(rule).body.is_empty();
    key.automaton.states().filter(|&state| key.automaton.reductions(state).any(is_empty)).count()
}

/// The symbols under which either row has a cell, in the order of a table's columns.
pub(super) fn columns_of(rows: [Option<&Row>; 2]) -> Vec<Symbol> {
    let mut symbols: Vec<Symbol> =
        rows.into_iter().flatten().flat_map(|row| row.cells()).map(|(symbol, _)| symbol).collect();
    symbols.sort_unstable_by_key(|symbol| (symbol.nonterminal().is_some(), *symbol));
    symbols.dedup();
    symbols
}

/// Diagnoses a student who `times` made a new state where the key goes back to one that it has. Those mistakes are
/// at `indices`.
pub(super) fn diagnose_duplicates(marks: &mut Marks, key: &MethodKey, times: usize, indices: Vec<usize>) {
    let is_explained = |&index: &usize| marks.mistakes[index].diagnosis.is_some();
    if times == 0 || indices.iter().any(is_explained) {
        return;
    }
    // Each state but the start is new once. Nobody repeats a state for an edge that loops, or they would never end.
    let onward =
        |state: StateId| key.automaton.transitions(state).filter(|&(_, target)| target != state).count();
    let chances = (key.automaton.states().map(onward).sum::<usize>() + 1).saturating_sub(key.state_count());
    diagnose_habit(marks, Misconception::DuplicateState, (times, chances), indices);
}
