method: slr1
grammar: |
  S -> A B c
  A -> a A | ε
  B -> b | ε
questions:
  - {id: a, kind: first}
