//! Compares two grammars rule by rule, whatever their nonterminals are called.

use rustc_hash::FxHashMap;

use crate::grammar::{Nonterminal, Symbol};
use crate::language::budget::{Budget, Spent};
use crate::language::rules::{Body, Rules};

/// In symbols looked at.
const BUDGET: usize = 2_000_000;

/// Whether the two are one grammar but for names, order, and nonterminals that are copies of one another.
/// It starts with all nonterminals in one class, and splits a class until its members have the same rules.
pub(super) fn is_renaming(one: &Rules, other: &Rules) -> bool {
    let (rules, starts) = one.joined(other);
    let (mut budget, size) = (Budget::of(BUDGET), rules.size());
    let mut classes = vec![Nonterminal::new(0); rules.names.len()];
    while budget.spend(size).is_ok() {
        let mut by_rules: FxHashMap<Vec<Body>, Nonterminal> = FxHashMap::default();
        let class =
            |symbol: &Symbol| symbol.nonterminal().map_or(*symbol, |each| classes[each.index()].into());
        let refine = |(index, bodies): (usize, &Vec<Body>)| {
            let mut bodies: Vec<Body> = bodies.iter().map(|body| body.iter().map(class).collect()).collect();
            bodies.sort_unstable();
            bodies.dedup();
            *by_rules.entry(bodies).or_insert(Nonterminal::new(index))
        };
        let refined: Vec<Nonterminal> = rules.bodies.iter().enumerate().map(refine).collect();
        if refined[starts[0].index()] != refined[starts[1].index()] {
            return false;
        }
        if refined == classes {
            return true;
        }
        classes = refined;
    }
    false
}

/// The rules of `one`, by their positions, that `other` has too under one renaming. It is found greedily, from the
/// start symbols on: next comes the pair of rules in which most symbols are already known to agree.
pub(super) fn common_rules(one: &Rules, other: &Rules) -> Vec<usize> {
    let whole = |(head, body): (Nonterminal, &Body)| [&[head.into()], &body[..]].concat();
    let (mut ones, mut others): (Vec<Body>, Vec<Body>) =
        (one.iter().map(whole).collect(), other.iter().map(whole).collect());
    let mut renaming = Renaming(vec![(one.start(), other.start())]);
    let mut budget = Budget::of(BUDGET);
    let (mut positions, mut common) = (Vec::from_iter(0..ones.len()), Vec::new());
    while let Ok(Some((at_one, at_other, new))) = renaming.best_pair(&ones, &others, &mut budget) {
        ones.remove(at_one);
        others.remove(at_other);
        renaming.0.extend(new);
        common.push(positions.remove(at_one));
    }
    common
}

type Pairs = Vec<(Nonterminal, Nonterminal)>;

/// Nonterminals of the two grammars that stand for each other.
struct Renaming(Pairs);

impl Renaming {
    /// Two rules that can be made the same, and the pairs that this takes.
    fn best_pair(
        &self,
        ones: &[Body],
        others: &[Body],
        budget: &mut Budget,
    ) -> Result<Option<(usize, usize, Pairs)>, Spent> {
        budget.spend(ones.len() * others.len() * self.0.len())?;
        let pairs = (0..ones.len()).flat_map(|one| (0..others.len()).map(move |other| (one, other)));
        let fitting =
            pairs.filter_map(|(one, other)| Some((one, other, self.extension(&ones[one], &others[other])?)));
        Ok(fitting.min_by_key(|(one, _, new)| {
            (!new.is_empty(), 2 * new.len() as isize - ones[*one].len() as isize)
        }))
    }

    fn extension(&self, one: &[Symbol], other: &[Symbol]) -> Option<Pairs> {
        let mut new = Pairs::new();
        let agrees = |symbols: (&Symbol, &Symbol)| match symbols {
            (&Symbol::Nonterminal(one), &Symbol::Nonterminal(other)) => {
                let known = self.0.iter().chain(&new).find(|pair| pair.0 == one || pair.1 == other).copied();
                new.extend(known.is_none().then_some((one, other)));
                known.is_none_or(|pair| pair == (one, other))
            }
            (one, other) => one == other,
        };
        (one.len() == other.len() && one.iter().zip(other).all(agrees)).then_some(new)
    }
}
