title: Expressions without left recursion
method: slr1
grammar: |
  E -> T E'
  E' -> + T E' | ε
  T -> F T'
  T' -> * F T' | ε
  F -> ( E ) | id
questions:
  - {id: first, kind: first}
  - {id: follow, kind: follow}
