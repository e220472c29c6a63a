//! Every state, rule and step that a message names is as the student wrote it.

use grade::engine::Action;
use serde_json::Value;

use super::slips::slipped_automaton;
use super::{DAMAGERS, assert_none, list, question};
use crate::random::Random;
use crate::student::{self, Case, Sheet, cases};

/// A sheet with a few slips, and perhaps one that the student went on from.
fn flawed(case: &Case, random: &mut Random) -> Sheet {
    let states = if random.below(2) == 0 { slipped_automaton(case, random) } else { case.key.states.clone() };
    let mut sheet =
        student::work_on(&case.book, case.method, states, &case.input).unwrap_or(case.key.clone());
    (0..1 + random.below(3)).for_each(|_| _ = random.pick(&DAMAGERS)(&mut sheet, case, random));
    sheet
}

/// `I4` and `s4` as `4`.
fn number(name: &str) -> &str {
    name.trim_start_matches(char::is_alphabetic)
}

/// The word after each `lead` in the text, where that ends in a digit, and what follows the word.
fn after<'a>(text: &'a str, lead: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
    let split =
        |rest: &'a str| rest.split_at(rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len()));
    let words = text.match_indices(lead).map(move |(at, _)| split(&text[at + lead.len()..]));
    words.filter(|(word, _)| word.ends_with(|c: char| c.is_ascii_digit()))
}

fn entry<'a>(answer: &'a Value, state: &str) -> Option<&'a Value> {
    answer.as_object()?.iter().find(|(name, _)| number(name) == number(state)).map(|(_, entry)| entry)
}

/// What is untrue in one mistake of question `id`. `explained` holds the report's introductions of new states.
fn untruth(answers: &Value, id: &str, mistake: &Value, explained: &str) -> Option<String> {
    let text = |key: &str| mistake[key].as_str().unwrap_or_default();
    let message = text("message");
    let is_known = |state: &str| {
        let in_steps = list(answers, "trace").iter().flat_map(|step| [&step["states"], &step["action"]]);
        entry(&answers["automaton"], state).or(entry(&answers["table"], state)).is_some()
            || in_steps
                .flat_map(|cell| cell.as_str().unwrap().split(' '))
                .any(|word| number(word) == number(state))
            || explained.split([' ', ',', '.']).any(|word| number(word) == number(state))
    };
    let leads = ["State ", "state ", "Row ", "row ", "which is ", "`s"];
    if let Some((state, _)) =
        leads.iter().flat_map(|lead| after(message, lead)).find(|(state, _)| !is_known(state))
    {
        return Some(format!("{state} is no state of the student's"));
    }
    for (state, rest) in after(message, "State ").filter(|(_, rest)| rest.starts_with(" holds ")) {
        let core = rest.split('`').nth(1)?.trim_start_matches('[').split(',').next()?;
        let items =
            list(entry(&answers["automaton"], state)?, "items").iter().map(|item| item.as_str().unwrap());
        if !items.map(|item| item.trim_start_matches('[').split(',').next()).any(|own| own == Some(core)) {
            return Some(format!("the student's {state} does not hold {core}"));
        }
    }
    let found = text("found");
    let is_as_written = match id {
        _ if found.is_empty() => true,
        "table" => entry(&answers["table"], text("state")).is_some_and(|row| row[text("symbol")] == found),
        "trace" => {
            let step = answers["trace"][mistake["step"].as_u64()? as usize - 1].as_object()?;
            found
                .split(" | ")
                .all(|cell| step.values().any(|own| own.as_str().unwrap().trim() == cell.trim()))
        }
        _ => entry(&answers["automaton"], text("state")).is_some(),
    };
    (!is_as_written).then(|| format!("the student did not write {found} there"))
}

#[test]
fn messages_name_states_and_steps_as_the_student_wrote_them() {
    let (mut count, mut failures) = (0, Vec::new());
    for (case, mut random) in cases(23_000..23_300) {
        let (answers, _) = case.write(&flawed(&case, &mut random), &mut random);
        let report = student::report(&case.exercise, &answers);
        let mut explained = String::new();
        for id in ["automaton", "table", "trace"] {
            let answer = question(&report, id);
            let missing =
                list(answer, "mistakes").iter().filter(|mistake| mistake["code"] == "missing-state");
            let introductions = list(answer, "notes").iter().chain(missing.map(|mistake| &mistake["state"]));
            introductions.for_each(|text| explained += &format!(" {}", text.as_str().unwrap()));
            for mistake in list(answer, "mistakes") {
                count += 1;
                let untruth = untruth(&answers, id, mistake, &explained);
                failures.extend(untruth.map(|why| format!("{why}: {mistake}\n{}{answers}", case.yaml)));
            }
        }
    }
    assert_none(failures, count, 400);
}

#[test]
fn messages_number_rules_as_the_student_does() {
    let mut count = 0;
    for (case, mut random) in cases(23_700..23_900).filter(|(case, _)| case.book.rules.len() > 3) {
        let mut sheet = case.key.only_table();
        for action in sheet.table.iter_mut().flat_map(|row| row.values_mut().flatten()) {
            if let Action::Reduce(rule) = action {
                *rule += 1;
            }
        }
        let row = random.below(sheet.table.len());
        let reduction = sheet.table[row].iter().find_map(|(symbol, cell)| match cell[..] {
            [Action::Reduce(rule)] => Some((symbol.clone(), rule)),
            _ => None,
        });
        let Some((symbol, rule)) = reduction else { continue };
        sheet.table[row].remove(&symbol);
        let graded = case.grade(&sheet, &mut random);
        let [mistake] = graded.mistakes()[..] else { panic!("{}", graded.context) };
        assert!(mistake["message"].as_str().unwrap().contains(&format!("`r{rule}`")), "{}", graded.context);
        count += 1;
    }
    assert!(count > 20, "{count}");
}
