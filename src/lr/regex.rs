//! Regular expressions over a grammar's symbols, with constructors that keep them short.

use crate::grammar::Symbol;

/// Whoever builds one bounds its depth, so functions on it may recurse.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Regex {
    /// The empty language.
    Empty,
    Epsilon,
    Symbol(Symbol),
    Sequence(Vec<Regex>),
    Union(Vec<Regex>),
    Star(Box<Regex>),
    Plus(Box<Regex>),
}

impl Regex {
    pub fn string(symbols: &[Symbol]) -> Self {
        Self::sequence(symbols.iter().copied().map(Self::Symbol))
    }

    /// Concatenation. `x x*` and `x* x` become `x+`.
    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut factors: Vec<Self> = Vec::new();
        for factor in parts.into_iter().flat_map(Self::into_factors) {
            if factor == Self::Empty {
                return Self::Empty;
            }
            factors.push(factor);
        }
        let mut at = 0;
        while let Some(factor) = factors.get(at) {
            if let Self::Star(inner) = factor {
                let once = inner.factors();
                let span = if factors[..at].ends_with(once) {
                    Some(at - once.len()..=at)
                } else {
                    factors[at + 1..].starts_with(once).then_some(at..=at + once.len())
                };
                if let Some(span) = span {
                    at = *span.start();
                    factors.splice(span, [Self::Plus(inner.clone())]);
                }
            }
            at += 1;
        }
        match factors.len() {
            0 => Self::Epsilon,
            1 => factors.remove(0),
            _ => Self::Sequence(factors),
        }
    }

    /// Union, without repeats. `ε | x+` becomes `x*`.
    pub fn union(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut choices: Vec<Self> = parts.into_iter().flat_map(Self::into_choices).collect();
        choices.sort();
        choices.dedup();
        if let [Self::Epsilon, .., last @ (Self::Star(_) | Self::Plus(_))] = choices.as_mut_slice() {
            *last = last.clone().star();
            choices.remove(0);
        }
        match choices.len() {
            0 => Self::Empty,
            1 => choices.remove(0),
            _ => Self::Union(choices),
        }
    }

    /// Union, with what neighbouring choices share at their start or end taken out.
    pub fn factored_union(self, other: Self) -> Self {
        let (left, right) = (self.factors(), other.factors());
        let start = left.iter().zip(right).take_while(|(a, b)| a == b).count();
        let ends = left[start..].iter().rev().zip(right[start..].iter().rev());
        let end = ends.take_while(|(a, b)| a == b).count();
        let middle = |factors: &[Self]| Self::sequence(factors[start..factors.len() - end].to_vec());
        let shared = |factors: &[Self]| Self::sequence(factors.to_vec());
        let differing = Self::union([middle(left), middle(right)]);
        Self::sequence([shared(&left[..start]), differing, shared(&left[left.len() - end..])])
    }

    pub fn star(self) -> Self {
        let bare = |choice: Self| match choice {
            Self::Epsilon => Self::Empty,
            Self::Star(inner) | Self::Plus(inner) => *inner,
            other => other,
        };
        match Self::union(self.into_choices().into_iter().map(bare)) {
            Self::Empty => Self::Epsilon,
            inner => Self::Star(Box::new(inner)),
        }
    }

    pub fn plus(self) -> Self {
        match self {
            Self::Empty | Self::Epsilon | Self::Star(_) | Self::Plus(_) => self,
            inner => Self::Plus(Box::new(inner)),
        }
    }

    pub fn optional(self) -> Self {
        Self::union([Self::Epsilon, self])
    }

    /// The number of symbols and operators.
    pub fn size(&self) -> usize {
        match self {
            Self::Empty | Self::Epsilon | Self::Symbol(_) => 1,
            Self::Sequence(parts) | Self::Union(parts) => 1 + parts.iter().map(Self::size).sum::<usize>(),
            Self::Star(inner) | Self::Plus(inner) => 1 + inner.size(),
        }
    }

    fn factors(&self) -> &[Self] {
        match self {
            Self::Epsilon => &[],
            Self::Sequence(factors) => factors,
            other => std::slice::from_ref(other),
        }
    }

    fn into_factors(self) -> Vec<Self> {
        match self {
            Self::Epsilon => Vec::new(),
            Self::Sequence(factors) => factors,
            other => vec![other],
        }
    }

    fn into_choices(self) -> Vec<Self> {
        match self {
            Self::Empty => Vec::new(),
            Self::Union(choices) => choices,
            other => vec![other],
        }
    }
}
