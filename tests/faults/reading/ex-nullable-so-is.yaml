method: ll1
grammar: |
  S -> u B D z
  B -> B v | w
  D -> E F
  E -> y | ε
  F -> x | ε
questions:
  - {id: a, kind: nullable}
