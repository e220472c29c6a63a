# The grammar and the expected answers are a worked example from Sun Yat-sen University's DCS290.
title: When to shift and when to reduce
method: slr1
grammar: |
  E -> T + E | T
  T -> int * T | int | ( E )
questions:
  - id: moves
    kind: trace
    input: int * int + int
    columns: [symbols, input]
    expected:
      - "# int * int + int"
      - "int # * int + int"
      - "int * # int + int"
      - "int * int # + int"
      - "int * T # + int"
      - "T # + int"
      - "T + # int"
      - "T + int #"
      - "T + T #"
      - "T + E #"
      - "E #"
