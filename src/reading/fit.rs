//! How much of an answer was understood in terms of one grammar.

use crate::notation::tree::Label;
use crate::notation::{Answer, RuleReference, Shape, WrittenSet};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Fit {
    /// The parts that are made of the grammar's own rules and symbols.
    pub known: usize,
    pub others: usize,
}

impl FromIterator<bool> for Fit {
    fn from_iter<Parts: IntoIterator<Item = bool>>(parts: Parts) -> Self {
        let add = |sum: Self, is_known: bool| Self {
            known: sum.known + usize::from(is_known),
            others: sum.others + usize::from(!is_known),
        };
        parts.into_iter().fold(Self::default(), add)
    }
}

fn items(set: &WrittenSet) -> impl Iterator<Item = bool> {
    std::iter::repeat_n(true, set.items.len())
        .chain(std::iter::repeat_n(false, set.foreign.len() + set.unreadable.len()))
}

impl Fit {
    pub fn of(answer: &Answer) -> Self {
        match answer {
            Answer::Items(set) => items(set).collect(),
            Answer::Sets(sets) => sets.iter().map(|set| set.unreadable.is_empty()).collect(),
            Answer::Symbols(symbols) => symbols.iter().map(Result::is_ok).collect(),
            Answer::Automaton(automaton) => {
                automaton.states.iter().flat_map(|state| items(&state.set)).collect()
            }
            Answer::Table(table) => {
                let rows = table.rows.iter();
                rows.flat_map(|row| {
                    row.cells.iter().map(|cell| cell.actions.is_ok()).chain(row.strays.iter().map(|_| false))
                })
                .collect()
            }
            Answer::Trace(trace) => trace.steps.iter().map(|step| step.unreadable.is_none()).collect(),
            Answer::Edges(edges) => edges
                .iter()
                .map(|edge| edge.as_ref().is_ok_and(|edge| edge.from.and(edge.to).is_some()))
                .collect(),
            Answer::Contexts(contexts) => {
                contexts.iter().map(|context| context.expressions.is_ok()).collect()
            }
            Answer::Conflicts(conflicts) => {
                Self { known: conflicts.claims.len(), others: conflicts.unreadable.len() }
            }
            Answer::LlTable(table) => table
                .cells
                .iter()
                .map(|cell| cell.rules.as_ref().is_ok_and(|rules| !rules.contains(&RuleReference::Foreign)))
                .collect(),
            Answer::LlTrace(trace) => trace.steps.iter().map(|step| step.unreadable.is_none()).collect(),
            Answer::Parses(parses) => {
                let nodes = parses
                    .trees
                    .iter()
                    .flat_map(|tree| &tree.nodes)
                    .map(|node| !matches!(node.label, Label::Unknown(_)));
                nodes
                    .chain(
                        parses
                            .derivations
                            .iter()
                            .flat_map(|each| &each.forms)
                            .map(|form| form.symbols.is_ok()),
                    )
                    .collect()
            }
            _ => Self::default(),
        }
    }

    /// The line is drawn far from both ends, so that a slip or two never decide between rival answers.
    pub fn is_good(self) -> bool {
        self.known * 2 >= self.others * 3
    }

    /// Whether so much more was understood than under `other` that the text is this grammar's and not that one's.
    pub fn outweighs(self, other: Self, shape: Shape) -> bool {
        // The sets of another grammar's nonterminals are passed over, and so count as nothing.
        let is_part = matches!(shape, Shape::First | Shape::Follow) && self.known > 2 * other.known + 1;
        is_part || (self.known > other.known + other.known / 5 + 1 && other.others > self.others)
    }
}
