//! The item behind each cell of an LR table, and the set behind each cell of an LL(1) table.

use super::passage::{Passage, listed};
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};
use crate::ll::{self, Ground};
use crate::lr::{Action, Method, StateId};
use crate::marking::MethodKey;
use crate::notation::print;

/// How to speak of the state that a shift or a goto leads to.
#[derive(Clone, Copy)]
pub(in crate::web) enum Targets {
    /// By the key's numbers.
    Numbered,
    /// By the edge, for a student who has names of their own.
    Described,
}

/// A line for each action in a row, and for each conflict.
pub(in crate::web) fn lr_row(key: &MethodKey, state: StateId, targets: Targets) -> Passage {
    let (grammar, row) = (&*key.grammar, &key.table().rows[state.index()]);
    let mut actions: Vec<(Action, Vec<Symbol>)> = Vec::new();
    for symbol in grammar.columns() {
        for &action in row.cell(symbol) {
            match actions.iter_mut().find(|(other, _)| *other == action) {
                Some((_, columns)) => columns.push(symbol),
                None => actions.push((action, vec![symbol])),
            }
        }
    }
    let line = |(action, columns): (Action, Vec<Symbol>)| {
        let entry = match (action, targets) {
            (Action::Shift(_), Targets::Described) if columns[0].terminal().is_some() => {
                "A shift along the state's edge".to_owned()
            }
            (Action::Shift(_), Targets::Described) => "A goto along the state's edge".to_owned(),
            _ => format!("`{}`", print::cell(grammar, columns[0], &[action], &print::state_number)),
        };
        let under = listed(columns.iter().map(|&symbol| grammar.name(symbol)));
        format!("{entry} under {under}: {}.", cause(key, state, action, columns[0]))
    };
    let mut lines: Vec<String> = actions.into_iter().map(line).collect();
    for conflict in key.automaton.conflicts_before_precedence(grammar, key.method) {
        if conflict.state == state {
            let (name, cell) = (grammar.name(conflict.lookahead), row.cell(conflict.lookahead.into()));
            lines.push(match cell.len() {
                0 | 1 => {
                    format!("Under `{name}` the items call for several actions, and precedence settles it.")
                }
                _ => format!("Under `{name}` there are several actions, which is a conflict."),
            });
        }
    }
    Passage { title: format!("Row {}", state.index()), lines }
}

fn cause(key: &MethodKey, state: StateId, action: Action, symbol: Symbol) -> String {
    let (grammar, items) = (&*key.grammar, key.items(state));
    let shown = |is_it: &dyn Fn(_) -> bool| {
        listed(
            items.iter().filter(|&(item, _)| is_it(item)).map(|(item, set)| print::item(grammar, item, set)),
        )
    };
    match action {
        Action::Shift(_) => {
            let movers = shown(&|item| grammar.after_dot(item) == Some(symbol));
            format!("the dot stands before `{}` in {movers}", grammar.name(symbol))
        }
        Action::Accept => {
            let is_done =
                |item| grammar.head_of(item) == grammar.start() && grammar.after_dot(item).is_none();
            format!("in {} the start rule is done", shown(&is_done))
        }
        Action::Reduce(rule) => {
            let head = grammar.rule(rule).head;
            let columns = match key.method {
                Method::Lr0 => "LR(0) reduces on every terminal".to_owned(),
                Method::Slr1 => {
                    let follow = print::set(grammar, &grammar.follows()[head.index()]);
                    format!("FOLLOW({}) is `{follow}`", grammar.name(head))
                }
                Method::Lalr1 | Method::Lr1 => "it reduces on its lookaheads".to_owned(),
            };
            format!("{} is complete, and {columns}", shown(&|item| item == grammar.complete_item(rule)))
        }
    }
}

/// A passage for each row of the LL(1) table.
pub(super) fn ll1(grammar: &Grammar) -> Vec<Passage> {
    let table = ll::Table::build(grammar);
    let names = |keep: &dyn Fn(Terminal) -> bool| {
        listed(grammar.terminals().filter(|&terminal| keep(terminal)).map(|terminal| grammar.name(terminal)))
    };
    let line = |rule: RuleId, ground: Ground| {
        let under = names(&|terminal| Ground::of(grammar, rule, terminal) == Some(ground));
        let reason = match ground {
            Ground::First => "that is FIRST of its right side".to_owned(),
            Ground::Follow => {
                format!(
                    "its right side can derive ε, and that is FOLLOW({})",
                    grammar.name(grammar.rule(rule).head)
                )
            }
        };
        (!under.is_empty()).then(|| format!("`{}` under {under}: {reason}.", print::rule(grammar, rule)))
    };
    let passage = |row| {
        let rules = grammar.rules_of(row).iter();
        let mut lines: Vec<String> = rules
            .flat_map(|&rule| [line(rule, Ground::First), line(rule, Ground::Follow)])
            .flatten()
            .collect();
        let crowded = names(&|terminal| table.cell(row, terminal).len() > 1);
        lines.extend(
            (!crowded.is_empty())
                .then(|| format!("Under {crowded} there are several rules, which is a conflict.")),
        );
        Passage { title: format!("Row `{}`", grammar.name(row)), lines }
    };
    ll::rows(grammar).map(passage).collect()
}
