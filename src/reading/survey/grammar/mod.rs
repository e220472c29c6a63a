//! Grammars of the student's own.

mod blocks;
mod stages;

use blocks::{Definition, Written};
use rustc_hash::FxHashSet;
use stages::Given;

use crate::document::{Fault, Node, Place};
use crate::notation::written_grammar::{Vocabulary, WrittenGrammar};
use crate::notation::{Answer, leaves};
use crate::reading::find::{Context, Find, Standing};
use crate::reading::page::{Piece, Text, passages};
use crate::reading::words::{after_word, mentions};

/// In rules and symbols. The grammar of C has about a thousand.
const LARGEST: usize = 20_000;

/// In bytes of the lines that hold rules.
const LONGEST_TEXT: usize = 200_000;

/// Ways to say that the given grammar is the answer.
const UNCHANGED: &[&str] = &["unchanged", "no change", "no changes", "same grammar"];

/// Ways to say that single rules are replaced.
const CHANGES: &[&str] = &["change", "changing", "replace", "replacing", "modify", "modifying", "becomes"];

/// One grammar for each passage that has rules.
pub(crate) fn find(context: Context<'_>, pieces: &[Piece<'_>]) -> Result<Vec<Find>, Fault> {
    let in_passage = |passage: &[Piece<'_>]| in_lines(context, &blocks::lines(context.lexicon, passage));
    passages(pieces).map(in_passage).filter_map(Result::transpose).collect()
}

/// A list of rules, or a map from each head to its alternatives.
pub(crate) fn from_data(context: Context<'_>, node: &Node) -> Result<Find, Fault> {
    let node = node.get("rules").or(node.get("grammar")).unwrap_or(node);
    let texts: Vec<(Place, String)> = match node.as_map() {
        Some(entries) => entries
            .iter()
            .map(|entry| {
                let bodies: Vec<_> = leaves(&entry.node).into_iter().map(|(_, body)| body).collect();
                (entry.node.place, format!("{} -> {}", entry.key, bodies.join(" | ")))
            })
            .collect(),
        None => leaves(node).into_iter().map(|(place, text)| (place, text.into_owned())).collect(),
    };
    let (mut lines, mut after_gap) = (Vec::new(), false);
    for (place, line) in
        texts.iter().flat_map(|(place, text)| text.lines().map(move |line| (*place, line.trim())))
    {
        if !line.is_empty() {
            let text = context.lexicon.fold(line).replace('\t', "  ");
            lines.push(Text { text, place, after_gap, ..Text::default() });
        }
        after_gap = line.is_empty();
    }
    let find =
        in_lines(context, &lines)?.ok_or_else(|| context.fault(node.place, "no grammar was found here"))?;
    Ok(Find { blocks: Vec::new(), ..find })
}

fn in_lines(context: Context<'_>, lines: &[Text]) -> Result<Option<Find>, Fault> {
    let vocabulary = Vocabulary { lexicon: context.lexicon, is_given: context.wanted.is_rewrite };
    let Some(first) = lines.first() else { return Ok(None) };
    let too_large = |place| Fault::new(place, "this grammar is too large to mark", "have it marked by hand");
    let with_rules = lines.iter().filter(|line| line.text.contains(['>', '→', '|', '=', ':']));
    if with_rules.map(|line| line.text.len()).sum::<usize>() > LONGEST_TEXT {
        return Err(too_large(first.place));
    }
    let given = if vocabulary.is_given { Given::of(vocabulary.lexicon.grammar()) } else { Given::default() };
    let Written { blocks, passed_over, has_prose } = blocks::written(vocabulary, lines);
    let (restated, own): (Vec<_>, Vec<_>) = blocks
        .into_iter()
        .flat_map(|block| given.stages(block))
        .partition(|block| given.is_restated_by(block));
    let Some(place) = own.last().map(|block| block[0].place) else {
        return Ok(unchanged(given, &restated, lines, has_prose));
    };
    let assembled = given.assemble(&own, &changed_rules(lines));
    if assembled.rules.iter().map(|rule| 1 + rule.body.len()).sum::<usize>() > LARGEST {
        return Err(too_large(place));
    }
    let definitions = || own.iter().flatten();
    let (known, unknown) = definitions().fold((0, 0), |sum, each| (sum.0 + each.known, sum.1 + each.unknown));
    let grammar = vocabulary.lexicon.grammar();
    let is_terminal = |name: &String| grammar.terminals().any(|terminal| grammar.name(terminal) == name);
    // Rules that hardly use the language's terminals belong to some other question.
    let fits = unknown * 4 <= known && assembled.rules.iter().flat_map(|rule| &rule.body).any(is_terminal);

    let mut find = Find::new(Answer::Grammar(WrittenGrammar { rules: assembled.rules, place }), Vec::new())
        .in_blocks(
            definitions().chain(restated.iter().flatten()).flat_map(|each| each.blocks.iter().copied()),
        )
        .standing(if fits { Standing::Plain } else { Standing::Bare });
    let mut doubt = |place, cause: &str| {
        find.doubts.push(Fault::new(place, cause, "check that the right rules were marked"))
    };
    passed_over
        .into_iter()
        .for_each(|place| doubt(place, "this line starts as a rule does, and was taken for prose"));
    if let Some(odd) = definitions().find(|each| each.unknown > 0).filter(|_| has_prose) {
        doubt(
            odd.place,
            "this rule has a symbol that is neither a terminal nor defined, and may have been misread",
        );
    }
    if let Some(odd) = definitions().find(|each| each.has_doubtful_sign) {
        doubt(odd.place, "this rule has a sign that may be notation, and was read as a symbol");
    }
    for head in &assembled.baseless {
        doubt(
            place,
            &format!("these rules for `{head}` all recurse, and were taken to replace all its given ones"),
        );
    }
    if assembled.has_stages && !is_complete(&own) {
        doubt(place, "the grammar was put together from several stages");
    }
    if assembled.has_stages {
        find.notes
            .push("Where a nonterminal is defined in several stages, the last one was marked.".to_owned());
    }
    if definitions().any(Definition::has_ebnf) {
        find.notes.push(
            "Your EBNF was written out as plain rules, with a nonterminal such as `A_1` for each group."
                .to_owned(),
        );
    }
    find.notes.extend(assembled.edited.iter().map(|head| {
        format!("You name the rules of `{head}` that you change, so its other given rules stay.")
    }));
    Ok(Some(find))
}

/// The numbers in sentences such as `Replace rules 2 and 5 by these`.
fn changed_rules(lines: &[Text]) -> FxHashSet<usize> {
    let mut numbers = FxHashSet::default();
    for line in lines.iter().filter(|line| mentions(&line.text, CHANGES)) {
        let mut is_in_list = false;
        for word in line.text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()) {
            match (word.parse::<usize>(), &*word.to_lowercase()) {
                (Ok(number), _) => numbers.extend(is_in_list.then_some(number)),
                (_, "and") => {}
                (_, word) => is_in_list = matches!(word, "rule" | "rules" | "production" | "productions"),
            }
        }
    }
    numbers
}

/// Whether the last block defines again every head of the first, and so is the final grammar in full.
fn is_complete(blocks: &[Vec<Definition>]) -> bool {
    let ends = blocks.first().zip(blocks.last());
    ends.is_some_and(|(first, last)| {
        last.len() > 1 && first.iter().all(|each| last.iter().any(|later| later.head() == each.head()))
    })
}

/// The given grammar, where the passage says that it needs no change, or has no other rules.
fn unchanged(given: Given, restated: &[Vec<Definition>], lines: &[Text], has_prose: bool) -> Option<Find> {
    let says_so = |line: &&Text| mentions(&line.text, UNCHANGED) && after_word(&line.text, &["if"]).is_none();
    let said = lines.iter().find(says_so).filter(|_| !given.rules.is_empty());
    let place = said.map(|line| line.place).or(restated.first().map(|block| block[0].place))?;
    let blocks = said
        .map(|line| line.block)
        .into_iter()
        .chain(restated.iter().flatten().flat_map(|each| each.blocks.clone()));
    let mut find = Find::new(Answer::Grammar(WrittenGrammar { rules: given.rules, place }), Vec::new())
        .in_blocks(blocks);
    if has_prose && (said.is_none() || lines.len() > 1) {
        let cause = "the only grammar that was found here is the given one";
        find.doubts.push(Fault::new(place, cause, "check whether there is an answer that could not be read"));
    }
    Some(find.standing(Standing::Bare))
}
