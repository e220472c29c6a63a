title: Where a parser finds the error
method: slr1
grammar: |
  S -> ( L ) | a
  L -> L ',' S | S
questions:
  - {id: trace, kind: trace, input: "( a , )", given: table, points: 4}
  - {id: viable, kind: valid-items, prefix: "( L ,", points: 2}
  - {id: not-viable, kind: valid-items, prefix: "( a ,", expected: []}
