title: A terminal called s
method: slr1
grammar: |
  list -> list ; decl | decl
  decl -> s
questions:
  - {id: table, kind: table}
  - {id: trace, kind: trace, input: s ; s}
