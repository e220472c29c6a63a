//! Sets of terminals as bits.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::Terminal;

/// An automaton has a set for each item, so a set must be cheap to make and to copy. One of the first 128
/// terminals needs no allocation, and copies of a larger one share their words until one of them changes.
#[derive(Clone, Debug)]
pub(crate) struct TerminalSet(Words);

#[derive(Clone, Debug)]
enum Words {
    Inline([u64; 2]),
    /// More than two, and the last is not zero. So a set has one representation.
    Shared(Arc<[u64]>),
}

impl TerminalSet {
    pub fn of(terminal: Terminal) -> Self {
        Self::from_iter([terminal])
    }

    /// The first `count` terminals.
    pub fn below(count: usize) -> Self {
        Self::of_words(
            count / 64 + 1,
            |index| if index < count / 64 { u64::MAX } else { (1 << (count % 64)) - 1 },
        )
    }

    fn of_words(count: usize, word: impl Fn(usize) -> u64) -> Self {
        let count = (0..count).rposition(|index| word(index) != 0).map_or(0, |last| last + 1);
        Self(match count {
            0..=2 => Words::Inline(std::array::from_fn(|index| if index < count { word(index) } else { 0 })),
            _ => Words::Shared((0..count).map(word).collect()),
        })
    }

    fn words(&self) -> &[u64] {
        match &self.0 {
            Words::Inline(words) => words,
            Words::Shared(words) => words,
        }
    }

    fn word(&self, index: usize) -> u64 {
        self.words().get(index).copied().unwrap_or(0)
    }

    /// At least `count` words to change. The caller leaves the last one other than zero.
    fn words_mut(&mut self, count: usize) -> &mut [u64] {
        if count > self.words().len() {
            self.0 = Words::Shared((0..count).map(|index| self.word(index)).collect());
        }
        match &mut self.0 {
            Words::Inline(words) => words,
            Words::Shared(words) => Arc::make_mut(words),
        }
    }

    pub fn len(&self) -> usize {
        self.words().iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn is_empty(&self) -> bool {
        matches!(self.0, Words::Inline([0, 0]))
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    pub fn contains(&self, terminal: Terminal) -> bool {
        self.word(terminal.index() / 64) >> (terminal.index() % 64) & 1 == 1
    }

    pub fn insert(&mut self, terminal: Terminal) {
        let word = terminal.index() / 64;
        self.words_mut(word + 1)[word] |= 1 << (terminal.index() % 64);
    }

    /// Adds the members of `other`, and tells whether the set grew.
    #[inline]
    pub fn absorb(&mut self, other: &Self) -> bool {
        if let (Words::Inline(words), Words::Inline(added)) = (&mut self.0, &other.0) {
            let union = [words[0] | added[0], words[1] | added[1]];
            return std::mem::replace(words, union) != union;
        }
        self.absorb_large(other)
    }

    fn absorb_large(&mut self, other: &Self) -> bool {
        if self.includes(other) {
            return false;
        }
        if other.includes(self) {
            self.clone_from(other);
        } else {
            let added = other.words();
            self.words_mut(added.len()).iter_mut().zip(added).for_each(|(word, added)| *word |= added);
        }
        true
    }

    fn includes(&self, other: &Self) -> bool {
        let (words, others) = (self.words(), other.words());
        let lacking = || words.iter().zip(others).fold(0, |lacking, (word, other)| lacking | (other & !word));
        std::ptr::eq(words, others) || (words.len() >= others.len() && lacking() == 0)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self::of_words(self.words().len(), |index| self.word(index) & other.word(index))
    }

    pub fn difference(&self, other: &Self) -> Self {
        Self::of_words(self.words().len(), |index| self.word(index) & !other.word(index))
    }

    pub fn iter(&self) -> impl Iterator<Item = Terminal> + '_ {
        self.words().iter().enumerate().flat_map(|(index, &word)| {
            let nonzero = |word: u64| Some(word).filter(|&word| word != 0);
            std::iter::successors(nonzero(word), move |word| nonzero(word & (word - 1)))
                .map(move |word| Terminal::new(index * 64 + word.trailing_zeros() as usize))
        })
    }
}

impl Default for TerminalSet {
    fn default() -> Self {
        Self(Words::Inline([0; 2]))
    }
}

impl PartialEq for TerminalSet {
    fn eq(&self, other: &Self) -> bool {
        self.words() == other.words()
    }
}

impl Eq for TerminalSet {}

impl PartialOrd for TerminalSet {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for TerminalSet {
    fn cmp(&self, other: &Self) -> Ordering {
        self.words().cmp(other.words())
    }
}

impl Hash for TerminalSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.words().iter().for_each(|&word| state.write_u64(word));
    }
}

impl FromIterator<Terminal> for TerminalSet {
    fn from_iter<I: IntoIterator<Item = Terminal>>(terminals: I) -> Self {
        let mut words = smallvec::SmallVec::<[u64; 8]>::new();
        for terminal in terminals {
            let word = terminal.index() / 64;
            if word >= words.len() {
                words.resize(word + 1, 0);
            }
            words[word] |= 1 << (terminal.index() % 64);
        }
        Self::of_words(words.len(), |index| words[index])
    }
}
