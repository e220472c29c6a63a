//! The text around item sets: names of states, `goto(I0, a)`, `I0 --a--> I1`, `on a goto 3`.

use rustc_hash::FxHashSet;

use crate::notation::{Lexicon, find_arrow};
use crate::reading::prose::{named_state, numbered_state};
use crate::reading::words::{LEADS_TO, ON, after_word, word_starts};

/// No heading or transition is this long.
const LONGEST_TEXT: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Term<'t> {
    State(&'t str),
    /// `goto(I0, a)`.
    Goto(&'t str, &'t str),
    /// Without a source it leaves the state being listed; without a symbol, by the one after the dot.
    Edge {
        from: Option<&'t str>,
        symbol: Option<&'t str>,
        to: &'t str,
    },
    /// `=`, or another sign between a `Goto` and its state.
    Link,
    Word,
}

pub(super) struct Scanner<'a> {
    pub lexicon: &'a Lexicon,
    /// The names that head item sets, where states are not called `I0` or the like.
    pub names: Option<FxHashSet<String>>,
}

impl Scanner<'_> {
    pub fn terms<'t>(&self, text: &'t str) -> Vec<Term<'t>> {
        let mut terms = Vec::new();
        let may_name_state = self.names.as_ref().is_some_and(|names| !names.is_empty())
            || text.bytes().any(|byte| byte.is_ascii_digit());
        let mut rest = if text.len() > LONGEST_TEXT || !may_name_state { "" } else { text.trim_start() };
        while let Some(first) = rest.chars().next() {
            let is_linked = terms.last() == Some(&Term::Link);
            // In `= -> I8` the sign is a terminal.
            let is_label = |after: &str| self.lexicon.uses('=') && after_arrow(after.trim_start()).is_some();
            let link = rest
                .strip_prefix('=')
                .or(rest.strip_prefix(":=").filter(|_| !self.lexicon.uses(':')))
                .filter(|after| !rest.starts_with("=>") && !is_label(after))
                .or_else(|| {
                    after_arrow(rest)
                        .or(rest.strip_prefix(':'))
                        .filter(|_| matches!(terms.last(), Some(Term::Goto(..))))
                });
            let heading = || {
                let (name, after) = self.state(rest)?;
                let is_number = name.starts_with(|c: char| c.is_ascii_digit());
                (is_linked || self.names.is_some() || !is_number).then_some((Term::State(name), after))
            };
            let found = match link {
                Some(after) => Some((Term::Link, after)),
                None if is_linked => self.goto(rest).or_else(heading),
                // Where digits are terminals, `S -> 3, 0 -> 2, 1 -> 4` goes on as it began.
                None => matches!(terms.last(), Some(Term::Edge { from: None, .. }))
                    .then(|| self.own_edge(rest))
                    .flatten()
                    .or_else(|| self.edge(rest))
                    .or_else(|| self.goto(rest))
                    .or_else(|| self.own_edge(rest))
                    .or_else(heading),
            };
            // Among words, `I3 e I6` names two states.
            let is_mention = |(term, after): &(Term<'_>, &str)| {
                let spelled = &rest[..rest.len() - after.len()];
                matches!(term, Term::Edge { from: Some(_), .. })
                    && spelled.split(' ').count() == 3
                    && spelled.chars().all(|c| c == ' ' || c.is_alphanumeric())
                    && terms.iter().filter(|&&term| term == Term::Word).count() > 2
            };
            let (term, mut after) = found.filter(|found| !is_mention(found)).unzip();
            // In `I0 --a--> I1 --b--> I2` one edge's target is the next one's source.
            if let (Some(Term::Edge { from: Some(_), to, .. }), Some(next)) = (term, after)
                && next.trim_start().starts_with(['-', '—'])
            {
                let again = rest.get(rest.len() - next.len() - to.len()..);
                after = again.filter(|again| again.starts_with(to) && self.edge(again).is_some()).or(after);
            }
            let word_end = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
            terms.extend(term.or((word_end > 0).then_some(Term::Word)));
            rest = after.unwrap_or(&rest[word_end.max(first.len_utf8())..]).trim_start();
        }
        terms
    }

    /// Whether `text` opens as a transition does, but is none.
    pub fn is_broken_edge(&self, text: &str) -> bool {
        let is_call = arguments(text)
            .and_then(|inside| self.state(inside))
            .is_some_and(|(_, rest)| rest.trim_start().starts_with(','));
        let is_arrow = self.state(text).is_some_and(|(name, rest)| {
            let rest = rest.trim_start();
            let leads_on = || word_starts(rest).any(|word| self.state(word).is_some());
            name.starts_with(char::is_alphabetic)
                && (rest.starts_with("--") || after_arrow(rest).is_some())
                && leads_on()
        });
        (is_call || is_arrow)
            && !self
                .terms(text)
                .iter()
                .any(|term| matches!(term, Term::Edge { symbol: Some(_), .. } | Term::Goto(..)))
    }

    /// The state that opens `text`, and the text after it.
    pub fn state<'t>(&self, text: &'t str) -> Option<(&'t str, &'t str)> {
        let text = text.trim_start();
        let named = Some(named_state(text))
            .filter(|(name, _)| self.names.as_ref().is_some_and(|names| names.contains(*name)));
        let (name, mut rest) = named.or_else(|| numbered_state(text))?;
        // `I3,6` is one merged state, unless the 6 is a terminal.
        while let Some(after) = rest.strip_prefix(',').filter(|_| name.starts_with(char::is_alphabetic))
            && let (number, after) = after.split_at(after.bytes().take_while(u8::is_ascii_digit).count())
            && !number.is_empty()
            && !self.lexicon.splits(number)
        {
            rest = after;
        }
        let start = text.len() - rest.len();
        Some((text[..start].rfind(name).map_or(name, |at| &text[at..start]), rest))
    }

    /// Each symbol that opens `text` as a whole word, and the text after it. An edge on ε is a mistake to be marked.
    fn symbols<'t>(&self, text: &'t str) -> impl Iterator<Item = (&'t str, &'t str)> + use<'t> {
        let text = text.trim_start();
        let mut rests: Vec<&str> = self.lexicon.symbols_at(text).into_iter().map(|(_, rest)| rest).collect();
        rests.extend(self.lexicon.after_empty(text));
        let is_whole = move |rest: &&str| {
            !rest.starts_with(char::is_alphanumeric)
                || !text[..text.len() - rest.len()].ends_with(char::is_alphanumeric)
        };
        rests.into_iter().filter(is_whole).map(move |rest| text.split_at(text.len() - rest.len()))
    }

    /// `goto(I0, a)` under any name or none, or `I0 on a`.
    fn goto<'t>(&self, text: &'t str) -> Option<(Term<'t>, &'t str)> {
        let call = || {
            let (from, rest) = self.state(arguments(text)?)?;
            let mut symbols = self.symbols(rest.trim_start().strip_prefix([',', ';'])?);
            symbols.find_map(|(symbol, rest)| {
                Some((Term::Goto(from, symbol), rest.trim_start().strip_prefix([')', ']'])?))
            })
        };
        let in_words = || {
            let (from, rest) = self.state(text)?;
            let (symbol, rest) = self.symbols(after_word(rest.trim_start_matches([' ', ',']), ON)?).next()?;
            Some((Term::Goto(from, symbol), rest))
        };
        call().or_else(in_words)
    }

    /// `I0 --a--> I1`, `I0, a, I1`, `I0 on a goes to I1` or `I0 -> I1 on a`.
    fn edge<'t>(&self, text: &'t str) -> Option<(Term<'t>, &'t str)> {
        let (from, rest) = self.state(text)?;
        let edge = |symbol, to| Term::Edge { from: Some(from), symbol: Some(symbol), to };
        let label_first = || {
            let start = rest.trim_start();
            let shafts = start.char_indices().take_while(|&(_, c)| "-—─=,[( ".contains(c)).take(6);
            let starts = [start].into_iter().chain(shafts.map(|(at, c)| &start[at + c.len_utf8()..]));
            let labels: Vec<_> =
                starts.flat_map(|start| self.symbols(after_word(start, ON).unwrap_or(start))).collect();
            labels.into_iter().rev().find_map(|(symbol, rest)| {
                let (to, rest) = self.target(rest.strip_prefix([']', ')']).unwrap_or(rest))?;
                Some((edge(symbol, to), rest))
            })
        };
        let label_last = || {
            let (to, rest) = self.state(after_arrow(rest.trim_start())?)?;
            let rest = rest.trim_start();
            let labels = [after_word(rest, ON), rest.strip_prefix([':', '[', '(', ','])];
            let (symbol, rest) = labels.into_iter().flatten().find_map(|label| self.symbols(label).next())?;
            Some((edge(symbol, to), rest))
        };
        label_last().or_else(label_first)
    }

    /// An edge out of the state being listed: `a -> I3`, `on a goto 3`, `goto(a) = I3`, or `shift 3` beside an item.
    fn own_edge<'t>(&self, text: &'t str) -> Option<(Term<'t>, &'t str)> {
        let starts = [arguments(text), after_word(text, ON), text.strip_prefix("--"), Some(text)];
        let labelled =
            starts.into_iter().flatten().flat_map(|start| self.symbols(start)).find_map(|(symbol, rest)| {
                let (to, rest) = self.target(rest.strip_prefix([']', ')']).unwrap_or(rest))?;
                Some((Term::Edge { from: None, symbol: Some(symbol), to }, rest))
            });
        labelled.or_else(|| {
            after_word(text, &LEADS_TO[..5]).or(after_arrow(text))?;
            let (to, rest) = self.target(text)?;
            let symbol = after_word(rest.trim_start(), ON).and_then(|rest| self.symbols(rest).next());
            let is_source =
                after_word(rest.trim_start(), ON).is_some() && after_word(text, &["goto"]).is_some();
            let edge = Term::Edge { from: None, symbol: symbol.map(|(symbol, _)| symbol), to };
            (!is_source).then(|| (edge, symbol.map_or(rest, |(_, rest)| rest)))
        })
    }

    /// The state after the signs and words that lead to it.
    fn target<'t>(&self, text: &'t str) -> Option<(&'t str, &'t str)> {
        let mut rest = text;
        for _ in 0..8 {
            rest = rest.trim_start_matches(|c: char| " -—─=>→⟶⇒,:".contains(c));
            if let Some(state) = self.state(rest).filter(|_| rest.len() < text.len()) {
                return Some(state);
            }
            rest = after_word(rest, LEADS_TO)?;
        }
        None
    }
}

/// What follows `name(` or `name[`.
fn arguments(text: &str) -> Option<&str> {
    let name = text.char_indices().take(8).take_while(|&(_, c)| c.is_alphabetic() || c == '_').last();
    text[name.map_or(0, |(at, c)| at + c.len_utf8())..].trim_start().strip_prefix(['(', '['])
}

fn after_arrow(text: &str) -> Option<&str> {
    let start = &text[..text.ceil_char_boundary(4)];
    find_arrow(start).filter(|&(start, _)| start == 0).map(|(_, end)| &text[end..])
}
