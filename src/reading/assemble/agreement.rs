//! How well an answer agrees with itself and with the grammar.

use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, RuleId, Symbol};
use crate::lr::StateId;
use crate::notation::{Answer, RuleReference, WrittenAction, WrittenAutomaton, WrittenStep, WrittenTable};

/// How many of an answer's checks hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Agreement {
    pub holding: usize,
    pub checks: usize,
}

/// The rule that a reduction names, under one numbering.
pub(super) type Numbering<'a> = &'a dyn Fn(RuleReference) -> Option<RuleId>;

impl FromIterator<bool> for Agreement {
    fn from_iter<Checks: IntoIterator<Item = bool>>(checks: Checks) -> Self {
        let add =
            |sum: Self, holds| Self { holding: sum.holding + usize::from(holds), checks: sum.checks + 1 };
        checks.into_iter().fold(Self::default(), add)
    }
}

impl Agreement {
    /// Of an automaton, a table or a trace. Other answers have no checks.
    pub fn of(grammar: &Grammar, answer: &Answer) -> Self {
        match answer {
            Answer::Automaton(automaton) => edges(grammar, automaton),
            Answer::Table(table) => cells(table),
            Answer::Trace(trace) => best_offset(grammar, |numbering| steps(grammar, &trace.steps, numbering)),
            _ => Self::default(),
        }
    }

    pub fn is_whole(self) -> bool {
        self.holding == self.checks
    }

    /// Whether a sizeable answer fails so many checks that it was more likely misread than so written.
    pub fn is_poor(self) -> bool {
        self.checks >= 8 && self.holding * 5 < self.checks * 3
    }
}

/// Under the exercise's rule numbers, or under all of them off by one.
pub(super) fn best_offset(grammar: &Grammar, agreement: impl Fn(Numbering<'_>) -> Agreement) -> Agreement {
    let under = |offset: i64| agreement(&|rule| rule.resolve(grammar, offset));
    let usual = under(0);
    if usual.is_whole() {
        usual
    } else {
        [under(1), under(-1), usual].into_iter().max_by_key(|each| each.holding).unwrap_or(usual)
    }
}

/// An edge moves the dot over its symbol in some item of its source.
fn edges(grammar: &Grammar, automaton: &WrittenAutomaton) -> Agreement {
    let states = &automaton.states;
    let check = |from: usize, symbol: Symbol, to: StateId| {
        let (source, target) = (&states[from].set.items, &states[to.index()].set.items);
        let mut moved = source.cores().filter(|&item| grammar.after_dot(item) == Some(symbol));
        (!source.is_empty() && !target.is_empty())
            .then(|| moved.any(|item| target.get(item.advanced()).is_some()))
    };
    let checks = states.iter().enumerate().flat_map(|(from, state)| {
        state.edges.cells().flat_map(move |(symbol, cell)| {
            cell.iter().filter_map(move |action| check(from, symbol, action.target()?))
        })
    });
    checks.collect()
}

fn actions(table: &WrittenTable) -> impl Iterator<Item = (StateId, Symbol, WrittenAction)> {
    table.rows.iter().enumerate().flat_map(|(state, row)| {
        row.cells.iter().flat_map(move |cell| {
            cell.actions.iter().flatten().map(move |&action| (StateId::new(state), cell.symbol, action))
        })
    })
}

/// The symbol by which each state is first entered.
fn entries(table: &WrittenTable) -> FxHashMap<StateId, Symbol> {
    let mut entered_by = FxHashMap::default();
    for (_, symbol, action) in actions(table) {
        action.target().into_iter().for_each(|target| _ = entered_by.entry(target).or_insert(symbol));
    }
    entered_by
}

/// A state is always entered by the same symbol, and only a terminal's column reduces.
fn cells(table: &WrittenTable) -> Agreement {
    let entered_by = entries(table);
    let suits = |(_, symbol, action): (_, Symbol, WrittenAction)| match action.target() {
        Some(target) => entered_by[&target] == symbol,
        None => symbol.terminal().is_some(),
    };
    actions(table).map(suits).collect()
}

/// A state reduces by a rule that ends in the symbol by which it is entered.
pub(super) fn reductions(grammar: &Grammar, table: &WrittenTable, numbering: Numbering<'_>) -> Agreement {
    let entered_by = entries(table);
    let fits = |state, number| {
        let last = numbering(RuleReference::Number(number)).map(|rule| grammar.rule(rule).body.last());
        last.is_some_and(|last| last.is_none() || last == entered_by.get(&state))
    };
    actions(table).filter_map(|(state, _, action)| Some(fits(state, action.rule_number()?))).collect()
}

/// How many entries a step takes off a stack before it pushes one, if that is all that it does.
fn popped<Entry: PartialEq>(before: &[Entry], after: &[Entry]) -> Option<usize> {
    Some(before.strip_prefix(after.split_last()?.1)?.len())
}

/// Whether the step after `step` shows that a token was shifted, as far as either shows it.
pub(super) fn shows_shift(step: &WrittenStep, next: &WrittenStep) -> Option<bool> {
    let by_input = step.input().zip(next.input()).map(|(before, after)| before.len() > after.len());
    by_input.or_else(|| Some(next.symbols()?.last()?.terminal().is_some()))
}

/// Each step changes only the top of the stack and the front of the input, and does so as its action says.
pub(super) fn steps(grammar: &Grammar, steps: &[WrittenStep], numbering: Numbering<'_>) -> Agreement {
    let checks = |pair: &[WrittenStep]| {
        let (step, next) = (&pair[0], &pair[1]);
        let by_symbols = step.symbols().zip(next.symbols()).map(|(before, after)| popped(before, after));
        let by_states = step.states().zip(next.states()).map(|(before, after)| popped(before, after));
        let pops = by_symbols.or(by_states);
        let reads = step
            .input()
            .zip(next.input())
            .map(|(before, after)| before.ends_with(after) && before.len() <= after.len() + 1);
        let is_shift = shows_shift(step, next);
        let does = step.action().map(|action| match action {
            WrittenAction::Shift(_) | WrittenAction::Bare(_) => {
                is_shift != Some(false) && pops.flatten().is_none_or(|count| count == 0)
            }
            WrittenAction::Reduce(None) => is_shift != Some(true),
            WrittenAction::Reduce(Some(rule)) => {
                numbering(rule).map(|rule| grammar.rule(rule)).is_some_and(|rule| {
                    is_shift != Some(true)
                        && pops.flatten().is_none_or(|count| count == rule.body.len())
                        && next.symbols().is_none_or(|symbols| symbols.last() == Some(&rule.head.into()))
                })
            }
            _ => false,
        });
        [
            pops.map(|count| count.is_some() && by_states != Some(None)),
            reads,
            does.or(step.cell(crate::notation::Column::Action).map(|_| false)),
        ]
    };
    steps.windows(2).flat_map(checks).flatten().collect()
}
