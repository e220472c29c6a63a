//! Marks the list of an LL(1) table's conflicts.

use super::implied::{Cell, own_table};
use crate::grammar::Grammar;
use crate::ll::{Conflict, Table};
use crate::marking::claims::{Claims, mark_claims};
use crate::marking::earlier::OwnLlTable;
use crate::marking::marker::{Marker, WORK_OF_MISTAKE};
use crate::marking::marks::{Cause, Code, Marks, Mistake, Reason};
use crate::notation::{Unreadable, explain_ll1_conflict, print};

struct Comparison<'a> {
    grammar: &'a Grammar,
    key: &'a Table,
    own: Option<&'a OwnLlTable>,
    claims: Vec<Cell>,
    conflicts: Vec<Conflict>,
}

/// With `any`, one true conflict is enough.
pub(crate) fn mark_ll_conflicts(
    marker: &Marker<'_>,
    any: bool,
    written: &[Result<Cell, Unreadable>],
) -> Marks {
    let key = marker.key.ll_table();
    let mut claims: Vec<Cell> = written.iter().flatten().copied().collect();
    claims.sort_unstable();
    claims.dedup();
    let conflicts: Vec<Conflict> = key.conflicts().collect();
    if !marker.affords((written.len() + conflicts.len()) * (WORK_OF_MISTAKE + claims.len())) {
        return Marks::past_budget();
    }
    let own = own_table(marker.earlier, marker.key);
    let both = Comparison { grammar: marker.key.grammar(), key, own: own.as_deref(), claims, conflicts };
    mark_claims(&both, any, &written.iter().filter_map(|each| each.as_ref().err()).collect::<Vec<_>>())
}

impl Comparison<'_> {
    fn cell(&self, conflict: usize) -> Cell {
        (self.conflicts[conflict].nonterminal, self.conflicts[conflict].lookahead)
    }

    fn text(&self, (row, column): Cell) -> String {
        format!("M[{}, {}]", print::symbol(self.grammar, row), print::symbol(self.grammar, column))
    }

    fn at(&self, mistake: Mistake, (row, column): Cell) -> Mistake {
        mistake.in_state(Some(self.grammar.name(row))).on(self.grammar.name(column))
    }

    /// The mistake in the student's own cell, if that cell has a conflict or not as `has_conflict` says.
    fn cause(&self, cell: Cell, has_conflict: bool) -> Option<Cause> {
        let own = self.own.filter(|own| (own.table.cell(cell.0, cell.1).len() > 1) == has_conflict)?;
        own.blame.get(&cell).copied()
    }
}

impl Claims for Comparison<'_> {
    fn counts(&self) -> (usize, usize) {
        (self.claims.len(), self.conflicts.len())
    }

    fn agreement(&self, claim: usize, conflict: usize) -> (bool, bool) {
        let (claim, conflict) = (self.claims[claim], self.cell(conflict));
        (claim.0 == conflict.0, claim.1 == conflict.1)
    }

    fn is_true(&self, claim: usize) -> bool {
        self.key.cell(self.claims[claim].0, self.claims[claim].1).len() > 1
    }

    fn extra(&self, claim: usize) -> Mistake {
        let cell = self.claims[claim];
        let rule = self.key.rule(cell.0, cell.1).map(|rule| print::rule(self.grammar, rule));
        let reason = Reason::NoConflictHere { cell: Some(rule.unwrap_or_default()) };
        self.at(Mistake::new(Code::ExtraConflict, self.text(cell), "").because(reason), cell)
    }

    fn missing(&self, conflict: usize) -> Mistake {
        self.at(Mistake::new(Code::MissingConflict, "", self.text(self.cell(conflict))), self.cell(conflict))
    }

    fn explanation(&self, conflict: usize) -> String {
        explain_ll1_conflict(self.grammar, &self.conflicts[conflict])
    }

    fn cause_of_claim(&self, claim: usize) -> Option<Cause> {
        self.cause(self.claims[claim], true)
    }

    fn cause_of_omission(&self, conflict: usize) -> Option<Cause> {
        self.cause(self.cell(conflict), false)
    }
}
