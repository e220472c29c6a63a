version: 1
title: "LR(0) parsing, exercise 1"
method: lr0
grammar: |
  S -> A | a
  A -> S b c | c b b | S a
conventions: {start_rule: added}
questions:
  - {id: automaton, kind: automaton, points: 5}
  - {id: table, kind: table, points: 5}
  - {id: trace, kind: trace, input: "a a b c", points: 3}
