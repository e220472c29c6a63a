//! From written rules and conventions to an augmented grammar.

use rustc_hash::FxHashMap;

use super::item::Items;
use super::precedence::Precedence;
use super::sets::Sets;
use super::{Conventions, Grammar, Level, Nonterminal, Rule, RuleId, StartRule, Symbol, Terminal};

/// After `%prec`, the name that gives a rule no precedence, although its last terminal has one.
pub(crate) const NO_PRECEDENCE: &str = "%none";

/// One alternative as the author wrote it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct WrittenRule {
    pub head: String,
    pub body: Vec<String>,
    /// The name after `%prec`.
    pub precedence: Option<String>,
    /// Its line in the text that it was read from, counted from 0.
    pub line: u32,
    /// Whether the end marker may stand anywhere in the body, as it may in a yacc file.
    pub may_read_end_marker: bool,
}

/// Why rules and conventions make no grammar. `rule` is an index into the written rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    NoRules,
    /// The end marker may only end a given start rule.
    MisplacedEndMarker {
        rule: usize,
        marker: String,
    },
    /// Without an added start rule, the start symbol may be on no right side.
    StartOnRightSide {
        rule: usize,
        start: String,
    },
    SecondStartRule {
        rule: usize,
        start: String,
    },
    NoStartRuleToShiftMarker,
    UndeclaredPrecedence {
        rule: usize,
        name: String,
    },
}

impl Grammar {
    /// `own` are the exercise's conventions and `course` the defaults behind them. What the grammar
    /// itself shows (it opens with `S' -> S`, say) yields to `own` and beats `course`.
    pub fn new(
        written: &[WrittenRule],
        own: &Conventions,
        course: &Conventions,
        levels: &[Level],
    ) -> Result<Self, Vec<Flaw>> {
        let first = written.first().ok_or_else(|| vec![Flaw::NoRules])?;
        let conventions = own.or(course);
        let marker = conventions.end_marker.as_deref().unwrap_or("$");
        let marker_written =
            !first.may_read_end_marker && first.body.last().is_some_and(|last| last == marker);
        let opens_augmented = opens_augmented(written, marker, conventions.start_symbol.as_deref());
        let shown = (opens_augmented || marker_written).then_some(StartRule::Given);
        let start_rule = own.start_rule.or(shown).or(course.start_rule).unwrap_or(StartRule::Added);
        let shifts_end_marker = conventions.shift_end_marker.unwrap_or(false);

        let mut flaws = flaws(written, marker, start_rule, levels);
        if shifts_end_marker && start_rule == StartRule::None {
            flaws.push(Flaw::NoStartRuleToShiftMarker);
        }
        if !flaws.is_empty() {
            return Err(flaws);
        }

        let added = (start_rule == StartRule::Added)
            .then(|| added_start(written, marker, conventions.start_symbol.as_deref()));
        let names = Names::of(written, added.as_deref(), marker);
        let precedence = Precedence {
            levels: levels.to_vec(),
            of_terminal: names.terminals.iter().map(|name| level_of(levels, name)).collect(),
        };
        let mut rules = Vec::with_capacity(written.len() + 1);
        if added.is_some() {
            let body = vec![names.symbols[first.head.as_str()]];
            rules.push(Rule { head: Nonterminal::new(0), body, written: None, precedence: None });
        }
        rules.extend(written.iter().enumerate().map(|(index, rule)| names.rule(index, rule, &precedence)));
        match (marker_written, shifts_end_marker) {
            (true, false) => drop(rules[0].body.pop()),
            (false, true) => rules[0].body.push(names.symbols[marker]),
            _ => {}
        }

        let first_written = i64::from(conventions.first_rule.unwrap_or(1));
        let first_number = match start_rule {
            StartRule::Added => first_written - 1,
            StartRule::Given if opens_augmented && own.first_rule.is_none() => (first_written - 1).max(0),
            _ => first_written,
        };
        let mut rules_by_head = vec![Vec::new(); names.nonterminals.len()];
        for (index, rule) in rules.iter().enumerate() {
            rules_by_head[rule.head.index()].push(RuleId::new(index));
        }
        let mut grammar = Self {
            terminal_names: names.terminals,
            nonterminal_names: names.nonterminals,
            items: Items::of(&rules),
            rules,
            rules_by_head,
            start_rule,
            marker_in_start_rule: marker_written || shifts_end_marker,
            shifts_end_marker,
            lr0_accept: conventions.lr0_accept.unwrap_or_default(),
            first_epsilon: conventions.first_epsilon.unwrap_or(true),
            follow_end_marker: conventions.follow_end_marker.unwrap_or(true),
            first_number,
            precedence,
            sets: Sets::default(),
        };
        grammar.sets = Sets::of(&grammar);
        Ok(grammar)
    }
}

/// Whether the first rule is `S' -> S`, with `S'` used nowhere else.
fn opens_augmented(written: &[WrittenRule], marker: &str, start_symbol: Option<&str>) -> bool {
    let [first, others @ ..] = written else { return false };
    let start = match first.body.as_slice() {
        [start] => start,
        [start, end] if end == marker => start,
        _ => return false,
    };
    let primed = first.head.ends_with(['\'', '’', '′']) || Some(first.head.as_str()) == start_symbol;
    primed
        && others.iter().any(|rule| rule.head == *start)
        && others.iter().all(|rule| rule.head != first.head && !rule.body.contains(&first.head))
}

fn flaws(written: &[WrittenRule], marker: &str, start_rule: StartRule, levels: &[Level]) -> Vec<Flaw> {
    let start = &written[0].head;
    let mut flaws = Vec::new();
    for (rule, WrittenRule { head, body, precedence, may_read_end_marker, .. }) in written.iter().enumerate()
    {
        let may_end_in_marker = rule == 0 && start_rule == StartRule::Given;
        let inner = &body[..body.len().saturating_sub(usize::from(may_end_in_marker))];
        if head == marker || (!may_read_end_marker && inner.iter().any(|name| name == marker)) {
            flaws.push(Flaw::MisplacedEndMarker { rule, marker: marker.to_owned() });
        }
        if start_rule != StartRule::Added && body.contains(start) {
            flaws.push(Flaw::StartOnRightSide { rule, start: start.clone() });
        }
        if start_rule == StartRule::Given && rule > 0 && head == start {
            flaws.push(Flaw::SecondStartRule { rule, start: start.clone() });
        }
        if let Some(name) =
            precedence.as_ref().filter(|&name| name != NO_PRECEDENCE && level_of(levels, name).is_none())
        {
            flaws.push(Flaw::UndeclaredPrecedence { rule, name: name.clone() });
        }
    }
    flaws
}

/// The added start symbol takes primes until it is new.
fn added_start(written: &[WrittenRule], marker: &str, wanted: Option<&str>) -> String {
    let mut name = wanted.unwrap_or(&written[0].head).to_owned();
    while name == marker || written.iter().any(|rule| rule.head == name || rule.body.contains(&name)) {
        name.push('\'');
    }
    name
}

fn level_of(levels: &[Level], name: &str) -> Option<usize> {
    levels.iter().position(|level| level.names.iter().any(|declared| declared == name))
}

/// The symbols, interned in the order of first mention.
struct Names<'a> {
    symbols: FxHashMap<&'a str, Symbol>,
    terminals: Vec<String>,
    nonterminals: Vec<String>,
}

impl<'a> Names<'a> {
    fn of(written: &'a [WrittenRule], added: Option<&'a str>, marker: &'a str) -> Self {
        let heads: rustc_hash::FxHashSet<&str> =
            written.iter().map(|rule| rule.head.as_str()).chain(added).collect();
        let mentions = written.iter().flat_map(|rule| std::iter::once(&rule.head).chain(&rule.body));
        let mentions = mentions.map(String::as_str).filter(|&name| name != marker);
        let mut names =
            Self { symbols: FxHashMap::default(), terminals: Vec::new(), nonterminals: Vec::new() };
        for name in added.into_iter().chain(mentions).chain([marker]) {
            names.symbols.entry(name).or_insert_with(|| {
                if heads.contains(name) {
                    names.nonterminals.push(name.to_owned());
                    Nonterminal::new(names.nonterminals.len() - 1).into()
                } else {
                    names.terminals.push(name.to_owned());
                    Terminal::new(names.terminals.len() - 1).into()
                }
            });
        }
        names
    }

    /// A rule has the precedence of its last terminal, unless `%prec` names another.
    fn rule(&self, index: usize, rule: &WrittenRule, precedence: &Precedence) -> Rule {
        let body: Vec<Symbol> = rule.body.iter().map(|name| self.symbols[name.as_str()]).collect();
        let last_terminal = body.iter().rev().find_map(|symbol| symbol.terminal());
        Rule {
            head: self.symbols[rule.head.as_str()]
                .nonterminal()
                .expect("a head is interned as a nonterminal"),
            written: Some(index),
            precedence: match &rule.precedence {
                Some(name) => level_of(&precedence.levels, name),
                None => last_terminal.and_then(|terminal| precedence.of_terminal[terminal.index()]),
            },
            body,
        }
    }
}
