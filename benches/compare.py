"""Measure `grade` beside other programs, and print the ratios.

    python3 benches/compare.py [WORD...]

It builds the release binary and runs the comparisons whose name holds one of the words, or all.
A time is the median wall time of the whole process. The two commands of a comparison take turns,
so that both meet the same load. The exit status is 1 when a ratio misses its target.
"""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import classroom
import sql
from harness import ROOT, chosen_and_binary, megabytes

BISON = ["bison", "-Wnone", "-fsyntax-only"]
READ_AND_PARSE = """
import json, os, sys
for entry in os.scandir(sys.argv[1]):
    with open(entry, "rb") as file:
        json.loads(file.read())
"""

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Comparison:
    work: str
    command: Command
    beside: str
    baseline: Command
    limit: float | None
    """The most time that `command` may take, as a multiple of the baseline's."""
    runs: int = 15
    megabytes: int | None = None
    """The most memory that `command` may hold."""


def analysis(grade: Path, grammar: Path, method: str) -> tuple[str, Command]:
    """The command that summarises a grammar, after a description of what it found."""
    command: Command = [grade, "analyze", grammar, "--summary", "--method", method]
    printed = subprocess.run([*command, "--format", "json"], capture_output=True, check=True).stdout
    states = json.loads(printed)["methods"][method]["states"]
    return f"`analyze` {grammar.name}, {method}, {states} states", command


def lalr1(grade: Path, scratch: Path) -> Comparison:
    grammar = scratch / "sql.y"
    grammar.write_text(sql.yacc_file(), encoding="utf-8")
    return Comparison(*analysis(grade, grammar, "lalr1"), "Bison", [*BISON, grammar], limit=1 / 10)


def lr1(grade: Path, _scratch: Path) -> Comparison:
    grammar = ROOT / "benches" / "c.y"
    bison: Command = [*BISON, "-Dlr.type=canonical-lr", grammar]
    return Comparison(*analysis(grade, grammar, "lr1"), "Bison", bison, limit=1 / 44)


def one_grade(grade: Path, _scratch: Path) -> Comparison:
    command: Command = [
        grade,
        ROOT / "exercises" / "lr0-bab.yaml",
        ROOT / "examples" / "lr0-bab-flawed.json",
    ]
    return Comparison(
        "one grade of `lr0-bab`",
        command,
        "`--version`",
        [grade, "--version"],
        limit=2,
        runs=301,
    )


def batch_of(grade: Path, scratch: Path, count: int, *flags: str) -> Command:
    """Every run after the first is a regrade, which also reads and replaces the last one's output."""
    exercise, submissions = classroom.write(scratch / str(count), count)
    return [
        grade,
        "batch",
        exercise,
        submissions,
        "--out",
        scratch / f"out-{count}{''.join(flags)}",
        *flags,
    ]


def batch(grade: Path, scratch: Path) -> Comparison:
    command = batch_of(grade, scratch, 5_000, "--no-reports")
    python: Command = [sys.executable, "-c", READ_AND_PARSE, command[3]]
    return Comparison(
        "`batch --no-reports`, 5,000",
        command,
        "Python reads and parses them",
        python,
        limit=1.5,
    )


def batch_scaling(grade: Path, scratch: Path) -> Comparison:
    large, small = (batch_of(grade, scratch, count, "--no-reports") for count in (50_000, 5_000))
    return Comparison(
        "`batch --no-reports`, 50,000",
        large,
        "5,000",
        small,
        limit=11,
        runs=5,
        megabytes=200,
    )


def batch_reports(grade: Path, scratch: Path) -> Comparison:
    full, bare = (
        batch_of(grade, scratch, 400),
        batch_of(grade, scratch, 400, "--no-reports"),
    )
    return Comparison(
        "`batch` with HTML reports, 400",
        full,
        "`--no-reports`",
        bare,
        limit=None,
        runs=5,
    )


def large_table(grade: Path, scratch: Path) -> Comparison:
    """C's LALR(1) table under random state numbers, with and without 20 wrong cells."""

    def printed(*arguments: str | Path) -> str:
        return subprocess.check_output([grade, *arguments], encoding="utf-8")

    drafted = printed("new", ROOT / "benches" / "c.y", "--method", "lalr1")
    exercise = scratch / "c.yaml"
    question = "\nquestions: [{id: table, kind: table}]\n"
    exercise.write_text(drafted.split("\nquestions:")[0] + question, encoding="utf-8")
    key = json.loads(printed("solve", exercise, "--format", "json"))["answers"]["table"]
    dice = random.Random(0)
    renamed = classroom.renumbering(len(key), dice)
    table = {
        renamed(state): {symbol: renamed(cell) for symbol, cell in row.items()}
        for state, row in dice.sample(list(key.items()), len(key))
    }
    right, damaged = scratch / "right.json", scratch / "damaged.json"
    right.write_text(json.dumps({"answers": {"table": table}}), encoding="utf-8")
    for row in dice.sample(list(table.values()), 20):
        row[dice.choice(list(row))] = dice.choice(list(table))
    damaged.write_text(json.dumps({"answers": {"table": table}}), encoding="utf-8")
    return Comparison(
        f"a renumbered table of {len(key)} states, 20 slips",
        [grade, exercise, damaged],
        "with no slip",
        [grade, exercise, right],
        limit=None,
    )


# Each takes the binary and a folder for the files that it needs.
COMPARISONS: list[Callable[[Path, Path], Comparison]] = [
    lalr1,
    lr1,
    one_grade,
    batch,
    batch_scaling,
    batch_reports,
    large_table,
]


def seconds(command: Command) -> float:
    start = time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False)
    elapsed = time.perf_counter() - start
    # A submission below full marks gives status 1.
    if done.returncode != 0 and (done.returncode != 1 or done.stderr):
        sys.exit(f"{command} failed:\n{done.stderr.decode(errors='replace')}")
    return elapsed


def peak_megabytes(command: Command) -> float:
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        return megabytes(os.wait4(process.pid, 0)[2])


def measure(comparison: Comparison) -> tuple[float, float]:
    """The median times of the command and of the baseline, after one run that warms the caches."""
    rounds = range(comparison.runs + 1)
    pairs = [(seconds(comparison.command), seconds(comparison.baseline)) for _ in rounds][1:]
    ours, theirs = zip(*pairs, strict=True)
    return statistics.median(ours), statistics.median(theirs)


def worded(ratio: float) -> str:
    return f"{1 / ratio:.1f} times as fast" if ratio < 1 else f"{ratio:.1f} times the time"


def main() -> int:
    chosen, grade = chosen_and_binary(__doc__, COMPARISONS)
    print("| Work | Time | Beside | Its time | Ratio | Target | Met |")
    print("|---|---|---|---|---|---|---|")
    missed = False
    with tempfile.TemporaryDirectory() as scratch:
        for prepare in chosen:
            comparison = prepare(grade, Path(scratch))
            ours, theirs = measure(comparison)
            met = comparison.limit is None or ours <= theirs * comparison.limit
            result, target = (
                worded(ours / theirs),
                worded(comparison.limit) if comparison.limit else "none",
            )
            if comparison.megabytes:
                peak = peak_megabytes(comparison.command)
                met &= peak < comparison.megabytes
                result, target = (
                    f"{result}, {peak:.0f} MB",
                    f"{target}, under {comparison.megabytes} MB",
                )
            missed |= not met
            times = [
                f"{ours * 1000:.1f} ms",
                comparison.beside,
                f"{theirs * 1000:.1f} ms",
            ]
            verdict = [result, target, "yes" if met else "NO"]
            print("|", " | ".join([comparison.work, *times, *verdict]), "|", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
