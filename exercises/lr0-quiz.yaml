# A short quiz. Its options ask for less than the whole automaton and the whole table.
title: A quiz on LR(0) conflicts
method: lr0
grammar: |
  E -> T + E | T
  T -> x
questions:
  - {id: kernels, kind: automaton, items: kernel, edges: false, points: 3}
  - {id: handle, kind: handle, form: T + x + x, position: false}
  - {id: class, kind: class, methods: [lr0, slr1], points: 2}
