# Merging the two states after `c` makes reduce/reduce conflicts that canonical LR(1) does not have.
title: A grammar that is LR(1) but not LALR(1)
method: lr1
grammar: |
  S -> a A d | b B d | a B e | b A e
  A -> c
  B -> c
questions:
  - id: goto
    kind: goto
    items: ["[S -> . a A d, $]", "[S -> . a B e, $]"]
    symbol: a
    points: 2
    expected: ["[S -> a . A d, $]", "[S -> a . B e, $]", "[A -> . c, d]", "[B -> . c, e]"]
  - {id: automaton, kind: automaton, points: 6}
  - {id: table, kind: table, points: 6}
  - id: lalr-conflicts
    kind: conflicts
    method: lalr1
    points: 2
    expected:
      - {prefix: a c, symbol: d, kind: reduce/reduce}
      - {prefix: a c, symbol: e, kind: reduce/reduce}
  - {id: trace, kind: trace, input: b c d, points: 3}
  - {id: class, kind: class, expected: {lr0: false, slr1: false, lalr1: false, lr1: true}}
