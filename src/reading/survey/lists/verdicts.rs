//! Answers of yes or no: which classes a grammar is in, and which inputs are in its language.

use crate::document::{Block, Cell};
use crate::grammar::Terminal;
use crate::notation::{Answer, Lexicon};
use crate::reading::assemble::claims::verdicts;
use crate::reading::find::{Context, Find, Standing};
use crate::reading::page::{Piece, Text, clusters, texts, transposed};
use crate::reading::prose::unnumbered;
use crate::reading::words::{
    BECAUSE, BUT, IS, NEUTRAL, NO, NOT, RESULT, THEREFORE, YES, after_word, is_one_of, mentions, word_starts,
};

/// The longest line that is searched for a verdict.
const LONGEST_LINE: usize = 1_000;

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

/// A grid's columns are read as lines too.
fn lines(lexicon: &Lexicon, pieces: &[Piece<'_>]) -> Vec<Text> {
    let mut lines = Vec::new();
    for piece in pieces {
        lines.extend(texts(lexicon, &[*piece]));
        if let Block::Grid(grid) = piece.block {
            // An empty column is only its heading, and `T` there is no "true".
            let columns = transposed(grid).rows;
            let filled = columns.iter().filter(|column| column.iter().skip(1).any(Cell::is_filled));
            lines.extend(piece.rows(lexicon, filled.map(Vec::as_slice)));
        }
    }
    lines.retain(|line| line.text.len() <= LONGEST_LINE);
    lines
}

/// The yes or no that opens `text`. "No conflicts" is none.
fn opening_verdict(text: &str) -> Option<bool> {
    let word =
        text.split(|c: char| c.is_whitespace() || ",;.:!(}\"。".contains(c)).next().unwrap_or_default();
    let rest = &text[word.len()..];
    let runs_on = rest
        .strip_prefix(' ')
        .is_some_and(|next| next.starts_with(char::is_alphabetic) && method_at(next).is_none());
    let is_noun = runs_on
        && (word.len() == 1 || mentions(&text[..text.ceil_char_boundary(32)], &["conflict", "conflicts"]));
    is_one_of(word, YES)
        .then_some(true)
        .or((is_one_of(word, NO) || word == "*").then_some(false))
        .filter(|_| !is_noun)
}

/// A lone yes or no on each line, for as many subjects as are asked about.
fn bare<Subject: Clone>(
    lines: &[Text],
    subjects: &[Subject],
    make: impl Fn(Vec<(Subject, bool, &Text)>) -> Find,
) -> Vec<Find> {
    // `T` and `F` are true and false only on their own.
    let is_word = |text: &&str| !text.get(1..).is_some_and(|rest| rest.starts_with(' '));
    let verdict = |line: &Text| {
        let text = unnumbered(&line.text);
        let text =
            after_word(text, RESULT).and_then(|rest| rest.strip_prefix(':')).map_or(text, str::trim_start);
        opening_verdict(Some(text).filter(|text| is_word(text) || !text.starts_with(char::is_alphabetic))?)
    };
    let said: Vec<(&Text, bool)> = lines.iter().filter_map(|line| Some((line, verdict(line)?))).collect();
    let find = |cluster: &[(&Text, bool)]| {
        make(subjects.iter().cloned().zip(cluster).map(|(of, &(line, holds))| (of, holds, line)).collect())
            .standing(Standing::Bare)
    };
    clusters(&said).flat_map(|cluster| cluster.chunks_exact(subjects.len().max(1))).map(find).collect()
}

pub(crate) fn find_classes(context: Context<'_>, pieces: &[Piece<'_>]) -> Vec<Find> {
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
        said.extend(sentences.filter_map(conclusion).flatten());
    }
    said
}

/// The verdicts of a whole sentence, or of what it concludes from its reasons.
fn conclusion(text: &str) -> Option<Vec<Said>> {
    let text = text.trim_end_matches(['.', ';', '。', '!']).trim_start();
    let gives_reason = after_word(text, BECAUSE).is_some();
    let clauses =
        word_starts(text).filter_map(|start| start.strip_prefix(',').or(after_word(start, &["grammar"])));
    let after_reason = clauses.filter(|_| gives_reason);
    let concluded = word_starts(text).filter_map(|start| after_word(start, THEREFORE));
    [text]
        .into_iter()
        .chain(concluded)
        .chain(after_reason)
        .take(12)
        .filter_map(sentence)
        .find(|said| !said.is_empty())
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

/// `a b: yes`, `a b is not in the language`, `a b ∈ L`, or a grid of inputs and verdicts.
pub(crate) fn find_members(context: Context<'_>, pieces: &[Piece<'_>]) -> Vec<Find> {
    const INSIDE: &[&str] =
        &["∈", "accepted", "accept", "in ", "is in", "is accepted", "is a sentence", "belongs", "valid"];
    const OUTSIDE: &[&str] =
        &["∉", "rejected", "reject", "not", "is not", "is rejected", "does not", "invalid"];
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
    let said_on = |line: &Text| {
        let text = unnumbered(&line.text);
        text.match_indices([' ', ':']).map(|(at, _)| at).take(80).find_map(|at| {
            let input = lexicon
                .tokens(text[..at].trim_matches([' ', '"']))
                .ok()
                .filter(|input| at > 0 && inputs.contains(input))?;
            let rest = text[at..].trim_start_matches([' ', ':', '=', '-', '—', '→', '>']);
            let told = after_word(rest, OUTSIDE).map(|_| false).or(after_word(rest, INSIDE).map(|_| true));
            Some((input, opening_verdict(rest).or(told)?))
        })
    };
    let said: Vec<(&Text, _)> = lines.iter().filter_map(|line| Some((line, said_on(line)?))).collect();
    let listed = clusters(&said).map(|cluster| {
        make(cluster.iter().map(|(line, (input, holds))| (input.clone(), *holds, *line)).collect())
    });
    listed.chain(bare(&lines, &inputs, make)).collect()
}
