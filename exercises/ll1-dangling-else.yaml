# Left factoring does not cure an ambiguity: one cell keeps two rules.
title: The dangling else, top-down
method: ll1
grammar: |
  S    -> if C then S Rest | other
  Rest -> else S | ε
  C    -> cond
labels: [Branch, Plain, WithElse, NoElse, Test]
questions:
  - {id: follow, kind: follow, points: 2}
  - {id: table, kind: table, points: 4}
  - {id: conflicts, kind: conflicts, points: 2}
  - {id: class, kind: class, methods: [ll1]}
  - {id: trace, kind: trace, input: if cond then other else other, points: 3}
