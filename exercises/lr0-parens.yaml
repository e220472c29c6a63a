# The grammar and the expected answers are a worked example from the Compilers course at Instituto Superior Técnico.
title: An LR(0) parser for nested parentheses
method: lr0
grammar: |
  S -> X $
  X -> ( X ) | ( )
questions:
  - {id: items, kind: items}
  - id: closure-start
    kind: closure
    items: ["S -> . X $"]
    expected:
      - "<S> → • <X> $"
      - "<X> → • ( <X> )"
      - "<X> → • ()"
  - id: closure-inner
    kind: closure
    items: ["X -> ( . X )"]
    expected:
      - "<X> → ( • <X> )"
      - "<X> → • ( <X> )"
      - "<X> → • ()"
  - id: goto-x
    kind: goto
    items: ["X -> ( . X )"]
    symbol: X
    expected:
      - "<X> → ( <X> • )"
  - id: goto-open
    kind: goto
    items: ["X -> . ( X )"]
    symbol: "("
    expected:
      - "<X> → ( • <X> )"
      - "<X> → • ( <X> )"
      - "<X> → • ()"
  - id: table
    kind: table
    points: 5
    expected:
      "s0": {"(": "shift to s2", ")": "error", "$": "error", "X": "goto s1"}
      "s1": {"(": "error", ")": "error", "$": "accept"}
      "s2": {"(": "shift to s2", ")": "shift to s5", "$": "error", "X": "goto s3"}
      "s3": {"(": "error", ")": "shift to s4", "$": "error"}
      "s4": {"(": "reduce (2)", ")": "reduce (2)", "$": "reduce (2)"}
      "s5": {"(": "reduce (3)", ")": "reduce (3)", "$": "reduce (3)"}
