method: lr1
conventions: {start_rule: given, end_marker: eof}
grammar: |
  Goal -> SheepNoise
  SheepNoise -> SheepNoise baa | baa
questions:
  - {id: a, kind: table}
