//! Why the key has an edge or an action, and why it lacks one that the student wrote.

use super::matching::Pairing;
use super::{Code, Marks, MethodKey, Misconception, Mistake, Reason};
use crate::grammar::{RuleId, Symbol, TerminalSet};
use crate::lr::{Action, Method, StateId};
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
    let kernel = key.automaton.kernel(state);
    let Some(symbol) = kernel.cores().find_map(|item| grammar.before_dot(item)) else {
        return Reason::StartItem;
    };
    let mut sources =
        key.automaton.states().filter(|&source| key.automaton.goto(source, symbol) == Some(state));
    let from = sources.clone().find(|&source| pairing.own_of(source).is_some()).or_else(|| sources.next());
    Reason::StateIsReached {
        from: from.map(|source| names[source.index()].clone()).unwrap_or_default(),
        symbol: grammar.name(symbol).to_owned(),
        kernel: kernel
            .iter()
            .map(|(item, lookaheads)| print::item(grammar, item, lookaheads))
            .collect::<Vec<_>>()
            .join("`, `"),
    }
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
            Some(Reason::Reduces { item, method: key.method, head, set: print::set(grammar, &set) })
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
                Reason::DoesNotReduce { item, method: key.method, head, set: print::set(grammar, &set) }
            }
        },
    }
}

impl Stray {
    /// An unreadable label in the place of the fact `expected`.
    pub(super) fn mistake(&self, expected: String) -> Mistake {
        let mut mistake = Mistake::new(Code::Unreadable, &self.text, expected);
        mistake.reasons.extend(self.unreadable.clone().map(Reason::Unreadable));
        mistake
    }

    /// Adds it as a mistake of its own: unreadable, or an `extra` fact on ε.
    pub(super) fn add_to(&self, marks: &mut Marks, extra: Code, state: Option<&str>) -> usize {
        let mistake = if self.unreadable.is_some() {
            self.mistake(String::new())
        } else {
            marks.diagnose(Misconception::EpsilonAsSymbol);
            Mistake::new(extra, &self.text, "").because(Reason::EpsilonIsNoSymbol)
        };
        marks.add(mistake.in_state(state).on(&self.label))
    }
}
