version: 1
title: "SLR(1) parsing, for s2"
method: slr1
grammar: |
  S -> S a b A | c d a a | ε
  A -> A b | c
conventions: {start_rule: added}
questions:
  - {id: first, kind: first}
  - {id: follow, kind: follow}
  - {id: automaton, kind: automaton, points: 5}
  - {id: table, kind: table, points: 5}
  - {id: trace, kind: trace, input: "a b c b", points: 3}
