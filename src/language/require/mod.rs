//! Checks a requirement, and shows on the grammar's own rules where it is not met.

mod ambiguity;
mod grouping;
mod requirement;

pub(crate) use ambiguity::{Ambiguity, ambiguity};
pub(crate) use grouping::{Binding, Grouping, Groupings, Misgrouped};
pub(crate) use requirement::Requirement;
use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::Tree;
use crate::grammar::{Grammar, Item, Nonterminal, RuleId, Symbol, Terminal};
use crate::ll::{self, AnyMethod};
use crate::lr::{Automaton, Conflict, Examples, Method, TooManyStates};

/// How many breaches of one requirement are shown.
const MOST_SHOWN: usize = 4;

/// The size of automaton beyond which a student's grammar is not checked.
const MOST_STATES: usize = 5_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Breach {
    /// The rules of a derivation `A =>+ A α`.
    LeftRecursion(Vec<RuleId>),
    CommonPrefix([RuleId; 2]),
    EpsilonRule(RuleId),
    LlConflict(ll::Conflict),
    /// After `prefix`, each of the items calls for another action on the lookahead.
    LrConflict {
        method: Method,
        prefix: Vec<Symbol>,
        lookahead: Terminal,
        items: Vec<Item>,
    },
    Ambiguous([Tree; 2]),
    Misgrouped(Misgrouped),
}

impl Breach {
    /// The rules that it lies in. Those that are shown by items or by a sentence have none.
    fn rules(&self) -> Vec<RuleId> {
        match self {
            Self::LeftRecursion(rules) => rules.clone(),
            Self::CommonPrefix(pair) => pair.to_vec(),
            Self::EpsilonRule(rule) => vec![*rule],
            Self::LlConflict(conflict) => conflict.rules.clone(),
            Self::LrConflict { .. } | Self::Ambiguous(_) | Self::Misgrouped(_) => Vec::new(),
        }
    }
}

/// How a grammar stands to one requirement. It meets it when there is no breach.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Check {
    /// The first few.
    pub breaches: Vec<Breach>,
    /// All that is wrong, each with the rules that take part in it.
    pub faults: Vec<Vec<RuleId>>,
    /// Where no ambiguity was found but none was ruled out: the lengths below which every sentence was searched.
    pub searched_lengths: Option<usize>,
    /// How it fared where precedence was checked.
    pub grouping: Option<Grouping>,
}

impl Check {
    /// `precedence` is the grammar that declares it, with the sentences that it groups.
    pub fn of(
        grammar: &Grammar,
        requirement: Requirement,
        precedence: Option<(&Grammar, &Groupings)>,
    ) -> Result<Self, TooManyStates> {
        Ok(match requirement {
            Requirement::NoLeftRecursion => Self::counting(left_recursions(grammar)),
            Requirement::LeftFactored => Self::counting(common_prefixes(grammar)),
            Requirement::NoEpsilon => Self::counting(epsilon_rules(grammar)),
            Requirement::Table(AnyMethod::Ll1) => Self::of_ll1(grammar),
            Requirement::Table(AnyMethod::Lr(method)) => Self::of_lr(grammar, method)?,
            Requirement::Unambiguous => Self::of_ambiguity(grammar),
            Requirement::Precedence => {
                let mut check = Self::of_ambiguity(grammar);
                if let Some((grouping, wrong)) =
                    precedence.map(|(given, groupings)| groupings.check(given, grammar))
                {
                    check.breaches.extend(wrong.map(Breach::Misgrouped));
                    check.grouping = Some(grouping);
                }
                check
            }
        })
    }

    pub fn is_met(&self) -> bool {
        self.breaches.is_empty()
    }

    fn counting(mut breaches: Vec<Breach>) -> Self {
        let faults = breaches.iter().map(Breach::rules).collect();
        breaches.truncate(MOST_SHOWN);
        Self { breaches, faults, ..Self::default() }
    }

    /// One conflict for each row. A left recursion counts as one more fault, since it takes a step of its own.
    fn of_ll1(grammar: &Grammar) -> Self {
        if ll::is_ll1(grammar) {
            return Self::default();
        }
        let mut rows = FxHashSet::default();
        let table = ll::Table::build(grammar);
        let conflicts = table.conflicts().filter(|conflict| rows.insert(conflict.nonterminal));
        let mut check = Self::counting(conflicts.map(Breach::LlConflict).collect());
        check.faults.extend(left_recursions(grammar).iter().map(Breach::rules));
        check
    }

    /// One conflict for each state.
    fn of_lr(grammar: &Grammar, method: Method) -> Result<Self, TooManyStates> {
        let automaton = Automaton::build(grammar, method, MOST_STATES)?;
        let mut conflicts = automaton.conflicts_before_precedence(grammar, method);
        let faults = clashing_rules(grammar, &automaton, &conflicts);
        if conflicts.is_empty() {
            return Ok(Self::default());
        }
        conflicts.dedup_by_key(|conflict| conflict.state);
        let examples = Examples::new(grammar, &automaton);
        let breaches = conflicts.iter().take(MOST_SHOWN).map(|conflict| {
            let explanation = automaton.explain(grammar, &examples, conflict);
            let items =
                explanation.sides.iter().filter_map(|side| Some(side.items.iter().next()?.0)).collect();
            Breach::LrConflict { method, prefix: explanation.prefix, lookahead: conflict.lookahead, items }
        });
        Ok(Self { breaches: breaches.collect(), faults, ..Self::default() })
    }

    /// Ambiguities cannot be counted, so the conflicts that they cause stand in for them.
    fn of_ambiguity(grammar: &Grammar) -> Self {
        match ambiguity(grammar) {
            Ambiguity::RuledOut(_) => Self::default(),
            Ambiguity::NotFound { lengths } => Self { searched_lengths: Some(lengths), ..Self::default() },
            Ambiguity::Found(trees) => {
                let faults = match Automaton::build(grammar, Method::Lalr1, MOST_STATES) {
                    Ok(each) => clashing_rules(
                        grammar,
                        &each,
                        &each.conflicts_before_precedence(grammar, Method::Lalr1),
                    ),
                    Err(_) => vec![Vec::new(); MOST_STATES],
                };
                Self { breaches: vec![Breach::Ambiguous(trees)], faults, ..Self::default() }
            }
        }
    }
}

/// For each conflict, the rules that it would reduce by or shift in.
fn clashing_rules(grammar: &Grammar, automaton: &Automaton, conflicts: &[Conflict]) -> Vec<Vec<RuleId>> {
    let mut faults = Vec::new();
    for in_state in conflicts.chunk_by(|one, other| one.state == other.state) {
        let items = automaton.items(grammar, in_state[0].state);
        for conflict in in_state {
            let shifting =
                items.cores().filter(|&item| grammar.after_dot(item) == Some(conflict.lookahead.into()));
            let reducing = conflict.actions.iter().filter_map(|action| action.reduced());
            faults.push(shifting.map(|item| grammar.rule_of(item)).chain(reducing).collect());
        }
    }
    faults
}

/// Enough cycles to name every left-recursive nonterminal.
fn left_recursions(grammar: &Grammar) -> Vec<Breach> {
    let mut named: FxHashSet<Nonterminal> = FxHashSet::default();
    let mut cycles = Vec::new();
    for rule in grammar.rules() {
        if !named.contains(&grammar.rule(rule).head)
            && let Some(cycle) = grammar.left_recursion(rule)
        {
            named.extend(cycle.iter().map(|&rule| grammar.rule(rule).head));
            cycles.push(Breach::LeftRecursion(cycle));
        }
    }
    cycles
}

/// One pair for each nonterminal and first symbol.
fn common_prefixes(grammar: &Grammar) -> Vec<Breach> {
    let mut alike: FxHashMap<(Nonterminal, Symbol), Vec<RuleId>> = FxHashMap::default();
    let second = |rule: RuleId| {
        let rules = alike.entry((grammar.rule(rule).head, *grammar.body(rule).first()?)).or_default();
        rules.push(rule);
        (rules.len() == 2).then(|| Breach::CommonPrefix([rules[0], rule]))
    };
    grammar.rules().filter_map(second).collect()
}

fn epsilon_rules(grammar: &Grammar) -> Vec<Breach> {
    let written = || grammar.rules().filter(|&rule| grammar.rule(rule).written.is_some());
    let start = grammar.written_start();
    let start_may_vanish = written().all(|rule| !grammar.body(rule).contains(&start.into()));
    let is_allowed = |rule: RuleId| start_may_vanish && grammar.rule(rule).head == start;
    written()
        .filter(|&rule| grammar.body(rule).is_empty() && !is_allowed(rule))
        .map(Breach::EpsilonRule)
        .collect()
}
