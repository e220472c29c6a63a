//! Lists of rules or items among the working that led to them.

use rustc_hash::FxHashSet;

use super::phrases::{Arguments, Phrase, cuts, has_dot};
use super::transitions::numbered_state;
use super::words::{ADDS, DENIES, NONE, RESULT, mentions, word_starts};
use super::{Found, Layout, leaf};
use crate::document::{Block, Fault, Line, Node};
use crate::grammar::Item;
use crate::notation::item::find_arrow;
use crate::notation::{Form, WrittenItem};

/// Rules or items with no prose between them, and the text that introduces them.
#[derive(Default)]
struct Group {
    label: String,
    nodes: Vec<Node>,
    /// Whether a brace has closed it.
    is_closed: bool,
}

impl Layout<'_> {
    pub(super) fn list(&mut self, blocks: &[Block], form: Form) -> Found {
        let lines = with_heads(self.lines(blocks));
        let (mut groups, mentioned) = self.groups(&lines, form);
        if form != Form::Rule {
            self.drop_grammar(&mut groups);
        }
        groups.retain(|group| !group.nodes.is_empty());
        // All up to the last set whose items only have their dots moved for the next one is working.
        let is_working = |pair: &[Group]| pair[0].is_closed && self.comes_from(&pair[1], &pair[0], form);
        let working = groups.windows(2).rposition(is_working).map_or(0, |last| last + 1);
        groups.drain(..working);
        if !groups.is_empty() {
            return self.result(groups, form).map(|nodes| Some(Node::list(nodes)));
        }
        let says_none = |line: &Line| {
            self.lexicon.is_nothing(&line.text)
                || (mentions(&line.text, NONE) && !mentions(&line.text, &["not empty", "non-empty"]))
        };
        if form != Form::Rule && lines.iter().any(says_none) {
            return Ok(Some(Node::list([])));
        }
        Ok(Some(mentioned).filter(|nodes| !nodes.is_empty()).map(Node::list))
    }

    /// The groups, and the items that sentences mention.
    fn groups(&self, lines: &[Line], form: Form) -> (Vec<Group>, Vec<Node>) {
        let (mut groups, mut mentioned) = (vec![Group::default()], Vec::new());
        let mut arguments = Arguments::default();
        for line in lines {
            let mut phrases = self.phrases(without_reason(&line.text), form);
            if phrases.len() == 1 && self.is_broken_item(&line.text) {
                phrases = vec![Phrase::Text(""), Phrase::Item(line.text.clone())];
            }
            let adds = form != Form::Rule && mentions(&line.text, ADDS) && !mentions(&line.text, DENIES);
            let is_sentence = self.is_sentence(&phrases);
            for (index, phrase) in phrases.into_iter().enumerate() {
                let last = groups.len() - 1;
                match phrase {
                    Phrase::Text(text) => {
                        arguments.pass(text);
                        let is_named_set = !groups[last].label.is_empty() && !groups[last].nodes.is_empty();
                        if is_named_set && text.trim_start().starts_with('}') && !self.lexicon.uses('}') {
                            groups[last].is_closed = true;
                            groups.push(Group::default());
                            continue;
                        }
                        let is_label = index == 0 && text.contains(char::is_alphabetic);
                        if is_label && !groups[last].nodes.is_empty() {
                            groups.push(Group::default());
                        }
                        if let Some(group) =
                            groups.last_mut().filter(|group| is_label && group.nodes.is_empty())
                        {
                            text.clone_into(&mut group.label);
                        }
                    }
                    Phrase::Item(_) if arguments.is_inside => {}
                    Phrase::Item(item) if is_sentence && adds => {
                        let known =
                            cuts(&item).map(|(start, _)| start).find(|start| self.is_known(start, form));
                        groups[last].nodes.extend(known.map(|item| leaf(item, line.place)));
                    }
                    Phrase::Item(item) if is_sentence => mentioned.push(leaf(&item, line.place)),
                    Phrase::Item(item) => groups[last].nodes.push(leaf(&item, line.place)),
                }
            }
        }
        (groups, mentioned)
    }

    /// Leaves out rules that only restate the grammar beside its items.
    fn drop_grammar(&self, groups: &mut [Group]) {
        let is_rule = |node: &Node| {
            node.as_text().is_some_and(|text| !has_dot(text) && self.is_known(text, Form::Rule))
        };
        let nodes = || groups.iter().flat_map(|group| &group.nodes);
        if nodes().all(is_rule) {
            return;
        }
        let restated = self.members(nodes().filter(|node| is_rule(node)), Form::Rule).len();
        let is_whole_grammar = restated + 1 >= self.lexicon.grammar().rules().len().max(3);
        for group in groups {
            if is_whole_grammar || group.nodes.iter().all(is_rule) {
                group.nodes.retain(|node| !is_rule(node));
            }
        }
    }

    /// What the texts mean, however each is spelled.
    pub(super) fn members<'n>(
        &self,
        nodes: impl IntoIterator<Item = &'n Node>,
        form: Form,
    ) -> FxHashSet<String> {
        let mut members = FxHashSet::default();
        for text in nodes.into_iter().filter_map(Node::as_text) {
            for item in self.lexicon.items(text, form) {
                let Ok(WrittenItem::Known(item, lookaheads)) = item else {
                    members.insert(text.to_owned());
                    continue;
                };
                members.insert(item.index().to_string());
                members.extend(
                    lookaheads
                        .terminals
                        .iter()
                        .map(|terminal| format!("{} {}", item.index(), terminal.index())),
                );
            }
        }
        members
    }

    /// Whether the kernel of `group` is made by moving the dot in items of `source`, which is then only working.
    fn comes_from(&self, group: &Group, source: &Group, form: Form) -> bool {
        let cores = |group: &Group| -> Vec<Item> {
            let items =
                group.nodes.iter().filter_map(Node::as_text).flat_map(|text| self.lexicon.items(text, form));
            items
                .filter_map(|item| if let Ok(WrittenItem::Known(item, _)) = item { Some(item) } else { None })
                .collect()
        };
        let sources: FxHashSet<Item> = cores(source).into_iter().collect();
        let mut kernel = cores(group);
        kernel.retain(|&item| self.lexicon.grammar().dot(item) > 0);
        !kernel.is_empty() && kernel.iter().all(|item| sources.contains(&item.retreated()))
    }

    /// The group that is called the result, or that holds all the others; or else all of them, if
    /// they are parts of one set.
    fn result(&self, mut groups: Vec<Group>, form: Form) -> Result<Vec<Node>, Fault> {
        let only = |groups: &[Group], words: &[&str]| {
            let mut called = (0..groups.len()).filter(|&index| mentions(&groups[index].label, words));
            called.next().filter(|&index| called.next().is_none() && index + 1 == groups.len())
        };
        let members: Vec<_> = groups.iter().map(|group| self.members(&group.nodes, form)).collect();
        let all: FxHashSet<&String> = members.iter().flatten().collect();
        let whole = members.iter().rposition(|members| members.len() == all.len());
        let is_named = |group: &&Group| {
            word_starts(&group.label)
                .any(|word| word.starts_with(char::is_alphabetic) && numbered_state(word).is_some())
        };
        let cores =
            |members: &FxHashSet<String>| members.iter().filter(|member| !member.contains(' ')).count();
        // A core may come again with new lookaheads, so only a group that adds a core can be a rival.
        let overlaps = members.iter().map(FxHashSet::len).sum::<usize>() > all.len()
            && members.iter().all(|members| cores(members) == members.len());
        let is_one_set = !overlaps && groups.iter().filter(is_named).count() < 2;
        let called = || {
            only(&groups, RESULT).filter(|_| form != Form::Rule || !is_one_set).or(only(&groups, &["goto"]))
        };
        match called().or(whole) {
            Some(index) => Ok(groups.swap_remove(index).nodes),
            None if is_one_set => Ok(groups.into_iter().flat_map(|group| group.nodes).collect()),
            None => {
                Err(self.two_candidates(groups[0].nodes[0].place, groups[groups.len() - 1].nodes[0].place))
            }
        }
    }
}

/// Gives a line that opens with `|` or an arrow the head of the rule above it.
fn with_heads(mut lines: Vec<Line>) -> Vec<Line> {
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
    cut.map(|at| line[..at].trim_end())
        .filter(|item| has_dot(item) && find_arrow(item).is_some())
        .unwrap_or(line)
}
