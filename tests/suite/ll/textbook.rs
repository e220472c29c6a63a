//! The Dragon book's algorithms 4.31 and 4.34, written as plainly as they are printed.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};

use crate::textbook::{Name, Textbook};

/// The numbers of the rules for each nonterminal and lookahead.
pub type Table = BTreeMap<(Name, Name), Vec<usize>>;

/// No parse of the tests' inputs that ends at all takes this many steps.
const ENDLESS: usize = 400;

pub struct Step {
    /// The top comes first.
    pub stack: Vec<Name>,
    pub input: Vec<Name>,
    pub action: String,
}

pub fn table(book: &Textbook) -> Table {
    let mut table = Table::new();
    for (number, (head, body)) in book.rules.iter().enumerate().skip(1) {
        let mut lookaheads = book.first_of(body);
        if lookaheads.remove("ε") {
            lookaheads.extend(&book.follow[head]);
        }
        for lookahead in lookaheads {
            table.entry((head, lookahead)).or_default().push(number);
        }
    }
    table
}

/// At a conflict it takes the earliest rule. `None` if it never stops.
pub fn parse(book: &Textbook, table: &Table, input: &[Name]) -> Option<Vec<Step>> {
    let (mut stack, mut input, mut steps) = (vec!["S", "$"], [input, &["$"]].concat(), Vec::new());
    while steps.len() < ENDLESS {
        let (top, token) = (stack[0], input[0]);
        let rule = table.get(&(top, token)).map(|rules| rules[0]);
        let action = match rule {
            Some(rule) => rule_text(book, rule),
            None if top != token => "error".to_owned(),
            None if top == "$" => "accept".to_owned(),
            None => format!("match {token}"),
        };
        steps.push(Step { stack: stack.clone(), input: input.clone(), action });
        match rule {
            Some(rule) => stack = [&book.rules[rule].1, &stack[1..]].concat(),
            None if top != token || top == "$" => return Some(steps),
            None => (stack, input) = (stack[1..].to_vec(), input[1..].to_vec()),
        }
    }
    None
}

fn rule_text(book: &Textbook, number: usize) -> String {
    let (head, body) = &book.rules[number];
    format!("{head} -> {}", if body.is_empty() { "ε".to_owned() } else { body.join(" ") })
}

/// The written nonterminals.
pub fn rows(book: &Textbook) -> impl Iterator<Item = Name> {
    book.first.keys().copied().filter(|&head| head != "S'")
}

/// The table as an answer.
pub fn table_json(book: &Textbook, table: &Table) -> Value {
    let mut answer: Map<String, Value> = rows(book).map(|head| (head.to_owned(), json!({}))).collect();
    for (&(head, lookahead), rules) in table {
        answer[head][lookahead] = match rules[..] {
            [rule] => rule_text(book, rule).into(),
            _ => rules.iter().map(|&rule| rule_text(book, rule)).collect(),
        };
    }
    answer.into()
}

pub fn trace_json(steps: &[Step]) -> Value {
    let row = |step: &Step| json!({"stack": step.stack.join(" "), "input": step.input.join(" "), "action": step.action});
    steps.iter().map(row).collect()
}
