version: 1
title: "SLR(1) parsing"
method: slr1
grammar: |
  S -> i S e S | i S | a
questions:
  - {id: first, kind: first}
  - {id: follow, kind: follow}
  -
    id: start
    kind: closure
    items: ["S' -> . S"]
  - {id: automaton, kind: automaton, points: 5}
  - {id: table, kind: table, points: 5}
  - {id: conflicts, kind: conflicts, points: 2}
  - {id: trace, kind: trace, input: "i a e i a", points: 3}
