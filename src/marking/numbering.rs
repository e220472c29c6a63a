//! Rule numbers that are all off by one, as in courses that call the added start rule 1.

use crate::grammar::{Grammar, RuleId};

/// Reads an answer with the offset that fits it, and gives the offset and the reading.
///
/// `written` are the rule numbers in the answer and `in_key` the rules in the key, repeats included.
/// `read` gives a reading and its count of mistakes. `known` is the offset of the student's earlier
/// answers. A new offset needs evidence that one slip cannot supply.
pub(super) fn with_best_offset<T>(
    grammar: &Grammar,
    known: i64,
    written: &[i64],
    in_key: impl Iterator<Item = RuleId>,
    read: impl Fn(i64) -> (T, usize),
) -> (i64, T) {
    let (mut best, (mut reading, mut fewest)) = (known, read(known));
    if written.is_empty() || fewest == 0 {
        return (if written.is_empty() { 0 } else { known }, reading);
    }
    let mut uses = vec![0usize; grammar.rules().len()];
    in_key.for_each(|rule| uses[rule.index()] += 1);
    let rule = |number: i64, offset: i64| {
        grammar.rule_numbered(number - offset).filter(|&rule| !grammar.accepts_by(rule))
    };
    let agreeing = |offset: i64| {
        let mut left = uses.clone();
        let mut rules = written.iter().filter_map(|&number| rule(number, offset));
        rules
            .by_ref()
            .filter(|rule| left[rule.index()].checked_sub(1).map(|rest| left[rule.index()] = rest).is_some())
            .count()
    };
    for offset in
        [0, 1, -1].into_iter().filter(|&offset| offset != known && agreeing(offset) >= agreeing(known).max(1))
    {
        let (other, mistakes) = read(offset);
        let explains_all = mistakes == 0 && written.iter().any(|&number| rule(number, known).is_none());
        let margin = if offset == 0 || explains_all { 1 } else { 2 };
        if mistakes + margin <= fewest && (offset == 0 || 2 * agreeing(offset) > written.len()) {
            (best, reading, fewest) = (offset, other, mistakes);
        }
    }
    (best, reading)
}
