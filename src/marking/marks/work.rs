//! The student's work laid out beside the key, ready to print or draw.

use super::mistake::Mistake;

/// One place in an answer. Where it is right, both sides hold the student's text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fact {
    pub found: String,
    /// In the student's state names. Empty below the `full` feedback level.
    pub expected: String,
    /// An index into the question's mistakes.
    pub mistake: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct EdgeFact {
    pub symbol: String,
    /// The name of the state that it leads to.
    pub target: Fact,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StateFacts {
    /// `found` is empty for a state that the student lacks, `expected` for one that the key lacks.
    pub name: Fact,
    pub is_start: bool,
    pub items: Vec<Fact>,
    pub edges: Vec<EdgeFact>,
}

/// A parse tree as an outline.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TreeFacts {
    /// Each node's depth and label, with a parent before its children. The root has depth 0.
    pub nodes: Vec<(usize, Fact)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Work {
    /// Items, rules, edges or forms.
    List(Vec<Fact>),
    /// A named set on each line: `FIRST(A)` and its members.
    Sets(Vec<(String, Vec<Fact>)>),
    /// A table or a trace. The first cell of a row is its state, or its step's number.
    Grid {
        header: Vec<String>,
        rows: Vec<Vec<Fact>>,
    },
    Automaton(Vec<StateFacts>),
    Trees(Vec<TreeFacts>),
}

impl Fact {
    pub fn right(text: impl Into<String>) -> Self {
        let found = text.into();
        Self { expected: found.clone(), found, mistake: None }
    }

    /// The two sides of the mistake at `index`.
    pub fn of(mistakes: &[Mistake], index: usize) -> Self {
        let mistake = &mistakes[index];
        Self { found: mistake.found.clone(), expected: mistake.expected.clone(), mistake: Some(index) }
    }
}

impl StateFacts {
    /// The student's name for it, or the new name of a state that they lack.
    pub fn shown_name(&self) -> &str {
        if self.name.found.is_empty() { &self.name.expected } else { &self.name.found }
    }

    /// Its items, then the targets of its edges.
    pub fn facts(&self) -> impl Iterator<Item = &Fact> {
        self.items.iter().chain(self.edges.iter().map(|edge| &edge.target))
    }
}

impl TreeFacts {
    /// Each node after the lines that join it to its parent, as `tree` prints a folder.
    pub fn outline(&self) -> Vec<(String, &Fact)> {
        // Going up from the last node, `goes_on[depth]` says whether a later sibling has been seen.
        let mut goes_on: Vec<bool> = Vec::new();
        let mut lines = Vec::new();
        for (depth, label) in self.nodes.iter().rev() {
            goes_on.resize(depth + 1, false);
            let piece = |level: usize| match (level == *depth, goes_on[level]) {
                (true, true) => "├─ ",
                (true, false) => "└─ ",
                (false, true) => "│  ",
                (false, false) => "   ",
            };
            lines.push(((1..=*depth).map(piece).collect(), label));
            goes_on[*depth] = true;
        }
        lines.reverse();
        lines
    }
}

impl Work {
    /// Shows the work as if the mistakes that pass `test` were none. A missing fact goes, and so does a row or a
    /// state that holds only such facts.
    pub fn leave_out(&mut self, test: impl Fn(usize) -> bool) {
        // Tells whether the fact stays.
        let clear = |fact: &mut Fact| {
            if !fact.mistake.is_some_and(&test) {
                return true;
            }
            *fact = Fact::right(std::mem::take(&mut fact.found));
            !fact.found.is_empty()
        };
        let is_blank = |fact: &Fact| fact.found.is_empty() && fact.mistake.is_none();
        match self {
            Self::List(facts) => facts.retain_mut(clear),
            Self::Sets(sets) => sets.retain_mut(|(_, members)| {
                let before = members.len();
                members.retain_mut(clear);
                before == 0 || !members.is_empty()
            }),
            Self::Trees(trees) => {
                trees.iter_mut().for_each(|tree| tree.nodes.retain_mut(|(_, label)| clear(label)))
            }
            Self::Grid { rows, .. } => rows.retain_mut(|row| {
                let is_touched = row.iter().any(|cell| cell.mistake.is_some_and(&test));
                row.iter_mut().for_each(|cell| _ = clear(cell));
                if is_touched && row.iter().all(|cell| cell.mistake.is_none()) {
                    row.iter_mut().for_each(|cell| cell.expected.clone_from(&cell.found));
                }
                !(is_touched && row.iter().skip(1).all(is_blank))
            }),
            Self::Automaton(states) => states.retain_mut(|state| {
                state.items.retain_mut(clear);
                state.edges.retain_mut(|edge| clear(&mut edge.target));
                !state.name.found.is_empty() || state.facts().next().is_some()
            }),
        }
    }

    /// Forgets the key: its values, and the states and rows that only it has.
    pub fn hide_key(&mut self) {
        let hide = |facts: &mut Vec<Fact>| {
            // Where a missing fact would stand in the list gives it away, so those go last.
            facts.sort_by_key(|fact| fact.found.is_empty());
            facts.iter_mut().for_each(|fact| fact.expected.clear());
        };
        match self {
            Self::List(facts) => hide(facts),
            Self::Sets(sets) => sets.iter_mut().for_each(|(_, members)| hide(members)),
            Self::Grid { rows, .. } => {
                rows.retain(|row| row.iter().any(|cell| !cell.found.is_empty()));
                rows.iter_mut().flatten().for_each(|cell| cell.expected.clear());
            }
            Self::Trees(trees) => {
                trees
                    .iter_mut()
                    .flat_map(|tree| &mut tree.nodes)
                    .for_each(|(_, label)| label.expected.clear());
            }
            Self::Automaton(states) => {
                states.retain(|state| !state.name.found.is_empty());
                for state in states {
                    state.name.expected.clear();
                    hide(&mut state.items);
                    state.edges.iter_mut().for_each(|edge| edge.target.expected.clear());
                }
            }
        }
    }
}
