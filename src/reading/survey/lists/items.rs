//! Lists of rules or items, among the working that led to them.

use std::collections::BTreeSet;

use crate::document::Fault;
use crate::grammar::{Item, Symbol, Terminal};
use crate::notation::{Answer, Form, Lexicon, Unreadable, WrittenItem, find_arrow};
use crate::reading::find::{Context, Find, Standing};
use crate::reading::page::{Piece, Text, passages, texts};
use crate::reading::prose::{has_dot, is_like_item, numbered_state, unnumbered};
use crate::reading::survey::phrases::{
    Arguments, Phrase, cuts, is_broken_item, is_known, is_sentence, phrases, set_in_sentence,
};
use crate::reading::words::{ADDS, DENIES, NONE, RESULT, after_word, mentions, word_starts};

/// A rule or an item, and the line that it stands on.
struct Entry<'t> {
    line: &'t Text,
    read: Vec<Result<WrittenItem, Unreadable>>,
    /// Whether it has no dot and is a rule of the grammar.
    is_rule: bool,
}

/// Entries with no prose between them, and the text that introduces them.
#[derive(Default)]
struct Group<'t> {
    label: &'t str,
    entries: Vec<Entry<'t>>,
    /// Whether a brace has closed it.
    is_closed: bool,
}

pub(crate) fn find(context: Context<'_>, pieces: &[Piece<'_>]) -> Vec<Find> {
    let (lexicon, form) = (context.lexicon, context.wanted.form());
    let mut finds = Vec::new();
    // Under the question's own label, headings only divide one answer's working.
    for passage in if context.is_labelled { vec![pieces] } else { passages(pieces).collect() } {
        let lines = with_heads(texts(lexicon, passage));
        let (mut groups, mentioned) = groups(lexicon, &lines, form);
        if form != Form::Rule {
            drop_grammar(lexicon, &mut groups);
        }
        groups.retain(|group| !group.entries.is_empty());
        let find = |entries: &mut dyn Iterator<Item = &Entry<'_>>, standing: Standing| {
            let (mut items, mut faults, mut blocks): (Vec<_>, Vec<Fault>, Vec<_>) = Default::default();
            for entry in entries {
                faults.extend(
                    entry.read.iter().filter_map(|item| Some(item.clone().err()?.at(entry.line.place))),
                );
                items.extend(entry.read.iter().cloned());
                blocks.push(entry.line.block);
            }
            Find::new(Answer::Items(lexicon.set_of(items, form)), faults).in_blocks(blocks).standing(standing)
        };
        // A set whose items only have their dots moved for the next one is working, and so is all before it.
        let leads_on = |pair: &[Group<'_>]| {
            (pair[0].is_closed || !context.is_labelled) && pair[1].comes_from(lexicon, &pair[0])
        };
        let last = groups.windows(2).rposition(leads_on).map_or(0, |at| at + 1);
        let results = results(&groups[last..], form, context.is_labelled);
        for (index, group) in groups.iter().enumerate().filter(|_| groups.len() > 1) {
            let standing =
                if index >= last && results.is_none() { Standing::Plain } else { Standing::Working };
            finds.push(Find {
                after: group.goto_symbol(lexicon),
                ..find(&mut group.entries.iter(), standing)
            });
        }
        if let Some(results) = results.filter(|results| !results.is_empty()) {
            let find = find(&mut results.iter().flat_map(|group| &group.entries), Standing::Plain);
            finds.push(Find { after: results[0].goto_symbol(lexicon), ..find });
        }
        let says_none = |line: &&Text| {
            lexicon.is_nothing(unnumbered(&line.text))
                || (mentions(&line.text, NONE) && !mentions(&line.text, &["not empty", "non-empty"]))
        };
        match lines.iter().find(says_none).filter(|_| form != Form::Rule) {
            _ if !groups.is_empty() => {}
            Some(line) => finds.push(find(&mut std::iter::empty(), Standing::Bare).in_blocks([line.block])),
            None => {
                finds.extend((!mentioned.is_empty()).then(|| find(&mut mentioned.iter(), Standing::Bare)))
            }
        }
    }
    finds
}

/// The groups, and the items that sentences mention.
fn groups<'t>(lexicon: &Lexicon, lines: &'t [Text], form: Form) -> (Vec<Group<'t>>, Vec<Entry<'t>>) {
    let (mut groups, mut open, mut mentioned) = (Vec::new(), Group::default(), Vec::new());
    let mut arguments = Arguments::default();
    // Lookaheads are told from a remark whether or not they are asked for.
    let cut_as = if form == Form::Rule { form } else { Form::ItemWithLookaheads };
    for line in lines {
        let entry = |text: &str| Entry {
            line,
            read: lexicon.items(text, form).into_vec(),
            is_rule: form != Form::Rule && !has_dot(text) && is_known(lexicon, text, Form::Rule),
        };
        let mut phrases = phrases(lexicon, without_reason(&line.text), cut_as);
        if phrases.len() == 1 && is_broken_item(lexicon, &line.text) {
            phrases = vec![Phrase::Text(""), Phrase::Item(line.text.clone())];
        }
        let adds = form != Form::Rule && mentions(&line.text, ADDS) && !mentions(&line.text, DENIES);
        let mut is_sentence = is_sentence(lexicon, &phrases);
        if let Some(set) = is_sentence.then(|| set_in_sentence(&phrases)).flatten() {
            (phrases, is_sentence) = (set, false);
        }
        for (index, phrase) in phrases.into_iter().enumerate() {
            match phrase {
                Phrase::Text(text) => {
                    arguments.pass(text);
                    let is_label = index == 0 && (text.contains(char::is_alphabetic) || text == "{");
                    open.is_closed =
                        !open.label.is_empty() && text.trim_start().starts_with('}') && !lexicon.uses('}');
                    if (is_label || open.is_closed) && !open.entries.is_empty() {
                        groups.push(std::mem::take(&mut open));
                    }
                    open.label = if is_label { text } else { open.label };
                }
                Phrase::Item(_) if arguments.is_inside => {}
                Phrase::Item(item) if is_sentence && adds => open.entries.extend(
                    cuts(&item)
                        .find(|(start, _)| is_known(lexicon, start, cut_as))
                        .map(|(start, _)| entry(start)),
                ),
                Phrase::Item(item) if is_sentence => mentioned.push(entry(&item)),
                // Where rules are asked for, items are other work.
                Phrase::Item(item)
                    if form == Form::Rule
                        && has_dot(&item)
                        && is_known(lexicon, &item, Form::ItemWithLookaheads) => {}
                Phrase::Item(item) => open.entries.push(entry(&item)),
            }
        }
    }
    groups.push(open);
    (groups, mentioned)
}

/// Leaves out rules that only restate the grammar beside its items.
fn drop_grammar(lexicon: &Lexicon, groups: &mut [Group<'_>]) {
    let rules = groups.iter().flat_map(|group| &group.entries).filter(|entry| entry.is_rule);
    let is_whole_grammar =
        rules.map(|entry| entry.read.len()).sum::<usize>() + 1 >= lexicon.grammar().rules().len().max(3);
    for group in groups {
        if is_whole_grammar || group.entries.iter().all(|entry| entry.is_rule) {
            group.entries.retain(|entry| !entry.is_rule);
        }
    }
}

/// What an item says, however it is spelled: its core and one lookahead, or else its text.
type Member = Result<(Item, Option<Terminal>), String>;

impl Group<'_> {
    fn members(&self) -> BTreeSet<Member> {
        let members = |item: &Result<WrittenItem, Unreadable>| match item {
            Ok(WrittenItem::Known(item, lookaheads)) => {
                lookaheads.terminals.iter().map(Some).chain([None]).map(|each| Ok((*item, each))).collect()
            }
            Ok(WrittenItem::Foreign { text, .. }) | Err(Unreadable { cause: text, .. }) => {
                vec![Err(text.clone())]
            }
        };
        self.entries.iter().flat_map(|entry| &entry.read).flat_map(members).collect()
    }

    /// The symbol in a label such as `goto(I0, A) =`.
    fn goto_symbol(&self, lexicon: &Lexicon) -> Option<Symbol> {
        let arguments = word_starts(self.label).find_map(|start| after_word(start, &["goto", "go"]))?;
        let mut symbols = lexicon.symbols_at(arguments.split_once(',')?.1.trim_start()).into_iter();
        symbols.find(|(_, rest)| rest.trim_start().starts_with([')', ']'])).map(|(symbol, _)| symbol)
    }

    /// Whether its kernel is made by moving the dot in items of `source`.
    fn comes_from(&self, lexicon: &Lexicon, source: &Self) -> bool {
        let sources = source.members();
        let mut kernel = self
            .members()
            .into_iter()
            .flatten()
            .map(|(item, _)| item)
            .filter(|&item| lexicon.grammar().dot(item) > 0)
            .peekable();
        kernel.peek().is_some() && kernel.all(|item| sources.contains(&Ok((item.retreated(), None))))
    }
}

/// The group that is called the result, or that holds all the others; or else all of them, if they are parts of one
/// set. `None` if they are rivals.
fn results<'g, 't>(groups: &'g [Group<'t>], form: Form, is_labelled: bool) -> Option<&'g [Group<'t>]> {
    let only = |words: &[&str]| {
        let mut called = (0..groups.len()).filter(|&index| mentions(groups[index].label, words));
        called.next().filter(|&index| called.next().is_none() && index + 1 == groups.len())
    };
    let members: Vec<_> = groups.iter().map(Group::members).collect();
    let all: BTreeSet<&Member> = members.iter().flatten().collect();
    // Rounds of working grow, and a remark after the result repeats little of it.
    let is_whole = |&at: &usize| {
        members[at].len() == all.len()
            && members[at + 1..].iter().all(|later| later.len() * 5 <= all.len() * 3)
    };
    let whole = (0..members.len()).rev().find(is_whole);
    let is_named = |group: &&Group<'_>| {
        word_starts(group.label)
            .any(|word| word.starts_with(char::is_alphabetic) && numbered_state(word).is_some())
    };
    // A core may come again with new lookaheads, so only groups of bare cores overlap as rivals do.
    let overlaps = members.iter().map(BTreeSet::len).sum::<usize>() > all.len()
        && all.iter().all(|member| !matches!(member, Ok((_, Some(_)))));
    let is_one_set = !overlaps
        && groups.iter().filter(is_named).count() < 2
        && (is_labelled || groups.len() < 2 || form != Form::Rule);
    let called = only(RESULT).filter(|_| form != Form::Rule || !is_one_set).or(only(&["goto"]));
    match called.or(whole) {
        Some(index) => Some(&groups[index..=index]),
        None => is_one_set.then_some(groups),
    }
}

/// Gives a line that opens with `|` or an arrow the head of the rule above it.
pub(crate) fn with_heads(mut lines: Vec<Text>) -> Vec<Text> {
    let mut head = String::new();
    for line in &mut lines {
        let arrow = find_arrow(&line.text);
        let body = line
            .text
            .strip_prefix('|')
            .or(arrow.filter(|&(start, _)| start == 0).map(|(_, end)| &line.text[end..]));
        match (body, arrow) {
            (Some(body), _) if !head.is_empty() => line.text = format!("{head} -> {}", body.trim()),
            (_, Some((start, _))) if start < 80 => line.text[..start].trim().clone_into(&mut head),
            _ => head.clear(),
        }
    }
    lines
}

/// A line without the reason that follows its item, and may quote others.
fn without_reason(line: &str) -> &str {
    let cut = ["  // ", ", since ", ", because "].iter().filter_map(|mark| line.find(mark)).min();
    cut.map(|at| line[..at].trim_end()).filter(|item| is_like_item(item)).unwrap_or(line)
}
