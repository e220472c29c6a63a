# The kinds and options that go beyond LR tables and traces, for the tests of the pages.
title: Every kind and option
parts:
  - title: Trees
    text: This grammar is the usual one for sums and products.
    grammar: |
      E -> E + E | E * E | '[' E ']' | n
    lexemes: {n: ["1", "2"]}
    questions:
      - {id: tree, kind: tree, input: "n * [ n ]"}
      - {id: no-tree, kind: tree, input: n + +, may_reject: true}
      - {id: two-trees, kind: ambiguity}
      - {id: member, kind: membership, inputs: [n + n, n n, "[ n ]"]}
      - {id: leftmost, kind: derivation, order: leftmost, input: n + n}
      - {id: why, kind: manual, prompt: Why does ambiguity matter?}
  - title: Predictive parsing
    method: ll1
    grammar: |
      S -> i S X | a
      X -> e S | ε
    labels: [If, Plain, Else, Nothing]
    questions:
      - {id: nullable, kind: nullable}
      - {id: strings, kind: first, strings: [X a, S X]}
      - {id: follow, kind: follow}
      - {id: predict, kind: table}
      - {id: clash, kind: conflicts}
      - {id: is-ll1, kind: class, methods: [ll1]}
      - {id: descent, kind: trace, input: i a e a, given: table}
  - title: Your own grammar
    grammar: |
      L -> L ',' x | x
    questions:
      - id: rewrite
        kind: grammar
        require: [ll1]
        expected: ["L -> x ModelTail", "ModelTail -> ',' x ModelTail | ε"]
      - {id: own-nullable, kind: nullable, of: rewrite}
      - {id: own-first, kind: first, of: rewrite}
      - {id: own-table, kind: table, method: ll1, of: rewrite}
      - {id: own-trace, kind: trace, method: ll1, of: rewrite, input: "x , x"}
  - title: A language
    questions:
      - id: design
        kind: grammar
        prompt: Write a grammar for one or more `p`s followed by as many `q`s.
        language: |
          ModelPair -> p ModelPair q | p q
      - {id: own-tree, kind: tree, of: design, input: p p q q}
      - {id: own-automaton, kind: automaton, method: lr0, of: design}
      - {id: own-rows, kind: table, method: slr1, of: design}
  - title: Less to write
    method: slr1
    grammar: |
      S -> A b | a
      A -> a
    questions:
      - {id: sets, kind: automaton, edges: false}
      - {id: kernels, kind: automaton, method: lr1, items: kernel}
      - {id: one-conflict, kind: conflicts, method: lr0, given: automaton, any: true, symbols: false}
      - {id: some-rows, kind: table, given: automaton, states: [0, 3]}
      - {id: all-rows, kind: table, method: lr0, given: automaton}
      - {id: ascent, kind: trace, given: automaton, input: a b}
      - {id: handle, kind: handle, form: a b, position: false}
