//! Parse trees, and the derivations that they stand for.

use std::ops::Range;

use crate::grammar::{Chart, Grammar, Order, RuleId, Symbol, Terminal};

/// A true parse tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tree {
    /// In preorder.
    pub nodes: Vec<TreeNode>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TreeNode {
    pub depth: usize,
    pub symbol: Symbol,
    /// The rule that expands it. A terminal has none.
    pub rule: Option<RuleId>,
    /// The tokens of the sentence that lie under it.
    pub span: Range<usize>,
}

impl Tree {
    /// A smallest tree of the sentence, if it is one.
    pub fn of(grammar: &Grammar, sentence: &[Terminal]) -> Option<Self> {
        Some(Self::of_rightmost(grammar, &Chart::of(grammar, &form_of(sentence)).shortest()?))
    }

    /// Two different trees of the chart's sentence, if it has them.
    pub fn two_in(grammar: &Grammar, chart: &Chart<'_>) -> Option<[Self; 2]> {
        Some([chart.shortest()?, chart.second()?].map(|rules| Self::of_rightmost(grammar, &rules)))
    }

    /// The tree of a whole rightmost derivation.
    pub fn of_rightmost(grammar: &Grammar, derivation: &[RuleId]) -> Self {
        // Read backwards, such a derivation lists the rules bottom up and from the left.
        let mut below: Vec<Vec<usize>> = Vec::with_capacity(derivation.len());
        let mut finished = Vec::new();
        for &rule in derivation.iter().rev() {
            let count = grammar.body(rule).iter().filter(|symbol| symbol.nonterminal().is_some()).count();
            below.push(finished.split_off(finished.len().saturating_sub(count)));
            finished.push(below.len() - 1);
        }
        let mut nodes: Vec<TreeNode> = Vec::new();
        let mut open: Vec<usize> = Vec::new();
        let root = derivation.first().map_or(grammar.written_start(), |&rule| grammar.rule(rule).head);
        let mut pending = vec![(0, Symbol::from(root), finished.pop())];
        let mut position = 0;
        while let Some((depth, symbol, step)) = pending.pop() {
            open.drain(depth..).for_each(|closed| nodes[closed].span.end = position);
            open.push(nodes.len());
            let rule = step.map(|step| derivation[derivation.len() - 1 - step]);
            nodes.push(TreeNode { depth, symbol, rule, span: position..position });
            let Some((step, rule)) = step.zip(rule) else {
                position += 1;
                continue;
            };
            for &child in grammar.body(rule).iter().rev() {
                pending.push((depth + 1, child, child.nonterminal().and_then(|_| below[step].pop())));
            }
        }
        open.into_iter().for_each(|closed| nodes[closed].span.end = position);
        Self { nodes }
    }

    /// The indices of a node's children.
    pub fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        let depth = self.nodes[parent].depth;
        let below = (parent + 1..self.nodes.len()).take_while(move |&at| self.nodes[at].depth > depth);
        below.filter(move |&at| self.nodes[at].depth == depth + 1)
    }

    /// In preorder, which is the order of its leftmost derivation.
    pub fn rules(&self) -> impl Iterator<Item = RuleId> {
        self.nodes.iter().filter_map(|node| node.rule)
    }

    pub fn sentence(&self) -> Vec<Terminal> {
        self.nodes.iter().filter_map(|node| node.symbol.terminal()).collect()
    }

    /// The sentential forms of its leftmost or rightmost derivation, the start symbol first.
    pub fn forms(&self, order: Order) -> Vec<Vec<Symbol>> {
        let symbols = |form: &[usize]| form.iter().map(|&at| self.nodes[at].symbol).collect::<Vec<_>>();
        let mut form = vec![0];
        let mut forms = vec![symbols(&form)];
        while let Some(at) = order.next(&forms[forms.len() - 1]) {
            form.splice(at..=at, self.children(form[at]).collect::<Vec<_>>());
            forms.push(symbols(&form));
        }
        forms
    }
}

pub(crate) fn form_of(tokens: &[Terminal]) -> Vec<Symbol> {
    tokens.iter().map(|&token| token.into()).collect()
}
