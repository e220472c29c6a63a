# A whole sheet of 50 points. Each part has its own grammar, and some questions are about a grammar that the
# student wrote in an earlier one.
title: "Homework 4: from ambiguity to parsers"
parts:
  - title: Search queries
    text: A search box takes words, joined by `and`, `or` and `not`.
    grammar: |
      Q -> Q or Q | Q and Q | not Q | ( Q ) | word
    precedence:
      - left: or
      - left: and
      - right: not
    lexemes: {word: [cat, dog, fox]}
    questions:
      - {id: 1a, kind: membership, inputs: [not not word, word not word, ( word ) or ( ), word and not ( word )], points: 2}
      - {id: 1b, kind: derivation, order: leftmost, input: not ( word or word ), points: 2}
      - {id: 1c, kind: ambiguity, input: not word and word, points: 3}
      - id: 1d
        kind: grammar
        require: [precedence]
        points: 5
        expected: |
          Q -> Q or A | A
          A -> A and N | N
          N -> not N | ( Q ) | word
      - {id: 1e, kind: tree, of: 1d, input: not word and word, points: 2}

  - title: Paths
    text: A path picks nodes of a document. Each step may have a condition in angle brackets.
    method: ll1
    grammar: |
      Path -> Path / Step | Step
      Step -> name | name < Path >
    questions:
      - {id: 2a, kind: conflicts, points: 2}
      - id: 2b
        kind: grammar
        require: [ll1]
        points: 4
        expected: |
          Path -> Step More
          More -> / Step More | ε
          Step -> name Cond
          Cond -> < Path > | ε
      - {id: 2c, kind: first, of: 2b, points: 2}
      - {id: 2d, kind: follow, of: 2b, points: 3}
      - {id: 2e, kind: table, of: 2b, points: 4}
      - {id: 2f, kind: trace, of: 2b, input: name < name >, points: 3}

  - title: Declarations
    text: A declaration gives a type to one or more names.
    method: slr1
    grammar: |
      D -> T L
      T -> int | T *
      L -> id ',' L | id
    questions:
      - {id: 3a, kind: automaton, points: 6}
      - {id: 3b, kind: conflicts, method: lr0, points: 2}
      - {id: 3c, kind: follow, points: 2}
      - {id: 3d, kind: table, points: 5}
      - {id: 3e, kind: trace, input: "int * id ',' id", points: 3}
