method: ll1
grammar: |
  S -> a S | b
questions:
  - {id: a, kind: trace, input: a b}
