//! An analysis as text.

use unicode_width::UnicodeWidthStr;

use super::facts::{Ambiguity, Analysis, Counts, Summary};
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::ll::{self, AnyMethod};
use crate::lr::Method;
use crate::notation::print;

/// Deeper levels of a parse tree are not indented further.
const DEEPEST_INDENT: usize = 60;

/// A cell that is wider than this is wrapped.
const WIDEST_CELL: usize = 44;

pub(crate) fn summary_text(summary: &Summary) -> String {
    let resolves = summary.methods.iter().any(|(_, counts)| counts.is_ok_and(|counts| counts.resolved > 0));
    let row = |&(method, counts): &(Method, Result<Counts, _>)| {
        let figures = match counts {
            Ok(counts) => [counts.states, counts.conflicts, counts.resolved].map(|count| count.to_string()),
            Err(_) => [format!("over {}", summary.max_states), "unknown".to_owned(), String::new()],
        };
        [method.to_string()].into_iter().chain(figures).collect()
    };
    let header = ["Method", "States", "Conflicts", "Resolved by precedence"];
    let ll1 = summary
        .ll1_conflicts
        .map(|cells| vec![AnyMethod::Ll1.to_string(), "-".to_owned(), cells.to_string()]);
    columns(&header[..3 + usize::from(resolves)], summary.methods.iter().map(row).chain(ll1))
}

pub(crate) fn analysis_text(analysis: &Analysis<'_>) -> String {
    let grammar = analysis.grammar;
    let sets = ll::rows(grammar).map(|nonterminal| {
        let first = grammar.shown_first(&[nonterminal.into()]);
        let mut members: Vec<_> = first.terminals.iter().map(|each| print::symbol(grammar, each)).collect();
        members.extend(first.nullable.then_some(print::EPSILON.into()));
        vec![
            print::symbol(grammar, nonterminal).into_owned(),
            if grammar.vanishes(&[nonterminal.into()]) { "yes" } else { "no" }.to_owned(),
            format!("{{{}}}", members.join(", ")),
            print::set(grammar, &grammar.shown_follow(nonterminal)),
        ]
    });
    let mut verdicts: Vec<String> = [analysis.class().1].into_iter().chain(analysis.ll1_verdict()).collect();
    verdicts.dedup();
    let sentences: Vec<String> = analysis.sentences.iter().map(|each| print::form(grammar, each)).collect();
    let mut sections = vec![
        section("Rules", &print::numbered_rules(grammar, true).join("\n")),
        columns(&["Symbol", "Nullable", "FIRST", "FOLLOW"], sets),
        section(
            "Shortest sentences",
            &if sentences.is_empty() { "none found".into() } else { sentences.join("\n") },
        ),
        summary_text(&analysis.summary),
        verdicts.join("\n") + "\n",
    ];
    if let (Some((method, conflicts)), Some((_, counts))) =
        (&analysis.explained, analysis.summary.strongest_insufficient())
    {
        let texts = conflicts.iter().map(|(_, text)| text.as_str());
        sections.push(conflicts_section((*method).into(), texts.collect(), counts.conflicts));
    }
    if let Some(cells @ 1..) = analysis.summary.ll1_conflicts {
        let texts = analysis.ll1_explained.iter().map(|(_, text)| text.as_str());
        sections.push(conflicts_section(AnyMethod::Ll1, texts.collect(), cells));
    }
    if let Some(Ambiguity { sentence, derivations }) = &analysis.ambiguity {
        let title = format!("Two parse trees of `{}`", print::form(grammar, sentence));
        sections.push(section(&title, &derivations.each_ref().map(|each| tree(grammar, each)).join("\n\n")));
    }
    if !analysis.warnings.is_empty() {
        let warnings: Vec<String> =
            analysis.warnings.iter().map(|each| each.to_string().replace('\n', "; ")).collect();
        sections.push(section("Warnings", &warnings.join("\n")));
    }
    sections.join("\n")
}

/// The conflicts that are explained, and how many of the table's `cells` with one are not.
fn conflicts_section(method: AnyMethod, explained: Vec<&str>, cells: usize) -> String {
    let more = match cells.saturating_sub(explained.len()) {
        0 => String::new(),
        more => format!("\n\nAnd {more} more."),
    };
    section(&format!("{method} conflicts"), &(explained.join("\n\n") + &more))
}

fn section(title: &str, body: &str) -> String {
    let lines =
        body.lines().map(|line| if line.is_empty() { "\n".to_owned() } else { format!("  {line}\n") });
    format!("{title}\n{}", lines.collect::<String>())
}

/// Aligned columns, as many as the header has.
fn columns(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let mut lines: Vec<Vec<String>> = vec![header.iter().map(|&title| title.to_owned()).collect()];
    for row in rows {
        let cells: Vec<_> =
            row.iter().take(header.len()).map(|cell| textwrap::wrap(cell, WIDEST_CELL)).collect();
        let line = |line: usize| {
            cells.iter().map(|cell| cell.get(line).map_or("", |text| text).to_owned()).collect()
        };
        lines.extend((0..cells.iter().map(Vec::len).max().unwrap_or(0)).map(line));
    }
    let width =
        |column: usize| lines.iter().filter_map(|line| Some(line.get(column)?.width())).max().unwrap_or(0);
    let widths: Vec<usize> = (0..header.len()).map(width).collect();
    let padded = |(cell, width): (&String, &usize)| cell.clone() + &" ".repeat(width + 2 - cell.width());
    lines
        .iter()
        .map(|line| line.iter().zip(&widths).map(padded).collect::<String>().trim_end().to_owned() + "\n")
        .collect()
}

/// The parse tree of a rightmost derivation, a node on each line. A chain of only children shares a line.
fn tree(grammar: &Grammar, derivation: &[RuleId]) -> String {
    // A rightmost derivation visits the tree right to left, so the nodes' children are found first.
    let mut nodes: Vec<(Symbol, std::ops::Range<usize>)> = vec![(grammar.written_start().into(), 0..0)];
    let mut open = vec![0];
    for &rule in derivation {
        let Some(parent) = open.pop() else { break };
        let first = nodes.len();
        nodes.extend(grammar.without_marker(&grammar.rule(rule).body).iter().map(|&symbol| (symbol, 0..0)));
        nodes[parent].1 = first..nodes.len();
        open.extend((first..nodes.len()).filter(|&child| nodes[child].0.nonterminal().is_some()));
    }
    let mut lines = Vec::new();
    let mut pending = vec![(0, String::new(), String::new())];
    while let Some((node, mut line, indent)) = pending.pop() {
        let (symbol, children) = &nodes[node];
        line += &print::symbol(grammar, *symbol);
        match children.len() {
            0 if symbol.nonterminal().is_some() => lines.push(format!("{line} ─ {}", print::EPSILON)),
            1 => pending.push((children.start, line + " ─ ", indent)),
            _ => {
                lines.push(line);
                let indent: String = indent.chars().take(3 * DEEPEST_INDENT).collect();
                pending.extend(children.clone().rev().map(|child| {
                    let (branch, trunk) =
                        if child + 1 == children.end { ("└─ ", "   ") } else { ("├─ ", "│  ") };
                    (child, format!("{indent}{branch}"), format!("{indent}{trunk}"))
                }));
            }
        }
    }
    lines.join("\n")
}
