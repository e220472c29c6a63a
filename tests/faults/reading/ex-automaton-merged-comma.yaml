method: lalr1
grammar: |
  S -> C C
  C -> c C | d
questions:
  - {id: 1, kind: automaton}
