//! Whether a grammar groups operators as declared precedence does.
//!
//! The given grammar's LALR(1) parser, its conflicts settled by precedence, says which runs of tokens are an
//! operator with its operands. Each such run must lie under one node of the other grammar's tree.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::grammar::{Grammar, RuleId, StartRule, Terminal};
use crate::language::budget::{Budget, Spent};
use crate::language::sentences::{Samples, Sentence, chart, tokens};
use crate::language::tree::Tree;
use crate::lr::{Action, Outcome, Parser, StateId, Table};

const RANDOM_SENTENCES: usize = 40;
const LONGEST_RANDOM: usize = 15;
const PARSING_STEPS: usize = 400_000;

/// A run of tokens in a sentence.
pub(crate) type Group = Range<usize>;

/// Sentences that precedence has a say in, with the groups that it gives them. They come shortest first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Groupings {
    /// Those with two operators, and then longer ones at random.
    pairs: Vec<Grouped>,
    longer: Vec<Grouped>,
}

#[derive(Clone, Debug)]
struct Grouped {
    sentence: Sentence,
    groups: Vec<Group>,
}

/// A sentence in which a grammar's tree lacks a group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Misgrouped {
    pub tree: Tree,
    pub wanted: Group,
    /// A group of the tree that cuts across the wanted one.
    pub across: Option<Group>,
}

/// How a grammar did on the sentences.
pub(super) struct Trial {
    pub first_wrong: Option<Misgrouped>,
    /// The share of the sentences with two operators that have one tree, which groups them rightly.
    pub right: f64,
    pub tried: usize,
}

impl Groupings {
    /// `table` is a table of `given` in which precedence leaves no conflict.
    pub fn of(given: &Grammar, table: &Table) -> Self {
        let samples = Samples::of(given);
        let mut budget = Budget::of(PARSING_STEPS);
        let mut grouped = |sentence: Sentence| {
            chart(given, &sentence, &mut budget).ok()?.second()?;
            Some(Grouped { groups: declared_groups(given, table, &sentence)?, sentence })
        };
        let pairs = samples.of_rule_pairs().into_iter().filter_map(&mut grouped).collect();
        let longer = samples.at_random(RANDOM_SENTENCES, LONGEST_RANDOM / 2, LONGEST_RANDOM);
        Self { pairs, longer: longer.into_iter().filter_map(grouped).collect() }
    }

    /// Sentences that `grammar` does not derive are passed over.
    pub(super) fn check(&self, given: &Grammar, grammar: &Grammar) -> Trial {
        let mut budget = Budget::of(PARSING_STEPS);
        let is_tail = tails(grammar);
        let (mut first_wrong, mut tried, mut pairs, mut right) = (None, 0, 0, 0);
        for (index, Grouped { sentence, groups }) in self.pairs.iter().chain(&self.longer).enumerate() {
            let own = tokens(grammar, sentence.iter().map(|&token| given.name(token)));
            let trees = match trees(grammar, &own, &mut budget) {
                Err(Spent) => break,
                Ok(trees) if trees.is_empty() || own.len() < sentence.len() => continue,
                Ok(trees) => trees,
            };
            let is_single = trees.len() == 1;
            let wrong = trees.into_iter().find_map(|tree| misgrouped(tree, &is_tail, groups));
            let is_pair = index < self.pairs.len();
            tried += 1;
            pairs += usize::from(is_pair);
            right += usize::from(is_pair && is_single && wrong.is_none());
            first_wrong = first_wrong.or(wrong.filter(|_| is_single));
        }
        Trial { first_wrong, right: right as f64 / pairs.max(1) as f64, tried }
    }
}

/// Up to two.
fn trees(grammar: &Grammar, sentence: &[Terminal], budget: &mut Budget) -> Result<Vec<Tree>, Spent> {
    let chart = chart(grammar, sentence, budget)?;
    let derivations = chart.shortest().into_iter().chain(chart.second());
    Ok(derivations.map(|rules| Tree::of_rightmost(grammar, &rules)).collect())
}

/// `None` when the parser rejects the sentence, as it does for a chain of operators that do not associate.
fn declared_groups(given: &Grammar, table: &Table, sentence: &[Terminal]) -> Option<Vec<Group>> {
    let mut rules = Vec::new();
    let outcome =
        Parser::new(given, table, StateId::START).run(sentence, 200 * (sentence.len() + 1), |parser| {
            rules.extend(parser.action(sentence).and_then(Action::rule));
        });
    if outcome != Outcome::Accepted {
        return None;
    }
    // The last rule is that of accepting, which is in the tree only if the author wrote it.
    rules.pop_if(|_| given.start_rule() != StartRule::Given);
    rules.reverse();
    let nodes = Tree::of_rightmost(given, &rules).nodes.into_iter();
    let operators =
        nodes.filter(|node| node.span.len() > 1 && node.rule.is_some_and(|rule| is_operator(given, rule)));
    Some(operators.map(|node| node.span).collect())
}

/// Whether the rule has a precedence or a token with one, and an operand at either end.
fn is_operator(given: &Grammar, rule: RuleId) -> bool {
    let body = given.body(rule);
    let mut declared = given.precedence_levels().iter().flat_map(|level| &level.names);
    let has_level = given.level_of(rule).is_some()
        || declared.any(|name| body.iter().any(|&symbol| given.name(symbol) == name));
    has_level
        && [body.first(), body.last()].into_iter().flatten().any(|symbol| symbol.nonterminal().is_some())
}

fn misgrouped(tree: Tree, is_tail: &[bool], wanted: &[Group]) -> Option<Misgrouped> {
    let own = groups(&tree, is_tail);
    let wanted = wanted.iter().filter(|group| !own.contains(group)).min_by_key(|group| group.len())?.clone();
    let crosses =
        |one: &Group, other: &Group| one.start < other.start && other.start < one.end && one.end < other.end;
    let across = own.into_iter().filter(|own| crosses(own, &wanted) || crosses(&wanted, own));
    Some(Misgrouped { across: across.min_by_key(|own| (own.len(), own.start)), tree, wanted })
}

/// By nonterminal, whether it is a tail such as `E'` in `E -> T E'`, `E' -> - T E' | ε`. A tail only ever ends a
/// rule. It can vanish, or else it always comes after an operand and starts with a token.
fn tails(grammar: &Grammar) -> Vec<bool> {
    let mut is_tail = vec![true; grammar.nonterminals().len()];
    is_tail[grammar.written_start().index()] = false;
    for rule in grammar.rules() {
        let body = grammar.body(rule);
        for (at, &symbol) in body.iter().enumerate() {
            let Some(used) = symbol.nonterminal() else { continue };
            let opens_with_token =
                |&rule: &RuleId| grammar.body(rule).first().and_then(|first| first.terminal()).is_some();
            let follows_operand = at > 0 && body[at - 1].nonterminal().is_some();
            let goes_on = grammar.vanishes(&[symbol])
                || (follows_operand && grammar.rules_of(used).iter().all(opens_with_token));
            is_tail[used.index()] &= at > 0 && at + 1 == body.len() && goes_on;
        }
    }
    is_tail
}

/// The runs of tokens that the tree holds together. A tail stands for a loop that groups to the left, so it is
/// no group, but all that comes before it in its owner is one.
fn groups(tree: &Tree, is_tail: &[bool]) -> FxHashSet<Group> {
    let mut groups = FxHashSet::default();
    // For each node on the path from the root, where its group starts.
    let mut starts: Vec<usize> = Vec::new();
    for node in &tree.nodes {
        starts.truncate(node.depth);
        let is_tail = node.symbol.nonterminal().is_some_and(|each| is_tail[each.index()]);
        let owner = starts.last().copied().filter(|_| is_tail);
        groups.insert(owner.map_or(node.span.clone(), |start| start..node.span.start));
        starts.push(owner.unwrap_or(node.span.start));
    }
    groups
}
