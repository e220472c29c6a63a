# `language` is the key. Students see only the prompt, and may write any grammar with the same sentences.
title: Writing grammars
questions:
  - id: more
    kind: grammar
    prompt: Write a grammar for the strings of some `a`s and then more `b`s than there were `a`s. There may be no `a`.
    language: S -> a S b | S b | b
    points: 3
  - id: brackets
    kind: grammar
    prompt: Write an unambiguous grammar for the strings of well-nested brackets, the empty string included.
    language: S -> ( S ) S | ε
    require: [unambiguous]
    points: 4
  - {id: tree, kind: tree, of: brackets, input: ( ( ) ) ( ), points: 2}
