# `i` stands for "if … then", `e` for "else" and `a` for any other statement.
title: The dangling else
method: slr1
grammar: |
  S -> i S e S | i S | a
questions:
  - {id: automaton, kind: automaton, points: 4}
  - {id: table, kind: table, points: 5}
  - id: conflicts
    kind: conflicts
    points: 2
    expected: [{prefix: i S, symbol: e, kind: shift/reduce}]
  - {id: trace, kind: trace, input: i i a e a, points: 3}
  - {id: derivation, kind: derivation, input: i i a e a}
