method: ll1
grammar: |
  S -> a S | b
questions:
  - {id: 1, kind: trace, input: b}
  - {id: 2, kind: tree, input: a b}
