//! What to generate, and how far a grammar is from it.

use std::ops::RangeInclusive;

use clap::ValueEnum;

use crate::authoring::draft::AnyTable;
use crate::grammar::{Conventions, Grammar, Shortest, StartRule, Symbol, WrittenRule};
use crate::ll::{self, AnyMethod};
use crate::lr::{Automata, Method};

/// A generated trace has about this many steps.
pub(super) const STEPS: RangeInclusive<usize> = 8..=18;

/// The largest model that [`Recipe::like`] keeps to, in states. An LL(1) table has a quarter as many rows.
const LARGEST_MODEL: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Class {
    /// LR(0)
    Lr0,
    /// SLR(1), but not LR(0)
    Slr1,
    /// LALR(1), but not SLR(1)
    Lalr1,
    /// LR(1), but not LALR(1)
    Lr1,
    /// Even the LR(1) table has a conflict
    NotLr1,
    /// LL(1)
    Ll1,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum GrammarStyle {
    /// Single letters, as in S -> a A b
    #[default]
    Letters,
    /// Statements, calls, lists or types, as in Stmt -> id ( Args )
    Language,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Epsilon {
    /// With ε-rules or without
    #[default]
    Any,
    /// At least one ε-rule
    Some,
    /// No ε-rule
    None,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Recursion {
    /// Recursion of some kind
    #[default]
    Any,
    /// Left recursion, and no right recursion
    Left,
    /// Right recursion, and no left recursion
    Right,
    /// A finite language
    None,
}

/// What to generate.
#[derive(Clone, Debug)]
pub(crate) struct Recipe {
    pub class: Class,
    pub style: GrammarStyle,
    /// The rows of the table: the automaton's states, or for LL(1) the nonterminals.
    pub states: RangeInclusive<usize>,
    pub epsilon: Epsilon,
    pub recursion: Recursion,
    /// The table's non-empty cells.
    pub cells: RangeInclusive<usize>,
    pub steps: RangeInclusive<usize>,
    /// The course's conventions. The start rule is added whatever they say.
    pub course: Conventions,
}

impl Class {
    /// The method that its exercises use.
    pub fn method(self) -> AnyMethod {
        match self {
            Self::Ll1 => AnyMethod::Ll1,
            Self::Lr0 => Method::Lr0.into(),
            Self::Slr1 => Method::Slr1.into(),
            Self::Lalr1 => Method::Lalr1.into(),
            Self::Lr1 | Self::NotLr1 => Method::Lr1.into(),
        }
    }

    /// A size that can be done by hand.
    pub fn usual_states(self) -> RangeInclusive<usize> {
        match self {
            Self::Ll1 => 3..=5,
            Self::Lr0 | Self::Slr1 => 8..=12,
            Self::Lalr1 | Self::NotLr1 => 9..=14,
            Self::Lr1 => 13..=19,
        }
    }

    /// The rows of the grammar's table under the class's method. `None` past the automata's limit.
    pub fn states(self, automata: &Automata<'_>) -> Option<usize> {
        match self.method().lr() {
            None => Some(ll::rows(automata.grammar).len()),
            Some(method) => Some(automata.get(method).ok()?.states().len()),
        }
    }

    /// What the rows of its tables are.
    pub fn rows_are(self) -> &'static str {
        if self == Self::Ll1 { "nonterminals" } else { "states" }
    }

    fn holds(self, automata: &Automata<'_>) -> bool {
        match self {
            Self::Ll1 => ll::is_ll1(automata.grammar),
            Self::NotLr1 => automata.class() == Ok(None),
            _ => automata.class() == Ok(self.method().lr()),
        }
    }
}

impl Recipe {
    /// A grammar of letters, of the usual size.
    pub fn new(class: Class) -> Self {
        let (style, epsilon, recursion, course) = Default::default();
        let (states, cells) = (class.usual_states(), 0..=usize::MAX);
        Self { class, style, states, epsilon, recursion, cells, steps: STEPS, course }
    }

    /// A piece of a language within a quarter of the size of `model`, as far as the class has such grammars.
    pub fn like(class: Class, model: &Grammar) -> Self {
        let (least, most) = match class {
            Class::Ll1 => (3, LARGEST_MODEL / 4),
            Class::Lr0 | Class::Slr1 => (6, LARGEST_MODEL),
            _ => (*class.usual_states().start(), LARGEST_MODEL),
        };
        let size = class.states(&Automata::new(model, most)).unwrap_or(most).clamp(least, most);
        Self { style: GrammarStyle::Language, states: size - size / 4..=size + size / 4, ..Self::new(class) }
    }

    /// The most states of an LR automaton, or as many as would make an LL(1) exercise's grammar as large.
    pub(super) fn room(&self) -> usize {
        let most = *self.states.end();
        if self.class == Class::Ll1 { 6 * most.saturating_sub(1).max(2) } else { most }
    }

    pub(super) fn grammar(&self, rules: &[WrittenRule]) -> Option<Grammar> {
        let own = Conventions { start_rule: Some(StartRule::Added), ..Conventions::default() };
        Grammar::new(rules, &own, &self.course, &[]).ok()
    }

    /// How far a grammar is from the recipe. `None` when it is unsound or in another class.
    pub(super) fn distance(&self, rules: &[WrittenRule]) -> Option<usize> {
        let grammar = &self.grammar(rules)?;
        let shortest = Shortest::of(grammar);
        let is_productive = grammar.nonterminals().all(|each| shortest.length(&[each.into()]).is_some());
        let automata = Automata::new(grammar, (2 * self.states.end()).max(30));
        if !is_productive || !self.class.holds(&automata) || !grammar.cycles().is_empty() {
            return None;
        }
        let states = self.class.states(&automata)?;
        // Students reach LALR(1) by way of LR(1), so that automaton must stay small too.
        let merges_nothing = self.class == Class::Lalr1 && Class::Lr1.states(&automata)? == states;
        let misses_the_point = merges_nothing && self.style == GrammarStyle::Language;
        let cells = match self.cells.start() {
            0 => 0,
            _ => outside(AnyTable::build(&automata, self.class.method()).ok()?.cells(), &self.cells)
                .div_ceil(3),
        };
        let unmet = self.unmet_wishes(grammar) + usize::from(misses_the_point);
        Some(outside(states, &self.states) + cells + 2 * unmet)
    }

    fn unmet_wishes(&self, grammar: &Grammar) -> usize {
        let empty_rules = grammar.rules().filter(|&rule| grammar.rule(rule).body.is_empty()).count();
        let any = || grammar.recurses(|_, _| true);
        let left = || grammar.recurses(|before: &[Symbol], _: &[Symbol]| grammar.vanishes(before));
        let right = || grammar.recurses(|_: &[Symbol], after: &[Symbol]| grammar.vanishes(after));
        let is_filler = |head| match grammar.rules_of(head) {
            &[only] => matches!(grammar.rule(only).body[..], [] | [Symbol::Nonterminal(_)]),
            _ => false,
        };
        let wishes = [
            // A nonterminal whose one rule is ε or another nonterminal adds work and teaches nothing.
            !grammar.nonterminals().skip(1).any(is_filler),
            match self.epsilon {
                Epsilon::Any => true,
                Epsilon::Some => empty_rules > 0,
                Epsilon::None => empty_rules == 0,
            },
            match self.recursion {
                Recursion::Any => any(),
                Recursion::Left => left() && !right(),
                Recursion::Right => right() && !left(),
                Recursion::None => !any(),
            },
            // Two written nonterminals and two terminals, where there is room, so that it is not trivial.
            self.room() < 8 || (grammar.nonterminals().len() > 2 && grammar.terminals().len() > 2),
            // Without an ε-rule, an LL(1) table does not need FOLLOW.
            self.class != Class::Ll1 || self.epsilon == Epsilon::None || empty_rules > 0,
        ];
        wishes.into_iter().filter(|met| !met).count()
    }
}

fn outside(count: usize, range: &RangeInclusive<usize>) -> usize {
    range.start().saturating_sub(count) + count.saturating_sub(*range.end())
}
