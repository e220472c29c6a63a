//! Aligns a student's steps with the key's, so that one skipped, repeated or wrong step is one mistake.

/// A student's step, a step of the key, or one of each.
pub(crate) type Aligned = (Option<usize>, Option<usize>);

/// An alignment with the fewest edits. Of equal ones it pairs steps as early as it can, so that a
/// gap comes after the wrong step that caused it.
pub(crate) fn align(own: usize, key: usize, same: impl Fn(usize, usize) -> bool) -> Vec<Aligned> {
    let shorter = own.min(key);
    let prefix = (0..shorter).take_while(|&at| same(at, at)).count();
    let suffix = (1..=shorter - prefix).take_while(|&back| same(own - back, key - back)).count();
    let (rows, columns) = (own - prefix - suffix, key - prefix - suffix);

    // `edits[at(row, column)]` is the cost of what is left from there on.
    let at = |row: usize, column: usize| row * (columns + 1) + column;
    let pair_cost = |row: usize, column: usize| u32::from(!same(prefix + row, prefix + column));
    let mut edits = vec![0u32; (rows + 1) * (columns + 1)];
    for row in (0..=rows).rev() {
        for column in (0..=columns).rev() {
            edits[at(row, column)] = if row == rows || column == columns {
                (rows - row + columns - column) as u32
            } else {
                let skipping = edits[at(row + 1, column)].min(edits[at(row, column + 1)]) + 1;
                skipping.min(edits[at(row + 1, column + 1)] + pair_cost(row, column))
            };
        }
    }

    let mut aligned: Vec<Aligned> = (0..prefix).map(|at| (Some(at), Some(at))).collect();
    let (mut row, mut column) = (0, 0);
    while row < rows || column < columns {
        let here = edits[at(row, column)];
        let pairs =
            row < rows && column < columns && here == edits[at(row + 1, column + 1)] + pair_cost(row, column);
        let takes_own = pairs || (row < rows && here == edits[at(row + 1, column)] + 1);
        let takes_key = pairs || !takes_own;
        aligned.push((takes_own.then_some(prefix + row), takes_key.then_some(prefix + column)));
        row += usize::from(takes_own);
        column += usize::from(takes_key);
    }
    aligned.extend((1..=suffix).rev().map(|back| (Some(own - back), Some(key - back))));
    aligned
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    #[rstest]
    #[case("kitten", "sitting", 3)]
    #[case("saturday", "sunday", 3)]
    #[case("", "abc", 3)]
    #[case("abc", "abc", 0)]
    fn edits_are_the_levenshtein_distance(#[case] own: &str, #[case] key: &str, #[case] distance: usize) {
        let same = |a: usize, b: usize| own.as_bytes()[a] == key.as_bytes()[b];
        let aligned = super::align(own.len(), key.len(), same);
        assert_eq!(
            aligned.iter().filter(|(a, b)| !a.zip(*b).is_some_and(|(a, b)| same(a, b))).count(),
            distance
        );
    }
}
