//! Sets of terminals as bits.

use smallvec::SmallVec;

use super::Terminal;

/// The first 128 terminals are stored inline. A general bit set allocates for every set, and a
/// canonical LR(1) automaton makes one per item. The last word is never zero, so equal sets are equal.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TerminalSet(SmallVec<[u64; 2]>);

impl Clone for TerminalSet {
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl TerminalSet {
    pub fn of(terminal: Terminal) -> Self {
        Self::from_iter([terminal])
    }

    /// The first `count` terminals.
    pub fn below(count: usize) -> Self {
        let mut words = SmallVec::from_elem(u64::MAX, count / 64);
        words.push((1 << (count % 64)) - 1);
        Self::trimmed(words)
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn contains(&self, terminal: Terminal) -> bool {
        let word = self.0.get(terminal.index() / 64);
        word.is_some_and(|word| word >> (terminal.index() % 64) & 1 == 1)
    }

    pub fn insert(&mut self, terminal: Terminal) {
        let word = terminal.index() / 64;
        if self.0.len() <= word {
            self.0.resize(word + 1, 0);
        }
        self.0[word] |= 1 << (terminal.index() % 64);
    }

    /// Adds the members of `other`, and tells whether the set grew.
    pub fn absorb(&mut self, other: &Self) -> bool {
        let (words, added) = (self.0.as_mut_slice(), other.0.as_slice());
        let beyond = added.get(words.len()..).unwrap_or_default();
        let mut new = 0;
        for (word, added) in words.iter_mut().zip(added) {
            new |= added & !*word;
            *word |= added;
        }
        if !beyond.is_empty() {
            self.0.reserve_exact(beyond.len());
            self.0.extend_from_slice(beyond);
        }
        new != 0 || !beyond.is_empty()
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self::trimmed(self.0.iter().zip(&other.0).map(|(a, b)| a & b).collect())
    }

    pub fn difference(&self, other: &Self) -> Self {
        let removed = other.0.iter().chain(std::iter::repeat(&0));
        Self::trimmed(self.0.iter().zip(removed).map(|(a, b)| a & !b).collect())
    }

    fn trimmed(mut words: SmallVec<[u64; 2]>) -> Self {
        while words.last() == Some(&0) {
            words.pop();
        }
        Self(words)
    }

    pub fn iter(&self) -> impl Iterator<Item = Terminal> + '_ {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let nonzero = |word: u64| Some(word).filter(|&word| word != 0);
            std::iter::successors(nonzero(word), move |word| nonzero(word & (word - 1)))
                .map(move |word| Terminal::new(index * 64 + word.trailing_zeros() as usize))
        })
    }
}

impl FromIterator<Terminal> for TerminalSet {
    fn from_iter<I: IntoIterator<Item = Terminal>>(terminals: I) -> Self {
        let mut set = Self::default();
        terminals.into_iter().for_each(|terminal| set.insert(terminal));
        set
    }
}
