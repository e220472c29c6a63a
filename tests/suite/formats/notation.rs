//! Writes an answer in a randomly chosen notation, as lines, grids and diagram source.

use serde_json::Value;

use crate::random::Random;

pub enum Piece {
    Line(String),
    Grid(Vec<Vec<String>>),
    /// A language and its source.
    Code(&'static str, String),
}

/// One writer's habits.
#[derive(Debug)]
pub struct Notation {
    arrow: &'static str,
    dot: &'static str,
    prime: &'static str,
    /// Between symbols.
    gap: &'static str,
    empty: &'static str,
    marker: &'static str,
    lookaheads: [&'static str; 3],
    state: &'static str,
    shift: &'static str,
    reduce: &'static str,
    goto: &'static str,
    accept: &'static str,
    error: &'static str,
    conflict: &'static str,
    headings: [&'static str; 3],
    /// Which layout each kind of answer takes.
    layout: usize,
}

pub fn texts(list: &Value) -> Vec<&str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str).collect()
}

fn entries(map: &Value) -> impl Iterator<Item = (&String, &Value)> {
    map.as_object().into_iter().flatten()
}

pub fn text(value: &Value) -> String {
    value
        .as_str()
        .map_or_else(|| if value.is_null() { String::new() } else { value.to_string() }, str::to_owned)
}

impl Notation {
    pub fn new(random: &mut Random) -> Self {
        let mut pick = |choices: &[&'static str]| *random.pick(choices);
        Self {
            arrow: pick(&["->", "→", "::=", "⟶"]),
            dot: pick(&[".", "·", "•", "∙"]),
            prime: pick(&["'", "’", "′"]),
            gap: pick(&[" ", ""]),
            empty: pick(&["", "ε", "λ"]),
            marker: pick(&["$", "$", "#", "EOF"]),
            state: pick(&["N", "IN", "I_N", "ccN"]),
            shift: pick(&["sN", "SN", "s N", "s(N)", "shift N", "shift to sN"]),
            reduce: pick(&["rN", "RN", "r(N)", "red. N", "reduce (N)"]),
            goto: pick(&["N", "gN", "sN", "goto sN"]),
            accept: pick(&["acc", "accept", "Acc", "接受"]),
            error: pick(&["", "", "-", "—", "error"]),
            conflict: pick(&["/", ", "]),
            lookaheads: *random.pick(&[["", "/", ""], ["{", ", ", "}"], ["", " ", ""]]),
            headings: *random.pick(&[
                ["Stack", "Input", "Action"],
                ["栈", "输入", "动作"],
                ["Memory", "To do", "What happens"],
            ]),
            layout: random.below(60),
        }
    }

    pub fn write(&self, kind: &str, answer: &Value, columns: &[String]) -> Vec<Piece> {
        match kind {
            "augmented" | "items" | "closure" => self.items(answer),
            "first" | "follow" => self.sets(&kind.to_uppercase(), answer),
            "automaton" => self.automaton(answer),
            "table" => self.table(answer, columns),
            _ => self.trace(answer),
        }
    }

    fn symbol(&self, word: &str) -> String {
        match word {
            "$" => self.marker.to_owned(),
            "." => self.dot.to_owned(),
            "','" => ",".to_owned(),
            word => word.replace('\'', self.prime),
        }
    }

    fn symbols(&self, words: &str) -> String {
        words.split_whitespace().map(|word| self.symbol(word)).collect::<Vec<_>>().join(self.gap)
    }

    fn state(&self, number: &str) -> String {
        self.state.replace('N', number)
    }

    fn item(&self, item: &str) -> String {
        let bracketed = item.strip_prefix('[').and_then(|item| item.strip_suffix(']')?.rsplit_once(", "));
        let (core, lookaheads) = bracketed.unzip();
        let (head, body) = core.unwrap_or(item).split_once(" ->").unwrap();
        let body =
            if body.trim() == "." { format!("{}{}", self.dot, self.empty) } else { self.symbols(body) };
        let core = [&self.symbol(head), self.arrow, &body].join(self.gap);
        let Some(lookaheads) = lookaheads else { return core };
        let [open, between, close] = self.lookaheads;
        let member = |word: &str| if word == "','" { word.to_string() } else { self.symbol(word) };
        format!(
            "[{core}, {open}{}{close}]",
            lookaheads.split('/').map(member).collect::<Vec<_>>().join(between)
        )
    }

    fn each_item(&self, items: &Value) -> Vec<String> {
        texts(items).into_iter().map(|item| self.item(item)).collect()
    }

    fn items(&self, items: &Value) -> Vec<Piece> {
        let items = self.each_item(items);
        match self.layout % 3 {
            0 => vec![Piece::Line(format!("{{ {} }}", items.join(", ")))],
            1 => items
                .iter()
                .zip(1..)
                .map(|(item, number)| Piece::Line(format!("({number}) {item}")))
                .collect(),
            _ => items.into_iter().map(Piece::Line).collect(),
        }
    }

    fn sets(&self, name: &str, sets: &Value) -> Vec<Piece> {
        let member = |word: &str| if word == "','" { word.to_owned() } else { self.symbol(word) };
        let set = |set| format!("{{{}}}", texts(set).into_iter().map(member).collect::<Vec<_>>().join(", "));
        if self.layout.is_multiple_of(2) {
            return entries(sets)
                .map(|(symbol, members)| Piece::Line(format!("{name}({symbol}) = {}", set(members))))
                .collect();
        }
        let rows = entries(sets).map(|(symbol, members)| vec![symbol.clone(), set(members)]);
        vec![Piece::Grid([vec!["Symbol".to_owned(), name.to_owned()]].into_iter().chain(rows).collect())]
    }

    fn automaton(&self, states: &Value) -> Vec<Piece> {
        let sets =
            || entries(states).map(|(name, state)| (self.state(name), self.each_item(&state["items"])));
        let edges = || {
            entries(states).flat_map(move |(from, state)| {
                entries(&state["goto"])
                    .map(move |(symbol, to)| (self.state(from), self.symbol(symbol), self.state(&text(to))))
            })
        };
        match self.layout % 5 {
            0 => {
                let nodes = sets()
                    .map(|(name, items)| format!("  {name} [label=\"{name}\\n{}\"];\n", items.join("\\l")));
                let edges =
                    edges().map(|(from, symbol, to)| format!("  {from} -> {to} [label=\"{symbol}\"];\n"));
                vec![Piece::Code("dot", format!("digraph {{\n{}}}", nodes.chain(edges).collect::<String>()))]
            }
            1 => {
                let nodes = sets().map(|(name, items)| format!("\n  {name}[\"{}\"]", items.join("<br>")));
                let edges = edges().map(|(from, symbol, to)| format!("\n  {from} -->|\"{symbol}\"| {to}"));
                vec![Piece::Code(
                    "mermaid",
                    format!("flowchart LR{}", nodes.chain(edges).collect::<String>()),
                )]
            }
            2 => {
                let sets = sets().map(|(name, items)| format!("{name} = {{ {} }}", items.join(", ")));
                sets.chain(edges().map(|(from, symbol, to)| format!("GOTO({from}, {symbol}) = {to}")))
                    .map(Piece::Line)
                    .collect()
            }
            3 => {
                let sets = sets().flat_map(|(name, items)| [format!("{name}:")].into_iter().chain(items));
                sets.chain(edges().map(|(from, symbol, to)| format!("{from} --{symbol}--> {to}")))
                    .map(Piece::Line)
                    .collect()
            }
            _ => {
                let header = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect::<Vec<_>>();
                let sets = sets().map(|(name, items)| vec![name, items.join("; ")]);
                let edges = edges().map(|(from, symbol, to)| vec![from, symbol, to]);
                vec![
                    Piece::Grid([header(&["State", "Items"])].into_iter().chain(sets).collect()),
                    Piece::Line("The transitions follow.".to_owned()),
                    Piece::Grid([header(&["From", "On", "To"])].into_iter().chain(edges).collect()),
                ]
            }
        }
    }

    fn actions(&self, cell: &str) -> String {
        let action = |action: &str| match action.split_at(action.len().min(1)) {
            ("", _) => self.error.to_owned(),
            ("s", state) if state.parse::<u32>().is_ok() => self.shift.replace('N', state),
            ("r", rule) if rule.parse::<u32>().is_ok() => self.reduce.replace('N', rule),
            ("a", _) => self.accept.to_owned(),
            _ if action.parse::<u32>().is_ok() => self.goto.replace('N', action),
            _ => action.to_owned(),
        };
        cell.split('/').map(action).collect::<Vec<_>>().join(self.conflict)
    }

    fn table(&self, rows: &Value, columns: &[String]) -> Vec<Piece> {
        let is_goto = |symbol: &&String| symbol.starts_with(char::is_uppercase);
        let part = |symbol: &&String| if is_goto(symbol) { "GOTO" } else { "ACTION" };
        let grid = |columns: Vec<&String>| {
            let heading = |symbol: &&String| match self.layout % 4 {
                0 => format!("{} {}", part(symbol), self.symbol(symbol)),
                _ => self.symbol(symbol),
            };
            let row = |first: &str, cells: Vec<String>| [vec![first.to_owned()], cells].concat();
            let mut grid =
                vec![row(["State", "", "状态"][self.layout % 3], columns.iter().map(heading).collect())];
            if self.layout % 4 == 1 {
                let label = |(index, symbol)| {
                    if index > 0 && part(&columns[index - 1]) == part(symbol) { "" } else { part(symbol) }
                };
                grid.insert(0, row("", columns.iter().enumerate().map(label).map(str::to_owned).collect()));
            }
            for (state, cells) in entries(rows) {
                grid.push(row(
                    &self.state(state),
                    columns.iter().map(|&symbol| self.actions(&text(&cells[symbol]))).collect(),
                ));
            }
            Piece::Grid(grid)
        };
        let (gotos, actions): (Vec<&String>, Vec<&String>) = columns.iter().partition(is_goto);
        match self.layout % 4 {
            2 => vec![grid(actions), Piece::Line("And the other half:".to_owned()), grid(gotos)],
            _ => vec![grid([actions, gotos].concat())],
        }
    }

    fn trace(&self, steps: &Value) -> Vec<Piece> {
        let mut grid = vec![self.headings.map(str::to_owned).to_vec()];
        for step in steps.as_array().unwrap() {
            let bottom = ["", "$ "][self.layout % 2];
            let stack = self.symbols(&format!("{bottom}{}", text(&step["stack"])));
            grid.push(vec![stack, self.symbols(&text(&step["input"])), self.actions(&text(&step["action"]))]);
        }
        if self.layout.is_multiple_of(3) {
            grid.iter_mut().enumerate().for_each(|(index, row)| {
                row.insert(0, if index == 0 { "Step".to_owned() } else { index.to_string() })
            });
        }
        vec![Piece::Grid(grid)]
    }
}
