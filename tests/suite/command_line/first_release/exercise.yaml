# After a change, run `grade check` on this file. `grade solve` prints the key.
version: 1
title: "SLR(1) parsing"

# lr0, slr1, lalr1 or lr1. A question may set a method of its own.
method: slr1

# Spaces separate symbols. The first rule's head is the start symbol.
grammar: |
  S -> i S e S | i S | a

# Where your textbook differs, set any of these here, or for the whole course in grader.toml.
# conventions:
#   start_rule: added   # or given, or none
#   first_rule: 1
#   end_marker: $

# The key is computed. A question may also have a `prompt` of your own, and an `expected` answer,
# which `grade check` compares with the key. Other kinds: augmented, items, goto, valid-items, nfa,
# contexts, handle, derivation, class.
questions:
  - {id: first, kind: first}
  - {id: follow, kind: follow}
  # The start state.
  - {id: start, kind: closure, items: ["S' -> . S"]}
  # Students may name and order the states as they like.
  - {id: automaton, kind: automaton, points: 5}
  - {id: table, kind: table, points: 5}
  # The table has conflicts.
  - {id: conflicts, kind: conflicts, points: 2}
  # 10 steps; the rules that it uses: 1, 2, 3.
  - {id: trace, kind: trace, input: "i a e i a", points: 3}
