//! The summary for the terminal. What calls for action comes last, where it stays in sight.

use std::fmt::Write;

use super::{Common, Summary};
use crate::course::out_dir::SUMMARY;
use crate::report::Style;
use crate::report::text::{counted, grid};

/// The width of the tallest bar.
const BAR_WIDTH: usize = 24;

/// How much of each list is shown. The page has the rest.
const MOST_COMMON: usize = 3;
const MOST_ITEMS: usize = 10;

impl Summary {
    pub fn to_text(&self, style: &Style) -> String {
        let mut out = format!("{}\n{}", style.strong(&self.title), style.paragraph(&self.origin, "", ""));
        out += &self.figures(style);
        let common = |all: &[Common], describe: fn(&Common) -> String| -> Vec<String> {
            let line = |each: &Common| {
                format!("{}: {} ({})", each.question, describe(each), counted(each.count, "student"))
            };
            all.iter().take(MOST_COMMON).map(line).collect()
        };
        let reviews = self.reviews.iter().map(|review| format!("{}: {}", review.student, review.reason));
        let lists = [
            ("Commonest diagnoses".to_owned(), common(&self.diagnoses, |each| each.what.clone())),
            (
                "Commonest wrong cells, by the key's states".to_owned(),
                common(&self.cells, |each| format!("{} should be {}", each.what, each.detail)),
            ),
            (format!("Needs review ({})", self.reviews.len()), reviews.collect()),
        ];
        for (heading, items) in lists.iter().filter(|(_, items)| !items.is_empty()) {
            out += &list(heading, items, MOST_ITEMS, style);
        }
        self.gradebook.iter().for_each(|sentence| out += &list(sentence, &[], 0, style));
        self.lists.iter().for_each(|each| out += &list(&each.heading, &each.items, MOST_ITEMS, style));
        self.closing.iter().for_each(|each| out += &list(&each.heading, &each.items, usize::MAX, style));
        out
    }

    fn figures(&self, style: &Style) -> String {
        let Some(average) = &self.average else { return String::new() };
        let without = if self.reviews.is_empty() { "" } else { ", without those to review" };
        let sentence =
            format!("Mean {} and median {} of {}{without}.", average.mean, average.median, self.max_score);
        let mut out = format!("\n{}", style.paragraph(&sentence, "", ""));
        for bar in self.bars.iter().skip_while(|bar| bar.count == 0).collect::<Vec<_>>().into_iter().rev() {
            let range =
                if bar.from == 100 { "100%".to_owned() } else { format!("{}-{}%", bar.from, bar.from + 9) };
            let blocks = "█".repeat((bar.height * BAR_WIDTH).div_ceil(100));
            _ = writeln!(out, "{range:>8} │{blocks} {}", bar.count);
        }
        let figures = self.questions.iter().map(|question| {
            [
                question.id.clone(),
                format!("{} / {}", question.mean, question.max_score),
                question.full_marks.to_string(),
            ]
        });
        let rows = [["Question", "Mean", "Full marks"].map(str::to_owned)].into_iter().chain(figures);
        out + &grid(&rows.map(|row| row.map(|text| (text, None)).to_vec()).collect::<Vec<_>>(), style)
    }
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
