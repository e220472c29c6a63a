//! Everything that a grammar derives, one length after another.

use rustc_hash::FxHashMap;

use super::strings::{Set, Strings};
use crate::grammar::{Nonterminal, Symbol, Terminal};
use crate::language::budget::Spent;
use crate::language::rules::Rules;

/// A nonterminal, or the end of some rule's right side. The nonterminals come first, at their own indices.
enum Part {
    Empty,
    Token(Terminal),
    /// A nonterminal's right sides.
    Choice(Vec<usize>),
    /// One symbol and the symbols after it.
    Pair(usize, usize),
}

pub(in crate::language) struct ByLength {
    start: usize,
    parts: Vec<Part>,
    /// For each pair, a rule that ends in it: its head, which of the head's rules it is, and where the pair starts.
    places: FxHashMap<usize, (Nonterminal, usize, usize)>,
    /// For each part, the parts whose strings are its own too, since all that stands beside them can vanish.
    includes: Vec<Vec<usize>>,
    /// Each part comes after those that it includes, but for the last `circular` ones.
    order: Vec<usize>,
    circular: usize,
    /// By length, then by part.
    sets: Vec<Vec<Set>>,
}

/// A string that a nonterminal derives in two ways, once `before` has been put in front of it.
pub(in crate::language) struct Overlap {
    pub head: Nonterminal,
    pub before: Vec<Symbol>,
    pub string: Vec<Terminal>,
}

impl ByLength {
    pub fn of(rules: &Rules) -> Self {
        let mut vanishes = rules.nullable();
        let mut parts: Vec<Part> = vanishes.iter().map(|_| Part::Choice(Vec::new())).collect();
        let (first_token, empty) = (parts.len(), parts.len() + rules.terminals.len());
        parts.extend((0..rules.terminals.len()).map(|index| Part::Token(Terminal::new(index))));
        parts.push(Part::Empty);
        vanishes.extend((first_token..=empty).map(|part| part == empty));
        let part_of = |symbol: &Symbol| match symbol {
            Symbol::Nonterminal(nonterminal) => nonterminal.index(),
            Symbol::Terminal(terminal) => first_token + terminal.index(),
        };
        let (mut pairs, mut places) = (FxHashMap::default(), FxHashMap::default());
        for &head in &rules.order {
            let mut choices = Vec::new();
            for (rule, body) in rules.of_head(head).iter().enumerate() {
                let mut symbols = body.iter().map(part_of).enumerate().rev();
                let last = symbols.next().map_or(empty, |(_, last)| last);
                choices.push(symbols.fold(last, |rest, (at, first)| {
                    *pairs.entry((first, rest)).or_insert_with(|| {
                        places.insert(parts.len(), (head, rule, at));
                        vanishes.push(vanishes[first] && vanishes[rest]);
                        parts.push(Part::Pair(first, rest));
                        parts.len() - 1
                    })
                }));
            }
            parts[head.index()] = Part::Choice(choices);
        }
        let included = |part: &Part| match *part {
            Part::Choice(ref choices) => choices.clone(),
            Part::Pair(first, rest) => {
                vanishes[rest].then_some(first).into_iter().chain(vanishes[first].then_some(rest)).collect()
            }
            Part::Empty | Part::Token(_) => Vec::new(),
        };
        let includes: Vec<Vec<usize>> = parts.iter().map(included).collect();
        let (order, circular) = included_first(&includes);
        let sets = vec![vanishes.iter().map(|&each| if each { Set::EPSILON } else { Set::NONE }).collect()];
        Self { start: rules.start().index(), parts, places, includes, order, circular, sets }
    }

    /// The sentences of this length. Every call must be given the same `strings`.
    pub fn sentences(&mut self, length: usize, strings: &mut Strings) -> Result<Set, Spent> {
        while self.sets.len() <= length {
            let next = self.next_length(strings)?;
            self.sets.push(next);
        }
        Ok(self.sets[length][self.start])
    }

    fn next_length(&self, strings: &mut Strings) -> Result<Vec<Set>, Spent> {
        let length = self.sets.len();
        strings.budget.spend(self.parts.len() * (1 + length / 8))?;
        let mut sets = vec![Set::NONE; self.parts.len()];
        for (set, part) in sets.iter_mut().zip(&self.parts) {
            match *part {
                Part::Token(token) if length == 1 => *set = strings.token(token),
                Part::Pair(first, rest) => {
                    for cut in 1..length {
                        let joined =
                            strings.concatenation(self.sets[cut][first], self.sets[length - cut][rest])?;
                        *set = strings.union(*set, joined)?;
                    }
                }
                _ => {}
            }
        }
        let mut unsettled = &self.order[..];
        loop {
            let mut has_grown = false;
            for &part in unsettled {
                let before = sets[part];
                for &included in &self.includes[part] {
                    sets[part] = strings.union(sets[part], sets[included])?;
                }
                has_grown |= sets[part] != before;
            }
            unsettled = &self.order[self.order.len() - self.circular..];
            strings.budget.spend(unsettled.len())?;
            if !has_grown {
                return Ok(sets);
            }
        }
    }

    /// Every place where two rules, or two ways to divide a string within one rule, give a string of this length.
    pub fn overlaps(
        &mut self,
        rules: &Rules,
        length: usize,
        strings: &mut Strings,
    ) -> Result<Vec<Overlap>, Spent> {
        self.sentences(length, strings)?;
        let mut overlaps = Vec::new();
        for (index, part) in self.parts.iter().enumerate() {
            let ways: Vec<Set> = match *part {
                Part::Choice(ref choices) => {
                    choices.iter().map(|&choice| self.sets[length][choice]).collect()
                }
                Part::Pair(first, rest) => (1..=length)
                    .chain([0])
                    .map(|cut| strings.concatenation(self.sets[cut][first], self.sets[length - cut][rest]))
                    .collect::<Result<_, _>>()?,
                Part::Empty | Part::Token(_) => continue,
            };
            if let Some(string) = in_two(&ways, strings)? {
                let (head, before) = match self.places.get(&index) {
                    Some(&(head, rule, at)) => (head, rules.of_head(head)[rule][..at].to_vec()),
                    None => (Nonterminal::new(index), Vec::new()),
                };
                overlaps.push(Overlap { head, before, string });
            }
        }
        Ok(overlaps)
    }
}

/// A string that is in two of the sets.
fn in_two(sets: &[Set], strings: &mut Strings) -> Result<Option<Vec<Terminal>>, Spent> {
    let mut earlier = Set::NONE;
    for &set in sets {
        let both = strings.intersection(earlier, set)?;
        if both != Set::NONE {
            return Ok(strings.first(both));
        }
        earlier = strings.union(earlier, set)?;
    }
    Ok(None)
}

/// A topological order, followed by the parts that are on or behind a cycle, and the number of those.
fn included_first(includes: &[Vec<usize>]) -> (Vec<usize>, usize) {
    let mut waiting: Vec<usize> = includes.iter().map(Vec::len).collect();
    let mut includers = vec![Vec::new(); includes.len()];
    for (part, included) in includes.iter().enumerate() {
        included.iter().for_each(|&each| includers[each].push(part));
    }
    let mut order: Vec<usize> = (0..includes.len()).filter(|&part| waiting[part] == 0).collect();
    let mut done = 0;
    while let Some(&part) = order.get(done) {
        for &includer in &includers[part] {
            waiting[includer] -= 1;
            order.extend((waiting[includer] == 0).then_some(includer));
        }
        done += 1;
    }
    order.extend((0..includes.len()).rev().filter(|&part| waiting[part] > 0));
    (order, includes.len() - done)
}
