# Every kind of question and every option of a sheet.
title: Every kind
method: slr1
lexemes: {id: [x, y]}
parts:
  - title: Sums
    text: Sums of `id`.
    method: lr0
    grammar: |
      E -> T + E | T
      T -> id | ( E )
    labels: [Add, One, Var, Par]
    questions:
      - {id: 1a, kind: class, methods: [slr1]}
      - {id: 1b, kind: class, methods: [ll1, lr0]}
      - {id: 1c, kind: automaton, edges: false}
      - {id: 1d, kind: automaton, items: kernel, method: lalr1}
      - {id: 1e, kind: conflicts, any: true}
      - {id: 1f, kind: conflicts, symbols: false}
      - {id: 1g, kind: first, strings: ["T + E", "+ E"]}
      - {id: 1h, kind: handle, form: T + id, position: false}
      - {id: 1i, kind: table, method: slr1, given: automaton, states: [2, 4]}
      - {id: 1j, kind: trace, method: slr1, given: automaton, input: x + y}
      - {id: 1k, kind: conflicts, given: automaton}
      - {id: 1l, kind: manual, prompt: "Why is it not LR(0)?", expected: "State 2 has a conflict."}
      - {id: 1m, kind: nullable}
  - method: ll1
    conventions: {first_epsilon: false, follow_end_marker: false}
    grammar: |
      S -> if id then S R | go
      R -> else S | ε
    questions:
      - {id: 2a, kind: nullable}
      - {id: 2b, kind: first}
      - {id: 2c, kind: follow}
      - {id: 2d, kind: table}
      - {id: 2e, kind: conflicts}
      - {id: 2f, kind: trace, input: if id then go, given: table}
      - {id: 2g, kind: trace, input: if id go, columns: [stack, input]}
      - {id: 2h, kind: conflicts, any: true}
  - grammar: |
      E -> E + E | E * E | id
    precedence: [left +, left *]
    questions:
      - {id: 3a, kind: membership, inputs: [id + id, id id, ε]}
      - {id: 3b, kind: derivation, input: id + id, order: leftmost}
      - {id: 3c, kind: derivation, input: id * id, order: any}
      - {id: 3d, kind: derivation, input: id +, may_reject: true}
      - {id: 3e, kind: tree, input: id * id + id}
      - {id: 3f, kind: tree, input: + id, may_reject: true}
      - {id: 3g, kind: ambiguity}
      - {id: 3h, kind: ambiguity, input: id * id * id}
      - id: 3i
        kind: grammar
        require: [precedence]
        expected: |
          E -> E + Secret | Secret
          Secret -> Secret * id | id
      - {id: 3j, kind: ambiguity, of: 3i}
      - {id: 3k, kind: tree, of: 3i, input: id + id * id}
      - {id: 3l, kind: automaton, of: 3i}
      - {id: 3m, kind: table, of: 3i}
      - {id: 3n, kind: trace, of: 3i, input: id * id}
      - {id: 3o, kind: class, of: 3i}
  - method: ll1
    questions:
      - id: 4a
        kind: grammar
        prompt: Write a grammar for a^n b^n.
        language: Secret -> a Secret b | ε
        require: [ll1]
      - {id: 4b, kind: nullable, of: 4a}
      - {id: 4c, kind: first, of: 4a}
      - {id: 4d, kind: follow, of: 4a}
      - {id: 4e, kind: table, of: 4a}
      - {id: 4f, kind: trace, of: 4a, input: a b}
      - {id: 4g, kind: membership, of: 4a, inputs: [a b, b a]}
      - {id: 4h, kind: derivation, of: 4a, input: a a b b}
