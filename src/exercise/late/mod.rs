//! A course's rule for late work: `[late]` in `grader.toml`.

mod moment;

pub(crate) use moment::Moment;

use crate::document::Fields;
use crate::question::Points;

/// One hundred percent, in the hundredths that percentages are kept in.
const ALL: u64 = 10_000;

/// Percentages are of the exercise's points, in hundredths of a percent. The default costs nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct LateRule {
    once: u64,
    per_day: u64,
    most: Option<u64>,
    grace_minutes: u32,
    /// Each with the name of its exercise.
    due: Vec<(String, Moment)>,
}

impl LateRule {
    pub const DATE_EXAMPLE: &str = "a date such as \"2026-03-02 23:59\" or \"2026-03-02 23:59 -05:00\"";

    /// Reads the section `late` of `fields`.
    pub fn read(fields: &mut Fields<'_>) -> Self {
        fields.section("late", |fields| {
            let mut percent = |key: &'static str| {
                let parse =
                    |text: &str| Points::parse(text).map(|share| share.0).filter(|&share| share <= ALL);
                fields.parsed(key, "a number from 0 to 100", parse)
            };
            Self {
                once: percent("percent").unwrap_or(0),
                per_day: percent("percent_per_day").unwrap_or(0),
                most: percent("most_percent"),
                grace_minutes: fields
                    .parsed("grace_minutes", "a whole number", |text| text.parse().ok())
                    .unwrap_or(0),
                due: read_due(fields),
            }
        })
    }

    pub fn costs_points(&self) -> bool {
        self.once > 0 || self.per_day > 0
    }

    pub fn due(&self, exercise: &str) -> Option<Moment> {
        self.due.iter().find(|(name, _)| name == exercise).map(|(_, due)| *due)
    }

    /// How many days late work is that came `seconds` after it was due. Each day that has begun counts.
    pub fn days(&self, seconds: i64) -> u32 {
        match u64::try_from(seconds) {
            Ok(seconds) if seconds > u64::from(self.grace_minutes) * 60 => {
                u32::try_from(seconds.div_ceil(24 * 60 * 60)).unwrap_or(u32::MAX)
            }
            _ => 0,
        }
    }

    /// What late work loses of `max_score`, rounded down. `None` if that depends on `days`, and they are not known.
    pub fn cost(&self, days: Option<u32>, max_score: Points) -> Option<Points> {
        let days = days.or((self.per_day == 0).then_some(0))?;
        let share = (self.once + self.per_day * u64::from(days)).min(self.most.unwrap_or(ALL));
        Some(Points(max_score.0 * share / ALL))
    }
}

fn read_due(fields: &mut Fields<'_>) -> Vec<(String, Moment)> {
    let Some(node) = fields.optional("due") else { return Vec::new() };
    let Some(entries) = node.as_map() else {
        let fix = "write `due.hw3 = \"2026-03-02 23:59\"` for the exercise in hw3.yaml";
        fields.fault(node.place, "`due` does not say which exercise it is for", fix);
        return Vec::new();
    };
    let mut due = Vec::new();
    for entry in entries {
        match entry.node.as_text().and_then(Moment::parse) {
            Some(moment) => due.push((entry.key.trim_end_matches(".yaml").to_owned(), moment)),
            None => fields.fault(
                entry.place,
                format!("the due date of `{}` is not understood", entry.key),
                format!("write {}", LateRule::DATE_EXAMPLE),
            ),
        }
    }
    due
}
