title: The other kinds of question
method: slr1
grammar: |
  E -> E + E | n
questions:
  - {id: items, kind: items}
  - {id: valid, kind: valid-items, prefix: E +, method: lr0}
  - {id: dead, kind: valid-items, prefix: E E, method: lr0}
  - {id: nfa, kind: nfa}
  - {id: contexts, kind: contexts}
  - {id: handle, kind: handle, form: E + n}
  - {id: derivation, kind: derivation, input: n + n}
  - {id: conflicts, kind: conflicts}
  - {id: class, kind: class}
  - {id: table, kind: table}
