title: An LR(1) closure
method: lr1
grammar: |
  S -> C C
  C -> c C | d
questions:
  - {id: closure, kind: closure, items: ["[S' -> . S, $]"]}
