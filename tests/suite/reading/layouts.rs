//! Small answers, each laid out in one way that could be misread without a call for review.

use grade::Exercise;
use rstest::rstest;
use serde_json::Value;

const TRACE: &str = "|Stack|Input|Action|\n|-|-|-|\n|0|b$|shift|\n|0 b 3|$|reduce S->b|\n|0 S 1|$|accept|\n";
const HEADER: &str = "State|a|b|$|S\n-|-|-|-|-\n";
const ROWS: &str = "0|s2|s3||1\n1|||acc\n2|s2|s3||4\n3|||r2\n4|||r1\n";

/// How many mistakes are charged, or `None` if the answer needs a review.
fn charged(fields: &str, file: &str, contents: impl Into<Vec<u8>>) -> Option<usize> {
    let yaml = format!("method: slr1\ngrammar: S -> a S | b\nquestions: [{{id: q, kind: {fields}}}]");
    let report = Exercise::from_yaml("list", &yaml).unwrap().grade(file, contents).unwrap();
    let json: Value = serde_json::from_str(&report.to_json()).unwrap();
    assert_ne!(json["questions"][0]["status"], "missing");
    let mistakes = json["questions"][0]["mistakes"].as_array().into_iter().flatten();
    (!report.needs_review()).then(|| mistakes.filter(|mistake| mistake["carried"] == false).count())
}

#[rstest]
#[case::title("a.md", format!("# Homework 3\n\n{TRACE}"))]
#[case::part("a.md", format!("## Part a\n\n{TRACE}\n# Q2\n"))]
#[case::empty_stack_before_a_hash("a.txt", "# b $ shift\nb # $ reduce S -> b\nS # $ accept")]
#[case::empty_stack_before_a_bar("a.txt", " | b $     shift\nb | $      reduce S -> b\nS | $      accept")]
#[case::wide_number(
    "a.txt",
    "(8)  0         b$   shift\n(9)  0 3   b   $    reduce by S -> b\n(10) 0 1   S   $    accept"
)]
#[case::undefined_macro("a.tex", r"\begin{tabular}{lll} 0 & b\$ & \shift{3} \\ 0 b 3 & \$ & reduce $\Rule{S}{b}$ \\ 0 S 1 & \$ & accept \end{tabular}")]
fn traces(#[case] file: &str, #[case] text: String) {
    assert_eq!(charged("trace, input: b", file, text), Some(0));
}

#[rstest]
#[case::beside_an_ll1_table(format!("||a|b|$|\n|-|-|-|-|\n|S|S -> a S|S -> b||\n\n{HEADER}{ROWS}"), Some(0))]
#[case::exponents(format!("{HEADER}0E+00|s2|s3||1\n1E+00|||acc\n2E+00|s2|s3||4\n3E+00|||r2\n4E+00|||r1"), Some(0))]
#[case::state_h(format!("{HEADER}A|sC|sH||B\nB|||acc\nC|sC|sH||E\nH|||r2\nE|||r1"), Some(0))]
#[case::row_of_only_a_state(HEADER.to_owned() + &ROWS.replace("1|||acc", "1"), Some(1))]
#[case::shifts_and_then_all(format!("{HEADER}0|s2|s3||1\n1|||acc\n\nIn full:\n\n{HEADER}{ROWS}"), Some(0))]
#[case::draft_and_final(format!("{HEADER}{}\nFinal:\n\n{HEADER}{ROWS}", ROWS.replace("1|||", "1|r1||")), None)]
fn tables(#[case] text: String, #[case] expected: Option<usize>) {
    assert_eq!(charged("table", "a.md", text), expected);
}

#[rstest]
#[case::left_out("")]
#[case::wrong("r1")]
fn an_entry_in_a_reduce_column_is_one_slip(#[case] entry: &str) {
    let text = format!("State,a,b,$,Reduce,S\n0,s2,s3,,,1\n1,,,acc,,\n2,s2,s3,,,4\n3,,,,{entry},\n4,,,,r1,");
    assert_eq!(charged("table, method: lr0", "a.csv", text), Some(1));
}

#[rstest]
#[case::goto_column(
    "|State|Item|Goto|\n|-|-|-|\n|I0|S'→·S|I1|\n||S→·aS|I2|\n||S→·b|I3|\n|I1|S'→S·||\n|I2|S→a·S|I4|\n||S→·aS|I2|\n||S→·b|I3|\n|I3|S→b·||\n|I4|S→aS·||"
)]
#[case::wandering_columns(
    "
I1:            I3:          I4:
  S' -> S.       S -> b.      S -> aS.

I0:         I2:
  S' -> .S    S -> a.S
  S -> .aS    S -> .aS
  S -> .b     S -> .b

goto(I0,S)=I1, goto(I0,a)=I2, goto(I0,b)=I3, goto(I2,S)=I4, goto(I2,a)=I2, goto(I2,b)=I3"
)]
#[case::move_in_a_later_sentence(
    "I0: S'->.S, S->.aS, S->.b\nI1: S'->S.\nI2: S->a.S, S->.aS, S->.b\nI3: S->b.\nI4: S->aS.
goto(I0,S)=I1, goto(I0,a)=I2, goto(I0,b)=I3, goto(I2,S)=I4, goto(I2,a)=I2, goto(I2,b)=I3

The parser accepts in I1, and as far as we can tell there is nothing else that it could do in I2 on b."
)]
fn automata(#[case] text: &str) {
    assert_eq!(charged("automaton", "a.txt", text), Some(0));
}

#[rstest]
fn the_content_decides_between_csv_and_aligned_text(
    #[values("a.csv", "a.txt")] file: &str,
    #[values("Symbol,FIRST\nS,a b\n", "Symbol   FIRST\nS        a b\n")] text: &str,
) {
    assert_eq!(charged("first", file, text), Some(0));
}

#[rstest]
#[case::prose("1、已知文法 G，请构造分析表，并对输入串 b$ 给出分析过程。")]
#[case::a_set("- Follow(S) = { $ }")]
#[case::sets("|非终结符|FIRST|FOLLOW|\n|-|-|-|\n|S|a b|$|")]
#[case::rules("|编号|产生式|\n|-|-|\n|0|S'→S|\n|1|S→aS|\n|2|S→b|")]
#[case::the_table(HEADER.to_owned() + ROWS)]
fn the_rest_of_a_page_is_no_part_of_a_trace(#[case] other: String, #[values(true, false)] comes_first: bool) {
    let text = if comes_first { format!("{other}\n\n{TRACE}") } else { format!("{TRACE}\n{other}\n") };
    assert_eq!(charged("trace, input: b", "a.md", text), Some(0));
}

#[rstest]
fn a_trace_is_no_part_of_an_automaton(
    #[values(TRACE, "$ 0       b$   shift 3\n$ 0 b 3   $    reduce S -> b\n$ 0 S 1   $    accept")]
    trace: &str,
) {
    let listing = "I0: S'→·S, S→·aS, S→·b\nI1 = goto(I0,S): S'→S·\nI2 = goto(I0,a): S→a·S, S→·aS, S→·b
I3 = goto(I0,b): S→b·\ngoto(I2,a) = I2, goto(I2,b) = I3\nI4 = goto(I2,S): S→aS·";
    assert_eq!(charged("automaton", "a.md", format!("{listing}\n\n## Trace\n\n{trace}")), Some(0));
}

#[rstest]
#[case("a.md", HEADER.to_owned() + &ROWS.replace("4|||", "3|||"))]
#[case("a.json", r#"{"0": {"a": "s2"}, "3": {"$": "r2"}, "3": {"$": "r1"}}"#)]
fn two_rows_of_one_name_call_for_a_review(#[case] file: &str, #[case] text: String) {
    assert_eq!(charged("table", file, text), None);
}

#[rstest]
#[case::stack_and_input_in_one_cell(
    "trace, input: b",
    "|Stack # Input|Action|\n|-|-|\n|#b$|shift|\n|b#$|reduce S -> b|\n|S#$|accept|",
    Some(0)
)]
#[case::page_mark(
    "trace, input: b",
    "0      b$   shift\n0 b 3  $    r2\n\n-- page 2 --\n\n0 S 1  $    accept",
    Some(0)
)]
#[case::error_in_words(
    "trace, input: a",
    "|Stack|Input|Action|\n|-|-|-|\n|0|a$|s2|\n|0 a 2|$|no action, error|",
    Some(0)
)]
#[case::given_set(
    "goto, items: [S -> . a S, S -> . b], symbol: a",
    "I = {S -> .aS, S -> .b}\n\nS -> a.S\nS -> .aS\nS -> .b",
    Some(0)
)]
#[case::kernel_and_closure(
    "goto, items: [S -> . a S], symbol: a",
    "kernel = {S -> a.S}\nclosure adds {S -> .aS, S -> .b}",
    Some(0)
)]
#[case::reason("valid-items, prefix: b", "S -> b., since S' => S => b", Some(0))]
#[case::chain(
    "nfa",
    "S' -> .S --S--> S' -> S.\nS' -> .S --ε--> S -> .aS --a--> S -> a.S --S--> S -> aS.\nS' -> .S --ε--> S -> .b --b--> S -> b.\nS -> a.S --ε--> S -> .aS\nS -> a.S --ε--> S -> .b",
    Some(0)
)]
#[case::derivation_before_the_rule(
    "handle, form: a b",
    "S ⇒ aS ⇒ ab, so the handle is b (rule S → b), ending at position 2.",
    Some(0)
)]
#[case::range("handle, form: a a S", "The handle is S -> aS at positions 2-3.", Some(0))]
#[case::unclear_position("handle, form: a b", "The handle is b (2nd symbol), reduced by S -> b.", None)]
#[case::labelled("derivation, input: a b", "最右推导：S ⇒ aS ⇒ ab", Some(0))]
#[case::underset(
    "derivation, input: a b",
    r"$S \underset{rm}{\Rightarrow} aS \underset{rm}{\Rightarrow} ab$",
    Some(0)
)]
#[case::none_and_why("conflicts", "None. Every cell has at most one action.", Some(0))]
#[case::implied("class", "The grammar is LR(0).", Some(0))]
#[case::wrongly_denied(
    "class",
    "The table has a conflict, so it is not LR(0) (see above). It is SLR(1).",
    Some(1)
)]
#[case::ticks("class", "- [ ] LR(0)\n- [x] SLR(1)\n- [x] LALR(1)\n- [x] LR(1)", Some(1))]
#[case::unclear_verdict("class", "It is LR(1). LR(0) works out nicely.", None)]
#[case::unclear_set("first", "FIRST(S') = {a, b}\nFIRST(S) is the same.", None)]
#[case::union("first", "FIRST(S') = {a}\nFIRST(S) = FIRST(S') ∪ {b}", Some(0))]
fn answers_among_their_working(#[case] fields: &str, #[case] text: &str, #[case] expected: Option<usize>) {
    assert_eq!(charged(fields, "a.md", text), expected);
}

#[test]
fn an_automaton_goes_on_after_long_prose() {
    let start =
        "I0 = {S'->.S, S->.aS, S->.b}\ngoto(I0,S) = I1 = {S'->S.}\ngoto(I0,a) = I2 = {S->a.S, S->.aS, S->.b}";
    let prose = "Here we think for a while about what comes next.\n\n".repeat(8);
    let rest = "goto(I2,a) = I2\ngoto(I0,b) = I3 = {S->b.}\ngoto(I2,S) = I4 = {S->aS.}\ngoto(I2,b) = I3";
    assert_eq!(charged("automaton", "a.md", format!("{start}\n\n{prose}{rest}")), Some(0));
}
