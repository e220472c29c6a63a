# The expected table is that of Aho, Lam, Sethi and Ullman, "Compilers", 2nd edition, section 4.8.
title: The dangling else, settled by precedence
method: slr1
grammar: |
  S -> i S e S | i S | a
precedence:
  - nonassoc: i
  - nonassoc: e
questions:
  - id: table
    kind: table
    points: 6
    expected:
      0: {i: s2, a: s3, S: 1}
      1: {$: acc}
      2: {i: s2, a: s3, S: 4}
      3: {e: r3, $: r3}
      4: {e: s5, $: r2}
      5: {i: s2, a: s3, S: 6}
      6: {e: r1, $: r1}
  - {id: trace, kind: trace, input: i i a e a, points: 4}
