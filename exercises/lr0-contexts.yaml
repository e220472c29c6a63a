# The grammar and the expected answers are a worked example from Beni-Suef University's lecture on LR(k) grammars.
title: LR(0) contexts and machines
method: lr0
conventions: {start_rule: none}
grammar: |
  S -> A B
  A -> A a | a
  B -> b B a | b a
questions:
  - {id: items, kind: items}
  - {id: contexts, kind: contexts}
  - {id: machine, kind: nfa}
  - {id: valid, kind: valid-items, prefix: A b b}
  - id: trace
    kind: trace
    input: a a b b a a
    columns: [symbols, input, items, action]
    expected:
      - {"symbols": "λ", "input": "aabbaa", "items": "{S → .AB, A → .a, A → .Aa}", "action": "shift"}
      - {"symbols": "a", "input": "abbaa", "items": "{A → a.}", "action": "reduce"}
      - {"symbols": "A", "input": "abbaa", "items": "{A → A.a, S → A.B, B → .bBa, B → .ba}", "action": "shift"}
      - {"symbols": "Aa", "input": "bbaa", "items": "{A → Aa.}", "action": "reduce"}
      - {"symbols": "A", "input": "bbaa", "items": "{A → A.a, S → A.B, B → .bBa, B → .ba}", "action": "shift"}
      - {"symbols": "Ab", "input": "baa", "items": "{B → .bBa, B → b.Ba, B → .ba, B → b.a}", "action": "shift"}
      - {"symbols": "Abb", "input": "aa", "items": "{B → .bBa, B → b.Ba, B → .ba, B → b.a}", "action": "shift"}
      - {"symbols": "Abba", "input": "a", "items": "{B → ba.}", "action": "reduce"}
      - {"symbols": "AbB", "input": "a", "items": "{B → bB.a}", "action": "shift"}
      - {"symbols": "AbBa", "input": "λ", "items": "{B → bBa.}", "action": "reduce"}
      - {"symbols": "AB", "input": "λ", "items": "{S → AB.}", "action": "reduce"}
      - {"symbols": "S"}
