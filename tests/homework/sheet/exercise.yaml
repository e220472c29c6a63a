parts:
- method: ll1
  grammar: |
    S -> ( L ) | a
    L -> L ',' S | S
  questions:
  - {id: 1a, kind: tree, input: "( a ',' a )"}
  - {id: 1b, kind: derivation, order: leftmost, input: "( a ',' a )"}
  - {id: 1c, kind: grammar, require: [no-left-recursion]}
  - {id: 1d-first, kind: first, of: 1c}
  - {id: 1d-follow, kind: follow, of: 1c}
  - {id: 1e, kind: table, of: 1c}
  - {id: 1f, kind: trace, of: 1c, input: "( a )"}
- method: slr1
  grammar: |
    S -> A a | b A c | d c
    A -> d
  questions:
  - {id: 2a, kind: automaton}
  - {id: 2b, kind: class, methods: [slr1]}
  - {id: 2c, kind: conflicts}
- grammar: |
    S -> a S b S | b S a S | ε
  questions:
  - {id: "3", kind: ambiguity, input: a b a b}
