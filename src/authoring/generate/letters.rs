//! A small grammar of letters that can be changed at random.

use crate::grammar::{Dice, WrittenRule};

/// `e` and `s` are left out, as they would be taken for ε and for a shift.
const TERMINALS: &[u8] = b"abcdxyzw";
const NONTERMINALS: &[u8] = b"SABCDEFGHJ";

/// Small grammars to start from, in the notation of [`Sketch::new`]. Each is in its class for a different reason.
pub(super) const LL1_ORIGINS: &[&str] =
    &["SAa AbA A", "SAB AaA A BbB Bc", "SAB AaSb Ac BdAB B", "SaAb ASB A BcSB B"];
pub(super) const LR0_ORIGINS: &[&str] = &["Sa", "SaSb Sc", "SSa S"];
pub(super) const SLR1_ORIGINS: &[&str] = &["Sa Sab", "SaS S", "SAa SBb Ac Bc"];
pub(super) const LALR1_ORIGINS: &[&str] =
    &["SAa SbAc Sdc Ad", "SAaB SB AbB Ac BA", "SAaAb SBb A B", "SAa SBb ScAb Ad Bd", "SaAb Sb SAa A"];
pub(super) const LR1_ORIGINS: &[&str] =
    &["SAa SbAc SBc SbBa Ad Bd", "SaAb SaBa SbAa SbBb Ac Bc", "SAaB SBbA AcA Ad BcB Bd"];
pub(super) const NOT_LR1_ORIGINS: &[&str] = &["SSaS Sb", "SaSa Sa", "SaS SaSbS Sc", "SAab SBaa Ac Bc"];

/// Each rule is its head and then its body, a letter for each symbol. Capitals are nonterminals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Sketch(Vec<Vec<u8>>);

impl Sketch {
    /// From `"SaSb Sc"`, which is `S -> a S b | c`.
    pub fn new(rules: &str) -> Self {
        Self(rules.split(' ').map(|rule| rule.as_bytes().to_vec()).collect())
    }

    /// One random change, with new symbols as far as an automaton of `states` has room for them.
    pub fn changed(&self, dice: &mut Dice, states: usize) -> Self {
        let (heads, mut rules) = (self.heads(), self.0.clone());
        let terminals = &TERMINALS[..(2 + states / 5).min(TERMINALS.len())];
        let symbol =
            |dice: &mut Dice| if dice.below(5) < 2 { dice.pick(&heads) } else { dice.pick(terminals) };
        let chosen = dice.below(rules.len());
        let length = rules[chosen].len();
        let at = 1 + dice.below(length);
        match dice.below(8) {
            0 => rules[chosen].insert(at, symbol(dice)),
            1 if at < length => drop(rules[chosen].remove(at)),
            2 if at < length => rules[chosen][at] = symbol(dice),
            3 => drop(rules.remove(chosen)),
            // Some of a body becomes a nonterminal of its own, with a second rule.
            4 if heads.len() < NONTERMINALS.len() => {
                let head = NONTERMINALS[heads.len()];
                let end = at + dice.below(length + 1 - at);
                let moved: Vec<u8> = rules[chosen].splice(at..end, [head]).collect();
                let second = (0..dice.below(3)).map(|_| symbol(dice));
                rules.extend([[&[head], &moved[..]].concat(), [head].into_iter().chain(second).collect()]);
            }
            // The same change in every rule keeps alike the rules that a rare class depends on.
            5 if at < length => {
                let (old, added, is_before) = (rules[chosen][at], symbol(dice), dice.below(2) == 0);
                let pair = if is_before { [added, old] } else { [old, added] };
                for rule in &mut rules {
                    if let Some(found) = rule.iter().skip(1).position(|&letter| letter == old) {
                        rule.splice(found + 1..=found + 1, pair);
                    }
                }
            }
            _ => {
                let head = dice.pick(&heads);
                rules.push([head].into_iter().chain((0..dice.below(4)).map(|_| symbol(dice))).collect());
            }
        }
        Self(rules).tidied()
    }

    /// The rules that the start symbol reaches, grouped by head, with letters in order of first mention.
    fn tidied(self) -> Self {
        let (mut heads, mut terminals, mut rules) = (vec![NONTERMINALS[0]], Vec::new(), Vec::new());
        let mut next = 0;
        while let Some(&head) = heads.get(next) {
            for rule in self.0.iter().filter(|rule| rule[0] == head) {
                let renamed = |&letter: &u8| {
                    let (seen, names) = if letter.is_ascii_uppercase() {
                        (&mut heads, NONTERMINALS)
                    } else {
                        (&mut terminals, TERMINALS)
                    };
                    if !seen.contains(&letter) {
                        seen.push(letter);
                    }
                    names[seen.iter().take_while(|&&other| other != letter).count()]
                };
                rules.push(rule.iter().map(renamed).collect());
            }
            next += 1;
        }
        Self(rules)
    }

    fn heads(&self) -> Vec<u8> {
        let mut heads: Vec<u8> = self.0.iter().map(|rule| rule[0]).collect();
        heads.dedup();
        heads
    }

    /// Whether it looks like a textbook's grammar: short rules, few for each head, none repeated.
    pub fn is_neat(&self, states: usize) -> bool {
        let heads = self.heads();
        let is_defined = |letter: &u8| letter.is_ascii_lowercase() || heads.contains(letter);
        let is_neat = |(index, rule): (usize, &Vec<u8>)| {
            rule.len() <= 5
                && rule.iter().all(is_defined)
                && !self.0[..index].contains(rule)
                && !rule[1..].windows(3).any(|run| run[0] == run[1] && run[1] == run[2])
        };
        (1..=2 + states * 2 / 5).contains(&self.0.len())
            && heads.len() <= 2 + states / 6
            && self.0.chunk_by(|a, b| a[0] == b[0]).all(|rules| rules.len() <= 4)
            && self.0.iter().enumerate().all(is_neat)
    }

    pub fn rules(&self) -> Vec<WrittenRule> {
        let name = |&letter: &u8| char::from(letter).to_string();
        let rule = |rule: &Vec<u8>| WrittenRule {
            head: name(&rule[0]),
            body: rule[1..].iter().map(name).collect(),
            ..WrittenRule::default()
        };
        self.0.iter().map(rule).collect()
    }
}
