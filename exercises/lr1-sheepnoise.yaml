# The grammar and the expected answers are a worked example from CS415 Compilers.
title: LR(1) tables for SheepNoise
method: lr1
conventions: {start_rule: given, end_marker: EOF}
grammar: |
  Goal -> SheepNoise
  SheepNoise -> SheepNoise baa | baa
questions:
  - id: closure
    kind: closure
    items: ["[Goal -> . SheepNoise, EOF]"]
    expected:
      - "[Goal → · SheepNoise, EOF]"
      - "[SheepNoise → · SheepNoise baa, EOF]"
      - "[SheepNoise → · baa, EOF]"
      - "[SheepNoise → · SheepNoise baa, baa]"
      - "[SheepNoise → · baa, baa]"
  - id: goto
    kind: goto
    items: ["SheepNoise -> . SheepNoise baa, EOF/baa", "SheepNoise -> . baa, EOF/baa"]
    symbol: baa
    expected:
      - "[SheepNoise → baa ·, {EOF, baa}]"
  - {id: automaton, kind: automaton, points: 3}
  - id: table
    kind: table
    points: 3
    expected:
      "0": {"EOF": "—", "baa": "shift 2", "SheepNoise": "1"}
      "1": {"EOF": "accept", "baa": "shift 3", "SheepNoise": "-"}
      "2": {"EOF": "reduce 3", "baa": "reduce 3", "SheepNoise": "-"}
      "3": {"EOF": "reduce 2", "baa": "reduce 2", "SheepNoise": "-"}
  - id: trace
    kind: trace
    input: baa baa
    points: 2
    expected:
      - {"stack": "$ s0", "input": "baa baa EOF", "action": "shift 2"}
      - {"stack": "$ s0 baa s2", "input": "baa EOF", "action": "reduce 3"}
      - {"stack": "$ s0 SheepNoise s1", "input": "baa EOF", "action": "shift 3"}
      - {"stack": "$ s0 SheepNoise s1 baa s3", "input": "EOF", "action": "reduce 2"}
      - {"stack": "$ s0 SheepNoise s1", "input": "EOF", "action": "accept"}
