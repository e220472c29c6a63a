//! Turns a trace's lines into mistakes, and finds what each one follows from.

use super::view::{self, Line, View};
use crate::marking::marker::{Marker, WORK_OF_MISTAKE};
use crate::marking::marks::{Cause, Code, Marks, Misconception, Next, Unfinished, Work, diagnose_habit};
use crate::notation::Column;

/// How one of the student's steps stands to the one before it, on the table that they used.
#[derive(Clone, Debug, Default)]
pub(in crate::marking) struct Verdict {
    pub configuration_follows: bool,
    pub action_follows: bool,
    /// Whether the student's parse ends here.
    pub is_final: bool,
    /// Whether it ends in an error.
    pub rejects: bool,
    /// A mistake of the table that was used to get here, or to act here.
    pub blame: Option<Cause>,
    /// The misunderstandings that this step shows.
    pub shown: Vec<Misconception>,
    /// The ones that it could have shown, and does not.
    pub avoided: Vec<Misconception>,
}

impl Verdict {
    /// A step that rightly reports the error to which a mistake of the table has led.
    pub fn rejection(blame: Option<Cause>) -> Self {
        let follows = Self { configuration_follows: true, action_follows: true, ..Self::default() };
        Self { is_final: true, rejects: true, blame, ..follows }
    }
}

/// The work of marking `own` steps against the `key`'s, of up to `symbols` symbols each. Every step may be compared
/// with every other, and may be a mistake that spells out its stack.
pub(in crate::marking) fn work_of_steps(own: usize, key: usize, symbols: usize) -> usize {
    16 * own * key + (own + key) * (WORK_OF_MISTAKE + 8 * symbols)
}

/// There is a verdict for each of the student's steps. `in_table` is some mistake of the table that they used.
pub(in crate::marking) fn mark_steps(
    marker: &Marker<'_>,
    view: &impl View,
    lines: &[Line],
    verdicts: &[Verdict],
    in_table: Option<Cause>,
) -> Marks {
    let mut marks = Marks::of(lines.iter().filter(|line| line.key.is_some()).count());
    let last = verdicts.last().cloned().unwrap_or_default();
    let mut of_step: Vec<Option<usize>> = Vec::new();
    let mut rows = Vec::new();
    // What took the student off the key's path, and whether they are still off it.
    let (mut origin, mut is_astray) = (None, false);
    for line in lines {
        let next_own = of_step.len();
        let verdict = verdicts.get(next_own);
        let blame = verdict.and_then(|verdict| verdict.blame);
        origin = if is_astray || line.own.is_none() { origin.or(blame) } else { blame.or(origin) };
        is_astray = !line.is_right();
        let index = is_astray.then(|| {
            let row = match verdict {
                Some(_) => view.row(next_own),
                None => next_own.checked_sub(1).map_or(1, |last| view.row(last) + 1),
            };
            let mut mistake = view::mistake(view, line, verdict.is_none()).at_step(row);
            let follows = match (line.own, verdict) {
                (Some(_), Some(verdict)) => verdict.configuration_follows && verdict.action_follows,
                (None, Some(next)) => {
                    // One misapplied action may jump over several steps.
                    let continues_gap = marks.mistakes.last().is_some_and(|last| last.step == Some(row));
                    next.configuration_follows || (continues_gap && !next.shown.is_empty())
                }
                (_, None) => last.is_final,
            };
            let is_read = !matches!(mistake.code, Code::Unreadable | Code::IncompleteStep);
            mistake.causes.extend(origin.or(in_table).filter(|_| follows && is_read));
            // To write `error` where the table goes on is to stop.
            mistake.is_undone = verdict.is_none() && !(last.is_final && last.action_follows);
            if mistake.causes.is_empty() && mistake.code != Code::IncompleteStep {
                origin = Some(Cause::Here(marks.mistakes.len()));
            }
            marks.add(mistake)
        });
        of_step.extend(line.own.map(|_| index));
        rows.extend(marker.shows_work.then(|| view::row(view, line, index)));
    }
    diagnose(view, verdicts, &of_step, &mut marks);
    let actions =
        marks.mistakes.iter().enumerate().filter(|(_, mistake)| mistake.columns == [Column::Action]);
    let actions: Vec<_> =
        actions.map(|(index, each)| (index, (each.found.clone(), each.expected.clone()))).collect();
    marks.link_copies(actions);
    marks.has_floor = last.rejects && last.action_follows;
    marks.unfinished = marks.mistakes.iter().position(|mistake| mistake.is_undone).map(|first| Unfinished {
        right: lines.iter().filter(|line| line.is_right()).count(),
        next: Next::Step(marks.mistakes[first].step.unwrap_or(1)),
        mistakes: vec![first],
    });
    let header = std::iter::once("step").chain(view.columns().iter().map(|column| column.key()));
    marks.work = marker.shows_work.then(|| Work::Grid { header: header.map(str::to_owned).collect(), rows });
    marks
}

/// An action that is misapplied once is a slip of the pen, unless the student goes on from it.
fn diagnose(view: &impl View, verdicts: &[Verdict], of_step: &[Option<usize>], marks: &mut Marks) {
    for &misconception in Misconception::ALL {
        let steps: Vec<usize> =
            (0..verdicts.len()).filter(|&at| verdicts[at].shown.contains(&misconception)).collect();
        let avoided = || verdicts.iter().filter(|verdict| verdict.avoided.contains(&misconception)).count();
        let chances = match steps[..] {
            [] => continue,
            [only] if verdicts.get(only + 1).is_some_and(|next| !next.configuration_follows) => continue,
            [_] => view.chances_in_key(misconception).max(1 + avoided()),
            _ => steps.len() + avoided(),
        };
        diagnose_habit(
            marks,
            misconception,
            (steps.len(), chances),
            steps.iter().filter_map(|&at| of_step[at]),
        );
    }
}
