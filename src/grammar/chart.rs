//! Earley's chart for a right-sentential form, keeping the derivation of fewest steps for each entry.
//!
//! A form's nonterminals are read like tokens. In a rightmost derivation nothing to the left of the last
//! nonterminal has been expanded, so no rule may be completed before that point. Each column is filled
//! cheapest first (Knuth's generalisation of Dijkstra's algorithm), which makes cycles and ε-rules harmless.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Grammar, Item, Nonterminal, RuleId, Symbol};

/// A derivation can be exponentially longer than its form.
const LONGEST_DERIVATION: usize = 100_000;

/// How an entry came about: from the entry with the dot one symbol back, and from the complete entry
/// for that symbol unless it was read from the form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Link {
    previous: Option<usize>,
    child: Option<usize>,
}

#[derive(Debug)]
struct Entry {
    item: Item,
    origin: usize,
    steps: usize,
    best: Link,
    /// A second way to the same entry, which shows an ambiguity.
    other: Option<Link>,
}

/// Steps, item, origin and link.
type Agenda = BinaryHeap<Reverse<(usize, Item, usize, Link)>>;

pub(crate) struct Chart<'g> {
    grammar: &'g Grammar,
    entries: Vec<Entry>,
    /// By column and nonterminal: the entries whose dot stands before it.
    waiting: FxHashMap<(usize, Nonterminal), Vec<usize>>,
    /// The start symbol's complete entries that span the form, cheapest first.
    roots: Vec<usize>,
    /// How many of the form's symbols some entry has passed.
    reach: usize,
    /// How many entries have been taken from an agenda, and how many may be.
    work: usize,
    most_work: usize,
}

impl<'g> Chart<'g> {
    pub fn of(grammar: &'g Grammar, form: &[Symbol]) -> Self {
        Self::filled(grammar, form, usize::MAX)
    }

    /// `None` when it takes more than `most_work`.
    pub fn within(grammar: &'g Grammar, form: &[Symbol], most_work: usize) -> Option<Self> {
        Some(Self::filled(grammar, form, most_work)).filter(|chart| chart.work <= most_work)
    }

    fn filled(grammar: &'g Grammar, form: &[Symbol], most_work: usize) -> Self {
        let (entries, waiting, roots) = Default::default();
        let mut chart = Self { grammar, entries, waiting, roots, reach: 0, work: 0, most_work };
        let tail = terminal_tail(form);
        let mut agenda = Agenda::new();
        chart.predict(grammar.written_start(), 0, &mut agenda);
        for column in 0..=form.len() {
            if agenda.is_empty() {
                break;
            }
            chart.reach = column;
            agenda = chart.fill(column, agenda, form.get(column).copied(), column >= tail);
        }
        chart
    }

    /// Fills one column from its agenda, and returns the agenda of the next.
    fn fill(&mut self, column: usize, mut agenda: Agenda, next: Option<Symbol>, completes: bool) -> Agenda {
        let grammar = self.grammar;
        let mut scanned = Agenda::new();
        let mut known: FxHashMap<(Item, usize), usize> = FxHashMap::default();
        let mut vanished: FxHashMap<Nonterminal, Vec<usize>> = FxHashMap::default();
        while let Some(Reverse((steps, item, origin, link))) = agenda.pop() {
            self.work += 1;
            if self.work + agenda.len() > self.most_work {
                self.work += agenda.len();
                return Agenda::new();
            }
            let index = *known.entry((item, origin)).or_insert(self.entries.len());
            if let Some(entry) = self.entries.get_mut(index) {
                entry.other.get_or_insert(link);
                continue;
            }
            self.entries.push(Entry { item, origin, steps, best: link, other: None });
            let after_dot = grammar.after_dot(item).filter(|&symbol| symbol != grammar.end_marker().into());
            if after_dot.is_some() && after_dot == next {
                self.advance(index, None, &mut scanned);
            }
            match after_dot {
                Some(Symbol::Nonterminal(wanted)) => {
                    self.predict(wanted, column, &mut agenda);
                    self.waiting.entry((column, wanted)).or_default().push(index);
                    for &child in vanished.get(&wanted).into_iter().flatten() {
                        self.advance(index, Some(child), &mut agenda);
                    }
                }
                None if completes => {
                    let head = grammar.head_of(item);
                    for &parent in self.waiting.get(&(origin, head)).into_iter().flatten() {
                        self.advance(parent, Some(index), &mut agenda);
                    }
                    if origin == column {
                        vanished.entry(head).or_default().push(index);
                    }
                    if next.is_none() && origin == 0 && head == grammar.written_start() {
                        self.roots.push(index);
                    }
                }
                _ => {}
            }
        }
        scanned
    }

    fn predict(&mut self, nonterminal: Nonterminal, column: usize, agenda: &mut Agenda) {
        self.waiting.entry((column, nonterminal)).or_insert_with(|| {
            let items = self.grammar.rules_of(nonterminal).iter().map(|&rule| self.grammar.item(rule, 0));
            agenda.extend(items.map(|item| Reverse((1, item, column, Link::default()))));
            Vec::new()
        });
    }

    fn advance(&self, previous: usize, child: Option<usize>, agenda: &mut Agenda) {
        let entry = &self.entries[previous];
        let steps = entry.steps.saturating_add(child.map_or(0, |child| self.entries[child].steps));
        let link = Link { previous: Some(previous), child };
        agenda.push(Reverse((steps, entry.item.advanced(), entry.origin, link)));
    }

    /// Whether the start symbol derives the form in one step or more.
    pub fn derives(&self) -> bool {
        !self.roots.is_empty()
    }

    /// The length of the longest prefix of the form that the rules can read.
    pub fn reach(&self) -> usize {
        self.reach
    }

    pub fn work(&self) -> usize {
        self.work
    }

    /// The rules of a rightmost derivation of fewest steps.
    pub fn shortest(&self) -> Option<Vec<RuleId>> {
        self.unfold(*self.roots.first()?, false)
    }

    /// A derivation other than the shortest.
    pub fn second(&self) -> Option<Vec<RuleId>> {
        match self.roots[..] {
            [] => None,
            [only] => self.unfold(only, true),
            [_, second, ..] => self.unfold(second, false),
        }
    }

    /// The rules under `root`, right to left. With `detour` set it takes one second way, and fails without.
    fn unfold(&self, root: usize, mut detour: bool) -> Option<Vec<RuleId>> {
        let rule = |entry: usize| self.grammar.rule_of(self.entries[entry].item);
        let mut rules = vec![rule(root)];
        let mut pending = vec![root];
        while let Some(entry) = pending.pop().map(|index| &self.entries[index]) {
            let link = entry.other.filter(|_| std::mem::take(&mut detour)).unwrap_or(entry.best);
            pending.extend(link.previous.into_iter().chain(link.child));
            rules.extend(link.child.map(rule));
            if rules.len() > LONGEST_DERIVATION {
                return None;
            }
        }
        (!detour).then_some(rules)
    }
}

/// Where the terminals after the form's last nonterminal begin.
pub(super) fn terminal_tail(form: &[Symbol]) -> usize {
    form.iter().rposition(|symbol| symbol.nonterminal().is_some()).map_or(0, |last| last + 1)
}
