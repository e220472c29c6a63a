# The expression grammar. The expected answers are those of Aho, Lam, Sethi and Ullman,
# "Compilers", 2nd edition, section 4.6.
title: SLR(1) parsing of expressions
method: slr1
grammar: |
  E -> E + T | T
  T -> T * F | F
  F -> ( E ) | id
questions:
  - {id: first, kind: first}
  - id: follow
    kind: follow
    points: 2
    expected: {E: "+ ) $", T: "+ * ) $", F: "+ * ) $"}
  - {id: automaton, kind: automaton, points: 7}
  - id: table
    kind: table
    points: 6
    expected:
      0: {id: s5, "(": s4, E: 1, T: 2, F: 3}
      1: {"+": s6, $: acc}
      2: {"+": r2, "*": s7, ")": r2, $: r2}
      3: {"+": r4, "*": r4, ")": r4, $: r4}
      4: {id: s5, "(": s4, E: 8, T: 2, F: 3}
      5: {"+": r6, "*": r6, ")": r6, $: r6}
      6: {id: s5, "(": s4, T: 9, F: 3}
      7: {id: s5, "(": s4, F: 10}
      8: {"+": s6, ")": s11}
      9: {"+": r1, "*": s7, ")": r1, $: r1}
      10: {"+": r3, "*": r3, ")": r3, $: r3}
      11: {"+": r5, "*": r5, ")": r5, $: r5}
  - id: trace
    kind: trace
    input: id * id + id
    points: 4
    expected:
      - {states: 0, input: id * id + id $, action: shift}
      - {states: 0 5, input: "* id + id $", action: reduce by F -> id}
      - {states: 0 3, input: "* id + id $", action: reduce by T -> F}
      - {states: 0 2, input: "* id + id $", action: shift}
      - {states: 0 2 7, input: id + id $, action: shift}
      - {states: 0 2 7 5, input: + id $, action: reduce by F -> id}
      - {states: 0 2 7 10, input: + id $, action: reduce by T -> T * F}
      - {states: 0 2, input: + id $, action: reduce by E -> T}
      - {states: 0 1, input: + id $, action: shift}
      - {states: 0 1 6, input: id $, action: shift}
      - {states: 0 1 6 5, input: $, action: reduce by F -> id}
      - {states: 0 1 6 3, input: $, action: reduce by T -> F}
      - {states: 0 1 6 9, input: $, action: reduce by E -> E + T}
      - {states: 0 1, input: $, action: accept}
