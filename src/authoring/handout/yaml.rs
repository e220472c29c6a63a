//! The exercise file without its answers and comments, which students can grade themselves against.
//!
//! What the course's `grader.toml` says of conventions, marking and words is written in, so that it grades
//! alike on a student's machine.

use crate::authoring::draft::grammar_text;
use crate::document::{self, Node};
use crate::exercise::{Exercise, Part, Policy, VERB_KEYS};
use crate::grammar::{Lr0Accept, StartRule};
use crate::notation::{Column, Words};
use crate::question::{Points, Question};

type Entries<'a> = Vec<(&'a str, Option<Node>)>;

pub(crate) fn yaml(exercise: &Exercise) -> String {
    let tree = &exercise.source.tree;
    let kept = |key| (key, tree.get(key).cloned());
    let mut entries = vec![kept("version"), ("title", Some(Node::text(&exercise.title))), kept("hand_in")];
    entries.extend([
        kept("feedback"),
        ("marking", marking(exercise.policy)),
        ("words", words(&exercise.source.config.words)),
    ]);
    match tree.get("parts").and_then(Node::as_list) {
        None => entries.extend(part(exercise, 0, tree)),
        Some(nodes) => {
            let titled = |(index, node): (usize, &Node)| {
                section([vec![("title", node.get("title").cloned())], part(exercise, index, node)].concat())
            };
            entries.extend([
                kept("method"),
                ("parts", Some(Node::list(nodes.iter().enumerate().filter_map(titled)))),
            ]);
        }
    }
    document::to_yaml(&section(entries).unwrap_or_default())
}

/// Part number `index`, which is written at `node`.
fn part<'a>(exercise: &Exercise, index: usize, node: &Node) -> Entries<'a> {
    let (part, kept) = (&exercise.parts[index], |key| (key, node.get(key).cloned()));
    let questions = exercise.questions.iter().filter(|question| question.part == index);
    let mut entries = vec![
        kept("text"),
        kept("method"),
        ("grammar", part.given.as_ref().map(|given| Node::text(grammar_text(&given.rules)))),
        kept("precedence"),
        ("conventions", conventions(exercise, part)),
    ];
    entries.extend(spellings(part));
    entries.push(("questions", Some(Node::list(questions.map(|each| question(exercise, each))))));
    entries
}

/// A question that cannot be marked without its `language` is left to be marked by hand.
fn question(exercise: &Exercise, question: &Question) -> Node {
    let mut sources = std::iter::successors(Some(question), |each| Some(&exercise.questions[each.of?]));
    if sources.any(|each| each.node.get("language").is_some()) {
        let fields = [&question.id, "manual", &question.points.to_string(), &question.prompt];
        return Node::map(["id", "kind", "points", "prompt"].into_iter().zip(fields.map(Node::text)));
    }
    question.without_expected()
}

/// The start rule and the numbering are read off the grammar, as its form can beat the course's word.
fn conventions(exercise: &Exercise, part: &Part) -> Option<Node> {
    let (set, grammar) = (part.conventions.or(&exercise.source.config.conventions), part.key()?.grammar());
    let start_rule = match grammar.start_rule() {
        StartRule::Added => "added",
        StartRule::Given => "given",
        StartRule::None => "none",
    };
    let first_rule = grammar.number(grammar.rules_of(grammar.written_start())[0]);
    let lr0_accept = |accept| if accept == Lr0Accept::End { "end" } else { "every-column" };
    section([
        ("start_rule", set.start_rule.map(|_| text(start_rule))),
        ("start_symbol", set.start_symbol.map(text)),
        ("first_rule", set.first_rule.and(first_rule).map(text)),
        ("end_marker", set.end_marker.map(text)),
        ("shift_end_marker", set.shift_end_marker.map(text)),
        ("lr0_accept", set.lr0_accept.map(lr0_accept).map(text)),
        ("first_epsilon", set.first_epsilon.map(text)),
        ("follow_end_marker", set.follow_end_marker.map(text)),
    ])
}

/// The part's `lexemes` and `labels`, those that it inherits among them.
fn spellings<'a>(part: &Part) -> Entries<'a> {
    let Some(key) = part.key() else { return Vec::new() };
    let (grammar, words) = (key.grammar(), key.lexicon.words());
    let is_token = |name: &str| grammar.terminals().any(|terminal| grammar.name(terminal) == name);
    let lexemes = words.lexemes.iter().filter(|(token, _)| is_token(token));
    vec![
        ("lexemes", section(lexemes.map(|(token, spellings)| (token.as_str(), list(spellings))))),
        ("labels", list(&words.labels)),
    ]
}

fn marking(mut policy: Policy) -> Option<Node> {
    let mut usual = Policy::default();
    let changed = |value: bool, usual: bool| (value != usual).then(|| text(value));
    let prices = changed(policy.prices.are_on, usual.prices.are_on).or_else(|| {
        let price = |((code, own), (_, usual)): ((_, &mut u8), (_, &mut u8))| {
            (code, (own != usual).then(|| text(Points(u64::from(*own)))))
        };
        section(policy.prices.by_code().zip(usual.prices.by_code()).map(price))
    });
    section([
        ("follow_through", changed(policy.follow_through, usual.follow_through)),
        ("all_or_nothing", changed(policy.all_or_nothing, usual.all_or_nothing)),
        ("prices", prices),
    ])
}

fn words(words: &Words) -> Option<Node> {
    fn of<T: PartialEq>(spellings: &[(T, String)], meaning: &T) -> Option<Node> {
        list(spellings.iter().filter(|(each, _)| each == meaning).map(|(_, word)| word))
    }
    let verbs = VERB_KEYS.map(|(key, verb)| (key, of(&words.verbs, &verb)));
    section(verbs.into_iter().chain(Column::ALL.map(|column| (column.key(), of(&words.headings, &column)))))
}

fn text(value: impl ToString) -> Node {
    Node::text(value.to_string())
}

/// A list of the names, if there are any.
fn list<'a>(names: impl IntoIterator<Item = &'a String>) -> Option<Node> {
    let names: Vec<Node> = names.into_iter().map(Node::text).collect();
    (!names.is_empty()).then(|| Node::list(names))
}

/// A map of the entries that have a value, if any has.
fn section<'a>(entries: impl IntoIterator<Item = (&'a str, Option<Node>)>) -> Option<Node> {
    let entries: Vec<(&str, Node)> =
        entries.into_iter().filter_map(|(key, node)| Some((key, node?))).collect();
    (!entries.is_empty()).then(|| Node::map(entries))
}
