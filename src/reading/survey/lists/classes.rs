//! Which classes a grammar is said to be in.

use super::verdicts::{bare, lines, opening_verdict};
use crate::notation::Answer;
use crate::reading::assemble::claims::verdicts;
use crate::reading::find::{Context, Find};
use crate::reading::page::{Piece, Text, clusters};
use crate::reading::prose::unnumbered;
use crate::reading::words::{
    BECAUSE, BUT, IS, NEUTRAL, NOT, SUPPOSES, THEREFORE, after_word, mentions, word_starts,
};

/// How many clauses of a sentence are tried as its conclusion.
const MOST_CLAUSES: usize = 12;

/// The LR classes from the smallest to the largest.
const NESTED: [&str; 4] = ["lr0", "slr1", "lalr1", "lr1"];

/// Each method's key and spellings, a longer one before any that it starts with.
const METHODS: [(&str, &[&str]); 5] = [
    ("lalr1", &["lalr(1)", "lalr (1)", "lalr1", "lalr"]),
    ("slr1", &["slr(1)", "slr (1)", "slr1", "slr"]),
    ("lr0", &["lr(0)", "lr (0)", "lr0"]),
    (
        "lr1",
        &["canonical lr(1)", "canonical lr", "clr(1)", "clr", "lr(1)", "lr (1)", "lr1", "规范lr", "规范 lr"],
    ),
    ("ll1", &["ll(1)", "ll (1)", "ll1"]),
];

/// A method, whether the grammar is said to be in its class, and whether a sentence says so.
type Said = (&'static str, bool, bool);

/// The key of the method that opens `text`, and the text after it.
fn method_at(text: &str) -> Option<(&'static str, &str)> {
    METHODS.iter().find_map(|&(method, names)| Some((method, after_word(text, names)?)))
}

/// Each method that `text` names, and the text after it.
pub(crate) fn methods_in(text: &str) -> impl Iterator<Item = (&'static str, &str)> {
    let mut after = text.len();
    word_starts(text).filter_map(move |start| {
        method_at(start).filter(|_| start.len() <= after).inspect(|(_, rest)| after = rest.len())
    })
}

pub(crate) fn find(context: Context<'_>, pieces: &[Piece<'_>]) -> Vec<Find> {
    let (lines, asked) = (lines(context.lexicon, pieces), &context.wanted.classes);
    let make = |said: Vec<(&'static str, bool, &Text)>| {
        let mut faults = Vec::new();
        let answer = Answer::Verdicts(verdicts(
            said.iter().map(|&(of, holds, line)| (of, Ok(holds), line.place)),
            &mut faults,
        ));
        Find::new(answer, faults).in_blocks(said.iter().map(|(.., line)| line.block))
    };
    // A sentence may run on into the next line.
    let with_next = |at: usize| {
        let next = lines.get(at + 1).filter(|next| !next.after_gap && next.block != lines[at].block);
        let next = next.filter(|next| methods_in(&next.text).next().is_none())?;
        let gap = if next.text.starts_with(|c: char| c > '\u{2e7f}') { "" } else { " " };
        Some(said_on(&[&lines[at].text, gap, &next.text].concat()))
    };
    let mut said: Vec<(&Text, Said)> = Vec::new();
    for (at, line) in lines.iter().enumerate().filter(|(_, line)| methods_in(&line.text).next().is_some()) {
        let own = Some(said_on(&line.text)).filter(|own| !own.is_empty()).or_else(|| with_next(at));
        said.extend(own.into_iter().flatten().map(|own| (line, own)));
    }
    // What is said of a method again, further down, is said of another grammar.
    let is_one = |(above, (one, ..)): &(&Text, Said), (below, (other, ..)): &(&Text, Said)| {
        one != other || below.block <= above.block + 2
    };
    let mut finds = bare(&lines, &asked[..usize::from(asked.len() == 1)], make);
    finds.retain(|_| asked.len() == 1);
    for cluster in clusters(&said).flat_map(|cluster| cluster.chunk_by(is_one)) {
        // A verdict in a list is the answer, whatever the sentences around it say of that method.
        let listed: Vec<&str> = cluster.iter().filter(|(_, said)| !said.2).map(|(_, said)| said.0).collect();
        let own = cluster.iter().filter(|(_, (method, _, is_told))| !is_told || !listed.contains(method));
        let mut said: Vec<_> = own.map(|&(line, (method, holds, _))| (method, holds, line)).collect();
        if listed.is_empty() {
            add_implied(&mut said);
        }
        said.retain(|(method, ..)| asked.contains(method));
        // A method that is spoken of, but not in a way that is understood, is not simply unanswered.
        let near = lines
            .iter()
            .filter(|line| line.passage == cluster[0].0.passage && !line.text.ends_with([':', '?']));
        let is_open = |(method, rest): &(&str, &str)| {
            asked.contains(method) && said.iter().all(|(own, ..)| own != method) && !rest.trim().is_empty()
        };
        let unclear = near
            .filter(|_| !said.is_empty())
            .find(|line| methods_in(&line.text).any(|spoken| is_open(&spoken)));
        let unclear = unclear
            .map(|line| context.fault(line.place, "it is not clear what this says of the grammar's class"));
        let mut find = make(said);
        find.faults.extend(unclear);
        finds.extend((!find.blocks.is_empty()).then_some(find));
    }
    finds
}

/// `LR(0): no`, `[x] SLR(1)`, or sentences.
fn said_on(text: &str) -> Vec<Said> {
    let listed = |(method, rest): (&'static str, &str)| {
        Some((
            method,
            opening_verdict(rest.trim_start_matches([' ', ':', '=', '?', '-', '—', '→', '>', '"']))?,
            false,
        ))
    };
    let mut said: Vec<Said> = methods_in(text).filter_map(listed).collect();
    // After several questions, a yes or no need not answer the last.
    if methods_in(text).filter(|(_, rest)| rest.starts_with('?')).count() > said.len() {
        said.clear();
    }
    let ticked = text.strip_prefix('[').and_then(|rest| rest.split_once(']')).filter(|_| said.is_empty());
    said.extend(
        ticked
            .and_then(|(tick, rest)| Some((method_at(rest.trim_start())?.0, !tick.trim().is_empty(), false))),
    );
    if said.is_empty() {
        let sentences = unnumbered(text)
            .split_inclusive(['.', ';', '。', '?', '!'])
            .filter(|sentence| !sentence.ends_with('?'));
        said.extend(sentences.flat_map(conclusion));
    }
    said
}

/// The verdicts of a whole sentence, or of the clauses that it concludes with.
fn conclusion<'t>(text: &'t str) -> Vec<Said> {
    let text = text.trim_end_matches(['.', ';', '。', '!']).trim_start();
    let gives_reason = after_word(text, BECAUSE).is_some();
    // The length of the text from the first word that only supposes.
    let supposed = word_starts(text).find(|start| after_word(start, SUPPOSES).is_some()).map_or(0, str::len);
    let clause = |start: &'t str| {
        let is_subject = after_word(start, &["it"]).is_some()
            || (gives_reason && after_word(start, &["grammar"]).is_some());
        let own = start.strip_prefix(',').or(is_subject.then_some(start)).filter(|_| start.len() >= supposed);
        after_word(start, THEREFORE).or(own)
    };
    let mut said = sentence(text).unwrap_or_default();
    let commas = text.match_indices(',').map(|(at, _)| &text[at..]);
    for later in
        word_starts(text).chain(commas).filter_map(clause).take(MOST_CLAUSES).filter_map(sentence).flatten()
    {
        said.extend(said.iter().all(|earlier| earlier.0 != later.0).then_some(later));
    }
    said
}

/// "LALR(1) but not SLR(1)" settles the other two LR methods as well, and a sentence need not say so.
fn add_implied(said: &mut Vec<(&'static str, bool, &Text)>) {
    for (rank, method) in NESTED.into_iter().enumerate() {
        let implies = |(other, holds, _): &&(&str, bool, &Text)| {
            NESTED.iter().position(|each| each == other).is_some_and(|other| *holds == (other < rank))
        };
        if said.iter().all(|(own, ..)| *own != method)
            && let Some(&(_, holds, line)) = said.iter().find(implies)
        {
            said.push((method, holds, line));
        }
    }
}

/// The verdicts of a plain sentence such as "The grammar is LR(1), but neither LALR(1) nor SLR(1)".
/// Any other word could turn its sense, so then it is not read at all.
fn sentence(text: &str) -> Option<Vec<Said>> {
    let mut said = Vec::new();
    // `None` after "not A,": the next method may or may not be denied too.
    let (mut holds, mut rest) = (Some(true), text.trim_start());
    while !rest.is_empty() && after_word(rest.trim_start_matches('('), BECAUSE).is_none() {
        rest = if let Some((method, after)) = method_at(rest) {
            said.push((method, holds?, true));
            holds = holds.filter(|&holds| holds);
            after
        } else if let Some(after) = after_word(rest, NOT) {
            holds = Some(false);
            after
        } else if let Some(after) = after_word(rest, BUT) {
            holds = Some(true);
            after
        } else if let Some(after) = after_word(rest, IS) {
            // Most languages deny before the verb.
            holds = holds.or(Some(true));
            after
        } else if let Some(after) = after_word(rest, &["or"]) {
            holds = holds.is_none().then_some(false);
            after
        } else {
            after_word(rest, NEUTRAL)
                .or(after_word(rest, THEREFORE))
                .or(rest.strip_prefix([',', ':', '(', ')']))?
        }
        .trim_start();
    }
    // A method's name alone says nothing.
    Some(said).filter(|_| mentions(text, IS) || mentions(text, NOT))
}
