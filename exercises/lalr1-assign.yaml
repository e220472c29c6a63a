# LALR(1) but not SLR(1): FOLLOW(R) holds `=`, yet no `R` at the start of a sentence is followed by it.
title: LALR(1) parsing of assignments
method: lalr1
grammar: |
  S -> L = R | R
  L -> * R | id
  R -> L
questions:
  - id: slr-conflicts
    kind: conflicts
    method: slr1
    points: 2
    expected: [{prefix: L, symbol: "=", kind: shift/reduce}]
  - id: closure
    kind: closure
    items: ["[S' -> . S, $]"]
    points: 2
    expected: |
      [S' -> . S, $]
      [S -> . L = R, $]
      [S -> . R, $]
      [L -> . * R, =/$]
      [L -> . id, =/$]
      [R -> . L, $]
  - {id: automaton, kind: automaton, points: 6}
  - {id: table, kind: table, points: 6}
  - {id: trace, kind: trace, input: "* id = id", points: 3}
  - {id: class, kind: class, expected: {lr0: false, slr1: false, lalr1: true, lr1: true}}
