parts:
- method: lr1
  grammar: |
    S -> C C
    C -> c C | d
  questions:
  - {id: 1a, kind: augmented}
  - {id: 1b, kind: closure, items: ["[S' -> . S, $]"]}
  - {id: 1c, kind: table}
  - {id: 1d, kind: table, method: lalr1}
  - {id: 1e, kind: trace, method: lalr1, input: c d d}
- grammar: |
    E -> E + E | E * E | id
  precedence: [{left: "+"}, {left: "*"}]
  questions:
  - {id: 2a, kind: grammar, require: [precedence]}
  - {id: 2b, kind: derivation, input: id + id * id}
  - {id: 2c, kind: handle, form: E + E * id, position: false}
- questions:
  - {id: 3a, kind: grammar, prompt: Palindromes over 0 and 1, language: "S -> 0 S 0 | 1 S 1 | 0 | 1 | ε"}
  - {id: 3b, kind: grammar, prompt: More a than b, language: "S -> a S b | a S | a"}
- method: ll1
  grammar: |
    S -> A B c
    A -> a | ε
    B -> b | ε
  questions:
  - {id: 4a, kind: nullable}
  - {id: 4b, kind: first}
  - {id: 4c, kind: follow}
  - {id: 4d, kind: class, methods: [ll1]}
