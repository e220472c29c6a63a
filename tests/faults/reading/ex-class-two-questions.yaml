method: slr1
grammar: |
  S -> E $
  E -> T + E | T
  T -> x
questions:
  - {id: a, kind: class, methods: [lr0, slr1]}
