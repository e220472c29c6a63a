//! How close a grammar with the wrong language comes to a right one.

use std::collections::BTreeSet;

use super::renaming::common_rules;
use super::search::Search;
use crate::grammar::{Grammar, Symbol};
use crate::language::budget::{Budget, Spent};
use crate::language::rules::{Body, Rules};
use crate::language::sentences::{ByLength, Samples};

/// The strings that are counted have at most this many tokens.
const LONGEST_COUNTED: usize = 8;

/// For each of the three measures.
const BUDGET: usize = 300_000;

/// Each measure is a share from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Closeness {
    /// The rules that can stay as they are, among those of a right grammar.
    pub rules: f64,
    /// The language's test sentences that the grammar derives.
    pub covered: f64,
    /// The grammar's own test sentences that are in the language.
    pub sound: f64,
    /// The short strings outside the language that the grammar keeps out.
    pub excluded: f64,
}

impl Closeness {
    /// With fewer right rules than this, it is worth the search for a single rule that mends the grammar.
    const FAR: f64 = 0.75;

    /// `answers` are right grammars. All rules are over the terminals of `own`.
    pub(super) fn of(
        search: &mut Search<'_>,
        grammars: [&Grammar; 2],
        own: &Rules,
        answers: &[Rules],
    ) -> Self {
        let count = own.iter().count();
        let shared =
            |answer: &Rules| common_rules(answer, own) as f64 / count.max(answer.iter().count()) as f64;
        let mut rules = answers.iter().map(shared).fold(0.0, f64::max);
        let [covered, sound] = [0, 1].map(|side| accepted(search, grammars[side], side));
        let excluded = excluded(search, grammars[0].terminals().len() - 1);
        if rules.max(covered * sound) < Self::FAR
            && let Ok(Some(mended)) = mended(search, own)
        {
            rules = rules.max(1.0 - 1.0 / count.max(mended) as f64);
        }
        Self { rules, covered, sound, excluded }
    }
}

/// The share of one side's test sentences that the other side derives.
fn accepted(search: &Search<'_>, grammar: &Grammar, side: usize) -> f64 {
    let mut sentences = Samples::of(grammar).of_rule_pairs();
    sentences.extend(search.only[side].iter().map(|witness| witness.sentence.clone()));
    let sentences: BTreeSet<_> = sentences.iter().map(|sentence| (sentence.len(), sentence)).collect();
    let mut budget = Budget::of(BUDGET);
    let outcomes =
        sentences.iter().map_while(|(_, each)| search.reach_if_rejected(side, each, &mut budget).ok());
    let outcomes: Vec<Option<usize>> = outcomes.collect();
    outcomes.iter().filter(|reach| reach.is_none()).count() as f64 / outcomes.len().max(1) as f64
}

/// The mean over the lengths, so that long strings do not outweigh short ones.
fn excluded(search: &mut Search<'_>, terminals: usize) -> f64 {
    search.strings.budget = Budget::of(BUDGET);
    let (mut shares, mut all) = (Vec::new(), 1.0);
    for length in 1..=LONGEST_COUNTED {
        all *= terminals as f64;
        let Ok([language, own]) = search.sentences(length) else { break };
        let Ok(extra) = search.strings.difference(own, language) else { break };
        let outside = all - search.strings.count(language);
        shares.extend((outside > 0.0).then(|| (1.0 - search.strings.count(extra) / outside).max(0.0)));
    }
    if shares.is_empty() { 1.0 } else { shares.iter().sum::<f64>() / shares.len() as f64 }
}

/// If adding, dropping or changing one rule gives the grammar the right short sentences, its number of rules then.
fn mended(search: &mut Search<'_>, own: &Rules) -> Result<Option<usize>, Spent> {
    search.strings.budget = Budget::of(BUDGET);
    let witnesses = search.only.iter().flatten().map(|witness| witness.sentence.len());
    let longest = witnesses.max().unwrap_or(0).min(super::search::LONG) + LONGEST_COUNTED;
    let (size, symbols) = (own.size(), symbols(search, own));
    let mut edited = own.clone();
    for &head in &own.order {
        for bodies in edits(own.of_head(head), &symbols) {
            search.strings.budget.spend(size)?;
            edited.bodies[head.index()] = bodies;
            if agrees(search, &edited, longest)? {
                return Ok(Some(edited.iter().count()));
            }
        }
        edited.bodies[head.index()] = own.of_head(head).to_vec();
    }
    Ok(None)
}

/// The grammar's nonterminals, and the terminals that it or its missing sentence has.
fn symbols(search: &Search<'_>, own: &Rules) -> Vec<Symbol> {
    let missing = search.only[0].iter().flat_map(|witness| &witness.sentence).map(|&token| token.into());
    let used = own.iter().flat_map(|(head, body)| body.iter().copied().chain([head.into()]));
    used.chain(missing).collect::<BTreeSet<Symbol>>().into_iter().collect()
}

fn agrees(search: &mut Search<'_>, rules: &Rules, longest: usize) -> Result<bool, Spent> {
    let mut by_length = ByLength::of(rules);
    for length in 0..=longest {
        let wanted = search.by_length[0].sentences(length, &mut search.strings)?;
        if by_length.sentences(length, &mut search.strings)? != wanted {
            return Ok(false);
        }
    }
    Ok(true)
}

/// One nonterminal's rules with one dropped, added or changed. A new rule is short, or nearly one of the others.
fn edits<'a>(bodies: &'a [Body], symbols: &'a [Symbol]) -> impl Iterator<Item = Vec<Body>> + 'a {
    let without = |at: usize| [&bodies[..at], &bodies[at + 1..]].concat();
    let with = |bodies: &[Body], body: Body| [bodies, &[body]].concat();
    let short = std::iter::once(Body::new()).chain(symbols.iter().map(|&symbol| vec![symbol]));
    let changed = (0..bodies.len()).flat_map(move |at| {
        nearly(&bodies[at], symbols)
            .flat_map(move |body| [with(&without(at), body.clone()), with(bodies, body)])
    });
    (0..bodies.len()).map(without).chain(short.map(move |body| with(bodies, body))).chain(changed)
}

/// The body with two neighbours swapped, with a symbol dropped, added or replaced, or with no nonterminals.
fn nearly<'a>(body: &'a Body, symbols: &'a [Symbol]) -> impl Iterator<Item = Body> + 'a {
    let spliced = |from: usize, to: usize, middle: &[Symbol]| [&body[..from], middle, &body[to..]].concat();
    let swapped = (1..body.len()).map(move |at| spliced(at - 1, at + 1, &[body[at], body[at - 1]]));
    let dropped = (0..body.len()).map(move |at| spliced(at, at + 1, &[]));
    let new = symbols.iter().flat_map(move |&symbol| {
        let added = (0..=body.len()).map(move |at| spliced(at, at, &[symbol]));
        added.chain((0..body.len()).map(move |at| spliced(at, at + 1, &[symbol])))
    });
    let bare = body.iter().copied().filter(|symbol| symbol.terminal().is_some()).collect();
    swapped.chain(dropped).chain([bare]).chain(new)
}
