//! Numbers as Excel's number formats show them: 23 under `000` is `023`, and 3 under `"s"0` is `s3`.

/// Excel takes no longer format.
pub(super) const LONGEST: usize = 255;

/// The format that a workbook means by an id that it does not define.
pub(super) fn built_in(id: u32) -> &'static str {
    match id {
        1 => "0",
        2 => "0.00",
        3 => "#,##0",
        4 => "#,##0.00",
        9 => "0%",
        10 => "0.00%",
        14..=22 | 27..=36 | 45..=47 | 50..=58 => "yyyy-mm-dd",
        // A typed `(3)` becomes -3 under one of these.
        37 | 38 => "#,##0;(#,##0)",
        _ => "General",
    }
}

pub(super) fn shown(number: f64, format: &str) -> String {
    let sections = sections(format);
    // The sections are for positive numbers, negative ones and zero.
    let (section, sign) = match sections.as_slice() {
        [_, negative, ..] if number < 0.0 => (negative, ""),
        [_, _, zero, ..] if number == 0.0 => (zero, ""),
        [first, ..] => (first, if number < 0.0 { "-" } else { "" }),
        [] => return number.to_string(),
    };
    if section.is_date {
        // The day's number must not pass for a state's. A student whose `1/2` became a date has to be told.
        return "(a date)".to_owned();
    }
    let digits = digits(number.abs() * if section.is_percentage { 100.0 } else { 1.0 }, &section.digits);
    format!("{sign}{}{digits}{}", section.before, section.after)
}

/// A format's pattern of digits, and the text around it.
#[derive(Default)]
struct Section {
    before: String,
    /// Such as `#,##0.00`, or `@` for as many digits as the number has.
    digits: String,
    after: String,
    is_date: bool,
    is_percentage: bool,
}

fn sections(format: &str) -> Vec<Section> {
    let format = if format.is_empty() { "@" } else { format }.replace("General", "@").replace("GENERAL", "@");
    let (mut sections, mut section) = (Vec::new(), Section::default());
    let mut chars = format.chars();
    while let Some(c) = chars.next() {
        let text = if section.digits.is_empty() { &mut section.before } else { &mut section.after };
        match c {
            ';' => sections.push(std::mem::take(&mut section)),
            '"' => text.extend(chars.by_ref().take_while(|&c| c != '"')),
            '\\' => text.extend(chars.next()),
            // A colour, a condition or a locale, and padding.
            '[' => _ = chars.find(|&c| c == ']'),
            '_' | '*' => _ = chars.next(),
            '0' | '#' | '?' | '.' | ',' | '@' => section.digits.push(c),
            'y' | 'm' | 'd' | 'h' | 's' | 'Y' | 'M' | 'D' | 'H' | 'S' => section.is_date = true,
            c => {
                section.is_percentage |= c == '%';
                text.push(c);
            }
        }
    }
    sections.push(section);
    sections
}

fn digits(number: f64, pattern: &str) -> String {
    if pattern.is_empty() {
        return String::new();
    }
    if pattern.contains('@') {
        // Excel keeps 15 digits, so that 0.1 + 0.2 shows as 0.3.
        return format!("{number:.14e}").parse().unwrap_or(number).to_string();
    }
    let (whole_pattern, fraction_pattern) = pattern.split_once('.').unwrap_or((pattern, ""));
    let rounded = format!("{number:.*}", fraction_pattern.len());
    let (whole, fraction) = rounded.split_once('.').unwrap_or((&rounded, ""));
    let padded = format!("{:0>1$}", whole.trim_start_matches('0'), whole_pattern.matches('0').count());
    let mut text = String::new();
    for (at, digit) in padded.char_indices() {
        let opens_group = at > 0 && (padded.len() - at) % 3 == 0 && whole_pattern.contains(',');
        text.extend(opens_group.then_some(',').into_iter().chain([digit]));
    }
    let fraction = format!("{:0<1$}", fraction.trim_end_matches('0'), fraction_pattern.matches('0').count());
    if pattern.contains('.') { format!("{text}.{fraction}") } else { text }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case(3.0, "General", "3")]
    #[case(0.1 + 0.2, "General", "0.3")]
    #[case(23.0, "000", "023")]
    #[case(3.0, "\"s\"0", "s3")]
    #[case(4.0, "\\IGeneral", "I4")]
    #[case(-3.0, "#,##0_);[Red]\\(#,##0\\)", "(3)")]
    #[case(3006.0, "#,##0", "3,006")]
    #[case(0.0, "0;-0;;@", "")]
    #[case(2.5, "0.0#", "2.5")]
    #[case(0.25, "0%", "25%")]
    #[case(46024.0, "d-mmm", "(a date)")]
    fn a_number_shows_as_its_format_says(#[case] number: f64, #[case] format: &str, #[case] text: &str) {
        assert_eq!(shown(number, format), text);
    }
}
