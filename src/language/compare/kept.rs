//! What a rewrite has left of the grammar that it started from.

use rustc_hash::FxHashSet;

use super::renaming::{common_rules, is_renaming};
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol};
use crate::language::budget::{Budget, Spent};
use crate::language::rules::{Body, Rules};

/// In symbols looked at or written.
const BUDGET: usize = 100_000;

pub(crate) struct Kept {
    /// The given rules that are still there, whatever their nonterminals are called.
    pub rules: FxHashSet<RuleId>,
    /// Whether the grammar has no others.
    pub adds_nothing: bool,
}

impl Kept {
    pub fn of(given: &Grammar, grammar: &Grammar) -> Self {
        let old = Rules::of(given);
        let own = Rules::of(grammar).over(&old.terminals);
        let as_written = common_rules(&old, &own);
        let adds_nothing = as_written.len() == own.iter().count();
        let own = without_new_start(own);
        let spelt_out = without_shorthands(own.clone(), &old).ok();
        let others = [own].into_iter().chain(spelt_out).map(|own| match is_renaming(&old, &own) {
            true => (0..old.iter().count()).collect(),
            false => common_rules(&old, &own),
        });
        let common = others.chain([as_written]).max_by_key(Vec::len).unwrap_or_default();
        let ids = old.order.iter().flat_map(|&head| given.rules_of(head)).copied();
        let ids: Vec<RuleId> = ids.filter(|&rule| given.rule(rule).written.is_some()).collect();
        Self { rules: common.into_iter().filter_map(|at| ids.get(at).copied()).collect(), adds_nothing }
    }
}

/// A start symbol that only stands for another nonterminal changes no rule.
fn without_new_start(mut own: Rules) -> Rules {
    let top = own.start();
    if let [body] = own.of_head(top)
        && let [Symbol::Nonterminal(start)] = body[..]
        && start != top
    {
        own.replace(|symbol| if symbol == top.into() { start.into() } else { symbol });
        own.set(top, []);
        own.order.remove(0);
        own.order.sort_by_key(|&each| each != start);
    }
    own
}

/// Nor does a new name for one right side, or for a choice of tokens.
fn without_shorthands(mut own: Rules, given: &Rules) -> Result<Rules, Spent> {
    let mut budget = Budget::of(BUDGET);
    for head in own.order.clone().into_iter().skip(1) {
        let bodies = own.of_head(head).to_vec();
        let is_shorthand = match &bodies[..] {
            [body] => !body.contains(&head.into()),
            _ => bodies.iter().all(|body| matches!(body[..], [Symbol::Terminal(_)])),
        };
        if !is_shorthand || given.names.contains(&own.names[head.index()]) {
            continue;
        }
        own.set(head, []);
        own.order.retain(|&each| each != head);
        for user in own.order.clone() {
            let written_out = substituted(own.of_head(user), head, &bodies, &mut budget)?;
            own.set(user, written_out);
        }
    }
    Ok(own)
}

/// The `bodies` with each of the `choices` in the place of `name`. No choice holds `name`.
fn substituted(
    bodies: &[Body],
    name: Nonterminal,
    choices: &[Body],
    budget: &mut Budget,
) -> Result<Vec<Body>, Spent> {
    let (mut pending, mut done) = (bodies.to_vec(), Vec::new());
    while let Some(body) = pending.pop() {
        budget.spend(1 + body.len())?;
        let Some(at) = body.iter().position(|&symbol| symbol == name.into()) else {
            done.push(body);
            continue;
        };
        for choice in choices {
            budget.spend(body.len() + choice.len())?;
            pending.push([&body[..at], choice, &body[at + 1..]].concat());
        }
    }
    Ok(done)
}
