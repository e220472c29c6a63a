//! What a question wants read, as data.

use crate::grammar::{Item, Symbol};
use crate::lr::Method;
use crate::notation::Form;

/// The structure of an answer, and the variant of [`Answer`](super::Answer) that it is read as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    /// Rules of the given grammar, read as `Items`.
    Rules,
    Items,
    /// Read as `Sets`.
    First,
    /// Read as `Sets`.
    Follow,
    /// Read as `Symbols`.
    Nullable,
    Automaton,
    Table,
    Trace,
    Edges,
    Contexts,
    Handle,
    /// A derivation, read as `Parses`, as the tree and the ambiguity are.
    Forms,
    Conflicts,
    /// Read as `Verdicts`.
    Class,
    Membership,
    LlTable,
    LlTrace,
    LlConflicts,
    Tree,
    Ambiguity,
    /// A grammar of the student's own.
    Grammar,
    #[default]
    Manual,
}

/// What to look for, and what sets it apart from other answers of its shape. It holds only what the question tells
/// the student, so that no reading can be chosen by the key.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wanted {
    pub shape: Shape,
    /// The LR method, where the answer depends on it.
    pub method: Option<Method>,
    /// The strings that the question is about: the input of a trace, derivation, tree or ambiguity; a handle's form;
    /// a viable prefix; the inputs of `membership`; each nonterminal or string whose FIRST or FOLLOW is asked for.
    pub about: Vec<Vec<Symbol>>,
    /// The items that a `closure` or a `goto` is given.
    pub given: Vec<Item>,
    /// The symbol of a `goto`.
    pub symbol: Option<Symbol>,
    /// The keys of the methods that a `class` asks about.
    pub classes: Vec<&'static str>,
    /// Whether a derivation must be leftmost or rightmost. `None` takes either.
    pub is_leftmost: Option<bool>,
    /// How many states the method's automaton has. It bounds the numbers in a stack that is run together, as `0512`.
    pub states: usize,
    /// Whether an option lets the student leave out an automaton's edges, a conflict's symbol or a handle's position.
    pub is_brief: bool,
    /// Whether a grammar of the student's own rewrites the given one, whose nonterminals it may then use.
    pub is_rewrite: bool,
}

impl Wanted {
    pub fn of(shape: Shape) -> Self {
        Self { shape, ..Self::default() }
    }

    /// The form of the answer's items.
    pub fn form(&self) -> Form {
        if self.shape == Shape::Rules { Form::Rule } else { self.method.map_or(Form::Item, Form::of) }
    }
}

impl Shape {
    /// What to call an answer of this shape, and how to write one.
    pub fn description(self) -> (&'static str, &'static str) {
        match self {
            Self::Rules => ("list of rules", "write one rule on each line, as `A -> x y`"),
            Self::Items => ("list of items", "write one item on each line, as `A -> x . y`, or `none`"),
            Self::First => ("FIRST set", "write one set on each line, as `FIRST(A) = {x, y}`"),
            Self::Follow => ("FOLLOW set", "write one set on each line, as `FOLLOW(A) = {x, y}`"),
            Self::Automaton => (
                "automaton",
                "write `I0:` and its items on the lines below, and each edge as `goto(I0, x) = I1`",
            ),
            Self::Table => (
                "table",
                "write a header of the grammar's symbols, and a row for each state with its name first",
            ),
            Self::Trace => ("trace", "write a row for each step, with the columns stack, input and action"),
            Self::Edges => {
                ("list of edges", "write one edge on each line, as `A -> . x y --x--> A -> x . y`")
            }
            Self::Contexts => ("list of contexts", "write one rule on each line, as `A -> x y : x+ y`"),
            Self::Handle => ("handle", "write the rule and the position of its right end, as `A -> x y, 3`"),
            Self::Forms => ("derivation", "write one sentential form on each line, or put `=>` between them"),
            Self::Conflicts => {
                ("list of conflicts", "write one on each line, as `state 4, on x: shift/reduce`, or `none`")
            }
            Self::Class => ("verdict", "write one method on each line, as `LR(0): no`"),
            Self::Nullable => {
                ("list of nonterminals", "write them on one line, as `nullable: A, B`, or `none`")
            }
            Self::Membership => ("verdict", "write one input on each line, as `x y: yes`"),
            Self::LlTable => (
                "LL(1) table",
                "write a header of the terminals, and a row for each nonterminal with its rules, as `A -> x y`",
            ),
            Self::LlTrace => ("trace", "write a row for each step, with the columns stack, input and action"),
            Self::LlConflicts => {
                ("list of conflicts", "write one cell on each line, as `M[A, x]`, or `none`")
            }
            Self::Tree => ("parse tree", "write it in brackets, as `[A x [B y]]`"),
            Self::Ambiguity => {
                ("pair of parse trees", "write each tree on a line of its own, as `[A x [B y]]`, or `none`")
            }
            Self::Grammar => ("grammar", "write one rule on each line, as `A -> x B | y`"),
            Self::Manual => ("answer", "write it in your own words"),
        }
    }
}
