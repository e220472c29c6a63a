title: LR(0) parsing of bab
method: lr0
grammar: |
  S -> B B
  B -> a B | b
questions:
  - {id: augmented, kind: augmented}
  - {id: closure, kind: closure, items: ["S' -> . S"]}
  - {id: goto, kind: goto, items: ["S' -> . S", "S -> . B B", "B -> . a B", "B -> . b"], symbol: B}
  - {id: automaton, kind: automaton}
  - {id: table, kind: table}
  - {id: trace, kind: trace, input: b a b}
