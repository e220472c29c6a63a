method: ll1
grammar: |
  E -> T X
  T -> ( E ) | int Y
  X -> + E | ε
  Y -> * T | ε
questions:
  - {id: a, kind: table}
  - {id: b, kind: trace, input: int * int}
