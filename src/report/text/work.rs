//! A student's sets, table, automaton or trace, with a numbered sign at each mistake.

use unicode_width::UnicodeWidthStr;

use super::grid::{Cell, grid};
use crate::marking::{Fact, StateFacts, TreeFacts, Work};
use crate::report::findings::{Finding, Findings, Weight};
use crate::report::style::{Style, Tone};

/// Work with more rows or states than this shows only the ones that a listed finding tells of.
const MOST_ROWS: usize = 26;
const MOST_STATES: usize = 3;

pub(super) fn sign(finding: &Finding) -> (String, Tone) {
    (finding.sign(), if finding.weight == Weight::Carried { Tone::Forgiven } else { Tone::Bad })
}

pub(super) struct Marked<'a> {
    pub findings: &'a Findings,
    /// How many findings are listed. `None` shows all the work, however long.
    pub listed: Option<usize>,
    pub style: &'a Style,
}

impl Marked<'_> {
    fn finding(&self, fact: &Fact) -> Option<&Finding> {
        self.findings.of(fact.mistake?)
    }

    /// `gap` stands for a fact that is missing.
    fn cell(&self, fact: &Fact, gap: &str) -> Cell {
        let Some((sign, tone)) = self.finding(fact).map(sign) else { return (fact.found.clone(), None) };
        (
            format!("{} {sign}", if fact.found.is_empty() { gap } else { &fact.found })
                .trim_start()
                .to_owned(),
            Some(tone),
        )
    }

    fn painted(&self, fact: &Fact, gap: &str) -> String {
        let (text, tone) = self.cell(fact, gap);
        tone.map_or_else(
            || crate::document::printable(&text).into_owned(),
            |tone| self.style.paint(tone, &text),
        )
    }

    /// The parts to show of something that has `most` too many, and a line on what is left out.
    fn excerpt<'p, T>(
        &self,
        parts: &'p [T],
        most: usize,
        what: &str,
        facts: impl Fn(&'p T) -> Vec<&'p Fact>,
    ) -> (Vec<&'p T>, String) {
        let Some(listed) = self.listed.filter(|_| parts.len() > most) else {
            return (parts.iter().collect(), String::new());
        };
        let is_listed = |part: &&'p T| {
            facts(part)
                .into_iter()
                .filter_map(|fact| self.finding(fact).zip(fact.mistake))
                .any(|(finding, mistake)| finding.number <= listed && finding.mistakes[0] == mistake)
        };
        let shown: Vec<&T> = parts.iter().filter(is_listed).take(MOST_ROWS).collect();
        let note = if shown.len() < parts.len() {
            format!("(Showing {} of {} {what}.)\n", shown.len(), parts.len())
        } else {
            String::new()
        };
        if shown.is_empty() { (shown, String::new()) } else { (shown, note) }
    }

    pub fn work(&self, work: &Work) -> String {
        match work {
            Work::List(facts) if facts.is_empty() => "  (none)\n".to_owned(),
            Work::List(facts) => {
                let facts = self.without_repeats(facts);
                let (shown, note) = self.excerpt(&facts, MOST_ROWS, "lines", |&fact| vec![fact]);
                shown
                    .into_iter()
                    .map(|fact| format!("  {}\n", self.painted(fact, "(missing)")))
                    .chain([note])
                    .collect()
            }
            Work::Sets(sets) => {
                let (shown, note) =
                    self.excerpt(sets, MOST_ROWS, "sets", |(_, members)| members.iter().collect());
                let line = |(name, members): &(String, Vec<Fact>)| {
                    let members: Vec<String> =
                        members.iter().map(|member| self.painted(member, "(missing)")).collect();
                    format!("  {} = {{{}}}\n", crate::document::printable(name), members.join(", "))
                };
                shown.into_iter().map(line).chain([note]).collect()
            }
            Work::Grid { header, rows } => {
                let rows: Vec<&Vec<Fact>> = rows
                    .iter()
                    .filter(|row| {
                        self.listed.is_none()
                            || row.iter().any(|cell| !cell.found.is_empty())
                            || self.opens_gap(row, rows)
                    })
                    .collect();
                let (shown, note) = self.excerpt(&rows, MOST_ROWS, "rows", |row| row.iter().collect());
                let header = header.iter().map(|heading| (heading.clone(), None)).collect();
                let row = |row: &&Vec<Fact>| {
                    let name = row.first().map(|name| {
                        if name.found.is_empty() && name.mistake.is_none() {
                            (format!("({})", name.expected), None)
                        } else {
                            self.cell(name, "")
                        }
                    });
                    name.into_iter().chain(row.iter().skip(1).map(|cell| self.cell(cell, ""))).collect()
                };
                grid(
                    &std::iter::once(header).chain(shown.into_iter().map(row)).collect::<Vec<_>>(),
                    self.style,
                ) + &note
            }
            Work::Trees(trees) => {
                let nodes = trees.iter().flat_map(TreeFacts::outline);
                nodes
                    .map(|(branches, label)| format!("  {branches}{}\n", self.painted(label, "(missing)")))
                    .collect()
            }
            Work::Automaton(states) => {
                let own: Vec<&StateFacts> =
                    states.iter().filter(|state| !state.name.found.is_empty()).collect();
                let (shown, note) = self.excerpt(&own, MOST_STATES, "states", |state| {
                    state.items.iter().chain(state.edges.iter().map(|edge| &edge.target)).collect()
                });
                shown.into_iter().map(|state| self.state(state)).chain([note]).collect()
            }
        }
    }

    /// Missing facts that are one finding take one line.
    fn without_repeats<'f>(&self, facts: &'f [Fact]) -> Vec<&'f Fact> {
        let gap =
            |fact: &Fact| self.finding(fact).filter(|_| fact.found.is_empty()).map(|finding| finding.number);
        let mut facts: Vec<&Fact> = facts.iter().collect();
        facts.dedup_by(|a, b| gap(a).is_some() && gap(a) == gap(b));
        facts
    }

    /// A row that the student lacks is shown once for each listed finding.
    fn opens_gap(&self, row: &[Fact], rows: &[Vec<Fact>]) -> bool {
        let number =
            |row: &[Fact]| row.iter().find_map(|cell| self.finding(cell)).map(|finding| finding.number);
        let is_first = |own: usize| {
            rows.iter()
                .find(|other| number(other) == Some(own))
                .is_some_and(|first| std::ptr::eq(&first[..], row))
        };
        number(row).is_some_and(|own| Some(own) <= self.listed && is_first(own))
    }

    fn state(&self, state: &StateFacts) -> String {
        let start = if state.is_start { " (start)" } else { "" };
        let items = self
            .without_repeats(&state.items)
            .into_iter()
            .map(|item| format!("    {}\n", self.painted(item, "(missing)")));
        // A digest puts as many edges on a line as fit.
        let (mut edges, mut room) = (String::new(), 0);
        for edge in &state.edges {
            let lead = format!("    on {} to ", crate::document::printable(&edge.symbol));
            let width = lead.width() + self.cell(&edge.target, "(missing)").0.width();
            if self.listed.is_some() && width <= room {
                edges.pop();
            } else {
                room = self.style.width;
            }
            room = room.saturating_sub(width);
            edges.extend([&lead, &self.painted(&edge.target, "(missing)"), "\n"]);
        }
        std::iter::once(format!("  {}{start}\n", self.style.strong(&format!("State {}", state.name.found))))
            .chain(items)
            .chain([edges])
            .collect()
    }
}
