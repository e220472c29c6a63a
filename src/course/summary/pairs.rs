//! Pairs of students who share several rare mistakes. That is a lead for staff to look into, and never a verdict.
//!
//! Only slips count: a mistake that a diagnosis explains, that follows from another, or that is work left undone
//! would be shared by anyone with the same gap.

use std::collections::BTreeMap;

use serde::Serialize;

use super::run::{Link, Run};
use crate::course::class::Lms;
use crate::course::grading::Slip;

/// A pair must share slips in this many places. One wrong idea often makes several slips in one row.
const FEWEST_PLACES: usize = 3;

/// A slip is rare if at most one student in this many made it, but for the bounds below.
const RARE: usize = 20;
const RARE_AT_LEAST: usize = 3;
const RARE_AT_MOST: usize = 12;

/// A pair is listed if chance would give fewer such pairs than this in the whole class.
const MOST_BY_CHANCE: f64 = 1.0;

const MOST_PAIRS: usize = 50;

#[derive(Debug, Serialize)]
pub(super) struct Pair {
    pub students: [Link; 2],
    pub shared: Vec<Shared>,
    /// How many slips each made in all.
    slips: [usize; 2],
}

#[derive(Debug, Serialize)]
pub(super) struct Shared {
    question: String,
    row: String,
    what: String,
    /// How many students made it, these two among them.
    count: usize,
}

/// The least likely first.
pub(super) fn pairs(run: &Run<'_>) -> Vec<Pair> {
    let students = &run.class.students;
    // The members of a Gradescope group share one submission, which counts once.
    let mut first_with_source = BTreeMap::new();
    let is_copy: Vec<bool> = (students.iter().enumerate())
        .map(|(index, student)| {
            student.lms == Some(Lms::Gradescope)
                && *first_with_source.entry(&student.source).or_insert(index) != index
        })
        .collect();
    let size = is_copy.iter().filter(|&&is_copy| !is_copy).count();
    let mut slips_of = vec![0; students.len()];
    let mut by_pair: BTreeMap<[usize; 2], Vec<(&Slip, usize)>> = BTreeMap::new();
    for (slip, makers) in &run.tally.slips {
        let makers: Vec<usize> = makers.iter().copied().filter(|&student| !is_copy[student]).collect();
        makers.iter().for_each(|&student| slips_of[student] += 1);
        if makers.len() <= (size / RARE).clamp(RARE_AT_LEAST, RARE_AT_MOST) {
            for (at, &one) in makers.iter().enumerate() {
                makers[at + 1..]
                    .iter()
                    .for_each(|&other| by_pair.entry([one, other]).or_default().push((slip, makers.len())));
            }
        }
    }
    let judged = by_pair.into_iter().filter_map(|(pair, shared)| {
        let by_chance = by_chance(&shared, pair.map(|student| slips_of[student]), size)?;
        (by_chance < MOST_BY_CHANCE).then_some((by_chance, pair, shared))
    });
    let mut judged: Vec<_> = judged.collect();
    judged.sort_by(|a, b| a.0.total_cmp(&b.0));
    let evidence = |(slip, count): (&Slip, usize)| Shared {
        question: run.exercise.questions[slip.question].id.clone(),
        row: slip.row.clone(),
        what: slip.what.clone(),
        count,
    };
    let listed = judged.into_iter().take(MOST_PAIRS).map(|(_, pair, shared)| Pair {
        students: pair.map(|student| run.link(student)),
        shared: shared.into_iter().map(evidence).collect(),
        slips: pair.map(|student| slips_of[student]),
    });
    listed.collect()
}

/// Roughly how many pairs in a class of `size` would share so much if all worked alone: the number of pairs, times
/// the ways to choose that many of one student's slips, times the chance that another student makes each of them.
/// `shared` is sorted, and has how many students made each slip. `None` if it is too little to judge by.
fn by_chance(shared: &[(&Slip, usize)], slips: [usize; 2], size: usize) -> Option<f64> {
    let is_one_place = |(a, _): &(&Slip, usize), (b, _): &(&Slip, usize)| {
        a.question == b.question && a.row == b.row && !a.row.is_empty()
    };
    let rarest =
        shared.chunk_by(is_one_place).filter_map(|place| place.iter().map(|&(_, count)| count).min());
    let counts: Vec<usize> = rarest.collect();
    // A student who makes many slips shares some with everyone.
    let choices = slips[0].max(slips[1]) - (shared.len() - counts.len());
    let factor = |(taken, &count): (usize, &usize)| {
        (choices - taken) as f64 / (taken + 1) as f64 * (count - 1) as f64 / (size - 1) as f64
    };
    let pairs = (size * (size - 1) / 2) as f64;
    (counts.len() >= FEWEST_PLACES).then(|| pairs * counts.iter().enumerate().map(factor).product::<f64>())
}
