method: slr1
grammar: |
  S -> a S | b
questions:
  - {id: first, kind: first}
  - {id: table, kind: table}
