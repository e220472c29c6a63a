"""A seeded class for the expression grammar: an automaton, a table and a trace from each student.

    python3 benches/classroom.py FOLDER COUNT

writes FOLDER/exercise.yaml and FOLDER/submissions/. Each student numbers the states in their own
way, lists them in that order, and makes 0 to 3 slips.
"""

import json
import random
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

KEY = Path(__file__).resolve().parent.parent / "solutions" / "slr1-expr.json"

EXERCISE = """\
title: SLR(1) parsing of expressions
method: slr1
grammar: |
  E -> E + T | T
  T -> T * F | F
  F -> ( E ) | id
questions:
  - {id: automaton, kind: automaton, points: 8}
  - {id: table, kind: table, points: 7}
  - {id: trace, kind: trace, input: id * id + id, points: 5}
"""

Answers = dict[str, Any]


def renumbering(count: int, dice: random.Random) -> Callable[[str], str]:
    """A function that gives the states in a text new numbers."""
    numbers = dice.sample(range(count), count)

    def renamed(text: str) -> str:
        """A number after `r` is a rule's, and every other is a state's."""
        return re.sub(r"(?<![r\d])\d+", lambda state: str(numbers[int(state[0])]), text)

    return renamed


def renumbered(key: Answers, dice: random.Random) -> Answers:
    renamed = renumbering(len(key["table"]), dice)

    def each(cells: dict[str, str]) -> dict[str, str]:
        return {label: renamed(text) for label, text in cells.items()}

    order = sorted(key["table"], key=lambda state: int(renamed(state)))
    states = [(renamed(state), key["automaton"][state]) for state in order]
    return {
        "automaton": {name: {"items": [*state["items"]], "goto": each(state["goto"])} for name, state in states},
        "table": {renamed(state): each(key["table"][state]) for state in order},
        "trace": [each(step) for step in key["trace"]],
    }


def drop_item(answers: Answers, dice: random.Random) -> None:
    items = dice.choice([state["items"] for state in answers["automaton"].values() if state["items"][1:]])
    items.remove(dice.choice(items))


def misdirect_edge(answers: Answers, dice: random.Random) -> None:
    edges = dice.choice([state["goto"] for state in answers["automaton"].values() if state["goto"]])
    symbol = dice.choice(list(edges))
    edges[symbol] = dice.choice([state for state in answers["automaton"] if state != edges[symbol]])


def drop_cell(answers: Answers, dice: random.Random) -> None:
    row = dice.choice([row for row in answers["table"].values() if row])
    del row[dice.choice(list(row))]


def misplace_reduction(answers: Answers, dice: random.Random) -> None:
    row, symbol = (
        dice.choice(list(answers["table"].values())),
        dice.choice(["id", "+", "*", "(", ")", "$"]),
    )
    row[symbol] = dice.choice([f"r{rule}" for rule in range(1, 7) if f"r{rule}" != row.get(symbol)])


def drop_step(answers: Answers, dice: random.Random) -> None:
    del answers["trace"][dice.randrange(len(answers["trace"]))]


SLIPS: list[Callable[[Answers, random.Random], None]] = [
    drop_item,
    misdirect_edge,
    drop_cell,
    misplace_reduction,
    drop_step,
]


def write(folder: Path, count: int, seed: int = 1) -> tuple[Path, Path]:
    """The exercise and the folder of submissions. What is there already is kept."""
    exercise, submissions = folder / "exercise.yaml", folder / "submissions"
    if not exercise.exists():
        submissions.mkdir(parents=True, exist_ok=True)
        key, dice = (
            json.loads(KEY.read_text(encoding="utf-8"))["answers"],
            random.Random(seed),
        )
        for number in range(count):
            student, answers = f"s{number:07}", renumbered(key, dice)
            for slip in dice.choices(SLIPS, k=dice.randrange(4)):
                slip(answers, dice)
            text = json.dumps({"student": student, "answers": answers})
            (submissions / f"{student}.json").write_text(text, encoding="utf-8")
        exercise.write_text(EXERCISE, encoding="utf-8")
    return exercise, submissions


if __name__ == "__main__":
    write(Path(sys.argv[1]), int(sys.argv[2]))
