//! Nullable, FIRST and FOLLOW. Both sets are direct members plus inclusions between sets.

use std::borrow::Borrow;

use super::{Grammar, Item, Nonterminal, Symbol, TerminalSet};

/// FIRST of a string of symbols, with ε held apart as `nullable`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct First {
    pub terminals: TerminalSet,
    pub nullable: bool,
}

impl First {
    /// FIRST of `symbols`, given FIRST of each nonterminal.
    pub fn of(symbols: &[Symbol], firsts: &[First]) -> Self {
        let mut terminals = TerminalSet::default();
        let nullable = symbols.iter().all(|symbol| match *symbol {
            Symbol::Terminal(terminal) => {
                terminals.insert(terminal);
                false
            }
            Symbol::Nonterminal(nonterminal) => {
                terminals.absorb(&firsts[nonterminal.index()].terminals);
                firsts[nonterminal.index()].nullable
            }
        });
        Self { terminals, nullable }
    }

    /// Whether no terminal can come next, whatever follows: the string starts with a dead end.
    pub fn is_dead_end(&self) -> bool {
        !self.nullable && self.terminals.is_empty()
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Sets {
    first: Vec<First>,
    /// By item: FIRST of what stands after the dot.
    first_of_rest: Vec<First>,
    follow: Vec<TerminalSet>,
}

impl Sets {
    pub fn of(grammar: &Grammar) -> Self {
        let first = first(grammar);
        let first_of_rest = first_of_rest(grammar, &first);
        let follow = follow(grammar, |item| &first_of_rest[item.index()]);
        Self { first, first_of_rest, follow }
    }
}

impl Grammar {
    /// FIRST of every nonterminal, by index.
    pub fn firsts(&self) -> &[First] {
        &self.sets.first
    }

    /// FIRST of what stands after the item's dot.
    pub fn first_of_rest(&self, item: Item) -> &First {
        &self.sets.first_of_rest[item.index()]
    }

    /// FOLLOW as it would be if FIRST of what stands after each item's dot were as given.
    pub fn follows_from(&self, first_of_rest: impl Fn(Item) -> First) -> Vec<TerminalSet> {
        follow(self, first_of_rest)
    }

    /// FOLLOW of every nonterminal, by index. All rules count, reachable or not.
    pub fn follows(&self) -> &[TerminalSet] {
        &self.sets.follow
    }

    /// FIRST of `symbols` as the course writes it: `nullable` says whether ε is written.
    pub fn shown_first(&self, symbols: &[Symbol]) -> First {
        let mut first = First::of(symbols, self.firsts());
        // A start rule that is written with the end marker cannot vanish.
        if symbols.contains(&self.start().into())
            && self.marker_in_start_rule
            && std::mem::take(&mut first.nullable)
        {
            first.terminals.insert(self.end_marker());
        }
        first.nullable &= self.first_epsilon;
        first
    }

    /// FOLLOW as the course writes it. Tables are built from [`Self::follows`] whatever the course
    /// writes, because a parser must know what to do at the end of the input.
    pub fn shown_follow(&self, of: Nonterminal) -> TerminalSet {
        let follow = &self.follows()[of.index()];
        if self.follow_end_marker || (self.marker_in_start_rule && of != self.start()) {
            follow.clone()
        } else {
            follow.difference(&TerminalSet::of(self.end_marker()))
        }
    }
}

/// A nonterminal is nullable when one of its bodies holds only nullable symbols.
fn nullable(grammar: &Grammar) -> Vec<bool> {
    let mut nullable = vec![false; grammar.nonterminals().len()];
    let mut unproven: Vec<usize> = grammar.rules.iter().map(|rule| rule.body.len()).collect();
    let mut uses = vec![Vec::new(); nullable.len()];
    for (index, rule) in grammar.rules.iter().enumerate() {
        for used in rule.body.iter().filter_map(|symbol| symbol.nonterminal()) {
            uses[used.index()].push(index);
        }
    }
    let empty = grammar.rules.iter().filter(|rule| rule.body.is_empty());
    let mut proven: Vec<Nonterminal> = empty.map(|rule| rule.head).collect();
    while let Some(head) = proven.pop() {
        if std::mem::replace(&mut nullable[head.index()], true) {
            continue;
        }
        for &rule in &uses[head.index()] {
            unproven[rule] -= 1;
            if unproven[rule] == 0 {
                proven.push(grammar.rules[rule].head);
            }
        }
    }
    nullable
}

/// For `A -> X1 … Xn`, FIRST(A) includes FIRST(Xi) while everything before Xi is nullable.
fn first(grammar: &Grammar) -> Vec<First> {
    let nullable = nullable(grammar);
    let mut sets = vec![TerminalSet::default(); nullable.len()];
    let mut includers = vec![Vec::new(); nullable.len()];
    for rule in &grammar.rules {
        for symbol in &rule.body {
            match *symbol {
                Symbol::Terminal(terminal) => sets[rule.head.index()].insert(terminal),
                Symbol::Nonterminal(leading) => includers[leading.index()].push(rule.head.index() as u32),
            }
            if !symbol.nonterminal().is_some_and(|leading| nullable[leading.index()]) {
                break;
            }
        }
    }
    TerminalSet::propagate(&mut sets, &includers);
    sets.into_iter().zip(nullable).map(|(terminals, nullable)| First { terminals, nullable }).collect()
}

/// By item. It works from the end of each rule, where nothing is left, back to its start.
fn first_of_rest(grammar: &Grammar, firsts: &[First]) -> Vec<First> {
    let alone: Vec<TerminalSet> = grammar.terminals().map(TerminalSet::of).collect();
    let mut rests = vec![First { terminals: TerminalSet::default(), nullable: true }; grammar.items().len()];
    for item in grammar.items().rev() {
        rests[item.index()] = match grammar.after_dot(item) {
            None => continue,
            Some(Symbol::Terminal(terminal)) => {
                First { terminals: alone[terminal.index()].clone(), nullable: false }
            }
            Some(Symbol::Nonterminal(nonterminal)) => {
                let mut first = firsts[nonterminal.index()].clone();
                if first.nullable {
                    let later = &rests[item.advanced().index()];
                    first.terminals.absorb(&later.terminals);
                    first.nullable = later.nullable;
                }
                first
            }
        };
    }
    rests
}

/// For `A -> α B β`, FOLLOW(B) includes FIRST(β), and FOLLOW(A) too when β is nullable.
fn follow<F: Borrow<First>>(grammar: &Grammar, first_of_rest: impl Fn(Item) -> F) -> Vec<TerminalSet> {
    let mut sets = vec![TerminalSet::default(); grammar.nonterminals().len()];
    let mut includers = vec![Vec::new(); sets.len()];
    sets[grammar.start().index()].insert(grammar.end_marker());
    for item in grammar.items() {
        if let Some(Symbol::Nonterminal(followed)) = grammar.after_dot(item) {
            let beta = first_of_rest(item.advanced());
            let beta = beta.borrow();
            sets[followed.index()].absorb(&beta.terminals);
            if beta.nullable {
                includers[grammar.head_of(item).index()].push(followed.index() as u32);
            }
        }
    }
    TerminalSet::propagate(&mut sets, &includers);
    sets
}

impl TerminalSet {
    /// Grows the sets until each `sets[j]` with `j` in `includers[i]` includes `sets[i]`.
    /// A set is passed on after those that feed it, so only a cycle makes an edge be used twice.
    pub fn propagate(sets: &mut [Self], includers: &[impl AsRef<[u32]>]) {
        let order = reverse_postorder(includers);
        let mut has_news: Vec<bool> = sets.iter().map(|set| !set.is_empty()).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &source in &order {
                if !std::mem::take(&mut has_news[source]) {
                    continue;
                }
                let members = std::mem::take(&mut sets[source]);
                for includer in includers[source].as_ref().iter().map(|&includer| includer as usize) {
                    has_news[includer] |= includer != source && sets[includer].absorb(&members);
                }
                sets[source] = members;
                changed = true;
            }
        }
    }
}

/// The nodes that have edges, each before its successors except round a cycle.
fn reverse_postorder(successors: &[impl AsRef<[u32]>]) -> Vec<usize> {
    let mut is_done: Vec<bool> = successors.iter().map(|edges| edges.as_ref().is_empty()).collect();
    let (mut order, mut path) = (Vec::new(), Vec::new());
    for root in 0..successors.len() {
        if !std::mem::replace(&mut is_done[root], true) {
            path.push((root, successors[root].as_ref().iter()));
        }
        while let Some((node, untried)) = path.last_mut() {
            match untried
                .map(|&next| next as usize)
                .find(|&next| !std::mem::replace(&mut is_done[next], true))
            {
                Some(next) => path.push((next, successors[next].as_ref().iter())),
                None => {
                    order.push(*node);
                    path.pop();
                }
            }
        }
    }
    order.reverse();
    order
}
