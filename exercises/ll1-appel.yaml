# Appel's way with the sets: nullable is a question of its own, FIRST never holds ε, and FOLLOW holds
# the end marker only where a rule writes it.
title: Nullable, FIRST and FOLLOW of declarations
method: ll1
conventions: {first_epsilon: false, follow_end_marker: false}
grammar: |
  Program -> Decl $
  Decl    -> Mods type id Init ;
  Mods    -> static Mods | ε
  Init    -> = num | ε
lexemes: {id: [x, y], num: ["0", "1"], type: [int]}
questions:
  - {id: nullable, kind: nullable}
  - {id: first, kind: first, points: 2}
  - {id: strings, kind: first, strings: ["Mods type", "Init ;", "Mods Init"], points: 2}
  - {id: follow, kind: follow, points: 2}
  - {id: table, kind: table, points: 3}
  - {id: trace, kind: trace, input: static type id = num ;, points: 3}
