//! The files that ship inside the binary, by their paths in a course's folder.

macro_rules! shipped {
    ($($path:literal,)*) => {
        &[$(($path, include_str!(concat!("../../", $path)))),*]
    };
}

pub(crate) const STARTER_FILES: &[(&str, &str)] = shipped![
    "grader.toml",
    "exercises/dangling-else-resolved.yaml",
    "exercises/dangling-else.yaml",
    "exercises/grammar-rewrite.yaml",
    "exercises/grammar-write.yaml",
    "exercises/handles-expr.yaml",
    "exercises/lalr1-assign.yaml",
    "exercises/ll1-appel.yaml",
    "exercises/ll1-dangling-else.yaml",
    "exercises/ll1-expr.yaml",
    "exercises/lr0-bab.yaml",
    "exercises/lr0-contexts.yaml",
    "exercises/lr0-lambda.yaml",
    "exercises/lr0-parens.yaml",
    "exercises/lr0-quiz.yaml",
    "exercises/lr1-not-lalr1.yaml",
    "exercises/lr1-parens.yaml",
    "exercises/lr1-sheepnoise.yaml",
    "exercises/precedence-expr.yaml",
    "exercises/sheet-parsing.yaml",
    "exercises/shift-reduce-int.yaml",
    "exercises/slr1-epsilon.yaml",
    "exercises/slr1-expr.yaml",
    "exercises/slr1-given-automaton.yaml",
    "exercises/slr1-rejected.yaml",
    "exercises/trees-ambiguity.yaml",
];

pub(crate) const EXERCISE_SCHEMA: &str = include_str!("../../schemas/exercise.schema.json");
pub(crate) const SUBMISSION_SCHEMA: &str = include_str!("../../schemas/submission.schema.json");
