//! A parse tree: each inner node must be a rule, and the leaves must be the input.

use super::charge::{self, share};
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, Terminal};
use crate::marking::marks::finding::Finding;
use crate::marking::{Cause, Code, Fact, Marks, Mistake, TreeFacts, Work, align};
use crate::notation::tree::{Label, WrittenTree};
use crate::notation::{excerpt, print};

/// The most that a true tree of some other sentence earns.
const OTHER_SENTENCE: f64 = 0.5;

/// How many wrong nodes are reported one by one. The rest still count in the score.
const MOST_REPORTED: usize = 50;

/// Marks the worst of several trees, since each is put forward as right. `key_size` is the number of inner nodes
/// in a smallest true tree.
pub(crate) fn mark_trees(
    grammar: &Grammar,
    trees: &[WrittenTree],
    input: &[Terminal],
    key_size: usize,
) -> Option<Marks> {
    let checked = trees.iter().map(|tree| Checked::of(grammar, tree, input, key_size));
    let Checked { mistakes, facts, earned, size, .. } =
        checked.min_by(|a, b| a.earned.total_cmp(&b.earned))?;
    Some(Marks { mistakes, share: share(earned), work: Some(Work::Trees(vec![facts])), ..Marks::of(size) })
}

/// A tree with nothing marked on it.
pub(crate) fn tree_facts(grammar: &Grammar, tree: &WrittenTree) -> TreeFacts {
    let label = |label: &Label| Fact::right(excerpt(label.name(grammar)));
    TreeFacts { nodes: tree.nodes.iter().map(|node| (node.depth, label(&node.label))).collect() }
}

pub(super) struct Checked {
    pub mistakes: Vec<Mistake>,
    pub facts: TreeFacts,
    /// From 0 to 1.
    pub earned: f64,
    /// The rules of its right nodes, in preorder.
    pub rules: Vec<RuleId>,
    /// The number of inner nodes, here or in the key.
    size: usize,
}

impl Checked {
    pub fn of(grammar: &Grammar, tree: &WrittenTree, input: &[Terminal], key_size: usize) -> Self {
        let nodes = Nodes { grammar, tree, children: tree.children() };
        let facts = tree_facts(grammar, tree);
        let mut checked = Self { mistakes: Vec::new(), facts, earned: 0.0, rules: Vec::new(), size: 0 };
        let mut slips = 0;
        // A wrong label spoils its own node and its parent's. That is one slip.
        let mut mislabelled: Option<(usize, usize)> = None;
        for node in (0..tree.nodes.len()).filter(|&node| nodes.is_inner(node)) {
            checked.size += 1;
            if let Some(rule) = nodes.rule(node) {
                checked.rules.push(rule);
                continue;
            }
            let cause =
                mislabelled.take_if(|(child, _)| *child == node).map(|(_, parent)| Cause::Here(parent));
            slips += usize::from(cause.is_none());
            if checked.mistakes.len() < MOST_REPORTED {
                mislabelled = mislabelled.or(nodes.mislabelled_child(node).zip(Some(checked.mistakes.len())));
                checked.add(node, Mistake { causes: cause.into_iter().collect(), ..nodes.mistake(node) });
            }
        }
        let root = tree.nodes.first().map(|root| &root.label);
        if root.is_none_or(|root| !root.symbol().is_some_and(|root| may_start(grammar, root))) {
            let root = root.map(|root| root.printed(grammar)).unwrap_or_default();
            let start = print::symbol(grammar, grammar.written_start()).into_owned();
            let finding = Finding::WrongRoot { root: root.clone(), start: start.clone() };
            let causes = checked.facts.nodes.first().and_then(|root| root.1.mistake).map(Cause::Here);
            slips += usize::from(causes.is_none());
            checked.size += usize::from(causes.is_none());
            checked.add(
                0,
                Mistake {
                    causes: causes.into_iter().collect(),
                    ..charge::mistake(finding, Code::WrongNode, root, start)
                },
            );
        }
        let right = checked.size - slips;
        checked.size = checked.size.max(key_size);
        checked.earned =
            right as f64 / checked.size.max(1) as f64 * checked.check_leaves(&nodes, input, slips);
        checked
    }

    fn add(&mut self, node: usize, mistake: Mistake) {
        if let Some((_, fact)) = self.facts.nodes.get_mut(node) {
            fact.mistake.get_or_insert(self.mistakes.len());
        }
        self.mistakes.push(mistake);
    }

    /// The factor for the leaves. Each wrong node accounts for one wrong leaf, which then costs nothing more.
    fn check_leaves(&mut self, nodes: &Nodes<'_>, input: &[Terminal], slips: usize) -> f64 {
        let (grammar, leaves) = (nodes.grammar, nodes.tree.leaves(nodes.grammar));
        let same = |leaf: usize, token: usize| *leaves[leaf] == Label::Symbol(input[token].into());
        let aligned = align(leaves.len(), input.len(), same);
        let is_right =
            |pair: &&(Option<usize>, Option<usize>)| pair.0.zip(pair.1).is_some_and(|(a, b)| same(a, b));
        let wrong = aligned.len() - aligned.iter().filter(is_right).count();
        if wrong == 0 {
            return 1.0;
        }
        let names: Vec<String> = leaves.iter().map(|leaf| leaf.printed(grammar)).collect();
        let found = if names.is_empty() { print::EPSILON.to_owned() } else { names.join(" ") };
        let expected = print::form(grammar, input);
        let agreed = aligned.iter().take_while(is_right).count();
        let finding = Finding::WrongLeaves { leaves: found.clone(), input: expected.clone(), agreed };
        let causes = (wrong <= slips).then_some(Cause::Here(0)).into_iter().collect();
        self.mistakes
            .push(Mistake { causes, ..charge::mistake(finding, Code::WrongLeaves, found, expected) });
        if wrong <= slips { 1.0 } else { (1.0 - wrong as f64 / aligned.len() as f64).min(OTHER_SENTENCE) }
    }
}

/// Whether a tree or a derivation may start from `symbol`. A start rule such as `S' -> S` may be left out.
pub(super) fn may_start(grammar: &Grammar, symbol: Symbol) -> bool {
    let start_rule = RuleId::new(0);
    symbol == grammar.start().into()
        || (grammar.accepts_by(start_rule) && grammar.body(start_rule) == [symbol])
}

struct Nodes<'a> {
    grammar: &'a Grammar,
    tree: &'a WrittenTree,
    children: Vec<Vec<usize>>,
}

impl Nodes<'_> {
    fn label(&self, node: usize) -> &Label {
        &self.tree.nodes[node].label
    }

    fn head(&self, node: usize) -> Option<Nonterminal> {
        self.label(node).symbol()?.nonterminal()
    }

    /// A nonterminal with no children stands for its ε-rule.
    fn is_inner(&self, node: usize) -> bool {
        !self.children[node].is_empty() || self.head(node).is_some()
    }

    /// The children that stand for symbols of a right side.
    fn body(&self, node: usize) -> Vec<usize> {
        let mut body = self.children[node].clone();
        body.retain(|&child| *self.label(child) != Label::Empty);
        body.pop_if(|last| self.label(*last).symbol() == Some(self.grammar.end_marker().into()));
        body
    }

    fn symbols(&self, body: &[usize]) -> Vec<Option<Symbol>> {
        body.iter().map(|&child| self.label(child).symbol()).collect()
    }

    fn rule_with(&self, head: Nonterminal, symbols: &[Option<Symbol>]) -> Option<RuleId> {
        let fits =
            |rule: &RuleId| self.grammar.body(*rule).iter().copied().map(Some).eq(symbols.iter().copied());
        self.grammar.rules_of(head).iter().copied().find(fits)
    }

    fn rule(&self, node: usize) -> Option<RuleId> {
        self.rule_with(self.head(node)?, &self.symbols(&self.body(node)))
    }

    /// The one child that is no rule itself, if another label on it would make both nodes rules.
    fn mislabelled_child(&self, node: usize) -> Option<usize> {
        let (head, body) = (self.head(node)?, self.body(node));
        let at = body.iter().position(|&child| self.is_inner(child) && self.rule(child).is_none())?;
        let (mut symbols, below) = (self.symbols(&body), self.symbols(&self.body(body[at])));
        let mut mends = |label: Nonterminal| {
            symbols[at] = Some(label.into());
            self.rule_with(label, &below).is_some() && self.rule_with(head, &symbols).is_some()
        };
        self.grammar.nonterminals().any(&mut mends).then_some(body[at])
    }

    fn mistake(&self, node: usize) -> Mistake {
        let name = excerpt(&self.label(node).printed(self.grammar)).into_owned();
        if self.children[node].is_empty() {
            return charge::mistake(
                Finding::Unexpanded { nonterminal: name.clone() },
                Code::WrongNode,
                &name,
                "",
            )
            .on(name);
        }
        let labels: Vec<String> =
            self.children[node].iter().map(|&each| self.label(each).printed(self.grammar)).collect();
        let written = excerpt(&format!("{name} -> {}", labels.join(" "))).into_owned();
        let rules = self.head(node).map_or(&[][..], |head| self.grammar.rules_of(head));
        let rules = rules.iter().map(|&rule| print::rule(self.grammar, rule)).collect();
        charge::mistake(Finding::NoRule { written: written.clone(), rules }, Code::WrongNode, written, "")
            .on(name)
    }
}
