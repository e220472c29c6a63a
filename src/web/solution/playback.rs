//! A trace as frames: what to light and what to say at each step.

use serde::Serialize;

use crate::grammar::{Grammar, Symbol, Terminal};
use crate::ll;
use crate::lr::{Action, StateId};
use crate::marking::{Configuration, MethodKey, TraceKey};
use crate::notation::{Shape, print};
use crate::question::Question;
use crate::report::html::drawing::Tree;
use crate::report::html::typeset;
use crate::report::text::counted;

pub(super) struct Playback {
    pub input: String,
    pub frames: Vec<Frame>,
    pub tree: Tree,
}

/// `Frame` in `player.js`.
#[derive(Debug, Default, Serialize)]
pub(super) struct Frame {
    state: Option<usize>,
    /// The cells that the step reads, each a row and a column counted from 0: ACTION, then GOTO.
    cells: Vec<(usize, usize)>,
    /// The edge that the step takes.
    edge: Option<(usize, usize)>,
    /// How many nodes the tree has before the step.
    grown: usize,
    /// The nodes that the step works on: the handle, or the symbol on top of an LL(1) stack.
    nodes: Vec<usize>,
    caption: String,
}

impl Playback {
    /// `None` unless the question asks for a trace.
    pub fn of(question: &Question) -> Option<Self> {
        if question.shape() != Shape::LlTrace {
            return question.trace().map(Self::bottom_up);
        }
        let grammar = question.key.grammar();
        let input = question.wanted().about.first()?.iter().filter_map(|symbol| symbol.terminal());
        let input: Vec<Terminal> = input.filter(|&token| token != grammar.end_marker()).collect();
        Some(Self::top_down(grammar, &input, question.key.limits.trace_steps))
    }

    fn bottom_up(trace: &TraceKey) -> Self {
        let (key, grammar) = (&*trace.key, &*trace.key.grammar);
        let (mut tree, mut stack, mut frames) = (Tree::default(), Vec::new(), Vec::new());
        for step in &trace.steps {
            let mut frame = Frame { grown: tree.size(), ..lr_frame(key, step) };
            match step.action {
                Some(Action::Shift(_)) => stack.push(tree.add(grammar.name(step.lookahead(grammar)), None)),
                Some(Action::Reduce(rule)) => {
                    let rule = grammar.rule(rule);
                    frame.nodes = stack.split_off(stack.len().saturating_sub(rule.body.len()));
                    let epsilon = rule.body.is_empty().then(|| tree.add(print::EPSILON, None));
                    let parent = tree.add(grammar.name(rule.head), None);
                    frame.nodes.iter().chain(&epsilon).for_each(|&child| tree.adopt(parent, child));
                    stack.push(parent);
                }
                Some(Action::Accept) | None => {}
            }
            frames.push(frame);
        }
        let input = trace.steps.first().map(|step| print::form(grammar, &step.input)).unwrap_or_default();
        Self { input, frames, tree: tree.placed() }
    }

    fn top_down(grammar: &Grammar, input: &[Terminal], most_steps: usize) -> Self {
        let (table, mut tree, mut frames) = (ll::Table::build(grammar), Tree::default(), Vec::new());
        // The nodes of the symbols on the stack, which has the end marker below them.
        let mut stack = vec![tree.add(grammar.name(grammar.written_start()), None)];
        for step in ll::Parser::new(grammar, &table).trace(input, most_steps).steps {
            let top = stack.pop();
            let frame = ll_frame(grammar, &table, &step, input);
            frames.push(Frame { grown: tree.size(), nodes: Vec::from_iter(top), ..frame });
            if let (Some(ll::Action::Expand(rule)), Some(parent)) = (step.action, top) {
                let body = grammar.without_marker(&grammar.rule(rule).body);
                let children: Vec<usize> =
                    body.iter().map(|&symbol| tree.add(grammar.name(symbol), None)).collect();
                let epsilon = body.is_empty().then(|| tree.add(print::EPSILON, None));
                children.iter().chain(&epsilon).for_each(|&child| tree.adopt(parent, child));
                stack.extend(children.iter().rev());
            }
        }
        Self { input: print::form(grammar, input), frames, tree: tree.placed() }
    }
}

fn ll_frame(grammar: &Grammar, table: &ll::Table, step: &ll::Step, input: &[Terminal]) -> Frame {
    let token = input.get(step.position).copied().unwrap_or(grammar.end_marker());
    let top = step.stack.last().copied().unwrap_or(grammar.end_marker().into());
    let deed = match (step.action, top) {
        (Some(ll::Action::Expand(rule)), _) => {
            let is_conflict = table.cell(grammar.rule(rule).head, token).len() > 1;
            let conflict =
                if is_conflict { " The cell has a conflict, and this rule goes first." } else { "" };
            let rule = typeset(&print::rule(grammar, rule));
            format!(
                "expand by {rule}. Pop it, and push the right side with its first symbol on top.{conflict}"
            )
        }
        (Some(ll::Action::Match(_)), _) => "they match. Pop the one and read the other.".to_owned(),
        (Some(ll::Action::Accept), _) => "both are at their end, so accept.".to_owned(),
        (None, Symbol::Nonterminal(_)) => "the cell is empty, so the input is rejected.".to_owned(),
        (None, Symbol::Terminal(_)) => "they differ, so the input is rejected.".to_owned(),
    };
    let row = ll::rows(grammar).position(|row| top == row.into());
    Frame {
        cells: row.zip(grammar.terminals().position(|column| column == token)).into_iter().collect(),
        caption: format!("{} on top, next token {}: {deed}", grammar.name(top), grammar.name(token)),
        ..Frame::default()
    }
}

fn cell(grammar: &Grammar, state: StateId, symbol: Symbol) -> Option<(usize, usize)> {
    Some((state.index(), grammar.columns().position(|column| column == symbol)?))
}

fn lr_frame(key: &MethodKey, step: &Configuration) -> Frame {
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
