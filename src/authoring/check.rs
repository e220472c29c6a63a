//! Everything that is wrong or doubtful in an exercise, in one run.

use std::collections::BTreeSet;

use super::lint::lint;
use crate::document::{self, Fault, Source};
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
            let placed = |faults| located(faults, file, &exercise.source.text).faults().to_vec();
            Findings { errors: placed(errors), warnings: placed(warnings(&exercise)) }
        }
        Err(error) => Findings { errors: error.faults().to_vec(), warnings: Vec::new() },
    }
}

fn warnings(exercise: &Exercise) -> Vec<Fault> {
    let (source, questions) = (&exercise.source, &exercise.questions);
    let mut warnings =
        lint(exercise.key.grammar(), &|rule| place_of(source.grammar_place, source.rules[rule].line));
    let mut methods: BTreeSet<Method> = questions.iter().filter_map(|question| question.method).collect();
    // Whoever asks for a method's conflicts knows of them.
    methods.retain(|&method| !questions.iter().any(|q| q.kind == "conflicts" && q.method == Some(method)));
    warnings.extend(methods.into_iter().filter_map(|method| conflicts(exercise, method)));
    warnings.extend(questions.iter().filter_map(|question| rejection(exercise, question)));
    warnings
}

fn conflicts(exercise: &Exercise, method: Method) -> Option<Fault> {
    let key = exercise.key.method(method).ok()?;
    let conflicts = key.automaton.conflicts(&key.grammar, method);
    let explanation = exercise.key.explain(key, conflicts.first()?, &print::state_number);
    let place = match exercise.source.tree.get("method").filter(|_| exercise.method == Some(method)) {
        Some(node) => node.place,
        None => exercise.questions.iter().find(|question| question.method == Some(method))?.place,
    };
    let cause = format!("the {method} table has {}\n{explanation}", counted(conflicts.len(), "conflict"));
    let fix = "if that is meant, ask for them with `kind: conflicts`; `grade analyze` compares the methods";
    Some(Fault::new(place, cause, fix))
}

fn rejection(exercise: &Exercise, question: &Question) -> Option<Fault> {
    let (grammar, steps) = (exercise.key.grammar(), &question.task.trace()?.steps);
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
    Some(Fault::new(question.place, cause, "if that is not meant, `grade analyze` lists some sentences"))
}
