//! Numbered labels, such as `2(b)`, `Question 3` or `3.2a`, and how they nest.

use crate::notation::find_arrow;
use crate::reading::words::{CAPTIONS, LEADS, after_word, is_one_of};

/// One level of a number. Letters count from 1, so `(b)` is the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Level {
    Number(u32),
    Letter(u32),
    Roman(u32),
}

impl Level {
    pub fn ordinal(self) -> u32 {
        let (Self::Number(ordinal) | Self::Letter(ordinal) | Self::Roman(ordinal)) = self;
        ordinal
    }
}

/// A label that opens a line.
#[derive(Clone, Debug)]
pub(super) struct Label {
    pub levels: Vec<Level>,
    /// How many bytes of the line it takes.
    pub length: usize,
    /// Whether it can be nothing else. A bare `3.` may as well number a rule, a state or a step.
    pub is_firm: bool,
    style: Style,
}

/// Labels of one style are siblings.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Style {
    heading: Option<u8>,
    /// The label with `1`, `a` and `i` for its levels.
    pattern: String,
}

/// The level that opens `text`, and the text after it.
fn level(text: &str) -> Option<(Level, &str)> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let (word, rest) = text.split_at(if digits > 0 {
        digits
    } else {
        text.bytes().take_while(u8::is_ascii_alphabetic).count()
    });
    let position =
        |names: &[&str], name: &str| names.iter().position(|own| *own == name).map(|at| at as u32 + 1);
    let level = match word.as_bytes() {
        [] => {
            let first = text.chars().next()?;
            let place = |signs: &str| signs.chars().position(|sign| sign == first).map(|at| at as u32 + 1);
            let level =
                place("一二三四五六七八九十").map(Level::Number).or(place("абвгдежз").map(Level::Letter))?;
            return Some((level, &text[first.len_utf8()..]));
        }
        _ if digits > 0 => Level::Number(word.parse().ok().filter(|_| digits < 4)?),
        [letter @ (b'a'..=b'h' | b'j'..=b'n' | b'A'..=b'H')] => {
            Level::Letter(u32::from(letter.to_ascii_lowercase() - b'a') + 1)
        }
        _ => Level::Roman(position(&["i", "ii", "iii", "iv", "v", "vi"], word)?),
    };
    Some((level, rest))
}

/// The levels that an id opens with, and whether they are all of it: `3.2a`, `q1`, `1.2-first`.
pub(super) fn id_levels(id: &str) -> (Vec<Level>, bool) {
    let mut rest = after_word(id, LEADS).unwrap_or(id);
    let mut levels = Vec::new();
    while let Some((level, after)) = level(rest.trim_start_matches(['.', '-', '_', '(', ')', ' '])) {
        levels.push(level);
        rest = after;
    }
    let is_whole = !levels.is_empty() && !rest.contains(char::is_alphanumeric);
    (levels, is_whole)
}

/// The number after a word of any language, as in `Resposta 1.2`. Only one of several levels tells a question's
/// number from a state's or a step's.
fn after_any_lead(text: &str) -> Option<&str> {
    let (word, rest) = text.split_once(' ')?;
    let (_, deeper) = rest.split_once('.').filter(|(first, _)| first.parse::<u8>().is_ok())?;
    let is_word =
        word.len() > 3 && word.starts_with(char::is_uppercase) && word.chars().all(char::is_alphabetic);
    (is_word && !is_one_of(word, CAPTIONS) && deeper.starts_with(|c: char| c.is_ascii_digit()))
        .then_some(rest)
}

impl Label {
    /// `heading` is the line's level, if it is a heading.
    pub fn of(text: &str, heading: Option<u8>) -> Option<Self> {
        let numero = text.strip_prefix('#').filter(|rest| heading.is_none() && rest.contains("-("));
        let lead = after_word(text, LEADS).or_else(|| after_any_lead(text)).or(numero);
        let mut pattern = text[..text.len() - lead.unwrap_or(text).len()].to_lowercase();
        let mut rest = lead.map_or(text, |rest| rest.trim_start_matches([' ', '.', '#']));
        let (mut levels, mut label) = (Vec::new(), None);
        loop {
            rest = rest
                .strip_prefix('-')
                .filter(|rest| rest.starts_with('(') && !levels.is_empty())
                .unwrap_or(rest);
            let inside = rest.trim_start().strip_prefix(['(', '（', '[']);
            let Some((level, after)) = level(inside.unwrap_or(rest.trim_start())) else { break };
            let slash = after.strip_prefix('/').filter(|rest| levels.is_empty() && rest.starts_with(' '));
            let closed = after.strip_prefix([')', '）', ']']).or(slash);
            let is_number = matches!(level, Level::Number(_));
            // After a space only a bracketed level goes on with the label, and a letter alone is a word or a symbol.
            let is_apart = rest.starts_with(' ');
            let is_glued = !levels.is_empty() && !is_apart;
            if closed.is_none()
                && (inside.is_some() || (is_apart && !levels.is_empty() && !after.starts_with(". ")))
            {
                break;
            }
            let stop = after.strip_prefix(['.', '、', '．']).or(after
                .strip_prefix([':', '：', '题'])
                .filter(|_| lead.is_some() || heading.is_some() || is_glued));
            levels.push(level);
            pattern.extend(inside.map(|_| '('));
            pattern.push(match level {
                Level::Number(_) => '1',
                Level::Letter(_) => 'a',
                Level::Roman(_) => 'i',
            });
            pattern.extend(closed.map(|_| ')'));
            rest = closed.map(|rest| rest.strip_prefix(['.', ':']).unwrap_or(rest)).or(stop).unwrap_or(after);
            // In `(2)E -> a` the letter opens the rule.
            let is_symbol = text[..text.len() - after.len()].ends_with(char::is_uppercase)
                || find_arrow(after.trim_start()).is_some_and(|(at, _)| at == 0);
            let is_marked = closed.is_some()
                || stop.is_some()
                || lead.is_some()
                || (is_glued && !is_symbol)
                || (heading.is_some() && (is_number || rest.is_empty()));
            // Wide punctuation has its space built in.
            let is_at_end = rest.chars().next().is_none_or(|next| next == ' ' || next > '\u{2e7f}')
                || text[..text.len() - rest.len()].ends_with(['）', '、', '：']);
            let is_capital = text.starts_with(|c: char| c.is_ascii_uppercase())
                && lead.is_none()
                && closed.is_none()
                && heading.is_none();
            // `0a3` is a stack, and `1.0` a number.
            let is_work = lead.is_none()
                && (levels[0] == Level::Number(0)
                    || level == Level::Number(0)
                    || (is_number && is_glued && pattern.contains('a') && inside.is_none()));
            if is_marked && is_at_end && !is_capital && !is_work {
                let is_firm = lead.is_some() || heading.is_some() || levels.len() > 1 || !is_number;
                let style = Style { heading, pattern: pattern.clone() };
                label =
                    Some(Self { levels: levels.clone(), length: text.len() - rest.len(), is_firm, style });
            }
            if levels.len() > 5 {
                break;
            }
        }
        label
    }

    /// Whether it is written as states are named in automata theory: `q3`.
    pub fn is_like_state(&self) -> bool {
        self.style.heading.is_none() && self.style.pattern == "q1"
    }

    pub fn is_followed_by(&self, next: &Self) -> bool {
        self.style == next.style
            && self.levels.last().map(|last| last.ordinal() + 1)
                == next.levels.last().map(|last| last.ordinal())
    }
}

/// The labels that a place on the page stands under, outermost first, each with the whole number that it makes.
#[derive(Default)]
pub(super) struct Nesting(Vec<(Style, Vec<Level>)>);

impl Nesting {
    pub fn number(&self) -> &[Level] {
        self.0.last().map_or(&[], |(_, number)| number)
    }

    /// A heading ends the headings of its own level and below, with all under them.
    pub fn pass_heading(&mut self, level: u8) {
        let ended = self.0.iter().position(|(style, _)| style.heading.is_some_and(|own| own >= level));
        self.0.truncate(ended.unwrap_or(self.0.len()));
    }

    pub fn pass_label(&mut self, label: &Label) {
        // `2. (a)` is two labels, since a lone `(b)` or `3.` may follow.
        let inner = label.style.pattern.rfind('(').filter(|_| label.style.heading.is_none());
        if let (Some(at), [outer @ .., last]) = (inner, &label.levels[..])
            && !outer.is_empty()
            && label.style.pattern[at..].len() == 3
        {
            let part = |levels: &[Level], pattern: &str| Label {
                levels: levels.to_vec(),
                style: Style { heading: None, pattern: pattern.to_owned() },
                ..*label
            };
            self.pass_label(&part(outer, &label.style.pattern[..at]));
            return self.pass_label(&part(&[*last], &label.style.pattern[at..]));
        }
        let is_whole = label.levels.len() > 1 && matches!(label.levels[0], Level::Number(_));
        let has_lead = !label.style.pattern.starts_with(['1', 'a', 'i', '('])
            && !label.style.pattern.starts_with("part");
        let sibling = self.0.iter().position(|(style, _)| *style == label.style);
        let is_outer = label.style.heading.is_some() || has_lead;
        let outer = self.0.iter().position(|(style, _)| is_outer && style.heading.is_none());
        self.0.truncate(sibling.or(outer).unwrap_or(self.0.len()).min(8));
        let number = if is_whole { label.levels.clone() } else { [self.number(), &label.levels].concat() };
        self.0.push((label.style.clone(), number));
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::Level::{Letter, Number};
    use super::*;

    #[rstest]
    #[case("2(b) Build it", &[Number(2), Letter(2)], "Build it")]
    #[case("Question 3: table", &[Number(3)], "table")]
    #[case("3.2a", &[Number(3), Number(2), Letter(1)], "")]
    #[case("4.3.1 (c) why", &[Number(4), Number(3), Number(1), Letter(3)], "why")]
    #[case("b) S => a", &[Letter(2)], "S => a")]
    #[case("1. a b", &[Number(1)], "a b")]
    #[case("Resposta 1.2 - tabela", &[Number(1), Number(2)], "- tabela")]
    #[case("#1-(a) x", &[Number(1), Letter(1)], "x")]
    #[case("2/ No", &[Number(2)], "No")]
    #[case("Zad. 3", &[Number(3)], "")]
    #[case("2）SS+", &[Number(2)], "SS+")]
    #[case("б) I0", &[Letter(2)], "I0")]
    #[case("二、构造", &[Number(2)], "构造")]
    fn labels(#[case] text: &str, #[case] levels: &[Level], #[case] rest: &str) {
        let label = Label::of(text, None).unwrap();
        assert_eq!((&label.levels[..], text[label.length..].trim()), (levels, rest));
    }

    #[test]
    fn a_letter_goes_on_from_the_number_on_the_line_of_the_letter_before() {
        let mut nesting = Nesting::default();
        let numbers = ["1. x", "(a) x", "2. (a) x", "(b) x", "3. x"].map(|text| {
            nesting.pass_label(&Label::of(text, None).unwrap());
            nesting.number().iter().map(|level| level.ordinal()).collect::<Vec<_>>()
        });
        assert_eq!(numbers, [&[1][..], &[1, 1], &[2, 1], &[2, 2], &[3]]);
    }

    #[rstest]
    fn work_is_no_label(
        #[values(
            "0a3 b$",
            "a b",
            "(a)+b",
            "3: S -> a",
            "A. x",
            "1 s3 s4",
            "4.0",
            "Q -> a",
            "Figure 4.31",
            "Step 2",
            "(2)E -> a",
            "1.A -> a",
            "2.e -> a"
        )]
        text: &str,
    ) {
        assert!(Label::of(text, None).is_none());
    }
}
