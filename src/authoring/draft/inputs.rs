//! Inputs that make good traces.

use std::collections::BTreeSet;

use super::any_table::{AnyTable, Input};
use crate::grammar::{Grammar, RuleId};
use crate::lr::{Automaton, Examples};

const SENTENCES: usize = 60;
const EFFORT: usize = 1_500;

/// A trace longer than this is used only for a rule that no shorter one exercises.
const COMFORTABLE_STEPS: usize = 24;

/// Each search may cover the whole automaton. No grammar that is done by hand needs this many.
const MOST_SEARCHES: usize = 500;

/// Short sentences, without those that the parser's choice at a conflict makes it reject.
pub(crate) fn short_inputs(grammar: &Grammar, table: &AnyTable) -> Vec<Input> {
    let sentences = grammar.sentences(SENTENCES, EFFORT).into_iter();
    sentences.filter_map(|tokens| table.parse(grammar, tokens)).collect()
}

/// A few inputs that between them use every rule that the parser can be brought to use. Any automaton
/// of the grammar will do: it only supplies sentences for the rules that short ones miss.
pub(crate) fn covering_inputs(grammar: &Grammar, automaton: &Automaton, table: &AnyTable) -> Vec<Input> {
    let mut candidates = short_inputs(grammar, table);
    let mut covered: BTreeSet<RuleId> = candidates.iter().flat_map(|input| input.rules.clone()).collect();
    let examples = Examples::new(grammar, automaton);
    let mut searches = 0..MOST_SEARCHES;
    for state in automaton.states() {
        for (rule, _) in automaton.reductions(state) {
            if !covered.contains(&rule)
                && searches.next().is_some()
                && let Some(example) =
                    examples.of_item(grammar, automaton, state, grammar.complete_item(rule), None)
                && let Some(input) = table.parse(grammar, example.input)
            {
                covered.extend(&input.rules);
                candidates.push(input);
            }
        }
    }
    let (mut wanted, mut chosen) = (covered, Vec::new());
    loop {
        let gain = |input: &Input| input.rules.intersection(&wanted).count();
        let rank =
            |input: &&Input| (input.steps.max(COMFORTABLE_STEPS), usize::MAX - gain(input), input.steps);
        let Some(best) = candidates.iter().filter(|input| gain(input) > 0).min_by_key(rank) else {
            return chosen;
        };
        wanted.retain(|rule| !best.rules.contains(rule));
        chosen.push(best.clone());
    }
}
