# The grammar and the expected answers are a worked example from Beni-Suef University's lecture on LR(k) grammars.
title: An LR(0) parse with an empty rule
method: lr0
conventions: {start_rule: none}
grammar: |
  S -> B A A b
  A -> λ
  B -> b
questions:
  - id: trace
    kind: trace
    input: b b
    columns: [symbols, input, items, action]
    expected:
      - {"symbols": "λ", "input": "bb", "items": "{S → .BAAb, B → .b}", "action": "shift"}
      - {"symbols": "b", "input": "b", "items": "{B → b.}", "action": "reduce"}
      - {"symbols": "B", "input": "b", "items": "{S → B.AAb, A → .}", "action": "reduce"}
      - {"symbols": "BA", "input": "b", "items": "{S → BA.Ab, A → .}", "action": "reduce"}
      - {"symbols": "BAA", "input": "b", "items": "{S → BAA.b}", "action": "shift"}
      - {"symbols": "BAAb", "input": "λ", "items": "{S → BAAb.}", "action": "reduce"}
      - {"symbols": "S"}
