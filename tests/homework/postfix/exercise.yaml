title: Postfix expressions
method: lr1
grammar: |
  S -> S S + | a
questions:
  - {id: closure, kind: closure, items: ["[S' -> . S, $]"]}
  - {id: automaton, kind: automaton}
  - {id: table, kind: table, method: slr1}
  - {id: trace, kind: trace, method: slr1, input: a a a + +}
