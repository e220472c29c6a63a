//! From however an answer is laid out to the lists and maps that the questions read.
//!
//! A page holds prose as well as the answer. The grammar tells them apart: a table is a grid whose
//! header is the grammar's symbols, an item is an arrow after a nonterminal. Prose is passed over,
//! and where two candidates remain neither is taken.

mod automaton;
mod columns;
mod conflicts;
mod entries;
mod equations;
mod forms;
mod lines;
mod lists;
mod loose;
mod numbering;
mod pairs;
mod phrases;
mod sets;
mod table;
mod trace;
mod transitions;
mod typed_steps;
mod verdicts;
mod words;

use std::borrow::Cow;

pub(crate) use super::Shape;
use super::{Form, Lexicon};
use crate::document::{self, Block, Fault, Limits, Node, Place, Value};

/// An answer in its shape. `Null` means that nothing in it could be read, or with no faults, that
/// it is only a template's blank.
pub(crate) struct Arranged<'a> {
    pub node: Cow<'a, Node>,
    /// The parts that could not be placed. They call for a review.
    pub faults: Vec<Fault>,
}

pub(crate) fn arrange<'a>(node: &'a Node, shape: Shape, lexicon: &Lexicon, limits: &Limits) -> Arranged<'a> {
    let mut layout = Layout { shape, lexicon, limits, faults: Vec::new(), is_blank: false, depth: 0 };
    let arranged = layout.node(node).and_then(|arranged| layout.check_size(&arranged).map(|()| arranged));
    match arranged {
        Ok(node) => Arranged { node, faults: layout.faults },
        Err(fault) => Arranged { node: Cow::Owned(Node::default()), faults: vec![fault] },
    }
}

/// What a page holds: an answer, or none. A fault leaves nothing to mark.
type Found = Result<Option<Node>, Fault>;

struct Layout<'a> {
    shape: Shape,
    lexicon: &'a Lexicon,
    limits: &'a Limits,
    faults: Vec<Fault>,
    /// Whether a template's blank was seen, such as a header with no rows.
    is_blank: bool,
    /// How many times text has been read as data, which may hold text again.
    depth: usize,
}

impl Layout<'_> {
    const DEEPEST: usize = 3;

    fn node<'n>(&mut self, node: &'n Node) -> Result<Cow<'n, Node>, Fault> {
        let typed;
        let blocks = match &node.value {
            Value::Unreadable(fault) => return Err(Fault::clone(fault)),
            Value::List(_) | Value::Map(_) => return self.data(node),
            Value::Null => return Ok(Cow::Borrowed(node)),
            Value::Text(_) => {
                typed = document::read_typed(&self.text(node), node.place, self.limits)?;
                &typed
            }
            Value::Page(blocks) => match only_cell(blocks) {
                Some(cell) => {
                    typed = document::read_typed(&cell.text, cell.place, self.limits)?;
                    &typed
                }
                None => blocks,
            },
        };
        let (name, fix) = self.shape.description();
        match self.page(blocks)? {
            Some(found) => Ok(Cow::Owned(found.at(node.place))),
            None if self.is_blank && blocks.iter().all(is_only_labels) => Ok(Cow::Owned(Node::default())),
            None => Err(self
                .faults
                .pop()
                .unwrap_or_else(|| Fault::new(node.place, format!("no {name} was found here"), fix))),
        }
    }

    fn page(&mut self, blocks: &[Block]) -> Found {
        let mut data =
            blocks.iter().filter_map(|block| if let Block::Data(node) = block { Some(node) } else { None });
        let typed = self.typed_data(blocks);
        if let Some(first) = data.next().or(typed.as_ref()).filter(|_| self.depth < Self::DEEPEST) {
            if let Some(second) = data.next() {
                return Err(self.two_candidates(first.place, second.place));
            }
            self.depth += 1;
            return self.data(first).map(|node| Some(node.into_owned()));
        }
        if matches!(self.shape, Shape::Automaton | Shape::Edges) {
            let fault =
                |block: &Block| if let Block::Graph(graph) = block { graph.fault.clone() } else { None };
            self.faults.extend(blocks.iter().filter_map(fault));
        }
        let found = match self.shape {
            Shape::Rules => self.list(blocks, Form::Rule),
            Shape::Items => self.list(blocks, Form::ItemWithLookaheads),
            Shape::First | Shape::Follow => self.sets(blocks),
            Shape::Automaton => self.automaton(&self.without_traces(blocks)),
            Shape::Table => self.table(&self.without_traces(blocks)),
            Shape::Trace => self.trace(blocks),
            Shape::Edges => Ok(self.edges(blocks)),
            Shape::Contexts => Ok(self.contexts(blocks)),
            Shape::Handle => self.handle(blocks),
            Shape::Forms => self.forms(blocks),
            Shape::Conflicts => Ok(self.conflicts(blocks)),
            Shape::Class => self.class(blocks),
            _ => Ok(None),
        }?;
        match picture(blocks) {
            Some(fault) if found.is_none() => Err(fault),
            _ => Ok(found),
        }
    }

    fn check_size(&self, node: &Node) -> Result<(), Fault> {
        let count = node.as_list().map(<[Node]>::len).or(node.as_map().map(<[_]>::len)).unwrap_or(0);
        self.check_count(count, node.place)
    }

    /// Refuses more states or steps than the limits allow.
    fn check_count(&self, count: usize, place: Place) -> Result<(), Fault> {
        let (what, name, limit) = match self.shape {
            Shape::Automaton | Shape::Table => {
                ("the number of states", "answer_states", self.limits.answer_states)
            }
            Shape::Trace | Shape::Forms => ("the number of steps", "trace_steps", self.limits.trace_steps),
            _ => return Ok(()),
        };
        if count > limit { Err(Fault::past_limit(place, what, name, limit)) } else { Ok(()) }
    }

    fn two_candidates(&self, first: Place, second: Place) -> Fault {
        let lines = match (first.line, second.line) {
            (0, _) | (_, 0) => String::new(),
            (first, second) if first == second => String::new(),
            (first, second) => format!(", on lines {first} and {second}"),
        };
        let cause = format!("there is more than one {} here{lines}", self.shape.description().0);
        Fault::new(second, cause, "keep only the one that is to be marked")
    }
}

/// The one cell of a sheet into which a whole answer was pasted.
fn only_cell(blocks: &[Block]) -> Option<&document::Cell> {
    let mut parts = blocks.iter().filter(|block| block.as_line().is_none_or(|line| line.heading.is_none()));
    let (Some(Block::Grid(grid)), None) = (parts.next(), parts.next()) else { return None };
    let mut cells = grid.rows.iter().flatten().filter(|cell| cell.is_filled());
    cells.next().filter(|cell| cell.text.contains('\n') && cells.next().is_none())
}

/// Whether a block holds nothing but what a template prints: labels, a header, or names of rows.
fn is_only_labels(block: &Block) -> bool {
    match block {
        Block::Line(line) => line.text.ends_with(['=', ':']),
        Block::Grid(grid) => {
            grid.rows.iter().skip(1).all(|row| row.iter().skip(1).all(|cell| cell.text.is_empty()))
        }
        _ => false,
    }
}

/// The fault for the first picture on a page.
fn picture(blocks: &[Block]) -> Option<Fault> {
    let place = blocks.iter().find(|block| matches!(block, Block::Picture(_)))?.place();
    Some(Fault::new(place, "this is a picture, which cannot be read", "type what it shows as text"))
}

fn leaf(text: &str, place: Place) -> Node {
    Node::text(text.trim()).at(place)
}
