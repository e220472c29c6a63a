//! Everything that is wrong or doubtful in an exercise, in one run.

use std::collections::BTreeSet;

use super::lint::lint;
use crate::document::{self, Fault, Place, Source};
use crate::exercise::{Config, Exercise, located};
use crate::grammar::Symbol;
use crate::ll::{self, AnyMethod};
use crate::lr::Method;
use crate::marking::{Key, Work};
use crate::notation::{Shape, explain_ll1_conflict, place_of, print};
use crate::question::Question;
use crate::report::text::counted;

const IF_MEANT: &str =
    "if that is meant, ask for them with `kind: conflicts`; `grade analyze` compares the methods";

#[derive(Debug, Default)]
pub(crate) struct Findings {
    /// The exercise cannot be used until these are mended.
    pub errors: Vec<Fault>,
    pub warnings: Vec<Fault>,
}

pub(crate) fn check(source: &Source, config: &Config) -> Findings {
    let file = &source.name;
    let text = document::decode(source).map_err(|fault| fault.in_file(file).into());
    let read = text.and_then(|text| Exercise::read_with_faults(source.stem(), file, &text, config));
    match read {
        Ok((exercise, errors)) => {
            let warnings = warnings(&exercise).into_iter().chain(code_page(source, &exercise)).collect();
            let placed = |faults| located(faults, file, &exercise.source.text).faults().to_vec();
            Findings { errors: placed(errors), warnings: placed(warnings) }
        }
        Err(error) => Findings { errors: error.faults().to_vec(), warnings: Vec::new() },
    }
}

fn warnings(exercise: &Exercise) -> Vec<Fault> {
    let mut warnings = exercise.source.warnings.clone();
    for (part, questions) in exercise.by_part() {
        warnings.extend(questions.iter().flat_map(|question| question.warnings.clone()));
        warnings.extend(questions.iter().filter_map(|question| given_away(question, questions)));
        warnings.extend(questions.iter().filter_map(|question| private_name(question, part.key())));
        let Some(given) = &part.given else { continue };
        warnings.extend(lint(given.key.grammar(), &|rule| place_of(given.place, given.rules[rule].line)));
        let on_given: Vec<&Question> = questions.iter().filter(|question| question.of.is_none()).collect();
        let mut methods: BTreeSet<Method> = on_given.iter().filter_map(|question| question.method).collect();
        methods.retain(|&method| !asks_for_conflicts(&on_given, method.into()));
        warnings.extend(methods.into_iter().filter_map(|method| conflicts(exercise, &on_given, method)));
        warnings.extend(ll1_conflicts(&on_given));
        warnings.extend(on_given.iter().filter_map(|question| rejection(question)));
    }
    warnings
}

/// What `question` shows may be the answer to another of the `questions` of its part.
fn given_away(question: &Question, questions: &[Question]) -> Option<Fault> {
    let (given, automaton) = (question.given()?, |of: &Question| of.method.map(Method::of_automaton));
    let is_answered = |other: &&Question| match given {
        Work::Automaton(_) => other.shape() == Shape::Automaton && automaton(other) == automaton(question),
        _ => matches!(other.shape(), Shape::Table | Shape::LlTable) && other.method == question.method,
    };
    let other = questions.iter().filter(|other| other.of.is_none()).find(is_answered)?;
    let cause = format!("question `{}` shows the answer to question `{}`", question.id, other.id);
    let fix = "remove `given`, and students use their own answer; a slip in it is not charged again";
    Some(Fault::new(question.node.get("given")?.place, cause, fix))
}

/// With `of`, a student's grammar need not have the nonterminals of the model answer. `given` is the part's key.
fn private_name(question: &Question, given: Option<&Key>) -> Option<Fault> {
    let fields = ["symbols", "strings", "form", "prefix", "items"].map(|key| question.node.get(key));
    let field = question.of.and(fields.into_iter().flatten().next())?;
    let (grammar, wanted) = (question.key.grammar(), question.wanted());
    let heads = wanted.given.iter().map(|&item| grammar.head_of(item));
    let named = wanted.about.iter().flatten().filter_map(|symbol| symbol.nonterminal()).chain(heads);
    let is_given = |name: &str| given.is_some_and(|key| key.lexicon.whole_symbol(name).is_some());
    let name = named.map(|each| grammar.name(each)).find(|name| !is_given(name))?;
    let cause = format!(
        "question `{}` names `{name}`, which only the model answer has\n\
         a student who chooses another name cannot answer it, and goes to review",
        question.id
    );
    Some(Fault::new(
        field.place,
        cause,
        "name only symbols of the given grammar, or give this question its own part",
    ))
}

/// A code page can only be guessed, and a wrong guess turns `ε` into a terminal.
fn code_page(source: &Source, exercise: &Exercise) -> Option<Fault> {
    let is_utf16 = source.bytes.starts_with(b"\xff\xfe") || source.bytes.starts_with(b"\xfe\xff");
    if is_utf16 || std::str::from_utf8(&source.bytes).is_ok() {
        return None;
    }
    let lines = (1..).zip(exercise.source.text.lines()).filter(|(_, line)| !line.is_ascii());
    let (number, _) = lines.min_by_key(|(_, line)| !line.contains("->"))?;
    let cause = "the file is not in UTF-8, so the signs in this line are a guess";
    Some(Fault::new(Place::on_line(number), cause, "save it as UTF-8"))
}

fn conflicts(exercise: &Exercise, questions: &[&Question], method: Method) -> Option<Fault> {
    let question = questions.iter().find(|question| question.method == Some(method))?;
    let key = question.key.method(method).ok()?;
    let conflicts = key.automaton.conflicts(&key.grammar, method);
    let explanation = question.key.explain(key, conflicts.first()?, &print::state_number);
    let inherited = exercise
        .source
        .tree
        .get("method")
        .filter(|_| exercise.parts.len() == 1 && exercise.method() == Some(method.into()));
    let cause = format!("the {method} table has {}\n{explanation}", counted(conflicts.len(), "conflict"));
    Some(Fault::new(inherited.unwrap_or(&question.node).place, cause, IF_MEANT))
}

fn ll1_conflicts(questions: &[&Question]) -> Option<Fault> {
    let question =
        questions.iter().find(|question| matches!(question.shape(), Shape::LlTable | Shape::LlTrace))?;
    if asks_for_conflicts(questions, AnyMethod::Ll1) {
        return None;
    }
    let grammar = question.key.grammar();
    let conflicts: Vec<ll::Conflict> = question.key.ll_table().conflicts().collect();
    let explanation = explain_ll1_conflict(grammar, conflicts.first()?);
    let cause = format!("the LL(1) table has {}\n{explanation}", counted(conflicts.len(), "conflict"));
    Some(Fault::new(question.node.place, cause, IF_MEANT))
}

/// Whoever asks for a method's conflicts, or whether there are any, knows of them.
fn asks_for_conflicts(questions: &[&Question], method: AnyMethod) -> bool {
    questions.iter().any(|question| match question.shape() {
        Shape::Conflicts | Shape::LlConflicts => question.method == method.lr(),
        _ => question.wanted().classes.contains(&method.key()),
    })
}

fn rejection(question: &Question) -> Option<Fault> {
    let (grammar, input) = (question.key.grammar(), question.wanted().about.first()?);
    let (steps, position) = stop(question, input)?;
    let stop = match input.get(position) {
        Some(&token) => format!("token {}, `{}`", position + 1, grammar.name(token)),
        None => "the end of the input".to_owned(),
    };
    let why = if grammar.is_right_sentential(input) {
        "the input is in the language, but the choice at a conflict leads the parser astray"
    } else {
        "the input is not in the language"
    };
    let cause = format!(
        "the parser rejects `{}` in question `{}`\nit stops in step {steps} at {stop}; {why}",
        print::form(grammar, input),
        question.id,
    );
    Some(Fault::new(question.node.place, cause, "if that is not meant, `grade analyze` lists some sentences"))
}

/// If the question asks for a trace that ends in an error: how many steps it takes, and how many tokens it reads.
fn stop(question: &Question, input: &[Symbol]) -> Option<(usize, usize)> {
    if question.shape() != Shape::LlTrace {
        let steps = &question.trace()?.steps;
        let last = steps.last().filter(|last| last.action.is_none())?;
        return Some((steps.len(), input.len() - last.input.len()));
    }
    let (grammar, tokens) =
        (question.key.grammar(), Vec::from_iter(input.iter().filter_map(|token| token.terminal())));
    let steps = ll::Parser::new(grammar, question.key.ll_table())
        .trace(&tokens, question.key.limits.trace_steps)
        .steps;
    Some((steps.len(), steps.last().filter(|last| last.action.is_none())?.position))
}
