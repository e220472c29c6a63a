//! Decides what each mistake costs. The markers only say what follows from what, what is a copy, what was left
//! undone and what a misunderstanding explains; every rule that turns those into a score is here.

use super::answer::Marks;
use super::follow_through::slips;
use super::mistake::{Cause, Code, Mistake};
use super::prices::{Misconception, Prices};
use super::reason::Reason;

/// How a course wants answers marked. The default follows nothing through and lays out no work.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scheme {
    pub follow_through: bool,
    pub prices: Prices,
    /// Whether to lay out the student's work for display. A score does not need it.
    pub shows_work: bool,
}

/// What a mistake comes down to, for those that follow from it.
#[derive(Clone, Copy, Debug, Default)]
struct Source {
    diagnosis: Option<Misconception>,
    is_undone: bool,
}

#[derive(Debug)]
struct Entry {
    question: usize,
    /// One for each mistake.
    sources: Vec<Source>,
    /// Whether the answer earns at least 80% before any price, which is paid there and not again.
    is_good: bool,
}

/// The flawed answers that have been settled so far.
#[derive(Debug, Default)]
pub(in crate::marking) struct Ledger(Vec<Entry>);

impl Ledger {
    pub fn record(&mut self, question: usize, marks: &Marks) {
        if !marks.mistakes.is_empty() {
            let sources = (0..marks.mistakes.len()).map(|index| self.source(marks, index)).collect();
            let share = marks.sum().share();
            self.0.push(Entry { question, sources, is_good: 5 * share.earned >= 4 * share.of });
        }
    }

    fn entry(&self, question: usize) -> Option<&Entry> {
        self.0.iter().rfind(|entry| entry.question == question)
    }

    fn source(&self, marks: &Marks, index: usize) -> Source {
        let mistake = &marks.mistakes[index];
        let of_slip = match mistake.slip {
            None => Source::default(),
            Some(Cause::Here(slip)) => Source {
                diagnosis: marks.mistakes[slip].diagnosis,
                is_undone: marks.mistakes[slip].is_undone,
            },
            Some(Cause::Earlier { question, mistake }) => {
                self.entry(question).and_then(|entry| entry.sources.get(mistake)).copied().unwrap_or_default()
            }
        };
        Source {
            diagnosis: mistake.diagnosis.or(of_slip.diagnosis),
            is_undone: mistake.is_undone || of_slip.is_undone,
        }
    }

    /// Whether the cause is work that an earlier answer left undone.
    pub fn is_undone(&self, cause: Cause) -> bool {
        let Cause::Earlier { question, mistake } = cause else { return false };
        self.entry(question)
            .and_then(|entry| entry.sources.get(mistake))
            .is_some_and(|source| source.is_undone)
    }
}

/// Sets each mistake's `slip` and `carried`, and the answer's `prices`. Settling twice changes nothing.
pub(in crate::marking) fn settle(marks: &mut Marks, scheme: &Scheme, ledger: &Ledger) {
    if marks.mistakes.is_empty() {
        return;
    }
    if !scheme.prices.are_on {
        keep_plain_count(marks);
    }
    if marks.is_too_small_to_carry {
        marks.mistakes.iter_mut().for_each(|mistake| mistake.diagnosis = None);
        return;
    }
    find_slips(marks, scheme.follow_through);
    let mut free = marks.cap();
    for index in 0..marks.mistakes.len() {
        let source = ledger.source(marks, index);
        let mistake = &mut marks.mistakes[index];
        let is_inherited =
            marks.inherits_method && source.diagnosis.is_some_and(Misconception::is_other_method);
        if is_inherited || matches!(mistake.slip, Some(Cause::Here(_))) {
            mistake.diagnosis = source.diagnosis;
        }
        // A price pays for what the misunderstanding makes a student write, and for the gaps that it leaves in the
        // answer that is priced. Whole states and final steps that it spares them are no work.
        let is_spared = mistake.code == Code::MissingState || mistake.reasons.contains(&Reason::ParseGoesOn);
        let is_paid_for = match mistake.found.is_empty() {
            true => mistake.diagnosis.is_some() && !is_spared,
            false => source.diagnosis.is_some(),
        };
        mistake.carried = mistake.slip.is_some() && !source.is_undone && (is_paid_for || free > 0);
        free -= usize::from(mistake.carried && !is_paid_for);
    }
    let paid = |each: &&Misconception| marks.mistakes.iter().any(|mistake| mistake.diagnosis == Some(**each));
    marks.prices =
        Misconception::ALL.iter().filter(paid).map(|&each| (each, scheme.prices.of(each))).collect();
    marks.prices.clone().into_iter().for_each(|(each, _)| marks.diagnose(each));

    let follows_good_table = |mistake: &Mistake| match mistake.slip {
        Some(Cause::Earlier { question, .. }) => ledger.entry(question).is_some_and(|table| table.is_good),
        _ => false,
    };
    marks.has_floor = marks.has_floor && marks.mistakes.iter().all(follows_good_table);
}

/// Forgets all but the causes of mistakes.
fn keep_plain_count(marks: &mut Marks) {
    (marks.dilutes, marks.has_floor, marks.unfinished) = (false, false, None);
    for mistake in &mut marks.mistakes {
        (mistake.copy_of, mistake.diagnosis, mistake.is_undone) = (None, None, false);
    }
}

/// The mistakes of one misunderstanding all follow from the first, even where nothing else is followed through.
fn find_slips(marks: &mut Marks, follow_through: bool) {
    let mistakes = &marks.mistakes;
    let first_of = |misconception: Misconception| {
        let explained = (0..mistakes.len()).filter(|&index| mistakes[index].diagnosis == Some(misconception));
        Some((misconception, explained.min_by_key(|&index| !mistakes[index].causes.is_empty())?))
    };
    let firsts: Vec<(Misconception, usize)> = marks.diagnoses.iter().copied().filter_map(first_of).collect();
    let found = slips(mistakes.len(), |index| {
        let mistake = &mistakes[index];
        let first =
            firsts.iter().find(|&&(each, _)| Some(each) == mistake.diagnosis).map(|&(_, first)| first);
        let own = mistake.causes.iter().copied().chain(mistake.copy_of.map(Cause::Here));
        own.filter(move |_| follow_through && !mistake.is_undone).chain(first.map(Cause::Here))
    });
    for (index, (mistake, slip)) in marks.mistakes.iter_mut().zip(found).enumerate() {
        mistake.slip = slip.filter(|&slip| slip != Cause::Here(index));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mistakes_that_follow_a_slip_are_free_up_to_half_the_right_facts() {
        let mistake = |cause: Option<usize>| Mistake {
            causes: cause.into_iter().map(Cause::Here).collect(),
            ..Mistake::new(Code::ExtraItem, "x", "")
        };
        let mut marks =
            Marks { mistakes: [None, Some(0), Some(1), Some(2)].map(mistake).into(), ..Marks::of(5) };
        settle(&mut marks, &Scheme { follow_through: true, ..Scheme::default() }, &Ledger::default());
        assert_eq!(
            Vec::from_iter(marks.mistakes.iter().map(|each| each.carried)),
            [false, true, true, false]
        );
    }
}
