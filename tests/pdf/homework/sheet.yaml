title: Homework 4
parts:
  - method: slr1
    grammar: |
      S -> B B
      B -> a B | b
    questions:
      - {id: 1a, kind: automaton, points: 4}
      - {id: 1b, kind: table, points: 4}
      - {id: 1c, kind: trace, input: b a b, points: 3}
  - method: ll1
    grammar: |
      E -> id E'
      E' -> + id E' | ε
    questions:
      - {id: 2a, kind: first}
      - {id: 2b, kind: follow}
      - {id: 2c, kind: table, points: 2}
