//! Context-free grammars. Pure: no I/O and no wording.
//!
//! | Word | In `S -> B B`, `B -> a B \| b` |
//! |---|---|
//! | [`Terminal`] | `a`, `b` and the end marker `$` |
//! | [`Nonterminal`] | `S`, `B` and the added start symbol `S'` |
//! | [`Rule`] | `B -> a B`, whose head is `B` and whose body is `a B` |
//! | start rule | `S' -> S` |
//! | [`Item`] | `B -> a . B`, a rule with a dot in its body |
//!
//! Every index is dense and follows the order of first mention. The end marker is the last terminal.

mod build;
mod chart;
mod conventions;
mod derivation;
mod dice;
mod item;
mod precedence;
mod sentences;
mod sets;
mod shortest;
mod symbol;
mod terminal_set;
mod usefulness;

pub(crate) use build::{Flaw, NO_PRECEDENCE, WrittenRule};
pub(crate) use chart::Chart;
pub(crate) use conventions::{Conventions, Lr0Accept, StartRule};
pub(crate) use derivation::Order;
pub(crate) use dice::Dice;
pub(crate) use item::Item;
pub(crate) use precedence::{Associativity, Level, Verdict};
pub(crate) use sets::First;
pub(crate) use shortest::Shortest;
pub(crate) use symbol::{Nonterminal, RuleId, Symbol, Terminal, index_type};
pub(crate) use terminal_set::TerminalSet;

/// One alternative of a nonterminal.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub head: Nonterminal,
    /// Without an end marker that the dot never passes: see [`Grammar::unshifted_marker`].
    pub body: Vec<Symbol>,
    /// Its index among the written rules; the added start rule has none.
    pub written: Option<usize>,
    precedence: Option<usize>,
}

/// An augmented grammar with its FIRST and FOLLOW sets.
#[derive(Clone, Debug)]
pub(crate) struct Grammar {
    terminal_names: Vec<String>,
    nonterminal_names: Vec<String>,
    rules: Vec<Rule>,
    rules_by_head: Vec<Vec<RuleId>>,
    start_rule: StartRule,
    /// Whether the start rule is shown with the end marker at its end.
    marker_in_start_rule: bool,
    shifts_end_marker: bool,
    lr0_accept: Lr0Accept,
    first_epsilon: bool,
    follow_end_marker: bool,
    /// The number of rule 0. It is -1 when written rules count from 0 behind an added start rule.
    first_number: i64,
    precedence: precedence::Precedence,
    items: item::Items,
    sets: sets::Sets,
}

impl Grammar {
    /// Every terminal, the end marker last.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = Terminal> + Clone + use<> {
        (0..self.terminal_names.len()).map(Terminal::new)
    }

    /// Every nonterminal, the start symbol first.
    pub fn nonterminals(&self) -> impl ExactSizeIterator<Item = Nonterminal> + Clone + use<> {
        (0..self.nonterminal_names.len()).map(Nonterminal::new)
    }

    /// The columns of a table: the terminals, then the nonterminals that a state can move on.
    pub fn columns(&self) -> impl Iterator<Item = Symbol> + Clone + use<> {
        self.terminals().map(Symbol::from).chain(self.nonterminals().skip(1).map(Symbol::from))
    }

    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Nonterminal(nonterminal) => &self.nonterminal_names[nonterminal.index()],
            Symbol::Terminal(terminal) => &self.terminal_names[terminal.index()],
        }
    }

    pub fn end_marker(&self) -> Terminal {
        Terminal::new(self.terminal_names.len() - 1)
    }

    /// The start symbol of the augmented grammar. It is on no right side.
    pub fn start(&self) -> Nonterminal {
        Nonterminal::new(0)
    }

    /// The start symbol as the author wrote it.
    pub fn written_start(&self) -> Nonterminal {
        Nonterminal::new(usize::from(self.start_rule == StartRule::Added))
    }

    pub fn start_rule(&self) -> StartRule {
        self.start_rule
    }

    pub fn lr0_accept(&self) -> Lr0Accept {
        self.lr0_accept
    }

    /// Whether the course writes ε in FIRST of what is nullable. Appel does not.
    pub fn first_epsilon(&self) -> bool {
        self.first_epsilon
    }

    /// Whether the course puts the end marker in FOLLOW of the start symbol. Appel does not.
    pub fn follow_end_marker(&self) -> bool {
        self.follow_end_marker
    }

    pub fn shifts_end_marker(&self) -> bool {
        self.shifts_end_marker
    }

    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.index()]
    }

    pub fn rules(&self) -> impl ExactSizeIterator<Item = RuleId> + Clone + use<> {
        (0..self.rules.len()).map(RuleId::new)
    }

    pub fn rules_of(&self, head: Nonterminal) -> &[RuleId] {
        &self.rules_by_head[head.index()]
    }

    /// Whether accept takes the place of this rule's reduction.
    pub fn accepts_by(&self, rule: RuleId) -> bool {
        rule.index() == 0 && self.start_rule != StartRule::None
    }

    /// Whether the rule is written with a final end marker, shifted or not.
    pub fn ends_in_marker(&self, rule: RuleId) -> bool {
        rule.index() == 0 && self.marker_in_start_rule
    }

    /// The end marker that `rule` is shown with although the dot never passes it.
    pub fn unshifted_marker(&self, rule: RuleId) -> Option<Terminal> {
        (self.ends_in_marker(rule) && !self.shifts_end_marker).then(|| self.end_marker())
    }

    /// The number by which people refer to the rule.
    pub fn number(&self, rule: RuleId) -> Option<u64> {
        u64::try_from(self.first_number + rule.index() as i64).ok()
    }

    pub fn rule_numbered(&self, number: i64) -> Option<RuleId> {
        let index = usize::try_from(number.checked_sub(self.first_number)?).ok()?;
        (index < self.rules.len()).then(|| RuleId::new(index))
    }
}
