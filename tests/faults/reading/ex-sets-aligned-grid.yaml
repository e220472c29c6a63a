method: ll1
grammar: |
  S -> a S b | ε
questions:
  - {id: 1a, kind: first}
  - {id: 1b, kind: follow}
