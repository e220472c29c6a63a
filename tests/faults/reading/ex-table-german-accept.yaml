method: lr0
grammar: |
  S -> ( S ) | x
questions:
  - {id: a, kind: table}
