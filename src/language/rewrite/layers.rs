//! Writes precedence into a grammar: one nonterminal for each level, from the loosest to the tightest.

use std::collections::BTreeMap;

use super::transform::{Change, Rewriter};
use crate::grammar::{Associativity, Grammar, Nonterminal, RuleId, Symbol};
use crate::language::rules::Body;

/// Layers each nonterminal that has operators. `rewriter` must still hold the rules of `grammar`. Without declared
/// precedence, each operator is taken to be left-associative and to bind tighter than those before it.
///
/// The result need not keep the language: after a loose prefix operator is layered, `a + not b` is lost.
pub(super) fn layer(rewriter: &mut Rewriter, grammar: &Grammar) {
    let declared = grammar.precedence_levels();
    for head in rewriter.rules.order.clone() {
        let own = Symbol::from(head);
        let level_of = |rule: RuleId| {
            let body = grammar.body(rule);
            let is_operator = body.len() > 1 && (body[0] == own || body[body.len() - 1] == own);
            let level = if declared.is_empty() { Some(rule.index()) } else { grammar.level_of(rule) };
            level.filter(|_| is_operator)
        };
        let mut levels: BTreeMap<usize, Vec<&[Symbol]>> = BTreeMap::new();
        let mut operands = Vec::new();
        for &rule in grammar.rules_of(head) {
            match level_of(rule) {
                Some(level) => levels.entry(level).or_default().push(grammar.body(rule)),
                None => operands.push(grammar.body(rule).to_vec()),
            }
        }
        if levels.values().flatten().all(|body| body[0] != own) {
            continue;
        }
        let mut layers = vec![head];
        for (number, (level, bodies)) in (1..).zip(levels) {
            let this = layers[layers.len() - 1];
            let at = rewriter.rules.order.iter().position(|&each| each == this).unwrap_or_default();
            let tighter = rewriter.rules.add(format!("{}{number}", rewriter.name(head)), at + 1);
            let associativity = declared.get(level).and_then(|level| level.associativity);
            let associativity = associativity.unwrap_or(Associativity::Left);
            let bodies = bodies.into_iter().map(|body| layered(body, own, associativity, this, tighter));
            rewriter.rules.set(this, bodies.chain([vec![tighter.into()]]));
            layers.push(tighter);
        }
        rewriter.rules.set(layers[layers.len() - 1], operands);
        rewriter.record(Change::Layered { head: rewriter.name(head) }, &layers);
    }
}

/// An operator's rule with its outer operands on `this` level or the `tighter` one.
fn layered(
    body: &[Symbol],
    operand: Symbol,
    associativity: Associativity,
    this: Nonterminal,
    tighter: Nonterminal,
) -> Body {
    let (mut body, last) = (body.to_vec(), body.len() - 1);
    let is_binary = body[0] == operand && body[last] == operand;
    for (at, side) in [(0, Associativity::Left), (last, Associativity::Right)] {
        if body[at] == operand {
            body[at] = if is_binary && associativity != side { tighter } else { this }.into();
        }
    }
    body
}
