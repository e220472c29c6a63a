# With an ambiguous grammar, any true derivation or tree is right.
title: Derivations, trees and ambiguity
grammar: |
  S -> a S b S | b S a S | ε
questions:
  - {id: members, kind: membership, inputs: [a b b a, a a b, ε, b b a b], points: 2}
  - {id: leftmost, kind: derivation, order: leftmost, input: a a b b, points: 2}
  - {id: tree, kind: tree, input: b a a b, points: 2}
  - {id: odd, kind: tree, input: a b a, may_reject: true}
  - {id: ambiguity, kind: ambiguity, points: 3}
