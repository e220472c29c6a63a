//! Which characters are notation in one answer, and not symbols.

use crate::notation::Lexicon;

const EBNF: &str = "()[]{}*+?";

pub(super) struct Signs {
    /// What stands between alternatives.
    pub bar: char,
    ebnf: String,
}

impl Signs {
    /// `heads` and `rights` are those of all the answer's lines, in order.
    pub fn of(lexicon: &Lexicon, heads: &[&str], rights: &[&str]) -> Self {
        // Whoever writes bars, or one alternative on each line, means something else by a slash.
        let is_slashed = !lexicon.uses('/')
            && rights.iter().all(|right| !right.contains('|'))
            && heads.windows(2).all(|pair| pair[0] != pair[1]);
        let mut shown = String::new();
        rights.iter().for_each(|right| add_shown(right, &mut shown));
        let is_sign = |&sign: &char| {
            shown.contains(sign) || lexicon.whole_symbol(sign.encode_utf8(&mut [0; 4])).is_none()
        };
        Self { bar: if is_slashed { '/' } else { '|' }, ebnf: EBNF.chars().filter(is_sign).collect() }
    }

    /// Whether it is EBNF where it stands bare.
    pub fn is_ebnf(&self, character: char) -> bool {
        self.ebnf.contains(character)
    }
}

/// Adds the signs that a right side shows to be EBNF even if they are terminals too: those that it writes in quotes,
/// and the bare ones of a group that holds a quoted terminal, as in `( '+' T )*` and `( '+' | '-' )`.
fn add_shown(right: &str, shown: &mut String) {
    // For each open parenthesis, whether a quoted terminal and a bar have come since.
    let mut open: Vec<(bool, bool)> = Vec::new();
    let mut at = 0;
    while let Some(character) = right[at..].chars().next() {
        if let Some(inside) = quoted(&right[..at], &right[at..]) {
            shown.extend(inside.chars().filter(|_| inside.len() == 1));
            open.last_mut().into_iter().for_each(|group| group.0 = true);
            at += inside.len() + 2;
            continue;
        }
        at += character.len_utf8();
        match character {
            '(' => open.push((false, false)),
            '|' => open.last_mut().into_iter().for_each(|group| group.1 = true),
            ')' => {
                let Some((true, has_bar)) = open.pop() else { continue };
                open.last_mut().into_iter().for_each(|group| group.0 = true);
                let postfix = right[at..].trim_start().chars().next().filter(|&next| "*+?".contains(next));
                if has_bar || postfix.is_some() {
                    shown.extend(['(', ')'].into_iter().chain(postfix));
                }
            }
            _ => {}
        }
    }
}

/// The word in quotes that `rest` starts with. In `E'*F'` the quotes are primes.
fn quoted<'t>(before: &str, rest: &'t str) -> Option<&'t str> {
    let quote = rest.chars().next().filter(|&first| first == '\'' || first == '"')?;
    let (inside, _) = rest[1..].split_once(quote)?;
    let stands_apart = !before.ends_with(|c: char| c.is_alphanumeric() || c == '\'');
    (stands_apart && !inside.is_empty() && !inside.contains(' ')).then_some(inside)
}
