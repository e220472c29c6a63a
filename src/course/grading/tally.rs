//! Who made each mistake. It is taken from the marks, not the reports, so it is the same at every feedback level.

use std::collections::BTreeMap;

use crate::marking::{Code, Misconception, Mistake};
use crate::question::{Outcome, Question};

/// A cell of the key's table. Students name states freely, so only the key's names can be added up.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cell {
    pub question: usize,
    pub row: String,
    pub symbol: String,
}

/// A one-off mistake, told without the student's names for states, so that a renumbered copy has it too.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Slip {
    pub question: usize,
    /// The key's state or row. Empty in an answer that has none.
    pub row: String,
    pub what: String,
}

/// What one student adds to the tally.
#[derive(Debug, Default)]
pub(crate) struct Troubles {
    /// The questions that were answered and could be read.
    marked: Vec<usize>,
    diagnoses: Vec<(usize, Misconception)>,
    cells: Vec<Cell>,
    slips: Vec<Slip>,
}

/// The key's name for the state that a mistake is in. An LL(1) table's rows have the same names for everyone.
fn row(question: &Question, mistake: &Mistake) -> Option<String> {
    let state = mistake.key_state.map(|state| state.index().to_string());
    state.or_else(|| mistake.state.clone().filter(|_| question.method.is_none()))
}

/// What is wrong, in words that hold no name of a state.
fn describe(mistake: &Mistake) -> String {
    let names_a_state = match mistake.code {
        Code::ExtraAction | Code::WrongAction => {
            !mistake.found.split('/').all(|action| action.starts_with(['r', 'a']))
        }
        code => ["edge", "goto", "state", "step", "conflict"].iter().any(|noun| code.name().ends_with(noun)),
    };
    let found =
        Some(&mistake.found).filter(|found| !(found.is_empty() || names_a_state && mistake.state.is_some()));
    let found = found.filter(|_| mistake.step.is_none() || !names_a_state);
    let lacking =
        Some(&mistake.expected).filter(|_| mistake.found.is_empty() && mistake.code == Code::MissingMember);
    let subject = found.or(mistake.item.as_ref()).or(mistake.rule.as_ref()).or(lacking);
    let parts = [
        Some(mistake.code.name().replace('-', " ")),
        subject.map(|subject| format!("`{subject}`")),
        mistake.symbol.as_ref().map(|symbol| format!("on `{symbol}`")),
        mistake.method.map(|method| format!("for {method}")),
        mistake.step.map(|step| format!("at step {step}")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

impl Troubles {
    pub fn of(questions: &[Question], outcomes: &[Outcome]) -> Self {
        let mut troubles = Self::default();
        for (index, (question, outcome)) in questions.iter().zip(outcomes).enumerate() {
            let Outcome::Marked(marks) = outcome else { continue };
            troubles.marked.push(index);
            troubles.diagnoses.extend(marks.diagnoses.iter().map(|&found| (index, found)));
            if question.kind == "table" {
                troubles.cells.extend(marks.mistakes.iter().filter_map(|mistake| {
                    Some(Cell {
                        question: index,
                        row: row(question, mistake)?,
                        symbol: mistake.symbol.clone()?,
                    })
                }));
            }
            // What was misread is our mistake, and two files of one template would share it. A state that is left
            // out leaves out the same facts for anyone.
            let slips = marks.mistakes.iter().filter(|mistake| {
                mistake.is_own_slip() && mistake.code != Code::MissingState && marks.faults.is_empty()
            });
            troubles.slips.extend(slips.map(|mistake| Slip {
                question: index,
                row: row(question, mistake).unwrap_or_default(),
                what: describe(mistake),
            }));
        }
        troubles.slips.sort_unstable();
        troubles.slips.dedup();
        troubles
    }
}

/// Students are indices into the class.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    /// How many answers were marked, by question.
    pub marked: BTreeMap<usize, usize>,
    /// The students with each diagnosis, by question and code.
    pub diagnoses: BTreeMap<(usize, &'static str), (Misconception, Vec<usize>)>,
    pub cells: BTreeMap<Cell, usize>,
    /// The students who made each slip.
    pub slips: BTreeMap<Slip, Vec<usize>>,
}

impl Tally {
    pub fn add(&mut self, student: usize, troubles: Troubles) {
        for question in troubles.marked {
            *self.marked.entry(question).or_default() += 1;
        }
        for (question, found) in troubles.diagnoses {
            self.diagnoses.entry((question, found.code())).or_insert((found, Vec::new())).1.push(student);
        }
        for cell in troubles.cells {
            *self.cells.entry(cell).or_default() += 1;
        }
        for slip in troubles.slips {
            self.slips.entry(slip).or_default().push(student);
        }
    }
}
