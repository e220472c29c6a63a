//! Rules and items. Text is matched against the grammar's rules, not split first: that settles
//! unspaced bodies, and terminals such as `,` and `.` that look like notation.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::words::{ARROWS, DOTS};
use super::{Lexicon, Members, Unreadable, excerpt, print};
use crate::grammar::{Item, Nonterminal, RuleId, StartRule, Symbol, TerminalSet};
use crate::lr::Method;

/// What a piece of text is expected to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// No dot. A rule is read as its first item.
    Rule,
    Item,
    ItemWithLookaheads,
}

impl Form {
    /// The form of the method's items.
    pub fn of(method: Method) -> Self {
        if method.has_lookaheads() { Self::ItemWithLookaheads } else { Self::Item }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum WrittenItem {
    Known(Item, Members),
    /// Made of the grammar's symbols, but no item of it: a wrong answer, not an unreadable one.
    Foreign {
        head: Option<Nonterminal>,
        text: String,
    },
}

impl WrittenItem {
    pub fn known(&self) -> Option<Item> {
        if let Self::Known(item, _) = self { Some(*item) } else { None }
    }
}

type Readings = SmallVec<[WrittenItem; 1]>;

/// No item is this long, and trying every way to read it would be slow.
const LONGEST_ITEM: usize = 4_000;

/// The first arrow in `text`: where it starts and where it ends.
pub(crate) fn find_arrow(text: &str) -> Option<(usize, usize)> {
    let may_start = |c: char| matches!(c, '-' | ':' | '=') || !c.is_ascii();
    let mut starts = text.char_indices().filter(|&(_, c)| may_start(c));
    starts.find_map(|(at, _)| {
        Some((at, at + ARROWS.iter().find(|&&arrow| text[at..].starts_with(arrow))?.len()))
    })
}

impl Lexicon {
    /// Every item in `text`: one, or several separated by lines, commas or `|`.
    pub fn items(&self, text: &str, form: Form) -> SmallVec<[Result<WrittenItem, Unreadable>; 1]> {
        if let Some(&item) = (form == Form::Item).then(|| self.printed_items().get(text)).flatten() {
            return smallvec![Ok(WrittenItem::Known(item, Members::default()))];
        }
        let mut items = SmallVec::new();
        if self.is_nothing(text) {
            return items;
        }
        let all_read =
            self.read(text, |text| self.each_item(text, form).into_iter().collect::<Result<Readings, _>>());
        match all_read {
            Ok(read) => items.extend(read.into_iter().map(Ok)),
            Err(_) => items = self.each_item(self.fold(text).trim(), form),
        }
        items
    }

    /// A whole class writes the same few items, so those of a small grammar are read only once.
    fn printed_items(&self) -> &FxHashMap<String, Item> {
        const MOST_ITEMS: usize = 100;
        self.printed_items.get_or_init(|| {
            let grammar = self.grammar();
            let items = grammar.rules().flat_map(|rule| {
                (0..=grammar.rule(rule).body.len().min(12)).map(move |dot| grammar.item(rule, dot))
            });
            let read = |item| {
                let text = print::core(grammar, item);
                let is_plain = self.fold(&text) == text
                    && self.each_item(&text, Form::Item)[..]
                        == [Ok(WrittenItem::Known(item, Members::default()))];
                is_plain.then_some((text, item))
            };
            items.take(MOST_ITEMS).filter_map(read).collect()
        })
    }

    /// Exactly one item or rule.
    pub fn item(&self, text: &str, form: Form) -> Result<WrittenItem, Unreadable> {
        self.read(text, |text| {
            self.one_item(text, form)?.into_iter().next().ok_or_else(|| no_arrow(text, form))
        })
    }

    /// The rule that folded `text` spells. `Some(None)` is a rule that the grammar does not have.
    pub(super) fn folded_rule(&self, text: &str) -> Option<Option<RuleId>> {
        match self.one_item(text, Form::Rule).ok()?.as_slice() {
            [WrittenItem::Known(item, _), ..] => Some(Some(self.grammar().rule_of(*item))),
            _ => Some(None),
        }
    }

    fn each_item(&self, text: &str, form: Form) -> SmallVec<[Result<WrittenItem, Unreadable>; 1]> {
        let text = text.strip_prefix('{').and_then(|inside| inside.strip_suffix('}')).map_or(text, str::trim);
        let whole = if text.contains('\n') { Err(no_arrow(text, form)) } else { self.one_item(text, form) };
        if let Ok(read) = &whole
            && read.iter().all(|item| matches!(item, WrittenItem::Known(..)))
        {
            return read.iter().cloned().map(Ok).collect();
        }
        let lines = text.lines().map(str::trim).filter(|line| !["", "{", "}", "},", ","].contains(line));
        let mut items = SmallVec::new();
        for piece in lines.flat_map(|line| self.pieces(line, form)) {
            match self.one_item(piece, form) {
                Ok(read) => items.extend(read.into_iter().map(Ok)),
                Err(unreadable) => items.push(Err(unreadable)),
            }
        }
        items
    }

    /// Cuts a line before the head of each arrow but the first, unless it is one item as it stands.
    fn pieces<'t>(&self, line: &'t str, form: Form) -> Vec<&'t str> {
        if matches!(self.one_item(line, form).as_deref(), Ok([WrittenItem::Known(..), ..])) {
            return vec![line];
        }
        let opener = line.chars().next().filter(|c| matches!(c, '[' | '(' | '⟨'));
        let mut pieces = Vec::new();
        let (mut start, mut searched) = (0, find_arrow(line).map_or(line.len(), |(_, end)| end));
        while let Some((arrow, end)) = find_arrow(&line[searched..]) {
            let between = line[searched..searched + arrow].trim_end();
            let starts = between.char_indices().rev().take(64).map(|(at, _)| at);
            let head = starts
                .filter(|&at| matches!(self.whole_symbol(&between[at..]), Some(Symbol::Nonterminal(_))))
                .last();
            let word = between.rfind([' ', ',', ';', '[']).map(|at| at + 1);
            if let Some(head) = head.or(word).filter(|_| !between.ends_with(['\'', '"']) || head.is_some()) {
                let before = between[..head].trim_end();
                let before = opener.and_then(|opener| before.strip_suffix(opener)).unwrap_or(before);
                let piece = line[start..searched + before.len()].trim();
                pieces.push(piece.strip_suffix([',', ';']).unwrap_or(piece).trim_end());
                start = searched + before.len();
            }
            searched += end;
        }
        pieces.push(line[start..].trim());
        pieces
    }

    /// One head and one arrow. Alternatives, and rules that the grammar has twice, give several items.
    fn one_item(&self, text: &str, form: Form) -> Result<Readings, Unreadable> {
        let (arrow, end) =
            find_arrow(text).filter(|_| text.len() <= LONGEST_ITEM).ok_or_else(|| no_arrow(text, form))?;
        let (closer, name) = self.head(text[..arrow].trim());
        let right = self.trim_closers(text[end..].trim(), closer);
        let grammar = self.grammar();
        let head = self.whole_symbol(name).and_then(Symbol::nonterminal);
        // Any new name may stand for the added start symbol.
        let is_in_name =
            |c: char| c.is_lowercase() || c.is_uppercase() || !(c.is_alphabetic() || " :".contains(c));
        // Chinese leaves no space between a word and the head after it, so there only a prime shows a new name.
        let is_one_word = name.chars().all(is_in_name) || (name.ends_with('\'') && !name.contains(' '));
        let is_new_name = self.whole_symbol(name).is_none() && !name.is_empty() && is_one_word;
        let renames_start =
            grammar.start_rule() == StartRule::Added || grammar.name(grammar.start()).ends_with('\'');
        let meant = head.or((is_new_name && renames_start).then(|| grammar.start()));

        let unpunctuated =
            right.strip_suffix([',', ';']).map(|right| self.trim_closers(right.trim_end(), closer));
        let known =
            |right: &str| meant.map_or(Ok(Readings::new()), |head| self.known_items(head, right, form));
        for right in std::iter::once(right).chain(unpunctuated) {
            let items = known(right)?;
            if !items.is_empty() {
                return Ok(items);
            }
        }
        if head.is_none() && !(is_new_name && name.ends_with('\'')) && self.whole_symbol(name).is_none() {
            return Err(if name.is_empty() {
                Unreadable::new(
                    format!("`{}` has no head", excerpt(text)),
                    "write the nonterminal before the arrow",
                )
            } else {
                self.unknown(name)
            });
        }
        let mut items = Readings::new();
        let alternatives = self.alternatives(unpunctuated.unwrap_or(right));
        for alternative in &alternatives {
            let read = if alternatives.len() > 1 { known(alternative)? } else { Readings::new() };
            if read.is_empty() {
                self.check_symbols(alternative)?;
                let text =
                    if alternatives.len() > 1 { format!("{name} -> {alternative}") } else { text.to_owned() };
                items.push(WrittenItem::Foreign { head, text: excerpt(&text).into_owned() });
            }
            items.extend(read);
        }
        Ok(items)
    }

    /// Passes over a bullet, a number or an opening bracket. Gives the bracket's closer and the head.
    fn head<'t>(&self, mut left: &'t str) -> (Option<char>, &'t str) {
        let mut closer = None;
        while self.whole_symbol(left).is_none() {
            let is_mark = |c: char| c.is_ascii_digit() || "[({⟨-*•·.):+ ".contains(c);
            let Some(mark) = left.chars().next().filter(|&c| is_mark(c)) else { break };
            closer = match mark {
                '[' => Some(']'),
                '(' => Some(')'),
                '⟨' => Some('⟩'),
                '{' => closer.or(Some('}')),
                ')' => None,
                _ => closer,
            };
            left = &left[mark.len_utf8()..];
        }
        (closer, left)
    }

    fn trim_closers<'t>(&self, right: &'t str, closer: Option<char>) -> &'t str {
        let is_stray_brace = !self.uses('}') && right.matches('}').count() > right.matches('{').count();
        let right = right.strip_suffix('}').filter(|_| is_stray_brace).unwrap_or(right).trim_end();
        closer.and_then(|closer| right.strip_suffix(closer)).unwrap_or(right).trim_end()
    }

    fn alternatives<'t>(&self, right: &'t str) -> Vec<&'t str> {
        let bars = right
            .match_indices('|')
            .map(|(at, _)| at)
            .filter(|&at| !right[at + 1..].starts_with(['\'', '"']) || right[..at].ends_with(' '));
        let mut start = 0;
        let cut = |end: usize| right[std::mem::replace(&mut start, end + 1)..end].trim();
        bars.chain([right.len()]).map(cut).collect()
    }

    /// Fails if a would-be item holds something that is neither a symbol nor notation.
    fn check_symbols(&self, right: &str) -> Result<(), Unreadable> {
        let is_notation =
            |c: char| DOTS.iter().any(|dot| dot.starts_with(c)) || (".,/;{}[]".contains(c) && !self.uses(c));
        self.split(&right.replace(is_notation, " ")).map(drop)
    }

    /// The items of `head` that `right` can mean. The expected form wins, then the body that takes
    /// up more of the text, then the one that does so with fewer symbols.
    fn known_items(&self, head: Nonterminal, right: &str, form: Form) -> Result<Readings, Unreadable> {
        let grammar = self.grammar();
        let mut best: SmallVec<[(Item, Members); 1]> = smallvec![];
        let mut best_rank = (true, usize::MAX, usize::MAX);
        for &rule in grammar.rules_of(head) {
            self.match_rule(rule, right, form, |item, tail| {
                // In `S' -> . S $` the marker is the lookahead, whether or not it is meant as part of the rule.
                let marker = || {
                    let is_marker = grammar.accepts_by(rule)
                        && self.whole_symbol(tail) == Some(grammar.end_marker().into());
                    is_marker.then(|| Members {
                        terminals: TerminalSet::of(grammar.end_marker()),
                        ..Members::default()
                    })
                };
                let Some(lookaheads) =
                    self.lookaheads(tail, form, grammar.ends_in_marker(rule)).or_else(marker)
                else {
                    return;
                };
                let unexpected = tail.is_empty() == (form == Form::ItemWithLookaheads);
                let rank = (unexpected, tail.len(), grammar.rule(rule).body.len());
                if rank < best_rank {
                    best_rank = rank;
                    best.clear();
                }
                if rank == best_rank && best.iter().all(|(known, _)| *known != item) {
                    best.push((item, lookaheads));
                }
            });
        }
        let spelling = |item: Item| (&grammar.rule(grammar.rule_of(item)).body, grammar.dot(item));
        if let Some(pair) = best.windows(2).find(|pair| spelling(pair[0].0) != spelling(pair[1].0)) {
            let [one, other] = [0, 1].map(|index| super::print::core(grammar, pair[index].0));
            let cause = format!("`{}` could mean `{one}` or `{other}`", excerpt(right));
            return Err(Unreadable::new(cause, "write the one you mean, with its spaces and quotes"));
        }
        Ok(best.into_iter().map(|(item, lookaheads)| WrittenItem::Known(item, lookaheads)).collect())
    }

    /// Calls `found` with each item of `rule` that `right` starts with, and the text after it.
    fn match_rule<'t>(&self, rule: RuleId, right: &'t str, form: Form, mut found: impl FnMut(Item, &'t str)) {
        let grammar = self.grammar();
        let body = &grammar.rule(rule).body;
        // A keyboard has no ε, and a right side that is only `e` can be nothing else.
        let is_plain_e = body.is_empty() && right.trim() == "e" && self.whole_symbol("e").is_none();
        let right = if is_plain_e { "" } else { right };
        let skip_empty =
            |text: &'t str| if body.is_empty() { self.after_empty(text).unwrap_or(text) } else { text };
        let mut finish = |dot: usize, text: &'t str| {
            let rest = body[dot..].iter().try_fold(text, |text, &symbol| self.after_symbol(text, symbol));
            let Some(rest) = rest.map(skip_empty) else { return };
            // Books differ on whether the start rule shows the end marker.
            let optional_marker = grammar.accepts_by(rule) && !grammar.shifts_end_marker();
            let rest = self
                .after_symbol(rest, grammar.end_marker().into())
                .filter(|after| {
                    optional_marker && (form != Form::ItemWithLookaheads || !after.trim().is_empty())
                })
                .unwrap_or(rest);
            found(grammar.item(rule, dot), rest.trim());
        };
        if form == Form::Rule {
            return finish(0, right);
        }
        let mut text = skip_empty(right);
        for dot in 0..=body.len() {
            let here = text.trim_start();
            let after_dot =
                here.strip_prefix('.').or_else(|| DOTS.iter().find_map(|dot| here.strip_prefix(dot)));
            after_dot.into_iter().for_each(|rest| finish(dot, rest));
            match body.get(dot).and_then(|&symbol| self.after_symbol(text, symbol)) {
                Some(rest) => text = rest,
                None => return,
            }
        }
    }

    /// What may follow a body: nothing, or a comma and lookaheads.
    fn lookaheads(&self, tail: &str, form: Form, after_marker: bool) -> Option<Members> {
        if tail.is_empty() {
            return Some(Members::default());
        }
        let bracketed = tail.starts_with(|c| matches!(c, '{' | '[' | '(') && !self.uses(c)).then_some(tail);
        let list = tail
            .strip_prefix(|c| c == ',' || (c == ';' && !self.uses(c)))
            .or(bracketed)
            .filter(|_| form != Form::Rule)?
            .trim();
        if after_marker && list == "?" {
            return Some(Members::default());
        }
        let members = self.folded_members(list).ok().filter(|members| members.strays.is_empty())?;
        // In an LR(0) item, `, x` after a shorter rule is a wrong body wherever `,` is a terminal.
        let is_lookahead = form == Form::ItemWithLookaheads || !tail.starts_with(|c| self.uses(c));
        (is_lookahead && members != Members::default()).then_some(members)
    }
}

fn no_arrow(text: &str, form: Form) -> Unreadable {
    let (what, example) = match form {
        Form::Rule => ("a rule", "A -> x y"),
        Form::Item => ("an item", "A -> x . y"),
        Form::ItemWithLookaheads => ("an item", "[A -> x . y, a/b]"),
    };
    Unreadable::new(format!("`{}` is not {what}", excerpt(text)), format!("write it as `{example}`"))
}
