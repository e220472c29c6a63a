title: A list with commas, and the end marker `#`
method: slr1
grammar: |
  S -> ( L ) | x
  L -> L ',' S | S
conventions: {end_marker: "#"}
questions:
  - {id: closure, kind: closure, items: ["L -> L ',' . S"], method: lr0}
  - {id: follow, kind: follow}
  - {id: table, kind: table}
  - {id: trace, kind: trace, input: "( x , x )"}
