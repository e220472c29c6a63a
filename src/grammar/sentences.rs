//! The language's sentences, shortest first.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{Grammar, Shortest, Symbol, Terminal};

/// With ε-rules, forms grow without their sentences growing. Longer ones are not followed.
const MOST_VANISHING_SYMBOLS: usize = 6;

const LONGEST_FORM: usize = 200;

impl Grammar {
    /// Up to `count` sentences without the end marker, found by making at most `effort` leftmost forms.
    pub fn sentences(&self, count: usize, effort: usize) -> Vec<Vec<Terminal>> {
        let shortest = Shortest::of(self);
        let start = vec![Symbol::from(self.written_start())];
        // By the length of the shortest yield, and then furthest along first, so that sentences come early.
        let rank = |form: Vec<Symbol>| {
            let length = shortest.length(&form)?;
            let done = form.iter().take_while(|symbol| symbol.terminal().is_some()).count();
            let fits = form.len() <= LONGEST_FORM.min(length.saturating_add(MOST_VANISHING_SYMBOLS));
            fits.then_some((length, length - done, form.len() - done, form))
        };
        let mut seen = FxHashSet::from_iter([start.clone()]);
        let mut pending: BTreeSet<_> = rank(start).into_iter().collect();
        let mut sentences = Vec::new();
        while sentences.len() < count
            && let Some((_, _, open, form)) = pending.pop_first()
        {
            let (done, rest) = form.split_at(form.len() - open);
            match rest.first().and_then(|symbol| symbol.nonterminal()) {
                None => sentences.push(form.iter().filter_map(|symbol| symbol.terminal()).collect()),
                Some(_) if seen.len() >= effort => {}
                Some(head) => {
                    let bodies =
                        self.rules_of(head).iter().map(|&rule| self.without_marker(&self.rule(rule).body));
                    let forms = bodies.map(|body| [done, body, &rest[1..]].concat());
                    pending.extend(forms.filter(|form| seen.insert(form.clone())).filter_map(rank));
                }
            }
        }
        sentences
    }
}

#[cfg(test)]
mod tests {
    use crate::notation::{print, test_grammar};

    #[test]
    fn sentences_come_shortest_first_and_once() {
        let sentences = |rules| {
            let grammar = test_grammar(rules);
            grammar.sentences(4, 1000).iter().map(|each| print::form(&grammar, each)).collect::<Vec<_>>()
        };
        assert_eq!(sentences("S -> S S | ( S ) | ε"), ["ε", "( )", "( ) ( )", "( ( ) )"]);
        assert_eq!(sentences("S -> A | a b; A -> S | U | c; U -> U a"), ["c", "a b"]);
        assert_eq!(sentences("S -> S a"), [""; 0]);
    }
}
