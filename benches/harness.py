"""What the benchmark scripts share: their command line, and the release binary."""

import argparse
import json
import resource
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

ROOT = Path(__file__).resolve().parent.parent

Benchmark = TypeVar("Benchmark", bound=Callable[..., object])


def chosen_and_binary(description: str | None, benchmarks: Sequence[Benchmark]) -> tuple[list[Benchmark], Path]:
    """The benchmarks that the command line names, and the binary to measure."""
    names = ", ".join(benchmark.__name__ for benchmark in benchmarks)
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("words", nargs="*", help=f"run only those whose name holds a word: {names}")
    parser.add_argument("--binary", type=Path, help="measure this binary instead of building one")
    arguments = parser.parse_args()
    chosen = [each for each in benchmarks if any(word in each.__name__ for word in arguments.words or [""])]
    if not chosen:
        parser.error(f"the names are {names}")
    return chosen, (arguments.binary or build()).resolve()


def build() -> Path:
    command = ["cargo", "build", "--release", "--locked", "--message-format=json-render-diagnostics"]
    printed = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    messages = map(json.loads, printed.splitlines())
    return next(Path(message["executable"]) for message in messages if message.get("executable"))


def megabytes(usage: resource.struct_rusage) -> float:
    """A finished process's peak resident memory."""
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
