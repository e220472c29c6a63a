method: ll1
conventions: {first_epsilon: false, follow_end_marker: false}
grammar: |
  S -> u B D z
  B -> B v | w
  D -> E F
  E -> y | ε
  F -> x | ε
questions:
  - {id: a, kind: nullable}
  - {id: b, kind: first}
  - {id: c, kind: follow}
