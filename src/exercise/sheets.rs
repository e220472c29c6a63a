//! The submissions that an exercise gives rise to: a blank one, and one with full marks.

use std::fmt::Write;

use super::Exercise;
use crate::document::{self, Node};
use crate::grammar::Associativity;
use crate::notation::print;
use crate::report::{Preamble, Style, text};

/// The width to which a template's comments are wrapped.
const COMMENT_WIDTH: usize = 96;

impl Exercise {
    /// A submission in JSON that earns full marks.
    pub fn solution_json(&self) -> String {
        document::to_json(&self.solution())
    }

    pub(crate) fn solution(&self) -> Node {
        let answers =
            self.questions.iter().map(|question| (question.id.as_str(), question.task.solution(&self.key)));
        Node::map([("answers", Node::map(answers))])
    }

    pub(crate) fn blank(&self) -> Node {
        Node::map([
            ("student", Node::default()),
            ("answers", Node::map(self.ids().into_iter().map(|id| (id, Node::default())))),
        ])
    }

    /// The rules with their numbers. The added start rule is left out where a question asks for it.
    pub(crate) fn numbered_rules(&self) -> Vec<String> {
        print::numbered_rules(
            self.key.grammar(),
            self.questions.iter().all(|question| question.kind != "augmented"),
        )
    }

    pub(crate) fn preamble(&self) -> Preamble {
        let terminals = self.key.grammar().terminals().len();
        Preamble { rules: self.numbered_rules(), remarks: self.remarks(), terminals }
    }

    /// What a student must know besides the rules: the end marker, precedence and unusual conventions.
    pub(crate) fn remarks(&self) -> Vec<String> {
        let grammar = self.key.grammar();
        let shifted =
            if grammar.shifts_end_marker() { " It is shifted, into a state that accepts." } else { "" };
        let mut remarks =
            vec![format!("The end marker is `{}`.{shifted}", grammar.name(grammar.end_marker()))];
        let first = grammar.rules().next();
        match first.filter(|&rule| grammar.accepts_by(rule)) {
            None => remarks.push(
                "There is no start rule: the start state holds every rule of the start symbol.".to_owned(),
            ),
            Some(rule) if grammar.rule(rule).written.is_some() => remarks.push(
                "The first rule is the start rule; accept takes the place of its reduction.".to_owned(),
            ),
            Some(_) => {}
        }
        if grammar.lr0_accept() == crate::grammar::Lr0Accept::EveryColumn {
            remarks.push("In an LR(0) table, accept goes in every terminal's column.".to_owned());
        }
        let levels = grammar.precedence_levels().iter().map(|level| {
            let associativity = match level.associativity {
                Some(Associativity::Left) => "left",
                Some(Associativity::Right) => "right",
                Some(Associativity::Nonassoc) => "nonassoc",
                None => "with no associativity",
            };
            format!("{associativity} `{}`", level.names.join(" "))
        });
        let levels = levels.collect::<Vec<_>>().join("; ");
        remarks.extend((!levels.is_empty()).then(|| format!("Precedence, loosest first: {levels}.")));
        for rule in self.source.rules.iter().filter(|rule| rule.precedence.is_some()) {
            let name = rule.precedence.as_deref().unwrap_or_default();
            remarks.push(format!(
                "`{} -> {}` has the precedence of `{name}`.",
                rule.head,
                rule.body.join(" ")
            ));
        }
        remarks
    }

    /// A blank submission in YAML, with the grammar, the prompts and the syntax in comments.
    pub(crate) fn template_yaml(&self) -> String {
        let comment = |indent: &str, lines: &str| -> String {
            let lines = document::printable(lines).replace(['\u{2028}', '\u{2029}'], " ");
            lines.split('\n').map(|line| format!("{indent}# {line}").trim_end().to_owned() + "\n").collect()
        };
        let mut template = comment("", &format!("{}\n\n{}\n", self.title, self.heading_lines().join("\n")));
        template += &comment(
            "",
            "Write each answer under its id, indented as in the example. Keep quotes around symbols\nsuch as * # , and [ because YAML has its own use for them.",
        );
        template += "\nstudent:\n\nanswers:";
        for question in &self.questions {
            let mut lines = textwrap::fill(
                &format!("{} ({})", question.prompt(&self.key), question.points.with_unit()),
                COMMENT_WIDTH,
            );
            if let Some(given) = question.task.given(&self.key) {
                _ = write!(lines, "\n{}", text::work(&given, &Style::plain(COMMENT_WIDTH)).trim_end());
            }
            let id = document::to_yaml(&Node::map([(question.id.as_str(), Node::text("x"))]));
            let id = id.trim_end().trim_end_matches('x').trim_end();
            let example = question.task.example();
            let example = if example.starts_with('|') {
                format!(" {example}")
            } else {
                format!("\n{}", textwrap::indent(&example, "  "))
            };
            _ = write!(
                lines,
                "\nThe syntax, with made-up symbols:\n{}",
                textwrap::indent(&format!("{id}{example}"), "  ")
            );
            template += &format!("\n{}  {id}\n", comment("  ", &lines));
        }
        template
    }

    fn heading_lines(&self) -> Vec<String> {
        let rules = self.numbered_rules().into_iter().map(|rule| format!("  {rule}"));
        rules.chain([String::new()]).chain(self.remarks()).collect()
    }

    /// The key for reading: each prompt with its answer and explanation.
    pub(crate) fn solution_text(&self, style: &Style) -> String {
        let mut out = format!(
            "{}\n\n{}\n",
            style.strong(&self.title),
            document::printable(&self.heading_lines().join("\n"))
        );
        for question in &self.questions {
            _ = writeln!(
                out,
                "\n{}",
                style.strong(&format!("{} ({})", question.id, question.points.with_unit()))
            );
            out += &style.paragraph(&question.prompt(&self.key), "", "");
            out += &text::work(&question.shown_solution(&self.key), style);
            if let Some(explanation) = question.task.explanation(&self.key) {
                out += &style.paragraph(&explanation, "", "");
            }
        }
        out
    }
}
