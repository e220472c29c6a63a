//! How close a grammar with the wrong language comes to a right one.

use std::collections::BTreeSet;

use super::renaming::common_rules;
use super::search::{LONG, Search};
use crate::grammar::Symbol;
use crate::language::budget::{Budget, Spent};
use crate::language::rules::{Body, Rules};
use crate::language::sentences::ByLength;
use crate::language::tally::Tally;

/// A short string has at most this many tokens.
const SHORT: usize = 8;

/// Sentences are counted by length until there are this many.
const ENOUGH: usize = 1_000;

/// For each of the measures.
const BUDGET: usize = 300_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Closeness {
    /// The rules that can stay as they are, among those of a right grammar or its own if they are more.
    /// `None` where so few can that chance, or the given grammar, would explain them.
    pub rules: Option<Tally>,
    /// Of the strings of up to `longest` tokens that either grammar derives, those that both do.
    pub sentences: Tally,
    pub longest: usize,
    /// Whether the grammar derives most of the short strings that are outside the language.
    pub is_indiscriminate: bool,
}

impl Closeness {
    /// With fewer right rules than this, it is worth the search for a single rule that mends the grammar.
    const FAR: f64 = 0.75;

    /// `answers` are right grammars, and `given` is the one that was to be changed. All are over the same terminals.
    pub(super) fn of(
        search: &mut Search<'_>,
        language: &Rules,
        own: &Rules,
        answers: &[Rules],
        given: Option<&Rules>,
    ) -> Self {
        let count = own.iter().count();
        let telling = |part: usize, of_answer: usize| {
            (2 * part > count && 2 * part >= of_answer).then_some(Tally { part, whole: count.max(of_answer) })
        };
        let shared = |answer: &Rules| {
            let common = common_rules(answer, own).len();
            telling(common, answer.iter().count())
                .filter(|_| given.is_none_or(|given| common > common_rules(answer, given).len()))
        };
        let by_share = |one: &Tally, other: &Tally| one.share().total_cmp(&other.share());
        let mut rules = answers.iter().filter_map(shared).max_by(by_share);
        let (sentences, longest) = overlap(search);
        let is_indiscriminate = excluded(search, language.terminals.len() - 1) < 0.5;
        if rules.unwrap_or_default().share() < Self::FAR
            && let Ok(Some(mended)) = mended(search, own)
        {
            rules = rules.into_iter().chain(telling(count.max(mended) - 1, mended)).max_by(by_share);
        }
        Self { rules, sentences, longest, is_indiscriminate }
    }
}

/// The sentences that both sides have among those that either has, and the greatest length that was counted.
fn overlap(search: &mut Search<'_>) -> (Tally, usize) {
    search.strings.budget = Budget::of(BUDGET);
    let (mut tally, mut longest) = (Tally::default(), 0);
    for length in 0..=LONG {
        let Ok([language, own]) = search.sentences(length) else { break };
        let Ok(both) = search.strings.intersection(language, own) else { break };
        let [language, own, both] = [language, own, both].map(|set| search.strings.count(set));
        tally.part = tally.part.saturating_add(both as usize);
        tally.whole = tally.whole.saturating_add((language + own - both) as usize);
        longest = length;
        if tally.whole >= ENOUGH {
            break;
        }
    }
    (tally, longest)
}

/// The share of the short strings outside the language that the grammar keeps out.
/// It is the mean over the lengths, so that long strings do not outweigh short ones.
fn excluded(search: &mut Search<'_>, terminals: usize) -> f64 {
    search.strings.budget = Budget::of(BUDGET);
    let (mut shares, mut all) = (Vec::new(), 1.0);
    for length in 1..=SHORT {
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
    let longest = witnesses.max().unwrap_or(0).min(LONG) + SHORT;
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
