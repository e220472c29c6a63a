# The expression grammar without left recursion. The expected sets and table are those of Aho, Lam,
# Sethi and Ullman, Compilers, 2nd edition, section 4.4.
title: LL(1) parsing of expressions
method: ll1
grammar: |
  E  -> T E'
  E' -> + T E' | ε
  T  -> F T'
  T' -> * F T' | ε
  F  -> ( E ) | id
questions:
  - {id: nullable, kind: nullable, expected: ["E'", "T'"]}
  - id: first
    kind: first
    points: 2
    expected: {E: "( id", "E'": "+ ε", T: "( id", "T'": "* ε", F: "( id"}
  - id: follow
    kind: follow
    points: 3
    expected: {E: ") $", "E'": ") $", T: "+ ) $", "T'": "+ ) $", F: "+ * ) $"}
  - id: table
    kind: table
    points: 5
    expected:
      E: {id: "E -> T E'", "(": "E -> T E'"}
      "E'": {"+": "E' -> + T E'", ")": "E' -> ε", "$": "E' -> ε"}
      T: {id: "T -> F T'", "(": "T -> F T'"}
      "T'": {"+": "T' -> ε", "*": "T' -> * F T'", ")": "T' -> ε", "$": "T' -> ε"}
      F: {id: "F -> id", "(": "F -> ( E )"}
  - {id: trace, kind: trace, input: id + id * id, points: 4}
