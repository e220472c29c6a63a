//! Exercises on random and textbook grammars, and the right work for them. Nothing here is laid out yet.

use grade::Method;
use grade::engine::{Action, Engine, Outcome, State};

use crate::random::{self, Random};

/// No random grammar has any symbol of the first two.
pub const TEXTBOOK: [&str; 7] = [
    "E -> E + T\nE -> T\nT -> T * F\nT -> F\nF -> ( E )\nF -> id\n",
    "E -> T E'\nE' -> + T E'\nE' -> ε\nT -> F T'\nT' -> * F T'\nT' -> ε\nF -> ( E )\nF -> id\n",
    "S -> C C\nC -> c C\nC -> d\n",
    "S -> L = R\nS -> R\nL -> * R\nL -> id\nR -> L\n",
    "S -> ( S ) S\nS -> ε\n",
    "S -> i S e S\nS -> i S\nS -> a\n",
    "Stmt -> begin List end\nStmt -> print num\nList -> Stmt ; List\nList -> ε\n",
];

#[derive(Clone)]
pub struct Rule {
    pub head: String,
    pub body: Vec<String>,
}

/// What a step of either kind of parser does. A number is a state or a rule.
#[derive(Clone, Copy, PartialEq)]
pub enum Move {
    Shift(usize),
    Reduce(usize),
    Expand(usize),
    Match,
    Accept,
}

/// The stacks are bottom first. A predictive parser has no states.
#[derive(Clone)]
pub struct Step {
    pub states: Vec<usize>,
    pub symbols: Vec<String>,
    pub input: Vec<String>,
    pub action: Move,
}

#[derive(Clone)]
pub enum Answer {
    /// `FIRST` or `FOLLOW`, and a set for each nonterminal.
    Sets(&'static str, Vec<Vec<String>>),
    Automaton(Vec<State>),
    Table(Vec<State>),
    /// The rules for each nonterminal and each terminal.
    LlTable(Vec<Vec<Vec<usize>>>),
    Trace(Vec<Step>),
}

/// One grammar of a sheet, with the answers to its questions.
#[derive(Clone)]
pub struct Part {
    pub grammar: String,
    pub method: &'static str,
    /// Rule 0 is the added start rule.
    pub rules: Vec<Rule>,
    pub nonterminals: Vec<String>,
    /// The end marker comes last.
    pub terminals: Vec<String>,
    pub input: Vec<String>,
    pub answers: Vec<Answer>,
}

impl Answer {
    pub fn kind(&self) -> String {
        match self {
            Self::Sets(name, _) => name,
            Self::Automaton(_) => "automaton",
            Self::Table(_) | Self::LlTable(_) => "table",
            Self::Trace(_) => "trace",
        }
        .to_lowercase()
    }
}

impl Part {
    /// A grammar of the size that homework has, with some of the questions that can be asked about it.
    pub fn random(random: &mut Random) -> Self {
        loop {
            let grammar = match random.below(3) {
                0 => (*random.pick(&TEXTBOOK)).to_owned(),
                _ => random::grammar(random.below(1 << 30) as u64, random::Shape::Reduced),
            };
            let method = *random.pick(&["ll1", "ll1", "lr0", "slr1", "slr1", "lalr1", "lr1"]);
            let mut part = Self::new(&grammar, method, random);
            let is_small = |answer: &Answer| !matches!(answer, Answer::Table(states) if states.len() > 12);
            if part.rules.len() > 2 && part.terminals.len() > 2 && part.answers.iter().all(is_small) {
                (0..random.below(3)).for_each(|_| _ = part.answers.remove(random.below(part.answers.len())));
                return part;
            }
        }
    }

    /// With every question. A grammar with conflicts has no trace.
    pub fn new(grammar: &str, method: &'static str, random: &mut Random) -> Self {
        let lr = [("slr1", Method::Slr1), ("lalr1", Method::Lalr1), ("lr1", Method::Lr1)];
        let lr = lr.into_iter().find(|(name, _)| *name == method).map_or(Method::Lr0, |(_, method)| method);
        let engine = Engine::new(grammar, lr).unwrap();
        let rule = |text: &String| {
            let mut words = text.split(' ').filter(|word| !["->", "ε"].contains(word)).map(str::to_owned);
            Rule { head: words.next().unwrap(), body: words.collect() }
        };
        let rules: Vec<Rule> = engine.rules().iter().map(rule).collect();
        let mut nonterminals: Vec<String> = rules[1..].iter().map(|rule| rule.head.clone()).collect();
        nonterminals.dedup();
        let mut terminals: Vec<String> = rules.iter().flat_map(|rule| rule.body.clone()).collect();
        terminals.retain(|symbol| !nonterminals.contains(symbol));
        terminals.sort();
        terminals.dedup();
        terminals.push("$".to_owned());
        let owned = |set: Option<Vec<&str>>| set.unwrap().into_iter().map(str::to_owned).collect();
        let answers = vec![
            Answer::Sets("FIRST", nonterminals.iter().map(|name| owned(engine.first(name))).collect()),
            Answer::Sets("FOLLOW", nonterminals.iter().map(|name| owned(engine.follow(name))).collect()),
        ];
        let grammar = grammar.to_owned();
        let mut part = Self { grammar, method, rules, nonterminals, terminals, input: Vec::new(), answers };
        part.input = (0..50).find_map(|_| part.sentence(random)).unwrap_or_default();
        if method == "ll1" {
            part.add_predictive(&engine)
        } else {
            part.add_lr(&engine)
        }
        part
    }

    /// A sentence of two to five tokens, if a few random expansions give one.
    fn sentence(&self, random: &mut Random) -> Option<Vec<String>> {
        let mut form = self.rules[0].body.clone();
        for _ in 0..14 {
            let Some(at) = form.iter().position(|symbol| self.nonterminals.contains(symbol)) else {
                return (2..=5).contains(&form.len()).then_some(form);
            };
            let rules: Vec<&Rule> = self.rules.iter().filter(|rule| rule.head == form[at]).collect();
            form.splice(at..=at, random.pick(&rules).body.clone());
        }
        None
    }

    fn add_lr(&mut self, engine: &Engine) {
        let states: Vec<State> = engine.states().collect();
        self.answers.extend([Answer::Automaton(states.clone()), Answer::Table(states)]);
        if self.input.is_empty() || !engine.conflicts().is_empty() {
            return;
        }
        let parse = engine.parse(&self.input.join(" ")).unwrap();
        assert_eq!(parse.outcome, Outcome::Accepted);
        let step = |step: grade::engine::Step| Step {
            input: self.input[step.position..].to_vec(),
            action: match step.action {
                Some(Action::Shift(state)) => Move::Shift(state),
                Some(Action::Reduce(rule)) => Move::Reduce(rule),
                _ => Move::Accept,
            },
            states: step.states,
            symbols: step.symbols,
        };
        self.answers.push(Answer::Trace(parse.steps.into_iter().map(step).collect()));
    }

    /// The textbook's construction of the table, and its parser.
    fn add_predictive(&mut self, engine: &Engine) {
        let predicts = |rule: &Rule, terminal: &str| {
            for symbol in &rule.body {
                let first = engine.first(symbol).unwrap_or(vec![symbol]);
                if first.contains(&terminal) || !first.contains(&"ε") {
                    return first.contains(&terminal);
                }
            }
            engine.follow(&rule.head).unwrap().contains(&terminal)
        };
        let cell = |head: &str, terminal: &str| -> Vec<usize> {
            let fits = |&at: &usize| self.rules[at].head == head && predicts(&self.rules[at], terminal);
            (1..self.rules.len()).filter(fits).collect()
        };
        let row = |head: &String| self.terminals.iter().map(|terminal| cell(head, terminal)).collect();
        let table: Vec<Vec<Vec<usize>>> = self.nonterminals.iter().map(row).collect();
        let has_trace = !self.input.is_empty() && table.iter().flatten().all(|cell| cell.len() < 2);
        let (mut symbols, mut input, mut steps) =
            (self.rules[0].body.clone(), self.input.clone(), Vec::new());
        while has_trace && steps.last().is_none_or(|step: &Step| step.action != Move::Accept) {
            let action = match symbols.last() {
                None => Move::Accept,
                Some(top) if self.terminals.contains(top) => Move::Match,
                Some(top) => Move::Expand(cell(top, input.first().map_or("$", String::as_str))[0]),
            };
            steps.push(Step { states: Vec::new(), symbols: symbols.clone(), input: input.clone(), action });
            symbols.pop();
            match action {
                Move::Expand(rule) => symbols.extend(self.rules[rule].body.iter().rev().cloned()),
                Move::Match => _ = input.remove(0),
                _ => {}
            }
        }
        self.answers.push(Answer::LlTable(table));
        self.answers.extend(has_trace.then_some(Answer::Trace(steps)));
    }

    /// Gets one fact of an answer wrong, and leaves all else as it is.
    pub fn slip(&self, answer: &mut Answer, random: &mut Random) {
        match answer {
            Answer::Sets(_, sets) => {
                let (at, terminals) = (random.below(sets.len()), &self.terminals[..self.terminals.len() - 1]);
                match terminals.iter().find(|terminal| !sets[at].contains(terminal)) {
                    Some(terminal) => sets[at].insert(0, terminal.clone()),
                    None => _ = sets[at].remove(0),
                }
            }
            Answer::Automaton(states) => _ = states[0].items.pop(),
            Answer::Table(states) => {
                let at = random.below(states.len());
                let column = states[at].cells.keys().nth(random.below(states[at].cells.len())).cloned();
                states[at].cells.remove(&column.unwrap());
            }
            Answer::LlTable(rows) => {
                let mut filled: Vec<_> = rows.iter_mut().flatten().filter(|cell| !cell.is_empty()).collect();
                let at = random.below(filled.len());
                filled[at].pop();
            }
            Answer::Trace(steps) => {
                let rules = steps.iter_mut().filter_map(|step| match &mut step.action {
                    Move::Reduce(rule) | Move::Expand(rule) => Some(rule),
                    _ => None,
                });
                let mut rules: Vec<&mut usize> = rules.collect();
                let at = random.below(rules.len());
                *rules[at] = *rules[at] % (self.rules.len() - 1) + 1;
            }
        }
    }

    /// Gets an answer wrong in a way that looks like a habit, but is kept up for only a part of it.
    pub fn muddle(&self, answer: &mut Answer, random: &mut Random) {
        match (answer, random.below(3)) {
            (Answer::Trace(steps), 0) => {
                let mut actions: Vec<Move> = steps.iter().map(|step| step.action).collect();
                actions[steps.len() / 2 - 1..].rotate_right(1);
                steps.iter_mut().zip(actions).for_each(|(step, action)| step.action = action);
            }
            (Answer::Trace(steps), 1)
                if let Some(at) =
                    steps.iter().rposition(|step| step.symbols.first() != step.symbols.last()) =>
            {
                steps[at].symbols.reverse();
                steps[at].states.reverse();
            }
            (Answer::Trace(steps), _) => _ = steps.remove(1 + random.below(steps.len() - 2)),
            (Answer::Table(states), _) => {
                let mut actions = states.iter_mut().flat_map(|state| state.cells.values_mut().flatten());
                let reduction = actions.find(|action| matches!(action, Action::Reduce(_))).unwrap();
                let Action::Reduce(rule) = reduction else { unreachable!() };
                *rule = *rule % (self.rules.len() - 1) + 1;
            }
            (answer, _) => self.slip(answer, random),
        }
    }
}
