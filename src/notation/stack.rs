//! Parser stacks: `0 a 3`, `$0(2S3`, `0 2 5`, `025`, `02(36)`, `$ B a`.

use smallvec::SmallVec;

use super::words::DOTS;
use super::{Column, Lexicon, StateNames, Unreadable, excerpt};
use crate::grammar::Symbol;

/// What a whole `stack` column holds. One row alone often cannot tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StackForm {
    Interleaved,
    Symbols,
    States,
}

/// State names, and the symbols between them.
pub(crate) type Interleaved = (Vec<String>, Vec<Symbol>);

impl Lexicon {
    /// Folded `text` without the mark for the stack's bottom.
    fn above_bottom<'t>(&self, text: &'t str) -> &'t str {
        let text = text.trim();
        let is_list = text.starts_with('[') && !self.uses('[');
        let text = text.strip_suffix(']').filter(|_| is_list).map_or(text, |list| &list[1..]);
        self.after_symbol(text, self.grammar().end_marker().into()).unwrap_or(text).trim_start()
    }

    pub fn stack_form(&self, stacks: &[&str], names: &StateNames) -> StackForm {
        let most = |fits: &dyn Fn(&str) -> bool| {
            2 * stacks.iter().filter(|stack| fits(stack)).count() >= stacks.len()
        };
        let bottom =
            stacks.first().map(|first| self.above_bottom(&self.fold(first)).to_owned()).unwrap_or_default();
        let keeps_start_state = !bottom.is_empty()
            && stacks.iter().all(|stack| self.above_bottom(&self.fold(stack)).starts_with(&bottom));
        if (!keeps_start_state || stacks.len() == 1) && most(&|stack| self.stack_symbols(stack).is_ok()) {
            return StackForm::Symbols;
        }
        let between_states = |stack: &&str| {
            let strict = self.read(stack, |text| {
                self.alternating(self.above_bottom(text), names).ok_or_else(|| not_a_stack(text))
            });
            strict.ok().map(|(_, symbols)| symbols).filter(|symbols| !symbols.is_empty())
        };
        // Commas and brackets may be terminals, and yet only part the states of `0,3` or `0(11)7`.
        let is_punctuation = |symbol: &Symbol| matches!(self.grammar().name(*symbol), "," | "(" | ")");
        let stands_apart = |word: &str| self.whole_symbol(word).is_some_and(|symbol| is_punctuation(&symbol));
        // The first stack is the start state alone in either form.
        let needed = (stacks.len() / 2).max(1);
        let mut grown = stacks.iter().filter_map(between_states);
        let enough: Vec<Vec<Symbol>> = grown.by_ref().take(needed).collect();
        let is_interleaved = enough.len() == needed
            && (!enough.into_iter().chain(grown).flatten().all(|symbol| is_punctuation(&symbol))
                || stacks.iter().flat_map(|stack| stack.split(' ')).any(stands_apart));
        if is_interleaved { StackForm::Interleaved } else { StackForm::States }
    }

    pub fn stack_symbols(&self, text: &str) -> Result<Vec<Symbol>, Unreadable> {
        if self.is_nothing(text) {
            return Ok(Vec::new());
        }
        self.read(text, |text| self.split(self.above_bottom(text)))
    }

    /// A stack that does not alternate properly is wrong rather than unreadable, if its words are clear.
    pub fn interleaved(&self, text: &str, names: &StateNames) -> Result<Interleaved, Unreadable> {
        self.read(text, |text| {
            let text = self.above_bottom(text);
            let loose = || {
                let (mut states, mut symbols) = Interleaved::default();
                let mut rest = text;
                while !rest.is_empty() {
                    let symbol = self.symbols_at(rest).first().copied();
                    let state = state_lengths(rest, names)
                        .next()
                        .filter(|_| symbol.is_none() || states.len() <= symbols.len());
                    rest = match (state, symbol) {
                        (Some(length), _) => {
                            states.push(rest[..length].to_owned());
                            &rest[length..]
                        }
                        (None, symbol) => {
                            symbols.push(symbol?.0);
                            symbol?.1
                        }
                    };
                    rest = self.skip_gap(rest);
                }
                symbols.retain(|&symbol| symbol != self.grammar().end_marker().into());
                Some((states, symbols))
            };
            match self.alternating(text, names) {
                // Any word would do as one state's name, but `0c3C` is a stack that awaits its goto.
                Some(one) if one.1.is_empty() && !names.is_plausible(text) => loose().or(Some(one)),
                strict => strict.or_else(loose),
            }
            .ok_or_else(|| not_a_stack(text))
        })
    }

    fn skip_gap<'t>(&self, text: &'t str) -> &'t str {
        text.trim_start_matches(|c: char| c.is_whitespace() || (matches!(c, ',' | '_') && !self.uses(c)))
    }

    /// Reads `state (symbol state)*`, by words if it can and else by characters.
    fn alternating(&self, text: &str, names: &StateNames) -> Option<Interleaved> {
        let words: SmallVec<[&str; 16]> = text.split_whitespace().collect();
        let by_words = || {
            let mut symbols = Vec::with_capacity(words.len() / 2);
            for word in words.iter().skip(1).step_by(2) {
                symbols.push(self.whole_symbol(word)?);
            }
            let states = words.iter().step_by(2).map(|&word| word.to_owned());
            (words.len() % 2 == 1).then(|| (states.collect(), symbols))
        };
        let is_spaced = words.len() > 1 && words.iter().step_by(2).all(|word| names.is_plausible(word));
        is_spaced.then(by_words).flatten().or_else(|| self.glued(text, names)).or_else(by_words)
    }

    /// A search over offsets: a state must start at each, and a symbol leads to the next.
    fn glued(&self, text: &str, names: &StateNames) -> Option<Interleaved> {
        // For each offset reached: the state before it, as a range, and the symbol in between.
        let mut came_by: Vec<Option<(usize, usize, Symbol)>> = vec![None; text.len() + 1];
        let mut pending = vec![0];
        while let Some(start) = pending.pop() {
            let found_before = pending.len();
            for end in state_lengths(&text[start..], names).map(|length| start + length) {
                if end == text.len() {
                    let (mut states, mut symbols) = (vec![text[start..].to_owned()], Vec::new());
                    let mut at = start;
                    while let Some((start, end, symbol)) = came_by[at] {
                        states.push(text[start..end].to_owned());
                        symbols.push(symbol);
                        at = start;
                    }
                    states.reverse();
                    symbols.reverse();
                    return Some((states, symbols));
                }
                for (symbol, rest) in self.symbols_at(self.skip_gap(&text[end..])) {
                    let next = text.len() - self.skip_gap(rest).len();
                    if came_by[next].is_none() {
                        came_by[next] = Some((start, end, symbol));
                        pending.push(next);
                    }
                }
            }
            pending[found_before..].reverse();
        }
        None
    }

    /// `B a # b $`, perhaps with an action after it.
    pub fn divide(&self, text: &str) -> Result<Vec<(Column, String)>, Unreadable> {
        let marks = ["#", "|", "↑", "▲", "‖"].iter().chain(DOTS).chain(&["."]);
        let mut marks: Vec<&str> = marks.copied().collect();
        let is_terminal = |mark: &str| {
            self.whole_symbol(mark).is_some_and(|symbol| symbol != self.grammar().end_marker().into())
        };
        marks.sort_by_key(|mark| is_terminal(mark));
        let cut = |(at, mark): (usize, &str)| {
            let (stack, rest) = (text[..at].trim(), text[at + mark.len()..].trim());
            let is_stack =
                self.stack_symbols(stack).is_ok() || self.interleaved(stack, &StateNames::default()).is_ok();
            let gaps = rest.rmatch_indices(' ').map(|(gap, _)| gap).take(32);
            let mut ends = std::iter::once(rest.len()).chain(gaps).chain([0]).filter(|_| is_stack);
            let (input, action) = ends.find_map(|end| {
                let action = rest[end..].trim_start_matches([' ', ',', ':', ';', '|']);
                let is_action =
                    action.is_empty() || self.actions(action, None, &mut StateNames::default()).is_ok();
                let input = rest[..end].trim_end();
                (is_action && self.tokens(input).is_ok()).then_some((input, action))
            })?;
            let action = (!action.is_empty()).then(|| (Column::Action, action.to_owned()));
            Some(
                [(Column::Stack, stack.to_owned()), (Column::Input, input.to_owned())]
                    .into_iter()
                    .chain(action)
                    .collect(),
            )
        };
        // The last step of a parse with no start rule is the start symbol alone.
        let alone = || self.stack_symbols(text).ok().map(|_| vec![(Column::Stack, text.to_owned())]);
        marks
            .iter()
            .flat_map(|mark| text.match_indices(mark).take(8))
            .find_map(cut)
            .or_else(alone)
            .ok_or_else(|| {
                Unreadable::new(
                    format!("`{}` is not a step", excerpt(text)),
                    "write the stack, `#`, then the input: `B a # b $`",
                )
            })
    }

    /// The names in a stack of states. Names that are run together, as in `025`, come as one.
    pub fn state_words(&self, text: &str, names: &StateNames) -> Result<Vec<String>, Unreadable> {
        self.read(text, |text| {
            let spaced = self.above_bottom(text).split_whitespace();
            if spaced.clone().all(|word| names.is_declared(word)) {
                return Ok(spaced.map(str::to_owned).collect());
            }
            let is_gap = |c: char| c.is_whitespace() || matches!(c, ',' | '(' | ')' | '[' | ']');
            let words: Vec<&str> =
                self.above_bottom(text).split(is_gap).filter(|word| !word.is_empty()).collect();
            let is_name = |word: &&str| word.chars().all(|c| c.is_alphanumeric() || "_-'{}.".contains(c));
            let words = words.iter().filter(|word| !word.eq_ignore_ascii_case("state"));
            if words.clone().all(is_name) {
                Ok(words.map(|&word| word.to_owned()).collect())
            } else {
                Err(not_a_stack(text))
            }
        })
    }
}

fn not_a_stack(text: &str) -> Unreadable {
    Unreadable::new(
        format!("`{}` is not a stack", excerpt(text)),
        "write it from the bottom up with spaces, as `0 a 3`",
    )
}

/// The lengths of the state names that `text` can start with, longest first.
fn state_lengths<'a>(text: &'a str, names: &'a StateNames) -> impl Iterator<Item = usize> + 'a {
    let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '{' | '}');
    let bracketed =
        text.strip_prefix('(').and_then(|inside| inside.bytes().take(8).position(|byte| byte == b')'));
    let ends = text
        .char_indices()
        .take(16)
        .take_while(move |&(_, c)| is_in_name(c))
        .map(|(at, c)| at + c.len_utf8());
    let mut ends: Vec<usize> = ends.chain(bracketed.map(|close| close + 2)).collect();
    ends.reverse();
    let is_balanced = |name: &str| name.contains('{') == name.ends_with('}');
    ends.into_iter().filter(move |&end| is_balanced(&text[..end]) && names.is_plausible(&text[..end]))
}

/// Parts a stack such as `01610`, given the stack above it in the trace.
///
/// Every step pops some states and pushes one, so the stack is a prefix of `previous` and one more
/// name. `kept` says how long that prefix should be; `highest` bounds a number nobody has declared.
pub(crate) fn part_states(
    glued: &str,
    previous: &[String],
    kept: Option<usize>,
    names: &StateNames,
    highest: u64,
) -> Vec<String> {
    let mut cuts: Vec<(usize, &str)> = vec![(0, glued)];
    for (index, name) in previous.iter().enumerate() {
        match cuts[index].1.strip_prefix(name.as_str()) {
            Some(rest) if !rest.is_empty() => cuts.push((index + 1, rest)),
            _ => break,
        }
    }
    let is_one_name = |name: &str| {
        let digits = name.trim_start_matches(|c: char| !c.is_ascii_digit());
        let is_unpadded = digits.len() < 2 || !digits.starts_with('0');
        name.chars().count() == 1
            || (is_unpadded
                && (names.find(name).is_some() || digits.parse().is_ok_and(|number: u64| number <= highest)))
    };
    let fitting = || cuts.iter().skip(1).rev().filter(|(_, rest)| is_one_name(rest));
    let fit = fitting().find(|(length, _)| Some(*length) == kept).or_else(|| fitting().next());
    let &(length, mut rest) = fit.unwrap_or(&cuts[cuts.len() - 1]);
    let mut states = previous[..length].to_vec();
    while !rest.is_empty() {
        let mut ends = rest.char_indices().take(8).map(|(at, c)| at + c.len_utf8());
        let shortest = ends.clone().find(|&end| names.is_plausible(&rest[..end])).or_else(|| ends.next());
        let (name, later) = rest.split_at(shortest.filter(|_| fit.is_none()).unwrap_or(rest.len()));
        states.push(name.to_owned());
        rest = later;
    }
    states
}
