version: 1
title: "LR(1) parsing, exercise 4"
method: lr1
grammar: |
  S -> A a | ε | b S
  A -> c S | ε
conventions: {start_rule: added}
questions:
  - {id: first, kind: first}
  - {id: automaton, kind: automaton, points: 5}
  - {id: table, kind: table, points: 5}
  - {id: conflicts, kind: conflicts, points: 2}
  - {id: trace, kind: trace, input: "b c a", points: 3}
