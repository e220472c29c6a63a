"""Print a yacc grammar of the size and shape of a large SQL dialect.

Hundreds of keywords may also be names, so every state that expects a name or an expression
has hundreds of transitions. The expressions are ambiguous, and precedence resolves only some
of the conflicts.
"""

import random

KEYWORDS = [f"K{number}" for number in range(480)]
UNRESERVED, COLUMN, FUNCTION, RESERVED = (
    KEYWORDS[:325],
    KEYWORDS[325:380],
    KEYWORDS[380:402],
    KEYWORDS[402:],
)
LEVELS = ["OR", "AND", "'<' '>' '=' LE GE NE", "OP", "'+' '-'", "'*' '/' '%'", "'^'"]
STATEMENTS = 125
CLAUSES = 480

Rules = dict[str, list[str]]


def pick(dice: random.Random, choices: list[str]) -> str:
    """Choose by `random()` alone, whose sequence Python keeps from version to version."""
    return choices[int(dice.random() * len(choices))]


def names() -> Rules:
    return {
        "name": ["IDENT", "unreserved", "column_keyword"],
        "function_name": ["IDENT", "unreserved", "function_keyword"],
        "label": [
            "IDENT",
            "unreserved",
            "column_keyword",
            "function_keyword",
            "reserved",
        ],
        "bare_label": ["IDENT", *KEYWORDS[:440]],
        "unreserved": UNRESERVED,
        "column_keyword": COLUMN,
        "function_keyword": FUNCTION,
        "reserved": RESERVED,
        "path": ["name", "path '.' label"],
        "paths": ["path", "paths ',' path"],
    }


def expressions(dice: random.Random) -> Rules:
    operators = " ".join(LEVELS).split()
    tests = [f"expr IS {keyword}" for keyword in RESERVED[:20]]
    forms = ["expr", "exprs", "expr AS type", "expr FROM expr", "name ',' expr"]
    calls = [f"{keyword} '(' {pick(dice, forms)} ')'" for keyword in COLUMN[:45]]
    return {
        "expr": ["atom", "'-' expr", "expr CAST type", *tests] + [f"expr {operator} expr" for operator in operators],
        "atom": ["path", "NUMBER", "STRING", "'(' expr ')'", "'(' query ')'", *calls]
        + ["function_name '(' ')'", "function_name '(' exprs ')'"],
        "exprs": ["expr", "exprs ',' expr"],
        "type": ["function_name", "type '[' ']'", *COLUMN[45:]],
        "query": ["SELECT targets", "SELECT targets FROM paths", "query UNION query"],
        "targets": ["target", "targets ',' target"],
        "target": ["expr", "expr AS label", "expr bare_label", "'*'"],
    }


def grammar() -> Rules:
    dice = random.Random(1)
    operands = ["name", "name", "path", "paths", "expr", "type", "'(' exprs ')'"]
    operands += ["NUMBER", "STRING"]
    clauses = [f"clause{number}" for number in range(CLAUSES)]
    unused = clauses[::-1]

    def phrase(length: int, later: list[str]) -> str:
        words = [pick(dice, KEYWORDS)]
        for _ in range(int(dice.random() * length)):
            roll = dice.random()
            words.append(pick(dice, KEYWORDS if roll < 0.3 else operands if roll < 0.72 else later))
        return " ".join(words)

    statements = [f"statement{number}" for number in range(STATEMENTS)]
    rules = {
        "script": ["statement", "script ';' statement"],
        "statement": ["query", *statements],
    }
    for statement in statements:
        verb = pick(dice, UNRESERVED[:40])
        rules[statement] = [f"{verb} {phrase(5, clauses)} {unused.pop() if unused else ''}" for _ in range(4)]
    for number, clause in enumerate(clauses):
        later = clauses[number + 1 :] or operands
        rules[clause] = [phrase(3, later) for _ in range(3)]
        if number % 3 == 0:
            rules[clause].append("%empty")
    return rules | expressions(dice) | names()


def yacc_file() -> str:
    tokens = "IDENT NUMBER STRING SELECT FROM AS IS CAST UNION"
    lines = [
        f"%token {tokens} {' '.join(KEYWORDS)}",
        *(f"%left {level}" for level in LEVELS),
        "%%",
    ]
    lines += [f"{head}: " + "\n  | ".join(bodies) + " ;" for head, bodies in grammar().items()]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(yacc_file(), end="")
