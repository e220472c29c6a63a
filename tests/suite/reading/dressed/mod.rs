//! Right answers, dressed at random as students dress them, and what must hold however they are dressed.
//!
//! `work` makes an exercise and its answers, `habits` writes each answer, and `page` makes a file of them.
//! `SEEDS=0..2000 cargo test dressed` tries more documents than the usual few.

mod habits;
mod page;
mod work;

use grade::Exercise;
use serde_json::Value;

use self::habits::Habits;
use self::page::{Block, EXTENSIONS, typeset};
use self::work::{Answer, Part, TEXTBOOK};
use super::{other_than, question};
use crate::random::Random;

const PROSE: [&str; 6] = [
    "I followed the algorithm from the lecture notes, and checked the result twice.",
    "Recall that a handle is a substring that matches the right side of a production.",
    "This part took me about 2 hours, mostly because of a typo on page 3 of my notes.",
    "Empty cells are errors.",
    "根据课本上的算法，可以得到如下结果。",
    "Aplicamos el algoritmo visto en clase y obtenemos lo siguiente:",
];

/// An exercise of one to three grammars, one student's answers, and the one of them that a test may spoil.
struct Homework {
    random: Random,
    habits: Habits,
    parts: Vec<Part>,
    /// The blocks of each answer of each part.
    written: Vec<Vec<Vec<Block>>>,
    /// The part and the answer.
    chosen: (usize, usize),
}

impl Homework {
    fn new(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let habits = Habits::random(&mut random);
        let mut parts: Vec<Part> =
            (0..*random.pick(&[1, 1, 2, 3])).map(|_| Part::random(&mut random)).collect();
        parts.dedup_by(|one, other| one.grammar == other.grammar);
        let written =
            |part: &Part| part.answers.iter().map(|answer| habits.write(part, answer, &mut random)).collect();
        let written = parts.iter().map(written).collect();
        let part = random.below(parts.len());
        let chosen = (part, random.below(parts[part].answers.len()));
        Self { random, habits, parts, written, chosen }
    }

    fn id((part, answer): (usize, usize)) -> String {
        format!("{}{}", part + 1, char::from(b'a' + answer as u8))
    }

    fn blocks(&mut self) -> &mut Vec<Block> {
        &mut self.written[self.chosen.0][self.chosen.1]
    }

    /// The chosen answer, written out again after a change.
    fn changed(&mut self, change: fn(&Part, &mut Answer, &mut Random)) -> Vec<Block> {
        let part = &self.parts[self.chosen.0];
        let mut answer = part.answers[self.chosen.1].clone();
        change(part, &mut answer, &mut self.random);
        self.habits.write(part, &answer, &mut self.random)
    }

    fn exercise(&self) -> String {
        let mut yaml = "parts:\n".to_owned();
        for (at, part) in self.parts.iter().enumerate() {
            yaml += &format!("- method: {}\n  grammar: {:?}\n  questions:\n", part.method, part.grammar);
            for (index, answer) in part.answers.iter().enumerate() {
                let input = matches!(answer, Answer::Trace(_))
                    .then(|| format!(", input: {:?}", part.input.join(" ")));
                let id = Self::id((at, index));
                yaml += &format!("  - {{id: {id}, kind: {}{}}}\n", answer.kind(), input.unwrap_or_default());
            }
        }
        yaml
    }

    /// The answers in some order, under labels of some style or none, among prose and restated questions.
    fn page(&mut self) -> Vec<Block> {
        let random = &mut self.random;
        let (labels, [is_shuffled, restates, has_prose]) =
            (random.below(5), [3, 2, 2].map(|odds| random.below(odds) == 0));
        let mut page = vec![Block::Prose("Compilers, homework 4".to_owned())];
        let mut parts: Vec<_> = self.parts.iter().zip(&self.written).enumerate().collect();
        // With neither labels nor grammars, only the order says which sets belong to which grammar.
        if is_shuffled && (labels < 3 || restates) {
            random.shuffle(&mut parts);
        }
        for (at, (part, written)) in parts {
            page.extend((labels == 1).then(|| Block::Heading(format!("Problem {}", at + 1))));
            if restates {
                let rule = |rule: usize| format!("({rule}) {}", self.habits.rule(part, rule));
                page.push(Block::Prose("Consider the following grammar.".to_owned()));
                page.push(Block::Lines((1..part.rules.len()).map(rule).collect()));
            }
            let mut answers: Vec<_> = part.answers.iter().zip(written).enumerate().collect();
            if is_shuffled {
                random.shuffle(&mut answers);
            }
            for (index, (answer, blocks)) in answers {
                let id = Self::id((at, index));
                page.extend(match labels {
                    0 => Some(Block::Heading(id)),
                    1 => Some(Block::Prose(format!("({})", &id[1..]))),
                    2 => Some(Block::Heading(format!("Question {}.{}", at + 1, index + 1))),
                    3 => Some(Block::Heading(format!("My {}", answer.kind()))),
                    _ => None,
                });
                page.extend(restates.then(|| Block::Prose(prompt(part, answer))));
                page.extend(has_prose.then(|| Block::Prose((*random.pick(&PROSE)).to_owned())));
                page.extend(blocks.iter().cloned());
            }
        }
        page
    }
}

fn prompt(part: &Part, answer: &Answer) -> String {
    match answer {
        Answer::Sets(name, _) => format!("Compute the {name} set of every nonterminal."),
        Answer::Automaton(_) => "Construct the collection of item sets, with its transitions.".to_owned(),
        Answer::Table(_) | Answer::LlTable(_) => "Fill in the parsing table for this grammar.".to_owned(),
        Answer::Trace(_) => format!("Show the moves of the parser on the input {}.", part.input.join(" ")),
    }
}

/// Spoils each homework, grades it, and asks whether the report and the chosen question's part of it are as they
/// should be. A file that is refused whole goes to review. `hard` are further seeds, whose documents are easily misread.
fn check(hard: &[u64], spoil: impl Fn(&mut Homework), holds: impl Fn(&Value, &Value) -> bool) {
    let seeds = std::env::var("SEEDS").unwrap_or("0..30".to_owned());
    let (first, end) = seeds.split_once("..").unwrap();
    let fails = |&seed: &u64| {
        let mut homework = Homework::new(seed);
        spoil(&mut homework);
        let (yaml, extension) = (homework.exercise(), *homework.random.pick(&EXTENSIONS));
        let text = typeset(&homework.page(), extension);
        let exercise = Exercise::from_yaml("sheet", &yaml).unwrap();
        let refused = serde_json::json!({"needs_review": true, "problems": ["refused"]});
        let report = exercise.grade(&format!("hw.{extension}"), text.clone());
        let report = report.map_or(refused, |report| serde_json::from_str(&report.to_json()).unwrap());
        let id = Homework::id(homework.chosen);
        let fails =
            !holds(&report, if report["questions"].is_null() { &report } else { question(&report, &id) });
        if fails {
            println!(
                "=== seed {seed}, question {id}, hw.{extension}\n{yaml}--- document\n{text}\n--- report\n{report}"
            );
        }
        fails
    };
    let failed: Vec<u64> =
        (first.parse().unwrap()..end.parse().unwrap()).chain(hard.iter().copied()).filter(fails).collect();
    assert_eq!(failed, [] as [u64; 0]);
}

fn is_full(question: &Value) -> bool {
    question["score"] == question["max_score"] && !question["score"].is_null()
}

fn has_problems(part: &Value) -> bool {
    part["problems"].as_array().is_some_and(|problems| !problems.is_empty())
}

fn loses_nothing_in_silence(report: &Value, _: &Value) -> bool {
    let is_flagged = |question: &Value| is_full(question) || has_problems(question);
    has_problems(report) || report["questions"].as_array().unwrap().iter().all(is_flagged)
}

#[test]
fn right_answers_earn_full_marks_with_no_review() {
    check(
        &[357, 549, 565, 639, 844, 874, 1300, 1389, 2529, 2531, 2678, 2948],
        |_| {},
        |report, _| report["needs_review"] == false && other_than(report, "correct").is_empty(),
    );
}

#[test]
fn one_slip_is_charged_once() {
    check(
        &[114, 366],
        |homework| *homework.blocks() = homework.changed(Part::slip),
        |report, question| {
            let mistakes = question["mistakes"].as_array().into_iter().flatten();
            report["needs_review"] == false
                && other_than(report, "correct") == [question.clone()]
                && mistakes.filter(|mistake| mistake["carried"] == false).count() == 1
        },
    );
}

#[test]
fn a_garbled_block_loses_no_point_without_a_review() {
    let garble = |homework: &mut Homework| {
        // What a wrong code page, a missing font or a scanner does to some kind of character.
        let is_hit: fn(char) -> bool = *homework.random.pick(&[
            (|c| !c.is_alphanumeric() && c != ' ') as fn(char) -> bool,
            |c| c.is_ascii_digit(),
            char::is_lowercase,
            |c| c != ' ',
        ]);
        let (stand_in, is_whole) = (*homework.random.pick(&["?", "â€", "□"]), homework.random.below(2) == 0);
        let mut texts: Vec<&mut String> = homework.blocks().iter_mut().flat_map(Block::texts).collect();
        let start = if is_whole { 0 } else { texts.len() / 2 };
        texts[start..].iter_mut().for_each(|text| **text = text.replace(is_hit, stand_in));
    };
    check(&[62, 557, 615, 804, 1139, 3116, 3307, 3400], garble, loses_nothing_in_silence);
}

#[test]
fn another_grammars_answer_loses_no_point_without_a_review() {
    let swap = |homework: &mut Homework| {
        let own = &homework.parts[homework.chosen.0];
        // A grammar with the same symbols would make it a wrong answer like any other.
        let grammar = if own.grammar.starts_with('E') { TEXTBOOK[6] } else { TEXTBOOK[1] };
        let other =
            Part::new(grammar, if own.method == "ll1" { "ll1" } else { "slr1" }, &mut homework.random);
        let kind = own.answers[homework.chosen.1].kind();
        if let Some(answer) = other.answers.iter().find(|answer| answer.kind() == kind) {
            *homework.blocks() = homework.habits.write(&other, answer, &mut homework.random);
        }
    };
    check(&[130, 393, 423, 1115, 1380, 1583], swap, loses_nothing_in_silence);
}

#[test]
fn no_reading_lifts_a_wrong_answer_to_full_marks() {
    check(
        &[1389],
        |homework| *homework.blocks() = homework.changed(Part::muddle),
        |_, question| !is_full(question),
    );
}

#[test]
fn of_two_rival_answers_the_better_is_not_picked() {
    let add_rival = |homework: &mut Homework| {
        let mut rivals = [homework.changed(Part::slip), homework.blocks().clone()];
        homework.random.shuffle(&mut rivals);
        *homework.blocks() = rivals.join(&Block::Prose("Or it might be this one:".to_owned()));
    };
    check(&[31, 204, 268, 577, 828], add_rival, |report, question| {
        !is_full(question) || has_problems(question) || has_problems(report)
    });
}
