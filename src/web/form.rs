//! What the script needs to build a question's editor.
//!
//! Students can read all of it. So the grammar comes from the question's part and never from its key, which
//! may be a secret `language` or a model answer.

use serde::Serialize;

use crate::exercise::Exercise;
use crate::grammar::{Grammar, Symbol};
use crate::ll::AnyMethod;
use crate::lr::Method;
use crate::notation::words::{DOTS, EMPTY, END_MARKERS, FILLERS, LOOSE_EMPTY, NOTHING, STATE_PREFIXES};
use crate::notation::{Shape, print};
use crate::question::Question;
use crate::reading::{EXPAND, MATCH};
use crate::report::capitalised;

/// `Form` in `types.d.ts`.
#[derive(Debug, Serialize)]
pub(super) struct Form {
    id: String,
    shape: &'static str,
    /// How to fill it in. What is to be typed stands in backticks.
    pub help: String,
    labels: Vec<Label>,
    rows: Vec<String>,
    grammar: Symbols,
    words: Spellings,
    lookaheads: bool,
    edges: bool,
    predictive: bool,
    none: Option<&'static str>,
}

/// A field or a column.
#[derive(Debug, Serialize)]
struct Label {
    key: String,
    title: String,
    /// Each a value and its wording.
    choices: Vec<(String, String)>,
    /// What its text is checked as, in `spelling.js`.
    #[serde(skip_serializing_if = "Option::is_none")]
    reads: Option<&'static str>,
}

/// `Grammar` in `types.d.ts`.
#[derive(Debug, Default, Serialize)]
struct Symbols {
    rules: Vec<Rule>,
    terminals: Vec<String>,
    nonterminals: Vec<String>,
}

#[derive(Debug, Serialize)]
struct Rule {
    head: String,
    body: Vec<String>,
}

/// The words that the grader knows besides the symbols.
#[derive(Debug, Serialize)]
struct Spellings {
    actions: Vec<String>,
    states: &'static [&'static str],
    signs: Vec<String>,
}

impl Form {
    pub fn of(exercise: &Exercise, question: &Question) -> Self {
        let part = &exercise.parts[question.part];
        let (shape, help) = editor(question);
        let shown = part.numbered_rules();
        let mut grammar = part.key().map(|key| Symbols::of(key.grammar(), &shown)).unwrap_or_default();
        if question.of.is_some() {
            // The terminals are no secret, since the student's grammar has to use them.
            let own = question.key.grammar();
            grammar.terminals = own.terminals().map(|terminal| own.name(terminal).to_owned()).collect();
        }
        let rules = if question.of.is_some() { &[] } else { &shown[..] };
        Self {
            id: question.id.clone(),
            shape,
            help,
            labels: question.labels().into_iter().map(|key| Label::of(question, key, rules)).collect(),
            rows: question.rows(),
            grammar,
            words: Spellings::of(question),
            lookaheads: has_lookaheads(question),
            edges: !question.wanted().is_brief,
            predictive: question.is_ll1(),
            none: none(question),
        }
    }
}

impl Symbols {
    /// It has only the rules that are `shown`, since a question may ask for the added start rule.
    fn of(grammar: &Grammar, shown: &[String]) -> Self {
        let is_shown = |&rule: &_| {
            grammar.rule(rule).written.is_some()
                || shown.iter().any(|line| line.ends_with(&print::rule(grammar, rule)))
        };
        let quoted = |symbol: Symbol| print::symbol(grammar, symbol).into_owned();
        let rule = |rule| Rule {
            head: quoted(grammar.rule(rule).head.into()),
            body: print::shown_body(grammar, rule).into_iter().map(quoted).collect(),
        };
        Self {
            rules: grammar.rules().filter(is_shown).map(rule).collect(),
            terminals: grammar.terminals().map(|terminal| grammar.name(terminal).to_owned()).collect(),
            nonterminals: crate::ll::rows(grammar).map(|row| grammar.name(row).to_owned()).collect(),
        }
    }
}

impl Spellings {
    fn of(question: &Question) -> Self {
        let words = question.key.lexicon.words();
        let has_actions =
            matches!(question.shape(), Shape::Table | Shape::Trace | Shape::LlTable | Shape::LlTrace);
        let verbs =
            words.verbs().map(|(_, verb)| verb).chain(FILLERS.iter().copied()).chain(["or", "action"]);
        let moves = [MATCH, EXPAND].into_iter().flatten().copied().filter(|_| question.is_ll1());
        let actions =
            verbs.chain(moves).chain(words.labels.iter().map(String::as_str)).filter(|_| has_actions);
        let lexemes = words.lexemes.iter().flat_map(|(_, spellings)| spellings).map(String::as_str);
        let signs = [DOTS, EMPTY, LOOSE_EMPTY, END_MARKERS, NOTHING].into_iter().flatten().copied();
        Self {
            actions: actions.map(str::to_owned).collect(),
            states: STATE_PREFIXES,
            signs: signs.chain(lexemes).map(str::to_owned).collect(),
        }
    }
}

impl Label {
    /// `rules` are the numbered rules that a menu may offer.
    fn of(question: &Question, key: String, rules: &[String]) -> Self {
        let (shape, pair) =
            (question.shape(), |value: &str, wording: &str| (value.to_owned(), wording.to_owned()));
        let title = match shape {
            Shape::First => format!("FIRST({key})"),
            Shape::Follow => format!("FOLLOW({key})"),
            Shape::Class => AnyMethod::named(&key).map_or(key.clone(), |method| method.to_string()),
            Shape::Trace | Shape::LlTrace | Shape::Conflicts | Shape::LlConflicts | Shape::Handle => {
                capitalised(&key)
            }
            _ => key.clone(),
        };
        let choices = match (shape, key.as_str()) {
            (Shape::Class | Shape::Membership, _) => vec![pair("true", "yes"), pair("false", "no")],
            (Shape::Conflicts, "kind") => {
                ["shift/reduce", "reduce/reduce"].map(|kind| pair(kind, kind)).into()
            }
            (Shape::Handle, "rule") => rules
                .iter()
                .filter_map(|numbered| Some(pair(numbered.split_once(' ')?.1, numbered)))
                .collect(),
            _ => Vec::new(),
        };
        let reads = match (shape, key.as_str()) {
            (Shape::First | Shape::Follow | Shape::LlConflicts, _)
            | (Shape::Conflicts, "symbol" | "prefix") => Some("symbols"),
            (Shape::Trace | Shape::LlTrace, "input" | "word" | "symbols") | (Shape::LlTrace, "stack") => {
                Some("symbols")
            }
            (Shape::Trace, "stack" | "states") => Some("stack"),
            (Shape::Trace | Shape::LlTrace, "action") => Some("step"),
            _ => None,
        };
        Self { key, title, choices, reads }
    }
}

fn has_lookaheads(question: &Question) -> bool {
    question.kind != "items" && question.method.is_some_and(Method::has_lookaheads)
}

/// The wording of the tick box that answers "none", where that can be an answer.
fn none(question: &Question) -> Option<&'static str> {
    match question.shape() {
        Shape::Items => Some("The set is empty"),
        Shape::Conflicts | Shape::LlConflicts => Some("There are no conflicts"),
        Shape::Nullable => Some("No nonterminal is nullable"),
        Shape::Ambiguity => Some("The grammar is not ambiguous"),
        _ => question.may_reject().then_some("The input is not in the language"),
    }
}

/// The script's name for the question's editor, and how to fill it in, in symbols that belong to no exercise.
fn editor(question: &Question) -> (&'static str, String) {
    let items = match has_lookaheads(question) {
        true => {
            "Choose lookaheads and press a dot in a rule, or type one item on each line, as `X -> p . Y, q/r`."
        }
        false => "Press a dot in a rule, or type one item on each line, as `X -> p . Y`.",
    };
    let tree = "Choose a node and press a rule to give it children, or type the tree in brackets.";
    let (shape, help) = match question.shape() {
        Shape::Items => ("items", items),
        Shape::Automaton => {
            let edges =
                " Drag a state’s arrow to another state or to an empty place, or press it, to add an edge.";
            let edges = if question.wanted().is_brief { "" } else { edges };
            return ("automaton", format!("Items go into the state with the heavy border. {items}{edges}"));
        }
        Shape::Rules => ("rules", "Write one rule on each line, as `X -> p Y`."),
        Shape::Forms => ("forms", "Write one sentential form on each line, as `p Y`."),
        Shape::First => {
            ("first", "List the members, as `p, q`. Type `eps` for ε and `{}` for the empty set.")
        }
        Shape::Follow => ("follow", "List the members, as `p, q`. Type `{}` for the empty set."),
        Shape::Nullable => ("nullable", ""),
        Shape::Contexts => ("fields", "Write each as `Z q* p Y` or as `{p^i q | i > 0}`."),
        Shape::Handle | Shape::Class | Shape::Membership => ("fields", ""),
        Shape::Table => (
            "table",
            "Write `s3`, `r2` or `acc`, a state under GOTO, and `s3/r2` for a conflict. Leave error cells empty.",
        ),
        Shape::LlTable => (
            "ll-table",
            "Write a rule, as `X -> p Y`, or its number, and `2 / 3` for a conflict. Leave error cells empty.",
        ),
        Shape::Trace => {
            let example = question.example().replace('"', "`");
            let example = example.trim_start_matches("- {").trim_end_matches('}');
            let help = format!(
                "Write a row for each step, as things stand before its action. For example, {example}."
            );
            return ("trace", help);
        }
        Shape::LlTrace => (
            "trace",
            "Write a row for each step, as things stand before its action. An action is a rule, `match p`, `accept` or `error`.",
        ),
        Shape::Edges => ("edges", "Write a row for each edge, with items as `X -> p . Y`. Type `eps` for ε."),
        Shape::Conflicts => {
            ("conflicts", "Write a row for each conflict. Give its state or a prefix; one is enough.")
        }
        Shape::LlConflicts => ("conflicts", "Write a row for each cell that has a conflict."),
        Shape::Tree => ("tree", tree),
        Shape::Ambiguity => ("ambiguity", tree),
        Shape::Grammar => (
            "grammar",
            "Write one rule on each line, as `X -> p Y | q`, with spaces between symbols. Type `eps` for ε.",
        ),
        Shape::Manual => ("prose", "A person marks this answer."),
    };
    (shape, help.to_owned())
}
