title: Balanced brackets
method: slr1
grammar: |
  S -> ( S ) S | ε
questions:
  - {id: first, kind: first}
  - {id: automaton, kind: automaton}
  - {id: table, kind: table}
  - {id: trace, kind: trace, input: ( )}
