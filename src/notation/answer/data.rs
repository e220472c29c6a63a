//! A typed answer in its documented shape and in the standard notation. What could not be read stands as a question
//! mark before the student's own text.

use rustc_hash::FxHashSet;

use super::{Answer, Prediction, Site, WrittenLlStep, WrittenSet, WrittenStep, WrittenTable, WrittenVerdict};
use crate::document::{Node, Value};
use crate::grammar::{Grammar, Symbol};
use crate::lr::{Action, StateId};
use crate::notation::{Column, Field, RuleReference, StateNames, WrittenAction, WrittenItem, excerpt, print};

fn doubtful(text: &str) -> String {
    format!("? {}", excerpt(text))
}

fn texts(texts: impl IntoIterator<Item = String>) -> Node {
    Node::list(texts.into_iter().map(Node::text))
}

impl Answer {
    /// `as_rules` prints a list of items as the rules that they stand for.
    pub fn to_node(&self, grammar: &Grammar, as_rules: bool) -> Node {
        let symbol = |symbol: Symbol| print::symbol(grammar, symbol).into_owned();
        let name = |symbol: Symbol| Node::text(grammar.name(symbol));
        match self {
            Self::Items(set) => items(grammar, set, as_rules),
            Self::Sets(sets) => Node::map(sets.iter().map(|set| {
                let members =
                    set.members.terminals.iter().map(Symbol::from).chain(set.members.strays.iter().copied());
                let epsilon = set.members.epsilon.then(|| print::EPSILON.to_owned());
                let of = if let [only] = set.of[..] {
                    grammar.name(only).to_owned()
                } else {
                    print::form(grammar, &set.of)
                };
                (
                    of,
                    texts(
                        members
                            .map(symbol)
                            .chain(epsilon)
                            .chain(set.unreadable.iter().map(|_| "?".to_owned())),
                    ),
                )
            })),
            Self::Symbols(symbols) => {
                texts(symbols.iter().map(|each| each.as_ref().map_or("?".to_owned(), |&each| symbol(each))))
            }
            Self::Automaton(automaton) => {
                Node::map(automaton.states.iter().enumerate().map(|(index, state)| {
                    let targets = state.edges.cells().flat_map(|(on, cell)| {
                        cell.iter().filter_map(move |action| Some((grammar.name(on), action.target()?)))
                    });
                    let edges = targets.map(|(on, target)| (on, Node::text(automaton.names.name(target))));
                    let edges = edges.chain(
                        state.strays.iter().map(|stray| (stray.label.as_str(), Node::text(&stray.text))),
                    );
                    (
                        automaton.names.name(StateId::new(index)),
                        Node::map([("items", items(grammar, &state.set, false)), ("goto", Node::map(edges))]),
                    )
                }))
            }
            Self::Table(table) => rows(grammar, table),
            Self::Trace(trace) => {
                Node::list(trace.steps.iter().map(|each| step(grammar, each, &trace.names)))
            }
            Self::Edges(edges) => Node::list(edges.iter().map(|edge| {
                match edge.as_ref().map(|edge| (edge, edge.from.zip(edge.to))) {
                    Ok((edge, Some((from, to)))) => texts([
                        print::core(grammar, from),
                        edge.label.map_or(print::EPSILON.to_owned(), symbol),
                        print::core(grammar, to),
                    ]),
                    Ok((edge, None)) => texts([edge.text.clone()]),
                    Err(_) => texts(["?".to_owned()]),
                }
            })),
            Self::Contexts(contexts) => {
                Node::map(contexts.iter().map(|each| (each.label.as_str(), Node::text(&each.text))))
            }
            Self::Handle(handle, text) => {
                let own = handle.rule.map(|own| rule(grammar, own, text.as_deref().unwrap_or_default()));
                let own = own.or(handle.body.as_ref().map(|body| print::form(grammar, body)));
                let parts = [("rule", own), ("position", handle.position.map(|at| at.to_string()))];
                Node::map(parts.into_iter().filter_map(|(key, text)| Some((key, Node::text(text?)))))
            }
            Self::Conflicts(conflicts) => Node::list(conflicts.claims.iter().map(|claim| {
                let site = match &claim.site {
                    Site::State(state) => ("state", Node::text(conflicts.names.name(*state))),
                    Site::Prefix(prefix) => ("prefix", Node::text(print::form(grammar, prefix))),
                };
                Node::map(
                    [site]
                        .into_iter()
                        .chain(claim.symbol.map(|on| ("symbol", name(on))))
                        .chain([("kind", Node::text(print::conflict_kind(claim.kind)))]),
                )
            })),
            Self::Verdicts(all) => verdicts(all, |method| (*method).to_owned()),
            Self::Membership(all) => verdicts(all, |input| print::form(grammar, input)),
            Self::LlTable(table) => Node::map(table.rows.iter().map(|&row| {
                let cells = table.cells.iter().filter(|cell| cell.row == row).map(|cell| {
                    let rules = cell.rules.as_ref().map(|rules| {
                        rules.iter().map(|&own| rule(grammar, own, &cell.text)).collect::<Vec<_>>()
                    });
                    (
                        cell.column.map_or(print::EPSILON, |column| grammar.name(column)),
                        Node::text(rules.map_or_else(|_| doubtful(&cell.text), |rules| rules.join(" / "))),
                    )
                });
                (grammar.name(row), Node::map(cells))
            })),
            Self::LlTrace(trace) => Node::list(trace.steps.iter().map(|step| prediction(grammar, step))),
            Self::LlConflicts(cells) => Node::list(cells.iter().flatten().map(|&(row, column)| {
                Node::map([("nonterminal", name(row.into())), ("symbol", name(column.into()))])
            })),
            Self::Parses(parses) => parses.to_node(grammar),
            Self::Grammar(written) => written.to_node(),
            Self::Manual(text) => Node::text(text),
        }
    }

    /// All that the answer says, each piece under its keys. One answer repeats another if it has all its facts.
    pub fn facts(&self, grammar: &Grammar) -> FxHashSet<String> {
        fn gather(node: &Node, path: &str, is_ordered: bool, facts: &mut FxHashSet<String>) {
            match &node.value {
                Value::Map(entries) => entries.iter().for_each(|entry| {
                    gather(&entry.node, &format!("{path}\n{}", entry.key), is_ordered, facts)
                }),
                Value::List(nodes) => facts.extend(nodes.iter().enumerate().map(|(index, node)| {
                    format!(
                        "{path}\n{}\n{}",
                        index * usize::from(is_ordered),
                        crate::notation::node_text(node, "\n")
                    )
                })),
                _ => _ = facts.insert(format!("{path}\n{}", node.as_text().unwrap_or_default())),
            }
        }
        let mut facts = FxHashSet::default();
        gather(
            &self.to_node(grammar, false),
            "",
            matches!(self, Self::Trace(_) | Self::LlTrace(_) | Self::Parses(_)),
            &mut facts,
        );
        // To say that there is nothing is a fact too.
        facts.extend(facts.is_empty().then(String::new));
        facts
    }
}

fn verdicts<Subject>(verdicts: &[WrittenVerdict<Subject>], name: impl Fn(&Subject) -> String) -> Node {
    Node::map(verdicts.iter().map(|each| {
        (name(&each.of), Node::text(each.holds.as_ref().map_or("?".to_owned(), bool::to_string)))
    }))
}

fn items(grammar: &Grammar, set: &WrittenSet, as_rules: bool) -> Node {
    let known = set.items.kernel_first(grammar).map(|(item, lookaheads)| {
        if as_rules {
            print::rule(grammar, grammar.rule_of(item))
        } else {
            print::item(grammar, item, lookaheads)
        }
    });
    texts(
        known
            .chain(set.foreign.iter().map(|(_, text)| text.clone()))
            .chain(set.unreadable.iter().map(|_| "?".to_owned())),
    )
}

/// `text` stands for a rule that the grammar does not have.
fn rule(grammar: &Grammar, rule: RuleReference, text: &str) -> String {
    match rule {
        RuleReference::Number(number) => number.to_string(),
        RuleReference::Written(rule) => print::rule(grammar, rule),
        RuleReference::Foreign => text.to_owned(),
    }
}

fn action(
    grammar: &Grammar,
    action: WrittenAction,
    column: Option<Symbol>,
    names: &StateNames,
    text: &str,
) -> String {
    let verb = if matches!(action, WrittenAction::Goto(_)) { "goto" } else { "shift" };
    match (action, action.target().zip(column)) {
        (_, Some((state, column))) => {
            print::action(grammar, column, Action::Shift(state), &|state| names.name(state).to_owned())
        }
        (WrittenAction::Shift(_) | WrittenAction::Goto(_) | WrittenAction::Bare(_), None) => {
            action.target().map_or(verb.to_owned(), |state| format!("{verb} {}", names.name(state)))
        }
        (WrittenAction::Reduce(None), _) => "reduce".to_owned(),
        (WrittenAction::Reduce(Some(RuleReference::Number(number))), _) => format!("r{number}"),
        (WrittenAction::Reduce(Some(RuleReference::Foreign)), _) => text.to_owned(),
        (WrittenAction::Reduce(Some(own)), _) => format!("reduce {}", rule(grammar, own, text)),
        (WrittenAction::Accept, _) => "acc".to_owned(),
        (WrittenAction::Error, _) => "error".to_owned(),
        (WrittenAction::Initial, _) => "initial".to_owned(),
    }
}

fn rows(grammar: &Grammar, table: &WrittenTable) -> Node {
    Node::map(table.rows.iter().enumerate().map(|(index, row)| {
        let cells = row.cells.iter().map(|cell| {
            let spelled =
                |&own: &WrittenAction| action(grammar, own, Some(cell.symbol), &table.names, &cell.text);
            let text = cell.actions.as_ref().map_or_else(
                |_| doubtful(&cell.text),
                |actions| actions.iter().map(spelled).collect::<Vec<_>>().join("/"),
            );
            (grammar.name(cell.symbol), Node::text(text))
        });
        let strays = row.strays.iter().map(|stray| (stray.label.as_str(), Node::text(&stray.text)));
        (table.names.name(StateId::new(index)), Node::map(cells.chain(strays)))
    }))
}

fn input(grammar: &Grammar, input: &[Symbol]) -> String {
    print::symbols(grammar, &[input, &[grammar.end_marker().into()]].concat())
}

fn step(grammar: &Grammar, step: &WrittenStep, names: &StateNames) -> Node {
    let item = |item: &WrittenItem| match item {
        WrittenItem::Known(item, lookaheads) => print::item(grammar, *item, &lookaheads.terminals),
        WrittenItem::Foreign { text, .. } => text.clone(),
    };
    let goto = step.fields.iter().find_map(|(_, field)| {
        if let Field::Goto(state) = field { Some(format!(", goto {}", names.name(*state))) } else { None }
    });
    let spelled = |&(column, ref field): &(Column, Field)| {
        let own = step.cell(column).unwrap_or_default();
        let (column, text) = match field {
            Field::States(states) => {
                (Column::States, states.iter().map(|&state| names.name(state)).collect::<Vec<_>>().join(" "))
            }
            Field::Symbols(symbols) => (Column::Symbols, print::symbols(grammar, symbols)),
            Field::Input(rest) => (column, input(grammar, rest)),
            Field::Word(symbol) => (column, print::symbol(grammar, *symbol).into_owned()),
            Field::Items(items) => (column, items.iter().map(item).collect::<Vec<_>>().join("; ")),
            Field::Action(taken) => {
                (column, action(grammar, *taken, None, names, own) + goto.as_deref().unwrap_or_default())
            }
            Field::Goto(_) => return None,
            Field::Handle(_) | Field::Actions => (column, own.to_owned()),
            Field::Unreadable => (column, doubtful(own)),
        };
        Some((column.key(), Node::text(text)))
    };
    Node::map(step.fields.iter().filter_map(spelled))
}

fn prediction(grammar: &Grammar, step: &WrittenLlStep) -> Node {
    let spelled = |(column, own): &(Column, String)| {
        let text = match column {
            Column::Input => step.input.as_ref().map(|rest| input(grammar, rest)),
            Column::Action => step.action.map(|action| match action {
                Prediction::Expand(Some(taken)) => rule(grammar, taken, own),
                Prediction::Expand(None) => "expand".to_owned(),
                Prediction::Match(token) => token
                    .map_or("match".to_owned(), |token| format!("match {}", print::symbol(grammar, token))),
                Prediction::Accept => "accept".to_owned(),
                Prediction::Error => "error".to_owned(),
            }),
            _ => step
                .stack
                .as_ref()
                .map(|stack| print::symbols(grammar, &[&[grammar.end_marker().into()], &stack[..]].concat())),
        };
        (
            column.key(),
            Node::text(
                text.unwrap_or_else(|| if own.trim().is_empty() { String::new() } else { doubtful(own) }),
            ),
        )
    };
    Node::map(step.cells.iter().map(spelled))
}
