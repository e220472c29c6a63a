//! Whether some sentence has two parse trees.

use crate::grammar::{Grammar, Symbol};
use crate::language::budget::{Budget, Spent};
use crate::language::rules::Rules;
use crate::language::sentences::{ByLength, Samples, Sentence, Strings, chart};
use crate::language::tree::Tree;
use crate::ll::{self, AnyMethod};
use crate::lr::{Automata, Method};

const LONGEST: usize = 40;
const SEARCH_STEPS: usize = 400_000;
const PARSING_STEPS: usize = 400_000;
const RANDOM_SENTENCES: usize = 40;

/// A table with more states is not worth building just to show that there is no ambiguity.
const MOST_STATES: usize = 3_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ambiguity {
    /// This method's table has no conflict, so no sentence has two trees.
    RuledOut(AnyMethod),
    Found([Tree; 2]),
    /// No sentence of a length below `lengths` has two trees, and none of some longer samples.
    NotFound {
        lengths: usize,
    },
}

/// Precedence is left aside: it settles conflicts in a table, and the trees stay.
pub(crate) fn ambiguity(grammar: &Grammar) -> Ambiguity {
    if ll::is_ll1(grammar) {
        return Ambiguity::RuledOut(AnyMethod::Ll1);
    }
    let automata = Automata::new(grammar, MOST_STATES);
    let rules_out = |&method: &Method| {
        automata.get(method).is_ok_and(|each| each.conflicts_before_precedence(grammar, method).is_empty())
    };
    // The canonical table costs more than a search that succeeds.
    if let Some(method) = [Method::Slr1, Method::Lalr1].into_iter().find(rules_out) {
        return Ambiguity::RuledOut(method.into());
    }
    let (samples, mut lengths) = (Samples::of(grammar), 0);
    if let Ok(Some(trees)) = exhaustive(grammar, &samples, &mut lengths) {
        return Ambiguity::Found(trees);
    }
    if rules_out(&Method::Lr1) {
        return Ambiguity::RuledOut(Method::Lr1.into());
    }
    let sentences =
        samples.of_rule_pairs().into_iter().chain(samples.at_random(RANDOM_SENTENCES, lengths, LONGEST));
    match two_trees(grammar, sentences.filter(|sentence| sentence.len() >= lengths)) {
        Ok(Some(trees)) => Ambiguity::Found(trees),
        _ => Ambiguity::NotFound { lengths },
    }
}

/// Counts in `lengths` the lengths at which no nonterminal derives a string in two ways.
fn exhaustive(
    grammar: &Grammar,
    samples: &Samples<'_>,
    lengths: &mut usize,
) -> Result<Option<[Tree; 2]>, Spent> {
    let rules = Rules::of(grammar).trimmed();
    let (mut by_length, mut strings) = (ByLength::of(&rules), Strings::new(Budget::of(SEARCH_STEPS)));
    while *lengths <= LONGEST {
        let overlaps = by_length.overlaps(&rules, *lengths, &mut strings)?;
        if !overlaps.is_empty() {
            let sentences = overlaps.into_iter().filter_map(|overlap| {
                let string = overlap.string.into_iter().map(Symbol::from);
                samples.around(overlap.head, &overlap.before.into_iter().chain(string).collect::<Vec<_>>())
            });
            return two_trees(grammar, sentences.min_by_key(Vec::len).into_iter());
        }
        *lengths += 1;
    }
    Ok(None)
}

fn two_trees(
    grammar: &Grammar,
    sentences: impl Iterator<Item = Sentence>,
) -> Result<Option<[Tree; 2]>, Spent> {
    let mut budget = Budget::of(PARSING_STEPS);
    let trees = sentences.map(|each| Ok(Tree::two_in(grammar, &chart(grammar, &each, &mut budget)?)));
    trees.filter_map(Result::transpose).next().transpose()
}
