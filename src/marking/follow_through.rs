//! Decides which mistakes are slips and which are carried.

use super::{Cause, Marks};

impl Marks {
    /// Traces each mistake back to a slip, then forgives as many as the cap allows: half the number
    /// of facts that are right outright, so that an early slip cannot buy the rest of the sheet.
    pub fn settle(&mut self, follow_through: bool) {
        if !follow_through || self.is_token {
            return;
        }
        let slips = self.slips();
        let mut free = self.right() / 2;
        for (index, (mistake, slip)) in self.mistakes.iter_mut().zip(slips).enumerate() {
            mistake.slip = slip.filter(|&slip| slip != Cause::Here(index));
            mistake.carried = mistake.slip.is_some() && free > 0;
            free -= usize::from(mistake.carried);
        }
    }

    /// For each mistake, the start of its chain of causes. Where mistakes only explain one another,
    /// as the items of a left-recursive nonterminal do, the first of them is the slip.
    fn slips(&self) -> Vec<Option<Cause>> {
        let count = self.mistakes.len();
        let mut effects = vec![Vec::new(); count];
        let mut roots = Vec::new();
        for (index, mistake) in self.mistakes.iter().enumerate() {
            let mut has_cause = false;
            for &cause in mistake.causes.iter().filter(|&&cause| cause != Cause::Here(index)) {
                has_cause = true;
                match cause {
                    Cause::Here(cause) => effects[cause].push(index),
                    Cause::Earlier { .. } => roots.push((index, cause)),
                }
            }
            if !has_cause {
                roots.push((index, Cause::Here(index)));
            }
        }
        let spread = |slips: &mut Vec<Option<Cause>>, root: usize, slip: Cause| {
            let mut pending = vec![root];
            while let Some(index) = pending.pop() {
                if slips[index].is_none() {
                    slips[index] = Some(slip);
                    pending.extend(&effects[index]);
                }
            }
        };
        let mut slips = vec![None; count];
        roots.into_iter().for_each(|(root, slip)| spread(&mut slips, root, slip));

        // The last search to start is in a cycle that no other leads into, so going through the
        // starts backwards charges one mistake for each such cycle and none for the rest.
        let mut searched = slips.clone();
        let mut starts = Vec::new();
        for index in 0..count {
            if searched[index].is_none() {
                starts.push(index);
                spread(&mut searched, index, Cause::Here(index));
            }
        }
        starts.into_iter().rev().for_each(|start| spread(&mut slips, start, Cause::Here(start)));
        slips
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Code, Mistake};
    use super::*;

    fn carried(facts: usize, causes: &[&[usize]]) -> Vec<bool> {
        let mistake = |causes: &&[usize]| Mistake {
            causes: causes.iter().copied().map(Cause::Here).collect(),
            ..Mistake::new(Code::ExtraItem, "x", "")
        };
        let mut marks = Marks { mistakes: causes.iter().map(mistake).collect(), ..Marks::of(facts) };
        marks.settle(true);
        marks.mistakes.iter().map(|mistake| mistake.carried).collect()
    }

    #[test]
    fn a_cycle_of_causes_is_charged_once() {
        assert_eq!(carried(20, &[&[2], &[2], &[1], &[3]]), [true, false, true, false]);
    }

    #[test]
    fn carried_mistakes_past_half_the_right_facts_are_charged() {
        assert_eq!(carried(5, &[&[], &[0], &[1], &[2]]), [false, true, true, false]);
    }
}
