# Each step starts from the student's own answer to the one before, so a slip is charged once.
title: Preparing a grammar for a top-down parser
method: ll1
grammar: |
  List -> List ; Item | Item
  Item -> id | id = num
questions:
  - {id: recursion, kind: grammar, require: [no-left-recursion], points: 3}
  - {id: factoring, kind: grammar, of: recursion, require: [left-factored], points: 3}
  - {id: table, kind: table, of: factoring, points: 4}
