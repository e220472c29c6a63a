//! The samples in `tests/pdf/layouts` show one table, automaton and tree in many styles.

use rstest::rstest;

use super::random::lay_out_any;
use crate::document::page::PageBuilder;
use crate::document::{Block, Graph, Grid, Limits, Line};
use crate::grammar::Dice;

fn blocks(name: &str) -> Vec<Block> {
    let bytes =
        std::fs::read(format!("{}/tests/pdf/layouts/{name}.pdf", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let limits = Limits::default();
    let mut page = PageBuilder::new(&limits);
    super::read(&bytes, &mut page).unwrap();
    page.blocks
}

fn graphs(name: &str) -> Vec<Graph> {
    let graph = |block| match block {
        Block::Graph(graph) => Some(graph),
        Block::Line(_) => None,
        other => panic!("{other:?}"),
    };
    blocks(name).into_iter().filter_map(graph).collect()
}

fn rows(grid: &Grid) -> Vec<String> {
    let row = |row: &Vec<_>| {
        row.iter()
            .map(|cell: &crate::document::Cell| cell.text.replace('\n', "/"))
            .collect::<Vec<_>>()
            .join("|")
    };
    grid.rows.iter().map(row).filter(|row| !row.contains("ACTION")).collect()
}

/// Each edge as `I0 a I1`, sorted.
fn edges(graph: &Graph) -> Vec<String> {
    let name = |vertex: usize| graph.vertices[vertex].label.lines().next().unwrap();
    let mut edges: Vec<_> = graph
        .edges
        .iter()
        .map(|edge| format!("{} {} {}", name(edge.from), edge.label, name(edge.to)))
        .collect();
    edges.sort();
    edges
}

fn bracketed(graph: &Graph, vertex: usize) -> String {
    let children: Vec<_> =
        graph.edges.iter().filter(|edge| edge.from == vertex).map(|edge| bracketed(graph, edge.to)).collect();
    let label = &graph.vertices[vertex].label;
    if children.is_empty() { label.clone() } else { format!("[{label} {}]", children.join(" ")) }
}

#[rstest]
#[case("tables-pdflatex", 13)]
#[case("tables-chromium", 4)]
#[case("tables-libreoffice", 4)]
fn every_style_of_table_gives_the_same_cells(#[case] name: &str, #[case] styles: usize) {
    let expected = ["State|id|+|$|E|T", "0|s3|||1|2", "1||s4|acc||", "2||s4/r2|r2||", "3|||||", "10|s3||||5"];
    let mut count = 0;
    for block in blocks(name) {
        match block {
            Block::Grid(grid) => {
                count += 1;
                assert_eq!(rows(&grid), expected, "table {count}");
                assert!(grid.rows.iter().flatten().all(|cell| !cell.is_astray), "table {count}");
            }
            // Headers, footers and page numbers are left out.
            Block::Line(line) => assert!(line.text.starts_with("This sentence"), "{line:?}"),
            other => panic!("{other:?}"),
        }
    }
    assert_eq!(count, styles);
}

#[test]
fn columns_made_with_tabs_may_be_tight_or_pushed_along() {
    let grid = |block: &Block| match block {
        Block::Grid(grid) => Some(rows(grid)),
        _ => None,
    };
    let grids: Vec<_> = blocks("tabs-libreoffice").iter().filter_map(grid).collect();
    assert_eq!(grids[0], ["State|id|+|$|E|T", "0|s3|||1|2", "1||s4|acc||", "2||s4/r2|r2||"]);
    let trace = [
        "Stack|Input|Action",
        "0|id + id $|shift 3",
        "0 id 3|+ id $|reduce T -> id",
        "0 E 1 + 4 id 3 + 4 id|$|reduce T -> id",
        "0 E 1|$|accept",
    ];
    assert_eq!(grids[1], trace);
}

#[test]
fn places_sort_in_reading_order_and_follow_a_table_onto_its_next_page() {
    let blocks = blocks("tables-pdflatex");
    assert!(blocks.iter().map(Block::place).is_sorted());
    let pages = |block: &Block| match block {
        Block::Grid(grid) => Some(grid.rows.iter().map(|row| row[0].place.page).collect::<Vec<_>>()),
        _ => None,
    };
    assert!(blocks.iter().filter_map(pages).any(|pages| pages == [3, 3, 3, 3, 4, 4]));
}

#[test]
fn signs_scripts_and_columns_are_read_as_they_show() {
    let shown = |block: &Block| match block {
        Block::Line(line) => format!("{}{}", if line.heading.is_some() { "# " } else { "" }, line.text),
        Block::Picture(_) => "picture".to_owned(),
        other => panic!("{other:?}"),
    };
    let lines: Vec<String> = blocks("text-pdflatex").iter().map(shown).collect();
    let expected = "# 1 Signs; E'' → T'1 · V | ϵ; I10 -a-> I2; S ⇒ aSb ⇒^* a^nb^n ⇒_lm w ≠ x; A → α • β, $; \
        The first définition of id_list costs $5.; Shown and plain.; \
        # 2 Columns; I0:; S' → ·S; S → ·aS; S → ·b; I1:; S → a · S; S → ·aS; S → ·b; I2:; S → b·; \
        # 3 Braces; I3; S → a · S , b; S → ·aS , b; S → ·b , b; I4; S → aS·; S → S · c; \
        # 4 Boxes; I5; S → b·; I6; S → c·; # 5 Aligned; S → aS; | b; # 6 Pen; picture";
    assert_eq!(lines, expected.split("; ").collect::<Vec<_>>());
}

#[test]
fn a_wrapped_paragraph_is_one_line_but_lists_and_listings_keep_theirs() {
    let blocks = blocks("wraps-pdflatex");
    let lines: Vec<&Line> = blocks.iter().filter_map(Block::as_line).collect();
    let expected = [
        "Follow(S) = {a}, Follow(B) = {g, f, h}, Follow(D) = {g, h}, Follow(C) = {g, f, h}, and the given grammar is \
         CLR(1) and LALR(1), but it is neither SLR(1) nor LR(0), for there is, as the table above shows us, a \
         shift-reduce conflict.",
        "This item is so long that it has to go on in a second line, which hangs below its text",
        "This item fills all of its line, and the next one follows it at the same",
        "leading",
        "Stmt → if Expr then Stmt else Stmt or while Expr do Stmt or print the id",
        "Expr → id",
        "a listing may reach the margin as well, and its lines will all stay",
        "apart",
        "A page may have two columns, and then the lines of the first one wrap at the gutter, far from the right \
         margin of the page, as these do.",
        "The lines of the second column wrap at the margin, as those of any other page do.",
    ];
    assert_eq!(lines.iter().map(|line| &line.text).collect::<Vec<_>>(), expected);
    let area = lines[0].place.area;
    assert!(area.bottom - area.top > 40, "the place covers all four lines: {area:?}");
}

#[rstest]
fn ragged_lines_wrap_and_a_ruled_cell_stays_whole(
    #[values("spacing-chromium", "spacing-libreoffice")] name: &str,
) {
    let blocks = blocks(name);
    let first = &blocks[0].as_line().unwrap().text;
    assert!(first.starts_with("A browser") && first.ends_with("a wide gap."), "{first}");
    let Block::Grid(grid) = &blocks[1] else { panic!("{blocks:?}") };
    assert_eq!(rows(grid), ["Name|FOLLOW", "E|+ ) $", "T|* + ) $"]);
    let Block::Grid(grid) = &blocks[3] else { panic!("{blocks:?}") };
    assert_eq!(rows(grid), ["|FOLLOW", "E|+ ) $", "T|+ ) $"]);
}

#[test]
fn outlines_and_listings_keep_their_columns() {
    let lines = |block: Block| match block {
        Block::Line(line) => vec![line],
        Block::Grid(grid) => grid.lines,
        _ => Vec::new(),
    };
    let raw: Vec<String> =
        blocks("spacing-chromium").into_iter().flat_map(lines).map(|line| line.raw).collect();
    let indents: Vec<usize> =
        raw[3..10].iter().map(|raw| raw.chars().take_while(|c| " •".contains(*c)).count()).collect();
    assert_eq!(indents, [5, 10, 15, 15, 15, 15, 10], "{raw:?}");
    let source = include_str!("../../../tests/pdf/layouts/spacing.html");
    let typed: Vec<&str> = source.lines().skip_while(|&line| line != "<pre>").skip(1).take(7).collect();
    assert_eq!(raw[11..], typed);
}

#[test]
fn of_letters_drawn_as_shapes_only_epsilon_is_read() {
    let lines: Vec<String> =
        blocks("outlines-chromium").iter().filter_map(Block::as_line).map(|line| line.text.clone()).collect();
    assert_eq!(lines[..2], ["A → ε", "A → ε"]);
    assert_eq!(lines[2..], ["A → \u{fffd}"; 8]);
}

#[test]
fn every_style_of_automaton_gives_the_same_graph() {
    let [tikz, graphviz, office] = ["drawings-pdflatex", "records-graphviz", "filled-chromium"].map(graphs);
    for (style, graph) in tikz[..5].iter().chain([&graphviz[0], &office[0]]).enumerate() {
        let states: Vec<&str> = graph.vertices.iter().map(|vertex| vertex.label.as_str()).collect();
        assert_eq!(states, ["I0\nS → ·aS", "I1\nS → a · S", "I2\nS → aS·"], "style {style}");
        assert_eq!(edges(graph), ["I0 a I1", "I1 S I2", "I1 b I1", "I2 id I1"], "style {style}");
        assert_eq!(graph.fault, None, "style {style}");
    }
}

#[test]
fn every_style_of_tree_gives_its_children_from_the_left() {
    let (tikz, graphviz) = (graphs("drawings-pdflatex"), graphs("tree-graphviz"));
    for (style, graph) in tikz[5..9].iter().chain([&graphviz[0]]).enumerate() {
        assert_eq!(bracketed(graph, 0), "[E [T' id] + [E ( ε]]", "style {style}");
        assert_eq!(graph.fault, None, "style {style}");
    }
}

#[rstest]
#[case(9, "what a line in the drawing joins")]
#[case(10, "which label belongs to an arrow")]
#[case(11, "which way a line in the drawing points")]
fn an_edge_in_doubt_is_left_out_and_pointed_at(#[case] drawing: usize, #[case] cause: &str) {
    let graph = &graphs("drawings-pdflatex")[drawing];
    assert_eq!((graph.vertices.len(), edges(graph)), (3, vec!["I0 a I1".to_owned()]));
    let fault = graph.fault.as_ref().unwrap();
    assert!(fault.cause.contains(cause), "{fault}");
    let between = graph.vertices[1].place.area.right - 2..graph.vertices[2].place.area.left + 3;
    assert!(between.contains(&fault.place.area.left) && between.contains(&fault.place.area.right));
}

#[test]
fn random_pages_are_laid_out() {
    let mut random = Dice::new(1, 0);
    let lay_out = |round: usize| {
        let bytes: Vec<u8> = (0..4 * (round % 90)).map(|_| random.below(256) as u8).collect();
        lay_out_any(&bytes)
    };
    assert!((0..1500).map(lay_out).sum::<usize>() > 1500);
}
