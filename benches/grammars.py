"""Time the marking of grammars that students write, beside a plain grade of `lr0-bab`.

    python3 benches/grammars.py

The answers are the textbook rewrites of tests/suite/language/textbook.txt, each as it is and with its last
alternative left out. The exit status is 1 if the median takes over ten times the plain grade, or any takes a second.
"""

import json
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from compare import seconds
from harness import ROOT, chosen_and_binary

RUNS = 5


def rewrites() -> Iterator[tuple[str, str]]:
    """Each exercise, with an answer."""
    text = (ROOT / "tests" / "suite" / "language" / "textbook.txt").read_text(encoding="utf-8")
    for case in (case for case in text.split("\n\n") if "\n=\n" in case):
        title, rules = case.strip().split("\n", 1)
        given, answer = rules.split("\n=\n")
        question = {"id": "q", "kind": "grammar", "require": title.split(":")[1].replace(",", " ").split()}
        exercise = json.dumps({"grammar": given, "questions": [question]})
        yield exercise, answer
        before, bar, after = answer.rpartition(" | ")
        if bar:
            yield exercise, before + "\n" + after.partition("\n")[2]


def main() -> int:
    _, grade = chosen_and_binary(__doc__, [rewrites])

    def median(exercise: Path, answer: Path) -> float:
        return statistics.median(seconds([grade, exercise, answer]) for _ in range(RUNS))

    times = []
    with tempfile.TemporaryDirectory() as scratch:
        files = Path(scratch, "hw.yaml"), Path(scratch, "q.txt")
        for texts in rewrites():
            for file, text in zip(files, texts, strict=True):
                file.write_text(text, encoding="utf-8")
            times.append(median(*files))
    plain = median(ROOT / "exercises" / "lr0-bab.yaml", ROOT / "examples" / "lr0-bab-flawed.json")
    middle, slowest = statistics.median(times), max(times)
    print(f"{len(times)} answers: the median takes {middle * 1000:.1f} ms, {middle / plain:.1f} times a plain grade.")
    print(f"The slowest takes {slowest * 1000:.0f} ms.")
    return int(middle > 10 * plain or slowest >= 1)


if __name__ == "__main__":
    sys.exit(main())
