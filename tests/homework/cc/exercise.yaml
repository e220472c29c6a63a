title: Merging LR(1) states
method: lalr1
grammar: |
  S -> C C
  C -> c C | d
questions:
  - {id: automaton, kind: automaton}
  - {id: table, kind: table}
  - {id: trace, kind: trace, input: c d d}
