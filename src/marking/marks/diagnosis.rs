//! Tells a misunderstanding from a slip: it is the same wrong step taken wherever it could show, or nearly.

use super::answer::Marks;
use super::follow_through::slips;
use super::mistake::Cause;
use super::prices::Misconception;
use super::reason::Reason;

/// An answer beside what a student with one misunderstanding would write.
pub(in crate::marking) struct Candidate {
    pub misconception: Misconception,
    /// The facts in which that student differs from the key.
    pub chances: usize,
    /// The facts in which the answer differs from that student's.
    pub differences: usize,
    /// The answer's mistakes that that student makes too.
    pub explained: Vec<usize>,
}

/// Whether a step was taken at two of every three chances.
pub(in crate::marking) fn is_habit(taken: usize, chances: usize) -> bool {
    taken > 0 && 3 * taken >= 2 * chances
}

/// Whether two answers are alike. Unfinished work is nearer to any small answer than to the key, without being like it.
pub(in crate::marking) fn resembles(differences: usize, facts: usize) -> bool {
    4 * differences <= facts
}

/// Diagnoses a wrong step that the student took `taken` times out of `chances`. If that is a habit, it explains
/// the mistakes at `indices` and has its price. Otherwise the student is only told of it.
pub(in crate::marking) fn diagnose_habit(
    marks: &mut Marks,
    misconception: Misconception,
    (taken, chances): (usize, usize),
    indices: impl IntoIterator<Item = usize>,
) {
    if taken < misconception.fewest_signs() {
        return;
    }
    marks.diagnose(misconception);
    // One step that nothing in the grammar invites is a slip of the pen.
    if is_habit(taken, chances) && taken.max(chances + 1) > 1 {
        explain(marks, misconception, indices);
    }
}

/// Diagnoses the mistakes that take ε for a symbol, which the grammar invites `chances` times. `also` are further
/// mistakes that come of it.
pub(in crate::marking) fn diagnose_epsilon(
    marks: &mut Marks,
    chances: impl FnOnce() -> usize,
    also: &[usize],
) {
    let signs = marks.indices(|mistake| mistake.reasons.contains(&Reason::EpsilonIsNoSymbol));
    if !signs.is_empty() {
        let explained = signs.iter().chain(also).copied();
        diagnose_habit(marks, Misconception::EpsilonAsSymbol, (signs.len(), chances()), explained);
    }
}

/// Diagnoses the candidate that is nearest to the answer, if any fits it. The first wins a tie.
pub(in crate::marking) fn diagnose_best(marks: &mut Marks, candidates: impl IntoIterator<Item = Candidate>) {
    let fitting = candidates.into_iter().filter(|candidate| candidate.fits(marks));
    if let Some(best) = fitting.min_by_key(|candidate| candidate.differences) {
        marks.diagnose(best.misconception);
        explain(marks, best.misconception, best.explained);
    }
}

fn explain(marks: &mut Marks, misconception: Misconception, indices: impl IntoIterator<Item = usize>) {
    indices.into_iter().for_each(|index| _ = marks.mistakes[index].diagnosis.get_or_insert(misconception));
}

impl Candidate {
    fn fits(&self, marks: &Marks) -> bool {
        let (mistakes, shown) = (&marks.mistakes, self.explained.len());
        let is_exact = self.differences == 0;
        let is_other_method = self.misconception.is_other_method();
        if shown < self.misconception.fewest_signs() || !(is_exact || is_habit(shown, self.chances)) {
            return false;
        }
        let roots = slips(mistakes.len(), |index| mistakes[index].causes.iter().copied());
        let is_new = |index: usize| {
            mistakes[index].diagnosis.is_none() && matches!(roots[index], Some(Cause::Here(_)))
        };
        // What an earlier answer or another diagnosis accounts for is not paid for again.
        let new = self.explained.iter().filter(|&&index| is_new(index)).count();
        if new == 0 || (2 * new <= shown && !is_other_method) {
            return false;
        }
        // One slip and its consequences can cover most chances, but are still one slip.
        let steps = self.explained.iter().filter(|&&index| roots[index] == Some(Cause::Here(index))).count();
        // An entry that only stands in the wrong place leaves a gap, which no other method would.
        let is_lone =
            || mistakes.iter().filter(|each| each.state == mistakes[self.explained[0]].state).count() == 1;
        let is_thorough =
            steps > 1 || (shown >= self.chances && (shown > 1 || (is_other_method && is_lone())));
        is_exact || (is_thorough && mistakes.len() - shown <= shown.max(2))
    }
}
