version: 1
title: "SLR(1) parsing, for s1"
method: slr1
grammar: |
  S -> A a
  A -> b c B d | A d | a
  B -> b | ε
conventions: {start_rule: added}
questions:
  - {id: first, kind: first}
  - {id: follow, kind: follow}
  - {id: automaton, kind: automaton, points: 5}
  - {id: table, kind: table, points: 5}
  - {id: trace, kind: trace, input: "b c d d a", points: 3}
