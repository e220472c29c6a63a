version: 1
title: "LR(1) parsing, exercise 3"
method: lr1
grammar: |
  S -> a b A | a b B b | a c C b | a c B
  A -> C | c A
  B -> a
  C -> a
conventions: {start_rule: added}
questions:
  - {id: first, kind: first}
  - {id: automaton, kind: automaton, points: 5}
  - {id: table, kind: table, points: 5}
  - {id: trace, kind: trace, input: "a b c a", points: 3}
