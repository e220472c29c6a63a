//! The conventions on which textbooks differ, and the examples that explain a cell.

use std::collections::BTreeSet;

use rstest::rstest;

use super::*;
use crate::document::Place;
use crate::grammar::{Conventions, Flaw, Grammar, Lr0Accept, StartRule, Symbol};
use crate::notation::{print, read_rules, test_grammar, test_symbols};
use crate::random::{self, Shape};

fn conventions(settings: &str) -> Conventions {
    let mut conventions = Conventions::default();
    for setting in settings.split_whitespace() {
        match setting.split_once('=').unwrap_or((setting, "")) {
            ("added", _) => conventions.start_rule = Some(StartRule::Added),
            ("given", _) => conventions.start_rule = Some(StartRule::Given),
            ("none", _) => conventions.start_rule = Some(StartRule::None),
            ("shift", _) => conventions.shift_end_marker = Some(true),
            ("every-column", _) => conventions.lr0_accept = Some(Lr0Accept::EveryColumn),
            ("start", name) => conventions.start_symbol = Some(name.to_owned()),
            ("marker", name) => conventions.end_marker = Some(name.to_owned()),
            ("first", number) => conventions.first_rule = number.parse().ok(),
            other => panic!("{other:?}"),
        }
    }
    conventions
}

fn grammar(text: &str, settings: &str) -> Result<Grammar, Vec<Flaw>> {
    let rules = read_rules(&text.replace("; ", "\n"), Place::default()).unwrap();
    Grammar::new(&rules, &conventions(settings), &Conventions::default(), &[])
}

fn table(grammar: &Grammar, method: Method) -> Table {
    Table::build(grammar, &Automaton::build(grammar, method, 1000).unwrap(), method)
}

#[rstest]
#[case("S -> a", "", "(0) S' -> S; (1) S -> a")]
#[case("E -> E' a; E' -> E''", "", "(0) E''' -> E; (1) E -> E' a; (2) E' -> E''")]
#[case("S -> a", "start=Goal", "(0) Goal -> S; (1) S -> a")]
#[case("S -> Z", "start=Z", "(0) Z' -> S; (1) S -> Z")]
#[case("S -> a", "first=2", "(1) S' -> S; (2) S -> a")]
#[case("S -> a", "first=0", "(0) S -> a")]
#[case("S -> a", "shift marker=EOF", "(0) S' -> S EOF; (1) S -> a")]
#[case("S' -> S; S -> a", "", "(0) S' -> S; (1) S -> a")]
#[case("S' -> S; S -> a", "first=1", "(1) S' -> S; (2) S -> a")]
#[case("S' -> S; S -> a", "added", "(0) S'' -> S'; (1) S' -> S; (2) S -> a")]
#[case("G -> S $; S -> a", "", "(1) G -> S $; (2) S -> a")]
#[case("G -> S; S -> a", "given", "(1) G -> S; (2) S -> a")]
#[case("S -> a | b", "none", "(1) S -> a; (2) S -> b")]
fn rules_are_numbered_by_convention(#[case] text: &str, #[case] settings: &str, #[case] expected: &str) {
    assert_eq!(print::numbered_rules(&grammar(text, settings).unwrap(), true).join("; "), expected);
}

#[rstest]
#[case("S -> S a | b", "", Method::Lr0, "S:1 b:s2; a:s3 $:acc; a:r2 b:r2 $:r2; a:r1 b:r1 $:r1")]
#[case(
    "S -> S a | b",
    "every-column",
    Method::Lr0,
    "S:1 b:s2; a:s3/acc b:acc $:acc; a:r2 b:r2 $:r2; a:r1 b:r1 $:r1"
)]
#[case("S -> S a | b", "every-column", Method::Slr1, "S:1 b:s2; a:s3 $:acc; a:r2 $:r2; a:r1 $:r1")]
#[case("S -> a", "marker=#", Method::Lr1, "S:1 a:s2; #:acc; #:r1")]
#[case("S -> a", "shift", Method::Lalr1, "S:1 a:s2; $:s3; $:r1; $:acc")]
#[case("G -> S; S -> a", "given", Method::Slr1, "S:1 a:s2; $:acc; $:r2")]
#[case("G -> S $; S -> a", "every-column", Method::Lr0, "S:1 a:s2; $:acc; a:r2 $:r2")]
#[case("G -> S $; S -> a", "shift", Method::Lr1, "S:1 a:s2; $:s3; $:r2; $:acc")]
#[case("S -> a | b", "none", Method::Lalr1, "a:s1 b:s2; $:r1; $:r2")]
fn tables_follow_the_conventions(
    #[case] text: &str,
    #[case] settings: &str,
    #[case] method: Method,
    #[case] expected: &str,
) {
    let grammar = grammar(text, settings).unwrap();
    let cell = |(symbol, cell)| {
        format!("{}:{}", grammar.name(symbol), print::cell(&grammar, symbol, cell, &print::state_number))
    };
    let table = table(&grammar, method);
    let rows: Vec<String> =
        table.rows.iter().map(|row| row.cells().map(cell).collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(rows.join("; "), expected);
}

#[rstest]
#[case("S -> a", "", "a", "ε; a; S", Outcome::Accepted)]
#[case("S -> a", "shift", "a", "ε; a; S; S $", Outcome::Accepted)]
#[case("G -> S $; S -> a", "", "a", "ε; a; S", Outcome::Accepted)]
#[case("S -> B A b; A -> ε; B -> b", "none", "b b", "ε; b; B; B A; B A b; S", Outcome::Accepted)]
#[case("S -> a", "none", "a a", "ε; a; S", Outcome::Rejected)]
#[case("S -> a", "every-column", "a a", "ε; a; S", Outcome::Rejected)]
fn traces_end_by_convention(
    #[case] text: &str,
    #[case] settings: &str,
    #[case] input: &str,
    #[case] stacks: &str,
    #[case] outcome: Outcome,
) {
    let grammar = grammar(text, settings).unwrap();
    let input: Vec<_> = test_symbols(&grammar, input).iter().filter_map(|symbol| symbol.terminal()).collect();
    let table = table(&grammar, Method::Lr0);
    let trace = Parser::new(&grammar, &table, StateId::START).trace(&input, 100);
    let found: Vec<String> = trace.steps.iter().map(|step| print::form(&grammar, &step.symbols)).collect();
    assert_eq!((found.join("; ").as_str(), trace.outcome), (stacks, outcome));
}

#[rstest]
#[case("S -> a S | b", "none", Flaw::StartOnRightSide { rule: 0, start: "S".into() })]
#[case("S -> a | b", "given", Flaw::SecondStartRule { rule: 1, start: "S".into() })]
#[case("S -> $ a", "", Flaw::MisplacedEndMarker { rule: 0, marker: "$".into() })]
#[case("S -> a $", "added", Flaw::MisplacedEndMarker { rule: 0, marker: "$".into() })]
#[case("S -> a", "none shift", Flaw::NoStartRuleToShiftMarker)]
fn impossible_conventions_are_flaws(#[case] text: &str, #[case] settings: &str, #[case] flaw: Flaw) {
    assert_eq!(grammar(text, settings).unwrap_err(), [flaw]);
}

/// Whether some parse that may take any action of a cell accepts the example, and on its way takes
/// `action` with the example's prefix on the stack at the example's position.
fn passes_through(
    grammar: &Grammar,
    table: &Table,
    example: &Example,
    state: StateId,
    action: Action,
) -> bool {
    let mut pending =
        std::collections::VecDeque::from([(vec![StateId::START], Vec::<Symbol>::new(), 0, false)]);
    let mut seen = BTreeSet::new();
    while let Some(configuration) = pending.pop_front() {
        let (states, symbols, position, passed) = &configuration;
        if !seen.insert(configuration.clone()) {
            continue;
        }
        assert!(seen.len() < 1_000_000);
        let (top, token) = (states[states.len() - 1], example.input.get(*position).copied());
        let token = Symbol::from(token.unwrap_or(grammar.end_marker()));
        for &taken in table.cell(top, token) {
            let is_the_cell = (top, taken, *position) == (state, action, example.position);
            let passed = *passed || (is_the_cell && *symbols == example.prefix);
            let (kept, symbol) = match taken {
                Action::Accept if passed => return true,
                Action::Accept => continue,
                Action::Shift(_) => (symbols.len(), token),
                Action::Reduce(rule) => {
                    (symbols.len() - grammar.rule(rule).body.len(), grammar.rule(rule).head.into())
                }
            };
            let target = table.action(states[kept], symbol).and_then(Action::target).unwrap();
            let position = position + usize::from(symbol == token);
            if passed || position <= example.position {
                let states = [&states[..=kept], &[target]].concat();
                pending.push_back((states, [&symbols[..kept], &[symbol]].concat(), position, passed));
            }
        }
    }
    false
}

/// In a reduced grammar the actions that some sentence needs are those of the LALR(1) table.
#[test]
fn every_needed_action_has_an_example_that_takes_it() {
    let mut driven = 0;
    for seed in 0..120 {
        let text = random::grammar(seed, Shape::Reduced);
        let grammar = test_grammar(&text);
        let method = Method::ALL[seed as usize % 4];
        let automaton = Automaton::build(&grammar, method, 1000).unwrap();
        let (examples, needed) =
            (Examples::new(&grammar, &automaton), table(&grammar, method.max(Method::Lalr1)));
        let table = table(&grammar, method);
        for state in automaton.states() {
            assert_eq!(automaton.walk(&examples.prefix(&automaton, state)), Ok(state));
            let distance = |state| examples.prefix(&automaton, state).len();
            assert!(automaton.transitions(state).all(|(_, next)| distance(next) <= distance(state) + 1));
            let cells = table.rows[state.index()].cells().filter(|(symbol, _)| symbol.terminal().is_some());
            for (symbol, &action) in cells.flat_map(|(symbol, cell)| cell.iter().map(move |a| (symbol, a))) {
                let example = examples.of_action(&grammar, &automaton, state, symbol, action);
                assert_eq!(example.is_some(), needed.cell(state, symbol).contains(&action), "{text}");
                let Some(example) = example else { continue };
                let next = example.input.get(example.position).copied().unwrap_or(grammar.end_marker());
                assert_eq!((automaton.walk(&example.prefix), next.into()), (Ok(state), symbol), "{text}");
                // ε-rules and long inputs give a blind search too many stacks to try.
                if example.input.len() <= if text.contains('ε') { 1 } else { 7 } && example.prefix.len() < 6
                {
                    assert!(passes_through(&grammar, &needed, &example, state, action), "{text}{example:?}");
                    driven += 1;
                }
                let rest = example.input[example.position..].iter().map(|&terminal| terminal.into());
                let form: Vec<Symbol> = example.prefix.iter().copied().chain(rest).collect();
                let input: Vec<Symbol> = example.input.iter().map(|&terminal| terminal.into()).collect();
                assert!(grammar.is_right_sentential(&input), "{text}{example:?}");
                if let Action::Reduce(rule) = action {
                    assert!(
                        grammar.handles(&form).contains(&(rule, example.prefix.len())),
                        "{text}{example:?}"
                    );
                }
            }
        }
    }
    assert!(driven > 500, "{driven}");
}

#[test]
fn conflicts_are_the_same_with_and_without_a_table() {
    for seed in 0..400 {
        let grammar = test_grammar(&random::grammar(seed, Shape::Any));
        for method in Method::ALL {
            let automaton = Automaton::build(&grammar, method, 10_000).unwrap();
            let in_table: Vec<Conflict> = Table::build(&grammar, &automaton, method).conflicts().collect();
            assert_eq!(automaton.conflicts(&grammar, method), in_table);
        }
    }
}

/// Long lists of keywords take a path of their own through the LALR(1) relations.
#[test]
fn keyword_lists_get_the_lookaheads_of_merged_states() {
    let keywords: Vec<String> = (0..150).map(|number| format!("k{number}")).collect();
    for seed in 0..12 {
        let text =
            random::grammar(seed, Shape::Reduced).replace('a', "N").replace('b', "k3").replace('c', "k140");
        let grammar = test_grammar(&format!("{text}S -> k20 N k7\nN -> {}", keywords.join(" | ")));
        let [lalr1, lr1] =
            [Method::Lalr1, Method::Lr1].map(|m| Automaton::build(&grammar, m, 20_000).unwrap());
        let mut merged = vec![ItemSet::default(); lalr1.states().len()];
        let examples = Examples::new(&grammar, &lr1);
        for (state, prefix) in lr1.states().map(|state| (state, examples.prefix(&lr1, state))) {
            let (into, kernel) = (&mut merged[lalr1.walk(&prefix).unwrap().index()], lr1.kernel(state));
            *into = into.iter().chain(kernel.iter()).map(|(item, set)| (item, set.clone())).collect();
        }
        assert_eq!(lalr1.states().map(|state| lalr1.kernel(state)).collect::<Vec<_>>(), merged, "{text}");
    }
}
