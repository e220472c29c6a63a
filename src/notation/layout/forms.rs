//! Derivations: sentential forms on lines of their own, or with `=>` between them.

use super::lines::text_at;
use super::{Found, Layout, leaf};
use crate::document::{Block, Grid, Line, Node};

/// Signs between two forms. The single arrows count only where no double one is used.
const DERIVES: [&str; 7] = ["==>", "=>", "⇒", "⟹", "<=", "⇐", "⊢"];
const SINGLE: [&str; 5] = ["-->", "->", "→", "⟶", "←"];

impl Layout<'_> {
    pub(super) fn forms(&mut self, blocks: &[Block]) -> Found {
        let mut lines: Vec<Line> = Vec::new();
        for block in blocks {
            match block {
                Block::Grid(grid)
                    if !grid.rows.iter().flatten().any(|cell| self.has_sign(&cell.text, &DERIVES)) =>
                {
                    lines.extend(self.form_column(grid))
                }
                _ => lines.extend(self.lines(std::slice::from_ref(block))),
            }
        }
        let is_doubled = lines.iter().any(|line| self.has_sign(&line.text, &DERIVES));
        let signs: &[&str] = if is_doubled { &DERIVES } else { &SINGLE };
        let mut forms: Vec<Node> = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            let text = self.without_remark(&line.text);
            let is_chained = self.has_sign(text, signs);
            let leads_in =
                lines.get(index + 1).is_some_and(|next| signs.iter().any(|sign| next.text.starts_with(sign)));
            let text = text
                .split_once(if self.lexicon.uses(':') { ": " } else { ":" })
                .filter(|(label, _)| !self.is_formula(label))
                .map_or(text, |(_, rest)| rest);
            let lead = signs.iter().filter_map(|sign| text.find(sign)).min().map_or("", |sign| &text[..sign]);
            let words = self.foreign_words(lead).last().and_then(|word| Some(lead.rfind(word)? + word.len()));
            let text =
                &text[words.filter(|&end| is_doubled && !lead[end..].trim().is_empty()).unwrap_or(0)..];
            let is_prose = self
                .foreign_words(text)
                .filter(|word| !["rm", "_rm"].contains(word))
                .nth(usize::from(is_chained || !forms.is_empty() && text.contains(' ')))
                .is_some();
            if is_prose || (is_doubled && !is_chained && !leads_in) {
                continue;
            }
            let divided = signs
                .iter()
                .filter(|sign| self.lexicon.whole_symbol(sign).is_none())
                .fold(text.to_owned(), |text, sign| text.replace(sign, "\n"));
            for (step, piece) in divided.split('\n').enumerate() {
                let form = self.bare_form(piece, step > 0);
                // A line may start with the form that the line above ended in.
                let is_repeated = step == 0
                    && is_chained
                    && forms
                        .last()
                        .and_then(Node::as_text)
                        .is_some_and(|last| last.replace(' ', "") == form.replace(' ', ""));
                if !form.is_empty() && !is_repeated {
                    forms.push(leaf(form, line.place));
                }
            }
            self.check_count(forms.len(), line.place)?;
        }
        Ok((!forms.is_empty()).then(|| Node::list(forms)))
    }

    fn has_sign(&self, text: &str, signs: &[&str]) -> bool {
        signs.iter().any(|sign| text.contains(sign) && self.lexicon.whole_symbol(sign).is_none())
    }

    /// A line without the rule that it names after its form: `E + T    (E -> E + T)`, `by rule 2`.
    fn without_remark<'t>(&self, text: &'t str) -> &'t str {
        let starts = text.match_indices(' ').map(|(at, _)| at).take(200);
        let mut remarks = starts.filter(|&at| {
            let rest = text[at..].trim_start();
            let is_set_off = text[at..].starts_with("  ")
                || ["(", "[", "//", "by ", "using ", "rule "].iter().any(|mark| rest.starts_with(mark));
            let first = rest.split("  ").next().unwrap_or(rest);
            let is_rule = rest.strip_prefix('(').is_none_or(|inside| {
                self.item_starts(inside).first() == Some(&0)
                    || self.lexicon.split(inside.split(' ').next().unwrap_or_default()).is_err()
            });
            is_set_off
                && is_rule
                && !self.has_sign(rest, &DERIVES)
                && !SINGLE.iter().any(|sign| rest.starts_with(sign) || text[..at].trim_end().ends_with(sign))
                && self.lexicon.split(first).is_err()
        });
        remarks.next().map_or(text, |at| &text[..at])
    }

    /// A form without a row's number before it, or the `rm` that marks the sign before it.
    fn bare_form<'t>(&self, piece: &'t str, follows_sign: bool) -> &'t str {
        let form = piece.trim();
        let marked = form
            .trim_start_matches(['_', '^', '{'])
            .strip_prefix("rm")
            .map(|rest| rest.trim_start_matches('}'));
        let (number, rest) = form.split_once(' ').unwrap_or_default();
        let is_number = number.trim_matches(['(', ')', '.', ':']).parse::<u32>().is_ok()
            && self.lexicon.split(number).is_err();
        let form = marked.filter(|_| follows_sign).or(is_number.then_some(rest)).unwrap_or(form).trim();
        form.strip_suffix(['.', ',']).filter(|_| self.lexicon.split(form).is_err()).unwrap_or(form)
    }

    /// The column with the most symbols in it.
    fn form_column(&self, grid: &Grid) -> Vec<Line> {
        let length = |text: &str| self.lexicon.symbols(text).map_or(0, |symbols| symbols.len());
        let column = (0..grid.width().min(16))
            .max_by_key(|&column| grid.rows.iter().map(|row| length(text_at(row, column))).sum::<usize>());
        grid.rows
            .iter()
            .map(|row| self.folded(&Line::new(text_at(row, column.unwrap_or(0)), row[0].place)))
            .collect()
    }
}
