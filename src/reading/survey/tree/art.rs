//! Trees that are drawn in text, with rows of symbols and rows of `/`, `|` and `\` between them.

use crate::notation::Lexicon;
use crate::notation::tree::{Label, WrittenNode, label};

/// A symbol or a stroke, with twice the column of its middle.
type Placed<T> = (i64, T);

fn words(row: &str) -> impl Iterator<Item = Placed<&str>> {
    let mut column = 0;
    let place = move |word: &'_ str| {
        let width = word.chars().count() as i64;
        column += width + 1;
        2 * column - width - 3
    };
    row.split(' ').map(place).zip(row.split(' ')).filter(|(_, word)| !word.is_empty())
}

fn symbols(lexicon: &Lexicon, row: &str) -> Option<Vec<Placed<Label>>> {
    let known = |(at, word)| {
        Some((at, label(lexicon, &lexicon.fold(word))))
            .filter(|(_, label)| !matches!(label, Label::Unknown(_)))
    };
    words(row).take(200).map(known).collect::<Option<Vec<_>>>().filter(|row| !row.is_empty())
}

/// Each stroke, with how far to the right it leads on its way up.
fn strokes(row: &str) -> Option<Vec<Placed<i64>>> {
    let lean = |c: char| match c {
        '/' | '╱' => Some(2),
        '\\' | '╲' => Some(-2),
        '|' | '│' => Some(0),
        _ => None,
    };
    let all: Vec<_> =
        (0..).step_by(2).zip(row.chars()).filter_map(|(at, c)| Some((at, lean(c)?))).take(200).collect();
    (!all.is_empty() && row.chars().all(|c| lean(c).is_some() || " _-".contains(c))).then_some(all)
}

fn nearest<T>(row: impl Iterator<Item = Placed<T>>, to: i64) -> Option<Placed<T>> {
    row.min_by_key(|(at, _)| at.abs_diff(to))
}

/// The trees whose roots are the first row, and how many rows they take.
pub(super) fn trees<'r>(
    lexicon: &Lexicon,
    mut rows: impl Iterator<Item = &'r str>,
) -> Option<(Vec<Vec<WrittenNode>>, usize)> {
    let roots =
        symbols(lexicon, rows.next()?).filter(|roots| roots.iter().all(|(_, root)| root.is_nonterminal()))?;
    let (root_count, mut level) = (roots.len(), 0..roots.len());
    let (mut children, mut nodes) = (vec![Vec::new(); root_count], roots);
    let (mut between, mut used) = (Vec::new(), 1);
    for (row, count) in rows.zip(2..) {
        if let Some(strokes) = strokes(row) {
            between.push(strokes);
            continue;
        }
        let Some(below) = symbols(lexicon, row).filter(|_| !between.is_empty()) else { break };
        let first = nodes.len();
        for (at, label) in below {
            let climb = |at: i64, strokes: &Vec<Placed<i64>>| {
                nearest(strokes.iter().copied(), at).map_or(at, |(at, lean)| at + lean)
            };
            let parents = level
                .clone()
                .filter(|&node| nodes[node].1.is_nonterminal())
                .map(|node| (nodes[node].0, node));
            let (_, parent) = nearest(parents, between.iter().rev().fold(at, climb))?;
            children[parent].push(nodes.len());
            children.push(Vec::new());
            nodes.push((at, label));
        }
        (level, used) = (first..nodes.len(), count);
        between.clear();
    }
    let preorder = |root: usize| {
        let (mut tree, mut pending) = (Vec::new(), vec![(root, 0)]);
        while let Some((node, depth)) = pending.pop() {
            tree.push(WrittenNode { depth, label: nodes[node].1.clone() });
            pending.extend(children[node].iter().rev().map(|&child| (child, depth + 1)));
        }
        tree
    };
    (used > 1).then(|| ((0..root_count).map(preorder).collect(), used))
}
