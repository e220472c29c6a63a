//! The engine against published tables, and on small grammars that broke other LR tools.

use grade::Method::{self, Lalr1, Lr0, Lr1, Slr1};
use grade::engine::{Action, Engine, Outcome, State};
use rstest::rstest;

const EXPRESSIONS: &str = "E -> E + T | T; T -> T * F | F; F -> ( E ) | id";

fn engine(rules: &str, method: Method) -> Engine {
    Engine::new(&rules.replace("; ", "\n"), method).unwrap()
}

fn state_after(engine: &Engine, prefix: &str) -> State {
    let states: Vec<State> = engine.states().collect();
    states[prefix.split_whitespace().fold(0, |state, symbol| states[state].transitions[symbol])].clone()
}

fn spelled(action: &Action) -> String {
    match action {
        Action::Shift(state) => format!("s{state}"),
        Action::Goto(state) => state.to_string(),
        Action::Reduce(rule) => format!("r{rule}"),
        _ => "acc".to_owned(),
    }
}

/// `states` are those of LR(0) and of LR(1); `conflicts` are the conflicted cells of each method.
#[rstest]
#[case::first_without_epsilon("S -> A B C D; A -> b | ε; B -> c; C -> d; D -> e", [10, 10], [1, 0, 0, 0])]
#[case::left_recursive_nullable("S -> A B C; A -> a; B -> B b C | ε; C -> c A", [10, 13], [0, 0, 0, 0])]
#[case::unit_cycle("S -> A | x; A -> S | y", [5, 5], [1, 1, 1, 1])]
#[case::follow_past_nullable("S -> X T; X -> x; T -> A c; A -> a | ε", [8, 8], [1, 0, 0, 0])]
#[case::empty_sentence("S -> a | ε", [3, 3], [1, 0, 0, 0])]
#[case::nullable_chain("P -> S; S -> A B C; A -> a A | ε; B -> b B | ε; C -> c C | ε", [12, 12], [6, 0, 0, 0])]
#[case::lists("S -> ( L ) | a; L -> L ',' S | S", [9, 13], [0, 0, 0, 0])]
#[case::balanced("S -> S ( S ) S | ε", [6, 10], [1, 1, 1, 2])]
#[case::needs_two_lookaheads("S -> A a | B b; A -> a A b | a b; B -> a B b b | a b b", [14, 18], [1, 1, 1, 1])]
#[case::two_empty_rules("S -> A x | B y; A -> ε | p; B -> ε | q", [8, 8], [5, 0, 0, 0])]
#[case::narrower_than_follow("S -> A [ A ]; A -> ( A ) | ε", [9, 15], [3, 0, 0, 0])]
#[case::lalr_not_slr("S -> a g d | a A c | b A d | b g c; A -> B; B -> g", [13, 14], [2, 2, 0, 0])]
#[case::merging_conflict("D -> P R ','; P -> T | L : T; R -> T | N : T; T -> id; N -> id; L -> N | N ',' L", [19, 21], [5, 1, 1, 0])]
#[case::empty_language("S -> E; E -> E", [3, 3], [1, 1, 1, 1])]
#[case::looping_parser("S -> B; F -> a | ε; B -> F | F B", [6, 6], [3, 3, 3, 3])]
#[case::unreachable_rules("S -> X I | I; X -> x | X x; I -> x | y; U -> J I | I; J -> I | J I", [8, 8], [6, 4, 0, 0])]
fn states_and_conflicts(#[case] rules: &str, #[case] states: [usize; 2], #[case] conflicts: [usize; 4]) {
    let engines = [Lr0, Slr1, Lalr1, Lr1].map(|method| engine(rules, method));
    assert_eq!(engines.each_ref().map(|e| e.states().len()), [states[0], states[0], states[0], states[1]]);
    assert_eq!(engines.each_ref().map(|e| e.conflicts().len()), conflicts);
}

#[rstest]
#[case("S -> A B C D; A -> b | ε; B -> c; C -> d; D -> e", "S", "b c", "$")]
#[case("S -> A B C; A -> a; B -> B b C | ε; C -> c A", "B", "b ε", "b c")]
#[case("S -> A | x; A -> S | y", "S", "x y", "$")]
#[case("S -> A | x; A -> S | y", "A", "x y", "$")]
#[case("S -> X T; X -> x; T -> A c; A -> a | ε", "X", "x", "c a")]
#[case("S -> X I | I; X -> x | X x; I -> x | y; U -> J I | I; J -> I | J I", "I", "x y", "x y $")]
#[case::dragon_4_30(
    "E -> T E'; E' -> + T E' | ε; T -> F T'; T' -> * F T' | ε; F -> ( E ) | id",
    "T'",
    "* ε",
    "+ ) $"
)]
fn first_and_follow(#[case] rules: &str, #[case] symbol: &str, #[case] first: &str, #[case] follow: &str) {
    let engine = engine(rules, Slr1);
    assert_eq!(engine.first(symbol).unwrap().join(" "), first);
    assert_eq!(engine.follow(symbol).unwrap().join(" "), follow);
}

#[rstest]
#[case("S -> a | ε", "", "S -> .", "$")]
#[case("P -> S; S -> A B C; A -> a A | ε; B -> b B | ε; C -> c C | ε", "", "A -> . a A", "b c $")]
#[case("S -> ( L ) | a; L -> L ',' S | S", "(", "L -> . S", ") ,")]
#[case("S -> S ( S ) S | ε", "", "S -> .", "( $")]
#[case("S -> A a | B b; A -> a A b | a b; B -> a B b b | a b b", "a b", "A -> a b .", "a b")]
#[case("S -> A x | B y; A -> ε | p; B -> ε | q", "", "A -> .", "x")]
#[case("S -> A x | B y; A -> ε | p; B -> ε | q", "", "B -> .", "y")]
#[case("S -> A [ A ]; A -> ( A ) | ε", "", "A -> .", "[")]
#[case("S -> A [ A ]; A -> ( A ) | ε", "A [", "A -> .", "]")]
#[case("S -> A [ A ]; A -> ( A ) | ε", "(", "A -> .", ")")]
#[case("S -> a g d | a A c | b A d | b g c; A -> B; B -> g", "a g", "B -> g .", "c")]
#[case("S -> a g d | a A c | b A d | b g c; A -> B; B -> g", "b g", "B -> g .", "d")]
#[case::dragon_4_47("S -> L = R | R; L -> * R | id; R -> L", "L", "R -> L .", "$")]
#[case::dragon_4_47_star("S -> L = R | R; L -> * R | id; R -> L", "*", "L -> * . R", "= $")]
fn lalr_lookaheads(#[case] rules: &str, #[case] prefix: &str, #[case] core: &str, #[case] expected: &str) {
    let state = state_after(&engine(rules, Lalr1), prefix);
    assert_eq!(state.items.iter().find(|item| item.core == core).unwrap().lookaheads.join(" "), expected);
}

#[rstest]
#[case("S -> A | x; A -> S | y", "$", "acc r3")]
#[case("S -> E; E -> E", "$", "r1 r2")]
#[case("D -> P R ','; P -> T | L : T; R -> T | N : T; T -> id; N -> id; L -> N | N ',' L", ",", "r6 r7")]
fn reduce_reduce_conflicts(#[case] rules: &str, #[case] lookahead: &str, #[case] actions: &str) {
    let conflict = &engine(rules, Lalr1).conflicts()[0];
    assert_eq!(conflict.lookahead, lookahead);
    assert_eq!(conflict.actions.iter().map(spelled).collect::<Vec<_>>().join(" "), actions);
}

/// Compares with a printed table: a header of symbols, then a row for each state, with `.` for an error.
fn assert_table(engine: &Engine, printed: &str) {
    let mut lines = printed.trim().lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    let header = lines.next().unwrap();
    let row = |state: State| -> Vec<String> {
        assert!(state.cells.keys().all(|symbol| header.contains(&symbol.as_str())));
        let cell = |cell: &Vec<Action>| cell.iter().map(spelled).collect::<Vec<_>>().join("/");
        header.iter().map(|&symbol| state.cells.get(symbol).map_or(".".to_owned(), cell)).collect()
    };
    assert_eq!(engine.states().map(row).collect::<Vec<_>>(), lines.collect::<Vec<_>>());
}

// Figures are those of Aho, Lam, Sethi and Ullman, "Compilers", second edition.

#[test]
fn slr_table_of_figure_4_37() {
    let printed = "
        id  +   *   (   )    $    E  T  F
        s5  .   .   s4  .    .    1  2  3
        .   s6  .   .   .    acc  .  .  .
        .   r2  s7  .   r2   r2   .  .  .
        .   r4  r4  .   r4   r4   .  .  .
        s5  .   .   s4  .    .    8  2  3
        .   r6  r6  .   r6   r6   .  .  .
        s5  .   .   s4  .    .    .  9  3
        s5  .   .   s4  .    .    .  .  10
        .   s6  .   .   s11  .    .  .  .
        .   r1  s7  .   r1   r1   .  .  .
        .   r3  r3  .   r3   r3   .  .  .
        .   r5  r5  .   r5   r5   .  .  .";
    assert_table(&engine(EXPRESSIONS, Slr1), printed);
}

#[test]
fn moves_of_figure_4_38() {
    let parse = engine(EXPRESSIONS, Slr1).parse("id * id + id").unwrap();
    let actions: Vec<String> = parse.steps.iter().map(|step| spelled(&step.action.unwrap())).collect();
    assert_eq!(actions.join(" "), "s5 r6 r4 s7 s5 r6 r3 r2 s6 s5 r6 r4 r1 acc");
    assert_eq!(parse.steps[6].states, [0, 2, 7, 10]);
    assert_eq!(parse.steps[6].symbols, ["T", "*", "F"]);
    assert_eq!(parse.outcome, Outcome::Accepted);
}

#[test]
fn canonical_table_of_figure_4_42() {
    let printed = "
        c   d   $    S  C
        s3  s4  .    1  2
        .   .   acc  .  .
        s6  s7  .    .  5
        s3  s4  .    .  8
        r3  r3  .    .  .
        .   .   r1   .  .
        s6  s7  .    .  9
        .   .   r3   .  .
        r2  r2  .    .  .
        .   .   r2   .  .";
    assert_table(&engine("S -> C C; C -> c C | d", Lr1), printed);
}

/// The book's states 36, 47 and 89 are 3, 4 and 6.
#[test]
fn lalr_table_of_figure_4_43() {
    let printed = "
        c   d   $    S  C
        s3  s4  .    1  2
        .   .   acc  .  .
        s3  s4  .    .  5
        s3  s4  .    .  6
        r3  r3  r3   .  .
        .   .   r1   .  .
        r2  r2  r2   .  .";
    assert_table(&engine("S -> C C; C -> c C | d", Lalr1), printed);
}

#[test]
fn resolved_table_of_figure_4_49() {
    let file = "%left '+'\n%left '*'\n%%\nE: E '+' E | E '*' E | '(' E ')' | id;";
    let printed = "
        id  +   *   (   )   $end  E
        s3  .   .   s2  .   .     1
        .   s4  s5  .   .   acc   .
        s3  .   .   s2  .   .     6
        .   r4  r4  .   r4  r4    .
        s3  .   .   s2  .   .     7
        s3  .   .   s2  .   .     8
        .   s4  s5  .   s9  .     .
        .   r1  s5  .   r1  r1    .
        .   r2  r2  .   r2  r2    .
        .   r3  r3  .   r3  r3    .";
    assert_table(&Engine::from_yacc(file, Slr1).unwrap(), printed);
}

#[test]
fn a_parse_ends_however_it_goes() {
    assert_eq!(
        engine("S -> B; F -> a | ε; B -> F | F B", Lalr1).parse("a").unwrap().outcome,
        Outcome::Unfinished
    );
    let expressions = engine(EXPRESSIONS, Lalr1);
    let rejected = expressions.parse("id + )").unwrap();
    let last = rejected.steps.last().unwrap();
    assert_eq!((rejected.outcome, last.position, last.action), (Outcome::Rejected, 2, None));
    assert!(expressions.parse("id - id").unwrap_err().to_string().contains("`-` is not a terminal"));
}
