//! How many students made each mistake. It is counted from the marks, not the reports, so it is the
//! same at every feedback level.

use std::collections::BTreeMap;

use crate::marking::Misconception;
use crate::question::Outcome;

/// A cell of the key's table. Students name states freely, so only the key's names can be added up.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cell {
    pub question: usize,
    pub state: usize,
    pub symbol: String,
}

/// What one student adds to the tally.
#[derive(Debug, Default)]
pub(crate) struct Troubles {
    /// The questions that were answered and could be read.
    marked: Vec<usize>,
    diagnoses: Vec<(usize, Misconception)>,
    cells: Vec<Cell>,
}

impl Troubles {
    pub fn of(outcomes: &[Outcome]) -> Self {
        let mut troubles = Self::default();
        for (question, outcome) in outcomes.iter().enumerate() {
            let Outcome::Marked(marks) = outcome else { continue };
            troubles.marked.push(question);
            troubles.diagnoses.extend(marks.diagnoses.iter().map(|&found| (question, found)));
            troubles.cells.extend(marks.mistakes.iter().filter_map(|mistake| {
                Some(Cell { question, state: mistake.key_state?.index(), symbol: mistake.symbol.clone()? })
            }));
        }
        troubles
    }
}

#[derive(Debug, Default)]
pub(crate) struct Tally {
    /// By question.
    pub marked: BTreeMap<usize, usize>,
    /// By question and code.
    pub diagnoses: BTreeMap<(usize, &'static str), (Misconception, usize)>,
    pub cells: BTreeMap<Cell, usize>,
}

impl Tally {
    pub fn add(&mut self, troubles: Troubles) {
        for question in troubles.marked {
            *self.marked.entry(question).or_default() += 1;
        }
        for (question, found) in troubles.diagnoses {
            self.diagnoses.entry((question, found.code())).or_insert((found, 0)).1 += 1;
        }
        for cell in troubles.cells {
            *self.cells.entry(cell).or_default() += 1;
        }
    }
}
