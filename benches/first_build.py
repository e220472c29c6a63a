"""Measure the CPU time of a new user's first `cargo run`, and of the `cargo test` that follows it.

    python3 benches/first_build.py [CHECKOUT]

It builds in an empty target folder, and leaves the download of crates out. CHECKOUT may hold another version.
"""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import ROOT

STEPS = [["run", "--", "--version"], ["test", "--no-run"], ["test", "--no-fail-fast"]]


def spent_minutes() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return (usage.ru_utime + usage.ru_stime) / 60


def main() -> None:
    checkout = Path(sys.argv[1]) if sys.argv[1:] else ROOT
    subprocess.run(["cargo", "fetch", "--locked"], cwd=checkout, check=True)
    print("| Step | CPU minutes |\n|---|---|")
    with tempfile.TemporaryDirectory() as target:
        environment = {**os.environ, "CARGO_TARGET_DIR": target}
        for step in STEPS:
            before = spent_minutes()
            done = subprocess.run(["cargo", *step], cwd=checkout, env=environment, capture_output=True, check=False)
            failed = ", and it failed" if done.returncode else ""
            print(f"| `cargo {' '.join(step)}` | {spent_minutes() - before:.1f}{failed} |", flush=True)


if __name__ == "__main__":
    main()
