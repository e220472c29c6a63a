//! A grammar as bare rules that can be changed. A `Grammar` is fixed once it is built.

use pathfinding::prelude::bfs_reach;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{Conventions, Grammar, Nonterminal, StartRule, Symbol, Terminal, WrittenRule};

pub(super) type Body = Vec<Symbol>;

/// There is no added start rule here, and no rule holds the end marker.
#[derive(Clone, Debug)]
pub(super) struct Rules {
    pub terminals: Vec<String>,
    /// By nonterminal, as is `bodies`.
    pub names: Vec<String>,
    pub bodies: Vec<Vec<Body>>,
    /// The nonterminals as they are to be written, the start symbol first.
    pub order: Vec<Nonterminal>,
}

impl Rules {
    /// Every symbol keeps the index that it has in `grammar`.
    pub fn of(grammar: &Grammar) -> Self {
        let mut bodies = vec![Vec::new(); grammar.nonterminals().len()];
        let mut order = Vec::new();
        for rule in grammar.rules().filter(|&rule| grammar.rule(rule).written.is_some()) {
            let head = grammar.rule(rule).head;
            order.extend(bodies[head.index()].is_empty().then_some(head));
            bodies[head.index()].push(grammar.body(rule).to_vec());
        }
        Self {
            terminals: grammar.terminals().map(|each| grammar.name(each).to_owned()).collect(),
            names: grammar.nonterminals().map(|each| grammar.name(each).to_owned()).collect(),
            bodies,
            order,
        }
    }

    /// The same rules, with `terminals` numbered first. Terminals of the same name are the same terminal.
    pub fn over(mut self, terminals: &[String]) -> Self {
        let mut all = terminals.to_vec();
        let known: FxHashMap<&String, usize> = terminals.iter().zip(0..).collect();
        let mut index = |name: &String| {
            known.get(name).copied().unwrap_or_else(|| {
                all.push(name.clone());
                all.len() - 1
            })
        };
        let renumbered: Vec<Terminal> =
            self.terminals.iter().map(|name| Terminal::new(index(name))).collect();
        self.replace(|symbol| symbol.terminal().map_or(symbol, |each| renumbered[each.index()].into()));
        Self { terminals: all, ..self }
    }

    /// Both grammars as one, and their two start symbols in it. `other` must be [`over`](Self::over) these terminals.
    pub fn joined(&self, other: &Self) -> (Self, [Nonterminal; 2]) {
        let moved = |nonterminal: Nonterminal| Nonterminal::new(nonterminal.index() + self.names.len());
        let mut other = other.clone();
        other.replace(|symbol| symbol.nonterminal().map_or(symbol, |each| moved(each).into()));
        let starts = [self.start(), moved(other.start())];
        let joined = Self {
            terminals: other.terminals,
            names: self.names.iter().cloned().chain(other.names).collect(),
            bodies: self.bodies.iter().cloned().chain(other.bodies).collect(),
            order: self.order.iter().copied().chain(other.order.into_iter().map(moved)).collect(),
        };
        (joined, starts)
    }

    pub fn start(&self) -> Nonterminal {
        self.order[0]
    }

    pub fn of_head(&self, head: Nonterminal) -> &[Body] {
        &self.bodies[head.index()]
    }

    pub fn iter(&self) -> impl Iterator<Item = (Nonterminal, &Body)> + Clone {
        self.order.iter().flat_map(|&head| self.of_head(head).iter().map(move |body| (head, body)))
    }

    /// The number of rules and of symbols on their right sides.
    pub fn size(&self) -> usize {
        self.iter().map(|(_, body)| 1 + body.len()).sum()
    }

    /// Gives `head` these rules, each once.
    pub fn set(&mut self, head: Nonterminal, bodies: impl IntoIterator<Item = Body>) {
        let mut seen = FxHashSet::default();
        self.bodies[head.index()] = bodies.into_iter().filter(|body| seen.insert(body.clone())).collect();
    }

    /// Replaces every symbol on a right side.
    pub fn replace(&mut self, by: impl Fn(Symbol) -> Symbol) {
        self.bodies.iter_mut().flatten().flatten().for_each(|symbol| *symbol = by(*symbol));
    }

    /// Adds a nonterminal with no rules at position `at` of the order. Its name takes primes until it is new.
    pub fn add(&mut self, mut name: String, at: usize) -> Nonterminal {
        let is_taken = |name: &String| {
            self.terminals.contains(name) || self.order.iter().any(|each| self.names[each.index()] == *name)
        };
        while is_taken(&name) {
            name.push('\'');
        }
        let added = Nonterminal::new(self.names.len());
        self.names.push(name);
        self.bodies.push(Vec::new());
        self.order.insert(at, added);
        added
    }

    /// Adds `A'` right after `A`.
    pub fn add_after(&mut self, origin: Nonterminal) -> Nonterminal {
        let at = self.order.iter().position(|&each| each == origin).map_or(self.order.len(), |at| at + 1);
        self.add(self.names[origin.index()].clone(), at)
    }

    /// By nonterminal, whether it derives ε.
    pub fn nullable(&self) -> Vec<bool> {
        self.deriving(false)
    }

    /// By nonterminal, whether it derives some string of terminals.
    pub fn productive(&self) -> Vec<bool> {
        self.deriving(true)
    }

    fn deriving(&self, with_terminals: bool) -> Vec<bool> {
        let mut derives = vec![false; self.names.len()];
        // For each rule, its head and how many of its nonterminals are not yet known to derive a string.
        let mut waiting: Vec<(Nonterminal, usize)> = Vec::new();
        let mut uses = vec![Vec::new(); derives.len()];
        for (head, body) in self.iter() {
            if with_terminals || nonterminals(body).count() == body.len() {
                nonterminals(body).for_each(|used| uses[used.index()].push(waiting.len()));
                waiting.push((head, nonterminals(body).count()));
            }
        }
        let mut ready: Vec<Nonterminal> =
            waiting.iter().filter(|rule| rule.1 == 0).map(|rule| rule.0).collect();
        while let Some(head) = ready.pop() {
            if !std::mem::replace(&mut derives[head.index()], true) {
                for &rule in &uses[head.index()] {
                    waiting[rule].1 -= 1;
                    ready.extend((waiting[rule].1 == 0).then_some(waiting[rule].0));
                }
            }
        }
        derives
    }

    /// Drops the rules that no sentence's derivation uses, and tells whether there were any.
    pub fn trim(&mut self) -> bool {
        let (productive, before) = (self.productive(), self.iter().count());
        for bodies in &mut self.bodies {
            bodies.retain(|body| nonterminals(body).all(|used| productive[used.index()]));
        }
        let used = |&head: &Nonterminal| self.of_head(head).iter().flat_map(|body| nonterminals(body));
        let reached: FxHashSet<Nonterminal> = bfs_reach(self.start(), used).collect();
        for head in self.order.extract_if(.., |head| !reached.contains(head)) {
            self.bodies[head.index()].clear();
        }
        self.iter().count() < before
    }

    pub fn trimmed(mut self) -> Self {
        self.trim();
        self
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Nonterminal(nonterminal) => &self.names[nonterminal.index()],
            Symbol::Terminal(terminal) => &self.terminals[terminal.index()],
        }
    }

    /// The rules of these nonterminals, by their names.
    pub fn written(&self, heads: &[Nonterminal]) -> Vec<WrittenRule> {
        let rule = |head: Nonterminal, body: &Body| WrittenRule {
            head: self.name(head.into()).to_owned(),
            body: body.iter().map(|&symbol| self.name(symbol).to_owned()).collect(),
            ..WrittenRule::default()
        };
        heads.iter().flat_map(|&head| self.of_head(head).iter().map(move |body| rule(head, body))).collect()
    }
}

pub(super) fn nonterminals(body: &[Symbol]) -> impl Iterator<Item = Nonterminal> + Clone {
    body.iter().filter_map(|symbol| symbol.nonterminal())
}

/// The grammar of `rules` under the conventions of `like`, with no precedence. Where the rules do not suit those
/// conventions, a start rule is added and end markers are dropped. `None` when there are no rules.
pub(crate) fn grammar_like(rules: &[WrittenRule], like: &Grammar) -> Option<Grammar> {
    let marker = like.name(like.end_marker());
    let build = |rules: &[WrittenRule], start_rule| {
        let conventions = Conventions {
            start_rule,
            end_marker: Some(marker.to_owned()),
            lr0_accept: Some(like.lr0_accept()),
            ..Conventions::default()
        };
        Grammar::new(rules, &conventions, &Conventions::default(), &[]).ok()
    };
    let unmarked = |rule: &WrittenRule| WrittenRule {
        head: rule.head.clone(),
        body: rule.body.iter().filter(|name| *name != marker).cloned().collect(),
        ..WrittenRule::default()
    };
    let own_start = Some(like.start_rule()).filter(|&start_rule| start_rule != StartRule::Added);
    build(rules, own_start)
        .or_else(|| build(&rules.iter().map(unmarked).collect::<Vec<_>>(), Some(StartRule::Added)))
}
