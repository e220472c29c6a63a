//! The Dragon book's constructions, written as plainly as they are printed, as an oracle for the engine.

use std::collections::{BTreeMap, BTreeSet};

use grade::Method;
use grade::engine::{Action, Engine};

use crate::random::{self, Rule, Shape};

pub type Name = &'static str;
pub type Names = BTreeSet<Name>;
/// Rule, dot and lookahead. An LR(0) item's lookahead is empty.
pub type Item = (usize, usize, Name);
pub type Items = BTreeSet<Item>;

#[derive(Clone)]
pub struct Textbook {
    pub rules: Vec<Rule>,
    pub first: BTreeMap<Name, Names>,
    pub follow: BTreeMap<Name, Names>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct State {
    pub items: Items,
    pub edges: BTreeMap<Name, usize>,
}

impl Textbook {
    pub fn new(written: Vec<Rule>) -> Self {
        let rules = [vec![("S'", vec!["S"])], written].concat();
        let empty: BTreeMap<Name, Names> = rules.iter().map(|(head, _)| (*head, Names::new())).collect();
        let mut book = Self { rules: rules.clone(), first: empty.clone(), follow: empty };
        book.follow.insert("S'", Names::from(["$"]));
        loop {
            let before = (book.first.clone(), book.follow.clone());
            for (head, body) in &rules {
                let first = book.first_of(body);
                book.first.get_mut(head).unwrap().extend(first);
                for (at, symbol) in body.iter().enumerate() {
                    let mut follow = book.first_of(&body[at + 1..]);
                    if follow.remove("ε") {
                        follow.extend(&book.follow[head]);
                    }
                    book.follow.entry(symbol).and_modify(|known| known.extend(follow));
                }
            }
            if (&book.first, &book.follow) == (&before.0, &before.1) {
                return book;
            }
        }
    }

    pub fn first_of(&self, symbols: &[Name]) -> Names {
        let mut first = Names::from(["ε"]);
        for symbol in symbols {
            if first.remove("ε") {
                first.extend(self.first.get(symbol).cloned().unwrap_or(Names::from([*symbol])));
            }
        }
        first
    }

    pub fn closure(&self, mut items: Items) -> Items {
        let mut pending: Vec<Item> = items.iter().copied().collect();
        while let Some((rule, dot, lookahead)) = pending.pop() {
            let [next, beta @ ..] = &self.rules[rule].1[dot..] else { continue };
            let beta_a = if lookahead.is_empty() { vec![""] } else { [beta, &[lookahead]].concat() };
            for added in (0..self.rules.len()).filter(|&added| self.rules[added].0 == *next) {
                let new = self.first_of(&beta_a).into_iter().map(|terminal| (added, 0, terminal));
                pending.extend(new.filter(|&item| items.insert(item)));
            }
        }
        items
    }

    /// Nonterminals and then terminals, in the order of first mention.
    pub fn symbols(&self) -> Vec<Name> {
        let mut symbols = Vec::new();
        for symbol in self.rules.iter().flat_map(|(head, body)| [head].into_iter().chain(body)) {
            if !symbols.contains(symbol) {
                symbols.push(*symbol);
            }
        }
        symbols.sort_by_key(|symbol| !self.first.contains_key(symbol));
        symbols
    }

    pub fn collection(&self, lookahead: Name) -> Vec<State> {
        let (mut sets, mut states) = (vec![self.closure(Items::from([(0, 0, lookahead)]))], Vec::new());
        while let Some(items) = sets.get(states.len()).cloned() {
            let mut edges = BTreeMap::new();
            for symbol in self.symbols() {
                let movers =
                    items.iter().filter(|&&(rule, dot, _)| self.rules[rule].1.get(dot) == Some(&symbol));
                let goto =
                    self.closure(movers.map(|&(rule, dot, lookahead)| (rule, dot + 1, lookahead)).collect());
                if !goto.is_empty() {
                    edges.insert(symbol, index_in(&mut sets, goto));
                }
            }
            states.push(State { items, edges });
        }
        states
    }

    pub fn cells(&self, state: &State, method: Method) -> BTreeMap<String, Vec<Action>> {
        let mut cells: BTreeMap<Name, BTreeSet<Action>> = BTreeMap::new();
        for (&symbol, &target) in &state.edges {
            let action =
                if self.first.contains_key(symbol) { Action::Goto(target) } else { Action::Shift(target) };
            cells.entry(symbol).or_default().insert(action);
        }
        for &(rule, _, lookahead) in state.items.iter().filter(|item| item.1 == self.rules[item.0].1.len()) {
            let columns = match method {
                _ if rule == 0 => Names::from(["$"]),
                Method::Lr0 => {
                    self.symbols().into_iter().filter(|s| !self.first.contains_key(s)).chain(["$"]).collect()
                }
                Method::Slr1 => self.follow[self.rules[rule].0].clone(),
                _ => Names::from([lookahead]),
            };
            for column in columns {
                cells.entry(column).or_default().insert(if rule == 0 {
                    Action::Accept
                } else {
                    Action::Reduce(rule)
                });
            }
        }
        cells.into_iter().map(|(symbol, cell)| (symbol.to_owned(), cell.into_iter().collect())).collect()
    }
}

pub fn index_in<T: PartialEq>(list: &mut Vec<T>, wanted: T) -> usize {
    list.iter().position(|known| *known == wanted).unwrap_or_else(|| {
        list.push(wanted);
        list.len() - 1
    })
}

/// LALR(1): one state for all the LR(1) states with one core.
fn merged(states: &[State]) -> Vec<State> {
    let mut cores: Vec<BTreeSet<(usize, usize)>> = Vec::new();
    let core = |state: &State| state.items.iter().map(|&(rule, dot, _)| (rule, dot)).collect();
    let index: Vec<usize> = states.iter().map(|state| index_in(&mut cores, core(state))).collect();
    let mut merged = vec![State { items: Items::new(), edges: BTreeMap::new() }; cores.len()];
    for (state, &into) in states.iter().zip(&index) {
        merged[into].items.extend(&state.items);
        merged[into].edges.extend(state.edges.iter().map(|(&symbol, &target)| (symbol, index[target])));
    }
    merged
}

#[rstest::rstest]
#[case(Shape::Any, 0..600)]
#[case(Shape::Reduced, 600..1100)]
fn the_engine_agrees_on_random_grammars(#[case] shape: Shape, #[case] seeds: std::ops::Range<u64>) {
    for seed in seeds {
        let (text, book) = (random::grammar(seed, shape), Textbook::new(random::rules(seed, shape)));
        let (lr0, lr1) = (book.collection(""), book.collection("$"));
        let automata =
            [(Method::Lr0, &lr0), (Method::Slr1, &lr0), (Method::Lalr1, &merged(&lr1)), (Method::Lr1, &lr1)];
        for (method, expected) in automata {
            let engine = Engine::new(&text, method).unwrap();
            for (head, first) in &book.first {
                assert_eq!(BTreeSet::from_iter(engine.first(head).unwrap()), *first, "{text}");
                assert_eq!(BTreeSet::from_iter(engine.follow(head).unwrap()), book.follow[head], "{text}");
            }
            assert_eq!(engine.states().len(), expected.len(), "{method}\n{text}");
            for (found, expected) in engine.states().zip(expected) {
                let mut items = BTreeSet::new();
                for item in &found.items {
                    let lookaheads = item.lookaheads.iter().map(String::as_str);
                    let lookaheads = lookaheads.chain(item.lookaheads.is_empty().then_some(""));
                    items.extend(lookaheads.map(|lookahead| (item.rule, item.dot, lookahead)));
                }
                assert_eq!(items, expected.items, "{method}\n{text}");
                let edges: BTreeMap<&str, usize> =
                    found.transitions.iter().map(|(s, &to)| (s.as_str(), to)).collect();
                assert_eq!(edges, expected.edges, "{method}\n{text}");
                assert_eq!(found.cells, book.cells(expected, method), "{method}\n{text}");
            }
        }
    }
}
