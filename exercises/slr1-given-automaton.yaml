# The prompts show the automaton, so every student uses the same state numbers.
title: From a given automaton to its SLR(1) table
method: slr1
grammar: |
  L -> L ; S | S
  S -> id | id ( L )
questions:
  - {id: conflict, kind: conflicts, method: lr0, given: automaton, any: true, symbols: false, points: 2}
  - {id: rows, kind: table, given: automaton, states: [1, 3, 7], points: 4}
  - {id: trace, kind: trace, given: automaton, input: id ( id ), points: 4}
