//! Marks the list of an LR table's conflicts.

use std::sync::Arc;

use super::names::{by_key_numbers, key_names, uses_key_numbers};
use crate::grammar::Symbol;
use crate::lr::{Action, Conflict, ConflictKind, StateId, Table};
use crate::marking::claims::{Claims, mark_claims};
use crate::marking::earlier::OwnTable;
use crate::marking::key::{Key, MethodKey};
use crate::marking::marker::{Marker, WORK_OF_MISTAKE};
use crate::marking::marks::{Cause, Code, Marks, Mistake, Reason};
use crate::marking::matching::{Pairing, assign};
use crate::notation::{Claim, Site, StateNames, WrittenConflicts, print};

/// The options of a question on conflicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct AskedConflicts {
    /// Whether one true conflict is enough.
    pub any: bool,
    /// Whether each needs its lookahead symbol. If not, a fact is a state with a kind of conflict.
    pub symbols: bool,
    pub states_are_given: bool,
}

#[derive(Debug)]
pub(crate) struct ConflictsKey {
    pub key: Arc<MethodKey>,
    pub asked: AskedConflicts,
    /// Without symbols, only the first of each kind in each state.
    pub conflicts: Vec<Conflict>,
}

struct Comparison<'a> {
    exercise: &'a Key,
    key: &'a MethodKey,
    asks_symbols: bool,
    conflicts: &'a [Conflict],
    written: &'a WrittenConflicts,
    own: Option<&'a OwnTable>,
    /// The student's name for each state of the key.
    names: Vec<String>,
    /// For each claim, the key's state.
    states: Vec<Option<StateId>>,
}

/// A cell with a shift and two reductions has a conflict of each kind.
fn has_kind(cell: &[Action], kind: ConflictKind) -> bool {
    let shifts = cell.iter().filter(|action| action.target().is_some()).count();
    match kind {
        ConflictKind::ShiftReduce => shifts > 0 && cell.len() > shifts,
        ConflictKind::ReduceReduce => cell.len() - shifts > 1,
    }
}

/// The cells of a row that a claim is about: the one under its symbol, or all if it names none.
fn cells(table: &Table, state: StateId, symbol: Option<Symbol>) -> impl Iterator<Item = (Symbol, &[Action])> {
    let row =
        table.rows.get(state.index()).filter(|_| symbol.is_none()).into_iter().flat_map(|row| row.cells());
    symbol.map(|symbol| (symbol, table.cell(state, symbol))).into_iter().chain(row)
}

impl ConflictsKey {
    pub fn new(key: Arc<MethodKey>, asked: AskedConflicts) -> Self {
        let mut conflicts = key.automaton.conflicts(&key.grammar, key.method);
        if !asked.symbols {
            conflicts.sort_by_key(|conflict| (conflict.state, conflict.kind()));
            conflicts.dedup_by_key(|conflict| (conflict.state, conflict.kind()));
        }
        Self { key, asked, conflicts }
    }

    pub fn mark(&self, marker: &Marker<'_>, written: WrittenConflicts) -> Marks {
        let (key, is_given) = (&*self.key, self.asked.states_are_given);
        let (claims, conflicts) = (written.claims.len() + written.unreadable.len(), self.conflicts.len());
        // Names are found by an assignment, which takes cubic time.
        let naming = claims.min(conflicts) * claims * conflicts;
        if !marker.affords((claims + conflicts) * WORK_OF_MISTAKE + naming) {
            return Marks::past_budget();
        }
        let own = marker.earlier.table_or_implied(key).filter(|own| !is_given || uses_key_numbers(key, own));
        let known = own.as_ref().map(|own| own.names.clone());
        let mut written = written.renamed(
            known.unwrap_or_else(|| StateNames::numbers(if is_given { key.state_count() } else { 0 })),
        );
        written.claims.sort_by(|a, b| (a.symbol, a.kind, &a.site).cmp(&(b.symbol, b.kind, &b.site)));
        written.claims.dedup();
        let pairing = match &own {
            _ if is_given => by_key_numbers(key, &written.names),
            Some(own) => own.pairing.clone(),
            None => self.infer_naming(&written),
        };
        let in_key = |claim: &Claim| match &claim.site {
            Site::State(state) => pairing.key_of(*state),
            Site::Prefix(prefix) => key.automaton.walk(prefix).ok(),
        };
        let both = Comparison {
            exercise: marker.key,
            key,
            asks_symbols: self.asked.symbols,
            conflicts: &self.conflicts,
            written: &written,
            own: own.as_deref(),
            names: key_names(marker.earlier, key, &pairing, &written.names),
            states: written.claims.iter().map(in_key).collect(),
        };
        mark_claims(&both, self.asked.any, &written.unreadable.iter().collect::<Vec<_>>())
    }

    /// With no table or automaton to say what the student's names mean, they mean what fits best.
    fn infer_naming(&self, WrittenConflicts { names, claims, .. }: &WrittenConflicts) -> Pairing {
        let mut states: Vec<StateId> = self.conflicts.iter().map(|conflict| conflict.state).collect();
        states.dedup();
        let fit = |name: usize, at: usize| {
            let fit_of = |claim: &Claim| {
                let of_cell = |(_, cell): (_, &[Action])| {
                    i64::from(cell.len() > 1) + i64::from(has_kind(cell, claim.kind))
                };
                cells(self.key.table(), states[at], claim.symbol).map(of_cell).max().unwrap_or(0)
            };
            let fit: i64 =
                claims.iter().filter(|claim| claim.site == Site::State(StateId::new(name))).map(fit_of).sum();
            let is_same_number = names.number(StateId::new(name)) == Some(states[at].index() as u64);
            fit * 4 * states.len() as i64 + i64::from(is_same_number)
        };
        let pairs = assign(names.len(), states.len(), fit)
            .into_iter()
            .map(|(name, at)| (StateId::new(name), states[at]));
        Pairing::from_pairs(names.len(), self.key.state_count(), pairs)
    }
}

impl Comparison<'_> {
    fn symbol(&self, conflict: &Conflict) -> Option<Symbol> {
        self.asks_symbols.then_some(conflict.lookahead.into())
    }

    /// A mistake's text and its symbol.
    fn worded(&self, site: &str, symbol: Option<Symbol>, kind: ConflictKind) -> (String, Option<String>) {
        let symbol = symbol.map(|symbol| self.key.grammar.name(symbol).to_owned());
        let on = symbol.as_ref().map(|symbol| format!(" on {symbol}")).unwrap_or_default();
        (format!("{} {site}{on}", print::conflict_kind(kind)), symbol)
    }

    fn why_false(&self, claim: &Claim, state: Option<StateId>) -> Reason {
        let grammar = &*self.key.grammar;
        match (&claim.site, state) {
            (Site::Prefix(prefix), None) => {
                let viable = self.key.automaton.walk(prefix).err().unwrap_or_default();
                Reason::NotViable {
                    viable: print::form(grammar, &prefix[..viable]),
                    next: grammar.name(prefix[viable]).to_owned(),
                }
            }
            (_, Some(state))
                if cells(self.key.table(), state, claim.symbol).any(|(_, cell)| cell.len() > 1) =>
            {
                Reason::ConflictKinds
            }
            _ => {
                let name = |state: StateId| self.names[state.index()].clone();
                let text = |(state, symbol)| {
                    print::cell(grammar, symbol, self.key.table().cell(state, symbol), &name)
                };
                Reason::NoConflictHere { cell: state.zip(claim.symbol).map(text) }
            }
        }
    }
}

impl Claims for Comparison<'_> {
    fn counts(&self) -> (usize, usize) {
        (self.written.claims.len(), self.conflicts.len())
    }

    /// Where no symbol is asked for, the kind takes its place.
    fn agreement(&self, claim: usize, conflict: usize) -> (bool, bool) {
        let (state, claim, conflict) =
            (self.states[claim], &self.written.claims[claim], &self.conflicts[conflict]);
        let has_column = self
            .symbol(conflict)
            .map_or(has_kind(&conflict.actions, claim.kind), |symbol| claim.symbol == Some(symbol));
        (state == Some(conflict.state), has_column)
    }

    fn is_true(&self, claim: usize) -> bool {
        let Claim { symbol, kind, .. } = self.written.claims[claim];
        self.states[claim]
            .is_some_and(|state| cells(self.key.table(), state, symbol).any(|(_, cell)| has_kind(cell, kind)))
    }

    fn extra(&self, index: usize) -> Mistake {
        let claim = &self.written.claims[index];
        let (site, state) = match &claim.site {
            Site::State(state) => (
                format!("in state {}", self.written.names.name(*state)),
                Some(self.written.names.name(*state)),
            ),
            Site::Prefix(prefix) => (format!("after {}", print::form(&self.key.grammar, prefix)), None),
        };
        let (found, symbol) = self.worded(&site, claim.symbol, claim.kind);
        Mistake { symbol, ..Mistake::new(Code::ExtraConflict, found, "") }
            .in_state(state)
            .because(self.why_false(claim, self.states[index]))
    }

    fn missing(&self, conflict: usize) -> Mistake {
        let conflict = &self.conflicts[conflict];
        let name = &self.names[conflict.state.index()];
        let (expected, symbol) =
            self.worded(&format!("in state {name}"), self.symbol(conflict), conflict.kind());
        Mistake { symbol, ..Mistake::new(Code::MissingConflict, "", expected) }.in_state(Some(name))
    }

    fn explanation(&self, conflict: usize) -> String {
        self.exercise.explain(self.key, &self.conflicts[conflict], &|state| self.names[state.index()].clone())
    }

    fn cause_of_claim(&self, index: usize) -> Option<Cause> {
        let (own, claim) = (self.own?, &self.written.claims[index]);
        let state = if let Site::State(state) = claim.site {
            state
        } else {
            own.pairing.own_of(self.states[index]?)?
        };
        let (symbol, _) =
            cells(&own.table, state, claim.symbol).find(|(_, cell)| has_kind(cell, claim.kind))?;
        own.blame.at(state, symbol)
    }

    fn cause_of_omission(&self, conflict: usize) -> Option<Cause> {
        let (own, conflict) = (self.own?, &self.conflicts[conflict]);
        let Some(state) = own.pairing.own_of(conflict.state) else { return own.blame.near(None, None) };
        let shows_it = cells(&own.table, state, self.symbol(conflict)).any(|(_, cell)| cell.len() > 1);
        own.blame.at(state, conflict.lookahead.into()).filter(|_| !shows_it)
    }
}
