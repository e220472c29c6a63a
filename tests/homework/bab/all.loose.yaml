Student: s7
Answers:
  Augmented: |
    S' -> S
    S -> B B
    B -> a B
       | b
  closure:
    - S' -> . S   # given
    - S -> . B B
    - B -> . a B
    - B -> . b
  goto: "{S -> B.B, B -> .aB, B -> .b}"
  automaton:
    - {name: A, items: "S' -> .S, S -> .BB, B -> .aB, B -> .b", transitions: {S: P, B: Q, a: R, b: T}}
    - {name: P, items: [S' -> S.]}
    - {name: Q, items: [S -> B.B, B -> .aB, B -> .b], transitions: {B: U, a: R, b: T}}
    - {name: R, items: [B -> a.B, B -> .aB, B -> .b], transitions: {B: V, a: R, b: T}}
    - {name: T, items: [B -> b.]}
    - {name: U, items: [S -> BB.]}
    - {name: V, items: [B -> aB.]}
  table:
    ACTION:
      0: {a: s3, b: s4}
      1: {$: acc}
      2: {a: s3, b: s4}
      3: {a: s3, b: s4}
      4: {a: r3, b: r3, $: r3}
      5: {a: r1, b: r1, $: r1}
      6: {a: r2, b: r2, $: r2}
    GOTO:
      0: {S: 1, B: 2}
      2: {B: 5}
      3: {B: 6}
  trace:
    - [0, b a b $, s4]
    - [0 4, a b $, r3]
    - [0 2, a b $, s3]
    - [0 2 3, b $, s4]
    - [0 2 3 4, $, r3]
    - [0 2 3 6, $, r2]
    - [0 2 5, $, r1]
    - [0 1, $, acc]
