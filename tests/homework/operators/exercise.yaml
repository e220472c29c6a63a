title: Postfix expressions with two operators
method: slr1
grammar: |
  S -> S S + | S S * | a
questions:
  - {id: table, kind: table}
  - {id: trace, kind: trace, input: a a +}
