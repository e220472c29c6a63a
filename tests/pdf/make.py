#!/usr/bin/env python3
"""Makes the PDFs in this folder. It needs pdflatex with TikZ, Graphviz, Chromium, LibreOffice and pdftocairo.

    tests/pdf/make.py [WORD]

In homework/, one piece of homework is written out right and with slips, as LaTeX, HTML and DOT, and each source is
printed. In layouts/, each source is printed as it stands. A WORD keeps the PDFs whose names have it.
"""
import html
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
Rows = list[list[str]]


@dataclass
class Homework:
    states: list[list[str]]
    edges: list[tuple[int, str, int]]
    table: Rows
    trace: Rows
    first: list[str]
    follow: list[str]
    predictions: Rows


def rows(text: str) -> Rows:
    return [[cell.strip() for cell in line.split("|")] for line in text.strip().splitlines()]


def right() -> Homework:
    """The automaton and table are the LALR(1) ones of the Dragon book's grammar S -> C C, which are also SLR(1)."""
    return Homework(
        states=rows("""
            S' → · S | S → · B B | B → · a B | B → · b
            S' → S ·
            S → B · B | B → · a B | B → · b
            B → a · B | B → · a B | B → · b
            B → b ·
            S → B B ·
            B → a B ·"""),
        edges=[(0, "S", 1), (0, "B", 2), (0, "a", 3), (0, "b", 4), (2, "B", 5), (2, "a", 3), (2, "b", 4),
               (3, "B", 6), (3, "a", 3), (3, "b", 4)],
        table=rows("""
            State | a | b | $ | S | B
            0 | s3 | s4 |     | 1 | 2
            1 |    |    | acc |   |
            2 | s3 | s4 |     |   | 5
            3 | s3 | s4 |     |   | 6
            4 | r3 | r3 | r3  |   |
            5 |    |    | r1  |   |
            6 | r2 | r2 | r2  |   |"""),
        trace=rows("""
            Stack | Input | Action
            0 | b a b $ | shift 4
            0 b 4 | a b $ | reduce B → b
            0 B 2 | a b $ | shift 3
            0 B 2 a 3 | b $ | shift 4
            0 B 2 a 3 b 4 | $ | reduce B → b
            0 B 2 a 3 B 6 | $ | reduce B → a B
            0 B 2 B 5 | $ | reduce S → B B
            0 S 1 | $ | accept"""),
        first=["FIRST(E) = { id }", "FIRST(E') = { +, ε }"],
        follow=["FOLLOW(E) = { $ }", "FOLLOW(E') = { $ }"],
        predictions=rows("""
            M | id | + | $
            E | E → id E' | |
            E' | | E' → + id E' | E' → ε"""),
    )


def with_slips() -> Homework:
    work = right()
    work.states[2].remove("B → · b")
    work.edges.remove((3, "b", 4))
    work.table[7][1] = ""
    work.first[1] = "FIRST(E') = { + }"
    work.predictions[2][3] = ""
    return work


def tex(text: str) -> str:
    """Symbols in math mode, and words outside it."""
    if not text or re.fullmatch(r"[A-Za-z]{3,}( \d)?|[sr]\d", text):
        return text
    if text.startswith("reduce "):
        return "reduce " + tex(text.removeprefix("reduce "))
    for plain, command in [("$", r"\$"), ("{", r"\{"), ("}", r"\}"), (" ", r"\ "), ("→", r"\to "), ("·", r"\cdot "),
                           ("ε", r"\varepsilon "), ("id", r"\mathbf{id}")]:
        text = text.replace(plain, command)
    return f"${text}$"


def tabular(columns: str, table: Rows, rule: str) -> str:
    head, *body = [" & ".join(map(tex, row)) + r" \\" for row in table]
    return "\n".join([rf"\begin{{tabular}}{{{columns}}}", rule, head + r" \hline", *(f"{row} {rule}" for row in body),
                      r"\end{tabular}"])


def as_latex(work: Homework) -> str:
    spots = ["0,0", "0,2.6", "4.5,2.6", "4.5,-2.6", "4.5,0", "9,2.6", "9,-2.6"]
    bends = {(2, 3): "[bend left=55]", (3, 3): "[loop below]"}
    nodes = [rf"\node[state] (I{n}) at ({spots[n]}) {{$I_{n}$ \\ " + r" \\ ".join(map(tex, items)) + "};"
             for n, items in enumerate(work.states)]
    edges = [rf"\path[->] (I{a}) edge{bends.get((a, b), '')} node {{${x}$}} (I{b});" for a, x, b in work.edges]
    return "\n".join([
        r"\documentclass{article}", r"\usepackage{tikz}", r"\pagestyle{myheadings}", r"\markright{Homework 4}",
        r"\begin{document}", r"\section*{1a}",
        r"\begin{tikzpicture}[auto, state/.style={draw, rounded corners, align=left}]", *nodes, *edges,
        r"\end{tikzpicture}",
        r"\section*{1b}", tabular("c|ccc|cc", work.table, ""),
        r"\section*{1c}", tabular("lrl", work.trace, ""),
        r"\section*{2a}", "\n\n".join(map(tex, work.first)),
        r"\section*{2b}", "\n\n".join(map(tex, work.follow)),
        r"\section*{2c}", tabular("|c|c|c|c|", work.predictions, r"\hline"),
        r"\end{document}", ""])


def as_html(work: Homework) -> str:
    def table(cells: Rows, border: int) -> str:
        lines = ("<tr>" + "".join(f"<td>{html.escape(cell, False)}</td>" for cell in row) + "</tr>" for row in cells)
        return "\n".join([f'<table border="{border}" cellpadding="6" cellspacing="0">', *lines, "</table>"])

    def state(n: int) -> str:
        gotos = [f"goto(I<sub>{a}</sub>, {x}) = I<sub>{b}</sub>" for a, x, b in work.edges if a == n]
        return "<p>" + "<br>".join([f"I<sub>{n}</sub>:", *work.states[n], *gotos]) + "</p>"

    return "\n".join([
        '<!doctype html>\n<html><head><meta charset="utf-8"><title>Homework 4</title></head>',
        '<body style="font-family: DejaVu Sans">', "<h2>1a</h2>", *map(state, range(len(work.states))),
        "<h2>1b</h2>", table(work.table, 1), "<h2>1c</h2>", table(work.trace, 0),
        "<h2>2a</h2>", *(f"<p>{line}</p>" for line in work.first),
        "<h2>2b</h2>", *(f"<p>{line}</p>" for line in work.follow),
        "<h2>2c</h2>", table(work.predictions, 1), "</body></html>", ""])


def as_dot(work: Homework) -> str:
    nodes = [f'  I{n} [label="' + "".join(line + r"\l" for line in [f"I{n}", *items]) + '"];'
             for n, items in enumerate(work.states)]
    edges = [f'  I{a} -> I{b} [label="{x}"];' for a, x, b in work.edges]
    return "\n".join(["digraph {", "  rankdir=LR;", "  node [shape=box];", *nodes, *edges, "}", ""])


def outlines() -> str:
    """Typed rules that end in a letter which is painted as a shape, as MathJax paints it. Only two are an epsilon."""
    letters = [r"\epsilon", r"\varepsilon", r"\in", "E", "e", "c", "s", "z", "3", r"\xi"]
    source = r"\documentclass{article}\pagestyle{empty}\begin{document}" + "".join(f"${x}$\\par " for x in letters)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.tex").write_text(source + r"\end{document}")
        for command in [["pdflatex", "-interaction=nonstopmode", "a.tex"], ["pdftocairo", "-svg", "a.pdf", "a.svg"]]:
            subprocess.run(command, cwd=folder, capture_output=True, check=True)
        svg = Path(folder, "a.svg").read_text()
    typed = r'<text x="\1" y="\2" dx="-22" font-size="10" font-family="DejaVu Sans">A →</text>\g<0>'
    return re.sub(r'<use [^>]*x="([\d.]+)" y="([\d.]+)"/>', typed, svg)


def print_with(program: str, source: Path) -> None:
    """Writes NAME-PROGRAM.pdf beside `source`."""
    target = source.with_name(f"{source.stem}-{program}.pdf")
    if sys.argv[1:] and sys.argv[1] not in target.name:
        return
    with tempfile.TemporaryDirectory() as folder:
        made = f"{folder}/{source.stem}.pdf"
        command = {
            "pdflatex": ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", str(source)],
            "graphviz": ["dot", "-Tpdf", "-o", made, str(source)],
            "chromium": ["chromium", "--headless", "--no-sandbox", "--disable-background-networking",
                         f"--user-data-dir={folder}", f"--print-to-pdf={made}", source.as_uri()],
            "libreoffice": ["soffice", f"-env:UserInstallation=file://{folder}/profile", "--headless",
                            *(["--infilter=HTML (StarWriter)"] if source.suffix == ".html" else []),
                            "--convert-to", "pdf", str(source)],
        }[program]
        # A long table needs a second run to settle its widths.
        for _ in range(2 if program == "pdflatex" else 1):
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
            if done.returncode:
                sys.exit(f"{program} failed on {source}:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
        shutil.copy(made, target)


if __name__ == "__main__":
    for name, work in [("right", right()), ("slips", with_slips())]:
        for suffix, write in [("tex", as_latex), ("html", as_html), ("dot", as_dot)]:
            (HERE / "homework" / f"{name}.{suffix}").write_text(write(work))
    (HERE / "layouts" / "outlines.svg").write_text(outlines())
    PROGRAMS = {".tex": ["pdflatex"], ".html": ["chromium", "libreoffice"], ".dot": ["graphviz"],
                ".svg": ["chromium"], ".fodt": ["libreoffice"]}
    for path in sorted(HERE.glob("*/*")):
        for program in PROGRAMS.get(path.suffix, []):
            print_with(program, path)
