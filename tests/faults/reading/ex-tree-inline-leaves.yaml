method: slr1
grammar: |
  E -> E + E | E * E | id
questions:
  - {id: 1, kind: ambiguity, input: id + id * id}
