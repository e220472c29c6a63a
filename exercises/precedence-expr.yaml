# The expected table is that of Aho, Lam, Sethi and Ullman, "Compilers", 2nd edition, section 4.8.
title: An ambiguous expression grammar with precedence
method: slr1
grammar: |
  E -> E + E | E * E | ( E ) | id
precedence:
  - left: "+"
  - left: "*"
questions:
  - id: table
    kind: table
    points: 6
    expected:
      0: {id: s3, "(": s2, E: 1}
      1: {"+": s4, "*": s5, $: acc}
      2: {id: s3, "(": s2, E: 6}
      3: {"+": r4, "*": r4, ")": r4, $: r4}
      4: {id: s3, "(": s2, E: 7}
      5: {id: s3, "(": s2, E: 8}
      6: {"+": s4, "*": s5, ")": s9}
      7: {"+": r1, "*": s5, ")": r1, $: r1}
      8: {"+": r2, "*": r2, ")": r2, $: r2}
      9: {"+": r3, "*": r3, ")": r3, $: r3}
  - {id: trace, kind: trace, input: id + id * id, points: 3}
  - {id: handle, kind: handle, form: E + E * id}
