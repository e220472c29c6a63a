//! A rule's LR(0) contexts: the stack contents at which it may be reduced. They form a regular
//! language, that of the strings which lead the automaton to a state with the rule's complete item.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{Automaton, Regex, StateId, TooManyStates};
use crate::grammar::{Grammar, RuleId, Symbol};

/// An expression larger than this is of no use to a reader.
const LARGEST_EXPRESSION: usize = 600;

/// Eliminating a nonterminal joins each edge into it with each edge out of it.
const MOST_JOINS: usize = 20_000;

/// A shortest string that is in only one of two languages.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Difference {
    pub string: Vec<Symbol>,
    /// Whether it is a context that the expression lacks, rather than the reverse.
    pub in_key: bool,
}

/// Edges between nonterminals, by index.
type Edges = BTreeMap<(usize, usize), Regex>;

impl Automaton {
    /// An expression for the rule's contexts, unless it is too large to be read.
    ///
    /// `A -> α B β` makes LEFT(B) include LEFT(A) α, and the contexts of `B -> γ` are LEFT(B) γ. These
    /// equations have one unknown per nonterminal, so they give shorter answers than the states would.
    pub fn contexts(&self, grammar: &Grammar, rule: RuleId) -> Option<Regex> {
        let (source, sink) = (grammar.nonterminals().len(), grammar.nonterminals().len() + 1);
        let mut edges = Edges::new();
        add_edge(&mut edges, source, grammar.start().index(), Regex::Epsilon)?;
        for item in grammar.items() {
            if let Some(Symbol::Nonterminal(called)) = grammar.after_dot(item)
                && !(self.method.has_lookaheads() && grammar.first_of_rest(item.advanced()).is_dead_end())
            {
                let caller = grammar.rule(grammar.rule_of(item));
                let alpha = Regex::string(&caller.body[..grammar.dot(item)]);
                add_edge(&mut edges, caller.head.index(), called.index(), alpha)?;
            }
        }
        let head = grammar.rule(rule).head.index();
        add_edge(&mut edges, head, sink, Regex::Epsilon)?;
        let mut joins = 0;
        while let Some((node, cost)) = cheapest_node(&edges, source) {
            joins += cost + 1;
            if joins > MOST_JOINS {
                return None;
            }
            eliminate(&mut edges, node)?;
        }
        let left = edges.remove(&(source, sink)).unwrap_or(Regex::Empty);
        Some(Regex::sequence([left, Regex::string(&grammar.rule(rule).body)]))
    }

    /// `None` when `expression` denotes exactly the rule's contexts. A start rule that is shown with an
    /// end marker which the dot never passes may have its contexts written with or without it.
    pub fn compare_contexts(
        &self,
        grammar: &Grammar,
        rule: RuleId,
        expression: &Regex,
        max_states: usize,
    ) -> Result<Option<Difference>, TooManyStates> {
        if let Some(marker) = grammar.unshifted_marker(rule)
            && *expression == Regex::string(&[&grammar.rule(rule).body[..], &[marker.into()]].concat())
        {
            return Ok(None);
        }
        let nfa = Nfa::of(expression);
        let start = (Some(StateId::START), nfa.closure(vec![Nfa::START]));
        let mut seen = FxHashSet::from_iter([start.clone()]);
        // Breadth first over pairs of states, each with the pair and the symbol that led to it.
        let mut pairs = vec![(start, None::<(usize, Symbol)>)];
        let mut next = 0;
        while let Some(((state, subset), _)) = pairs.get(next) {
            let in_key =
                state.is_some_and(|state| self.reductions(state).any(|(reduced, _)| reduced == rule));
            if in_key != subset.contains(&Nfa::END) {
                let path = std::iter::successors(pairs[next].1, |&(from, _)| pairs[from].1);
                let mut string: Vec<Symbol> = path.map(|(_, symbol)| symbol).collect();
                string.reverse();
                return Ok(Some(Difference { string, in_key }));
            }
            let mut moves: BTreeMap<Symbol, (Option<StateId>, Vec<usize>)> = BTreeMap::new();
            for (symbol, target) in state.iter().flat_map(|&state| self.transitions(state)) {
                moves.entry(symbol).or_default().0 = Some(target);
            }
            for &(symbol, target) in subset.iter().flat_map(|&node| &nfa.on_symbol[node]) {
                moves.entry(symbol).or_default().1.push(target);
            }
            for (symbol, (state, nodes)) in moves {
                let pair = (state, nfa.closure(nodes));
                if seen.insert(pair.clone()) {
                    pairs.push((pair, Some((next, symbol))));
                }
            }
            if pairs.len() > max_states.saturating_add(self.states.len()) {
                return Err(TooManyStates);
            }
            next += 1;
        }
        Ok(None)
    }
}

fn add_edge(edges: &mut Edges, from: usize, to: usize, label: Regex) -> Option<()> {
    let label = match edges.remove(&(from, to)) {
        Some(known) => known.factored_union(label),
        None => label,
    };
    (label.size() <= LARGEST_EXPRESSION).then(|| drop(edges.insert((from, to), label)))
}

/// The node below `count` whose elimination joins the fewest edges, and how many. Later ones win ties.
fn cheapest_node(edges: &Edges, count: usize) -> Option<(usize, usize)> {
    let mut degrees: BTreeMap<usize, (usize, usize)> = BTreeMap::new();
    for &(from, to) in edges.keys() {
        degrees.entry(from).or_default().0 += usize::from(from != to);
        degrees.entry(to).or_default().1 += usize::from(from != to);
    }
    let costs = degrees.range(..count).map(|(&node, (out, into))| (node, out * into));
    costs.rev().min_by_key(|&(_, cost)| cost)
}

/// Arden's rule: every path through `node` becomes one edge, `into loop* out`.
fn eliminate(edges: &mut Edges, node: usize) -> Option<()> {
    let repeat = edges.remove(&(node, node)).map_or(Regex::Epsilon, Regex::star);
    let touching = edges.extract_if(.., |&(from, to), _| from == node || to == node);
    let (into, out): (Vec<_>, Vec<_>) = touching.partition(|&((_, to), _)| to == node);
    for ((from, _), before) in &into {
        for ((_, to), after) in &out {
            add_edge(edges, *from, *to, Regex::sequence([before.clone(), repeat.clone(), after.clone()]))?;
        }
    }
    Some(())
}

/// Thompson's construction.
struct Nfa {
    on_symbol: Vec<Vec<(Symbol, usize)>>,
    on_epsilon: Vec<Vec<usize>>,
}

impl Nfa {
    const START: usize = 0;
    const END: usize = 1;

    fn of(expression: &Regex) -> Self {
        let mut nfa = Self { on_symbol: vec![Vec::new(); 2], on_epsilon: vec![Vec::new(); 2] };
        nfa.connect(Self::START, expression, Self::END);
        nfa
    }

    fn node(&mut self) -> usize {
        self.on_symbol.push(Vec::new());
        self.on_epsilon.push(Vec::new());
        self.on_symbol.len() - 1
    }

    /// Adds no edge into `from` and none out of `to`, so that choices can share both.
    fn connect(&mut self, from: usize, expression: &Regex, to: usize) {
        match expression {
            Regex::Empty => {}
            Regex::Epsilon => self.on_epsilon[from].push(to),
            Regex::Symbol(symbol) => self.on_symbol[from].push((*symbol, to)),
            Regex::Union(choices) => choices.iter().for_each(|choice| self.connect(from, choice, to)),
            Regex::Sequence(factors) => {
                let last = factors.iter().fold(from, |before, factor| {
                    let after = self.node();
                    self.connect(before, factor, after);
                    after
                });
                self.on_epsilon[last].push(to);
            }
            Regex::Star(inner) | Regex::Plus(inner) => {
                let (first, last) = (self.node(), self.node());
                self.connect(first, inner, last);
                self.on_epsilon[from].push(first);
                self.on_epsilon[last].extend([first, to]);
                if matches!(expression, Regex::Star(_)) {
                    self.on_epsilon[from].push(to);
                }
            }
        }
    }

    /// The nodes that ε-edges lead to, sorted, and only those that read a symbol or accept.
    fn closure(&self, mut pending: Vec<usize>) -> Vec<usize> {
        let mut reached = vec![false; self.on_epsilon.len()];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut reached[node], true) {
                pending.extend(&self.on_epsilon[node]);
            }
        }
        let matters = |node: usize| node == Self::END || !self.on_symbol[node].is_empty();
        (0..reached.len()).filter(|&node| reached[node] && matters(node)).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::lr::Method;
    use crate::notation::{test_grammar, test_symbols};
    use crate::random::{self, Random, Shape};

    const LONGEST: usize = 5;
    type Language = BTreeSet<Vec<Symbol>>;

    fn concatenation(left: &Language, right: &Language) -> Language {
        let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
        pairs.filter(|(a, b)| a.len() + b.len() <= LONGEST).map(|(a, b)| [&a[..], b].concat()).collect()
    }

    /// The short strings of an expression, by the definition of each operator.
    fn language(expression: &Regex) -> Language {
        let epsilon = Language::from([Vec::new()]);
        match expression {
            Regex::Empty => Language::new(),
            Regex::Epsilon => epsilon,
            Regex::Symbol(symbol) => Language::from([vec![*symbol]]),
            Regex::Union(choices) => choices.iter().flat_map(language).collect(),
            Regex::Sequence(parts) => {
                parts.iter().fold(epsilon, |all, part| concatenation(&all, &language(part)))
            }
            Regex::Star(inner) => &language(&Regex::Plus(inner.clone())) | &epsilon,
            Regex::Plus(inner) => {
                let once = language(inner);
                (0..LONGEST).fold(once.clone(), |all, _| &all | &concatenation(&all, &once))
            }
        }
    }

    /// The short `α β` with `S' =>* α A w => α β w`, rightmost. What follows `A` derives some `w`.
    fn contexts_by_derivation(grammar: &Grammar, rule: RuleId) -> Language {
        let (mut seen, mut contexts) = (BTreeSet::new(), Language::new());
        let mut pending = vec![(Vec::new(), grammar.start())];
        while let Some((alpha, head)) = pending.pop() {
            if alpha.len() > LONGEST || !seen.insert((alpha.clone(), head)) {
                continue;
            }
            for &applied in grammar.rules_of(head) {
                let form = [&alpha[..], &grammar.rule(applied).body].concat();
                pending.extend(
                    (alpha.len()..form.len())
                        .filter_map(|at| Some((form[..at].to_vec(), form[at].nonterminal()?))),
                );
                contexts.extend((applied == rule && form.len() <= LONGEST).then_some(form));
            }
        }
        contexts
    }

    #[test]
    fn expressions_and_differences_agree_with_the_definition() {
        let mut differing = 0;
        for seed in 0..80 {
            let text = random::grammar(seed, Shape::Reduced);
            let grammar = test_grammar(&text);
            let automaton = Automaton::build(&grammar, Method::Lr0, 1000).unwrap();
            let mut random = Random::new(seed);
            for rule in grammar.rules() {
                let Some(expression) = automaton.contexts(&grammar, rule) else { continue };
                let key = contexts_by_derivation(&grammar, rule);
                assert_eq!(language(&expression), key, "{text}");
                assert_eq!(automaton.compare_contexts(&grammar, rule, &expression, 10_000), Ok(None));

                let other = RuleId::new(random.below(grammar.rules().len()));
                let other = automaton.contexts(&grammar, other).unwrap_or(Regex::Epsilon);
                let wrong = match random.below(3) {
                    0 => other,
                    1 => expression.plus(),
                    _ => expression.factored_union(other),
                };
                let found = automaton.compare_contexts(&grammar, rule, &wrong, 10_000).unwrap();
                let found = found.filter(|found| found.string.len() <= LONGEST);
                let differences = &language(&wrong) ^ &key;
                assert_eq!(found.as_ref().map(|d| d.string.len()), differences.iter().map(Vec::len).min());
                if let Some(Difference { string, in_key }) = found {
                    differing += 1;
                    assert!(differences.contains(&string) && key.contains(&string) == in_key);
                }
            }
        }
        assert!(differing > 150, "{differing}");
    }

    #[test]
    fn an_exponential_expression_meets_the_limit() {
        let grammar = test_grammar("S -> a S | b S | c");
        let automaton = Automaton::build(&grammar, Method::Lr0, 100).unwrap();
        let word = |text| Regex::string(&test_symbols(&grammar, text));
        let any = Regex::union([word("a"), word("b")]);
        let late_a =
            Regex::sequence([any.clone().star(), word("a")].into_iter().chain(vec![any.clone(); 20]));
        let expression = Regex::sequence([Regex::union([any.star(), late_a]), word("c")]);
        assert_eq!(
            automaton.compare_contexts(&grammar, RuleId::new(3), &expression, 500),
            Err(TooManyStates)
        );
    }
}
