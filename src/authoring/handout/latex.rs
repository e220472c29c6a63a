//! A handout or a key as a LaTeX document.

use std::collections::BTreeSet;

use super::outline::{self, Piece};
use crate::document::printable;
use crate::exercise::Exercise;
use crate::marking::{Fact, StateFacts, TreeFacts, Work};

/// A table is set in pieces of this many rows, so that it can break across pages.
const ROWS: usize = 30;

/// A tree of more nodes would be too small to read, so it is set as an outline.
const MOST_DRAWN: usize = 80;

const PICTURE: &str = r"\begin{tikzpicture}";

const PREAMBLE: &str = r"\documentclass[11pt]{article}
\usepackage{iftex}
\ifPDFTeX\usepackage[T1]{fontenc}\usepackage{lmodern}\fi
\usepackage[margin=2.2cm]{geometry}
\usepackage{graphicx}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\raggedright
\frenchspacing
% Shrinks what is wider than the line.
\newcommand{\fit}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}}
";

#[rustfmt::skip]
const MATH: &[(char, &str)] = &[
    ('ε', "varepsilon"), ('ϵ', "epsilon"), ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"),
    ('λ', "lambda"), ('μ', "mu"), ('π', "pi"), ('σ', "sigma"), ('τ', "tau"), ('ω', "omega"), ('Σ', "Sigma"),
    ('→', "rightarrow"), ('⇒', "Rightarrow"), ('∅', "emptyset"), ('∪', "cup"), ('∧', "wedge"), ('∨', "vee"),
    ('≤', "leq"), ('≥', "geq"), ('≠', "neq"), ('⊣', "dashv"), ('⊢', "vdash"), ('⊥', "bot"), ('•', "bullet"),
    ('⟨', "langle"), ('⟩', "rangle"), ('′', "prime"), ('~', "sim"),
];

/// The sheets in one document. Each starts a page, and counts its pages from 1.
pub(crate) fn latex(exercises: &[Exercise]) -> String {
    let sheets: Vec<String> = exercises.iter().map(|exercise| sheet(&outline::handout(exercise))).collect();
    document(&sheets.join("\n\n\\clearpage\\setcounter{page}{1}\n\n"))
}

pub(crate) fn key_in_latex(exercise: &Exercise) -> String {
    document(&sheet(&outline::key(exercise)))
}

fn document(body: &str) -> String {
    let tikz = if body.contains(PICTURE) { "\\usepackage{tikz}\n" } else { "" };
    format!("{PREAMBLE}{tikz}{}\\begin{{document}}\n\n{body}\n\n\\end{{document}}\n", stand_ins(body))
}

fn sheet(pieces: &[Piece]) -> String {
    let has_parts = pieces.iter().any(|piece| matches!(piece, Piece::PartHeading(_)));
    let heading = |command: &str, text: &str| format!("\\{command}*{{{}}}", escaped(text));
    let block = |(index, piece): (usize, &Piece)| match piece {
        Piece::Title(title) => heading("section", title),
        Piece::PartHeading(text) => heading("subsection", text),
        Piece::QuestionHeading(text) => heading(if has_parts { "subsubsection" } else { "subsection" }, text),
        Piece::Prose(text) if matches!(pieces.get(index + 1), Some(Piece::Rules(_) | Piece::Work(_))) => {
            prose(text) + "\\par\\nopagebreak"
        }
        Piece::Prose(text) => prose(text),
        Piece::Rules(rules) => lines(rules.iter().map(|rule| code(rule))),
        Piece::Work(shown) => work(shown),
    };
    pieces.iter().enumerate().map(block).collect::<Vec<_>>().join("\n\n")
}

/// pdfLaTeX stops at a character that it has no font for, so each of those is shown by its number.
fn stand_ins(body: &str) -> String {
    let foreign: BTreeSet<char> = body.chars().filter(|&c| c > 'ÿ').collect();
    let stand_in = |c: char| {
        let code = format!("{:04X}", u32::from(c));
        format!(
            "\\ifPDFTeX\\ifcsname u8:\\detokenize{{{c}}}\\endcsname\\else\
             \\DeclareUnicodeCharacter{{{code}}}{{[U+{code}]}}\\fi\\fi\n"
        )
    };
    foreign.into_iter().map(stand_in).collect()
}

fn work(work: &Work) -> String {
    let facts = |facts: &[Fact]| facts.iter().map(|fact| fact.found.clone()).collect::<Vec<_>>();
    match work {
        Work::List(list) if list.is_empty() => "None.".to_owned(),
        Work::List(list) => lines(facts(list).iter().map(|fact| code(fact))),
        Work::Trees(trees) => trees.iter().map(tree).collect::<Vec<_>>().join("\\qquad\n"),
        Work::Sets(sets) => {
            lines(sets.iter().map(|(name, set)| code(&format!("{name} = {{{}}}", facts(set).join(", ")))))
        }
        Work::Grid { header, rows } => {
            let row = |cells: &[String]| cells.iter().map(|cell| code(cell)).collect::<Vec<_>>().join(" & ");
            let piece = |rows: &[Vec<Fact>]| {
                let rows = std::iter::once(row(header)).chain(rows.iter().map(|cells| row(&facts(cells))));
                tabular(
                    &format!("|r|{}", "l|".repeat(header.len() - 1)),
                    &rows.map(|row| vec![row]).collect::<Vec<_>>(),
                )
            };
            rows.chunks(ROWS).map(piece).collect::<Vec<_>>().join("\n\n")
        }
        Work::Automaton(states) => {
            let state = |state: &StateFacts| {
                let name = vec![format!("\\textbf{{State {}}}", escaped(&state.name.found))];
                let items = state.items.iter().map(|item| code(&item.found)).collect();
                let edges = state
                    .edges
                    .iter()
                    .map(|e| format!("on {} to {}", code(&e.symbol), escaped(&e.target.found)));
                tabular("|l|", &[name, items, edges.collect()])
            };
            let states: Vec<String> = states.iter().map(state).collect();
            format!("{{\\small\\setlength{{\\lineskip}}{{1ex}}\n{}\\par}}", states.join("\n"))
        }
    }
}

/// A picture with the leaves side by side, and each node above the middle of its children.
fn tree(tree: &TreeFacts) -> String {
    let nodes = &tree.nodes;
    if nodes.len() > MOST_DRAWN {
        return lines(
            nodes.iter().map(|(depth, label)| format!("\\hspace*{{{depth}ex}}{}", code(&label.found))),
        );
    }
    let (mut picture, mut right_edge) = (Vec::new(), 0);
    // The nodes that have no parent yet: each one's depth, index and distance from the right, in half letters.
    let mut orphans: Vec<(usize, usize, usize)> = Vec::new();
    for (index, (depth, label)) in nodes.iter().enumerate().rev() {
        let children = orphans.split_off(orphans.partition_point(|&(own, ..)| own <= *depth));
        let middle = match (children.first(), children.last()) {
            (Some(&(.., one)), Some(&(.., other))) => one.midpoint(other),
            _ => {
                // A chain of only children stands in one column, which must hold its longest name.
                let chain =
                    nodes[..index].iter().rev().zip(1..).take_while(|((own, _), up)| own + up == *depth);
                let names = chain.map(|((_, name), _)| name).chain([label]);
                let half = 2 + names.map(|name| name.found.chars().count()).max().unwrap_or(0).min(30);
                right_edge += 2 * half;
                right_edge - half
            }
        };
        picture
            .push(format!("\\node (n{index}) at (-{middle}, -{depth}) {{\\strut{}}};", code(&label.found)));
        picture.extend(
            children.iter().map(|(_, child, _)| format!("\\draw (n{index}.south) -- (n{child}.north);")),
        );
        orphans.push((*depth, index, middle));
    }
    format!(
        "\\fit{{{PICTURE}[x=0.26em, y=5.5ex, inner sep=1pt, baseline=(n0)]\n{}\n\\end{{tikzpicture}}}}",
        picture.join("\n")
    )
}

/// Groups of rows, with a rule round each.
fn tabular(columns: &str, groups: &[Vec<String>]) -> String {
    let groups = groups.iter().filter(|rows| !rows.is_empty());
    let body: String = groups.map(|rows| rows.join(" \\\\\n") + " \\\\ \\hline\n").collect();
    format!("\\fit{{\\begin{{tabular}}[t]{{{columns}}} \\hline\n{body}\\end{{tabular}}}}")
}

fn lines(lines: impl Iterator<Item = String>) -> String {
    format!("\\begin{{quote}}\n{}\n\\end{{quote}}", lines.collect::<Vec<_>>().join(" \\\\\n"))
}

/// A paragraph for each line. What stands between backticks is code.
fn prose(text: &str) -> String {
    let paragraph = |line: &str| -> String {
        let part = |(index, part): (usize, &str)| if index % 2 == 1 { code(part) } else { escaped(part) };
        if line.matches('`').count() % 2 == 1 {
            escaped(line)
        } else {
            line.split('`').enumerate().map(part).collect()
        }
    };
    text.lines().map(paragraph).collect::<Vec<_>>().join("\n\n")
}

/// Symbols that look like an arrow or a dot are printed in quotes, so those words are notation,
/// unless one stands alone, as in a column's heading.
fn code(text: &str) -> String {
    let word = |word: &str| match word {
        _ if word == text => escaped(word),
        "->" => escaped("→"),
        _ if word.starts_with('.') && matches!(&word[1..], "" | "," | ";") => {
            escaped(&word.replace('.', "•"))
        }
        _ => escaped(word),
    };
    format!(
        "\\texttt{{{}}}",
        text.split(' ').map(word).collect::<Vec<_>>().join(" ").replace('\'', "\\textquotesingle{}")
    )
}

fn escaped(text: &str) -> String {
    let mut out = String::new();
    let text = printable(text);
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match (character, MATH.iter().find(|&&(sign, _)| sign == character)) {
            (_, Some((_, name))) => out += &format!("$\\{name}$"),
            ('$' | '#' | '_' | '&' | '%' | '{' | '}', _) => out.extend(['\\', character]),
            ('\\', _) => out += "\\textbackslash{}",
            ('^', _) => out += "\\textasciicircum{}",
            ('`', _) => out += "\\textasciigrave{}",
            ('"', _) => out += "\\textquotedbl{}",
            ('\n', _) => out.push(' '),
            // Two of these would be set as one sign.
            ('-' | '<' | '>' | ',', _) if characters.peek() == Some(&character) => {
                out.extend([character, '{', '}'])
            }
            _ => out.push(character),
        }
    }
    out
}
