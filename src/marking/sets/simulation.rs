//! The FIRST and FOLLOW sets of students who misunderstand them.

use crate::grammar::{First, Grammar, Symbol, TerminalSet};
use crate::marking::marks::Misconception;

/// FOLLOW of every nonterminal, under each misunderstanding.
pub(in crate::marking) fn misunderstood_follows(grammar: &Grammar) -> Vec<(Misconception, Vec<TerminalSet>)> {
    let marker = TerminalSet::of(grammar.end_marker());
    // The end marker comes to the written start symbol from the added one, which no student counts as a head.
    let not_inherited = grammar.follows_from(|item| {
        let first = grammar.first_of_rest(item);
        First {
            nullable: first.nullable && grammar.rule(grammar.rule_of(item)).written.is_none(),
            ..first.clone()
        }
    });
    vec![
        (
            Misconception::EndMarkerForgotten,
            grammar.follows().iter().map(|set| set.difference(&marker)).collect(),
        ),
        (Misconception::NullableIgnored, short_sighted_follows(grammar, grammar.firsts())),
        (Misconception::NullableIgnored, short_sighted_follows(grammar, &short_sighted_firsts(grammar))),
        (Misconception::FollowNotInherited, not_inherited),
    ]
}

/// FIRST by a student who looks at the first symbol of each body and no further.
pub(in crate::marking) fn short_sighted_firsts(grammar: &Grammar) -> Vec<First> {
    let mut sets = vec![TerminalSet::default(); grammar.nonterminals().len()];
    let mut includers = vec![Vec::new(); sets.len()];
    for rule in grammar.rules().map(|rule| grammar.rule(rule)) {
        match rule.body.first() {
            Some(&Symbol::Terminal(terminal)) => sets[rule.head.index()].insert(terminal),
            Some(&Symbol::Nonterminal(leading)) => includers[leading.index()].push(rule.head.index() as u32),
            None => {}
        }
    }
    TerminalSet::propagate(&mut sets, &includers);
    sets.into_iter()
        .zip(grammar.firsts())
        .map(|(terminals, right)| First { terminals, nullable: right.nullable })
        .collect()
}

/// FOLLOW by a student who looks at the next symbol and no further.
fn short_sighted_follows(grammar: &Grammar, firsts: &[First]) -> Vec<TerminalSet> {
    grammar.follows_from(|item| {
        let rest = grammar.rest(item);
        First { nullable: rest.is_empty(), ..First::of(&rest[..rest.len().min(1)], firsts) }
    })
}
