//! ACTION and GOTO as one sparse table whose cells are sets of actions.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::{Automaton, Method, StateId};
use crate::grammar::{Grammar, Lr0Accept, RuleId, Symbol, Terminal, TerminalSet, Verdict};

/// Ordered as a parser prefers them at a conflict: shift, or else the earliest rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Action {
    /// A shift in a terminal's column, a goto in a nonterminal's.
    Shift(StateId),
    Accept,
    Reduce(RuleId),
}

impl Action {
    /// The rule that it reduces by. Accept reduces by none.
    pub fn reduced(self) -> Option<RuleId> {
        match self {
            Self::Reduce(rule) => Some(rule),
            _ => None,
        }
    }

    pub fn target(self) -> Option<StateId> {
        match self {
            Self::Shift(target) => Some(target),
            _ => None,
        }
    }
}

/// Sorted. Empty is an error; more than one action is a conflict.
pub(crate) type Cell = SmallVec<[Action; 2]>;

/// The non-empty cells of one state, sorted by symbol.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Row(Vec<(Symbol, Cell)>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Table {
    pub rows: Vec<Row>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum ConflictKind {
    ShiftReduce,
    /// Accept counts as a reduction.
    ReduceReduce,
}

/// A cell with more than one action.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Conflict {
    pub state: StateId,
    pub lookahead: Terminal,
    pub actions: Cell,
}

impl Conflict {
    /// `None` when precedence resolves it.
    fn after_precedence(mut self, grammar: &Grammar) -> Option<Self> {
        apply_precedence(grammar, self.lookahead, &mut self.actions);
        (self.actions.len() > 1).then_some(self)
    }

    pub fn kind(&self) -> ConflictKind {
        match self.actions.first() {
            Some(Action::Shift(_)) => ConflictKind::ShiftReduce,
            _ => ConflictKind::ReduceReduce,
        }
    }
}

impl Row {
    /// The row of a state with these edges and complete items, precedence applied. A complete item
    /// comes with its lookaheads, which `method` may pass over for `follows` or every terminal.
    pub fn of_state<'a>(
        grammar: &Grammar,
        method: Method,
        follows: &[TerminalSet],
        transitions: impl Iterator<Item = (Symbol, StateId)>,
        complete: impl Iterator<Item = (RuleId, &'a TerminalSet)>,
    ) -> Self {
        let mut actions: Vec<(Symbol, Action)> =
            transitions.map(|(symbol, target)| (symbol, Action::Shift(target))).collect();
        for (rule, lookaheads) in complete {
            let columns = reduce_columns(grammar, method, follows, rule, lookaheads);
            actions.extend(columns.iter().map(|terminal| (terminal.into(), reduction(grammar, rule))));
        }
        let mut row = Self::from_iter(actions);
        row.0.retain_mut(|(symbol, cell)| {
            if let Some(lookahead) = symbol.terminal() {
                apply_precedence(grammar, lookahead, cell);
            }
            !cell.is_empty()
        });
        row
    }

    pub fn cell(&self, symbol: Symbol) -> &[Action] {
        let found = self.0.binary_search_by_key(&symbol, |(symbol, _)| *symbol);
        found.map_or(&[], |found| &self.0[found].1)
    }

    pub fn cells(&self) -> impl ExactSizeIterator<Item = (Symbol, &[Action])> + Clone {
        self.0.iter().map(|(symbol, cell)| (*symbol, cell.as_slice()))
    }
}

impl FromIterator<(Symbol, Action)> for Row {
    fn from_iter<I: IntoIterator<Item = (Symbol, Action)>>(actions: I) -> Self {
        let mut actions: Vec<(Symbol, Action)> = actions.into_iter().collect();
        actions.sort_unstable();
        actions.dedup();
        let cells = actions.chunk_by(|a, b| a.0 == b.0);
        Self(cells.map(|cell| (cell[0].0, cell.iter().map(|&(_, action)| action).collect())).collect())
    }
}

impl Table {
    pub fn build(grammar: &Grammar, automaton: &Automaton, method: Method) -> Self {
        Self::with_follows(grammar, automaton, method, grammar.follows())
    }

    /// The table as it would be if FOLLOW were `follows`.
    pub fn with_follows(
        grammar: &Grammar,
        automaton: &Automaton,
        method: Method,
        follows: &[TerminalSet],
    ) -> Self {
        let row = |state: StateId| {
            let transitions = automaton.transitions(state);
            Row::of_state(grammar, method, follows, transitions, automaton.reductions(state))
        };
        Self { rows: automaton.states().map(row).collect() }
    }

    pub fn cell(&self, state: StateId, symbol: Symbol) -> &[Action] {
        self.rows.get(state.index()).map_or(&[], |row| row.cell(symbol))
    }

    /// The action that a parser takes: at a conflict, the shift or else the earliest rule.
    pub fn action(&self, state: StateId, symbol: Symbol) -> Option<Action> {
        self.cell(state, symbol).first().copied()
    }

    pub fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        self.rows.iter().enumerate().flat_map(|(state, row)| {
            row.cells().filter(|(_, cell)| cell.len() > 1).filter_map(move |(symbol, cell)| {
                Some(Conflict {
                    state: StateId::new(state),
                    lookahead: symbol.terminal()?,
                    actions: cell.into(),
                })
            })
        })
    }
}

/// An empty cell takes this much less to show than an entry takes to mark.
const CELLS_PER_ENTRY: usize = 6;

impl Automaton {
    /// How large the method's key is, found without building it: the actions of its table before precedence, or, if
    /// that is more, a share of its cells or of the symbols in its kernels.
    pub fn entries(&self, grammar: &Grammar, method: Method) -> usize {
        let columns =
            |(rule, lookaheads)| reduce_columns(grammar, method, grammar.follows(), rule, lookaheads).len();
        let actions = self.states().map(|state| {
            self.transitions(state).count() + self.reductions(state).map(columns).sum::<usize>()
        });
        let cells = self.states.len() * (grammar.terminals().len() + grammar.nonterminals().len());
        let kernels = self.states.iter().flat_map(|state| &state.kernel);
        let symbols = kernels.map(|&(item, _)| grammar.rule(grammar.rule_of(item)).body.len()).sum();
        actions.sum::<usize>().max(cells.max(symbols) / CELLS_PER_ENTRY)
    }

    /// The conflicts that remain in the method's table, found without building it.
    pub fn conflicts(&self, grammar: &Grammar, method: Method) -> Vec<Conflict> {
        self.remaining_conflicts(grammar, method).collect()
    }

    /// The same one by one, since a large grammar can have millions.
    pub fn remaining_conflicts(&self, grammar: &Grammar, method: Method) -> impl Iterator<Item = Conflict> {
        self.raw_conflicts(grammar, method).filter_map(|conflict| conflict.after_precedence(grammar))
    }

    /// How many cells have a conflict that remains, and how many have one that precedence resolves.
    pub fn count_conflicts(&self, grammar: &Grammar, method: Method) -> (usize, usize) {
        self.raw_conflicts(grammar, method).fold((0, 0), |(remaining, resolved), conflict| {
            match conflict.after_precedence(grammar) {
                Some(_) => (remaining + 1, resolved),
                None => (remaining, resolved + 1),
            }
        })
    }

    /// The conflicts that decide the grammar's class.
    pub fn conflicts_before_precedence(&self, grammar: &Grammar, method: Method) -> Vec<Conflict> {
        self.raw_conflicts(grammar, method).collect()
    }

    /// The same one by one.
    pub fn raw_conflicts(&self, grammar: &Grammar, method: Method) -> impl Iterator<Item = Conflict> {
        self.states().flat_map(move |state| self.conflicts_of(grammar, method, state))
    }

    fn conflicts_of(&self, grammar: &Grammar, method: Method, state: StateId) -> Vec<Conflict> {
        let own = &self.states[state.index()];
        let (transitions, complete) =
            (own.moves.iter().chain(&self.closures[own.closure]), own.reductions.len());
        if complete == 0 || (complete == 1 && transitions.clone().next().is_none()) {
            return Vec::new();
        }
        let columns =
            |(rule, lookaheads)| (rule, reduce_columns(grammar, method, grammar.follows(), rule, lookaheads));
        let reductions: SmallVec<[_; 2]> = self.reductions(state).map(columns).collect();
        let mut taken: TerminalSet = transitions.rev().filter_map(|(symbol, _)| symbol.terminal()).collect();
        let mut contested = TerminalSet::default();
        for (_, columns) in &reductions {
            contested.absorb(&taken.intersection(columns));
            taken.absorb(columns);
        }
        let conflict = |lookahead: Terminal| {
            let reducing = reductions.iter().filter(|(_, columns)| columns.contains(lookahead));
            let shift = self.goto(state, lookahead.into()).map(Action::Shift);
            let actions =
                shift.into_iter().chain(reducing.map(|&(rule, _)| reduction(grammar, rule))).collect();
            Conflict { state, lookahead, actions }
        };
        contested.iter().map(conflict).collect()
    }
}

fn reduction(grammar: &Grammar, rule: RuleId) -> Action {
    if grammar.accepts_by(rule) { Action::Accept } else { Action::Reduce(rule) }
}

/// The one place where the methods' tables differ: the columns in which a complete item reduces.
pub(super) fn reduce_columns<'a>(
    grammar: &Grammar,
    method: Method,
    follows: &'a [TerminalSet],
    rule: RuleId,
    lookaheads: &'a TerminalSet,
) -> Cow<'a, TerminalSet> {
    let accepts_everywhere = method == Method::Lr0
        && grammar.lr0_accept() == Lr0Accept::EveryColumn
        && grammar.unshifted_marker(rule).is_none();
    match method {
        _ if grammar.accepts_by(rule) && !accepts_everywhere => {
            Cow::Owned(TerminalSet::of(grammar.end_marker()))
        }
        Method::Lr0 => Cow::Owned(TerminalSet::below(grammar.terminals().len())),
        Method::Slr1 => Cow::Borrowed(&follows[grammar.rule(rule).head.index()]),
        Method::Lalr1 | Method::Lr1 => Cow::Borrowed(lookaheads),
    }
}

/// As yacc does: each reduction in turn is weighed against the shift, while the shift lasts.
fn apply_precedence(grammar: &Grammar, lookahead: Terminal, cell: &mut Cell) {
    let mut next = 1;
    while let (Some(Action::Shift(_)), Some(&action)) = (cell.first(), cell.get(next)) {
        let verdict = match action {
            Action::Reduce(rule) => grammar.settle(rule, lookahead),
            _ => None,
        };
        match verdict {
            Some(Verdict::Shift) => drop(cell.remove(next)),
            Some(Verdict::Reduce) => drop(cell.remove(0)),
            Some(Verdict::Error) => cell.clear(),
            None => next += 1,
        }
    }
}
