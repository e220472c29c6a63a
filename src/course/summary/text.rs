//! The summary for the terminal. What calls for action comes last, where it stays in sight.

use std::fmt::Write;

use super::figures::Summary;
use crate::course::out_dir::SUMMARY;
use crate::report::Style;
use crate::report::text::{counted, grid};

/// The width of the tallest bar.
const BAR_WIDTH: usize = 24;

/// How much of each list is shown. The page has the rest.
const MOST_COMMON: usize = 3;
const MOST_ITEMS: usize = 10;

pub(crate) fn to_text(summary: &Summary, style: &Style) -> String {
    let mut out = format!("{}\n{}", style.strong(&summary.title), style.paragraph(&summary.origin, "", ""));
    out += &figures(summary, style);
    let students = |count: usize| counted(count, "student");
    let diagnoses = summary.diagnoses.iter().take(MOST_COMMON);
    let diagnoses =
        diagnoses.map(|each| format!("{}: {} ({})", each.question, each.code, students(each.students.len())));
    let cells = summary.cells.iter().take(MOST_COMMON).map(|each| {
        format!("{}: {} should be {} ({})", each.question, each.place, each.should_be, students(each.count))
    });
    let pairs = summary.pairs.iter().map(|pair| {
        let [one, other] = &pair.students;
        format!("{} and {}: {}", one.label, other.label, counted(pair.shared.len(), "rare mistake"))
    });
    let reviews = summary.reviews.iter().map(|review| format!("{}: {}", review.student.label, review.reason));
    let lists = [
        ("Commonest diagnoses".to_owned(), diagnoses.collect::<Vec<_>>()),
        ("Commonest wrong cells, by the key's states".to_owned(), cells.collect()),
        (format!("Shared rare mistakes: leads, not findings. The evidence is in {SUMMARY}"), pairs.collect()),
        (format!("Needs review ({})", summary.reviews.len()), reviews.collect()),
    ];
    for (heading, items) in lists.iter().filter(|(_, items)| !items.is_empty()) {
        out += &list(heading, items, MOST_ITEMS, style);
    }
    summary.gradebook.iter().for_each(|sentence| out += &list(sentence, &[], 0, style));
    summary.lists.iter().for_each(|each| out += &list(&each.heading, &each.items, MOST_ITEMS, style));
    summary.closing.iter().for_each(|each| out += &list(&each.heading, &each.items, usize::MAX, style));
    out
}

fn figures(summary: &Summary, style: &Style) -> String {
    let Some(average) = &summary.average else { return format!("\n{}", questions(summary, style)) };
    let without = if summary.reviews.is_empty() { "" } else { ", without those to review" };
    let sentence =
        format!("Mean {} and median {} of {}{without}.", average.mean, average.median, summary.max_score);
    let mut out = format!("\n{}", style.paragraph(&sentence, "", ""));
    for bar in summary.bars.iter().skip_while(|bar| bar.count == 0).collect::<Vec<_>>().into_iter().rev() {
        let range =
            if bar.from == 100 { "100%".to_owned() } else { format!("{}-{}%", bar.from, bar.from + 9) };
        let blocks = "█".repeat((bar.height * BAR_WIDTH).div_ceil(100));
        _ = writeln!(out, "{range:>8} │{blocks} {}", bar.count);
    }
    out + &questions(summary, style)
}

fn questions(summary: &Summary, style: &Style) -> String {
    let figures = summary.questions.iter().map(|question| {
        [
            question.id.clone(),
            format!("{} / {}", question.mean, question.max_score),
            question.full_marks.to_string(),
        ]
    });
    let rows = [["Question", "Mean", "Full marks"].map(str::to_owned)].into_iter().chain(figures);
    grid(&rows.map(|row| row.map(|text| (text, None)).to_vec()).collect::<Vec<_>>(), style)
}

/// With no items, the heading is a sentence of its own.
fn list(heading: &str, items: &[String], most: usize, style: &Style) -> String {
    if items.is_empty() {
        return format!("\n{}", style.paragraph(heading, "", ""));
    }
    let mut out = format!("\n{}\n", style.strong(heading));
    items.iter().take(most).for_each(|item| out += &style.paragraph(item, "  ", "    "));
    if items.len() > most {
        _ = writeln!(out, "  … and {} more in {SUMMARY}.", items.len() - most);
    }
    out
}
