//! A trace as frames: what to light and what to say at each step.

use serde::Serialize;

use super::tree::Tree;
use crate::grammar::{Grammar, Symbol};
use crate::lr::{Action, StateId};
use crate::marking::{Configuration, MethodKey, TraceKey};
use crate::notation::print;
use crate::report::html::typeset;
use crate::report::text::counted;

pub(super) struct Playback {
    pub frames: Vec<Frame>,
    pub tree: Tree,
}

/// `Frame` in `player.js`.
#[derive(Debug, Default, Serialize)]
pub(super) struct Frame {
    state: Option<usize>,
    /// The cells that the step reads, each a state and a column counted from 0: ACTION, then GOTO.
    cells: Vec<(usize, usize)>,
    /// The edge that the step takes.
    edge: Option<(usize, usize)>,
    /// The nodes of the tree that it reduces.
    handle: Vec<usize>,
    caption: String,
}

impl Playback {
    pub fn of(trace: &TraceKey) -> Self {
        let (key, grammar) = (&*trace.key, &*trace.key.grammar);
        let (mut tree, mut stack, mut frames) = (Tree::default(), Vec::new(), Vec::new());
        for (index, step) in trace.steps.iter().enumerate() {
            let mut handle = Vec::new();
            match step.action {
                Some(Action::Shift(_)) => stack.push(tree.leaf(grammar.name(step.lookahead(grammar)), index)),
                Some(Action::Reduce(rule)) => {
                    let rule = grammar.rule(rule);
                    handle = stack.split_off(stack.len().saturating_sub(rule.body.len()));
                    let children = if handle.is_empty() {
                        vec![tree.leaf(print::EPSILON, index)]
                    } else {
                        handle.clone()
                    };
                    stack.push(tree.branch(grammar.name(rule.head), children, index));
                }
                Some(Action::Accept) | None => {}
            }
            frames.push(Frame { handle, ..frame(key, step) });
        }
        Self { frames, tree: tree.placed() }
    }
}

fn cell(grammar: &Grammar, state: StateId, symbol: Symbol) -> Option<(usize, usize)> {
    Some((state.index(), grammar.columns().position(|column| column == symbol)?))
}

fn frame(key: &MethodKey, step: &Configuration) -> Frame {
    let grammar = &*key.grammar;
    let token = step.lookahead(grammar);
    let Some(top) = step.top().filter(|_| !step.is_start_alone(grammar)) else {
        let end = if step.action.is_some() {
            "the input is accepted"
        } else {
            "input is left over, so it is rejected"
        };
        return Frame { caption: format!("The start symbol stands alone: {end}."), ..Frame::default() };
    };
    let mut frame = Frame { state: Some(top.index()), ..Frame::default() };
    frame.cells.extend(cell(grammar, top, token));
    let deed = match step.action {
        None if key.table().cell(top, token).is_empty() => {
            "the cell is empty, so the input is rejected.".to_owned()
        }
        None => "input is left over, so it is rejected.".to_owned(),
        Some(Action::Accept) => "accept.".to_owned(),
        Some(Action::Shift(target)) => {
            frame.edge = Some((top.index(), target.index()));
            format!("shift it and go to state {}.", target.index())
        }
        Some(Action::Reduce(id)) => {
            let rule = grammar.rule(id);
            let (head, length) = (Symbol::from(rule.head), rule.body.len());
            let mut deed = format!(
                "reduce by {}. Pop {}",
                typeset(&print::rule(grammar, id)),
                counted(length, "symbol")
            );
            let uncovered = step.states.iter().rev().nth(length).copied().flatten();
            if let Some((from, to)) = uncovered.and_then(|from| Some((from, key.automaton.goto(from, head)?)))
            {
                frame.cells.extend(cell(grammar, from, head));
                frame.edge = Some((from.index(), to.index()));
                deed += &format!(
                    "; state {} goes on {} to state {}",
                    from.index(),
                    grammar.name(head),
                    to.index()
                );
            }
            deed + "."
        }
    };
    let conflict = if key.table().cell(top, token).len() > 1 {
        " The cell has a conflict, and this action goes first."
    } else {
        ""
    };
    frame.caption = format!("State {}, next token {}: {deed}{conflict}", top.index(), grammar.name(token));
    frame
}
