//! The engine on a textbook's grammar, on C, and on a grammar of the size of SQL's.

#![allow(missing_docs, reason = "criterion's macros declare public functions")]

use std::process::Command;

use criterion::{Criterion, criterion_group, criterion_main};
use grade::Method;
use grade::engine::Engine;

const EXPRESSIONS: &str = "%%\nE: E '+' T | T; T: T '*' F | F; F: '(' E ')' | id;";
const C: &str = include_str!("c.y");

fn sql() -> String {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/sql.py");
    let output =
        ["python3", "python"].iter().find_map(|python| Command::new(python).arg(script).output().ok());
    String::from_utf8(output.expect("Python writes the SQL grammar").stdout).unwrap()
}

/// From the grammar's text to its conflicts.
fn automata(criterion: &mut Criterion) {
    let sql = sql();
    let cases = [
        ("expressions", EXPRESSIONS, Method::Slr1),
        ("expressions", EXPRESSIONS, Method::Lr1),
        ("c", C, Method::Lalr1),
        ("c", C, Method::Lr1),
        ("sql", &sql, Method::Lalr1),
    ];
    for (name, text, method) in cases {
        criterion.bench_function(&format!("{name}/{}", method.key()), |bencher| {
            bencher.iter(|| Engine::from_yacc(text, method).unwrap().conflicts());
        });
    }
}

fn parser(criterion: &mut Criterion) {
    let engine = Engine::from_yacc(EXPRESSIONS, Method::Slr1).unwrap();
    let input = "( id + id ) * ".repeat(20) + "id";
    criterion.bench_function("expressions/parse", |bencher| bencher.iter(|| engine.parse(&input).unwrap()));
}

criterion_group!(benches, automata, parser);
criterion_main!(benches);
