title: Terminals that look like states
method: slr1
grammar: |
  S -> 0 S 1 | 0 1
questions:
  - {id: first, kind: first}
  - {id: follow, kind: follow}
  - {id: automaton, kind: automaton}
  - {id: table, kind: table}
