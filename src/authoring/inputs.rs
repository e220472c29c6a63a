//! Inputs that make good traces.

use std::collections::BTreeSet;

use crate::grammar::{Grammar, RuleId, Terminal};
use crate::lr::{Action, Automaton, Examples, Outcome, Parser, StateId, Table};

const SENTENCES: usize = 60;
const EFFORT: usize = 1_500;

/// A trace longer than this is used only for a rule that no shorter one exercises.
const COMFORTABLE_STEPS: usize = 24;
const MOST_STEPS: usize = 400;

/// Each search may cover the whole automaton. No grammar that is done by hand needs this many.
const MOST_SEARCHES: usize = 500;

/// A sentence that the table's parser accepts.
#[derive(Clone, Debug)]
pub(super) struct Input {
    pub tokens: Vec<Terminal>,
    pub steps: usize,
    /// The rules that it reduces by.
    pub rules: BTreeSet<RuleId>,
}

impl Input {
    fn of(grammar: &Grammar, table: &Table, tokens: Vec<Terminal>) -> Option<Self> {
        let (mut steps, mut rules) = (0, BTreeSet::new());
        let outcome = Parser::new(grammar, table, StateId::START).run(&tokens, MOST_STEPS, |parser| {
            steps += 1;
            rules.extend(parser.action(&tokens).and_then(Action::rule));
        });
        (outcome == Outcome::Accepted).then_some(Self { tokens, steps, rules })
    }
}

/// Short sentences, without those that the parser's choice at a conflict makes it reject.
pub(super) fn short_inputs(grammar: &Grammar, table: &Table) -> Vec<Input> {
    let sentences = grammar.sentences(SENTENCES, EFFORT).into_iter();
    sentences.filter_map(|tokens| Input::of(grammar, table, tokens)).collect()
}

/// A few inputs that between them reduce by every rule that the parser can be brought to use.
pub(super) fn covering_inputs(grammar: &Grammar, automaton: &Automaton, table: &Table) -> Vec<Input> {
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
                && let Some(input) = Input::of(grammar, table, example.input)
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
