answers:
  first:
    S: [i, a]
  follow:
    S: [e, "$"]
  start: ["S' -> . S", "S -> . i S e S", "S -> . i S", "S -> . a"]
  automaton:
    0:
      items: ["S' -> . S", "S -> . i S e S", "S -> . i S", "S -> . a"]
      goto: {S: 1, i: 2, a: 3}
    1:
      items: ["S' -> S ."]
      goto: {}
    2:
      items: ["S -> i . S e S", "S -> i . S", "S -> . i S e S", "S -> . i S", "S -> . a"]
      goto: {S: 4, i: 2, a: 3}
    3:
      items: ["S -> a ."]
      goto: {}
    4:
      items: ["S -> i S . e S", "S -> i S ."]
      goto: {e: 5}
    5:
      items: ["S -> i S e . S", "S -> . i S e S", "S -> . i S", "S -> . a"]
      goto: {S: 6, i: 2, a: 3}
    6:
      items: ["S -> i S e S ."]
      goto: {}
  table:
    0: {i: s2, a: s3, S: 1}
    1: {"$": acc}
    2: {i: s2, a: s3, S: 4}
    3: {e: r3, "$": r3}
    4: {e: s5/r2, "$": r2}
    5: {i: s2, a: s3, S: 6}
    6: {e: r1, "$": r1}
  conflicts:
    - {state: 4, symbol: e, kind: shift/reduce}
  trace:
    - {stack: 0, input: "i a e i a $", action: s2}
    - {stack: "0 i 2", input: "a e i a $", action: s3}
    - {stack: "0 i 2 a 3", input: "e i a $", action: r3}
    - {stack: "0 i 2 S 4", input: "e i a $", action: s5}
    - {stack: "0 i 2 S 4 e 5", input: "i a $", action: s2}
    - {stack: "0 i 2 S 4 e 5 i 2", input: "a $", action: s3}
    - {stack: "0 i 2 S 4 e 5 i 2 a 3", input: "$", action: r3}
    - {stack: "0 i 2 S 4 e 5 i 2 S 4", input: "$", action: r2}
    - {stack: "0 i 2 S 4 e 5 S 6", input: "$", action: r1}
    - {stack: "0 S 1", input: "$", action: acc}
