//! Derivations written as sentential forms: which steps are true, and the true derivation nearest to a flawed one.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::Tree;
use crate::grammar::{Conventions, Grammar, Order, RuleId, StartRule, Symbol, WrittenRule};

pub(crate) type Form = Vec<Symbol>;

/// The rule that turns `from` into `to` when it is applied to the nonterminal at `at`.
pub(crate) fn rule_applied(grammar: &Grammar, from: &[Symbol], at: usize, to: &[Symbol]) -> Option<RuleId> {
    let rules = grammar.rules_of(from[at].nonterminal()?);
    let body = to.strip_prefix(&from[..at])?.strip_suffix(&from[at + 1..])?;
    rules.iter().copied().find(|&rule| grammar.body(rule) == body)
}

/// Whether one rule turns `from` into `to`. With no `order` it may rewrite any nonterminal.
pub(crate) fn is_step(grammar: &Grammar, order: Option<Order>, from: &[Symbol], to: &[Symbol]) -> bool {
    let applies = |at: usize| rule_applied(grammar, from, at, to).is_some();
    match order {
        Some(order) => order.next(from).is_some_and(applies),
        None => (0..from.len()).any(applies),
    }
}

/// The rules of a leftmost or a rightmost derivation in the preorder of its tree, which they determine.
/// `None` unless the forms are such a derivation from one symbol to a sentence.
pub(crate) fn rules_in_preorder(grammar: &Grammar, forms: &[&Form]) -> Option<Vec<RuleId>> {
    let rules = |order: Order| -> Option<Vec<RuleId>> {
        forms.windows(2).map(|step| rule_applied(grammar, step[0], order.next(step[0])?, step[1])).collect()
    };
    if forms.first()?.len() != 1 || Order::Leftmost.next(forms.last()?).is_some() {
        return None;
    }
    rules(Order::Leftmost)
        .or_else(|| Some(Tree::of_rightmost(grammar, &rules(Order::Rightmost)?).rules().collect()))
}

/// The true derivation of `input` that keeps closest to a student's forms, the start symbol first. `own` gives each
/// form's distance from the input in their answer.
pub(crate) fn nearest_derivation(
    grammar: &Grammar,
    order: Order,
    input: &Form,
    own: &FxHashMap<Form, usize>,
) -> Vec<Form> {
    // A leftmost derivation, read from right to left, is a rightmost one of the mirrored grammar.
    let Some(mirrored) = (order == Order::Leftmost).then(|| mirrored(grammar)).flatten() else {
        return nearest_rightmost(grammar, input, own);
    };
    let (there, back) = (same_names(grammar, &mirrored), same_names(&mirrored, grammar));
    let reflected = |form: &Form, symbols: &FxHashMap<Symbol, Symbol>| -> Option<Form> {
        form.iter().rev().map(|symbol| symbols.get(symbol).copied()).collect()
    };
    let own = own.iter().filter_map(|(form, &distance)| Some((reflected(form, &there)?, distance))).collect();
    let forms = nearest_rightmost(&mirrored, &reflected(input, &there).unwrap_or_default(), &own);
    forms.iter().filter_map(|form| reflected(form, &back)).collect()
}

fn mirrored(grammar: &Grammar) -> Option<Grammar> {
    let written = grammar.rules().filter(|&rule| grammar.rule(rule).written.is_some());
    let rules: Vec<WrittenRule> = written
        .map(|rule| WrittenRule {
            head: grammar.name(grammar.rule(rule).head).to_owned(),
            body: grammar.body(rule).iter().rev().map(|&symbol| grammar.name(symbol).to_owned()).collect(),
            ..WrittenRule::default()
        })
        .collect();
    let conventions = Conventions {
        start_rule: Some(StartRule::Added),
        end_marker: Some(grammar.name(grammar.end_marker()).to_owned()),
        ..Conventions::default()
    };
    Grammar::new(&rules, &conventions, &Conventions::default(), &[]).ok()
}

fn same_names(from: &Grammar, to: &Grammar) -> FxHashMap<Symbol, Symbol> {
    let symbols = |grammar: &Grammar| grammar.columns().chain([grammar.start().into()]);
    let by_name: FxHashMap<&str, Symbol> = symbols(to).map(|symbol| (to.name(symbol), symbol)).collect();
    symbols(from).filter_map(|symbol| Some((symbol, *by_name.get(from.name(symbol))?))).collect()
}

/// The forms that `form` comes from in one rightmost step.
fn predecessors(grammar: &Grammar, form: &[Symbol]) -> Vec<Form> {
    let before = |(rule, end): (RuleId, usize)| {
        [&form[..end - grammar.body(rule).len()], &[grammar.rule(rule).head.into()], &form[end..]].concat()
    };
    grammar.handles(form).into_iter().map(before).collect()
}

/// One form on a path from the input towards the start symbol.
struct Step {
    form: Form,
    later: Option<usize>,
    /// How many forms of the path the student has.
    shared: usize,
    /// The distance of the last form that is shared, since only those in the same order count.
    distance: usize,
    /// How many forms have come since that one.
    stray: usize,
}

fn path(steps: &[Step], last: usize) -> impl Iterator<Item = &Form> {
    std::iter::successors(Some(last), |&at| steps[at].later).map(|at| &steps[at].form)
}

/// A beam search from the input backwards.
fn nearest_rightmost(grammar: &Grammar, input: &Form, own: &FxHashMap<Form, usize>) -> Vec<Form> {
    const WIDTH: usize = 16;
    /// In squares of the forms' lengths. Past it the search goes on by the shortest derivation.
    const BUDGET: usize = 1_000_000;
    /// A search gives up a path after this many forms in a row that the student does not have.
    const MOST_STRAY: usize = 2;
    let mut steps = vec![Step { form: input.clone(), later: None, shared: 0, distance: 0, stray: 0 }];
    let (mut level, mut spent) = (0..1, 0);
    while !level.is_empty() && spent < BUDGET {
        let mut next = Vec::new();
        for later in level.filter(|&at| steps[at].stray <= MOST_STRAY) {
            let Step { ref form, shared, distance, stray, .. } = steps[later];
            spent += form.len().pow(2);
            for form in predecessors(grammar, form) {
                if path(&steps, later).all(|seen| *seen != form) {
                    let (shared, distance, stray) = match own.get(&form) {
                        Some(&further) if further >= distance => (shared + 1, further, 0),
                        _ => (shared, distance, stray + 1),
                    };
                    next.push(Step { form, later: Some(later), shared, distance, stray });
                }
            }
        }
        next.sort_by_key(|step| (Reverse(step.shared), step.form.len()));
        let mut seen = FxHashSet::default();
        let first = steps.len();
        steps.extend(next.into_iter().filter(|step| seen.insert(step.form.clone())).take(WIDTH));
        level = first..steps.len();
    }
    let best = (0..steps.len()).min_by_key(|&at| Reverse(steps[at].shared)).unwrap_or(0);
    let rules = grammar.rightmost_derivation(&steps[best].form).unwrap_or_default();
    let mut forms = grammar.derived_forms(&rules);
    forms.extend(path(&steps, best).skip(1).cloned());
    forms
}
