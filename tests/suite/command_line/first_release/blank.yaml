# SLR(1) parsing
#
#   (0) S' -> S
#   (1) S -> i S e S
#   (2) S -> i S
#   (3) S -> a
#
# The end marker is `$`.
#
# Write each answer under its id, indented as in the example. Keep quotes around symbols
# such as * # , and [ because YAML has its own use for them.

student:

answers:
  # Give FIRST of `S`. Include ε where the symbol is nullable. (1 point)
  # The syntax, with made-up symbols:
  #   first:
  #     X: "p q"
  #     Y: "r"
  first:

  # Give FOLLOW of `S`. (1 point)
  # The syntax, with made-up symbols:
  #   follow:
  #     X: "p q"
  #     Y: "r"
  follow:

  # Compute CLOSURE(I) for I = `{ S' -> . S }`. (1 point)
  # The syntax, with made-up symbols:
  #   start: |
  #     X -> p . Y
  #     Y -> . q
  start:

  # Build the LR(0) automaton: every state with all its items, and its edges. Name the states as you
  # like. (5 points)
  # The syntax, with made-up symbols:
  #   automaton:
  #     I0:
  #       items: |
  #         X -> p . Y
  #         Y -> . q
  #       goto: {"Y": I1, "q": I2}
  automaton:

  # Fill in the SLR(1) ACTION and GOTO table. Name the states as you like. If a cell has a conflict,
  # write all its actions. (5 points)
  # The syntax, with made-up symbols:
  #   table:
  #     "0": {"p": s3, "q": r2, "r": s3/r2, "X": 1}
  #     "1": {"p": acc}
  table:

  # List every conflict in the SLR(1) table: its state (or a viable prefix that leads there), its
  # lookahead symbol and its kind. If there is none, answer `[]`. (2 points)
  # The syntax, with made-up symbols:
  #   conflicts:
  #     - {state: 0, symbol: "p", kind: shift/reduce}
  #     - {prefix: "X p", symbol: "q", kind: reduce/reduce}
  conflicts:

  # Trace the SLR(1) parser on the input `i a e i a`. For each step give: the stack, the remaining
  # input, the action taken from there. If the input is rejected, end with `error`. At a conflict,
  # shift if you can, and otherwise reduce by the earliest rule. (3 points)
  # The syntax, with made-up symbols:
  #   trace:
  #     - {stack: "0 X 2 p 5", input: "q r", action: "r3"}
  trace:
