//! What students are told of a grammar: its numbered rules, and the conventions that their answers depend on.

use crate::grammar::{Associativity, Grammar, Lr0Accept, WrittenRule};
use crate::marking::Key;
use crate::notation::{Shape, Words, print};
use crate::question::Question;
use crate::report::Preamble;

/// `given` is the part's grammar, if it has one.
pub(super) fn of_part(given: Option<(&Key, &[WrittenRule])>, questions: &[Question]) -> Preamble {
    let mut remarks =
        Vec::from_iter(questions.iter().find(|question| has_end_marker(question)).map(end_marker));
    let Some((key, rules)) = given else { return Preamble { remarks, ..Preamble::default() } };
    let grammar = key.grammar();
    let is_bottom_up = questions.iter().any(|question| question.of.is_none() && is_bottom_up(question));
    remarks.extend(is_bottom_up.then(|| start_rule(grammar)).into_iter().flatten());
    remarks.extend(precedence(grammar, rules));
    remarks.extend(spellings(grammar, key.lexicon.words()));
    let asks_start_rule = questions.iter().any(|question| question.shape() == Shape::Rules);
    let rules = print::numbered_rules(grammar, is_bottom_up && !asks_start_rule);
    Preamble { rules, remarks, terminals: grammar.terminals().len() }
}

/// A student's own grammar, with the numbers by which its rules were taken.
pub(super) fn of_own_grammar(key: &Key, question: &Question) -> Preamble {
    Preamble {
        rules: print::numbered_rules(key.grammar(), is_bottom_up(question)),
        remarks: vec!["This is your grammar, as it was read.".to_owned()],
        terminals: key.grammar().terminals().len(),
    }
}

/// Whether the question is about the augmented grammar.
fn is_bottom_up(question: &Question) -> bool {
    question.method.is_some()
        || matches!(question.shape(), Shape::Rules | Shape::Items | Shape::Edges | Shape::Contexts)
        || question.wanted().classes.iter().any(|&method| method != "ll1")
}

fn has_end_marker(question: &Question) -> bool {
    is_bottom_up(question)
        || matches!(question.shape(), Shape::Follow | Shape::LlTable | Shape::LlTrace | Shape::LlConflicts)
}

fn end_marker(question: &Question) -> String {
    let grammar = question.key.grammar();
    let is_shifted = grammar.shifts_end_marker() && is_bottom_up(question);
    let shifted = if is_shifted { " It is shifted, into a state that accepts." } else { "" };
    format!("The end marker is `{}`.{shifted}", grammar.name(grammar.end_marker()))
}

fn start_rule(grammar: &Grammar) -> Vec<String> {
    let start = match grammar.rules().next().filter(|&rule| grammar.accepts_by(rule)) {
        None => Some("There is no start rule: the start state holds every rule of the start symbol."),
        Some(rule) if grammar.rule(rule).written.is_some() => {
            Some("The first rule is the start rule; accept takes the place of its reduction.")
        }
        Some(_) => None,
    };
    let accept = (grammar.lr0_accept() == Lr0Accept::EveryColumn)
        .then_some("In an LR(0) table, accept goes in every terminal's column.");
    start.into_iter().chain(accept).map(str::to_owned).collect()
}

fn precedence(grammar: &Grammar, rules: &[WrittenRule]) -> Vec<String> {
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
    let exception = |rule: &WrittenRule| {
        let name = rule.precedence.as_ref()?;
        Some(format!("`{} -> {}` has the precedence of `{name}`.", rule.head, rule.body.join(" ")))
    };
    let order = (!levels.is_empty()).then(|| format!("Precedence, loosest first: {levels}."));
    order.into_iter().chain(rules.iter().filter_map(exception)).collect()
}

fn spellings(grammar: &Grammar, words: &Words) -> Vec<String> {
    let listed =
        |names: &[String]| names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
    let is_token = |name: &str| grammar.terminals().any(|terminal| grammar.name(terminal) == name);
    let lexemes = words.lexemes.iter().filter(|(token, _)| is_token(token));
    let lexemes = lexemes
        .map(|(token, spellings)| format!("The token `{token}` may be written as {}.", listed(spellings)));
    let labels = (!words.labels.is_empty())
        .then(|| format!("In order, the rules are called {}.", listed(&words.labels)));
    lexemes.chain(labels).collect()
}
