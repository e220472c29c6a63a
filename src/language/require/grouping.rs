//! Whether a grammar groups operators as declared precedence does.
//!
//! The given grammar's LALR(1) parser, its conflicts settled by precedence, says which runs of tokens are an
//! operator with its operands. Each such run must lie under one node of the other grammar's tree.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::grammar::{Associativity, Grammar, RuleId, StartRule, Terminal};
use crate::language::budget::{Budget, Spent};
use crate::language::sentences::{Samples, Sentence, chart, tokens};
use crate::language::tally::Tally;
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
    operations: Vec<Operation>,
}

/// An operator with its operands.
#[derive(Clone, Debug)]
struct Operation {
    group: Group,
    level: usize,
    /// Its first token. Two operands side by side have none.
    sign: Option<String>,
}

/// What the declared precedence says of the `inner` operator of a group, and the `outer` one beside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Binding {
    pub inner: String,
    pub outer: String,
    /// `None` where `inner` binds tighter.
    pub side: Option<Associativity>,
}

/// A sentence in which a grammar's tree lacks a group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Misgrouped {
    pub tree: Tree,
    pub wanted: Group,
    /// A group of the tree that cuts across the wanted one.
    pub across: Option<Group>,
    pub binding: Option<Binding>,
}

/// How a grammar did on the sentences. A point is right if each of its short sentences has one tree, the right one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Grouping {
    /// A point for each two levels that meet.
    pub levels: Tally,
    /// A point for each level that meets itself.
    pub sides: Tally,
    pub tried: usize,
}

impl Groupings {
    /// `table` is a table of `given` in which precedence leaves no conflict.
    pub fn of(given: &Grammar, table: &Table) -> Self {
        let samples = Samples::of(given);
        let mut budget = Budget::of(PARSING_STEPS);
        let mut grouped = |sentence: Sentence| {
            chart(given, &sentence, &mut budget).ok()?.second()?;
            Some(Grouped { operations: declared(given, table, &sentence)?, sentence })
        };
        let pairs = samples.of_rule_pairs().into_iter().filter_map(&mut grouped).collect();
        let longer = samples.at_random(RANDOM_SENTENCES, LONGEST_RANDOM / 2, LONGEST_RANDOM);
        Self { pairs, longer: longer.into_iter().filter_map(grouped).collect() }
    }

    /// Also gives the first sentence that is grouped wrongly. One that `grammar` does not derive is not that.
    pub(super) fn check(&self, given: &Grammar, grammar: &Grammar) -> (Grouping, Option<Misgrouped>) {
        let mut budget = Budget::of(PARSING_STEPS);
        let is_tail = tails(grammar);
        let (mut first_wrong, mut tried) = (None, 0);
        let mut points: BTreeMap<BTreeSet<usize>, bool> = BTreeMap::new();
        for (index, Grouped { sentence, operations }) in self.pairs.iter().chain(&self.longer).enumerate() {
            let own = tokens(grammar, sentence.iter().map(|&token| given.name(token)));
            let Ok(mut trees) = trees(grammar, &own, &mut budget) else { break };
            trees.retain(|_| own.len() == sentence.len());
            tried += usize::from(!trees.is_empty());
            let is_single = trees.len() == 1;
            let wrong = trees
                .pop()
                .filter(|_| is_single)
                .and_then(|tree| misgrouped(given, tree, &is_tail, operations));
            if index < self.pairs.len() {
                let levels = operations.iter().map(|each| each.level).collect();
                *points.entry(levels).or_insert(true) &= is_single && wrong.is_none();
            }
            first_wrong = first_wrong.or(wrong);
        }
        let tally = |is_counted: fn(usize) -> bool| {
            Tally::of(
                points.iter().filter(|(levels, _)| is_counted(levels.len())).map(|(_, &is_right)| is_right),
            )
        };
        (Grouping { levels: tally(|count| count > 1), sides: tally(|count| count == 1), tried }, first_wrong)
    }
}

/// Up to two.
fn trees(grammar: &Grammar, sentence: &[Terminal], budget: &mut Budget) -> Result<Vec<Tree>, Spent> {
    let chart = chart(grammar, sentence, budget)?;
    let derivations = chart.shortest().into_iter().chain(chart.second());
    Ok(derivations.map(|rules| Tree::of_rightmost(grammar, &rules)).collect())
}

/// `None` when the parser rejects the sentence, as it does for a chain of operators that do not associate.
fn declared(given: &Grammar, table: &Table, sentence: &[Terminal]) -> Option<Vec<Operation>> {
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
    Some(
        nodes
            .filter(|node| node.span.len() > 1)
            .filter_map(|node| operation(given, node.rule?, node.span))
            .collect(),
    )
}

/// The rule must have a precedence or a token with one, and an operand at either end.
fn operation(given: &Grammar, rule: RuleId, group: Group) -> Option<Operation> {
    let body = given.body(rule);
    let is_in_body = |name: &String| body.iter().any(|&symbol| given.name(symbol) == name);
    let of_token = || given.precedence_levels().iter().position(|level| level.names.iter().any(is_in_body));
    let level = given.level_of(rule).or_else(of_token)?;
    let sign = body.iter().find_map(|symbol| symbol.terminal()).map(|token| given.name(token).to_owned());
    let has_operand =
        [body.first(), body.last()].into_iter().flatten().any(|end| end.nonterminal().is_some());
    has_operand.then_some(Operation { group, level, sign })
}

/// Why `inner` is an operand of the operation around it, where one level or one associativity says so.
fn binding(given: &Grammar, inner: &Operation, all: &[Operation]) -> Option<Binding> {
    let Range { start, end } = inner.group;
    let around = all.iter().filter(|each| each.group.len() > inner.group.len());
    let around = around.filter(|each| each.group.start == start || each.group.end == end);
    let outer = around.min_by_key(|each| each.group.len())?;
    let side = if outer.group.start == start { Associativity::Left } else { Associativity::Right };
    let is_tie = inner.level == outer.level;
    let holds = match is_tie {
        true => given.precedence_levels().get(inner.level)?.associativity == Some(side),
        false => inner.level > outer.level && inner.sign != outer.sign,
    };
    holds.then_some(Binding {
        inner: inner.sign.clone()?,
        outer: outer.sign.clone()?,
        side: is_tie.then_some(side),
    })
}

fn misgrouped(given: &Grammar, tree: Tree, is_tail: &[bool], operations: &[Operation]) -> Option<Misgrouped> {
    let own = groups(&tree, is_tail);
    let lacking =
        operations.iter().filter(|each| !own.contains(&each.group)).min_by_key(|each| each.group.len())?;
    let (wanted, binding) = (lacking.group.clone(), binding(given, lacking, operations));
    let crosses =
        |one: &Group, other: &Group| one.start < other.start && other.start < one.end && one.end < other.end;
    let across = own.into_iter().filter(|own| crosses(own, &wanted) || crosses(&wanted, own));
    Some(Misgrouped { across: across.min_by_key(|own| (own.len(), own.start)), tree, wanted, binding })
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
