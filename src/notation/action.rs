//! Cells and trace actions: `s3`, `shift to s3`, `r(2)`, `reduce B -> b`, `s3/r2`.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::item::find_arrow;
use super::words::FILLERS;
use super::{Lexicon, StateNames, Unreadable, Verb, excerpt};
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::lr::{Action, StateId};

/// How a student points at a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RuleReference {
    Number(i64),
    Written(RuleId),
    /// Written out, but no rule of the grammar.
    Foreign,
}

impl RuleReference {
    pub fn number(self) -> Option<i64> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    /// Writes the rule out, if the student's own numbering has its number.
    pub fn renumber(&mut self, numbering: &BTreeMap<i64, RuleId>) {
        *self = self
            .number()
            .and_then(|number| numbering.get(&number))
            .map_or(*self, |&rule| Self::Written(rule));
    }

    /// The reduction by this rule. A reduction by the start rule is accept.
    pub fn action(self, grammar: &Grammar, offset: i64) -> Option<Action> {
        self.resolve(grammar, offset)
            .map(|rule| if grammar.accepts_by(rule) { Action::Accept } else { Action::Reduce(rule) })
    }

    /// `offset` is what the student adds to every rule's number.
    pub fn resolve(self, grammar: &Grammar, offset: i64) -> Option<RuleId> {
        match self {
            Self::Number(number) => grammar.rule_numbered(number - offset),
            Self::Written(rule) => Some(rule),
            Self::Foreign => None,
        }
    }
}

/// In a trace a shift may name no state, and a reduction no rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WrittenAction<State = StateId> {
    Shift(Option<State>),
    Goto(Option<State>),
    /// A state with no verb: the column decides.
    Bare(State),
    Reduce(Option<RuleReference>),
    Accept,
    Error,
    Initial,
}

impl WrittenAction {
    /// The state that it leads to.
    pub fn target(self) -> Option<StateId> {
        match self {
            Self::Shift(target) | Self::Goto(target) => target,
            Self::Bare(target) => Some(target),
            _ => None,
        }
    }

    /// Whether it leaves out its state or its rule.
    pub fn is_vague(&self) -> bool {
        matches!(self, Self::Shift(None) | Self::Goto(None) | Self::Reduce(None))
    }

    pub fn renumber(&mut self, numbering: &BTreeMap<i64, RuleId>) {
        if let Self::Reduce(Some(rule)) = self {
            rule.renumber(numbering);
        }
    }

    pub fn rule_number(&self) -> Option<i64> {
        if let Self::Reduce(Some(rule)) = self { rule.number() } else { None }
    }
}

pub(crate) type WrittenActions = SmallVec<[WrittenAction; 2]>;

/// How many words an action may have, unless it spells out a rule or is all of the cell.
const MOST_WORDS: usize = 12;

/// Past this length a cell is not searched for the places where its actions part.
const LONGEST_CELL: usize = 600;

impl Lexicon {
    /// The actions in a cell under `column`, or in a trace's step if there is none. Blank is no action.
    pub fn actions(
        &self,
        text: &str,
        column: Option<Symbol>,
        names: &mut StateNames,
    ) -> Result<WrittenActions, Unreadable> {
        if let Some(action) = self.terse_action(text, column, names) {
            return Ok(smallvec::smallvec![action]);
        }
        self.read(text, |text| {
            let unreadable = || {
                let fix = "write a shift as `s3`, a reduction as `r2`, accept as `acc`, a goto as `3` and a conflict as `s3/r2`";
                Unreadable::new(format!("`{}` is not an action", excerpt(text)), fix)
            };
            let actions = self.split_actions(text, column, names).ok_or_else(unreadable)?;
            if let (Some(Symbol::Terminal(_)), [WrittenAction::Reduce(_), .., WrittenAction::Bare(last)]) = (column, &actions[..]) {
                let cause = format!("in `{}`, `{last}` could be a rule or a state", excerpt(text));
                return Err(Unreadable::new(cause, format!("write `r{last}` for a reduction or `s{last}` for a shift")));
            }
            let action = |action: WrittenAction<&str>| match action {
                WrittenAction::Shift(name) => WrittenAction::Shift(name.map(|name| names.refer(name))),
                WrittenAction::Goto(name) => WrittenAction::Goto(name.map(|name| names.refer(name))),
                WrittenAction::Bare(name) => WrittenAction::Bare(names.refer(name)),
                WrittenAction::Reduce(rule) => WrittenAction::Reduce(rule),
                WrittenAction::Accept => WrittenAction::Accept,
                WrittenAction::Error => WrittenAction::Error,
                WrittenAction::Initial => WrittenAction::Initial,
            };
            Ok(actions.into_iter().map(action).collect())
        })
    }

    /// `s3`, `r2` or `3`, as nearly every cell is written.
    fn terse_action(
        &self,
        text: &str,
        column: Option<Symbol>,
        names: &mut StateNames,
    ) -> Option<WrittenAction> {
        match (text.as_bytes().first()?, column) {
            (b'0'..=b'9', Some(Symbol::Nonterminal(_))) if text.bytes().all(|byte| byte.is_ascii_digit()) => {
                Some(WrittenAction::Bare(names.refer(text)))
            }
            (_, Some(Symbol::Nonterminal(_))) => None,
            _ if !is_terse(text) => None,
            (b's', _) => names.find(&text[1..]).map(|state| WrittenAction::Shift(Some(state))),
            _ => Some(WrittenAction::Reduce(Some(RuleReference::Number(
                text[1..].parse::<u32>().ok()?.into(),
            )))),
        }
    }

    /// Takes the longest action each time, since a rule written out may hold `/` or `,` itself.
    fn split_actions<'t>(
        &self,
        mut text: &'t str,
        column: Option<Symbol>,
        names: &StateNames,
    ) -> Option<SmallVec<[WrittenAction<&'t str>; 2]>> {
        let is_separator = |c: char| matches!(c, '/' | ',' | ';' | '|' | '&' | '\\') || c.is_whitespace();
        let (mut actions, mut is_set_off) = (SmallVec::<[WrittenAction<&str>; 2]>::new(), false);
        while !text.is_empty() {
            if text.len() > LONGEST_CELL {
                return None;
            }
            // Only a rule that is written out has many words, and `s3/r2` parts nowhere but at its stroke.
            let first =
                text.split_once('/').filter(|(first, rest)| is_terse(first) && rest.starts_with(['s', 'r']));
            let has_rule = first.is_none() && text.contains(is_separator) && find_arrow(text).is_some();
            let reach = text
                .match_indices(is_separator)
                .nth(MOST_WORDS)
                .filter(|_| !has_rule)
                .map_or(text.len(), |(at, _)| at);
            let cuts = text[..reach].rmatch_indices(is_separator).map(|(at, _)| at);
            let mut cuts = first.map(|(first, _)| first.len()).into_iter().chain([text.len()]).chain(cuts);
            let mut foreign = None;
            let known = cuts.find_map(|end| match self.action(text[..end].trim_end(), column, names)? {
                action @ WrittenAction::Reduce(Some(RuleReference::Foreign)) => {
                    foreign = foreign.or(Some((action, end)));
                    None
                }
                // What a rule the grammar lacks starts with is not the action meant.
                action => Some((action, end)).filter(|_| foreign.is_none() || !text[end..].starts_with(' ')),
            });
            let whole = text;
            match (known.or(foreign), actions.last_mut()) {
                // `shift, 3` is one action.
                (Some((WrittenAction::Bare(state), end)), Some(WrittenAction::Shift(target @ None))) => {
                    (*target, text) = (Some(state), &text[end..]);
                }
                (Some((action, end)), _) => {
                    actions.push(action);
                    text = &text[end..];
                }
                (None, Some(_))
                    if (column.is_none() || text.starts_with('(')) && is_set_off && self.is_comment(text) =>
                {
                    text = &text[text.find([',', ';']).unwrap_or(text.len())..];
                }
                (None, _) => return None,
            }
            is_set_off = text.starts_with([',', ';'])
                || text.starts_with(" (")
                || whole[..whole.len() - text.len()].ends_with([',', ';']);
            text = text.trim_start_matches(is_separator);
            text = ["and ", "or ", "then "].iter().find_map(|word| text.strip_prefix(word)).unwrap_or(text);
        }
        Some(actions)
    }

    /// Whether `text`, after a step's action, only tells what that does: `pop 2 states`.
    fn is_comment(&self, text: &str) -> bool {
        let text = text.trim_start_matches('(');
        let clause = &text[..text.find([',', ';']).unwrap_or(text.len())];
        let is_verb = |(verb, name): &(Verb, String)| {
            matches!(verb, Verb::Shift | Verb::Reduce | Verb::Accept)
                && name.len() > 2
                && clause.split(' ').any(|word| after_start(word, name).is_some())
        };
        text.chars().take(2).filter(|c| c.is_alphabetic()).count() == 2 && !self.verbs.iter().any(is_verb)
    }

    fn action<'t>(
        &self,
        text: &'t str,
        column: Option<Symbol>,
        names: &StateNames,
    ) -> Option<WrittenAction<&'t str>> {
        let is_goto = matches!(column, Some(Symbol::Nonterminal(_)));
        if (is_goto && names.find(text).is_some())
            || (!text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()))
        {
            return Some(WrittenAction::Bare(text));
        }
        // `S -> a` is a rule, although `S` is a shift and `a` might be its state.
        if find_arrow(text).is_some_and(|(at, _)| self.whole_symbol(text[..at].trim()).is_some())
            && let Some(Some(rule)) = self.folded_rule(text)
        {
            return Some(WrittenAction::Reduce(Some(RuleReference::Written(rule))));
        }
        let first = text.as_bytes().first()?.to_ascii_lowercase();
        let verbs = self
            .verbs
            .iter()
            .filter(|(_, name)| !first.is_ascii() || name.as_bytes().first() == Some(&first));
        let mut spoken = verbs.filter_map(|(verb, name)| {
            self.verb_phrase(*verb, name.len() > 2, after_start(text, name)?, column, names)
        });
        let is_ascii = text.is_ascii();
        let verb_last = || {
            let mut verbs = self.verbs.iter().take_while(|_| !is_ascii).filter(|(_, name)| !name.is_ascii());
            verbs.find_map(|(verb, name)| {
                self.verb_phrase(*verb, true, text.strip_suffix(name.as_str())?, column, names)
            })
        };
        let bare_rule = || {
            (find_arrow(text).is_some() || self.labelled_rule(text).is_some())
                .then(|| self.rule_reference(text))?
                .map(|rule| WrittenAction::Reduce(Some(rule)))
        };
        let bare_state = || names.is_plausible(text).then_some(WrittenAction::Bare(text));
        let unwrapped = || {
            self.action(
                unwrap_brackets(text).filter(|inside| unwrap_brackets(inside).is_none())?,
                column,
                names,
            )
        };
        // `ACTION[0, a] = s3` names the entry that it comes from.
        let looked_up = || {
            let rest = after_start(text, "action")?;
            let mut signs = rest.match_indices('=').map(|(at, _)| at);
            let sign = signs.find(|&at| unwrap_brackets(rest[..at].trim()).is_some())?;
            self.action(rest[sign + 1..].trim(), column, names)
        };
        // `sH` is a shift to H, although `sh` is a shift too.
        let first = spoken.next();
        let named =
            (first == Some(WrittenAction::Shift(None)) && text.len() == 2).then(|| spoken.next()).flatten();
        named
            .or(first)
            .or_else(looked_up)
            .or_else(verb_last)
            .or_else(bare_rule)
            .or_else(bare_state)
            .or_else(unwrapped)
    }

    /// What `verb` followed by `rest` means. `in_full` tells a word from an initial.
    fn verb_phrase<'t>(
        &self,
        verb: Verb,
        in_full: bool,
        rest: &'t str,
        column: Option<Symbol>,
        names: &StateNames,
    ) -> Option<WrittenAction<&'t str>> {
        let is_apart = !rest.starts_with(|c: char| c.is_ascii_alphabetic());
        let is_bare = rest.trim_matches(['.', '!', ' ']).is_empty();
        let state = || {
            if is_bare {
                return Some(None);
            }
            let is_token = |text: &str| column.is_none() && self.whole_symbol(text).is_some();
            if let Some(name) = objects(rest)
                .find(|name| names.find(name).is_some() || (!is_token(name) && names.is_plausible(name)))
            {
                return Some(Some(name));
            }
            // `shift id` names the token, not a state.
            if objects(rest).any(is_token) && is_apart {
                return Some(None);
            }
            let is_name = |name: &&str| {
                !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_-'".contains(c))
            };
            objects(rest).last().filter(|name| in_full && is_apart && is_name(name)).map(Some)
        };
        match verb {
            Verb::Shift => state().map(WrittenAction::Shift),
            Verb::Goto => {
                // `GOTO(0, B) = 2` and `goto[0, B]` spell the entry out.
                let spelled_out = rest.trim_start().starts_with(['(', '[']) && rest.contains(',');
                let target = || rest.rsplit_once('=').map(|(_, name)| name.trim());
                if spelled_out { Some(target()) } else { state() }.map(WrittenAction::Goto)
            }
            Verb::Reduce if is_bare => Some(WrittenAction::Reduce(None)),
            Verb::Reduce => {
                let rules = || objects(rest).filter_map(|text| self.rule_reference(text));
                let rule = rules().find(|&rule| rule != RuleReference::Foreign).or_else(|| rules().next());
                // `reduce a S to S` names the right side first.
                let reversed = || {
                    let (body, head) = rest.rsplit_once(" to ")?;
                    self.rule_reference(&format!("{head} -> {body}"))
                };
                rule.or_else(reversed).map(|rule| WrittenAction::Reduce(Some(rule)))
            }
            Verb::Accept => is_bare.then_some(WrittenAction::Accept),
            // A trace may say why: `error: no action for b`.
            Verb::Error => {
                (is_bare || (column.is_none() && in_full && is_apart)).then_some(WrittenAction::Error)
            }
            Verb::Initial => (is_bare && column.is_none()).then_some(WrittenAction::Initial),
        }
    }

    /// The rule that the exercise calls `label`.
    pub(super) fn labelled_rule(&self, label: &str) -> Option<RuleId> {
        let index = self.words().labels.iter().position(|own| own.eq_ignore_ascii_case(label))?;
        self.grammar().rules().find(|&rule| self.grammar().rule(rule).written == Some(index))
    }

    /// `2`, `B -> b`, or both: `2 (B -> b)`. The rule written out counts.
    pub(super) fn rule_reference(&self, text: &str) -> Option<RuleReference> {
        if let Ok(number) = text.strip_suffix(".0").unwrap_or(text).parse::<u32>() {
            return Some(RuleReference::Number(number.into()));
        }
        if let Some(rule) = self.labelled_rule(text) {
            return Some(RuleReference::Written(rule));
        }
        let unnumbered = text.trim_end_matches(|c: char| c.is_ascii_digit() || c == ')').strip_suffix(" (");
        let rules = || std::iter::once(text).chain(unnumbered).filter_map(|text| self.folded_rule(text));
        rules()
            .flatten()
            .next()
            .map(RuleReference::Written)
            .or_else(|| rules().next().map(|_| RuleReference::Foreign))
    }
}

/// What is left of `text` after `word`, which is in lower case, whatever the case of `text`.
#[inline]
pub(crate) fn after_start<'t>(text: &'t str, word: &str) -> Option<&'t str> {
    let (first, wanted) = (*text.as_bytes().first()?, *word.as_bytes().first()?);
    if first.is_ascii() && first.to_ascii_lowercase() != wanted {
        return None;
    }
    let (start, rest) = text.split_at_checked(word.len())?;
    let is_same = start.eq_ignore_ascii_case(word)
        || (!start.is_ascii() && start.chars().flat_map(char::to_lowercase).eq(word.chars()));
    is_same.then_some(rest)
}

fn is_terse(text: &str) -> bool {
    matches!(text.as_bytes(), [b's' | b'r', digits @ ..] if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit))
}

pub(super) fn unwrap_brackets(text: &str) -> Option<&str> {
    let mut pairs = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>'), ('⟨', '⟩')].into_iter();
    pairs.find_map(|(open, close)| Some(text.strip_prefix(open)?.strip_suffix(close)?.trim()))
}

/// What follows a verb, with one more filler word or pair of brackets gone each time.
pub(super) fn objects(rest: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(rest.trim()), |&text| {
        // Nearly every cell ends here, as `s3` and `r2` do.
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let unfilled = || {
            let mut rests = FILLERS.iter().filter_map(|filler| Some((filler, after_start(text, filler)?)));
            rests
                .find(|(filler, rest)| !filler.is_ascii() || !rest.starts_with(char::is_alphabetic))
                .map(|(_, rest)| rest)
        };
        let unfilled_end = || {
            let fillers = if text.is_ascii() { &[][..] } else { FILLERS };
            fillers.iter().filter(|filler| !filler.is_ascii()).find_map(|filler| text.strip_suffix(filler))
        };
        let unmarked = || text.strip_prefix(['.', ':', '_', '#', '-', '→', '>']);
        unmarked().or_else(|| unwrap_brackets(text)).or_else(unfilled).or_else(unfilled_end).map(str::trim)
    })
    .take(12)
}
