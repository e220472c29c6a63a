//! Everything that is wrong or doubtful in an exercise, in one run.

use std::collections::BTreeSet;

use super::lint::lint;
use crate::document::{self, Fault, Place, Source};
use crate::exercise::{Config, Exercise, located};
use crate::lr::Method;
use crate::notation::{place_of, print};
use crate::question::Question;
use crate::report::text::counted;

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
        let Some(given) = &part.given else { continue };
        warnings.extend(lint(given.key.grammar(), &|rule| place_of(given.place, given.rules[rule].line)));
        let on_given: Vec<&Question> = questions.iter().filter(|question| question.of.is_none()).collect();
        let mut methods: BTreeSet<Method> = on_given.iter().filter_map(|question| question.method).collect();
        // Whoever asks for a method's conflicts knows of them.
        methods.retain(|&method| !on_given.iter().any(|q| q.kind == "conflicts" && q.method == Some(method)));
        warnings.extend(methods.into_iter().filter_map(|method| conflicts(exercise, &on_given, method)));
        warnings.extend(on_given.iter().filter_map(|question| rejection(question)));
    }
    warnings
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
    Some(Fault::new(place_of(Place { line: number, ..Place::default() }, 0), cause, "save it as UTF-8"))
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
        .filter(|_| exercise.parts.len() == 1 && exercise.method == Some(method));
    let cause = format!("the {method} table has {}\n{explanation}", counted(conflicts.len(), "conflict"));
    let fix = "if that is meant, ask for them with `kind: conflicts`; `grade analyze` compares the methods";
    Some(Fault::new(inherited.unwrap_or(&question.node).place, cause, fix))
}

fn rejection(question: &Question) -> Option<Fault> {
    let (grammar, steps) = (question.key.grammar(), &question.trace()?.steps);
    let (input, last) = (&steps.first()?.input, steps.last().filter(|last| last.action.is_none())?);
    let stop = match last.input.first() {
        Some(&token) => format!("token {}, `{}`", input.len() - last.input.len() + 1, grammar.name(token)),
        None => "the end of the input".to_owned(),
    };
    let why = if grammar.is_right_sentential(input) {
        "the input is in the language, but the choice at a conflict leads the parser astray"
    } else {
        "the input is not in the language"
    };
    let cause = format!(
        "the parser rejects `{}` in question `{}`\nit stops in step {} at {stop}; {why}",
        print::form(grammar, input),
        question.id,
        steps.len()
    );
    Some(Fault::new(question.node.place, cause, "if that is not meant, `grade analyze` lists some sentences"))
}
