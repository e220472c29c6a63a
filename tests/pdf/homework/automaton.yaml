title: An automaton
method: slr1
grammar: |
  S -> B B
  B -> a B | b
questions:
  - {id: 1a, kind: automaton, points: 4}
