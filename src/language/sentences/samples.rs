//! Sentences that put a grammar to the test: short ones for every rule, and long ones at random.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Sentence;
use crate::grammar::{Dice, Grammar, Nonterminal, RuleId, Shortest, Symbol};

/// A grammar can have quadratically many pairs of rules.
const MOST_PAIRS: usize = 1_500;

/// How many symbols one random sentence may expand. Only a cycle of rules comes near that.
const MOST_EXPANSIONS: usize = 2_000;

/// A set of lengths below 64, as bits.
type Lengths = u64;

pub(in crate::language) struct Samples<'g> {
    grammar: &'g Grammar,
    shortest: Shortest,
    /// For each nonterminal that some sentence uses but the start symbol: the rule and the position at which
    /// its shortest such sentence has it.
    parents: Vec<Option<(RuleId, usize)>>,
}

impl<'g> Samples<'g> {
    pub fn of(grammar: &'g Grammar) -> Self {
        let shortest = Shortest::of(grammar);
        let mut parents = vec![None; grammar.nonterminals().len()];
        let mut is_reached = vec![false; parents.len()];
        // Dijkstra's algorithm, by the number of tokens around a nonterminal.
        let mut pending = BinaryHeap::from([Reverse((0usize, grammar.written_start(), None))]);
        while let Some(Reverse((around, head, parent))) = pending.pop() {
            if std::mem::replace(&mut is_reached[head.index()], true) {
                continue;
            }
            parents[head.index()] = parent;
            for &rule in grammar.rules_of(head) {
                let Some(length) = shortest.length(grammar.body(rule)) else { continue };
                for (at, &symbol) in grammar.body(rule).iter().enumerate() {
                    let around = around.saturating_add(length - shortest.length(&[symbol]).unwrap_or(0));
                    pending
                        .extend(symbol.nonterminal().map(|child| Reverse((around, child, Some((rule, at))))));
                }
            }
        }
        Self { grammar, shortest, parents }
    }

    /// The rules that some sentence's derivation uses.
    pub fn useful_rules(&self) -> impl Iterator<Item = RuleId> {
        self.grammar.rules().filter(|&rule| {
            let head = self.grammar.rule(rule).head;
            (head == self.grammar.written_start() || self.parents[head.index()].is_some())
                && self.shortest.length(self.grammar.body(rule)).is_some()
        })
    }

    /// A shortest sentence in which `head` derives `form`, unless that has hundreds of tokens.
    pub fn around(&self, mut head: Nonterminal, form: &[Symbol]) -> Option<Sentence> {
        let (mut reversed_before, mut from_form) = (Vec::new(), form.to_vec());
        while let Some((rule, at)) = self.parents[head.index()] {
            reversed_before.extend(self.grammar.body(rule)[..at].iter().rev());
            from_form.extend(&self.grammar.body(rule)[at + 1..]);
            head = self.grammar.rule(rule).head;
        }
        let whole: Vec<Symbol> = reversed_before.into_iter().rev().chain(from_form).collect();
        self.shortest.yield_of(self.grammar, &whole)
    }

    /// For each useful rule, a shortest sentence that uses it, or `None` where that is too long to write out.
    pub fn of_rules(&self) -> impl Iterator<Item = Option<Sentence>> {
        self.useful_rules().map(|rule| self.around(self.grammar.rule(rule).head, self.grammar.body(rule)))
    }

    /// A shortest sentence for each rule, and for each rule right below each nonterminal of another.
    /// They come shortest first, and each once.
    pub fn of_rule_pairs(&self) -> Vec<Sentence> {
        let grammar = self.grammar;
        let places =
            self.useful_rules().flat_map(|rule| (0..grammar.body(rule).len()).map(move |at| (rule, at)));
        let pairs = places.flat_map(|(rule, at)| {
            let below = grammar.body(rule)[at].nonterminal().map_or(&[][..], |child| grammar.rules_of(child));
            below.iter().map(move |&below| (rule, at, below))
        });
        let of_pairs = pairs.take(MOST_PAIRS).map(|(rule, at, below)| {
            let body = grammar.body(rule);
            self.around(
                grammar.rule(rule).head,
                &[&body[..at], grammar.body(below), &body[at + 1..]].concat(),
            )
        });
        shortest_first(self.of_rules().chain(of_pairs).flatten().collect())
    }

    /// About `count` sentences of up to `longest` tokens, spread over the lengths from `shortest` on. Every
    /// other one is built around the next rule in turn. The same grammar always gives the same sentences.
    pub fn at_random(&self, count: usize, shortest: usize, longest: usize) -> Vec<Sentence> {
        let mut deriver = Deriver::new(self.grammar);
        let rules: Vec<RuleId> = self.useful_rules().collect();
        let starts = self.grammar.rules_of(self.grammar.written_start());
        let sentence = |turn: usize| {
            let own = [*rules.get(turn / 2 % rules.len().max(1))?];
            let wanted = longest - (longest - shortest.min(longest)) * turn / count;
            let among = if turn.is_multiple_of(2) { starts } else { &own };
            let string = deriver.string(among, wanted)?;
            self.around(self.grammar.rule(among[0]).head, &string)
        };
        shortest_first((0..count).filter_map(sentence).collect())
    }
}

fn shortest_first(mut sentences: Vec<Sentence>) -> Vec<Sentence> {
    sentences.sort_by(|one, other| one.len().cmp(&other.len()).then_with(|| one.cmp(other)));
    sentences.dedup();
    sentences
}

/// Derives random strings of a chosen length. It knows which lengths each symbol can have, so it never backtracks.
struct Deriver<'g> {
    grammar: &'g Grammar,
    random: Dice,
    of_nonterminal: Vec<Lengths>,
    /// By rule and position, the lengths of the rest of the right side.
    of_rest: Vec<Vec<Lengths>>,
}

impl<'g> Deriver<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        /// Lengths that take more rounds to find are not used.
        const MOST_ROUNDS: usize = 80;
        let mut deriver = Self {
            grammar,
            random: Dice::new(0, 0),
            of_nonterminal: vec![0; grammar.nonterminals().len()],
            of_rest: grammar.rules().map(|rule| vec![1; grammar.body(rule).len() + 1]).collect(),
        };
        for _ in 0..MOST_ROUNDS {
            let before = deriver.of_nonterminal.clone();
            for index in (0..grammar.rules().len()).rev() {
                let rule = RuleId::new(index);
                for (at, &symbol) in grammar.body(rule).iter().enumerate().rev() {
                    let rest = deriver.of_rest[index][at + 1];
                    deriver.of_rest[index][at] =
                        members(deriver.lengths(symbol)).fold(0, |sums, own| sums | rest << own);
                }
                deriver.of_nonterminal[grammar.rule(rule).head.index()] |= deriver.of_rest[index][0];
            }
            if deriver.of_nonterminal == before {
                break;
            }
        }
        deriver
    }

    fn lengths(&self, symbol: Symbol) -> Lengths {
        symbol.nonterminal().map_or(1 << 1, |nonterminal| self.of_nonterminal[nonterminal.index()])
    }

    /// A string that one of `rules` derives, of the greatest length up to `wanted` that they have.
    fn string(&mut self, rules: &[RuleId], wanted: usize) -> Option<Vec<Symbol>> {
        let possible = rules.iter().fold(0, |all, rule| all | self.of_rest[rule.index()][0]);
        let length = members(possible).take_while(|&length| length <= wanted).last()?;
        let mut pending = self.expansion(rules, length)?;
        let mut string = Vec::new();
        for _ in 0..MOST_EXPANSIONS {
            match pending.pop() {
                None => return Some(string),
                Some((Symbol::Nonterminal(head), length)) => {
                    pending.extend(self.expansion(self.grammar.rules_of(head), length)?);
                }
                Some((token, _)) => string.push(token),
            }
        }
        None
    }

    /// One of the rules' right sides in reverse, with `length` shared out among the symbols that do not vanish.
    fn expansion(&mut self, rules: &[RuleId], mut length: usize) -> Option<Vec<(Symbol, usize)>> {
        let fitting = rules.iter().filter(|rule| self.of_rest[rule.index()][0] >> length & 1 == 1);
        let rule = *pick(&mut self.random, fitting)?;
        let mut shares = Vec::new();
        for (at, &symbol) in self.grammar.body(rule).iter().enumerate() {
            let rest = self.of_rest[rule.index()][at + 1];
            let fitting =
                members(self.lengths(symbol)).filter(|&own| own <= length && rest >> (length - own) & 1 == 1);
            let own = pick(&mut self.random, fitting)?;
            shares.extend((own > 0).then_some((symbol, own)));
            length -= own;
        }
        shares.reverse();
        Some(shares)
    }
}

fn members(lengths: Lengths) -> impl Iterator<Item = usize> + Clone {
    let some = |lengths: Lengths| Some(lengths).filter(|&lengths| lengths != 0);
    std::iter::successors(some(lengths), move |left| some(left & (left - 1)))
        .map(|left| left.trailing_zeros() as usize)
}

fn pick<T>(random: &mut Dice, mut choices: impl Iterator<Item = T> + Clone) -> Option<T> {
    let count = choices.clone().count().max(1);
    choices.nth(random.below(count))
}
