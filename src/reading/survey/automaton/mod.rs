//! Automata: listings of item sets, grids and diagrams.

mod collection;
mod equations;
mod listings;
mod transitions;

use collection::{Collection, Set};
use equations::{Equation, Phrased, equations, set_names};
use transitions::Scanner;

use crate::document::{Block, Fault};
use crate::notation::{Lexicon, excerpt};
use crate::reading::find::{Context, Find};
use crate::reading::page::{Piece, Text, runs};

pub(super) fn find(context: Context<'_>, pieces: &[Piece<'_>]) -> Result<Vec<Find>, Fault> {
    let lexicon = context.lexicon;
    let (mut lines, mut tabled, mut collections) = (Vec::new(), Vec::new(), Vec::new());
    for run in runs(pieces) {
        match run[0].block {
            Block::Line(_) => lines.extend(listings::from_lines(lexicon, run)),
            Block::Grid(grid) => {
                let (listed, edges) = listings::from_grid(lexicon, &run[0], grid);
                lines.extend(listed);
                tabled.extend((!edges.is_empty()).then_some((run[0].index, edges)));
            }
            Block::Graph(graph) => {
                let sets = listings::from_graph(lexicon, &run[0], graph)
                    .into_iter()
                    .map(|equation| Set::of(lexicon, equation));
                collections
                    .push(Collection { sets: sets.collect(), faults: graph.fault.iter().cloned().collect() });
            }
            _ => {}
        }
    }
    collections.extend(listed(lexicon, &lines));
    let start =
        |collection: &Collection| collection.sets.iter().find_map(|set| set.equation.blocks.first().copied());
    collections.sort_by_key(start);
    let mut joined: Vec<Collection> = Vec::new();
    for collection in collections {
        match joined.last_mut().filter(|last| last.goes_on_with(&collection)) {
            Some(last) => {
                last.sets.extend(collection.sets);
                last.faults.extend(collection.faults);
            }
            None => joined.push(collection),
        }
    }
    // A grid gives the edges of the sets before it, or in it, if nothing else does.
    let mut is_tabled = vec![false; joined.len()];
    for (block, edges) in tabled {
        let at = joined.partition_point(|collection| start(collection) <= Some(block)).saturating_sub(1);
        if let Some(collection) = joined
            .get_mut(at)
            .filter(|own| is_tabled[at] || !own.sets.iter().any(|set| set.equation.has_edges()))
        {
            collection.sets.extend(edges.into_iter().map(|edge| Set::of(lexicon, edge)));
            is_tabled[at] = true;
        }
    }
    joined.into_iter().filter_map(|collection| collection.solve(context).transpose()).collect()
}

/// The listings in the lines. Each start state opens a new one.
fn listed(lexicon: &Lexicon, lines: &[Text]) -> Vec<Collection> {
    let scanner = Scanner { lexicon, names: None };
    let phrased = lines.iter().map(|line| (line, listings::item_phrases(lexicon, &line.text)));
    let (broken, phrased): (Vec<Phrased<'_>>, Vec<Phrased<'_>>) =
        phrased.partition(|(line, phrases)| phrases.len() == 1 && scanner.is_broken_edge(&line.text));
    let named = |equations: &[Equation]| equations.iter().filter(|equation| equation.is_named_set()).count();
    let mut found = equations(&scanner, &phrased);
    if named(&found) < 2 {
        let by_any_name = equations(&Scanner { lexicon, names: Some(set_names(&phrased)) }, &phrased);
        found = if named(&by_any_name) > named(&found) { by_any_name } else { found };
    }
    let mut collections: Vec<Collection> = Vec::new();
    let mut has_start = false;
    for set in found.into_iter().map(|equation| Set::of(lexicon, equation)) {
        let is_start = set.is_start(lexicon);
        let last = collections.last().and_then(|last| last.sets.last()?.equation.blocks.last().copied());
        let is_apart = last.zip(set.equation.blocks.first()).is_some_and(|(last, &first)| first > last + 2);
        if collections.is_empty() || (is_start && (has_start || is_apart)) {
            collections.push(Collection::default());
        }
        has_start |= is_start;
        collections.last_mut().into_iter().zip([set]).for_each(|(last, set)| last.sets.push(set));
    }
    for (line, _) in broken {
        let is_above =
            |collection: &Collection| collection.sets[0].equation.blocks.first() <= Some(&line.block);
        let at = collections.partition_point(is_above).saturating_sub(1);
        let fix = "write it as `goto(I0, x) = I1` or `I0 --x--> I1`, with a symbol of the grammar";
        let fault = Fault::new(line.place, format!("`{}` is not a transition", excerpt(&line.text)), fix);
        collections.get_mut(at).into_iter().for_each(|collection| collection.faults.push(fault.clone()));
    }
    collections
}
