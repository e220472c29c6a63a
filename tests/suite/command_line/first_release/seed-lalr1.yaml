version: 1
title: "LALR(1) parsing, exercise 18446744073709551615"
method: lalr1
grammar: |
  S -> A a | B B | b A S c | b
  A -> d
  B -> b
conventions: {start_rule: added}
questions:
  - {id: first, kind: first}
  - {id: automaton, kind: automaton, points: 5}
  - {id: table, kind: table, points: 5}
  - {id: trace, kind: trace, input: "b d b b c", points: 3}
