//! Bison as an oracle: the same file must give the same table, cell for cell.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use grade::Method;
use grade::engine::{Action, Engine};
use rstest::rstest;

use crate::random::{self, Random, Shape};

type Row = BTreeMap<String, Vec<Action>>;

fn yacc_file(seed: u64, with_precedence: bool) -> String {
    let mut random = Random::new(!seed);
    let mut text = "%token a b c d\n".to_owned();
    let mut ranked = ["a", "b", "c", "d", "UNARY"];
    random.shuffle(&mut ranked);
    let ranked = &ranked[..if with_precedence { 3 + random.below(3) } else { 0 }];
    for level in ranked.chunks(1 + random.below(2)) {
        text +=
            &format!("%{} {}\n", random.pick(&["left", "right", "nonassoc", "precedence"]), level.join(" "));
    }
    text += "%%\n";
    for (head, body) in random::rules(seed, Shape::Reduced) {
        let has_prec = with_precedence && random.below(4) == 0;
        let prec = if has_prec { format!("%prec {}", random.pick(ranked)) } else { String::new() };
        text += &format!("{head}: {} {prec};\n", body.join(" "));
    }
    text
}

/// The table in Bison's report. The state behind the end marker is dropped, and shifting into it is accept.
fn bison_table(file: &str, lr_type: &str) -> BTreeMap<usize, Row> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.y"), file).unwrap();
    let flags = ["-Wnone", "-v", "-Dlr.default-reduction=accepting", "-Dlr.keep-unreachable-state"];
    let mut bison = Command::new("bison");
    bison.args(flags).arg(format!("-Dlr.type={lr_type}")).arg("g.y").current_dir(&folder).env("LC_ALL", "C");
    assert!(bison.status().unwrap().success(), "{file}");

    let mut rows: Vec<Row> = Vec::new();
    let (mut errors, mut last) = (Vec::new(), 0);
    for line in std::fs::read_to_string(folder.path().join("g.output")).unwrap().lines() {
        let words: Vec<&str> = line.split([' ', '[']).filter(|word| !word.is_empty()).collect();
        let action = match words[1.min(words.len())..] {
            [_] if words[0] == "State" => {
                rows.push(Row::new());
                continue;
            }
            ["shift,", ..] if words[0] == "$end" => Action::Accept,
            ["shift,", .., target] => Action::Shift(target.parse().unwrap()),
            ["go", "to", "state", target] => Action::Goto(target.parse().unwrap()),
            ["reduce", "using", "rule", rule, _] => Action::Reduce(rule.parse().unwrap()),
            ["error", "(nonassociative)"] => {
                errors.push((rows.len() - 1, words[0].to_owned()));
                continue;
            }
            ["accept"] => {
                last = rows.len() - 1;
                continue;
            }
            _ => continue,
        };
        rows.last_mut().unwrap().entry(words[0].to_owned()).or_default().push(action);
    }
    for (state, symbol) in errors {
        rows[state].remove(&symbol);
    }
    rows.into_iter().enumerate().filter(|&(state, _)| state != last).collect()
}

#[rstest]
#[case(Method::Lalr1, "lalr", false, 0..300)]
#[case(Method::Lr1, "canonical-lr", false, 300..600)]
#[case(Method::Lalr1, "lalr", true, 600..900)]
#[case(Method::Lr1, "canonical-lr", true, 900..1000)]
#[ignore = "needs Bison"]
fn bison_builds_the_same_tables(
    #[case] method: Method,
    #[case] lr_type: &str,
    #[case] with_precedence: bool,
    #[case] seeds: std::ops::Range<u64>,
) {
    for seed in seeds {
        let file = yacc_file(seed, with_precedence);
        let (engine, theirs) = (Engine::from_yacc(&file, method).unwrap(), bison_table(&file, lr_type));
        let ours: Vec<Row> = engine.states().map(|state| state.cells).collect();
        assert_eq!(ours.len(), theirs.len(), "{file}");

        // Walk both tables in step, since they number their states differently.
        let (mut pending, mut seen) = (vec![(0, 0)], BTreeSet::from([(0, 0)]));
        while let Some((our, their)) = pending.pop() {
            assert!(ours[our].keys().eq(theirs[&their].keys()), "state {our} of\n{file}");
            for (our_cell, their_cell) in ours[our].values().zip(theirs[&their].values()) {
                assert_eq!(our_cell.len(), their_cell.len(), "state {our} of\n{file}");
                for pair in our_cell.iter().zip(their_cell) {
                    match pair {
                        (&Action::Shift(a), &Action::Shift(b)) | (&Action::Goto(a), &Action::Goto(b)) => {
                            pending.extend(seen.insert((a, b)).then_some((a, b)));
                        }
                        (a, b) => assert_eq!(a, b, "state {our} of\n{file}"),
                    }
                }
            }
        }
        if !with_precedence {
            assert_eq!(seen.len(), ours.len(), "{file}");
            let conflicts = theirs.values().flat_map(Row::values).filter(|cell| cell.len() > 1);
            assert_eq!(engine.conflicts().len(), conflicts.count(), "{file}");
        }
    }
}
