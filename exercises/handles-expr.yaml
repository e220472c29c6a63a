# The grammar and the expected answers are a worked example from CS415 Compilers.
title: Finding handles
method: slr1
grammar: |
  Goal -> Expr
  Expr -> Expr + Term | Expr - Term | Term
  Term -> Term * Factor | Term / Factor | Factor
  Factor -> num | id
questions:
  - {id: handle, kind: handle, form: Expr - Term * id}
  - id: trace
    kind: trace
    input: id - num * id
    columns: [symbols, input, handle, action]
    points: 4
    expected:
      - {"symbols": "$", "input": "id - num * id", "handle": "none", "action": "shift"}
      - {"symbols": "$ id", "input": "- num * id", "handle": "9,1", "action": "red. 9"}
      - {"symbols": "$ Factor", "input": "- num * id", "handle": "7,1", "action": "red. 7"}
      - {"symbols": "$ Term", "input": "- num * id", "handle": "4,1", "action": "red. 4"}
      - {"symbols": "$ Expr", "input": "- num * id", "handle": "none", "action": "shift"}
      - {"symbols": "$ Expr -", "input": "num * id", "handle": "none", "action": "shift"}
      - {"symbols": "$ Expr - num", "input": "* id", "handle": "8,3", "action": "red. 8"}
      - {"symbols": "$ Expr - Factor", "input": "* id", "handle": "7,3", "action": "red. 7"}
      - {"symbols": "$ Expr - Term", "input": "* id", "handle": "none", "action": "shift"}
      - {"symbols": "$ Expr - Term *", "input": "id", "handle": "none", "action": "shift"}
      - {"symbols": "$ Expr - Term * id", "input": "", "handle": "9,5", "action": "red. 9"}
      - {"symbols": "$ Expr - Term * Factor", "input": "", "handle": "5,5", "action": "red. 5"}
      - {"symbols": "$ Expr - Term", "input": "", "handle": "3,3", "action": "red. 3"}
      - {"symbols": "$ Expr", "input": "", "handle": "1,1", "action": "red. 1"}
      - {"symbols": "$ Goal", "input": "", "handle": "none", "action": "accept"}
  - {id: derivation, kind: derivation, input: id - num * id}
