//! Rightmost derivations and handles, for any grammar, ambiguous or not.
//!
//! Derivations start from the start symbol as the author wrote it. The end marker is no part of a
//! form: one at the end of a given form is passed over, and no derived form has one.

use super::chart::{Chart, terminal_tail};
use super::{Grammar, RuleId, Symbol};

/// Which nonterminal each step of a derivation rewrites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Leftmost,
    Rightmost,
}

impl Order {
    /// Where the nonterminal that is rewritten next stands in `form`.
    pub fn next(self, form: &[Symbol]) -> Option<usize> {
        let is_nonterminal = |symbol: &Symbol| symbol.nonterminal().is_some();
        match self {
            Self::Leftmost => form.iter().position(is_nonterminal),
            Self::Rightmost => form.iter().rposition(is_nonterminal),
        }
    }
}

impl Grammar {
    pub fn is_right_sentential(&self, form: &[Symbol]) -> bool {
        let form = self.without_marker(form);
        form == [self.written_start().into()] || Chart::of(self, form).derives()
    }

    /// The rules of a rightmost derivation of fewest steps, in the order in which they are applied.
    /// `None` when `form` is not right-sentential, or needs over 100,000 steps.
    pub fn rightmost_derivation(&self, form: &[Symbol]) -> Option<Vec<RuleId>> {
        match self.without_marker(form) {
            form if form == [self.written_start().into()] => Some(Vec::new()),
            form => Chart::of(self, form).shortest(),
        }
    }

    /// Two rightmost derivations, and so two parse trees, if the sentence is ambiguous.
    pub fn two_derivations(&self, sentence: &[Symbol]) -> Option<[Vec<RuleId>; 2]> {
        let chart = Chart::of(self, self.without_marker(sentence));
        Some([chart.shortest()?, chart.second()?])
    }

    /// The last step of every rightmost derivation of `form`: a rule, and how many symbols of the form
    /// lie up to the handle's right end. Ordered by that position.
    pub fn handles(&self, form: &[Symbol]) -> Vec<(RuleId, usize)> {
        let form = self.without_marker(form);
        let ends = terminal_tail(form)..=form.len();
        let candidates = ends.flat_map(|end| self.rules().map(move |rule| (rule, end)));
        let is_handle = |&(rule, end): &(RuleId, usize)| {
            let head = [self.rule(rule).head.into()];
            let before = form[..end].strip_suffix(self.without_marker(&self.rule(rule).body));
            before.is_some_and(|before| self.is_right_sentential(&[before, &head, &form[end..]].concat()))
        };
        candidates.filter(is_handle).collect()
    }

    /// The forms that a rightmost derivation passes through, the start symbol first.
    pub fn derived_forms(&self, derivation: &[RuleId]) -> Vec<Vec<Symbol>> {
        let mut form = vec![self.written_start().into()];
        let mut forms = vec![form.clone()];
        for &rule in derivation {
            let tail = terminal_tail(&form);
            let body = self.without_marker(&self.rule(rule).body);
            form.splice(tail.saturating_sub(1)..tail, body.iter().copied());
            forms.push(form.clone());
        }
        forms
    }

    /// The rule's right side, without an end marker.
    pub fn body(&self, rule: RuleId) -> &[Symbol] {
        self.without_marker(&self.rule(rule).body)
    }

    pub fn without_marker<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        symbols.strip_suffix(&[self.end_marker().into()]).unwrap_or(symbols)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet, VecDeque};

    use super::*;
    use crate::notation::{print, test_grammar, test_symbols};
    use crate::random::{self, Shape};

    /// For each form: the fewest steps to it, and the last step of every derivation of it.
    type Forms = BTreeMap<Vec<Symbol>, (usize, BTreeSet<(RuleId, usize)>)>;

    /// Every rightmost derivation through forms of at most `longest` symbols, by the definition.
    fn brute_force(grammar: &Grammar, longest: usize) -> Forms {
        let start = vec![Symbol::from(grammar.written_start())];
        let mut forms = Forms::from([(start.clone(), (0, BTreeSet::new()))]);
        let mut queue = VecDeque::from([(start, 0)]);
        while let Some((form, steps)) = queue.pop_front() {
            let Some(at) = form.iter().rposition(|symbol| symbol.nonterminal().is_some()) else { continue };
            for &rule in grammar.rules_of(form[at].nonterminal().unwrap()) {
                let body = &grammar.rule(rule).body;
                let next = [&form[..at], body, &form[at + 1..]].concat();
                if next.len() <= longest {
                    let found = forms.entry(next.clone()).or_insert_with(|| {
                        queue.push_back((next, steps + 1));
                        (steps + 1, BTreeSet::new())
                    });
                    found.1.insert((rule, at + body.len()));
                }
            }
        }
        forms
    }

    fn assert_derives(grammar: &Grammar, rules: &[RuleId], form: &[Symbol]) {
        let forms = grammar.derived_forms(rules);
        for (before, &rule) in forms.iter().zip(rules) {
            assert_eq!(before.iter().rev().find_map(|s| s.nonterminal()), Some(grammar.rule(rule).head));
        }
        assert_eq!(forms.last().unwrap(), form);
    }

    #[test]
    fn agrees_with_the_definition_on_every_short_string() {
        let (mut derived, mut ambiguous) = (0, 0);
        for seed in 0..80 {
            let text = random::grammar(seed, Shape::Any);
            let grammar = test_grammar(&text);
            let forms = brute_force(&grammar, 6);
            // Without ε-rules forms never shrink, so the bounded search misses nothing.
            let is_complete = !text.contains('ε');
            let symbols: Vec<Symbol> =
                grammar.columns().filter(|&symbol| symbol != grammar.end_marker().into()).collect();
            let mut strings = vec![Vec::new()];
            for index in 0..200 {
                let shorter = strings[index / symbols.len()].clone();
                strings.push([shorter, vec![symbols[index % symbols.len()]]].concat());
            }
            for form in strings.iter().filter(|form| form.len() <= 6).chain(forms.keys().take(40)) {
                let (rules, known) = (grammar.rightmost_derivation(form), forms.get(form));
                let handles: BTreeSet<_> = grammar.handles(form).into_iter().collect();
                if is_complete {
                    assert_eq!(rules.as_ref().map(Vec::len), known.map(|known| known.0), "{text}");
                    assert_eq!(handles, known.map(|known| known.1.clone()).unwrap_or_default(), "{text}");
                } else if let Some((steps, last_steps)) = known {
                    assert!(rules.as_ref().unwrap().len() <= *steps, "{text}");
                    assert!(handles.is_superset(last_steps), "{text}");
                }
                let Some(rules) = rules else { continue };
                derived += 1;
                assert_derives(&grammar, &rules, form);
                if terminal_tail(form) == 0 {
                    // Two derivations part, reading backwards, at a form with two last steps.
                    let chain = grammar.derived_forms(&rules);
                    let parts = !grammar.handles(&chain[0]).is_empty()
                        || chain.iter().any(|form| grammar.handles(form).len() > 1);
                    let two = grammar.two_derivations(form);
                    assert_eq!(two.is_some(), parts, "{text}");
                    if let Some([one, other]) = two {
                        ambiguous += 1;
                        assert_ne!(one, other);
                        assert_derives(&grammar, &other, form);
                    }
                }
            }
        }
        assert!(derived > 500 && ambiguous > 50, "{derived} {ambiguous}");
    }

    #[test]
    fn finds_the_dragon_books_handles() {
        let grammar = test_grammar("E -> E + T | T; T -> T * F | F; F -> ( E ) | id");
        let handles = |form| -> Vec<(String, usize)> {
            let handles = grammar.handles(&test_symbols(&grammar, form));
            handles.into_iter().map(|(rule, end)| (print::rule(&grammar, rule), end)).collect()
        };
        assert_eq!(handles("id * id"), [("F -> id".to_owned(), 1)]);
        assert_eq!(handles("T * id"), [("F -> id".to_owned(), 3)]);
        assert_eq!(handles("T * F $"), [("T -> T * F".to_owned(), 3)]);
        assert_eq!(handles("id * F"), []);
    }

    #[test]
    fn long_and_exponential_derivations_end() {
        let list = test_grammar("S -> S a | a");
        assert_eq!(
            list.rightmost_derivation(&test_symbols(&list, &"a ".repeat(20_000))).unwrap().len(),
            20_000
        );
        let doubling: String = (0..80).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1)).collect();
        let doubling = test_grammar(&(doubling + "A80 -> ε"));
        assert!(doubling.is_right_sentential(&[]));
        assert_eq!(doubling.rightmost_derivation(&[]), None);
    }
}
