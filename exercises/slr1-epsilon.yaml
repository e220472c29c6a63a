title: SLR(1) parsing with empty rules
method: slr1
grammar: |
  S -> A B c
  A -> a A | ε
  B -> b | ε
questions:
  - {id: first, kind: first, points: 2, expected: {S: a b c, A: a ε, B: b ε}}
  - {id: follow, kind: follow, points: 2, expected: {S: $, A: b c, B: c}}
  - id: closure
    kind: closure
    items: ["S -> A . B c"]
    expected: ["S -> A . B c", "B -> . b", "B -> ."]
  - {id: automaton, kind: automaton, points: 4}
  - {id: table, kind: table, points: 4}
  - {id: trace, kind: trace, input: a c, points: 3}
