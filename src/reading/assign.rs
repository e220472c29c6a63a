//! Pairs questions with finds, as one assignment problem.

use std::cmp::Reverse;

use pathfinding::kuhn_munkres::kuhn_munkres;
use pathfinding::matrix::Matrix;
use rustc_hash::{FxHashMap, FxHashSet};

use super::evidence::{Evidence, Witness};
use super::find::Find;
use super::fit::Fit;
use super::outline::Naming;
use super::survey::Found;
use crate::notation::Shape;

/// No question is offered more finds than these, the best supported first.
const MOST_CANDIDATES: usize = 24;

/// The order on the page decides only where the evidence is equal.
const ORDER: i64 = 10_000;

/// Where on the pages a find of some shape lies. The finds that different grammars make of the same blocks share one.
type Site = (Shape, usize, usize);

#[derive(Clone, Copy)]
pub(super) struct Candidate<'f> {
    pub find: &'f Find,
    pub evidence: Evidence,
    site: Site,
}

/// What one question was given.
#[derive(Clone, Default)]
pub(super) struct Choice<'f> {
    pub chosen: Option<Candidate<'f>>,
    /// The best of the other finds that say something else and that no question has.
    pub rival: Option<Candidate<'f>>,
    /// A find that nothing tells from the chosen one, or that the student offers beside it.
    pub tied: Option<&'f Find>,
    /// Whether another question had as good a claim to the chosen find: one that was left with nothing, or one whose
    /// own find would do as well for this question.
    pub is_contested: bool,
    /// The blocks of the finds that say nothing but what the chosen one does: its drafts, examples and copies.
    pub repeats: Vec<usize>,
}

pub(super) fn assign<'f>(witness: &Witness<'_>, found: &'f [Found]) -> Vec<Choice<'f>> {
    let candidates = candidates(witness, found);
    let mut chosen = best_pairing(witness, &candidates);
    // One list of sets or of verdicts may answer several questions about a grammar.
    for (question, request) in witness.requests.iter().enumerate() {
        let is_shared = |other: usize| {
            let theirs = &witness.requests[other];
            let (one, other) = (request.wanted, theirs.wanted);
            theirs.is_about(request.lexicon) && (&one.about, &one.classes) != (&other.about, &other.classes)
        };
        let holder = |candidate: &&Candidate<'_>| {
            chosen.iter().position(|other| other.is_some_and(|other| other.site == candidate.site))
        };
        let shared = candidates[question].first().filter(|best| holder(best).is_some_and(is_shared));
        if matches!(request.wanted.shape, Shape::First | Shape::Follow | Shape::Class)
            && chosen[question].is_none()
        {
            chosen[question] = shared.copied();
        }
    }
    let used: FxHashSet<(Shape, usize)> = chosen
        .iter()
        .flatten()
        .flat_map(|own| own.find.blocks.iter().map(|&block| (own.site.0, block)))
        .collect();
    let choice = |question: usize| {
        let own = chosen[question]?;
        let grammar = witness.requests[question].lexicon.grammar();
        let mut others = candidates[question].iter().filter(|other| {
            let is_free = chosen.iter().flatten().all(|each| each.site != other.site);
            let is_apart = own.find.blocks[0] == other.find.blocks[0]
                || !used.contains(&(other.site.0, other.find.blocks[0]));
            is_free && is_apart && other.evidence.fits && other.evidence.has_particulars != Some(false)
        });
        let facts = std::cell::LazyCell::new(|| own.find.answer.facts(grammar));
        let rival = others
            .find(|other| {
                let theirs = other.find.answer.facts(grammar);
                let is_offered = witness.is_offered_beside(own.find) || witness.is_offered_beside(other.find);
                theirs != *facts && (is_offered || !is_excerpt(&theirs, &facts))
            })
            .copied();
        let claims = |other: usize| {
            candidates[other]
                .iter()
                .any(|theirs| theirs.site == own.site && theirs.evidence.weight >= own.evidence.weight)
        };
        let weight = |question: usize, site: Site| {
            candidates[question].iter().find(|each| each.site == site).map(|each| each.evidence.weight)
        };
        let could_swap = |other: usize, theirs: Candidate<'_>| {
            let swapped =
                weight(question, theirs.site).zip(weight(other, own.site)).map(|(one, two)| one + two);
            let is_labelled = own.evidence.naming.min(theirs.evidence.naming) >= Some(Naming::Number);
            theirs.site != own.site
                && !is_labelled
                && swapped >= Some(own.evidence.weight + theirs.evidence.weight)
        };
        let is_contested = chosen
            .iter()
            .enumerate()
            .any(|(other, theirs)| theirs.map_or_else(|| claims(other), |theirs| could_swap(other, theirs)));
        let is_repeat = |other: &&Find| {
            !std::ptr::eq(*other, own.find)
                && other.faults.is_empty()
                && other.answer.facts(grammar).is_subset(&facts)
        };
        let finds = found[question].finds.iter().take(MOST_CANDIDATES);
        let repeats = finds.filter(is_repeat).flat_map(|other| other.blocks.iter().copied()).collect();
        let tied = rival.filter(|rival| {
            let (one, other) = (own.find.blocks[0], rival.find.blocks[0]);
            let later = if one < other { rival.find } else { own.find };
            let is_offered = witness.is_offered_beside(later)
                && witness.outline.passage(one).blocks == witness.outline.passage(other).blocks;
            is_offered || rival.evidence.weight >= own.evidence.weight
        });
        // An offer counts even if it is hard to read, or has gone to another question.
        let offered = found[question].finds.iter().find(|other| {
            (witness.is_offered_after(own.find, other) || witness.is_offered_after(other, own.find))
                && other.answer.facts(grammar) != *facts
        });
        let tied = tied.map(|rival| rival.find).or(offered);
        Some(Choice { chosen: Some(own), rival, tied, is_contested, repeats })
    };
    (0..chosen.len()).map(|question| choice(question).unwrap_or_default()).collect()
}

/// Whether `whole` says all that `part` does, and much more. Two versions that differ by a slip are rivals instead.
fn is_excerpt(part: &FxHashSet<String>, whole: &FxHashSet<String>) -> bool {
    part.len() * 5 <= whole.len() * 3 && part.is_subset(whole)
}

/// For each question, the finds that could answer it, the best supported first.
fn candidates<'f>(witness: &Witness<'_>, found: &'f [Found]) -> Vec<Vec<Candidate<'f>>> {
    let mut regions: FxHashMap<(Shape, usize), usize> = FxHashMap::default();
    let mut best_fits: FxHashMap<Site, Fit> = FxHashMap::default();
    let mut sited: Vec<Vec<(Site, Fit, &Find)>> = Vec::new();
    for (request, found) in witness.requests.iter().zip(found) {
        let (shape, mut seen) = (request.wanted.shape, FxHashMap::default());
        let site = |find: &'f Find| {
            let region =
                regions.get(&(shape, find.blocks[find.blocks.len() / 2])).copied().unwrap_or(find.blocks[0]);
            find.blocks.iter().for_each(|&block| _ = regions.entry((shape, block)).or_insert(region));
            let site = (shape, region, *seen.entry(region).and_modify(|count| *count += 1).or_insert(0));
            let fit = Fit::of(&find.answer);
            best_fits
                .entry(site)
                .and_modify(|best| *best = if fit.known > best.known { fit } else { *best })
                .or_insert(fit);
            (site, fit, find)
        };
        sited.push(found.finds.iter().map(site).collect());
    }
    let of_question = |(question, finds): (usize, Vec<(Site, Fit, &'f Find)>)| {
        let candidate = |(site, fit, find): (Site, Fit, &'f Find)| {
            Some(Candidate {
                find,
                site,
                evidence: witness.evidence(
                    question,
                    &found[question],
                    find,
                    best_fits[&site].outweighs(fit, site.0),
                )?,
            })
        };
        let mut candidates: Vec<Candidate<'f>> = finds.into_iter().filter_map(candidate).collect();
        candidates.sort_by_key(|candidate| Reverse(candidate.evidence.weight));
        candidates.truncate(MOST_CANDIDATES);
        without_excerpts(witness, question, candidates)
    };
    sited.into_iter().enumerate().map(of_question).collect()
}

/// Leaves out an example or a draft that another candidate repeats in full and adds to. What stands under the
/// question's very id is its answer.
fn without_excerpts<'f>(
    witness: &Witness<'_>,
    question: usize,
    candidates: Vec<Candidate<'f>>,
) -> Vec<Candidate<'f>> {
    let request = &witness.requests[question];
    let grows = matches!(
        request.wanted.shape,
        Shape::First
            | Shape::Follow
            | Shape::Table
            | Shape::LlTable
            | Shape::Automaton
            | Shape::Class
            | Shape::Conflicts
            | Shape::Trace
            | Shape::Items
    );
    if candidates.len() < 2 || !grows {
        return candidates;
    }
    let facts: Vec<_> =
        candidates.iter().map(|each| each.find.answer.facts(request.lexicon.grammar())).collect();
    let is_offered = |at: usize| witness.is_offered_beside(candidates[at].find);
    let is_repeated = |own: usize| {
        let (part, passage) =
            (&candidates[own], |at: usize| witness.outline.passage(candidates[at].find.blocks[0]));
        (0..candidates.len()).any(|other| {
            let whole = &candidates[other];
            let is_as_plain = whole.find.standing >= part.find.standing && whole.evidence.fits;
            let is_as_near = match part.evidence.naming {
                Some(Naming::Id | Naming::Number) => whole.evidence.naming >= part.evidence.naming,
                _ => whole.evidence.naming >= part.evidence.naming.min(Some(Naming::Mentioned)),
            };
            // Two questions of one shape may have two answers, of which one happens to hold the other.
            let is_alone = || {
                passage(own).blocks == passage(other).blocks
                    || (request.wanted.shape != Shape::Items
                        && witness
                            .requests
                            .iter()
                            .filter(|each| each.wanted.shape == request.wanted.shape)
                            .count()
                            == 1)
            };
            is_as_plain
                && is_as_near
                && !is_offered(own)
                && !is_offered(other)
                && is_excerpt(&facts[own], &facts[other])
                && is_alone()
        })
    };
    (0..candidates.len()).filter(|&own| !is_repeated(own)).map(|own| candidates[own]).collect()
}

/// The pairing with the most evidence. Among equals, the one that keeps closest to the order of the questions.
fn best_pairing<'f>(witness: &Witness<'_>, candidates: &[Vec<Candidate<'f>>]) -> Vec<Option<Candidate<'f>>> {
    let mut sites: Vec<Site> = candidates.iter().flatten().map(|candidate| candidate.site).collect();
    sites.sort_unstable_by_key(|&(shape, region, index)| (region, index, shape as u8));
    sites.dedup();
    let (questions, blocks) = (candidates.len(), witness.outline.blocks.len().max(1));
    let mut weights = Matrix::new(questions, sites.len() + questions, 0);
    for (question, own) in candidates.iter().enumerate() {
        for candidate in own {
            let Some(column) = sites.iter().position(|&site| site == candidate.site) else { continue };
            let distance = (question * 90 / questions) as i64
                - (candidate.find.blocks[0] * 60 / blocks + column * 30 / sites.len()) as i64;
            weights[(question, column)] = candidate.evidence.weight * ORDER - distance * distance;
        }
    }
    let chosen = |(own, column): (&Vec<Candidate<'f>>, usize)| {
        own.iter().find(|candidate| Some(&candidate.site) == sites.get(column)).copied()
    };
    candidates.iter().zip(kuhn_munkres(&weights).1).map(chosen).collect()
}
