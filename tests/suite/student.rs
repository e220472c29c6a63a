//! A simulated student: works an exercise by the textbook, with a slip or a misunderstanding if asked.

use std::collections::{BTreeMap, BTreeSet};

use grade::engine::Action;
use grade::{Exercise, Method};
use serde_json::{Value, json};

use crate::random::{self, Random, Rule, Shape};
use crate::textbook::{Item, Items, Name, State, Textbook, index_in};

pub const METHODS: [Method; 4] = [Method::Lr0, Method::Slr1, Method::Lalr1, Method::Lr1];

pub type Table = Vec<BTreeMap<String, Vec<Action>>>;

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub states: Vec<usize>,
    pub symbols: Vec<Name>,
    pub input: Vec<Name>,
    pub action: Option<Action>,
}

/// A student's answers. An empty one is left out of the submission.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sheet {
    pub states: Vec<State>,
    pub table: Table,
    pub steps: Vec<Step>,
}

/// One exercise that asks for the automaton, the table and a trace, with the textbook's answers.
pub struct Case {
    pub book: Textbook,
    pub method: Method,
    pub yaml: String,
    pub exercise: Exercise,
    pub input: Vec<Name>,
    pub key: Sheet,
}

/// `S -> a S | b; A -> ε`.
pub fn rules(text: &'static str) -> Vec<Rule> {
    let alternatives = |rule: &'static str| {
        let (head, bodies) = rule.split_once(" -> ").unwrap();
        bodies.split(" | ").map(move |body| (head, body.split(' ').filter(|&word| word != "ε").collect()))
    };
    text.split("; ").flat_map(alternatives).collect()
}

/// Seeded cases, going round the four methods, of a size that could be set as homework.
pub fn cases(seeds: std::ops::Range<u64>) -> impl Iterator<Item = (Case, Random)> {
    seeds.filter_map(|seed| {
        let mut random = Random::new(seed);
        let rules = random::rules(seed, Shape::Reduced);
        let input = sentence(&rules, &mut random)?;
        let case = Case::new(rules, METHODS[seed as usize % 4], input, "")?;
        (4..=30).contains(&case.key.states.len()).then_some((case, random))
    })
}

/// A short sentence, by random derivation.
pub fn sentence(rules: &[Rule], random: &mut Random) -> Option<Vec<Name>> {
    (0..20).find_map(|_| derivation(rules, random)?.pop().filter(|sentence| sentence.len() >= 2))
}

/// The forms of a short random rightmost derivation.
pub fn derivation(rules: &[Rule], random: &mut Random) -> Option<Vec<Vec<Name>>> {
    let mut forms = vec![vec!["S"]];
    for _ in 0..10 {
        let form = forms.last()?;
        let Some(at) = form.iter().rposition(|symbol| rules.iter().any(|(head, _)| head == symbol)) else {
            return (form.len() <= 7).then_some(forms);
        };
        let bodies: Vec<_> = rules.iter().filter(|(head, _)| *head == form[at]).collect();
        forms.push([&form[..at], &random.pick(&bodies).1, &form[at + 1..]].concat());
    }
    None
}

/// An exercise's YAML up to its `questions`.
pub fn preamble(rules: &[Rule], method: Method) -> String {
    let lines: String =
        rules.iter().map(|(head, body)| format!("  {head} -> {}\n", body.join(" "))).collect();
    format!("method: {}\ngrammar: |\n{lines}", method.key())
}

pub fn report(exercise: &Exercise, answers: &Value) -> Value {
    let report = exercise.grade("answers.json", json!({ "answers": answers }).to_string()).unwrap();
    serde_json::from_str(&report.to_json()).unwrap()
}

impl Case {
    /// `None` when the key's parser loops on the input. `extra` is more YAML for the exercise.
    pub fn new(rules: Vec<Rule>, method: Method, input: Vec<Name>, extra: &str) -> Option<Self> {
        let kinds = ["automaton", "table", "first", "follow"]
            .map(|kind| format!("  - {{id: {kind}, kind: {kind}, points: 10}}\n"));
        let trace = format!("  - {{id: trace, kind: trace, input: '{}', points: 10}}\n", input.join(" "));
        let yaml = format!("{}{extra}\nquestions:\n{}{trace}", preamble(&rules, method), kinds.concat());
        let book = Textbook::new(rules);
        let states =
            automaton(&book, method, &|_, kernel| book.closure(kernel), &|_, _, kernel| Some(kernel));
        let key = work_on(&book, method, states, &input)?;
        Some(Self { exercise: Exercise::from_yaml("case", &yaml).unwrap(), book, method, yaml, input, key })
    }

    pub fn terminals(&self) -> Vec<Name> {
        self.book
            .symbols()
            .into_iter()
            .filter(|symbol| !self.book.first.contains_key(symbol))
            .chain(["$"])
            .collect()
    }

    pub fn columns(&self) -> Vec<Name> {
        self.terminals()
            .into_iter()
            .chain(
                self.book
                    .symbols()
                    .into_iter()
                    .filter(|&symbol| symbol != "S'" && self.book.first.contains_key(symbol)),
            )
            .collect()
    }

    pub fn core(&self, (rule, dot, _): Item) -> String {
        let (head, body) = &self.book.rules[rule];
        format!("{head} -> {}", [&body[..dot], &["."], &body[dot..]].concat().join(" "))
    }

    pub fn items(&self, items: &Items) -> Vec<String> {
        let item = |&item: &Item| {
            if item.2.is_empty() { self.core(item) } else { format!("[{}, {}]", self.core(item), item.2) }
        };
        items.iter().map(item).collect()
    }

    /// The sheet as a submission's answers, with random state names and in a random order.
    pub fn write(&self, sheet: &Sheet, random: &mut Random) -> (Value, Vec<String>) {
        let mut numbers: Vec<usize> =
            (0..self.key.states.len().max(sheet.states.len()).max(sheet.table.len()) + 3).collect();
        random.shuffle(&mut numbers);
        let prefix = *random.pick(&["", "I", "q"]);
        let names: Vec<String> = numbers.iter().map(|number| format!("{prefix}{number}")).collect();
        let action = |action: &Action| match *action {
            Action::Shift(target) => format!("s{}", numbers[target]),
            Action::Goto(target) => names[target].clone(),
            Action::Reduce(rule) => format!("r{rule}"),
            _ => "acc".to_owned(),
        };
        let map = |mut entries: Vec<(String, Value)>, random: &mut Random| {
            random.shuffle(&mut entries);
            Value::Object(entries.into_iter().collect())
        };
        let mut states = Vec::new();
        for (state, name) in sheet.states.iter().zip(&names) {
            let mut items = self.items(&state.items);
            random.shuffle(&mut items);
            let edges =
                state.edges.iter().map(|(symbol, &target)| (symbol.to_string(), json!(names[target])));
            states.push((name.clone(), json!({"items": items, "goto": map(edges.collect(), random)})));
        }
        let mut rows = Vec::new();
        for (row, name) in sheet.table.iter().zip(&names) {
            let cell = |(symbol, cell): (&String, &Vec<Action>)| {
                (symbol.clone(), json!(cell.iter().map(action).collect::<Vec<_>>().join("/")))
            };
            rows.push((name.clone(), map(row.iter().map(cell).collect(), random)));
        }
        let step = |step: &Step| {
            let states: Vec<&str> = step.states.iter().map(|&state| names[state].as_str()).collect();
            let action = step.action.as_ref().map_or("error".to_owned(), action);
            json!({"states": states.join(" "), "symbols": step.symbols.join(" "), "input": format!("{} $", step.input.join(" ")), "action": action})
        };
        let steps: Vec<Value> = sheet.steps.iter().map(step).collect();
        (json!({"automaton": map(states, random), "table": map(rows, random), "trace": steps}), names)
    }

    pub fn grade(&self, sheet: &Sheet, random: &mut Random) -> Graded {
        let (answers, names) = self.write(sheet, random);
        let report = report(&self.exercise, &answers);
        Graded {
            context: format!("\n{}\n{answers}\n{}", self.yaml, serde_json::to_string(&report).unwrap()),
            report,
            names,
        }
    }
}

pub struct Graded {
    pub report: Value,
    pub names: Vec<String>,
    /// Everything needed to understand a failure.
    pub context: String,
}

impl Graded {
    fn all(&self, list: &str) -> Vec<&Value> {
        self.report["questions"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|question| question[list].as_array().unwrap())
            .collect()
    }

    pub fn question(&self, id: &str) -> &Value {
        self.report["questions"].as_array().unwrap().iter().find(|question| question["id"] == id).unwrap()
    }

    pub fn mistakes(&self) -> Vec<&Value> {
        self.all("mistakes")
    }

    pub fn charged(&self) -> Vec<&Value> {
        self.mistakes().into_iter().filter(|mistake| mistake["carried"] == false).collect()
    }

    /// The mistakes that follow from no other.
    pub fn slips(&self) -> usize {
        self.mistakes().iter().filter(|mistake| mistake["follows_from"].is_null()).count()
    }

    pub fn diagnoses(&self) -> Vec<&str> {
        self.all("diagnoses").iter().map(|diagnosis| diagnosis["code"].as_str().unwrap()).collect()
    }
}

/// Builds the states as a person does, telling them apart by kernel. `close` closes a state's kernel,
/// and `goto` has the last word on the kernel that a state leads to on a symbol.
pub fn automaton(
    book: &Textbook,
    method: Method,
    close: &dyn Fn(usize, Items) -> Items,
    goto: &dyn Fn(usize, Name, Items) -> Option<Items>,
) -> Vec<State> {
    let identity = |kernel: &Items| -> Items {
        kernel
            .iter()
            .map(|&(rule, dot, lookahead)| (rule, dot, if method == Method::Lr1 { lookahead } else { "" }))
            .collect()
    };
    let mut kernels = vec![Items::from([(0, 0, if method >= Method::Lalr1 { "$" } else { "" })])];
    let mut identities = vec![identity(&kernels[0])];
    let mut states: Vec<State> = Vec::new();
    let mut pending = BTreeSet::from([0]);
    while let Some(index) = pending.pop_first().filter(|_| kernels.len() < 200) {
        let mut state = State { items: close(index, kernels[index].clone()), edges: BTreeMap::new() };
        for symbol in book.symbols() {
            let movers =
                state.items.iter().filter(|&&(rule, dot, _)| book.rules[rule].1.get(dot) == Some(&symbol));
            let moved: Items = movers.map(|&(rule, dot, lookahead)| (rule, dot + 1, lookahead)).collect();
            let Some(kernel) =
                Some(moved).filter(|moved| !moved.is_empty()).and_then(|moved| goto(index, symbol, moved))
            else {
                continue;
            };
            let target = index_in(&mut identities, identity(&kernel));
            kernels.resize(identities.len(), Items::new());
            if !kernel.is_subset(&kernels[target]) {
                kernels[target].extend(kernel);
                pending.insert(target);
            }
            state.edges.insert(symbol, target);
        }
        states.resize(kernels.len(), State { items: Items::new(), edges: BTreeMap::new() });
        states[index] = state;
    }
    states
}

/// The table and the trace that follow from `states`.
pub fn work_on(book: &Textbook, method: Method, states: Vec<State>, input: &[Name]) -> Option<Sheet> {
    let table: Table = states.iter().map(|state| book.cells(state, method)).collect();
    Some(Sheet { steps: parse(book, &table, input, &|_, _, _| {})?, states, table })
}

/// The steps of a parse; `None` if it loops or runs off the table. `meddle` may change each
/// configuration, given its number and the one before.
pub fn parse(
    book: &Textbook,
    table: &Table,
    input: &[Name],
    meddle: &dyn Fn(usize, Option<&Step>, &mut Step),
) -> Option<Vec<Step>> {
    let cell = |state: usize, symbol: Name| table[state].get(symbol).and_then(|cell| cell.first().copied());
    let mut next = Step { states: vec![0], symbols: Vec::new(), input: input.to_vec(), action: None };
    let mut steps: Vec<Step> = Vec::new();
    while steps.len() < 40 {
        meddle(steps.len(), steps.last(), &mut next);
        let lookahead = next.input.first().copied().unwrap_or("$");
        next.action = next.action.or(cell(*next.states.last()?, lookahead));
        steps.push(next.clone());
        match next.action.take() {
            Some(Action::Shift(target)) => {
                next.symbols.push(*next.input.first()?);
                next.input.remove(0);
                next.states.push(target);
            }
            Some(Action::Reduce(rule)) => {
                let (head, body) = &book.rules[rule];
                next.symbols.truncate(next.symbols.len().checked_sub(body.len())?);
                next.states.truncate(next.symbols.len() + 1);
                let Some(Action::Goto(target)) = cell(*next.states.last()?, head) else { return None };
                next.symbols.push(head);
                next.states.push(target);
            }
            Some(_) if !next.input.is_empty() => return None,
            _ => return Some(steps),
        }
    }
    None
}

/// Where a piece of damage is: a state with a symbol or an item, or a step.
#[derive(Debug, Default)]
pub struct Damage {
    pub state: Option<usize>,
    pub symbol: Option<Name>,
    pub step: Option<usize>,
}

impl Sheet {
    pub fn only_automaton(&self) -> Self {
        Self { states: self.states.clone(), ..Self::default() }
    }

    pub fn only_table(&self) -> Self {
        Self { table: self.table.clone(), ..Self::default() }
    }

    pub fn only_trace(&self) -> Self {
        Self { steps: self.steps.clone(), ..Self::default() }
    }

    /// Empties, fills or changes one cell.
    pub fn damage_cell(&mut self, case: &Case, random: &mut Random) -> Damage {
        loop {
            let (state, symbol) = (random.below(self.table.len()), *random.pick(&case.columns()));
            let old = self.table[state].get(symbol).cloned();
            let (target, rule) =
                (random.below(self.table.len()), 1 + random.below(case.book.rules.len() - 1));
            let is_goto = case.book.first.contains_key(symbol);
            let new = match random.below(4) {
                0 => None,
                _ if old.is_none() && random.below(3) > 0 => continue,
                _ if is_goto => Some(Action::Goto(target)),
                1 => Some(Action::Reduce(rule)),
                _ => Some(Action::Shift(target)),
            };
            if new.map(|action| vec![action]) != old {
                self.table[state].remove(symbol);
                self.table[state].extend(new.map(|action| (symbol.to_owned(), vec![action])));
                return Damage { state: Some(state), symbol: Some(symbol), step: None };
            }
        }
    }

    /// Removes, adds or changes one edge, item or lookahead.
    pub fn damage_state(&mut self, case: &Case, random: &mut Random) -> Damage {
        loop {
            let index = random.below(self.states.len());
            let (before, target) = (self.states[index].clone(), random.below(self.states.len()));
            let state = &mut self.states[index];
            let symbol = *random.pick(&case.columns());
            let items: Vec<Item> = state.items.iter().copied().collect();
            let Some(&(rule, dot, lookahead)) = items.get(random.below(items.len().max(1))) else { continue };
            let other_rule = random.below(case.book.rules.len());
            let has = |rule: usize, dot: usize| items.iter().any(|item| (item.0, item.1) == (rule, dot));
            let choice = random.below(7);
            match choice {
                0 => _ = state.edges.remove(symbol),
                1 if symbol != "$" => _ = state.edges.insert(symbol, target),
                2 => state.items.retain(|item| (item.0, item.1) != (rule, dot)),
                3 => {
                    _ = state.items.insert((
                        other_rule,
                        random.below(case.book.rules[other_rule].1.len() + 1),
                        lookahead,
                    ))
                }
                4 => {
                    let moved = random.below(case.book.rules[rule].1.len() + 1);
                    let astray = |&item: &Item| {
                        if (item.0, item.1) == (rule, dot) && !has(rule, moved) {
                            (rule, moved, item.2)
                        } else {
                            item
                        }
                    };
                    state.items = items.iter().map(astray).collect();
                }
                5 => _ = state.items.remove(&(rule, dot, lookahead)),
                _ if !lookahead.is_empty() => {
                    _ = state.items.insert((rule, dot, *random.pick(&case.terminals())))
                }
                _ => {}
            }
            if *state != before {
                return Damage {
                    state: Some(index),
                    symbol: (state.edges != before.edges).then_some(symbol),
                    step: None,
                };
            }
        }
    }

    /// Skips, repeats or garbles one step.
    pub fn damage_step(&mut self, case: &Case, random: &mut Random) -> Damage {
        let before = self.steps.clone();
        loop {
            let mut at = random.below(self.steps.len());
            let step = self.steps[at].clone();
            match random.below(6) {
                0 if self.steps.len() > 1 => _ = self.steps.remove(at),
                1 => {
                    at += 1;
                    self.steps.insert(at, step);
                }
                2 => {
                    self.steps[at].action = Some(Action::Reduce(1 + random.below(case.book.rules.len() - 1)))
                }
                3 => self.steps[at].input.push(case.terminals()[0]),
                4 => _ = self.steps[at].symbols.pop(),
                _ => self.steps[at].states.push(random.below(case.key.states.len())),
            }
            if self.steps != before {
                return Damage { step: Some(at + 1), ..Damage::default() };
            }
        }
    }
}
