//! The misunderstandings that an LL(1) table shows.

use rustc_hash::FxHashSet;

use super::implied::{Cell, differing, entries};
use crate::grammar::{First, Grammar, Nonterminal, RuleId, TerminalSet};
use crate::ll::{self, Ground, Table};
use crate::marking::cells::diagnose_hidden_conflicts;
use crate::marking::marks::{Candidate, Marks, Misconception, diagnose_best, diagnose_epsilon};
use crate::marking::sets::{misunderstood_follows, short_sighted_firsts};

/// Nobody fills in more cells by hand, and simulating them would keep a TA waiting.
const MOST_CELLS: usize = 20_000;

/// `spots` are the mistakes in cells that could be read. The rows `on_epsilon` have an entry under ε.
pub(super) fn diagnose(
    grammar: &Grammar,
    (own, key): (&Table, &Table),
    spots: &[(usize, Cell)],
    on_epsilon: &[Nonterminal],
    marks: &mut Marks,
) {
    // What stands under ε is missing under FOLLOW.
    let is_displaced = |&&(_, (row, column)): &&(usize, Cell)| {
        let is_lacking = |rule: &RuleId| {
            Ground::of(grammar, *rule, column) == Some(Ground::Follow)
                && !own.cell(row, column).contains(rule)
        };
        on_epsilon.binary_search(&row).is_ok() && key.cell(row, column).iter().any(is_lacking)
    };
    let displaced: Vec<usize> = spots.iter().filter(is_displaced).map(|&(index, _)| index).collect();
    let nullable_rows = || ll::rows(grammar).filter(|row| grammar.firsts()[row.index()].nullable).count();
    diagnose_epsilon(marks, nullable_rows, &displaced);
    // A part of a conflict that is left out is better told as that, than as a rule that is not under FOLLOW.
    let hides_only = spots
        .iter()
        .all(|&(_, (row, column))| key.cell(row, column).len() > 1 && !own.cell(row, column).is_empty());
    if !hides_only && key.cells().len() <= MOST_CELLS {
        // A column that is not asked for is no evidence.
        let has_marker = key.cells().any(|(_, column, _)| column == grammar.end_marker());
        let count = |cells: Vec<Cell>| {
            cells.into_iter().filter(|&(_, column)| has_marker || column != grammar.end_marker()).count()
        };
        let begun: FxHashSet<Nonterminal> = own.cells().map(|(row, ..)| row).collect();
        let candidate = |(misconception, table): (Misconception, Table)| {
            // In a table that is unfinished, an empty row shows nothing.
            let is_begun = |row: Nonterminal| begun.contains(&row);
            let is_unfinished = table.cells().any(|(row, ..)| !is_begun(row));
            let shared = spots.iter().filter(|&&(_, (row, column))| {
                own.cell(row, column) == table.cell(row, column) && (!is_unfinished || is_begun(row))
            });
            Candidate {
                misconception,
                chances: count(differing(key, &table)),
                differences: count(differing(own, &table)),
                explained: shared.map(|&(index, _)| index).collect(),
            }
        };
        diagnose_best(marks, simulated(grammar, key).into_iter().map(candidate));
    }
    diagnose_hidden_conflicts(marks, || key.conflicts().count());
}

/// The table of a student with each misunderstanding.
fn simulated(grammar: &Grammar, key: &Table) -> Vec<(Misconception, Table)> {
    let no_follows = vec![TerminalSet::default(); grammar.nonterminals().len()];
    let short_sighted =
        short_sighted_firsts(grammar).into_iter().map(|first| First { nullable: false, ..first });
    let mut tables = vec![
        (Misconception::EpsilonRuleNotUnderFollow, Table::with_sets(grammar, grammar.firsts(), &no_follows)),
        (
            Misconception::NullableIgnored,
            Table::with_sets(grammar, &short_sighted.collect::<Vec<_>>(), grammar.follows()),
        ),
    ];
    let follows = misunderstood_follows(grammar).into_iter();
    tables
        .extend(follows.map(|(each, follows)| (each, Table::with_sets(grammar, grammar.firsts(), &follows))));
    if grammar.nonterminals().len() * grammar.terminals().len() <= MOST_CELLS {
        let all_follow = vec![grammar.terminals().collect(); grammar.nonterminals().len()];
        let everywhere = Table::with_sets(grammar, grammar.firsts(), &all_follow);
        // The rule may also be kept out of the cells that have another.
        let in_gaps = everywhere.cells().map(|(row, column, rules)| {
            (row, column, Some(key.cell(row, column)).filter(|right| !right.is_empty()).unwrap_or(rules))
        });
        let in_gaps = entries(in_gaps).collect();
        tables.extend([in_gaps, everywhere].map(|table| (Misconception::EpsilonRuleEverywhere, table)));
    }
    tables
}
