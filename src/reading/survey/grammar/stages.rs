//! Makes one grammar of the blocks of rules in a passage.
//!
//! Students copy the given grammar out, rewrite it in stages, and leave out what does not change. So a block that
//! only restates given rules is passed over, a nonterminal has the rules of the last block that defines it, and
//! one that is never defined keeps its given rules.

use pathfinding::prelude::bfs_reach;
use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks::Definition;
use crate::grammar::{Grammar, StartRule, WrittenRule};
use crate::notation::written_grammar::written_rules;

/// The start symbol is looked for among the first heads of this many blocks.
const MOST_STARTS: usize = 24;

/// The given grammar. It has no rules where the question is no rewrite.
#[derive(Default)]
pub(super) struct Given {
    pub rules: Vec<WrittenRule>,
    /// Whether its first rule is a start rule, such as `S' -> S`.
    has_start_rule: bool,
}

pub(super) struct Assembled {
    /// The start symbol's come first.
    pub rules: Vec<WrittenRule>,
    /// Whether rules of an earlier block were left out.
    pub has_stages: bool,
    /// The nonterminals of which only the given rules that the passage names were replaced.
    pub edited: Vec<String>,
    /// Those that have only recursive rules, and may have been meant to keep their other given ones.
    pub baseless: Vec<String>,
}

impl Given {
    pub fn of(grammar: &Grammar) -> Self {
        Self { rules: written_rules(grammar), has_start_rule: grammar.start_rule() == StartRule::Given }
    }

    fn of_head<'a>(&'a self, head: &'a str) -> impl Iterator<Item = &'a WrittenRule> {
        self.rules.iter().filter(move |rule| rule.head == head)
    }

    fn has_all(&self, block: &[Definition]) -> bool {
        rules(block).all(|rule| self.rules.contains(rule))
    }

    /// Whether the block gives some nonterminals exactly their given rules.
    pub fn is_restated_by(&self, block: &[Definition]) -> bool {
        self.has_all(block)
            && block
                .iter()
                .flat_map(|each| self.of_head(each.head()))
                .all(|given| rules(block).any(|rule| rule == given))
    }

    /// Cuts a block where a grammar starts over with no gap before it.
    pub fn stages(&self, mut block: Vec<Definition>) -> Vec<Vec<Definition>> {
        let restated = block.iter().take_while(|each| self.has_all(std::slice::from_ref(each))).count();
        let is_whole =
            |&count: &usize| self.rules.iter().all(|given| rules(&block[..count]).any(|rule| rule == given));
        let after_given = (1..=restated)
            .find(is_whole)
            .filter(|&at| block.len() > at + 1 || block[at..].iter().any(Definition::has_bars));
        let again = (2..block.len())
            .find(|&at| block[at].head() == block[0].head() && block[at - 1].head() != block[0].head());
        let starts_over = |&at: &usize| {
            let later: FxHashSet<&str> = block[at..].iter().map(Definition::head).collect();
            later.len() == block.len() - at
                && block[..at].iter().any(Definition::has_bars)
                && block[..at].iter().all(|each| later.contains(each.head()))
        };
        match after_given.filter(|&at| redefines(&block[at..], &block[..at])).or(again.filter(starts_over)) {
            Some(at) => {
                let later = block.split_off(at);
                vec![block, later]
            }
            None => vec![block],
        }
    }

    /// Whether of the given rules of `head` the `numbers` name just those that recurse. A start rule may be 0 or 1.
    fn names_recursion(&self, head: &str, numbers: &FxHashSet<usize>) -> bool {
        (usize::from(!self.has_start_rule)..=1).any(|first| {
            let own = || self.rules.iter().zip(first..).filter(|(rule, _)| rule.head == head);
            own().any(|(rule, _)| recurses(rule))
                && own().all(|(rule, number)| recurses(rule) == numbers.contains(&number))
        })
    }

    /// `blocks` must not be empty. `named` are the numbers of the given rules that the passage says it changes.
    pub fn assemble(&self, blocks: &[Vec<Definition>], named: &FxHashSet<usize>) -> Assembled {
        let mut own = Definitions::default();
        let mut overrides = false;
        for (index, block) in blocks.iter().enumerate() {
            // Single rules with words between them add up, as when each is explained.
            let is_single = |block: &[Definition]| rules(block).count() == 1 && !self.has_all(block);
            let adds = index > 0 && is_single(block) && is_single(&blocks[index - 1]);
            overrides |= own.define(block, adds);
        }
        let last = &blocks[blocks.len() - 1];
        let is_partial = self.rules.first().is_some_and(|first| !own.by_head.contains_key(&*first.head));
        let mut whole = own.clone();
        self.rules
            .iter()
            .filter(|rule| !own.by_head.contains_key(&*rule.head))
            .for_each(|rule| whole.add(rule));
        let (mut edited, mut baseless) = (Vec::new(), Vec::new());
        for &head in own.order.iter().filter(|_| is_partial) {
            let base = || self.of_head(head).filter(|rule| !recurses(rule));
            if !own.by_head[head].iter().copied().all(recurses) || base().next().is_none() {
                continue;
            }
            if self.names_recursion(head, named) {
                base().for_each(|rule| whole.add(rule));
                edited.push(head.to_owned());
            } else {
                baseless.push(head.to_owned());
            }
        }
        let first = whole.likeliest_start(blocks);
        let start = self.start(first, last, &own, &whole);
        let mut kept = whole.reached(start);
        kept.extend(rules(last).map(|rule| &*rule.head));
        let has_stages = overrides || own.order.iter().any(|head| !kept.contains(head));
        let heads = std::iter::once(start)
            .chain(whole.order.iter().copied().filter(|&head| head != start && kept.contains(head)));
        let rules = heads.flat_map(|head| whole.by_head[head].iter().copied().cloned()).collect();
        Assembled { rules, has_stages, edited, baseless }
    }

    /// The given start symbol stays unless the student has plainly put `first` in its place.
    fn start<'a>(
        &'a self,
        first: &'a str,
        last: &[Definition],
        own: &Definitions<'_>,
        whole: &Definitions<'a>,
    ) -> &'a str {
        let Some(given) = self.rules.first().map(|rule| &*rule.head) else { return first };
        let is_redefined = own.by_head.contains_key(given);
        let is_replaced = match self.of_head(first).next() {
            // The name of a start rule's head, `S'`, is free to be used for something else.
            Some(_) => is_redefined && self.has_start_rule,
            None => {
                let reached = whole.reached(first);
                last.iter().all(|each| reached.contains(each.head()))
                    && !(is_redefined && first.ends_with('\''))
            }
        };
        if !is_replaced && whole.reached(given).contains(first) { given } else { first }
    }
}

fn rules(block: &[Definition]) -> impl Iterator<Item = &WrittenRule> {
    block.iter().flat_map(|definition| &definition.rules)
}

fn recurses(rule: &WrittenRule) -> bool {
    rule.body.contains(&rule.head)
}

fn redefines(later: &[Definition], earlier: &[Definition]) -> bool {
    later.iter().any(|each| earlier.iter().any(|other| other.head() == each.head()))
}

/// Each nonterminal's rules so far.
#[derive(Clone, Default)]
struct Definitions<'a> {
    order: Vec<&'a str>,
    by_head: FxHashMap<&'a str, Vec<&'a WrittenRule>>,
}

impl<'a> Definitions<'a> {
    fn add(&mut self, rule: &'a WrittenRule) {
        let rules = self.by_head.entry(&rule.head).or_insert_with(|| {
            self.order.push(&rule.head);
            Vec::new()
        });
        if !rules.contains(&rule) {
            rules.push(rule);
        }
    }

    /// Takes a block's rules in the place of earlier ones, or with `adds` beside them. Tells whether any were replaced.
    fn define(&mut self, block: &'a [Definition], adds: bool) -> bool {
        let mut replaces = false;
        for definition in block.iter().filter(|_| !adds) {
            replaces |= self.by_head.get_mut(definition.head()).map(Vec::clear).is_some();
        }
        rules(block).for_each(|rule| self.add(rule));
        replaces
    }

    fn reached(&self, start: &'a str) -> FxHashSet<&'a str> {
        let used = |head: &&'a str| {
            let symbols = self.by_head.get(head).into_iter().flatten().flat_map(|rule| &rule.body);
            symbols.map(String::as_str).filter(|name| self.by_head.contains_key(name))
        };
        bfs_reach(start, used).collect()
    }

    /// Of the blocks' first heads, the one that leads to the last block's and to most others. Among equals it is the
    /// earliest, unless the last block is a grammar by itself.
    fn likeliest_start(&self, blocks: &'a [Vec<Definition>]) -> &'a str {
        let last = &blocks[blocks.len() - 1];
        let last_heads: FxHashSet<&str> = rules(last).map(|rule| &*rule.head).collect();
        let candidates =
            blocks.iter().enumerate().filter(|(index, _)| *index == 0 || index + MOST_STARTS >= blocks.len());
        let best = candidates.max_by_key(|&(index, block)| {
            let reached = self.reached(block[0].head());
            let is_whole = index + 1 == blocks.len() && reached == last_heads;
            (reached.contains(last[0].head()), reached.len(), is_whole, std::cmp::Reverse(index))
        });
        best.map_or(last[0].head(), |(_, block)| block[0].head())
    }
}
