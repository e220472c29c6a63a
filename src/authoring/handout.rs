//! What students get, as an exercise file or as Markdown.

use super::draft::grammar_text;
use crate::document::{self, Node};
use crate::exercise::{Exercise, Policy, given_rows};
use crate::grammar::{Lr0Accept, StartRule};

impl Exercise {
    /// The exercise without `expected` answers and comments. What the course's `grader.toml` says of
    /// conventions and marking is written in, so that it grades alike on a student's machine.
    pub(crate) fn handout_yaml(&self) -> String {
        let tree = &self.source.tree;
        let kept = |key: &str| tree.get(key).cloned();
        let question = |question: &Node| {
            let entries = question.as_map().unwrap_or_default().iter();
            let entries = entries.filter(|entry| !entry.key.trim().eq_ignore_ascii_case("expected"));
            Node::map(entries.map(|entry| (entry.key.as_str(), entry.node.clone())))
        };
        let questions = tree.get("questions").and_then(Node::as_list).unwrap_or_default();
        let changed = |value: bool, default: bool| (value != default).then(|| Node::text(value.to_string()));
        let marking = section([
            ("follow_through", changed(self.policy.follow_through, Policy::default().follow_through)),
            ("all_or_nothing", changed(self.policy.all_or_nothing, Policy::default().all_or_nothing)),
        ]);
        let handout = section([
            ("version", kept("version")),
            ("title", Some(Node::text(&self.title))),
            ("method", kept("method")),
            ("grammar", Some(Node::text(grammar_text(&self.source.rules)))),
            ("precedence", kept("precedence")),
            ("conventions", self.conventions_in_force()),
            ("feedback", kept("feedback")),
            ("marking", marking),
            ("questions", Some(Node::list(questions.iter().map(question)))),
        ]);
        document::to_yaml(&handout.unwrap_or_default())
    }

    /// The start rule and the numbering are read off the grammar, as its form can beat the course's word.
    fn conventions_in_force(&self) -> Option<Node> {
        let (set, grammar) =
            (self.parts[0].conventions.or(&self.source.config.conventions), self.key.grammar());
        let start_rule = match grammar.start_rule() {
            StartRule::Added => "added",
            StartRule::Given => "given",
            StartRule::None => "none",
        };
        let first_rule = grammar.number(grammar.rules_of(grammar.written_start())[0]);
        let lr0_accept = |accept| if accept == Lr0Accept::End { "end" } else { "every-column" };
        section([
            ("start_rule", set.start_rule.map(|_| Node::text(start_rule))),
            ("start_symbol", set.start_symbol.map(Node::text)),
            ("first_rule", set.first_rule.and(first_rule).map(|number| Node::text(number.to_string()))),
            ("end_marker", set.end_marker.map(Node::text)),
            ("shift_end_marker", set.shift_end_marker.map(|shifts| Node::text(shifts.to_string()))),
            ("lr0_accept", set.lr0_accept.map(lr0_accept).map(Node::text)),
        ])
    }

    pub(crate) fn handout_markdown(&self) -> String {
        let rules = textwrap::indent(&self.parts[0].numbered_rules().join("\n"), "    ");
        let mut blocks =
            vec![format!("# {}", escaped(&self.title)), rules, self.parts[0].remarks().join(" ")];
        for question in &self.questions {
            blocks.push(format!("## {} ({})", escaped(&question.id), question.points.with_unit()));
            blocks.push(question.prompt.clone());
            blocks
                .extend(question.given().map(|given| given_rows(given).to_markdown().trim_end().to_owned()));
        }
        document::printable(&(blocks.join("\n\n") + "\n")).into_owned()
    }
}

/// A map of the entries that have a value, if any has.
fn section<const N: usize>(entries: [(&str, Option<Node>); N]) -> Option<Node> {
    let entries: Vec<(&str, Node)> =
        entries.into_iter().filter_map(|(key, node)| Some((key, node?))).collect();
    (!entries.is_empty()).then(|| Node::map(entries))
}

fn escaped(text: &str) -> String {
    let escape = |c: char| "\\`*_[]<>|$&#~".contains(c).then_some('\\').into_iter().chain([c]);
    text.replace('\n', " ").chars().flat_map(escape).collect()
}
