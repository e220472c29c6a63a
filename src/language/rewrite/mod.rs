//! Model answers, derived by the textbook's transformations.

mod layers;
mod transform;

pub(crate) use transform::Change;
pub(super) use transform::Rewriter;

use super::budget::Spent;
use super::require::Requirement;
use super::rules::{Rules, grammar_like};
use crate::grammar::{Grammar, RuleId, WrittenRule};
use crate::ll::{self, AnyMethod};

/// A rewritten grammar, and how it came about.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub rules: Vec<WrittenRule>,
    /// Each change, with the rules that it wrote.
    pub steps: Vec<(Change, Vec<WrittenRule>)>,
}

/// One way to go about a rewrite. The transformations are applied in the order of these fields.
#[derive(Clone, Copy)]
struct Plan {
    layers: bool,
    /// Whether to remove ε-rules and cycles first, which can hide left recursion.
    normalises: bool,
    /// Whether to aim at LL(1), which is one way to make a grammar LR or unambiguous.
    top_down: bool,
    /// How many times to substitute a leading nonterminal, to bring out a common prefix behind it.
    substitutions: usize,
}

impl Model {
    /// Rewrites of `given` that may meet the requirements, the simplest first. The caller must check each.
    pub fn candidates(given: &Grammar, requirements: &[Requirement]) -> impl Iterator<Item = Self> {
        let plans = [0, 1, 2, 4, 8].into_iter().flat_map(|substitutions| {
            (0..8).map(move |bits| Plan {
                layers: bits & 1 != 0,
                normalises: bits & 2 != 0,
                top_down: bits & 4 != 0,
                substitutions,
            })
        });
        let plans = plans.filter(|plan| plan.top_down || plan.substitutions == 0);
        plans.filter_map(|plan| Self::by(plan, given, requirements).ok())
    }

    /// `given` with one nonterminal for each level of its precedence.
    pub fn layered(given: &Grammar) -> Self {
        let mut rewriter = Rewriter::showing_steps(Rules::of(given));
        layers::layer(&mut rewriter, given);
        Self::of(rewriter, given)
    }

    fn by(plan: Plan, given: &Grammar, requirements: &[Requirement]) -> Result<Self, Spent> {
        let asks = |requirement| requirements.contains(&requirement);
        let top_down = plan.top_down || asks(Requirement::Table(AnyMethod::Ll1));
        let mut rewriter = Rewriter::showing_steps(Rules::of(given));
        if plan.layers {
            layers::layer(&mut rewriter, given);
        }
        rewriter.drop_useless();
        if plan.normalises {
            rewriter.remove_epsilon()?;
            rewriter.merge_cycles()?;
        }
        if top_down || asks(Requirement::NoLeftRecursion) {
            rewriter.remove_left_recursion()?;
        }
        if top_down || asks(Requirement::LeftFactored) {
            rewriter.left_factor()?;
        }
        for _ in 0..plan.substitutions {
            substitute_at_conflict(&mut rewriter, given)?;
            rewriter.left_factor()?;
        }
        if asks(Requirement::NoEpsilon) {
            rewriter.remove_epsilon()?;
        }
        rewriter.drop_useless();
        Ok(Self::of(rewriter, given))
    }

    fn of(rewriter: Rewriter, given: &Grammar) -> Self {
        let mut rules = rewriter.rules.written(&rewriter.rules.order);
        let first = RuleId::new(0);
        let has_one_start_rule = rewriter.rules.of_head(rewriter.rules.start()).len() == 1;
        if given.ends_in_marker(first) && given.rule(first).written.is_some() && has_one_start_rule {
            rules[0].body.push(given.name(given.end_marker()).to_owned());
        }
        Self { rules, steps: rewriter.steps.unwrap_or_default() }
    }
}

/// Expands the nonterminal that leads a rule of the first LL(1) conflict that has one.
fn substitute_at_conflict(rewriter: &mut Rewriter, given: &Grammar) -> Result<(), Spent> {
    let rules = &rewriter.rules;
    let Some(grammar) = grammar_like(&rules.written(&rules.order), given) else { return Ok(()) };
    let same = |other| rules.order.iter().copied().find(|&own| rules.name(own.into()) == grammar.name(other));
    let place = ll::Table::build(&grammar).conflicts().find_map(|conflict| {
        let leading = conflict.rules.iter().find_map(|&rule| grammar.body(rule).first()?.nonterminal())?;
        same(conflict.nonterminal).zip(same(leading))
    });
    place.map_or(Ok(()), |(head, leading)| rewriter.substitute(head, leading))
}
