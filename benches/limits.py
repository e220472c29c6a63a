"""Give `grade` outsized exercises and submissions, each at one size and at ten times that.

    python3 benches/limits.py [WORD...]

Every command that takes the input is run on it, under a cap on time and memory. A row shows the CPU time
of the slowest, the peak memory of the largest, and the limits that were named. The exit status is 1 when
a command crashes or passes a bound: a refusal must take under a second, a result under five, and neither
more than 256 MB.
"""

import json
import os
import random
import re
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import sql
from harness import ROOT, chosen_and_binary, megabytes

REFUSAL_SECONDS, RESULT_SECONDS, MEGABYTES = 1, 5, 256
CAP_SECONDS, CAP_BYTES = 20, 4 << 30

# What an instructor may do with an exercise.
EXERCISE_COMMANDS = [
    "check hw.yaml",
    "hw.yaml cell.json",
    "hw.yaml cell.json --format html",
    "solve hw.yaml",
    "solve hw.yaml --format html",
    "solve hw.yaml --format svg",
    "solve hw.yaml --format latex",
    "handout hw.yaml --format html",
    "template hw.yaml -o blank.xlsx",
]
ONE_CELL = json.dumps({"answers": {"table": {"0": {"$": "acc"}}}})


@dataclass(frozen=True)
class Case:
    what: str
    files: dict[str, str]
    commands: list[str]


@dataclass(frozen=True)
class Outcome:
    command: str
    seconds: float
    megabytes: float
    has_crashed: bool
    limits: set[str]

    def is_within_bounds(self) -> bool:
        seconds = REFUSAL_SECONDS if self.limits else RESULT_SECONDS
        return not self.has_crashed and self.seconds < seconds and self.megabytes < MEGABYTES


def exercise(rules: str, *kinds: str) -> str:
    questions = [{"id": kind, "kind": kind} for kind in kinds]
    return json.dumps({"method": "slr1", "grammar": rules, "questions": questions})


def grammar_case(what: str, rules: str) -> Case:
    files = {"g.txt": rules, "hw.yaml": exercise(rules, "follow", "automaton", "table"), "cell.json": ONE_CELL}
    return Case(what, files, ["analyze g.txt", "new g.txt", *EXERCISE_COMMANDS])


def keywords() -> Iterator[Case]:
    """The table is quadratic in the grammar. That of 300 keywords is just below `key_cells`."""
    for count in (300, 500, 5_000):
        words = " | ".join(f"k{number}" for number in range(count))
        yield grammar_case(f"`S -> S K \\| K` with {count:,} keywords", f"S -> S K | K\nK -> {words}\n")


def long_rule() -> Iterator[Case]:
    """Its items are quadratic when they are written out. The first is just below `key_cells`."""
    for count in (750, 7_500):
        yield grammar_case(f"One rule of {count:,} symbols", "S ->" + " a" * count + "\n")


def chain() -> Iterator[Case]:
    for count in (750, 7_500):
        rules = "".join(f"N{number} -> N{number + 1}\n" for number in range(count))
        yield grammar_case(f"A chain of {count:,} unit rules", f"{rules}N{count} -> a\n")


def exponential() -> Iterator[Case]:
    """Each nonterminal more about doubles the states (Ukkonen, 1983)."""
    for count in (8, 80):
        each = range(count)
        rules = [f"S -> A{i}" for i in each]
        rules += [f"A{i} -> a{j} A{i}" for i in each for j in each if i != j]
        rules += [f"A{i} -> a{i} B{i} | b{i}\nB{i} -> b{i}" for i in each]
        rules += [f"B{i} -> a{j} B{i}" for i in each for j in each]
        yield grammar_case(f"A grammar of about 2^{count} states", "\n".join(rules) + "\n")


def yacc() -> Iterator[Case]:
    grammars = {"C": (ROOT / "benches" / "c.y").read_text(encoding="utf-8"), "SQL": sql.yacc_file()}
    for name, text in grammars.items():
        commands = ["analyze g.y", "new g.y -o hw.yaml", *EXERCISE_COMMANDS]
        yield Case(f"What `new` writes for the {name} grammar", {"g.y": text, "cell.json": ONE_CELL}, commands)


def answer_case(what: str, name: str, answer: str) -> Case:
    rules = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n"
    files = {"hw.yaml": exercise(rules, "table"), f"class/{name}": answer}
    return Case(
        f"{what}, {len(answer) / 1e6:.1f} MB", files, [f"hw.yaml class/{name}", "batch hw.yaml class --out out"]
    )


def crowded_cells() -> Iterator[Case]:
    dice = random.Random(0)
    for count in (200, 2_000, 20_000):
        columns = ["id", "+", "*", "(", ")", "$"]
        table = {
            row: {column: "/".join(f"s{state}" for state in dice.sample(range(count), 50)) for column in columns}
            for row in range(count)
        }
        yield answer_case("A table with 50 actions to a cell", "a.json", json.dumps({"answers": {"table": table}}))


def prose() -> Iterator[Case]:
    paragraph = "The parser finds the handle on top of its stack, and never looks further down.\n\n"
    table = "| State | id | E |\n|---|---|---|\n| 0 | s5 | 1 |\n"
    for count in (4_600, 46_000):
        yield answer_case("A table after prose", "a.md", paragraph * count + table)


FAMILIES: list[Callable[[], Iterator[Case]]] = [keywords, long_rule, chain, exponential, yacc, crowded_cells, prose]


def cap() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (CAP_SECONDS, CAP_SECONDS))
    resource.setrlimit(resource.RLIMIT_DATA, (CAP_BYTES, CAP_BYTES))


def run(grade: Path, command: str, folder: Path) -> Outcome:
    with tempfile.TemporaryFile() as printed:
        process = subprocess.Popen(
            [grade, *command.split()],
            cwd=folder,
            stdout=printed,
            stderr=printed,
            preexec_fn=cap,  # noqa: PLW1509, since this script has no threads
        )
        _, status, usage = os.wait4(process.pid, 0)
        printed.seek(0)
        text = printed.read(1 << 16).decode(errors="replace")
    limits = set(re.findall(r"(`\w+`)\s+under\s+\[limits\]", text))
    has_crashed = os.waitstatus_to_exitcode(status) not in (0, 1, 2)
    return Outcome(command, usage.ru_utime + usage.ru_stime, megabytes(usage), has_crashed, limits)


def run_all(grade: Path, case: Case) -> list[Outcome]:
    with tempfile.TemporaryDirectory() as scratch:
        for name, text in case.files.items():
            Path(scratch, name).parent.mkdir(exist_ok=True)
            Path(scratch, name).write_text(text, encoding="utf-8")
        return [run(grade, command, Path(scratch)) for command in case.commands]


def main() -> int:
    families, grade = chosen_and_binary(__doc__, FAMILIES)
    print("| Input | Slowest command | Its time | Most memory | Limits named |\n|---|---|---|---|---|")
    failures = []
    for case in (case for family in families for case in family()):
        outcomes = run_all(grade, case)
        slowest = max(outcomes, key=lambda outcome: outcome.seconds)
        memory = max(outcome.megabytes for outcome in outcomes)
        limits = ", ".join(sorted({limit for outcome in outcomes for limit in outcome.limits}))
        row = f"| {case.what} | `{slowest.command}` | {slowest.seconds:.2f} s | {memory:.0f} MB | {limits} |"
        print(row, flush=True)
        failures += [f"{case.what}: {outcome}" for outcome in outcomes if not outcome.is_within_bounds()]
    for failure in failures:
        print(failure, file=sys.stderr)
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
