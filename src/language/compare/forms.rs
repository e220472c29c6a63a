//! The sentential forms that a proof works on, and the short strings that they derive.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::grammar::{Symbol, Terminal};
use crate::language::budget::{Budget, Spent};
use crate::language::rules::{Body, Rules, nonterminals};
use crate::language::sentences::{Set, Strings};

/// A form whose shortest string is longer shows that a proof is running away.
const LONGEST: usize = 48;

/// How deep [`Forms::strings`] may recurse.
const DEEPEST: usize = 500;

/// A string of symbols, as a list whose tails are shared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Form(usize);

impl Form {
    pub const EMPTY: Self = Self(0);
}

/// Stands for all the strings that any of its forms derives.
pub(super) type Union = BTreeSet<Form>;

/// The forms of a grammar with no ε-rule, no left recursion and no useless rule.
pub(super) struct Forms<'r> {
    rules: &'r Rules,
    /// By nonterminal: the length of its shortest string.
    shortest: Vec<usize>,
    /// By nonterminal: the most leftmost steps after which a terminal comes first.
    heights: Vec<usize>,
    /// By form: its first symbol and the rest, and the length of its shortest string.
    lists: Vec<(Option<(Symbol, Form)>, usize)>,
    by_parts: FxHashMap<(Symbol, Form), Form>,
    derived: FxHashMap<(Form, usize), Set>,
    strings: Strings,
    /// How many tokens beyond a form's shortest string [`seem_equal`](Self::seem_equal) looks.
    pub margin: usize,
}

impl<'r> Forms<'r> {
    pub fn of(rules: &'r Rules, margin: usize, mut budget: Budget) -> Result<Self, Spent> {
        let mut shortest = vec![LONGEST + 1; rules.names.len()];
        let mut heights = vec![1; rules.names.len()];
        let (mut changed, count) = (true, rules.iter().count());
        // With left recursion the heights never settle, and the budget runs out.
        while std::mem::take(&mut changed) {
            budget.spend(1 + count / 4)?;
            for (head, body) in rules.iter() {
                let tokens = body.len() - nonterminals(body).count();
                let length = tokens + nonterminals(body).map(|each| shortest[each.index()]).sum::<usize>();
                let height =
                    1 + body.first().ok_or(Spent)?.nonterminal().map_or(0, |each| heights[each.index()]);
                changed |= length < shortest[head.index()] || height > heights[head.index()];
                shortest[head.index()] = shortest[head.index()].min(length);
                heights[head.index()] = heights[head.index()].max(height);
            }
        }
        let (by_parts, derived) = Default::default();
        let strings = Strings::new(budget);
        Ok(Self { rules, shortest, heights, lists: vec![(None, 0)], by_parts, derived, strings, margin })
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        self.strings.budget.spend(steps)
    }

    pub fn height(&self, symbol: Symbol) -> usize {
        symbol.nonterminal().map_or(0, |each| self.heights[each.index()])
    }

    pub fn shortest(&self, symbol: Symbol) -> usize {
        symbol.nonterminal().map_or(1, |each| self.shortest[each.index()])
    }

    /// The length of the form's shortest string.
    pub fn length(&self, form: Form) -> usize {
        self.lists[form.0].1
    }

    /// The first symbol and the rest.
    pub fn split(&self, form: Form) -> Option<(Symbol, Form)> {
        self.lists[form.0].0
    }

    pub fn symbols(&self, form: Form) -> Body {
        std::iter::successors(self.split(form), |&(_, rest)| self.split(rest))
            .map(|(first, _)| first)
            .collect()
    }

    /// `symbols`, followed by `rest`.
    pub fn form(&mut self, symbols: &[Symbol], rest: Form) -> Result<Form, Spent> {
        self.spend(1)?;
        symbols.iter().try_rfold(rest, |rest, &first| {
            let length = self.shortest(first) + self.length(rest);
            let form = *self.by_parts.entry((first, rest)).or_insert_with(|| {
                self.lists.push((Some((first, rest)), length));
                Form(self.lists.len() - 1)
            });
            if length > LONGEST { Err(Spent) } else { Ok(form) }
        })
    }

    /// The union of this one symbol.
    pub fn only(&mut self, symbol: Symbol) -> Result<Union, Spent> {
        Ok(Union::from([self.form(&[symbol], Form::EMPTY)?]))
    }

    /// Every form of `fronts`, followed by every form of `backs`.
    pub fn product(&mut self, fronts: &Union, backs: &Union) -> Result<Union, Spent> {
        let mut product = Union::new();
        for &front in fronts {
            let front = self.symbols(front);
            for &back in backs {
                product.insert(self.form(&front, back)?);
            }
        }
        Ok(product)
    }

    /// Takes one leftmost step in each form that starts with a nonterminal of at least this height.
    pub fn expanded(&mut self, union: &Union, least_height: usize) -> Result<Union, Spent> {
        let mut expanded = Union::new();
        for &form in union {
            match self.split(form) {
                Some((Symbol::Nonterminal(head), rest)) if self.heights[head.index()] >= least_height => {
                    for body in self.rules.of_head(head) {
                        expanded.insert(self.form(body, rest)?);
                    }
                }
                _ => drop(expanded.insert(form)),
            }
        }
        Ok(expanded)
    }

    /// Expands until no form starts with a nonterminal.
    pub fn fully_expanded(&mut self, mut union: Union) -> Result<Union, Spent> {
        while self.greatest_height(&union) > 0 {
            union = self.expanded(&union, 1)?;
        }
        Ok(union)
    }

    /// Of the forms' first symbols.
    pub fn greatest_height(&self, union: &Union) -> usize {
        union.iter().filter_map(|&form| Some(self.height(self.split(form)?.0))).max().unwrap_or(0)
    }

    /// What is left to derive once `string` has been derived.
    pub fn after(&mut self, mut union: Union, string: &[Terminal]) -> Result<Union, Spent> {
        for &token in string {
            let parts = self.fully_expanded(union)?.into_iter().filter_map(|form| self.split(form));
            union = parts.filter(|&(first, _)| first == token.into()).map(|(_, rest)| rest).collect();
        }
        Ok(union)
    }

    pub fn shortest_string(&mut self, symbol: Symbol) -> Result<Vec<Terminal>, Spent> {
        let form = self.form(&[symbol], Form::EMPTY)?;
        let set = self.strings(form, self.shortest(symbol), 0)?;
        self.strings.first(set).ok_or(Spent)
    }

    /// Whether the two derive the same short strings. This guides a proof, and is never part of one.
    pub fn seem_equal(&mut self, one: &Union, other: &Union) -> Result<bool, Spent> {
        if one == other {
            return Ok(true);
        }
        let lengths = || one.iter().chain(other).map(|&form| self.length(form));
        let (least, most) = (lengths().min().unwrap_or(0), lengths().max().unwrap_or(0));
        for length in least..=most + self.margin {
            if self.strings_of_any(one, length)? != self.strings_of_any(other, length)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn strings_of_any(&mut self, union: &Union, length: usize) -> Result<Set, Spent> {
        union.iter().try_fold(Set::NONE, |all, &form| {
            let set = self.strings(form, length, 0)?;
            self.strings.union(all, set)
        })
    }

    /// The strings of this length that the form derives.
    fn strings(&mut self, form: Form, length: usize, depth: usize) -> Result<Set, Spent> {
        let Some((first, rest)) = self.split(form).filter(|_| length >= self.length(form)) else {
            return Ok(if form == Form::EMPTY && length == 0 { Set::EPSILON } else { Set::NONE });
        };
        if let Some(&known) = self.derived.get(&(form, length)) {
            return Ok(known);
        }
        self.spend(if depth > DEEPEST { usize::MAX } else { 1 })?;
        let mut all = Set::NONE;
        match (first, rest) {
            (Symbol::Terminal(token), _) => {
                let (front, back) = (self.strings.token(token), self.strings(rest, length - 1, depth + 1)?);
                all = self.strings.concatenation(front, back)?;
            }
            (Symbol::Nonterminal(head), Form::EMPTY) => {
                for body in self.rules.of_head(head) {
                    let body = self.form(body, Form::EMPTY)?;
                    let set = self.strings(body, length, depth + 1)?;
                    all = self.strings.union(all, set)?;
                }
            }
            _ => {
                let alone = self.form(&[first], Form::EMPTY)?;
                for cut in self.shortest(first)..=length - self.length(rest) {
                    let front = self.strings(alone, cut, depth + 1)?;
                    let back =
                        if front == Set::NONE { front } else { self.strings(rest, length - cut, depth + 1)? };
                    let joined = self.strings.concatenation(front, back)?;
                    all = self.strings.union(all, joined)?;
                }
            }
        }
        self.derived.insert((form, length), all);
        Ok(all)
    }
}
