//! The student's work against the key, line by line, in the student's state names.

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::marking::{Fact, TreeFacts, Work};

/// One side of the work, a line for each fact or row. A row shows only its cells that differ.
fn lines(work: &Work, side: fn(&Fact) -> &str) -> Vec<String> {
    let present = |facts: &'_ [Fact]| -> Vec<String> {
        facts.iter().map(side).filter(|text| !text.is_empty()).map(str::to_owned).collect()
    };
    match work {
        Work::List(facts) => present(facts),
        Work::Sets(sets) => sets
            .iter()
            .map(|(name, members)| format!("{name} = {{{}}}", present(members).join(", ")))
            .collect(),
        Work::Grid { header, rows } => {
            let line = |row: &Vec<Fact>| {
                let cells = header
                    .iter()
                    .zip(row)
                    .skip(1)
                    .filter(|(_, cell)| cell.found != cell.expected && !side(cell).is_empty());
                let cells: Vec<String> =
                    cells.map(|(heading, cell)| format!("{heading}: {}", side(cell))).collect();
                let name = row.first().map(side).filter(|name| !name.is_empty() && !cells.is_empty())?;
                Some(format!("{} {name}   {}", header.first()?.to_lowercase(), cells.join("   ")))
            };
            rows.iter().filter_map(line).collect()
        }
        Work::Trees(trees) => {
            let nodes = trees.iter().flat_map(TreeFacts::outline);
            nodes.map(|(branches, label)| branches + side(label)).collect()
        }
        Work::Automaton(states) => {
            let mut lines = Vec::new();
            for state in states {
                let edges = state.edges.iter().filter(|edge| !side(&edge.target).is_empty());
                let edges = edges.map(|edge| format!("on {} to {}", edge.symbol, side(&edge.target)));
                lines.extend(
                    present(&state.items)
                        .into_iter()
                        .chain(edges)
                        .map(|fact| format!("state {}   {fact}", state.shown_name())),
                );
            }
            lines
        }
    }
}

/// The lines that differ: the student's after `-`, the key's after `+`.
pub(crate) fn diff(work: &Work) -> Vec<String> {
    let (own, key) = (lines(work, |fact| &fact.found), lines(work, |fact| &fact.expected));
    let mut signed = Vec::new();
    for operation in capture_diff_slices(Algorithm::Patience, &own, &key) {
        let (tag, removed, added) = operation.as_tag_tuple();
        let (removed, added) = (&own[removed], &key[added]);
        // Each line is followed by the one that should stand in its place.
        for at in (0..removed.len().max(added.len())).filter(|_| tag != DiffTag::Equal) {
            signed.extend(removed.get(at).map(|line| format!("- {line}")));
            signed.extend(added.get(at).map(|line| format!("+ {line}")));
        }
    }
    signed
}
