version: 1
title: "SLR(1) parsing, exercise 7"
method: slr1
grammar: |
  S -> A a b a | c a b | c
  A -> S d d b | ε
conventions: {start_rule: added}
questions:
  - {id: first, kind: first}
  - {id: follow, kind: follow}
  - {id: automaton, kind: automaton, points: 5}
  - {id: table, kind: table, points: 5}
  - {id: trace, kind: trace, input: "c d d b a b a", points: 3}
