//! Proves that two grammars generate the same language, where it can.
//!
//! Both are first rid of ε-rules, cycles and left recursion. A *claim* says that two unions of forms derive the
//! same strings, and the first claim is about the two start symbols. A claim is reduced to others by dividing its
//! forms by their first symbols: `A α = B β` follows from `A = B` and `α = β`. Where the first symbols do not pair
//! off, they are expanded until they do. A claim that has been made before is not made again, and the proof is
//! complete when none is left. This follows Korenjak and Hopcroft (1966), with unions for the sake of
//! grammars that are not deterministic.
//!
//! Why that is sound: suppose some claim is false, and take the shortest string on which one fails. No symbol
//! derives ε, so the claims `α = β` concern shorter strings, and hold. A claim `A = B` may concern the same string,
//! but it starts by expanding both sides, so it rests only on such claims about lower symbols. As there is no left
//! recursion, that ends at terminals. Short strings are used to guess which claims are worth making. A wrong guess
//! makes the proof fail, and can never make a false one succeed.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::forms::{Form, Forms, Union};
use crate::grammar::Symbol;
use crate::language::budget::{Budget, Spent};
use crate::language::rewrite::Rewriter;
use crate::language::rules::Rules;

/// No proof is tried for a grammar of more rules and symbols than this.
const LARGEST: usize = 1_000;

/// The margins of the guesses, in the order in which they are tried, each with its budget.
const ATTEMPTS: [(usize, usize); 2] = [(3, 60_000), (6, 120_000)];

/// `other` must be [`over`](Rules::over) the terminals of `one`.
pub(super) fn is_provable(one: &Rules, other: &Rules) -> bool {
    let (Ok((one, one_has_epsilon)), Ok((other, other_has_epsilon))) = (normalised(one), normalised(other))
    else {
        return false;
    };
    let (rules, starts) = one.joined(&other);
    let attempt = |&(margin, steps): &(usize, usize)| {
        let forms = Forms::of(&rules, margin, Budget::of(steps))?;
        let (made, open, classes) = Default::default();
        Proof { forms, made, open, classes }.run(starts.map(Symbol::from))
    };
    // More work is of use only after a wrong guess.
    let mut outcomes = ATTEMPTS.iter().map(attempt).skip_while(|outcome| *outcome == Ok(false));
    one_has_epsilon == other_has_epsilon && outcomes.next() == Some(Ok(true))
}

/// A grammar for the language without ε that has no ε-rule and no left recursion, and whether the language has ε.
fn normalised(rules: &Rules) -> Result<(Rules, bool), Spent> {
    Budget::of(LARGEST).spend(rules.size())?;
    let mut rewriter = Rewriter::new(rules.clone());
    let has_epsilon = rewriter.exclude_empty_string()?;
    rewriter.merge_cycles()?;
    rewriter.remove_left_recursion()?;
    rewriter.exclude_empty_string()?;
    Ok((rewriter.rules, has_epsilon))
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Claim {
    sides: [Union; 2],
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    /// It is about first symbols, so both sides must be expanded before anything else is done.
    Firsts,
    /// It is about what comes after first symbols.
    Rests,
    /// It is one link of a chain that stands for a claim about rests.
    Link,
}

/// The forms of a claim whose first symbols seem equal.
#[derive(Default)]
struct Group {
    firsts: BTreeSet<Symbol>,
    forms: [Union; 2],
    rests: [Union; 2],
}

struct Proof<'r> {
    forms: Forms<'r>,
    made: FxHashSet<Claim>,
    open: VecDeque<Claim>,
    /// For each symbol, the first one met that seems to derive the same.
    classes: FxHashMap<Symbol, Symbol>,
}

impl Proof<'_> {
    /// `false` when a claim turns out to be wrong.
    fn run(mut self, starts: [Symbol; 2]) -> Result<bool, Spent> {
        let sides = [self.forms.only(starts[0])?, self.forms.only(starts[1])?];
        self.claim(sides, Role::Firsts);
        while let Some(claim) = self.open.pop_front() {
            if !self.reduce(claim)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn claim(&mut self, mut sides: [Union; 2], role: Role) {
        sides.sort();
        let claim = Claim { sides, role };
        if claim.sides[0] != claim.sides[1] && self.made.insert(claim.clone()) {
            self.open.push_back(claim);
        }
    }

    /// Makes the claims from which this one follows.
    fn reduce(&mut self, Claim { mut sides, role }: Claim) -> Result<bool, Spent> {
        if role == Role::Firsts {
            sides = [self.forms.expanded(&sides[0], 1)?, self.forms.expanded(&sides[1], 1)?];
        }
        if !self.forms.seem_equal(&sides[0], &sides[1])? {
            return Ok(false);
        }
        let mut may_chain = role == Role::Rests;
        while sides[0] != sides[1] {
            self.forms.spend(sides[0].len() + sides[1].len())?;
            let (paired, unpaired) = self.groups(&sides)?;
            let mut left = sides.clone();
            for (side, forms) in left.iter_mut().enumerate() {
                forms.retain(|form| paired.iter().all(|group| !group.forms[side].contains(form)));
            }
            if std::mem::take(&mut may_chain) && left[0] != left[1] && self.chain(&sides)? {
                return Ok(true);
            }
            if !paired.is_empty() && self.forms.seem_equal(&left[0], &left[1])? {
                paired.into_iter().try_for_each(|group| self.claim_group(group))?;
                sides = left;
            } else if !self.align(&mut sides, &unpaired)? {
                let height = sides.iter().map(|side| self.forms.greatest_height(side)).max().unwrap_or(0);
                if height == 0 {
                    return Ok(false);
                }
                sides = [self.forms.expanded(&sides[0], height)?, self.forms.expanded(&sides[1], height)?];
            }
        }
        Ok(true)
    }

    /// The groups whose rests seem equal, and the others.
    fn groups(&mut self, sides: &[Union; 2]) -> Result<(Vec<Group>, Vec<Group>), Spent> {
        let mut groups: BTreeMap<Symbol, Group> = BTreeMap::new();
        for (side, union) in sides.iter().enumerate() {
            for &form in union {
                let Some((first, rest)) = self.forms.split(form) else { continue };
                let group = groups.entry(self.class(first)?).or_default();
                group.firsts.insert(first);
                group.forms[side].insert(form);
                group.rests[side].insert(rest);
            }
        }
        let (mut paired, mut unpaired) = (Vec::new(), Vec::new());
        for group in groups.into_values() {
            let is_paired = self.forms.seem_equal(&group.rests[0], &group.rests[1])?;
            if is_paired { &mut paired } else { &mut unpaired }.push(group);
        }
        Ok((paired, unpaired))
    }

    fn class(&mut self, symbol: Symbol) -> Result<Symbol, Spent> {
        if let Some(&class) = self.classes.get(&symbol) {
            return Ok(class);
        }
        let is_as_short = |other: &Symbol| self.forms.shortest(*other) == self.forms.shortest(symbol);
        let known: BTreeSet<Symbol> = self.classes.values().copied().filter(is_as_short).collect();
        let own = self.right_sides(symbol)?;
        let mut class = symbol;
        for other in known {
            let others = self.right_sides(other)?;
            if self.forms.seem_equal(&own, &others)? {
                class = other;
                break;
            }
        }
        self.classes.insert(symbol, class);
        Ok(class)
    }

    /// A terminal stands for itself.
    fn right_sides(&mut self, symbol: Symbol) -> Result<Union, Spent> {
        let only = self.forms.only(symbol)?;
        self.forms.expanded(&only, 1)
    }

    fn claim_group(&mut self, group: Group) -> Result<(), Spent> {
        for (&one, &next) in group.firsts.iter().zip(group.firsts.iter().skip(1)) {
            let sides = [self.forms.only(one)?, self.forms.only(next)?];
            self.claim(sides, Role::Firsts);
        }
        self.claim(group.rests, Role::Rests);
        Ok(())
    }

    /// An ambiguous grammar piles up forms that add nothing, as `E + E` adds nothing to `E`. If there are such,
    /// this claims that each side is equal to what is left without them, and that those two are equal.
    fn chain(&mut self, sides: &[Union; 2]) -> Result<bool, Spent> {
        let lean = [self.lean(&sides[0])?, self.lean(&sides[1])?];
        if lean == *sides {
            return Ok(false);
        }
        self.claim([sides[0].clone(), lean[0].clone()], Role::Link);
        self.claim([sides[1].clone(), lean[1].clone()], Role::Link);
        self.claim(lean, Role::Link);
        Ok(true)
    }

    fn lean(&mut self, union: &Union) -> Result<Union, Spent> {
        let mut shortest_first: Vec<Form> = union.iter().copied().collect();
        shortest_first.sort_by_key(|&form| self.forms.length(form));
        let mut lean = Union::new();
        for form in shortest_first {
            let mut with = lean.clone();
            with.insert(form);
            if !self.forms.seem_equal(&lean, &with)? {
                lean = with;
            }
        }
        Ok(lean)
    }

    /// Two grammars may cut one nesting at different points, as `A -> a A b | c` and `B -> a B b | c b` do. Then no
    /// expansion pairs them off, but `B` is `A b`. This finds such a pair of first symbols, and rewrites the longer.
    fn align(&mut self, sides: &mut [Union; 2], unpaired: &[Group]) -> Result<bool, Spent> {
        let one_sided = |side: usize| {
            let groups = unpaired.iter().filter(move |group| group.forms[1 - side].is_empty());
            let single = groups.filter(|group| group.firsts.len() == 1);
            single.filter_map(|group| Some((Symbol::from(group.firsts.first()?.nonterminal()?), group)))
        };
        for side in [0, 1] {
            for (long, long_group) in one_sided(side) {
                for (short, short_group) in one_sided(1 - side) {
                    let Some(gap) = self.gap(short, long)? else { continue };
                    let (front, rests) =
                        (self.forms.only(short)?, self.forms.product(&gap, &long_group.rests[side])?);
                    let equal = [self.forms.only(long)?, self.forms.product(&front, &gap)?];
                    if self.forms.seem_equal(&equal[0], &equal[1])?
                        && self.forms.seem_equal(&rests, &short_group.rests[1 - side])?
                    {
                        self.claim(equal, Role::Firsts);
                        sides[side].retain(|form| !long_group.forms[side].contains(form));
                        sides[side].extend(self.forms.product(&front, &rests)?);
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    /// A guess at the `γ` for which `long = short γ`: what `long` goes on with after a string of `short`, where
    /// `short` itself could not.
    fn gap(&mut self, short: Symbol, long: Symbol) -> Result<Option<Union>, Spent> {
        if self.forms.shortest(short) > self.forms.shortest(long) {
            return Ok(None);
        }
        let string = self.forms.shortest_string(short)?;
        let (short, long) = (self.forms.only(short)?, self.forms.only(long)?);
        let (of_short, of_long) = (self.forms.after(short, &string)?, self.forms.after(long, &string)?);
        let of_short = self.forms.fully_expanded(of_short)?;
        let first = |forms: &Forms<'_>, form: Form| forms.split(form).map(|(first, _)| first);
        let taken: BTreeSet<Symbol> =
            of_short.into_iter().filter_map(|form| first(&self.forms, form)).collect();
        let mut gap = if taken.is_empty() { of_long } else { self.forms.fully_expanded(of_long)? };
        gap.retain(|&form| first(&self.forms, form).is_none_or(|first| !taken.contains(&first)));
        Ok(Some(gap).filter(|gap| !gap.is_empty()))
    }
}
