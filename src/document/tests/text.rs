use rstest::rstest;

use super::{blocks, outline, source};
use crate::document::{Block, Limits, Place, picture, read_typed};

#[rstest]
#[case::table_after_text("It is: <table>\n<tr><td>a<td>b\n</table> Done.", "It is:\n|a|b|\nDone.")]
#[case::table_as_a_nonterminal("S -> <table> b\n\n# next", "S -> <table> b\n# next")]
#[case::text_beside_a_picture("I0 is ![a (b)](<x (2).png>) here", "I0 is  here\n(picture)")]
#[case::tagged_picture("<p align=center><img src='a.png'></p>", "(picture)")]
#[case::picture_in_a_cell("| a | b |\n|--|--|\n| 1 | <img src=a.png> |", "|a|b|\n|1||\n(picture)")]
#[case::lazy_numbers("1. a\n   1. x\n   1. y\n1. b\n\ntext\n\n1. c", "1. a\n1. x\n2. y\n2. b\ntext\n1. c")]
#[case::typed_numbers("0. a\n1. b\n1. c\n5. d", "0. a\n1. b\n1. c\n5. d")]
#[case::list("Rules:\n<ol start=0><li>S -> a<li>S -> b</ol>", "Rules:\n0. S -> a\n1. S -> b")]
#[case::drawn_tree("```\n S\n/ \\\nB B\n| |\nb b\n```", "S\n/ \\\nB B\n| |\nb b")]
#[case::undirected("```\ngraph { s [label=S]; s -- a; s -- b }\n```", "(S, , ) 0->1 0->2")]
#[case::proof_box(
    "S → a | b. □\n\nS ⇒ a b    ■\n\nF = {a} □\n\nyes ∎\n\n∎",
    "S → a | b.\nS ⇒ a b\nF = {a}\nyes"
)]
#[case::lost_glyphs(
    "A → a | □\nA →  □\nA  a b  □\nA □ b. □\nA → a . □",
    "A → a | □\nA →  □\nA  a b  □\nA □ b. □\nA → a . □"
)]
fn markdown(#[case] text: &str, #[case] shown: &str) {
    assert_eq!(outline(&source("a.md", text)), shown);
}

#[rstest]
#[case::lists(
    "<ol type=a><li>one<ol type=I><li value=4><p>two</p></ol><li><table><tr><td>x</table></ol><ul><li>dot</ul>",
    "a. one\nIV. two\nb.\n|x|\ndot"
)]
#[case::spans("<table><tr><td rowspan=2>s<td colspan='2'>A<tr><td>a<td>b</table>", "|s|A|^|\n|^|a|b|")]
#[case::struck_cell(
    "<table><tr><td style='text-decoration: line-through'>r1</td><td>s2</td></table>",
    "||s2|"
)]
#[case::small_inner_table("<table><tr><td>0<td><table><tr><td>a<td>b<tr><td>c</table></table>", "|0|a b; c|")]
#[case::layout(
    "<table><tr><td>Mine<td><table><tr><td>a<td>b<td>c<tr><td>1<td><td>2<tr><td>3</table></table>",
    "Mine\n|a|b|c|\n|1||2|\n|3|"
)]
#[case::script("<script>if (a<b) s = '<script>'</script><p><S> -> a</p>", "<S> -> a")]
#[case::drawing("<svg width=9><text>I0</text></svg>", "(picture)")]
fn html(#[case] body: &str, #[case] shown: &str) {
    assert_eq!(outline(&source("a.html", format!("<html>{body}"))), shown);
}

#[rstest]
#[case::enumerate(
    r"\begin{enumerate}\item A \begin{enumerate}\item B \item[(z)] C \item D\end{enumerate}\item E\end{enumerate}",
    "1. A\n(a) B\n(z) C\n(b) D\n2. E"
)]
#[case::enumitem(r"\begin{enumerate}[label=\textbf{Q\Roman*:}, start=2]\item A\end{enumerate}", "QII: A")]
#[case::first_label(r"\begin{enumerate}[a)]\item A\item B\end{enumerate}", "a) A\nb) B")]
#[case::counter(r"\begin{enumerate}[noitemsep]\setcounter{enumi}{-1}\item A\end{enumerate}", "0. A")]
#[case::redefined(
    r"\renewcommand{\labelenumi}{(\alph{enumi})}\begin{enumerate}\item A\end{enumerate}",
    "(a) A"
)]
#[case::exam(
    r"\begin{questions}\question[10] A\begin{parts}\part[5] B\end{parts}\end{questions}",
    "1. A\n(a) B"
)]
#[case::label_before_a_table(
    r"\begin{enumerate}\item\begin{tabular}{ll}a&b\end{tabular}\end{enumerate}",
    "1.\n|a|b|"
)]
#[case::aligned_rules(r"\begin{tabular}{ccl}A&::=&aB\\&$\mid$&b\end{tabular}", "A ::= aB\n| b")]
#[case::two_columns_of_rules(r"\begin{align}A&\to a&B&\to b\end{align}", "|A|→ a|B|→ b|")]
#[case::quotes(r"\item ``ab'' and $S''$", "“ab” and S''")]
#[case::problem(r"\begin{problem}{2} A \end{problem}", "Problem 2\nA")]
#[case::unprinted(r"A \iffalse B \fi C \begin{comment} D \end{comment}", "A  C")]
#[case::forest(
    r"\begin{forest} for tree={l=[1]} [$S$, tier=a [B [{,}]] [{[}] [$\epsilon$]] \end{forest}",
    "(S, B, ,, [, ε) 0->1 1->2 0->3 0->4"
)]
#[case::qtree(r"\Tree [.S [.B a {b c} ] [ $+$ ].C ] so", "(S, B, a, b c, C, +) 0->1 1->2 1->3 0->4 4->5\nso")]
#[case::children(
    r"\begin{tikzpicture}\node {S} [level distance=1cm] child {node {B} child {node (x) {b} edge from parent node {e}}} child[missing] child {node {a}};\end{tikzpicture}",
    "(S, B, b, a) 0->1 1->2 0->3"
)]
#[case::side_by_side(
    r"\begin{tabular}{cc}\begin{forest}[S [a]]\end{forest} & \Tree [.S b ] \end{tabular}",
    "(S, a) 0->1\n(S, b) 0->1"
)]
#[case::two_lines_in_a_cell(
    r"\begin{tabular}{cc}0 & \begin{tabular}[c]{@{}c@{}}s3\\r1\end{tabular}\\ 1 & \includegraphics{a}\end{tabular}",
    "|0|s3; r1|\n|1||\n(picture)"
)]
#[case::tabbing(
    r"\begin{tabbing}\hspace{3cm}\=\hspace{3cm}\=\kill Stack\>Input\>Action\\ S\$\>\>$a$\end{tabbing}",
    "|Stack|Input|Action|\n|S$||a|"
)]
#[case::tabbed_rules(r"\begin{tabbing}S \= $\to$ \= a\\ \> $\mid$ \> b\end{tabbing}", "S → a\n| b")]
#[case::sections(
    r"\section{A}\subsection{}\subsection*{B}\subsection{C}\section{Problem 7}\subsection{}\paragraph{D}",
    "# 1 A\n# 1.1\n# B\n# 1.2 C\n# Problem 7\n# 2.1\n# D"
)]
#[case::section_counters(
    r"\renewcommand{\thesubsection}{\thesection(\alph{subsection})}\setcounter{section}{2}\setcounter{secnumdepth}{2}
      \begin{document}\section{}\subsection{}\subsubsection{A}",
    "# 3\n# 3(a)\n# A"
)]
#[case::proof_box(r"$S\to a$. \hfill$\square$\par yes\qed", "S→ a.\nyes")]
fn latex(#[case] text: &str, #[case] shown: &str) {
    assert_eq!(outline(&source("a.tex", text)), shown);
}

#[rstest]
#[case("a.md", "- S\n    - B\n        - b")]
#[case("a.html", "<html><ul><li>S<ul><li>B<ul><li>b")]
#[case("a.tex", r"\begin{itemize}\item S\begin{itemize}\item B\begin{itemize}\item b")]
#[case("a.tex", r"\begin{tabbing}xx\=xx\=\kill - S\\ \> - B\\ \>\> - b\end{tabbing}")]
fn an_outline_keeps_its_indentation(#[case] name: &str, #[case] text: &str) {
    let blocks = blocks(&source(name, text)).unwrap();
    let lines: Vec<_> = blocks.iter().filter_map(Block::as_line).map(|line| line.raw.as_str()).collect();
    assert_eq!(lines, ["- S", "    - B", "        - b"]);
}

/// `aGk=` is `hi` in base64.
const NOTEBOOK: &str = r###"{"nbformat": 4, "cells": [
 {"cell_type": "markdown", "source": ["## table\n", "![](attachment:a)"], "attachments": {"a": {"image/png": "aGk="}}},
 {"cell_type": "code", "source": "show(t)", "outputs": [
  {"text": ["I0\n"]},
  {"data": {"text/plain": "a frame", "text/html": "<table><tr><td>a</td><td>b</td></tr></table>"}},
  {"data": {"text/plain": "<Figure>", "image/png": "aGk=\n"}}]}]}"###;

#[test]
fn a_notebook_shows_its_cells_and_outputs() {
    assert_eq!(outline(&source("a.json", NOTEBOOK)), "# table\n(picture)\nshow(t)\nI0\n|a|b|\n(picture)");
}

#[rstest]
#[case("a.ipynb", NOTEBOOK)]
#[case("a.md", "![](data:image/png;base64,aGk=)\n![][image1]\n\n[image1]: <data:image/png;base64,aGk=>")]
#[case("a.html", "<html><img src='data:image/png;base64,aGk='><img src=\"data:image/png;base64,aGk=\">")]
fn a_picture_is_found_again_by_its_place(#[case] name: &str, #[case] text: &str) {
    let source = source(name, text);
    let pictures = blocks(&source).unwrap().into_iter().filter(|block| matches!(block, Block::Picture(_)));
    let bytes = |block: Block| picture(&source, block.place(), &Limits::default()).unwrap().bytes;
    assert_eq!(pictures.map(bytes).collect::<Vec<_>>(), [b"hi", b"hi"]);
}

#[rstest]
#[case("<b></b>")]
#[case("<script>alert(1)</script>")]
fn a_string_that_is_all_markup_does_not_vanish(#[case] text: &str) {
    let blocks = read_typed(text, Place::on_line(1), &Limits::default()).unwrap();
    assert_eq!(blocks[0].as_line().unwrap().text, text);
}
