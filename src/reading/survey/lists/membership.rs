//! Which inputs are said to be in a grammar's language.

use super::verdicts::{bare, lines, opening_verdict};
use crate::grammar::Terminal;
use crate::notation::{Answer, Lexicon};
use crate::reading::assemble::claims::verdicts;
use crate::reading::find::{Context, Find};
use crate::reading::page::{Piece, Text, clusters};
use crate::reading::prose::unnumbered;
use crate::reading::words::{BUT, after_word};

const INSIDE: &[&str] =
    &["∈", "accepted", "accept", "in ", "is in", "is accepted", "is a sentence", "belongs", "valid"];
const OUTSIDE: &[&str] = &["∉", "rejected", "reject", "not", "is not", "is rejected", "does not", "invalid"];

/// `a b: yes`, `a b is not in the language`, `a b ∈ L`, or a grid of inputs and verdicts.
pub(crate) fn find(context: Context<'_>, pieces: &[Piece<'_>]) -> Vec<Find> {
    let (lexicon, lines) = (context.lexicon, lines(context.lexicon, pieces));
    let make = |said: Vec<(Vec<Terminal>, bool, &Text)>| {
        let (mut faults, blocks) = (Vec::new(), Vec::from_iter(said.iter().map(|(.., line)| line.block)));
        let answer = Answer::Membership(verdicts(
            said.into_iter().map(|(of, holds, line)| (of, Ok(holds), line.place)),
            &mut faults,
        ));
        Find::new(answer, faults).in_blocks(blocks)
    };
    let inputs: Vec<Vec<Terminal>> = context
        .wanted
        .about
        .iter()
        .map(|input| input.iter().filter_map(|symbol| symbol.terminal()).collect())
        .collect();
    let mut said = Vec::new();
    for line in &lines {
        let text = unnumbered(&line.text);
        let mut clauses: Vec<_> =
            clauses(text).filter_map(|clause| said_in(lexicon, &inputs, clause)).collect();
        if clauses.len() < 2 {
            clauses = Vec::from_iter(said_in(lexicon, &inputs, text));
        }
        said.extend(clauses.into_iter().map(|verdict| (line, verdict)));
    }
    let listed = clusters(&said).map(|cluster| {
        make(cluster.iter().map(|(line, (input, holds))| (input.clone(), *holds, *line)).collect())
    });
    listed.chain(bare(&lines, &inputs, make)).collect()
}

fn clauses(text: &str) -> impl Iterator<Item = &str> {
    let parts =
        text.split([',', ';']).flat_map(|part| part.split(" and ")).flat_map(|part| part.split(" et "));
    parts.map(str::trim).map(|part| after_word(part, BUT).map_or(part, str::trim_start))
}

/// The input that opens `text`, and the verdict that follows it at once or after a reason.
fn said_in(lexicon: &Lexicon, inputs: &[Vec<Terminal>], text: &str) -> Option<(Vec<Terminal>, bool)> {
    let verdict = |text: &str| {
        let told = after_word(text, OUTSIDE).map(|_| false).or(after_word(text, INSIDE).map(|_| true));
        opening_verdict(text).or(told)
    };
    text.match_indices([' ', ':']).map(|(at, _)| at).take(80).find_map(|at| {
        let input = lexicon
            .tokens(text[..at].trim_matches([' ', '"']))
            .ok()
            .filter(|input| at > 0 && inputs.contains(input))?;
        let rest = text[at..].trim_start_matches([' ', ':', '=', '-', '—', '→', '>']);
        let closing = || {
            let (_, last) = rest.rsplit_once(". ").filter(|_| text[at..].trim_start().starts_with(':'))?;
            verdict(last).filter(|_| !last.trim().contains(' '))
        };
        Some((input, closing().or_else(|| verdict(rest))?))
    })
}
