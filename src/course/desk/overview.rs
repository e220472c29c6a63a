//! What there is to review, and how far that has come.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::outputs::State;
use super::standing::Standing;
use crate::course::class::Student;
use crate::course::decisions::{Comment, Journal, WHOLE, worth};
use crate::course::grading::label;
use crate::exercise::Exercise;
use crate::question::Points;

/// `Overview` in `api.js`.
#[derive(Debug, Serialize)]
pub(crate) struct Overview {
    /// Each student's id and name.
    students: Vec<String>,
    /// The questions, and last the whole submission.
    subjects: Vec<Subject>,
    /// The latest entry that can be undone.
    last_entry: Option<u32>,
    outputs: State,
}

#[derive(Debug, Serialize)]
struct Subject {
    id: String,
    points: Points,
    groups: Vec<Group>,
    comments: Vec<Reusable>,
}

/// Students whose answers are equal, and have the same decision or none.
#[derive(Debug, Serialize)]
struct Group {
    students: Vec<usize>,
    is_open: bool,
    /// That of the first student.
    score: Points,
}

#[derive(Debug, Serialize)]
struct Reusable {
    #[serde(flatten)]
    comment: Comment,
    /// How many students have it.
    uses: usize,
}

impl Overview {
    pub(super) fn of(
        exercise: &Exercise,
        students: &[Student],
        standings: &[Standing],
        journal: &Journal,
        outputs: State,
    ) -> Self {
        let subjects = (0..exercise.questions.len()).map(Some).chain([None]);
        Self {
            students: students
                .iter()
                .zip(standings)
                .map(|(student, standing)| label(&standing.id, student.shown_name()))
                .collect(),
            subjects: subjects.map(|subject| Subject::of(exercise, subject, standings, journal)).collect(),
            last_entry: journal.acts().next_back().map(|(entry, _)| entry),
            outputs,
        }
    }

    /// How many groups of answers are still to be settled.
    pub fn open_groups(&self) -> usize {
        self.subjects.iter().flat_map(|subject| &subject.groups).filter(|group| group.is_open).count()
    }
}

impl Subject {
    fn of(exercise: &Exercise, subject: Option<usize>, standings: &[Standing], journal: &Journal) -> Self {
        let id = subject.map_or(WHOLE, |index| &exercise.questions[index].id);
        let comments = journal.comments().filter(|comment| comment.question == id);
        let mut comments: Vec<Reusable> =
            comments.map(|comment| Reusable { comment: comment.clone(), uses: 0 }).collect();
        let (mut groups, mut by_key) = (Vec::<Group>::new(), FxHashMap::default());
        for (student, standing) in standings.iter().enumerate() {
            let (verdict, is_open) = (journal.verdict(&standing.id, id), standing.open.has(subject));
            if verdict.is_none() && !is_open {
                continue;
            }
            for each in &mut comments {
                each.uses += usize::from(
                    verdict.is_some_and(|(_, verdict)| verdict.mark.comments.contains(&each.comment.id)),
                );
            }
            let likeness = standing.likenesses.iter().find(|&&(index, _)| Some(index) == subject);
            let key = (
                likeness.map(|&(_, likeness)| likeness).ok_or(student),
                verdict.map(|(entry, _)| entry),
                is_open,
            );
            let at = *by_key.entry(key).or_insert(groups.len());
            if at == groups.len() {
                let score = subject.map_or(standing.total, |index| standing.scores[index]);
                groups.push(Group { students: Vec::new(), is_open, score });
            }
            groups[at].students.push(student);
        }
        Self { id: id.to_owned(), points: worth(exercise, subject), groups, comments }
    }
}
