title: The expression grammar
method: slr1
grammar: |
  E -> E + T | T
  T -> T * F | F
  F -> ( E ) | id
questions:
  - {id: first, kind: first}
  - {id: follow, kind: follow}
  - {id: automaton, kind: automaton}
  - {id: table, kind: table}
  - {id: trace, kind: trace, input: id * id + id}
