//! What the summary says of single students: who made each diagnosis, and who shares rare mistakes.

use super::*;
use crate::random::Random;
use crate::support::project;

const EXPRESSIONS: &str = "
method: slr1
grammar: |
  E -> E + T | T
  T -> T * F | F
  F -> ( E ) | id
questions:
  - {id: automaton, kind: automaton, points: 4}
  - {id: table, kind: table, points: 6}
";

const TERMINALS: [&str; 6] = ["id", "+", "*", "(", ")", "$"];

fn key() -> Value {
    let key: Value = serde_json::from_slice(&fs::read(project("solutions/slr1-expr.json")).unwrap()).unwrap();
    json!({"automaton": key["answers"]["automaton"], "table": key["answers"]["table"]})
}

/// Drops an item or a cell, or writes a stray reduction.
fn slip(answers: &mut Value, random: &mut Random) {
    let state = random.below(12).to_string();
    let items = answers["automaton"][&state]["items"].as_array_mut().unwrap();
    if items.len() > 2 && random.below(2) == 0 {
        items.remove(1 + random.below(items.len() - 1));
        return;
    }
    let (row, symbol) = (answers["table"][&state].as_object_mut().unwrap(), TERMINALS[random.below(6)]);
    if row.remove(symbol).is_none() {
        row.insert(symbol.to_owned(), json!(format!("r{}", 1 + random.below(6))));
    }
}

/// Reduces on every terminal, as an LR(0) table does.
fn reduce_everywhere(answers: &mut Value) {
    for row in answers["table"].as_object_mut().unwrap().values_mut() {
        let Some(reduction) = row.get("$").filter(|&cell| cell != "acc").cloned() else { continue };
        for symbol in TERMINALS {
            row[symbol] = match row[symbol].as_str().filter(|cell| cell.starts_with('s')) {
                Some(shift) => json!(format!("{shift}/{}", reduction.as_str().unwrap())),
                None => reduction.clone(),
            };
        }
    }
}

/// The same answers with 20 added to the number of every state.
fn renumbered(answers: &Value) -> String {
    let pieces = answers.to_string();
    let pieces = pieces.split(['"', '/']).zip(pieces.matches(['"', '/']).chain([""])).map(|(piece, end)| {
        let digits = piece.strip_prefix('s').unwrap_or(piece);
        let renamed = digits
            .parse::<u8>()
            .map(|state| format!("{}{}", &piece[..piece.len() - digits.len()], state + 20));
        renamed.unwrap_or_else(|_| piece.to_owned()) + end
    });
    pieces.collect()
}

/// Each student makes up to 5 slips. Students 0 to 19 share a misunderstanding, and 20 to 22 stop at the same row.
/// Student 149 copies the work of 148, who makes 5 slips, renumbers its states, and adds a slip.
fn class(seed: u64) -> Desk {
    let (desk, mut random) = (Desk::new(), Random::new(seed));
    desk.write("pairs.yaml", EXPRESSIONS);
    for student in 0..149 {
        let mut answers = key();
        if student < 20 {
            reduce_everywhere(&mut answers);
        }
        let slips = if student == 148 { 5 } else { random.below(6) };
        (0..slips).for_each(|_| slip(&mut answers, &mut random));
        if (20..23).contains(&student) {
            answers["table"].as_object_mut().unwrap().retain(|state, _| state.parse::<u8>().unwrap() < 6);
        }
        desk.write(&format!("class/s{student:03}.json"), answers.to_string());
        if student == 148 {
            slip(&mut answers, &mut random);
            desk.write("class/s149.json", renumbered(&answers));
        }
    }
    desk
}

#[rstest::rstest]
fn the_copying_pair_ranks_first_in_a_class_of_150(#[values(2)] seed: u64) {
    let desk = class(seed);
    let printed = desk.batch("class --no-reports");
    let leads = printed.split("\n\n").find(|list| list.starts_with("Shared rare mistakes")).expect(&printed);
    let pairs: Vec<&str> = leads.lines().skip(1).map(|line| line.split(':').next().unwrap().trim()).collect();
    assert_eq!(pairs[0], "s148 and s149", "{pairs:?}");
    // Chance may add one, but never two students because of a gap that they share.
    assert!(pairs.len() <= 2 && pairs.iter().all(|pair| &pair[9..] > "s022"), "{pairs:?}");
    assert_holds(
        &desk.read("out/summary.html"),
        &["a lead to look into, not a finding", "Others who made it"],
    );
}

#[test]
fn the_page_links_every_student_and_those_with_each_diagnosis() {
    let desk = Desk::new();
    desk.write("class/a.json", signed(Some("<a>"), 8));
    desk.write("class/b.json", worth(10));
    desk.batch("class");
    let page = desk.read("out/summary.html");
    let (diagnoses, students) = page.split_once("<h2>Every student").unwrap();
    let who = diagnoses.split_once("closure-one-round").unwrap().1;
    assert!(who.contains("<bdi>&lt;a&gt;</bdi></a>") && !who.contains("b.html"), "{who}");
    assert_holds(
        students,
        &[r#"<a href="reports/%253Ca%253E.html">&lt;a&gt;</a><td><td>8<td>2<td>6"#, "reports/b.html"],
    );
}
