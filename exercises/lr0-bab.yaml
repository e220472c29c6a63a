# The grammar and the expected answers are a worked example from Sun Yat-sen University's DCS290.
title: LR(0) parsing of bab
method: lr0
grammar: |
  S -> B B
  B -> a B | b
questions:
  - {id: augmented, kind: augmented}
  - {id: items, kind: items, points: 2}
  - id: closure
    kind: closure
    items: ["S' -> . S"]
    points: 2
    expected:
      - "S' → ·S"
      - "S → ·BB"
      - "B → ·aB"
      - "B → ·b"
  - id: goto
    kind: goto
    items: ["S' -> . S", "S -> . B B", "B -> . a B", "B -> . b"]
    symbol: B
    points: 2
    expected:
      - "S → B·B"
      - "B → ·aB"
      - "B → ·b"
  - {id: automaton, kind: automaton, points: 5}
  - id: table
    kind: table
    points: 4
    expected:
      "0": {"a": "s3", "b": "s4", "S": "1", "B": "2"}
      "1": {"$": "acc"}
      "2": {"a": "s3", "b": "s4", "B": "5"}
      "3": {"a": "s3", "b": "s4", "B": "6"}
      "4": {"a": "r3", "b": "r3", "$": "r3"}
      "5": {"a": "r1", "b": "r1", "$": "r1"}
      "6": {"a": "r2", "b": "r2", "$": "r2"}
  - id: trace
    kind: trace
    input: b a b
    points: 4
    expected:
      - {"states": "0", "symbols": "$", "input": "bab$", "action": "s4"}
      - {"states": "0 4", "symbols": "$b", "input": "ab$", "action": "r3"}
      - {"states": "0 2", "symbols": "$B", "input": "ab$", "action": "s3"}
      - {"states": "0 2 3", "symbols": "$Ba", "input": "b$", "action": "s4"}
      - {"states": "0 2 3 4", "symbols": "$Bab", "input": "$", "action": "r3"}
      - {"states": "0 2 3 6", "symbols": "$BaB", "input": "$", "action": "r2"}
      - {"states": "0 2 5", "symbols": "$BB", "input": "$", "action": "r1"}
      - {"states": "0 1", "symbols": "$S", "input": "$", "action": "acc"}
