//! Parse trees and derivations.
//!
//! `trees` finds the trees: in brackets, as an `outline`, drawn in text (`art`), or in a `diagram` or its source.
//! `steps` cuts a line into sentential forms, and `derivations` joins the lines. Here the parses are grouped into
//! answers.

mod art;
mod data;
mod derivations;
mod diagram;
mod outline;
mod steps;
mod trees;

pub(crate) use data::from_data;

use crate::document::{Fault, Place};
use crate::grammar::{Grammar, Order, Terminal};
use crate::notation::tree::{Label, WrittenDerivation, WrittenNode, WrittenParses, WrittenTree};
use crate::notation::{Answer, Shape};
use crate::reading::find::{Context, Find, Standing};
use crate::reading::page::{Piece, Text, texts};
use crate::reading::words::{after_word, mentions};

/// Ways to say that an input has no parse.
const NO_PARSE: &[&str] = &[
    "not in the language",
    "not in l",
    "not a sentence",
    "no parse",
    "no tree",
    "no derivation",
    "no leftmost",
    "no rightmost",
    "no such",
    "cannot be derived",
    "can't be derived",
    "cannot be parsed",
    "cannot be generated",
    "not derivable",
    "does not derive",
    "does not generate",
    "rejected",
    "∉",
];

/// Ways to say that no sentence has two.
const UNAMBIGUOUS: &[&str] = &["unambiguous", "not ambiguous", "isn't ambiguous", "无二义", "没有二义"];

/// One tree or derivation on the page.
struct Parse {
    written: Written,
    blocks: Vec<usize>,
    passage: usize,
    /// Whether little speaks for its being meant as a parse: it may be a rule, or a remark in passing.
    is_slight: bool,
    faults: Vec<Fault>,
    doubts: Vec<Fault>,
}

enum Written {
    Tree(WrittenTree),
    Derivation(WrittenDerivation),
}

impl Parse {
    fn new(written: Written, blocks: Vec<usize>, passage: usize) -> Self {
        Self { written, blocks, passage, is_slight: false, faults: Vec::new(), doubts: Vec::new() }
    }

    fn sentence(&self, grammar: &Grammar) -> Option<Vec<Terminal>> {
        match &self.written {
            Written::Tree(tree) => tree.sentence(grammar),
            Written::Derivation(derivation) => derivation.sentence(),
        }
    }

    fn order(&self, grammar: &Grammar) -> Option<Order> {
        if let Written::Derivation(derivation) = &self.written { derivation.order(grammar) } else { None }
    }
}

pub(crate) fn find(context: Context<'_>, pieces: &[Piece<'_>]) -> Result<Vec<Find>, Fault> {
    let mut denials = texts(context.lexicon, pieces);
    denials.retain(|line| says_none(context, line));
    let mut finds = Vec::new();
    for group in groups(context, parses(context, pieces)?) {
        let is_beside = |line: &mut Text| group.iter().any(|parse| parse.passage == line.passage);
        let beside: Vec<Text> = denials.extract_if(.., is_beside).collect();
        finds.push(answer(context, group, &beside));
    }
    let alone = denials.chunk_by(|a, b| a.passage == b.passage);
    finds.extend(alone.map(|lines| answer(context, Vec::new(), lines)));
    Ok(finds)
}

/// Those that could answer the question, in the order of the page.
fn parses(context: Context<'_>, pieces: &[Piece<'_>]) -> Result<Vec<Parse>, Fault> {
    let mut parses = trees::find(context, pieces)?;
    let mut rest = pieces.to_vec();
    let in_trees: rustc_hash::FxHashSet<usize> =
        parses.iter().flat_map(|tree| tree.blocks.iter().copied()).collect();
    rest.retain(|piece| !in_trees.contains(&piece.index));
    match context.wanted.shape {
        Shape::Tree => {}
        Shape::Forms => parses = derivations::find(context, &rest)?,
        _ => parses.extend(derivations::find(context, &rest)?),
    }
    if parses.iter().any(|parse| !parse.is_slight) || !context.is_labelled {
        parses.retain(|parse| !parse.is_slight);
    }
    parses.sort_by_key(|parse| parse.blocks[0]);
    Ok(parses)
}

/// The parses of one passage are one answer if they are put forward for the same thing. The two that show an
/// ambiguity may also stand under a heading each.
fn groups(context: Context<'_>, parses: Vec<Parse>) -> Vec<Vec<Parse>> {
    let grammar = context.lexicon.grammar();
    let subject = |parse: &Parse| {
        (parse.sentence(grammar), parse.order(grammar).filter(|_| context.wanted.is_leftmost.is_some()))
    };
    let mut groups: Vec<(_, Vec<Parse>)> = Vec::new();
    for parse in parses {
        let own = subject(&parse);
        let belongs = |(theirs, group): &&mut ((_, Option<Order>), Vec<Parse>)| {
            let is_beside = group.last().is_some_and(|last| last.passage == parse.passage);
            match context.wanted.shape {
                Shape::Ambiguity => {
                    context.is_labelled || is_beside || (group.len() == 1 && own.0 == theirs.0)
                }
                _ => is_beside && own.0 == theirs.0 && own.1.zip(theirs.1).is_none_or(|(a, b)| a == b),
            }
        };
        let recent = if context.wanted.shape == Shape::Ambiguity { 1 } else { 8 };
        match groups.iter_mut().rev().take(recent).find(belongs) {
            Some((_, group)) => group.push(parse),
            None => groups.push((own, vec![parse])),
        }
    }
    groups.into_iter().map(|(_, group)| group).collect()
}

/// `denials` are the lines that say that there is no such parse.
fn answer(context: Context<'_>, parses: Vec<Parse>, denials: &[Text]) -> Find {
    let is_bare = parses.iter().all(|parse| parse.is_slight);
    let is_half = context.wanted.shape == Shape::Ambiguity && parses.len() == 1;
    let mut written = WrittenParses { says_none: !denials.is_empty(), ..WrittenParses::default() };
    let mut blocks: Vec<usize> = denials.iter().map(|line| line.block).filter(|_| is_bare).collect();
    let (mut faults, mut doubts) = (Vec::new(), Vec::new());
    if let Some(line) = denials.first().filter(|line| is_bare && !is_only_none(context, line)) {
        doubts.push(Fault::new(
            line.place,
            "this sentence was read as the answer `none`",
            "check that it means that",
        ));
    }
    for parse in parses {
        match parse.written {
            Written::Tree(tree) => written.trees.push(tree),
            Written::Derivation(derivation) => written.derivations.push(derivation),
        }
        blocks.extend(parse.blocks);
        faults.extend(parse.faults);
        doubts.extend(parse.doubts);
    }
    let standing = match (is_bare, is_half) {
        (true, _) => Standing::Bare,
        (false, true) => Standing::Working,
        (false, false) => Standing::Plain,
    };
    Find { doubts, ..Find::new(Answer::Parses(written), faults) }.in_blocks(blocks).standing(standing)
}

fn is_only_none(context: Context<'_>, line: &Text) -> bool {
    let text = line.text.trim_end_matches('.');
    text.eq_ignore_ascii_case("none") || (!text.starts_with(['-', '—']) && context.lexicon.is_nothing(text))
}

/// A copied question, with its "if" or its question mark, says nothing.
fn says_none(context: Context<'_>, line: &Text) -> bool {
    let text = &line.text[..line.text.ceil_char_boundary(400)];
    let ways = if context.wanted.shape == Shape::Ambiguity { UNAMBIGUOUS } else { NO_PARSE };
    let opens = after_word(text, &["none", "no"])
        .is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', ',', ':', ';']));
    let is_asked = text.ends_with('?') || mentions(text, &["if", "whether", "not unambiguous"]);
    !text.is_empty() && (is_only_none(context, line) || opens || (mentions(text, ways) && !is_asked))
}

fn unknown_label(nodes: &[WrittenNode], place: Place) -> Option<Fault> {
    let text = nodes
        .iter()
        .find_map(|node| if let Label::Unknown(text) = &node.label { Some(text) } else { None })?;
    let cause = format!("the label `{text}` is no symbol of the grammar, and may have been misread");
    Some(Fault::new(place, cause, "label each node with one symbol"))
}
