//! Traces each mistake back to the slip that it follows from.

use super::mistake::Cause;

/// For each mistake, the start of its chain of causes: the mistake itself if it has none. `causes` gives those of
/// the mistake at an index. Where mistakes only explain one another, as the items of a left-recursive nonterminal
/// do, the first of them is the slip.
pub(super) fn slips<C: IntoIterator<Item = Cause>>(
    count: usize,
    causes: impl Fn(usize) -> C,
) -> Vec<Option<Cause>> {
    let mut effects = vec![Vec::new(); count];
    let mut roots = Vec::new();
    for index in 0..count {
        let mut has_cause = false;
        for cause in causes(index).into_iter().filter(|&cause| cause != Cause::Here(index)) {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_of_causes_has_one_slip() {
        let causes = [2, 2, 1, 3].map(Cause::Here);
        assert_eq!(slips(4, |index| [causes[index]]), [1, 1, 1, 3].map(|slip| Some(Cause::Here(slip))));
    }
}
