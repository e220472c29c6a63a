//! The LL(1) table that follows from the student's own FIRST and FOLLOW sets.

use std::borrow::Cow;

use crate::grammar::{Grammar, Nonterminal, RuleId, Terminal};
use crate::ll::Table;
use crate::marking::earlier::{Earlier, OwnLlTable};
use crate::marking::key::Key;
use crate::marking::marks::Cause;

pub(super) type Cell = (Nonterminal, Terminal);

/// The cells in which two tables differ, row by row.
pub(super) fn differing(one: &Table, other: &Table) -> Vec<Cell> {
    let cells = one.cells().chain(other.cells()).map(|(row, column, _)| (row, column));
    let mut cells: Vec<Cell> =
        cells.filter(|&(row, column)| one.cell(row, column) != other.cell(row, column)).collect();
    cells.sort_unstable();
    cells.dedup();
    cells
}

/// The table that the student wrote, or else the one that their sets imply.
pub(in crate::marking) fn own_table<'a>(earlier: &'a Earlier, key: &Key) -> Option<Cow<'a, OwnLlTable>> {
    earlier.ll_table.as_ref().map(Cow::Borrowed).or_else(|| implied(earlier, key).map(Cow::Owned))
}

/// `None` when the student has no mistake in their sets. The key stands in for those that were not answered.
pub(super) fn implied(earlier: &Earlier, key: &Key) -> Option<OwnLlTable> {
    let grammar = key.grammar();
    let (firsts, follows) = (earlier.firsts.as_ref(), earlier.follows.as_ref());
    firsts.into_iter().chain(follows).find(|own| !own.blame.is_empty())?;
    let own_follows = follows.map(|own| own.terminals());
    let table = Table::with_sets(
        grammar,
        firsts.map_or(grammar.firsts(), |own| &own.sets),
        own_follows.as_deref().unwrap_or(grammar.follows()),
    );
    let blamed = |cell: Cell| Some((cell, cause(earlier, grammar, cell)?));
    let blame = differing(&table, key.ll_table()).into_iter().filter_map(blamed).collect();
    Some(OwnLlTable { table, blame, is_written: false })
}

/// A mistake in a set that the cell is filled from: that member of a FIRST or of the row's FOLLOW, or else an ε.
fn cause(earlier: &Earlier, grammar: &Grammar, (row, column): Cell) -> Option<Cause> {
    let in_firsts = |member: Option<Terminal>| {
        let own = earlier.firsts.as_ref()?;
        grammar.rules_of(row).iter().find_map(|&rule| {
            let mut is_reached = true;
            let leading = grammar.rule(rule).body.iter().map_while(|symbol| symbol.nonterminal());
            let may_vanish =
                |of: &Nonterminal| own.sets[of.index()].nullable || grammar.firsts()[of.index()].nullable;
            leading
                .take_while(|of| std::mem::replace(&mut is_reached, may_vanish(of)))
                .find_map(|of| own.causes(of, member).next())
        })
    };
    let in_follow = || earlier.follows.as_ref()?.causes(row, Some(column)).next();
    in_firsts(Some(column)).or_else(in_follow).or_else(|| in_firsts(None))
}

/// Each rule of each cell, as a table is collected from.
pub(super) fn entries<'a>(
    cells: impl Iterator<Item = (Nonterminal, Terminal, &'a [RuleId])>,
) -> impl Iterator<Item = (Nonterminal, Terminal, RuleId)> {
    cells.flat_map(|(row, column, rules)| rules.iter().map(move |&rule| (row, column, rule)))
}
