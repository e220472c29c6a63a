//! The engine on a textbook's grammar, on C, and on a grammar of the size of SQL's.

mod timing;

use std::process::Command;

use grade::Method;
use grade::engine::Engine;
use timing::time;

const EXPRESSIONS: &str = "%%\nE: E '+' T | T; T: T '*' F | F; F: '(' E ')' | id;";
const C: &str = include_str!("c.y");

fn sql() -> String {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/sql.py");
    let output =
        ["python3", "python"].iter().find_map(|python| Command::new(python).arg(script).output().ok());
    String::from_utf8(output.expect("Python writes the SQL grammar").stdout).unwrap()
}

/// From the grammar's text to its conflicts.
fn automata() {
    let sql = sql();
    let cases = [
        ("expressions", EXPRESSIONS, Method::Slr1),
        ("expressions", EXPRESSIONS, Method::Lr1),
        ("c", C, Method::Lalr1),
        ("c", C, Method::Lr1),
        ("sql", &sql, Method::Lalr1),
    ];
    for (name, text, method) in cases {
        time(&format!("{name}/{}", method.key()), || Engine::from_yacc(text, method).unwrap().conflicts());
    }
}

fn parser() {
    let engine = Engine::from_yacc(EXPRESSIONS, Method::Slr1).unwrap();
    let input = "( id + id ) * ".repeat(20) + "id";
    time("expressions/parse", || engine.parse(&input).unwrap());
}

fn main() {
    automata();
    parser();
}
