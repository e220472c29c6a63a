method: lr1
grammar: |
  S -> C C
  C -> c C | d
questions:
  - {id: a, kind: automaton}
