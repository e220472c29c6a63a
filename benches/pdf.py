#!/usr/bin/env python3
"""Compares grading a PDF with what `pdftotext -layout` takes to read it. It needs pdflatex with TikZ, and poppler.

    benches/pdf.py target/release/grade

The PDFs are the sample homework of tests/pdf, followed by pages of prose, formulas and a table, up to 10 and 100
pages. Times are the least CPU time of a whole process.
"""
import os
import subprocess
import sys
import tempfile
from pathlib import Path

HOMEWORK = Path(__file__).resolve().parent.parent / "tests" / "pdf" / "homework"
HOMEWORK_PAGES = 2
RUNS = 15
PROSE = r"""A handle is a substring that matches the right side of a rule $A \to \beta$, and whose reduction undoes
one step of a rightmost derivation. The parser finds it on top of its stack, and never has to look further down. """
ROW = r"sample & 12 & 340 & 5.6 & seventy \\ \hline "
PAGE = (r"\newpage \section*{Discussion}" + (PROSE * 4 + "\n\n") * 3
        + r"\begin{tabular}{|l|r|r|r|l|} \hline " + ROW * 10 + r"\end{tabular}" + "\n")


def make(pages: int, folder: Path) -> Path:
    source = (HOMEWORK / "slips.tex").read_text()
    (folder / f"{pages}.tex").write_text(
        source.replace(r"\end{document}", PAGE * (pages - HOMEWORK_PAGES) + r"\end{document}"))
    log = subprocess.run(["pdflatex", "-interaction=nonstopmode", f"{pages}.tex"], cwd=folder, capture_output=True,
                         text=True, check=True).stdout
    if f"({pages} pages" not in log:
        sys.exit(f"pdflatex did not make {pages} pages")
    return folder / f"{pages}.pdf"


def milliseconds(command: list[str], status: int) -> float:
    def once() -> float:
        _, result, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
        if os.waitstatus_to_exitcode(result) != status:
            sys.exit(f"{' '.join(command)} failed")
        return 1000 * (usage.ru_utime + usage.ru_stime)

    return min(once() for _ in range(RUNS))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    times = {}
    with tempfile.TemporaryDirectory() as temporary:
        for count in [10, 100]:
            pdf = str(make(count, Path(temporary)))
            # The homework has slips, so its status is 1.
            times[count] = milliseconds([sys.argv[1], str(HOMEWORK / "sheet.yaml"), pdf, "--format", "json"], 1)
            poppler = milliseconds(["pdftotext", "-layout", pdf, "-"], 0)
            print(f"{count:3} pages: grade {times[count]:.1f} ms, pdftotext {poppler:.1f} ms, "
                  f"ratio {times[count] / poppler:.2f}")
    print(f"ten times the pages take {times[100] / times[10]:.1f} times as long")
