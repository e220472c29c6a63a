//! A student's names for states. `I_4`, `State 4` and `4` are one state unless the answer defines two.

use rustc_hash::FxHashMap;

use super::words::STATE_PREFIXES;
use crate::lr::StateId;

/// States are numbered in the order in which they are declared or first referred to.
#[derive(Clone, Debug, Default)]
pub(crate) struct StateNames {
    names: Vec<String>,
    by_name: FxHashMap<String, StateId>,
    /// `None` where two states share a number, as `A1` and `B1` do.
    by_number: FxHashMap<u64, Option<StateId>>,
}

/// `I_{10}` as the prefix `I` and the number 10. Spreadsheets store `4` as `4.0` or `4E+00`.
fn numbered(name: &str) -> Option<(&str, u64)> {
    if let (Some(b'0'..=b'9'), Ok(number)) = (name.bytes().next(), name.parse()) {
        return Some(("", number));
    }
    if let Some(number) = name.contains("E+").then(|| name.parse::<f64>().ok()).flatten() {
        return Some(("", number as u64)).filter(|_| number.fract() == 0.0);
    }
    let name = name.strip_suffix(".0").unwrap_or(name).trim_end_matches([')', '}', ']', ':', '.', ' ']);
    let (prefix, digits) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let prefix = prefix.trim_matches(['(', '{', '[', '_', ' ', '#']);
    Some((prefix, digits.parse().ok()?)).filter(|_| prefix.chars().all(|c| c.is_alphabetic() || c == ' '))
}

/// As `numbered`, and also for the name of merged states: `I_{3,6}`, `3/6`, `3-6`, or `3 (3,6)`, which is 3.
fn numbered_or_merged(name: &str) -> Option<(&str, u64)> {
    numbered(name).or_else(|| {
        if let Some((own, _)) = name.split_once(" (") {
            return numbered(own);
        }
        let mut parts = name.split([',', '/', '-']);
        let (prefix, first) = numbered(parts.next()?)?;
        let join = |number: u64, part: &str| {
            let part: u16 = part.trim_matches([' ', '}', ')']).parse().ok()?;
            number.checked_mul(1 << 16)?.checked_add(part.into())
        };
        // The 1 in front keeps `0,6` apart from 6.
        Some((prefix, parts.try_fold(first.checked_add(1 << 16)?, join)?))
    })
}

impl StateNames {
    /// The key's own names: 0, 1, 2 and so on.
    pub fn numbers(count: usize) -> Self {
        let mut names = Self::default();
        (0..count).for_each(|number| _ = names.declare(&number.to_string()));
        names
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn name(&self, state: StateId) -> &str {
        &self.names[state.index()]
    }

    /// The state that a row or an item set defines.
    pub fn declare(&mut self, name: &str) -> StateId {
        let name = name.trim();
        if let Some(&state) = self.by_name.get(name) {
            return state;
        }
        let state = StateId::new(self.names.len());
        self.names.push(super::excerpt(name).into_owned());
        self.by_name.insert(name.to_owned(), state);
        if let Some((_, number)) = numbered_or_merged(name) {
            self.by_number.entry(number).and_modify(|shared| *shared = None).or_insert(Some(state));
        }
        state
    }

    /// Whether some state has exactly this name.
    pub fn is_declared(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    /// The known state that `name` refers to.
    pub fn find(&self, name: &str) -> Option<StateId> {
        self.by_name.get(name).copied().or_else(|| {
            let (prefix, number) = numbered_or_merged(name)?;
            let state = (*self.by_number.get(&number)?)?;
            let own_prefix = numbered_or_merged(self.name(state)).map_or("", |(prefix, _)| prefix);
            (is_usual_prefix(prefix) || prefix.eq_ignore_ascii_case(own_prefix)).then_some(state)
        })
    }

    /// The state that `name` refers to, which is new if the answer never defines it.
    pub fn refer(&mut self, name: &str) -> StateId {
        self.by_name
            .get(name)
            .copied()
            .or_else(|| self.find(name.trim()))
            .unwrap_or_else(|| self.declare(name))
    }

    /// Whether `name` is known, or is spelled as states usually are or as this answer's are.
    pub fn is_plausible(&self, name: &str) -> bool {
        let Some(first) = self.names.first() else {
            return numbered(name).is_some_and(|(prefix, _)| is_usual_prefix(prefix));
        };
        let letter = |name: &str| matches!(name.as_bytes(), [b'A'..=b'Z']);
        let own_prefix = || numbered(first).map(|(prefix, _)| prefix);
        self.by_name.contains_key(name)
            || numbered(name)
                .is_some_and(|(prefix, _)| is_usual_prefix(prefix) || Some(prefix) == own_prefix())
            || self.find(name).is_some()
            || (letter(name) && letter(first))
    }

    /// The number in a name such as `I4`.
    pub fn number(&self, state: StateId) -> Option<u64> {
        numbered(self.name(state)).map(|(_, number)| number)
    }
}

fn is_usual_prefix(prefix: &str) -> bool {
    let is_usual = |word: &str| STATE_PREFIXES.iter().any(|usual| usual.eq_ignore_ascii_case(word));
    prefix.split_whitespace().all(is_usual)
}
