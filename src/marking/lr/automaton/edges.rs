//! Edges for item sets that are listed with none.

use rustc_hash::FxHashMap;

use super::comparison::moved;
use crate::grammar::{Grammar, Symbol};
use crate::lr::{Action, ItemSet, Row, StateId};
use crate::marking::matching::{Collection, Pairing};
use crate::notation::{StateNames, WrittenAction, WrittenTable};

/// The sets with an edge wherever GOTO of one is the kernel of another.
pub(super) fn implied(grammar: &Grammar, own: &Collection) -> Collection {
    let by_kernel: FxHashMap<ItemSet, StateId> =
        own.states().map(|state| (moved(grammar, &own.sets[state.index()]), state)).collect();
    let edges = |set: &ItemSet| {
        let mut symbols: Vec<Symbol> = set.cores().filter_map(|item| grammar.after_dot(item)).collect();
        symbols.sort_unstable();
        symbols.dedup();
        let target = |symbol: Symbol| by_kernel.get(&set.advanced(grammar, symbol));
        symbols.into_iter().filter_map(|symbol| Some((symbol, Action::Shift(*target(symbol)?)))).collect()
    };
    Collection { edges: own.sets.iter().map(edges).collect(), sets: own.sets.clone() }
}

/// The sets with the shifts and gotos of the student's table, if most of them share their names with its rows.
pub(super) fn of_table(
    grammar: &Grammar,
    own: &Collection,
    names: &StateNames,
    table: &WrittenTable,
) -> Option<Collection> {
    let rows = Pairing::by_name(names, &table.names);
    if 2 * own.states().filter(|&state| rows.key_of(state).is_some()).count() <= own.sets.len() {
        return None;
    }
    let implied = implied(grammar, own);
    let edges = |state: StateId| -> Row {
        let cells = rows.key_of(state).into_iter().flat_map(|row| &table.rows[row.index()].cells);
        let mut edges = Vec::new();
        for (symbol, actions) in cells.map(|cell| (&cell.symbol, &cell.actions)) {
            let before = edges.len();
            let targets = actions.iter().flatten().filter_map(|action| match *action {
                WrittenAction::Shift(target) | WrittenAction::Goto(target) => rows.own_of(target?),
                WrittenAction::Bare(target) => rows.own_of(target),
                _ => None,
            });
            edges.extend(targets.map(|target| (*symbol, Action::Shift(target))));
            // Where a reduction has won a conflict, the table no longer shows the edge.
            if edges.len() == before {
                edges.extend(implied.edges[state.index()].cell(*symbol).iter().map(|&edge| (*symbol, edge)));
            }
        }
        edges.into_iter().collect()
    };
    Some(Collection { edges: own.states().map(edges).collect(), sets: implied.sets.clone() })
}
