//! A simulated student of LL(1), who works by the textbook from their own sets and their own table.

use std::collections::BTreeMap;

use grade::Exercise;
use serde_json::{Value, json};

use crate::random::{self, Random, Shape};
use crate::student::{report, sentence};
use crate::textbook::{Name, Names, Textbook};

/// Rules are given by their numbers.
pub type Table = BTreeMap<(Name, Name), Vec<usize>>;

/// The stack has its top first. Both it and the input end in `$`.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub stack: Vec<Name>,
    pub input: Vec<Name>,
    pub action: String,
}

/// A student's answers. `book` holds their FIRST and FOLLOW sets.
#[derive(Clone)]
pub struct Sheet {
    pub book: Textbook,
    pub table: Table,
    pub steps: Vec<Step>,
}

pub struct Case {
    pub yaml: String,
    pub exercise: Exercise,
    pub input: Vec<Name>,
    pub key: Sheet,
}

pub const IDS: [&str; 7] = ["nullable", "first", "follow", "table", "conflicts", "class", "trace"];

pub fn cases(seeds: std::ops::Range<u64>) -> impl Iterator<Item = (Case, Random)> {
    seeds.filter_map(|seed| {
        let (mut random, rules) = (Random::new(seed), random::rules(seed, Shape::Reduced));
        let input = sentence(&rules, &mut random)?;
        let key = Sheet::from_sets(Textbook::new(rules), &input).filter(|key| key.table.len() >= 4)?;
        let mut questions = IDS.map(|id| json!({"id": id, "kind": id, "points": 10}));
        (questions[5]["methods"], questions[6]["input"]) = (json!(["ll1"]), json!(input.join(" ")));
        let grammar = random::grammar(seed, Shape::Reduced);
        let yaml = json!({"method": "ll1", "grammar": grammar, "questions": questions}).to_string();
        Some((Case { exercise: Exercise::from_yaml("case", &yaml).unwrap(), yaml, input, key }, random))
    })
}

pub fn table(book: &Textbook) -> Table {
    let mut table = Table::new();
    for (number, (head, body)) in book.rules.iter().enumerate().skip(1) {
        let mut columns = book.first_of(body);
        if columns.remove("ε") {
            columns.extend(&book.follow[head]);
        }
        columns.into_iter().for_each(|column| table.entry((head, column)).or_default().push(number));
    }
    table
}

fn rule(book: &Textbook, number: usize) -> String {
    let (head, body) = &book.rules[number];
    format!("{head} -> {}", if body.is_empty() { "ε".to_owned() } else { body.join(" ") })
}

/// The steps of a parse, or `None` if it is long. `pushes_backwards` leaves a right side's last symbol on top.
pub fn parse(book: &Textbook, table: &Table, input: &[Name], pushes_backwards: bool) -> Option<Vec<Step>> {
    let (mut stack, mut input) = (vec!["S", "$"], [input, &["$"]].concat());
    let mut steps = Vec::new();
    while steps.len() < 40 {
        let mut step = Step { stack: stack.clone(), input: input.clone(), action: "error".to_owned() };
        match (stack.remove(0), table.get(&(step.stack[0], input[0]))) {
            ("$", _) if input[0] == "$" => step.action = "accept".to_owned(),
            (top, _) if top == input[0] => step.action = format!("match {}", input.remove(0)),
            (_, Some(cell)) => {
                let mut body = book.rules[cell[0]].1.clone();
                if pushes_backwards {
                    body.reverse();
                }
                (stack, step.action) = ([body, stack].concat(), rule(book, cell[0]));
            }
            _ => {}
        }
        let is_last = matches!(&*step.action, "accept" | "error");
        steps.push(step);
        if is_last {
            return Some(steps);
        }
    }
    None
}

impl Sheet {
    pub fn from_sets(book: Textbook, input: &[Name]) -> Option<Self> {
        Self::from_table(table(&book), book, input)
    }

    pub fn from_table(table: Table, book: Textbook, input: &[Name]) -> Option<Self> {
        Some(Self { steps: parse(&book, &table, input, false)?, book, table })
    }

    pub fn heads(&self) -> Vec<Name> {
        self.book.first.keys().copied().filter(|&head| head != "S'").collect()
    }

    pub fn terminals(&self) -> Vec<Name> {
        let symbols = self.book.symbols().into_iter();
        symbols.filter(|symbol| !self.book.first.contains_key(symbol)).chain(["$"]).collect()
    }

    /// The sheet as a submission's answers, with the table's cells in a random order and notation.
    pub fn write(&self, random: &mut Random) -> Value {
        let (book, heads) = (&self.book, self.heads());
        let sets = |sets: &BTreeMap<Name, Names>| {
            Value::from_iter(heads.iter().map(|&head| (head, json!(sets[head]))))
        };
        let by_number = random.below(2) == 0;
        let entry = |&number: &usize| if by_number { number.to_string() } else { rule(book, number) };
        let mut cells = Vec::from_iter(&self.table);
        random.shuffle(&mut cells);
        let (mut table, mut conflicts) = (json!({}), Vec::new());
        for (&(row, column), cell) in cells {
            table[row][column] = cell.iter().map(entry).collect();
            conflicts.extend((cell.len() > 1).then(|| json!({"nonterminal": row, "symbol": column})));
        }
        let step = |step: &Step| json!({"stack": step.stack.join(" "), "input": step.input.join(" "), "action": step.action});
        json!({
            "nullable": Vec::from_iter(heads.iter().filter(|&head| book.first[head].contains("ε"))),
            "first": sets(&book.first), "follow": sets(&book.follow), "table": table,
            "class": {"ll1": conflicts.is_empty()}, "conflicts": conflicts,
            "trace": Vec::from_iter(self.steps.iter().map(step)),
        })
    }
}

impl Case {
    /// The report, and everything needed to understand a failure.
    pub fn grade(&self, sheet: &Sheet, random: &mut Random) -> (Value, String) {
        let answers = sheet.write(random);
        let report = report(&self.exercise, &answers);
        let context = format!("\n{}\n{answers}\n{report}", self.yaml);
        (report, context)
    }
}
