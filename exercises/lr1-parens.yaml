# The grammar and the expected answers are a worked example from a lecture on LR(1) parsing.
title: LR(1) parsing of parentheses
method: lr1
conventions: {start_rule: given, end_marker: eof}
grammar: |
  Goal -> List
  List -> List Pair | Pair
  Pair -> ( Pair ) | ( )
questions:
  - id: table
    kind: table
    points: 6
    expected:
      "0": {"(": "s3", "List": "1", "Pair": "2"}
      "1": {"eof": "acc", "(": "s3", "Pair": "4"}
      "2": {"eof": "r3", "(": "r3"}
      "3": {"(": "s6", ")": "s7", "Pair": "5"}
      "4": {"eof": "r2", "(": "r2"}
      "5": {")": "s8"}
      "6": {"(": "s6", ")": "s10", "Pair": "9"}
      "7": {"eof": "r5", "(": "r5"}
      "8": {"eof": "r4", "(": "r4"}
      "9": {")": "s11"}
      "10": {")": "r5"}
      "11": {")": "r4"}
  - id: trace
    kind: trace
    input: "( ) ( ) ( )"
    points: 4
    expected:
      - {"word": "(", "stack": "$ 0"}
      - {"word": "(", "stack": "$ 0", "action": "s3"}
      - {"word": ")", "stack": "$ 0 ( 3", "action": "s7"}
      - {"word": "(", "stack": "$ 0 ( 3 ) 7", "action": "r5"}
      - {"word": "(", "stack": "$ 0 Pair 2", "action": "r3"}
      - {"word": "(", "stack": "$ 0 List 1", "action": "s3"}
      - {"word": ")", "stack": "$ 0 List 1 ( 3", "action": "s7"}
      - {"word": "(", "stack": "$ 0 List 1 ( 3 ) 7", "action": "r5"}
      - {"word": "(", "stack": "$ 0 List 1 Pair 4", "action": "r2"}
      - {"word": "(", "stack": "$ 0 List 1", "action": "s3"}
      - {"word": ")", "stack": "$ 0 List 1 ( 3", "action": "s7"}
      - {"word": "eof", "stack": "$ 0 List 1 ( 3 ) 7", "action": "r5"}
      - {"word": "eof", "stack": "$ 0 List 1 Pair 4", "action": "r2"}
      - {"word": "eof", "stack": "$ 0 List 1", "action": "acc"}
