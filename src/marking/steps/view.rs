//! Spells steps and their mistakes out in the student's own columns.

use crate::marking::marks::{Code, Fact, Misconception, Mistake, Reason};
use crate::notation::{Column, Unreadable, print, shortened};

/// A cell of a step is cut after this many characters.
const LONGEST_CELL: usize = 400;

/// A step of the student's, a step of the key, or one of each.
pub(in crate::marking) struct Line {
    pub own: Option<usize>,
    pub key: Option<usize>,
    /// The columns in which the two differ.
    pub differing: Vec<Column>,
    /// The required columns that the student's step leaves out.
    pub lacking: Vec<Column>,
}

impl Line {
    pub fn is_right(&self) -> bool {
        self.own.is_some() && self.key.is_some() && self.differing.is_empty() && self.lacking.is_empty()
    }
}

/// A student's trace beside the key's. Steps are given by their indices.
pub(in crate::marking) trait View {
    fn columns(&self) -> &[Column];

    /// The student's row, counted from 1.
    fn row(&self, own: usize) -> usize;

    fn found(&self, own: usize, column: Column) -> Option<&str>;

    fn expected(&self, key: usize, column: Column) -> String;

    fn unreadable(&self, own: usize) -> Option<&Unreadable>;

    /// Why the key's step has its stack and input.
    fn why_configuration(&self, key: usize) -> Reason;

    /// Why it has what it has in a column. `None` for a column that shows the stack or the input.
    fn why_column(&self, own: usize, key: usize, column: Column) -> Option<Reason>;

    /// At how many of the key's steps a student with this misunderstanding could go wrong.
    fn chances_in_key(&self, misconception: Misconception) -> usize;
}

fn found(view: &impl View, own: usize, column: Column) -> String {
    shortened(view.found(own, column).unwrap_or_default(), LONGEST_CELL).into_owned()
}

/// The mistake of a line that is not right. It `is_past_end` if no step of the student's comes after it.
pub(super) fn mistake(view: &impl View, line: &Line, is_past_end: bool) -> Mistake {
    let Line { own, key, differing, lacking } = line;
    let shown = match (key, differing.is_empty(), lacking.is_empty()) {
        (Some(_), false, _) => differing,
        (Some(_), true, false) => lacking,
        _ => view.columns(),
    };
    let side = |text: &dyn Fn(Column) -> String| {
        shown.iter().map(|&column| text(column)).collect::<Vec<_>>().join(" | ")
    };
    let found = own.map(|own| side(&|column| found(view, own, column)));
    let expected = key.map(|key| side(&|column| view.expected(key, column)));
    let expected = expected.map(|text| if text.is_empty() { print::EPSILON.to_owned() } else { text });
    let mut mistake = Mistake::new(Code::WrongStep, found.unwrap_or_default(), expected.unwrap_or_default());
    (mistake.code, mistake.reasons) = match (own.and_then(|own| view.unreadable(own)), *own, *key) {
        (Some(unreadable), ..) => (Code::Unreadable, vec![Reason::Unreadable(unreadable.clone())]),
        (_, _, None) => (Code::ExtraStep, vec![Reason::EachStepOnce]),
        (_, None, Some(key)) => {
            let rule = if is_past_end { Reason::ParseGoesOn } else { Reason::EachStepOnce };
            (Code::MissingStep, vec![rule, view.why_configuration(key)])
        }
        _ if differing.is_empty() => (Code::IncompleteStep, vec![Reason::Lacks(lacking.clone())]),
        (_, Some(own), Some(key)) => {
            mistake.columns.clone_from(differing);
            // With the stack or the input wrong, the rule for the right action would speak of another step.
            let reasons: Option<Vec<Reason>> =
                differing.iter().map(|&column| view.why_column(own, key, column)).collect();
            (Code::WrongStep, reasons.unwrap_or_else(|| vec![view.why_configuration(key)]))
        }
    };
    mistake
}

/// The line as a row of the student's work.
pub(super) fn row(view: &impl View, line: &Line, mistake: Option<usize>) -> Vec<Fact> {
    let Line { own, key, differing, lacking } = line;
    let is_whole = own.is_none() || key.is_none();
    let cell = |column: &Column| {
        let found = own.map(|own| found(view, own, *column)).unwrap_or_default();
        if !is_whole && !differing.contains(column) && !lacking.contains(column) {
            return Fact::right(found);
        }
        let expected = key.map(|key| view.expected(key, *column)).unwrap_or_default();
        Fact { found, expected, mistake: mistake.filter(|_| !is_whole) }
    };
    let number = own.map(|own| view.row(own).to_string());
    let expected = key.map(|_| number.clone().unwrap_or_else(|| "…".to_owned())).unwrap_or_default();
    let number = Fact { found: number.unwrap_or_default(), expected, mistake: mistake.filter(|_| is_whole) };
    std::iter::once(number).chain(view.columns().iter().map(cell)).collect()
}
