method: slr1
grammar: |
  S -> A a | b A c | d c | b d a
  A -> d
questions:
  - {id: a, kind: table}
