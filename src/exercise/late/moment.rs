//! A date and a time of day, as downloads and `grader.toml` write them.

const DAY: i64 = 24 * 60 * 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Moment {
    /// What a clock on the wall showed, in seconds from a fixed day.
    on_the_wall: i64,
    /// How many seconds that clock was ahead of UTC, if the text says.
    offset: Option<i64>,
}

/// The numbers between `separator`s, if each has at most four digits.
fn numbers(text: &str, separator: char) -> Option<Vec<i64>> {
    let number = |part: &str| {
        (part.len() <= 4 && part.bytes().all(|byte| byte.is_ascii_digit())).then(|| part.parse().ok())?
    };
    text.split(separator).map(number).collect()
}

fn day_number(year: i64, month: i64, day: i64) -> Option<i64> {
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let lengths = [31, 28 + i64::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let month = usize::try_from(month - 1).ok()?;
    let past = year - 1;
    let before_year = past * 365 + past / 4 - past / 100 + past / 400;
    (year >= 1970 && (1..=*lengths.get(month)?).contains(&day))
        .then(|| before_year + lengths[..month].iter().sum::<i64>() + day)
}

/// `Z`, `UTC`, `+02:00`, `-0800` or `+09`, in seconds.
fn offset(zone: &str) -> Option<i64> {
    if ["Z", "UTC", "GMT"].iter().any(|name| zone.eq_ignore_ascii_case(name)) {
        return Some(0);
    }
    let digits = zone.strip_prefix(['+', '-'])?.replace(':', "");
    let (hours, minutes) = match (digits.len(), numbers(&digits, ':')?[0]) {
        (1 | 2, hours) => (hours, 0),
        (_, both) => (both / 100, both % 100),
    };
    let seconds = (hours < 24 && minutes < 60).then_some((hours * 60 + minutes) * 60)?;
    Some(if zone.starts_with('-') { -seconds } else { seconds })
}

impl Moment {
    /// Reads `2026-03-02 18:04`, with or without seconds and a zone. What the text leaves out is as late as
    /// it can be, so a date alone is the end of that day.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let (date, rest) = text.split_once([' ', 'T', 't']).unwrap_or((text, ""));
        let rest = rest.trim_start();
        let is_clock = |c: char| c.is_ascii_digit() || c == ':' || c == '.';
        let (clock, zone) = rest.split_at(rest.find(|c| !is_clock(c)).unwrap_or(rest.len()));
        let [year, month, day] = numbers(date, '-')?[..] else { return None };
        let clock = match clock.split('.').next().filter(|clock| !clock.is_empty()) {
            Some(clock) => numbers(clock, ':')?,
            None => vec![23, 59],
        };
        let (hour, minute, second) = match clock[..] {
            [hour, minute] => (hour, minute, 59),
            [hour, minute, second] => (hour, minute, second),
            _ => return None,
        };
        let time =
            (hour < 24 && minute < 60 && second <= 60).then_some((hour * 60 + minute) * 60 + second)?;
        let offset = if zone.is_empty() { None } else { Some(offset(zone.trim())?) };
        Some(Self { on_the_wall: day_number(year, month, day)? * DAY + time, offset })
    }

    /// A number by which moments sort. One with no zone is taken to be in UTC.
    pub fn instant(self) -> i64 {
        self.on_the_wall - self.offset.unwrap_or(0)
    }

    /// How many seconds it is after `due`. A time with no zone is read on the same clock as `due`.
    /// `None` if this has a zone and `due` has none, since they may then be half a day apart.
    pub fn seconds_after(self, due: Self) -> Option<i64> {
        match (self.offset, due.offset) {
            (Some(_), Some(_)) => Some(self.instant() - due.instant()),
            (Some(_), None) => None,
            (None, _) => Some(self.on_the_wall - due.on_the_wall),
        }
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    /// The expected values are those of `date -u -d TEXT +%s`.
    #[rstest]
    #[case("2026-03-02 18:04:05.000000000 Z", 1_772_474_645)]
    #[case("2026-03-02T10:04:05-08:00", 1_772_474_645)]
    #[case("2026-03-02 23:34:05 +0530", 1_772_474_645)]
    #[case("2024-02-29", 1_709_251_199)]
    #[case("2100-03-01 00:00", 4_107_542_459)]
    fn a_text_names_its_instant(#[case] text: &str, #[case] unix_time: i64) {
        let [moment, epoch] = [text, "1970-01-01 00:00:00 UTC"].map(|text| Moment::parse(text).unwrap());
        assert_eq!(moment.instant() - epoch.instant(), unix_time);
    }

    #[rstest]
    fn other_text_is_no_moment(
        #[values(
            "",
            "2026-02-29",
            "2026-13-01",
            "02-03-2026",
            "2026-03-02 24:00",
            "2026-03-02 11:59 pm",
            "2026-03-02 1"
        )]
        text: &str,
    ) {
        assert_eq!(Moment::parse(text), None);
    }
}
