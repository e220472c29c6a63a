method: slr1
grammar: |
  S -> a S | b
questions:
  - {id: a, kind: first}
  - {id: b, kind: trace, input: b}
