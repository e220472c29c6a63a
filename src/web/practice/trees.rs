//! A student's parse trees beside the key's: whether they can be finished, and how they go on.

use crate::marking::{Fact, TreeFacts, Work};
use crate::question::Question;

type Nodes = [(usize, Fact)];

fn keys(question: &Question) -> Vec<TreeFacts> {
    match question.solution_work() {
        Work::Trees(trees) => trees,
        _ => Vec::new(),
    }
}

/// The nodes below the one at `at`.
fn below(nodes: &Nodes, at: usize) -> impl Iterator<Item = &(usize, Fact)> {
    nodes.iter().skip(at + 1).take_while(move |(depth, _)| *depth > nodes[at].0)
}

/// The rule that the node at `at` applies. A leaf has none.
fn rule(nodes: &Nodes, at: usize) -> Option<String> {
    let (depth, head) = nodes.get(at)?;
    let children = below(nodes, at).filter(|child| child.0 == depth + 1);
    let body: Vec<&str> = children.map(|(_, label)| label.found.as_str()).collect();
    (!body.is_empty()).then(|| format!("{} -> {}", head.found, body.join(" ")))
}

/// If `own` is `key` with some subtrees cut off, the rule at each cut, from left to right.
fn cuts(own: &Nodes, key: &Nodes) -> Option<Vec<String>> {
    let (mut cuts, mut at) = (Vec::new(), 0);
    for (index, (depth, label)) in own.iter().enumerate() {
        key.get(at).filter(|node| node.0 == *depth && node.1.found == label.found)?;
        if below(own, index).next().is_none() {
            cuts.extend(rule(key, at));
            at += below(key, at).count();
        }
        at += 1;
    }
    (at == key.len()).then_some(cuts)
}

/// Whether each tree is the top of one of the key's.
pub(super) fn can_be_finished(question: &Question, own: &[TreeFacts]) -> bool {
    let keys = keys(question);
    own.iter().all(|own| keys.iter().any(|key| cuts(&own.nodes, &key.nodes).is_some()))
}

/// The next rule of a tree that is not finished, or else how a tree that the student lacks begins.
pub(super) fn next_step(question: &Question, own: &[TreeFacts]) -> Option<String> {
    let keys = keys(question);
    let mut pairs = own.iter().flat_map(|own| keys.iter().map(move |key| (own, key)));
    if let Some(rule) = pairs.find_map(|(own, key)| cuts(&own.nodes, &key.nodes)?.into_iter().next()) {
        return Some(format!("The first node that lacks children gets them by `{rule}`."));
    }
    let rules =
        |tree: &TreeFacts| Vec::from_iter((0..tree.nodes.len()).filter_map(|at| rule(&tree.nodes, at)));
    let written = own.first().map(rules).unwrap_or_default();
    let other = keys.iter().map(rules).find(|rules| *rules != written)?;
    let shared = written.iter().zip(&other).take_while(|(one, other)| one == other).count();
    let rule = other.get(shared)?;
    let tree = match (own.len(), keys.len()) {
        (0, 1) => "The tree",
        (0, _) => "One tree",
        _ => "Another tree",
    };
    Some(match written.get(shared).filter(|_| shared > 0) {
        Some(own) => format!("{tree} begins like yours, and then has `{rule}` where yours has `{own}`."),
        None => format!("{tree} has `{rule}` at its root."),
    })
}
