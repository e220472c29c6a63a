method: slr1
grammar: |
  S -> S S + | a
questions:
  - {id: a, kind: derivation, order: leftmost, input: a a +}
