//! Canvas: `<name>_[LATE_]<user id>_<attachment id>_<file name>`, all in one folder. A file that answers a
//! quiz is `<name><user id>_question_<question id>_<attachment id>_<file name>`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::claim::Claim;
use crate::course::class::student::Student;

/// What a typed answer and a link are called. They have no attachment id.
const TEXT: &str = "text.html";
const LINK: &str = "link.html";

/// An id never starts with a zero, as the parts of a date do.
fn id(piece: &str) -> Option<u64> {
    piece.parse().ok().filter(|_| !piece.starts_with(['0', '+']))
}

/// The last words of group names that go on with a number, as `Project Group 101` does.
const GROUP_WORDS: [&str; 10] =
    ["group", "groups", "team", "pair", "gruppe", "groupe", "grupo", "gruppo", "groep", "equipo"];

/// What tells the ids in a name from the numbers around them. In `blue_101_4021_88107_hw.md` the user is 4021,
/// but in `ann_4021_88107_20231234_hw.md`, which has the same shape, too.
#[derive(Debug, Default)]
pub(super) struct Hints<'a> {
    /// The ids in the gradebook.
    enrolled: Option<&'a FxHashSet<&'a str>>,
    /// What the names of numbered groups start with.
    group_names: FxHashSet<&'a str>,
}

impl<'a> Hints<'a> {
    /// A name that several owners share, and that three numbers always follow, is one of numbered groups.
    pub fn of(parts: impl Iterator<Item = &'a str>, enrolled: &'a FxHashSet<&'a str>) -> Self {
        const SEVERAL: usize = 3;
        let mut by_name: FxHashMap<&str, (FxHashSet<&str>, bool)> = FxHashMap::default();
        for readings in parts.map(readings).filter(|readings| !readings.is_empty()) {
            let (ids, is_numbered) = by_name.entry(readings[0].name).or_insert((FxHashSet::default(), true));
            ids.insert(readings[0].id);
            *is_numbered &= readings.get(1).is_some_and(|next| id(next.id) == Some(readings[0].number));
        }
        let enough = if by_name.len() == 1 { 2 } else { SEVERAL };
        let shared =
            by_name.into_iter().filter(|(_, (ids, is_numbered))| *is_numbered && ids.len() >= enough);
        Self { enrolled: Some(enrolled), group_names: shared.map(|(name, _)| name).collect() }
    }

    /// Whether what `claim` takes for the user is rather the end of a group's name, so that `next` is likelier.
    fn is_in_name(&self, claim: &Claim<'_>, next: &Claim<'_>) -> bool {
        let is_adjacent = id(next.id) == Some(claim.number);
        let last_word = claim.name.rsplit(['_', '-']).next().unwrap_or_default();
        let is_group = self.group_names.contains(claim.name)
            || (claim.id.len() <= 3 && GROUP_WORDS.iter().any(|word| last_word.eq_ignore_ascii_case(word)));
        let is_short = claim.id.len() <= 2 && (is_adjacent || claim.number < 100);
        (is_adjacent && is_group) || (is_short && next.number > claim.number.max(99))
    }
}

pub(super) fn claim<'a>(part: &'a str, hints: &Hints<'_>) -> Option<Claim<'a>> {
    let mut readings = readings(part);
    let is_enrolled = |claim: &Claim<'_>| hints.enrolled.is_some_and(|ids| ids.contains(claim.id));
    if readings.iter().any(is_enrolled) {
        readings.retain(is_enrolled);
    }
    let passed = readings.windows(2).take_while(|pair| hints.is_in_name(&pair[0], &pair[1])).count();
    readings.into_iter().nth(passed)
}

/// Each way to take two numbers in a name for the ids, from the left.
fn readings(part: &str) -> Vec<Claim<'_>> {
    let is_late = |piece: &str| piece.eq_ignore_ascii_case("late");
    let Some((first, rest)) = part.split_once('_') else { return Vec::new() };
    let anonymous = if is_late(first) { rest } else { part }.strip_prefix("anon_");
    if let Some(claim) = anonymous.and_then(after_name) {
        return vec![Claim { late: Some(is_late(first)), ..claim }];
    }
    let readings = part.match_indices('_').filter_map(|(at, _)| {
        let claim = after_name(&part[at + 1..]).filter(|claim| id(claim.id).is_some())?;
        let on_time = part[..at].rsplit_once('_').filter(|&(_, last)| is_late(last));
        Some(Claim {
            name: on_time.map_or(&part[..at], |(name, _)| name),
            late: Some(on_time.is_some()),
            ..claim
        })
    });
    let readings: Vec<Claim<'_>> = readings.collect();
    readings.first().and_then(of_quiz).map_or(readings, |claim| vec![claim])
}

/// The true claim, if `claim` has taken the id of a quiz's question for the user's.
fn of_quiz<'a>(claim: &Claim<'a>) -> Option<Claim<'a>> {
    let owner = claim.name.strip_suffix("_question")?;
    let (name, user) = owner.split_at(owner.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    id(user).map(|_| Claim { id: user, name: name.trim_end_matches('_'), late: None, ..*claim })
}

fn after_name(text: &str) -> Option<Claim<'_>> {
    let (user, rest) = text.split_once('_')?;
    let (number, file) = match rest {
        TEXT | LINK => (0, rest),
        _ => rest.split_once('_').and_then(|(attachment, file)| Some((id(attachment)?, file)))?,
    };
    Some(Claim { id: user, file, number, ..Claim::default() })
}

/// Plain names can have the same shape. In a real download most ids have one name and most files their own
/// number, and it is not all one name and a date or a small number, as `hw_3_1001_ann.md` has.
pub(super) fn is_consistent<'a>(claims: impl Iterator<Item = Claim<'a>>) -> bool {
    let claims: Vec<Claim<'_>> = claims.collect();
    let mut by_id: FxHashMap<&str, Vec<&Claim<'_>>> = FxHashMap::default();
    claims.iter().for_each(|claim| by_id.entry(claim.id).or_default().push(claim));
    let is_one_students = |claims: &&Vec<&Claim<'_>>| {
        let mut numbers = FxHashSet::default();
        claims
            .iter()
            .all(|claim| claim.name == claims[0].name && (claim.number == 0 || numbers.insert(claim.number)))
    };
    let is_label = |claim: &Claim<'_>| {
        let is_date = claim.id.starts_with("20") && matches!(claim.id.len(), 4 | 8);
        claim.name == claims[0].name && (is_date || claim.id.len() <= 2)
    };
    by_id.values().filter(is_one_students).map(Vec::len).sum::<usize>() * 2 > claims.len()
        && !(claims.iter().all(is_label) && claims.iter().any(|claim| claim.file != claims[0].file))
}

/// Points `source` at the last upload. A link is no answer.
pub(super) fn settle(student: &mut Student) {
    if let Some(last) = student.files.iter().max_by_key(|upload| upload.number) {
        last.file.name().clone_into(&mut student.source);
    }
    if student.files.extract_if(.., |upload| upload.number == 0 && upload.name == LINK).count() > 0 {
        student.lack("a link was handed in, not a file", "follow it in Canvas");
    }
}

/// `name` without the `-1` or `-<UUID>` that Canvas gives a name that the student has used before.
pub(crate) fn without_repeat_mark(name: &str) -> String {
    const UUID: usize = 36;
    let is_uuid = |text: &str| {
        text.split('-').map(str::len).eq([8, 4, 4, 4, 12])
            && text.chars().all(|c| c == '-' || c.is_ascii_hexdigit())
    };
    let unmarked = |end: usize| {
        let mark = [1, UUID].into_iter().find_map(|length| {
            let mark = name.get(end.checked_sub(length + 1)?..end)?.strip_prefix('-')?;
            (matches!(mark.as_bytes(), [b'1'..=b'7']) || is_uuid(mark)).then_some(length + 1)
        })?;
        Some([&name[..end - mark], &name[end..]].concat())
    };
    let ends = [name.find('.').or(Some(name.len())), name.rfind('.')];
    ends.into_iter().flatten().find_map(unmarked).unwrap_or_else(|| name.to_owned())
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    #[rstest]
    #[case("hw3-1.table.txt", "hw3.table.txt")]
    #[case("hw3.tar-7.gz", "hw3.tar.gz")]
    #[case("hw3-123e4567-e89b-12d3-a456-426614174000.md", "hw3.md")]
    #[case("hw-12.md", "hw-12.md")]
    #[case("é.md", "é.md")]
    fn the_repeat_mark_goes(#[case] name: &str, #[case] expected: &str) {
        assert_eq!(super::without_repeat_mark(name), expected);
    }
}
