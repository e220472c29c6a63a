method: ll1
grammar: |
  S -> a S | b
questions:
  - {id: 1, kind: derivation, input: a b}
