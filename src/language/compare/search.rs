//! Looks for a sentence that only one of two grammars derives.

use crate::grammar::{Grammar, Terminal};
use crate::language::budget::{Budget, Spent};
use crate::language::rules::Rules;
use crate::language::sentences::{ByLength, Samples, Sentence, Set, Strings, chart, tokens};

/// The length that both searches aim to reach.
pub(super) const LONG: usize = 40;

/// How many random sentences are taken from each grammar, and how long they may be.
const RANDOM_SENTENCES: usize = 60;
const LONGEST_RANDOM: usize = 50;

/// For parsing one grammar's samples, in chart entries. The random ones have a budget of the same size.
const PARSING_BUDGET: usize = 400_000;

/// A sentence of one grammar that the other does not derive. Both parsed it to make sure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Witness {
    /// In the terminals of the grammar that derives it.
    pub sentence: Sentence,
    /// How many of its tokens the other grammar can read.
    pub reach: usize,
    /// Whether every shorter string was compared.
    pub is_shortest: bool,
}

/// How far two grammars were found to agree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Extent {
    /// They have the same sentences of every length below this.
    pub lengths: usize,
    /// How many longer sentences were tried, and the length of the longest.
    pub samples: usize,
    pub longest: usize,
    /// Whether some rule of either grammar is used by no sentence that was tried.
    pub misses_rules: bool,
}

/// Side 0 is the language, and side 1 the grammar that is compared with it.
pub(super) struct Search<'g> {
    grammars: [&'g Grammar; 2],
    /// The names of the terminals in `strings`.
    terminals: &'g [String],
    pub by_length: [ByLength; 2],
    pub strings: Strings,
    /// For each side, a sentence that it alone has.
    pub only: [Option<Witness>; 2],
    pub extent: Extent,
}

impl<'g> Search<'g> {
    pub fn new(grammars: [&'g Grammar; 2], rules: [&'g Rules; 2]) -> Self {
        Self {
            grammars,
            terminals: &rules[1].terminals,
            by_length: rules.map(ByLength::of),
            strings: Strings::new(Budget::of(0)),
            only: [None, None],
            extent: Extent::default(),
        }
    }

    pub fn has_witness(&self) -> bool {
        self.only.iter().any(Option::is_some)
    }

    /// Compares all sentences of each further length up to `longest`, as far as `steps` go.
    pub fn exhaust(&mut self, longest: usize, steps: usize) {
        self.strings.budget = Budget::of(steps);
        while self.extent.lengths <= longest && self.compare_length(self.extent.lengths).is_ok() {
            self.extent.lengths += 1;
            if self.has_witness() && self.extent.lengths > LONG / 4 {
                return;
            }
        }
    }

    pub fn sentences(&mut self, length: usize) -> Result<[Set; 2], Spent> {
        let [one, other] = &mut self.by_length;
        Ok([one.sentences(length, &mut self.strings)?, other.sentences(length, &mut self.strings)?])
    }

    fn compare_length(&mut self, length: usize) -> Result<(), Spent> {
        let sets = self.sentences(length)?;
        for side in 0..2 {
            if self.only[side].is_some() {
                continue;
            }
            let only = self.strings.difference(sets[side], sets[1 - side])?;
            let Some(string) = self.strings.first(only) else { continue };
            let sentence =
                tokens(self.grammars[side], string.iter().map(|token| &*self.terminals[token.index()]));
            let witness = self.confirmed(side, sentence, &mut Budget::of(PARSING_BUDGET))?.ok_or(Spent)?;
            self.only[side] = Some(Witness { is_shortest: true, ..witness });
        }
        Ok(())
    }

    /// Tries a shortest sentence for each rule and pair of rules, and then long ones at random if `at_random`.
    pub fn sample(&mut self, at_random: bool) {
        for side in 0..2 {
            let samples = Samples::of(self.grammars[side]);
            let is_whole = self.try_each(side, samples.of_rule_pairs()).is_ok();
            self.extent.misses_rules |= !is_whole || samples.of_rules().any(|sentence| sentence.is_none());
            if at_random && !self.has_witness() {
                // The longest goes first, so that a budget that runs out has still reached it.
                let mut sentences = samples.at_random(RANDOM_SENTENCES, self.extent.lengths, LONGEST_RANDOM);
                let longest = sentences.pop();
                _ = self.try_each(side, longest.into_iter().chain(sentences).collect());
            }
        }
    }

    fn try_each(&mut self, side: usize, sentences: Vec<Sentence>) -> Result<(), Spent> {
        let mut budget = Budget::of(PARSING_BUDGET);
        for sentence in sentences {
            if self.only[side].is_some() {
                break;
            }
            if sentence.len() < self.extent.lengths {
                continue;
            }
            if self.reach_if_rejected(side, &sentence, &mut budget)?.is_some() {
                self.only[side] = self.shortened(side, sentence);
            } else {
                self.extent.samples += 1;
                self.extent.longest = self.extent.longest.max(sentence.len());
            }
        }
        Ok(())
    }

    /// How far the other side reads a sentence of `side`, unless it derives it.
    pub fn reach_if_rejected(
        &self,
        side: usize,
        sentence: &[Terminal],
        budget: &mut Budget,
    ) -> Result<Option<usize>, Spent> {
        let (own, other) = (self.grammars[side], self.grammars[1 - side]);
        let known = tokens(other, sentence.iter().map(|&token| own.name(token)));
        let chart = chart(other, &known, budget)?;
        Ok((known.len() < sentence.len() || !chart.derives()).then(|| chart.reach()))
    }

    fn confirmed(
        &self,
        side: usize,
        sentence: Sentence,
        budget: &mut Budget,
    ) -> Result<Option<Witness>, Spent> {
        if !chart(self.grammars[side], &sentence, budget)?.derives() {
            return Ok(None);
        }
        let is_shortest = sentence.len() <= self.extent.lengths;
        Ok(self.reach_if_rejected(side, &sentence, budget)?.map(|reach| Witness {
            sentence,
            reach,
            is_shortest,
        }))
    }

    /// The witness, with runs of tokens cut out of it for as long as it stays one.
    fn shortened(&self, side: usize, sentence: Sentence) -> Option<Witness> {
        let mut witness = self.confirmed(side, sentence, &mut Budget::of(8 * PARSING_BUDGET)).ok()??;
        let mut budget = Budget::of(PARSING_BUDGET);
        loop {
            let whole = &witness.sentence;
            let widths = (1..=whole.len().saturating_sub(self.extent.lengths)).rev();
            let cuts = widths.flat_map(|width| (0..=whole.len() - width).map(move |at| (at, at + width)));
            let shorter = cuts
                .map(|(from, to)| self.confirmed(side, [&whole[..from], &whole[to..]].concat(), &mut budget));
            let Some(Ok(shorter)) = shorter.filter_map(Result::transpose).next() else {
                return Some(witness);
            };
            witness = shorter;
        }
    }
}
