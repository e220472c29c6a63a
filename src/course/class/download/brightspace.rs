//! Brightspace: a folder `<number>-<number> - <name> - <date>` for each attempt.

use rustc_hash::{FxHashMap, FxHashSet};

use super::claim::{Claim, is_number};
use crate::course::class::listing::Listed;
use crate::course::class::student::Student;

const DASH: &str = " - ";
const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

fn numbers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_digit()).filter(|number| !number.is_empty())
}

pub(super) fn claim(part: &str) -> Option<Claim<'_>> {
    let (id, rest) = part.split_once(DASH)?;
    id.split_once('-').filter(|(one, other)| is_number(one) && is_number(other))?;
    // A name may hold a dash too, so the date is the first part with a year in it.
    rest.match_indices(DASH).find_map(|(at, _)| {
        let after = &rest[at + DASH.len()..];
        let (time, file) = after.split_once(DASH).unwrap_or((after, ""));
        let claim = Claim { id, name: &rest[..at], time, file, ..Claim::default() };
        numbers(time).any(|number| number.len() == 4).then_some(claim)
    })
}

/// Reads the dates, and takes the first number for the student's id if it is one student's alone.
pub(super) fn settle(attempts: &mut [Student], unowned: &mut Vec<&Listed>) {
    fn first(attempt: &Student) -> &str {
        numbers(&attempt.id).next().unwrap_or_default()
    }
    unowned.retain(|file| file.name() != "index.html");
    let is_id = is_function(attempts.iter().map(|attempt| (first(attempt), attempt.name.as_str())));
    let is_pair_id = is_function(attempts.iter().map(|attempt| (attempt.id.as_str(), attempt.name.as_str())));
    let mut counts: FxHashMap<String, usize> = FxHashMap::default();
    for attempt in attempts.iter_mut() {
        if is_id {
            attempt.id = first(attempt).to_owned();
        } else if !is_pair_id {
            attempt.id = format!("{} {}", attempt.id, attempt.name);
        }
        *counts.entry(attempt.id.clone()).or_default() += 1;
    }
    for attempt in attempts {
        match sortable(&attempt.submitted) {
            Some(time) => attempt.submitted = time,
            None if counts[&attempt.id] > 1 => attempt.doubt(
                format!(
                    "the date `{}` is not understood, so this may not be the latest attempt",
                    attempt.submitted
                ),
                "download with Brightspace set to English, or remove the earlier attempts",
            ),
            None => {}
        }
    }
}

/// Whether no two of `pairs` give one key different values.
fn is_function<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> bool {
    let pairs: FxHashSet<_> = pairs.collect();
    pairs.iter().map(|(key, _)| key).collect::<FxHashSet<_>>().len() == pairs.len()
}

/// `Mar 2, 2026 604 PM` or `2 March 2026 1804` as `2026-03-02 18:04`.
fn sortable(date: &str) -> Option<String> {
    let lower = date.to_lowercase().replace('.', "");
    let words = || lower.split(|c: char| !c.is_alphabetic());
    let month = words().find_map(|word| MONTHS.iter().position(|month| word.starts_with(month)))? + 1;
    let (day, year, clock) = match numbers(date).collect::<Vec<_>>()[..] {
        [day, year, clock] => (day, year, clock.parse().ok()?),
        [day, year, hour, minute] => (day, year, format!("{hour}{minute}").parse::<u32>().ok()?),
        _ => return None,
    };
    let hour = match words().find(|word| matches!(*word, "am" | "pm")) {
        Some(half) => clock / 100 % 12 + if half == "pm" { 12 } else { 0 },
        None => clock / 100,
    };
    (day.len() <= 2 && year.len() == 4)
        .then(|| format!("{year}-{month:02}-{day:0>2} {hour:02}:{:02}", clock % 100))
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    #[rstest]
    #[case("Mar 2, 2026 604 PM", Some("2026-03-02 18:04"))]
    #[case("Dec 12, 2026 1215 AM", Some("2026-12-12 00:15"))]
    #[case("Apr 1, 2026 12_15 p.m.", Some("2026-04-01 12:15"))]
    #[case("2 March 2026 1804", Some("2026-03-02 18:04"))]
    #[case("2 avril 2026 1804", None)]
    fn dates_sort_by_time(#[case] date: &str, #[case] expected: Option<&str>) {
        assert_eq!(super::sortable(date).as_deref(), expected);
    }
}
