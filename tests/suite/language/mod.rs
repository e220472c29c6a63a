//! Trees, derivations, ambiguity, and the grammars that students write.

mod comparison;
mod credit;
mod derivations;
mod oracle;
mod requirements;
mod trees;
mod written_grammars;

use grade::Exercise;
use serde_json::{Value, json};

const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
const AMBIGUOUS: &str = "E -> E + E | E * E | ( E ) | id";

/// An exercise whose one question, `q`, has these fields and 100 points.
fn try_exercise(mut part: Value, mut question: Value) -> Result<Exercise, String> {
    (question["id"], question["points"]) = (json!("q"), json!(100));
    part["questions"] = json!([question]);
    Exercise::from_yaml("test", &part.to_string()).map_err(|error| error.to_string())
}

fn exercise(grammar: &str, question: Value) -> Exercise {
    try_exercise(json!({"grammar": grammar}), question).unwrap()
}

fn rewrite(grammar: &str, require: &[&str]) -> Exercise {
    exercise(grammar, json!({"kind": "grammar", "require": require}))
}

fn for_language(language: &str) -> Exercise {
    let question = json!({"kind": "grammar", "language": language, "prompt": "Write a grammar."});
    try_exercise(json!({}), question).unwrap()
}

struct Rewrite {
    name: &'static str,
    require: Vec<&'static str>,
    given: &'static str,
    answer: &'static str,
}

fn textbook() -> impl Iterator<Item = Rewrite> {
    include_str!("textbook.txt").split("\n\n").skip(1).map(|case| {
        let (title, grammars) = case.split_once('\n').unwrap();
        let ((name, require), (given, answer)) =
            (title.split_once(": ").unwrap(), grammars.split_once("\n=\n").unwrap());
        Rewrite { name, require: require.split(' ').collect(), given, answer }
    })
}

/// The report on the question.
#[derive(Debug)]
struct Marked(Value);

impl Marked {
    fn of_file(exercise: &Exercise, name: &str, contents: &str) -> Self {
        let report = exercise.grade(name, contents).unwrap_or_else(|error| panic!("{error}\n{contents}"));
        Self(serde_json::from_str::<Value>(&report.to_json()).unwrap()["questions"][0].take())
    }

    fn of(exercise: &Exercise, answer: impl Into<Value>) -> Self {
        Self::of_file(exercise, "answer.json", &json!({"answers": {"q": answer.into()}}).to_string())
    }

    fn of_solution(exercise: &Exercise) -> Self {
        Self::of_file(exercise, "key.json", &exercise.solution_json())
    }

    fn score(&self) -> f64 {
        self.0["score"].as_f64().unwrap()
    }

    fn needs_review(&self) -> bool {
        self.0["problems"].as_array().is_some_and(|problems| !problems.is_empty())
    }

    fn is_right(&self) -> bool {
        self.0["status"] == "correct" && !self.needs_review()
    }

    fn mistakes(&self) -> &[Value] {
        self.0["mistakes"].as_array().map_or(&[], Vec::as_slice)
    }

    fn codes(&self) -> Vec<&str> {
        self.mistakes().iter().map(|mistake| mistake["code"].as_str().unwrap()).collect()
    }

    fn witness(&self, code: &str) -> Option<&str> {
        self.mistakes().iter().find(|mistake| mistake["code"] == code)?["witness"].as_str()
    }

    fn says(&self, words: &str) -> bool {
        self.mistakes().iter().any(|mistake| mistake["message"].as_str().unwrap().contains(words))
    }
}
