//! What can be wrong with a tree, a derivation, a verdict or a grammar. Symbols, rules and forms are given as text.

use super::credit::Credit;
use crate::grammar::{Grammar, Order, Terminal};
use crate::language::{Binding, Extent, Tree};
use crate::ll::AnyMethod;
use crate::lr::Method;
use crate::notation::print;
use crate::notation::tree::WrittenTree;

/// One mistake, with everything that its wording needs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Finding {
    // Trees.
    /// A node and its children, which are no rule. `rules` are those that the node's label has.
    NoRule {
        written: String,
        rules: Vec<String>,
    },
    Unexpanded {
        nonterminal: String,
    },
    WrongRoot {
        root: String,
        start: String,
    },
    /// The first `agreed` leaves are right.
    WrongLeaves {
        leaves: String,
        input: String,
        agreed: usize,
    },

    // Derivations.
    /// `found` is empty for a missing step, and `expected` for an extra one.
    Step {
        row: usize,
        found: String,
        expected: String,
        order: Option<Order>,
        fault: StepFault,
    },

    // Ambiguity.
    /// A finding about the first or the second of two parses.
    InParse {
        is_second: bool,
        finding: Box<Finding>,
    },
    OneParse,
    SameTree,
    TwoSentences([String; 2]),

    // Verdicts.
    IsSentence {
        input: String,
        parse: Parse,
    },
    NoSentence {
        input: String,
        rejection: Rejection,
    },
    NoVerdict {
        input: String,
        is_sentence: bool,
    },
    IsAmbiguous {
        sentence: String,
        trees: [String; 2],
    },
    IsUnambiguous(AnyMethod),

    // Grammars.
    /// `endless` are the student's nonterminals that derive no string at all.
    MissingSentence {
        sentence: String,
        is_shortest: bool,
        rejection: Rejection,
        endless: Vec<String>,
    },
    ExtraSentence {
        sentence: String,
        is_shortest: bool,
        parse: Parse,
    },
    UndefinedNonterminal {
        name: String,
        rule: String,
    },
    UnknownTerminal {
        name: String,
        rule: String,
        terminals: Vec<String>,
    },
    LeftRecursion {
        nonterminal: String,
        rules: Vec<String>,
        is_hidden: bool,
    },
    CommonPrefix {
        rules: [String; 2],
        prefix: String,
    },
    EpsilonRule {
        rule: String,
        is_start: bool,
    },
    LlConflict {
        explanation: String,
    },
    LrConflict {
        method: Method,
        prefix: String,
        lookahead: String,
        items: Vec<String>,
    },
    Ambiguous {
        sentence: String,
        trees: [String; 2],
    },
    /// The sentence twice, with one group in `⟨ ⟩`: as precedence has it, and as the student's grammar has it.
    Misgrouped {
        sentence: String,
        wanted: String,
        own: Option<String>,
        binding: Option<Binding>,
    },
}

/// Why a form does not follow from the one before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum StepFault {
    Ends {
        start: String,
        input: String,
    },
    OtherNonterminal {
        next: String,
    },
    NoRule {
        from: String,
    },
    /// The step is proper, but it does not lead to the input.
    DeadEnd,
}

/// How a grammar derives a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Parse {
    /// The forms of a short leftmost derivation.
    Forms(Vec<String>),
    Tree(String),
    TooLarge,
}

/// How far a grammar gets with a string that it does not derive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rejection {
    pub read: String,
    /// `None` when the whole string was read, and more had to follow.
    pub next: Option<String>,
}

/// What the verdict on a written grammar rests on.
#[derive(Clone, Debug)]
pub(crate) struct Evidence {
    pub language: Certainty,
    /// Where it must be unambiguous and no table shows that: the lengths below which every sentence has one tree.
    pub searched_lengths: Option<usize>,
    /// How many sentences were found to be grouped as precedence says.
    pub grouped_sentences: Option<usize>,
    pub credit: Credit,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Certainty {
    Proved,
    Tested(Extent),
    Refuted,
}

impl Evidence {
    pub fn name(&self) -> &'static str {
        match self.language {
            Certainty::Proved => "proved",
            Certainty::Tested(_) => "tested",
            Certainty::Refuted => "refuted",
        }
    }
}

impl Parse {
    pub(in crate::marking) fn of(grammar: &Grammar, tree: Option<Tree>) -> Self {
        const MOST_STEPS: usize = 8;
        const MOST_NODES: usize = 200;
        match tree {
            Some(tree) if tree.rules().count() <= MOST_STEPS => Self::Forms(
                tree.forms(Order::Leftmost).iter().map(|form| print::form(grammar, form)).collect(),
            ),
            Some(tree) if tree.nodes.len() <= MOST_NODES => Self::Tree(brackets(grammar, &tree)),
            _ => Self::TooLarge,
        }
    }
}

impl Rejection {
    /// Of a string of `grammar`'s tokens, of which the first `reach` could be read.
    pub(in crate::marking) fn of(grammar: &Grammar, string: &[Terminal], reach: usize) -> Self {
        let next = string.get(reach).map(|&token| print::symbol(grammar, token).into_owned());
        Self { read: print::symbols(grammar, &string[..reach]), next }
    }
}

pub(in crate::marking) fn brackets(grammar: &Grammar, tree: &Tree) -> String {
    WrittenTree::of(tree).brackets(grammar)
}
