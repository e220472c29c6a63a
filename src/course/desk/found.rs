//! What the reader made of each answer, kept for a person to look at. Marking uses up the readings themselves.

use crate::document::{Node, Place};
use crate::exercise::Asked;
use crate::reading::Reading;

#[derive(Debug, Default)]
pub(super) struct Found {
    pub file: String,
    /// Where the answer stands, or may stand, in the order of the file.
    pub places: Vec<Place>,
    /// In the shape of a submission's JSON. `None` if no answer was read.
    pub understood: Option<Node>,
}

impl Found {
    /// `readings` has one for each question.
    pub fn of(asked: &Asked<'_>, readings: &[Reading], question: usize) -> Self {
        let Reading { file, places, answer, .. } = &readings[question];
        let understood = answer.as_ref().map(|answer| asked.question(question).understood(answer));
        Self { file: file.clone(), places: places.clone(), understood }
    }
}
