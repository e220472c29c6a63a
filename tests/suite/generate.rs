//! `grade generate` and `grade variants`, judged by the engine and by the text that they print.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::ops::RangeInclusive;
use std::path::Path;

use grade::engine::Engine;
use grade::{Exercise, Method};
use rstest::rstest;

use crate::support::{Run, grade};

const METHODS: [Method; 4] = [Method::Lr0, Method::Slr1, Method::Lalr1, Method::Lr1];

struct Generated {
    grammar: String,
    rules: Vec<(String, Vec<String>)>,
    engine: Engine,
    input: String,
}

impl Generated {
    fn read(yaml: &str) -> Self {
        let exercise = Exercise::from_yaml("generated", yaml).unwrap();
        let report = exercise.grade("key.json", exercise.solution_json()).unwrap();
        assert_eq!(report.score(), report.max_score());

        let tree: serde_json::Value = serde_yaml::from_str(yaml).unwrap();
        let grammar = tree["grammar"].as_str().unwrap().to_owned();
        let engine =
            Engine::new(&grammar, METHODS.into_iter().find(|m| m.key() == tree["method"]).unwrap()).unwrap();
        let split = |rule: &String| {
            let (head, body) = rule.split_once(" -> ").unwrap();
            (head.to_owned(), body.split(' ').filter(|&word| word != "ε").map(str::to_owned).collect())
        };
        let input =
            tree["questions"].as_array().unwrap().last().unwrap()["input"].as_str().unwrap().to_owned();
        Self { rules: engine.rules().iter().skip(1).map(split).collect(), grammar, engine, input }
    }

    fn class(&self) -> &'static str {
        let suffices = |&method: &Method| Engine::new(&self.grammar, method).unwrap().conflicts().is_empty();
        METHODS.into_iter().find(suffices).map_or("not-lr1", Method::key)
    }

    /// The same for grammars that differ only in letters and in the order of rules: a symbol is known
    /// by no more than how often it is used and how many rules it has.
    fn structure(&self) -> Vec<Vec<(usize, usize)>> {
        let traits = |symbol: &String| {
            let uses = self.rules.iter().flat_map(|(_, body)| body).filter(|used| *used == symbol).count();
            (uses, self.rules.iter().filter(|(head, _)| head == symbol).count())
        };
        let mut rules: Vec<Vec<_>> = self
            .rules
            .iter()
            .map(|(head, body)| [head].into_iter().chain(body).map(traits).collect())
            .collect();
        rules.sort();
        rules
    }

    fn is_reduced(&self) -> bool {
        let mut productive = BTreeSet::new();
        for _ in &self.rules {
            for (head, body) in &self.rules {
                if body
                    .iter()
                    .all(|symbol| self.engine.first(symbol).is_none() || productive.contains(symbol))
                {
                    productive.insert(head);
                }
            }
        }
        let reached: BTreeSet<usize> =
            self.engine.states().flat_map(|state| state.items).map(|item| item.rule).collect();
        self.rules.iter().all(|(head, _)| productive.contains(head)) && reached.len() == self.rules.len() + 1
    }

    /// Whether some nonterminal reaches itself through the symbols that `pick` takes from each body.
    fn recurses(&self, pick: impl Fn(&[String]) -> &[String]) -> bool {
        let mut reaches: BTreeSet<(&String, &String)> = self
            .rules
            .iter()
            .flat_map(|(head, body)| pick(body).iter().map(move |used| (head, used)))
            .collect();
        for (via, _) in &self.rules {
            let pairs = reaches.clone();
            for (from, _) in pairs.iter().filter(|pair| pair.1 == via) {
                reaches.extend(pairs.iter().filter(|pair| pair.0 == via).map(|&(_, to)| (*from, to)));
            }
        }
        reaches.iter().any(|(from, to)| from == to)
    }

    fn work(&self) -> [usize; 3] {
        let cells = self.engine.states().map(|state| state.cells.len()).sum();
        [self.engine.states().len(), cells, self.engine.parse(&self.input).unwrap().steps.len()]
    }
}

fn generate(options: &str) -> Run {
    grade(format!("generate {options}").split(' '))
}

const CLASSES: [(&str, RangeInclusive<usize>); 5] =
    [("lr0", 8..=12), ("slr1", 8..=12), ("lalr1", 9..=14), ("lr1", 13..=19), ("not-lr1", 9..=14)];

#[test]
fn grammars_are_in_their_class() {
    for (class, states) in CLASSES {
        assert_eq!(structures(class, states, 6), 6);
    }
}

#[test]
#[ignore = "needs a minute"]
fn a_hundred_seeds_give_ninety_structures() {
    for (class, states) in CLASSES {
        assert!(structures(class, states, 100) >= 90, "{class}");
    }
}

/// Checks the first exercises of a class, and counts their different structures.
fn structures(class: &str, states: RangeInclusive<usize>, seeds: u64) -> usize {
    let mut structures = BTreeSet::new();
    for seed in 0..seeds {
        let found = Generated::read(&generate(&format!("--class {class} --seed {seed}")).out);
        assert_eq!(found.class(), class, "{}", found.grammar);
        assert!(found.is_reduced() && states.contains(&found.engine.states().len()), "{}", found.grammar);
        assert_eq!(found.engine.parse(&found.input).unwrap().outcome, grade::engine::Outcome::Accepted);
        structures.insert(found.structure());
    }
    structures.len()
}

#[rstest]
fn options_are_met(
    #[values("lr0", "lalr1")] class: &str,
    #[values("left", "right", "none")] recursion: &str,
) {
    let found =
        generate(&format!("--class {class} --seed 1 --states 12 --epsilon none --recursion {recursion}"));
    let found = Generated::read(&found.out);
    assert!(!found.grammar.contains('ε') && found.engine.states().len() == 12, "{}", found.grammar);
    assert_eq!(found.recurses(|body| &body[..1]), recursion == "left", "{}", found.grammar);
    assert_eq!(found.recurses(|body| &body[body.len() - 1..]), recursion == "right", "{}", found.grammar);
    assert_eq!(found.recurses(|body| body), recursion != "none", "{}", found.grammar);
}

#[test]
fn a_seed_gives_the_same_exercise_everywhere() {
    let found = Generated::read(&generate("--class lalr1 --seed 42 --epsilon some").out);
    assert_eq!(
        (found.grammar.as_str(), found.input.as_str()),
        ("S -> a A b | B | ε\nA -> a B B\nB -> a B | b b\n", "a a b b a b b b")
    );
}

/// The states of the grammar's automaton under `method`.
fn states(grammar: &str, method: Method) -> usize {
    Engine::new(grammar, method).unwrap().states().len()
}

#[test]
fn pieces_of_a_language_are_in_their_class_and_exercise_its_point() {
    for (class, sizes) in CLASSES {
        for seed in 0..5 {
            let found =
                Generated::read(&generate(&format!("--class {class} --seed {seed} --style language")).out);
            let grammar = &found.grammar;
            assert_eq!(found.class(), class, "{grammar}");
            assert!(found.is_reduced() && sizes.contains(&found.engine.states().len()), "{grammar}");
            assert!(found.rules.iter().all(|(head, _)| head.len() > 2), "{grammar}");
            let merges = states(grammar, Method::Lr1) > states(grammar, Method::Lalr1);
            assert!(merges || !["lalr1", "lr1"].contains(&class), "{grammar}");
        }
    }
}

#[rstest]
fn an_ll1_exercise_has_no_conflict_and_needs_follow(#[values("letters", "language")] style: &str) {
    for seed in 0..5 {
        let yaml = generate(&format!("--class ll1 --seed {seed} --style {style}")).out;
        let key = crate::sheets::key(&Exercise::from_yaml("generated", &yaml).unwrap());
        let rows = key["table"].as_object().unwrap();
        let cells: Vec<_> = rows.values().flat_map(|row| row.as_object().unwrap().values()).collect();
        assert!((3..=5).contains(&rows.len()) && cells.iter().all(|cell| cell.is_string()), "{yaml}");
        assert!(cells.iter().any(|cell| cell.as_str().unwrap().ends_with("-> ε")), "{yaml}");
        assert_eq!(key["trace"].as_array().unwrap().last().unwrap()["action"], "accept", "{yaml}");
    }
}

#[test]
fn an_impossible_size_is_refused() {
    let run = generate("--class lr1 --seed 1 --states 3");
    assert!(run.status == 2 && run.out.is_empty() && run.err.contains("widen --states"), "{}", run.err);
}

fn variants(folder: &Path, roster: &str) -> BTreeMap<String, String> {
    let (file, out) = (folder.join("roster.txt"), folder.join("variants"));
    fs::write(&file, roster).unwrap();
    let run = grade([
        "variants",
        file.to_str().unwrap(),
        "--class=slr1",
        "--seed=5",
        "--out",
        out.to_str().unwrap(),
    ]);
    assert_eq!(run.status, 0, "{}", run.err);
    let read = |entry: fs::DirEntry| {
        (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap())
    };
    out.read_dir().unwrap().flatten().map(read).collect()
}

#[test]
fn variants_differ_but_are_of_one_size_and_stay_as_they_are() {
    let folder = tempfile::tempdir().unwrap();
    let roster: String = (0..15).map(|number| format!("s{number}\n")).collect();
    variants(folder.path(), &roster);
    let edited = folder.path().join("variants/s3.yaml");
    fs::write(&edited, fs::read_to_string(&edited).unwrap() + "# edited\n").unwrap();
    let files = variants(folder.path(), &format!("../late\n{roster}"));
    assert!(files["s3.yaml"].ends_with("# edited\n") && files.contains_key("%2E.%2Flate.yaml"));

    let all: Vec<Generated> = files.values().map(|yaml| Generated::read(yaml)).collect();
    assert_eq!(all.iter().map(|each| &each.grammar).collect::<BTreeSet<_>>().len(), 16);
    assert!(all.iter().all(|each| each.class() == "slr1"));
    let [states, cells, steps] = [0, 1, 2].map(|measure| {
        let values: BTreeSet<usize> = all.iter().map(|each| each.work()[measure]).collect();
        (*values.first().unwrap(), *values.last().unwrap())
    });
    assert!(
        states.0 == states.1 && cells.1 * 9 <= cells.0 * 11 && steps.1 - steps.0 <= 2,
        "{cells:?} {steps:?}"
    );
}

#[test]
fn variants_of_another_class_are_not_mixed_in() {
    let folder = tempfile::tempdir().unwrap();
    variants(folder.path(), "a\n");
    let [roster, out] = ["roster.txt", "variants"].map(|name| folder.path().join(name));
    fs::write(&roster, "a\nb\n").unwrap();
    let run = grade([
        "variants",
        roster.to_str().unwrap(),
        "--class=lr0",
        "--seed=5",
        "--out",
        out.to_str().unwrap(),
    ]);
    assert!(
        run.status == 2 && run.err.contains("another class or size") && !out.join("b.yaml").exists(),
        "{}",
        run.err
    );
}
