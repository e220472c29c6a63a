//! A trace's action told in a sentence: `r3: reduce by C -> d and push GOTO(3, C) = 6`.
//!
//! Such sentences have no fixed form, so only their gist is taken: the one verb, and its one object.

use smallvec::smallvec;

use super::action::after_start;
use super::item::find_arrow;
use super::words::DENIALS;
use super::{Lexicon, RuleReference, StateNames, Unreadable, Verb, WrittenAction, WrittenActions};

const LONGEST_SENTENCE: usize = 200;

impl Lexicon {
    /// The actions of a trace's step, in any usual notation or else in a sentence.
    pub fn step_actions(&self, text: &str, names: &mut StateNames) -> Result<WrittenActions, Unreadable> {
        // An action may be set off from its configuration as a comment is.
        let text = ["-- ", "// "].iter().find_map(|mark| text.strip_prefix(mark)).unwrap_or(text);
        let strict = self.actions(text, None, names);
        // Some verbs are everyday words too, so `Desplazar a 4` and `accept, done` look like two actions.
        let is_doubtful = |actions: &WrittenActions| {
            let is_sequel =
                |action: &WrittenAction| matches!(action, WrittenAction::Reduce(_) | WrittenAction::Goto(_));
            actions.len() > 1 && (actions.contains(&WrittenAction::Accept) || !actions.iter().any(is_sequel))
        };
        if strict.as_ref().is_ok_and(|actions| !is_doubtful(actions)) {
            return strict;
        }
        self.gist(&self.fold(&crate::document::plain(text)), names)
            .map_or(strict, |action| Ok(smallvec![action]))
    }

    fn gist(&self, text: &str, names: &mut StateNames) -> Option<WrittenAction> {
        if text.len() > LONGEST_SENTENCE {
            return None;
        }
        let mut verbs = starts(text).filter_map(|start| self.verb_at(text, start));
        let (verb, rest) = verbs.next()?;
        // An error is told by what is not there, but any other verb may be denied.
        let is_denied =
            DENIALS.iter().any(|word| starts(text).any(|start| after_whole(start, word).is_some()));
        if verbs.any(|(other, _)| other != verb) || (is_denied && verb != Verb::Error) {
            return None;
        }
        match verb {
            Verb::Shift => {
                // A number that is a terminal too may be what is shifted.
                let mut states: Vec<&str> = numbers(rest).collect();
                states.dedup();
                match states[..] {
                    [] => Some(WrittenAction::Shift(None)),
                    [state] if self.whole_symbol(state).is_none() => {
                        Some(WrittenAction::Shift(Some(names.refer(state))))
                    }
                    _ => None,
                }
            }
            Verb::Reduce if find_arrow(text).is_some() => {
                Some(WrittenAction::Reduce(Some(self.rule_in(text)?)))
            }
            Verb::Reduce if let Some(rule) = rest.split(' ').find_map(|word| self.labelled_rule(word)) => {
                Some(WrittenAction::Reduce(Some(RuleReference::Written(rule))))
            }
            Verb::Reduce => match numbers(rest.split([',', ';']).next()?).collect::<Vec<_>>()[..] {
                [number] => Some(WrittenAction::Reduce(Some(RuleReference::Number(number.parse().ok()?)))),
                _ => None,
            },
            Verb::Accept => Some(WrittenAction::Accept),
            Verb::Error => Some(WrittenAction::Error),
            Verb::Goto | Verb::Initial => None,
        }
    }

    /// The verb that opens `start`, a part of `text`, and what follows it. An initial counts only where an
    /// action stands, and with its number.
    fn verb_at<'t>(&self, text: &str, start: &'t str) -> Option<(Verb, &'t str)> {
        let before = text[..text.len() - start.len()].trim_end();
        let mut verbs = self.verbs.iter().filter(|(verb, _)| !matches!(verb, Verb::Goto | Verb::Initial));
        verbs.find_map(|(verb, name)| {
            let rest = after_whole(start, name).filter(|_| name.contains(char::is_alphabetic))?;
            let is_initial = matches!(name.as_str(), "s" | "r")
                && rest.starts_with(|c: char| c.is_ascii_digit())
                && (before.is_empty() || before.ends_with('='));
            ((name.len() > 2 && self.whole_symbol(name).is_none()) || is_initial).then_some((*verb, rest))
        })
    }

    /// The rule around the one arrow in `text`. It ends where the text stops being symbols.
    pub fn rule_in(&self, text: &str) -> Option<RuleReference> {
        let (arrow, body) = find_arrow(text).filter(|&(_, end)| find_arrow(&text[end..]).is_none())?;
        let head = starts(&text[..arrow]).find(|head| self.whole_symbol(head.trim_end()).is_some())?;
        let is_end = |&end: &usize| {
            let is_inside_word = [text[..end].chars().next_back(), text[end..].chars().next()]
                .iter()
                .all(|c| c.is_some_and(|c| c.is_ascii_alphanumeric()));
            !is_inside_word && self.splits(&text[body..end])
        };
        let end = (body..=text.len()).rev().filter(|&end| text.is_char_boundary(end)).find(is_end)?;
        let rule = text[arrow - head.len()..end].trim_end();
        self.rule_reference(rule)
    }
}

/// Each place where a word may start. Chinese has no spaces, so any of its characters may start one.
fn starts(text: &str) -> impl Iterator<Item = &str> {
    let starts = text
        .char_indices()
        .filter(move |&(at, c)| c != ' ' && !(is_cased(c) && text[..at].ends_with(is_cased)));
    starts.map(|(at, _)| &text[at..])
}

fn after_whole<'t>(text: &'t str, word: &str) -> Option<&'t str> {
    after_start(text, word).filter(|rest| !(word.ends_with(is_cased) && rest.starts_with(is_cased)))
}

fn numbers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_digit()).filter(|number| !number.is_empty())
}

fn is_cased(c: char) -> bool {
    c.is_lowercase() || c.is_uppercase()
}
