//! One student's way of writing answers. It shares no code with the product's own writers.

use grade::engine::{Action, Item, State};

use super::page::Block;
use super::work::{Answer, Move, Part, Step};
use crate::random::Random;

/// The habits that hold for a whole document. Others are drawn afresh for each answer.
pub struct Habits {
    arrow: &'static str,
    dot: &'static str,
    empty: &'static str,
    marker: &'static str,
    /// What stands between two symbols.
    gap: &'static str,
    /// What stands before the number of an item set.
    prefix: &'static str,
    first_state: usize,
}

/// Shift, reduce, accept and match, and the headings of the stack, the input and the action.
const LANGUAGES: [[&str; 7]; 7] = [
    ["shift", "reduce", "accept", "match", "Stack", "Input", "Action"],
    ["Shift", "Reduce by", "Accept", "pop", "STACK", "Remaining input", "Move"],
    ["移进", "归约", "接受", "匹配", "栈", "输入", "动作"],
    ["desplazar", "reducir", "aceptar", "emparejar", "Pila", "Entrada", "Acción"],
    ["décalage", "réduction", "accepter", "dépiler", "Pile", "Entrée", "Action"],
    // The reader knows no word of these.
    ["siirrä", "palauta", "hyväksy", "täsmää", "Pino", "Syöte", "Toiminto"],
    ["léptetés", "redukció", "elfogad", "illeszt", "Verem", "Bemenet", "Művelet"],
];

impl Habits {
    pub fn random(random: &mut Random) -> Self {
        let mut pick = |choices: &[&'static str]| *random.pick(choices);
        Self {
            arrow: pick(&[" -> ", "->", " → ", "→", " ::= "]),
            dot: pick(&[".", "·", "•"]),
            empty: pick(&["ε", "λ", "eps"]),
            marker: pick(&["$", "$", "#"]),
            gap: pick(&[" ", ""]),
            prefix: pick(&["I", "I", "State ", "S", "q"]),
            first_state: random.below(2),
        }
    }

    fn symbol<'s>(&self, symbol: &'s str) -> &'s str {
        match symbol {
            "$" => self.marker,
            "ε" => self.empty,
            symbol => symbol,
        }
    }

    /// Nobody runs words together.
    fn string<S: AsRef<str>>(&self, part: &Part, symbols: impl IntoIterator<Item = S>) -> String {
        let gap = if part.terminals.iter().any(|name| name.len() > 2) { " " } else { self.gap };
        symbols.into_iter().map(|each| self.symbol(each.as_ref()).to_owned()).collect::<Vec<_>>().join(gap)
    }

    fn body(&self, part: &Part, rule: usize) -> String {
        let body = &part.rules[rule].body;
        if body.is_empty() { self.empty.to_owned() } else { self.string(part, body) }
    }

    pub fn rule(&self, part: &Part, rule: usize) -> String {
        format!("{}{}{}", part.rules[rule].head, self.arrow, self.body(part, rule))
    }

    pub fn write(&self, part: &Part, answer: &Answer, random: &mut Random) -> Vec<Block> {
        match answer {
            Answer::Sets(name, sets) => vec![self.sets(part, name, sets, random)],
            Answer::Automaton(states) => self.automaton(part, states, random),
            Answer::Table(states) => self.table(part, states, random),
            Answer::LlTable(rows) => vec![self.predictive_table(part, rows, random)],
            Answer::Trace(steps) => vec![self.trace(part, steps, random)],
        }
    }

    fn sets(&self, part: &Part, name: &str, sets: &[Vec<String>], random: &mut Random) -> Block {
        let name = if random.below(2) == 0 { name.to_owned() } else { name.to_lowercase().replace('f', "F") };
        let sets =
            sets.iter().map(|set| set.iter().map(|each| self.symbol(each)).collect::<Vec<_>>().join(", "));
        let sets = part.nonterminals.iter().zip(sets);
        match random.below(4) {
            0 => Block::Lines(sets.map(|(of, set)| format!("{name}({of}) = {{{set}}}")).collect()),
            1 => Block::Lines(sets.map(|(of, set)| format!("{name}({of}): {{ {set} }}")).collect()),
            2 => {
                let lines = sets.map(|(of, set)| format!("{of}: {set}"));
                Block::Lines([format!("{name} sets:")].into_iter().chain(lines).collect())
            }
            _ => {
                let rows = sets.map(|(of, set)| vec![of.clone(), set]);
                Block::Grid([vec!["Nonterminal".to_owned(), name]].into_iter().chain(rows).collect())
            }
        }
    }

    fn item(&self, part: &Part, item: &Item, is_bracketed: bool) -> String {
        let mut symbols: Vec<&str> = part.rules[item.rule].body.iter().map(String::as_str).collect();
        symbols.insert(item.dot, self.dot);
        let mut text = format!("{}{}{}", part.rules[item.rule].head, self.arrow, self.string(part, symbols));
        if !item.lookaheads.is_empty() {
            let lookaheads: Vec<&str> = item.lookaheads.iter().map(|each| self.symbol(each)).collect();
            text = format!("{text}, {}", lookaheads.join("/"));
        }
        if is_bracketed { format!("[{text}]") } else { text }
    }

    fn automaton(&self, part: &Part, states: &[State], random: &mut Random) -> Vec<Block> {
        let (layout, edge_form, is_bracketed) = (random.below(3), random.below(3), random.below(2) == 0);
        let name = |state: usize| format!("{}{}", self.prefix, state + self.first_state);
        let (mut lines, mut edges) = (Vec::new(), Vec::new());
        let mut rows = vec![vec!["State".to_owned(), "Items".to_owned()]];
        for (from, state) in states.iter().enumerate() {
            let items = state.items.iter().map(|item| self.item(part, item, is_bracketed));
            match layout {
                0 => lines.extend([format!("{}:", name(from))].into_iter().chain(items)),
                1 => lines.push(format!("{} = {{ {} }}", name(from), items.collect::<Vec<_>>().join(", "))),
                _ => rows.push(vec![name(from), items.collect::<Vec<_>>().join(", ")]),
            }
            for (symbol, &to) in &state.transitions {
                match edge_form {
                    0 if layout == 0 => lines.push(format!("on {symbol} go to {}", name(to))),
                    1 => edges.push(format!("{} --{symbol}--> {}", name(from), name(to))),
                    _ => edges.push(format!("goto({}, {symbol}) = {}", name(from), name(to))),
                }
            }
        }
        vec![if layout == 2 { Block::Grid(rows) } else { Block::Lines(lines) }, Block::Lines(edges)]
    }

    fn table(&self, part: &Part, states: &[State], random: &mut Random) -> Vec<Block> {
        let [shift, reduce, accept, goto] = *random.pick(&[
            ["s", "r", "acc", ""],
            ["S", "R", "Accept", ""],
            ["s", "r", "accept", "g"],
            ["shift ", "reduce ", "accept", "goto "],
        ]);
        let (blank, corner) = (*random.pick(&["", "", "-"]), *random.pick(&["State", "", "状态", "Tila"]));
        let action = |action: &Action| match *action {
            Action::Shift(to) => format!("{shift}{}", to + self.first_state),
            Action::Goto(to) => format!("{goto}{}", to + self.first_state),
            Action::Reduce(rule) => format!("{reduce}{rule}"),
            _ => accept.to_owned(),
        };
        let grid = |columns: &[String]| {
            let header = [corner].into_iter().chain(columns.iter().map(|each| self.symbol(each)));
            let row = |(number, state): (usize, &State)| {
                let cell = |column| match state.cells.get(column) {
                    Some(actions) => actions.iter().map(action).collect::<Vec<_>>().join("/"),
                    None => blank.to_owned(),
                };
                [(number + self.first_state).to_string()]
                    .into_iter()
                    .chain(columns.iter().map(cell))
                    .collect()
            };
            let rows = states.iter().enumerate().map(row);
            Block::Grid([header.map(str::to_owned).collect()].into_iter().chain(rows).collect())
        };
        let mut terminals = part.terminals.clone();
        random.shuffle(&mut terminals);
        let title = |text: &str| Block::Prose(text.to_owned());
        match random.below(4) {
            0 => vec![title("ACTION"), grid(&terminals), title("GOTO"), grid(&part.nonterminals)],
            _ => vec![grid(&[terminals, part.nonterminals.clone()].concat())],
        }
    }

    fn predictive_table(&self, part: &Part, rows: &[Vec<Vec<usize>>], random: &mut Random) -> Block {
        let form = random.below(4);
        let rule = |&rule: &usize| match form {
            0 => rule.to_string(),
            1 => self.body(part, rule),
            _ => self.rule(part, rule),
        };
        let row = |(head, cells): (&String, &Vec<Vec<usize>>)| {
            let cells = cells.iter().map(|cell| cell.iter().map(rule).collect::<Vec<_>>().join(" / "));
            [head.clone()].into_iter().chain(cells).collect()
        };
        let header = [""].into_iter().chain(part.terminals.iter().map(|each| self.symbol(each)));
        let rows = part.nonterminals.iter().zip(rows).map(row);
        Block::Grid([header.map(str::to_owned).collect()].into_iter().chain(rows).collect())
    }

    fn trace(&self, part: &Part, steps: &[Step], random: &mut Random) -> Block {
        let [shift, reduce, accept, matches, stack, input, action] = *random.pick(&LANGUAGES);
        let [top_is_left, lags, is_counted, input_is_first, by_number, has_two_stacks] =
            [4, 5, 2, 6, 3, 3].map(|odds| random.below(odds) == 0);
        let say = |step: &Step| match step.action {
            Move::Shift(to) if by_number => format!("s{}", to + self.first_state),
            Move::Shift(_) => shift.to_owned(),
            Move::Reduce(rule) if by_number => format!("r{rule}"),
            Move::Reduce(rule) => format!("{reduce} {}", self.rule(part, rule)),
            Move::Expand(rule) => self.rule(part, rule),
            Move::Match => format!("{matches} {}", step.symbols.last().map_or("", String::as_str)),
            Move::Accept if by_number => "acc".to_owned(),
            Move::Accept => accept.to_owned(),
        };
        let mut actions: Vec<String> = steps.iter().map(say).collect();
        let mut steps = steps.to_vec();
        if lags {
            actions.insert(0, String::new());
            steps.extend(steps.last().cloned());
        }
        let stacks = |step: &Step| {
            let states = step.states.iter().map(|state| (state + self.first_state).to_string());
            let symbols = ["$".to_owned()].into_iter().chain(step.symbols.iter().cloned());
            let turned =
                |stack: Vec<String>| if top_is_left { stack.into_iter().rev().collect() } else { stack };
            match has_two_stacks {
                _ if step.states.is_empty() => vec![self.string(part, turned(symbols.collect()))],
                true => {
                    vec![turned(states.collect()).join(" "), self.string(part, turned(symbols.collect()))]
                }
                false => {
                    let both = symbols.zip(states).flat_map(<[String; 2]>::from).skip(1);
                    vec![self.string(part, turned(both.collect()))]
                }
            }
        };
        let row = |number: String, mut cells: Vec<String>, input: String, action: String| {
            cells.insert(if input_is_first { 0 } else { cells.len() }, input);
            is_counted.then_some(number).into_iter().chain(cells).chain([action]).collect()
        };
        let headings = vec![stack.to_owned(); stacks(&steps[0]).len()];
        let mut rows = vec![row("No.".to_owned(), headings, input.to_owned(), action.to_owned())];
        for (number, (step, action)) in (1..).zip(steps.iter().zip(actions)) {
            let input = self.string(part, step.input.iter().map(String::as_str).chain(["$"]));
            rows.push(row(number.to_string(), stacks(step), input, action));
        }
        Block::Grid(rows)
    }
}
