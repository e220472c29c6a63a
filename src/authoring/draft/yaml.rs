//! The text of a new exercise.

use super::any_table::Input;
use crate::grammar::{Associativity, Grammar, Level, WrittenRule};
use crate::ll::AnyMethod;
use crate::lr::{ItemSet, Method};
use crate::notation::print;

pub(crate) struct Draft<'a> {
    pub title: String,
    pub method: AnyMethod,
    pub rules: &'a [WrittenRule],
    pub grammar: &'a Grammar,
    /// What the exercise must fix, whatever the course's defaults: `key: value, ...`.
    pub conventions: &'a str,
    pub inputs: &'a [Input],
    pub has_conflicts: bool,
    /// Whether an author will go on with it, and needs comments on what else can be set.
    pub is_for_editing: bool,
}

impl Draft<'_> {
    pub fn yaml(&self) -> String {
        let comment = |text: &str| if self.is_for_editing { text.to_owned() } else { String::new() };
        let mut yaml =
            comment("# After a change, run `grade check` on this file. `grade solve` prints the key.\n");
        yaml += &format!("version: 1\ntitle: {}\n", scalar(&self.title));
        yaml += &comment("\n# ll1, lr0, slr1, lalr1 or lr1. A question may set a method of its own.\n");
        yaml += &format!("method: {}\n", self.method.key());
        yaml += &comment("\n# Spaces separate symbols. The first rule's head is the start symbol.\n");
        yaml += &format!("grammar: |\n{}", textwrap::indent(&grammar_text(self.rules), "  "));
        yaml += &precedence(self.grammar.precedence_levels(), self.rules);
        match self.conventions {
            "" => yaml += &comment(CONVENTIONS),
            fixed => yaml += &format!("conventions: {{{fixed}}}\n"),
        }
        yaml += &comment(QUESTIONS);
        yaml += "questions:\n";
        for (remark, question) in self.questions() {
            yaml += &comment(&textwrap::indent(remark.as_str(), "  # "));
            yaml += &format!("  - {{{question}}}\n");
        }
        yaml
    }

    /// Each question's fields, after a comment on it.
    fn questions(&self) -> Vec<(String, String)> {
        let (grammar, method) = (self.grammar, self.method);
        let start = method.lr().map(|method| ItemSet::start(grammar, method)).unwrap_or_default();
        let start: Vec<String> =
            start.iter().map(|(item, set)| scalar(&print::item(grammar, item, set))).collect();
        let closure = format!("id: start, kind: closure, items: [{}]", start.join(", "));
        let is_lr = method.lr().is_some();
        let usual = [
            (!is_lr && !grammar.first_epsilon(), "", "id: nullable, kind: nullable"),
            (method != Method::Lr0, "", "id: first, kind: first"),
            (!is_lr || method == Method::Slr1, "", "id: follow, kind: follow"),
            (is_lr && self.is_for_editing, "The start state.\n", closure.as_str()),
            (
                is_lr,
                "Students may name and order the states as they like.\n",
                "id: automaton, kind: automaton, points: 5",
            ),
            (true, "", "id: table, kind: table, points: 5"),
            (self.has_conflicts, "The table has conflicts.\n", "id: conflicts, kind: conflicts, points: 2"),
        ];
        let usual = usual.into_iter().filter(|(is_asked, ..)| *is_asked);
        let trace = |(index, input): (usize, &Input)| {
            let id = if self.inputs.len() == 1 { "trace".to_owned() } else { format!("trace{}", index + 1) };
            let numbers = input.rules.iter().filter(|&&rule| !(is_lr && grammar.accepts_by(rule)));
            let numbers: Vec<String> =
                numbers.filter_map(|&rule| Some(grammar.number(rule)?.to_string())).collect();
            let remark = format!("{} steps; the rules that it uses: {}.\n", input.steps, numbers.join(", "));
            let tokens = scalar(&print::form(grammar, &input.tokens));
            (remark, format!("id: {id}, kind: trace, input: {tokens}, points: 3"))
        };
        let usual = usual.map(|(_, remark, fields)| (remark.to_owned(), fields.to_owned()));
        usual.chain(self.inputs.iter().enumerate().map(trace)).collect()
    }
}

const CONVENTIONS: &str = "
# Where your textbook differs, set any of these here, or for the whole course in grader.toml.
# conventions:
#   start_rule: added   # or given, or none
#   first_rule: 1
#   end_marker: $
";

const QUESTIONS: &str = "
# The key is computed. A question may also have a `prompt` of your own, and an `expected` answer,
# which `grade check` compares with the key. Other kinds: augmented, items, goto, valid-items, nfa,
# contexts, handle, derivation, class, nullable, tree, ambiguity, membership, grammar, manual.
";

/// A string as any YAML reader will take it.
fn scalar(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// The rules in their order, with neighbours of one head on one line.
pub(crate) fn grammar_text(rules: &[WrittenRule]) -> String {
    let alternative = |rule: &WrittenRule| {
        let mut words: Vec<_> = rule.body.iter().map(|name| print::quoted(name)).collect();
        words.extend(rule.body.is_empty().then_some(print::EPSILON.into()));
        words.extend(rule.precedence.iter().flat_map(|name| ["%prec".into(), print::quoted(name)]));
        words.join(" ")
    };
    let line = |rules: &[WrittenRule]| {
        let alternatives: Vec<String> = rules.iter().map(alternative).collect();
        format!("{} -> {}\n", print::quoted(&rules[0].head), alternatives.join(" | "))
    };
    rules.chunk_by(|a, b| a.head == b.head).map(line).collect()
}

/// A yacc file may rank tokens that no rule uses, which an exercise may not.
fn precedence(levels: &[Level], rules: &[WrittenRule]) -> String {
    let is_used = |name: &&String| {
        rules.iter().any(|rule| rule.body.iter().chain(&rule.precedence).any(|used| used == *name))
    };
    let line = |level: &Level| {
        let key = match level.associativity {
            Some(Associativity::Left) => "left",
            Some(Associativity::Right) => "right",
            Some(Associativity::Nonassoc) => "nonassoc",
            None => "precedence",
        };
        let names: Vec<String> =
            level.names.iter().filter(is_used).map(|name| scalar(&print::quoted(name))).collect();
        (!names.is_empty()).then(|| format!("  - {key}: [{}]\n", names.join(", ")))
    };
    let lines: String = levels.iter().filter_map(line).collect();
    if lines.is_empty() { lines } else { format!("precedence:\n{lines}") }
}
