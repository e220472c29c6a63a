//! A student's work or a key, as the macro `work` shows it.

use serde::Serialize;

use super::drawing::{self, Drawing};
use super::mark::{Mark, Marking};
use crate::marking::{Fact, StateFacts, TreeFacts, Work};
use crate::report::Preamble;

/// Of a student's table with more rows than this, or an automaton with more states, only the flawed are listed.
const MOST_ROWS: usize = 60;

#[derive(Debug, Serialize)]
#[serde(tag = "form", rename_all = "lowercase")]
pub(crate) enum WorkView {
    List {
        facts: Vec<FactView>,
    },
    Sets {
        sets: Vec<(String, Vec<FactView>)>,
    },
    /// The first `actions` columns after the state's are ACTION, and the rest are GOTO.
    Table {
        header: Vec<String>,
        actions: usize,
        rows: Vec<Vec<FactView>>,
        omitted: usize,
    },
    /// Each row is the student's step, and beside it the key's if `shows_key`.
    Trace {
        header: Vec<String>,
        rows: Vec<(Vec<FactView>, Vec<String>)>,
        shows_key: bool,
    },
    Automaton {
        drawing: Option<Drawing>,
        states: Vec<StateView>,
        omitted: usize,
    },
    /// Each tree as a drawing, and as an outline: the lines that lead to a node, and its label.
    Trees {
        drawings: Vec<drawing::Tree>,
        outlines: Vec<Vec<(String, FactView)>>,
    },
}

#[derive(Debug, Serialize)]
pub(crate) struct FactView {
    text: String,
    /// What should stand there instead, if the report tells.
    #[serde(skip_serializing_if = "String::is_empty")]
    expected: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    mark: Option<Mark>,
}

#[derive(Debug, Serialize)]
pub(crate) struct StateView {
    name: String,
    is_start: bool,
    mark: Option<Mark>,
    items: Vec<FactView>,
    edges: Vec<(String, FactView)>,
}

impl WorkView {
    /// Work with no mistakes in it. `kind` is its question's.
    pub fn key(work: &Work, kind: &str, preamble: &Preamble) -> Self {
        match work {
            Work::Automaton(states) => Self::automaton(states, drawing::whole_automaton(states)),
            _ => Self::marked(work, kind, preamble, &Marking::default(), false),
        }
    }

    /// An automaton with no mistakes in it, and its `drawing`.
    pub fn automaton(states: &[StateFacts], drawing: Option<Drawing>) -> Self {
        let states = states.iter().map(|state| Marking::default().state_view(state)).collect();
        Self::Automaton { drawing, states, omitted: 0 }
    }

    pub(super) fn marked(
        work: &Work,
        kind: &str,
        preamble: &Preamble,
        marking: &Marking,
        shows_key: bool,
    ) -> Self {
        match work {
            Work::List(facts) => Self::List { facts: marking.views(facts) },
            Work::Sets(sets) => Self::Sets {
                sets: sets.iter().map(|(name, set)| (name.clone(), marking.views(set))).collect(),
            },
            Work::Trees(trees) => {
                let outline = |tree: &TreeFacts| {
                    tree.outline()
                        .into_iter()
                        .map(|(branches, label)| (branches, marking.view(label)))
                        .collect()
                };
                let drawings = trees.iter().map(|tree| drawing::marked_tree(tree, marking)).collect();
                Self::Trees { drawings, outlines: trees.iter().map(outline).collect() }
            }
            Work::Grid { header, rows } if kind == "trace" => {
                let row = |row: &Vec<Fact>| {
                    let own =
                        row.iter().map(|fact| FactView { expected: String::new(), ..marking.view(fact) });
                    let key = row.iter().skip(1).filter(|_| shows_key).map(|fact| fact.expected.clone());
                    (own.collect(), key.collect())
                };
                Self::Trace { header: header.clone(), rows: rows.iter().map(row).collect(), shows_key }
            }
            Work::Grid { header, rows } => {
                let is_cut = rows.len() > MOST_ROWS && !marking.findings.list.is_empty();
                let shown =
                    rows.iter().filter(|row| !is_cut || row.iter().any(|cell| cell.mistake.is_some()));
                let shown: Vec<_> = shown.map(|row| marking.row(row)).collect();
                let omitted = rows.len() - shown.len();
                Self::Table { header: header.clone(), actions: preamble.terminals, rows: shown, omitted }
            }
            Work::Automaton(states) => {
                let is_shown = |state: &&StateFacts| {
                    states.len() <= MOST_ROWS || state.facts().any(|fact| fact.mistake.is_some())
                };
                let shown: Vec<_> =
                    states.iter().filter(is_shown).map(|state| marking.state_view(state)).collect();
                let omitted = states.len() - shown.len();
                Self::Automaton {
                    drawing: drawing::marked_automaton(states, marking),
                    states: shown,
                    omitted,
                }
            }
        }
    }
}

impl Marking<'_> {
    fn view(&self, fact: &Fact) -> FactView {
        let mark = self.fact(fact);
        let expected = if mark.is_some() && fact.expected != fact.found { &fact.expected } else { "" };
        FactView { text: fact.found.clone(), expected: expected.to_owned(), mark }
    }

    fn views(&self, facts: &[Fact]) -> Vec<FactView> {
        facts.iter().map(|fact| self.view(fact)).collect()
    }

    /// A row that is missing or extra as a whole is marked at its name too.
    fn row(&self, row: &[Fact]) -> Vec<FactView> {
        let mut cells = self.views(row);
        if let Some((name, view)) = row.first().zip(cells.first_mut()) {
            view.mark = self.state(row.iter());
            if name.found.is_empty() {
                view.expected.clone_from(&name.expected);
            }
        }
        cells
    }

    fn state_view(&self, state: &StateFacts) -> StateView {
        StateView {
            name: state.shown_name().to_owned(),
            is_start: state.is_start,
            mark: self.state(state.facts()),
            items: self.views(&state.items),
            edges: state.edges.iter().map(|edge| (edge.symbol.clone(), self.view(&edge.target))).collect(),
        }
    }
}
