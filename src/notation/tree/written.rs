//! The trees and derivations of an answer, right or wrong.

use crate::document::{Node, Place};
use crate::grammar::{Grammar, Order, Symbol, Terminal};
use crate::language::{Tree, is_step};
use crate::notation::{Unreadable, print};

/// An answer to `tree`, `derivation` or `ambiguity`: every parse that it shows, in the order of the page.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct WrittenParses {
    pub trees: Vec<WrittenTree>,
    pub derivations: Vec<WrittenDerivation>,
    /// Whether it says that there is no such tree or derivation.
    pub says_none: bool,
}

/// A tree that need not be a parse tree. Its nodes are in preorder.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct WrittenTree {
    pub nodes: Vec<WrittenNode>,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WrittenNode {
    /// The root has depth 0.
    pub depth: usize,
    pub label: Label,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Label {
    Symbol(Symbol),
    /// The leaf `ε`.
    Empty,
    /// Text that names no symbol of the grammar.
    Unknown(String),
}

/// Sentential forms in the order in which they were written, which may be from the input backwards.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct WrittenDerivation {
    pub forms: Vec<WrittenForm>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WrittenForm {
    pub text: String,
    pub place: Place,
    /// Without a final end marker.
    pub symbols: Result<Vec<Symbol>, Unreadable>,
}

impl WrittenParses {
    /// The answer in its documented shape.
    pub fn to_node(&self, grammar: &Grammar) -> Node {
        let trees = self.trees.iter().map(|tree| Node::text(tree.brackets(grammar)));
        let derivations = self.derivations.iter().map(|derivation| derivation.to_node(grammar));
        let mut parses: Vec<Node> = trees.chain(derivations).collect();
        match parses.len() {
            0 => Node::text("none"),
            1 => parses.remove(0),
            _ => Node::map([("trees", Node::list(parses))]),
        }
    }
}

impl WrittenTree {
    /// A token's lexeme below it, as in `[id x]`, is left out.
    pub fn new(mut nodes: Vec<WrittenNode>, place: Place) -> Self {
        let is_token =
            |node: &WrittenNode| node.label.symbol().is_some_and(|symbol| symbol.terminal().is_some());
        nodes.dedup_by(|node, above| {
            is_token(node) && node.label == above.label && node.depth == above.depth + 1
        });
        Self { nodes, place }
    }

    /// A true tree, with a leaf `ε` under each rule that has no right side.
    pub fn of(tree: &Tree) -> Self {
        let mut nodes = Vec::new();
        for (index, node) in tree.nodes.iter().enumerate() {
            nodes.push(WrittenNode { depth: node.depth, label: Label::Symbol(node.symbol) });
            if node.rule.is_some() && tree.children(index).next().is_none() {
                nodes.push(WrittenNode { depth: node.depth + 1, label: Label::Empty });
            }
        }
        Self { nodes, place: Place::default() }
    }

    /// By node, the indices of its children.
    pub fn children(&self) -> Vec<Vec<usize>> {
        children(&self.nodes)
    }

    /// The labels of the leaves from the left, without `ε`, childless nonterminals and the end marker.
    pub fn leaves(&self, grammar: &Grammar) -> Vec<&Label> {
        let is_leaf =
            |at: usize| self.nodes.get(at + 1).is_none_or(|next| next.depth <= self.nodes[at].depth);
        let labels = (0..self.nodes.len()).filter(|&at| is_leaf(at)).map(|at| &self.nodes[at].label);
        let is_token = |label: &&Label| match label {
            Label::Symbol(Symbol::Terminal(terminal)) => *terminal != grammar.end_marker(),
            Label::Symbol(Symbol::Nonterminal(_)) | Label::Empty => false,
            Label::Unknown(_) => true,
        };
        labels.filter(is_token).collect()
    }

    /// Its leaves, if they are all terminals.
    pub fn sentence(&self, grammar: &Grammar) -> Option<Vec<Terminal>> {
        self.leaves(grammar).iter().map(|leaf| leaf.symbol()?.terminal()).collect()
    }

    /// `[S [B b] [B a [B b]]]`.
    pub fn brackets(&self, grammar: &Grammar) -> String {
        let mut text = String::new();
        for (index, node) in self.nodes.iter().enumerate() {
            let next_depth = self.nodes.get(index + 1).map_or(0, |next| next.depth);
            let opens = next_depth > node.depth || index == 0;
            let name = node.label.name(grammar);
            let is_bare = node.label == Label::Empty || !name.contains(['[', ']']);
            let name =
                if is_bare { node.label.printed(grammar) } else { print::in_quotes(name).into_owned() };
            text += if index == 0 { "" } else { " " };
            text += if opens { "[" } else { "" };
            text += &name;
            text += &"]".repeat((node.depth + usize::from(opens)).saturating_sub(next_depth));
        }
        text
    }
}

fn children(nodes: &[WrittenNode]) -> Vec<Vec<usize>> {
    let mut children = vec![Vec::new(); nodes.len()];
    let mut path: Vec<usize> = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        path.truncate(node.depth);
        path.last().into_iter().for_each(|&parent| children[parent].push(index));
        path.push(index);
    }
    children
}

/// How many of `nodes` make a rule of the grammar with their children.
pub(super) fn rule_count(nodes: &[WrittenNode], grammar: &Grammar) -> usize {
    let is_rule = |(node, children): &(&WrittenNode, Vec<usize>)| {
        let labels =
            children.iter().map(|&child| &nodes[child].label).filter(|&label| *label != Label::Empty);
        let has_body =
            |&rule| labels.clone().map(Label::symbol).eq(grammar.body(rule).iter().copied().map(Some));
        let head = node.label.symbol().and_then(|symbol| symbol.nonterminal());
        head.is_some_and(|head| grammar.rules_of(head).iter().any(has_body))
    };
    nodes.iter().zip(children(nodes)).filter(is_rule).count()
}

impl Label {
    pub fn symbol(&self) -> Option<Symbol> {
        if let Self::Symbol(symbol) = self { Some(*symbol) } else { None }
    }

    pub fn is_nonterminal(&self) -> bool {
        matches!(self, Self::Symbol(Symbol::Nonterminal(_)))
    }

    pub fn name<'a>(&'a self, grammar: &'a Grammar) -> &'a str {
        match self {
            Self::Symbol(symbol) => grammar.name(*symbol),
            Self::Empty => print::EPSILON,
            Self::Unknown(text) => text,
        }
    }

    /// Its name, in quotes if that looks like notation.
    pub fn printed(&self, grammar: &Grammar) -> String {
        match self {
            Self::Empty => print::EPSILON.to_owned(),
            _ => print::quoted(self.name(grammar)).into_owned(),
        }
    }
}

impl WrittenForm {
    /// Its symbols, if they are all terminals.
    pub fn sentence(&self) -> Option<Vec<Terminal>> {
        self.symbols.as_ref().ok()?.iter().map(|symbol| symbol.terminal()).collect()
    }

    pub fn is_one_nonterminal(&self) -> bool {
        matches!(self.symbols.as_deref(), Ok([Symbol::Nonterminal(_)]))
    }
}

impl WrittenDerivation {
    /// Its last form, or else its first, if that is all terminals.
    pub fn sentence(&self) -> Option<Vec<Terminal>> {
        self.forms.last()?.sentence().or_else(|| self.forms.first()?.sentence())
    }

    /// How many of its steps apply one rule, in either direction.
    pub fn true_steps(&self, grammar: &Grammar) -> usize {
        self.steps_in(grammar, None)
    }

    /// The order that more of its steps keep to.
    pub fn order(&self, grammar: &Grammar) -> Option<Order> {
        let [left, right] =
            [Order::Leftmost, Order::Rightmost].map(|order| self.steps_in(grammar, Some(order)));
        (left != right).then_some(if left > right { Order::Leftmost } else { Order::Rightmost })
    }

    fn steps_in(&self, grammar: &Grammar, order: Option<Order>) -> usize {
        let follows = |pair: &&[WrittenForm]| match (&pair[0].symbols, &pair[1].symbols) {
            (Ok(one), Ok(other)) => {
                is_step(grammar, order, one, other) || is_step(grammar, order, other, one)
            }
            _ => false,
        };
        self.forms.windows(2).filter(follows).count()
    }

    fn to_node(&self, grammar: &Grammar) -> Node {
        Node::list(self.forms.iter().map(|form| {
            Node::text(form.symbols.as_ref().map_or(form.text.clone(), |form| print::form(grammar, form)))
        }))
    }
}
