//! Automata as listings of item sets, as grids and as diagrams.

use rustc_hash::FxHashSet;

use super::equations::{Equation, FORM};
use super::lines::runs;
use super::phrases::{Phrase, has_dot};
use super::transitions::{Scanner, Term, numbered_state};
use super::{Found, Layout, leaf, picture};
use crate::document::{Block, Cell, Fault, Graph, Grid, Line};
use crate::notation::{excerpt, find_arrow};

impl Layout<'_> {
    pub(super) fn automaton(&mut self, blocks: &[Block]) -> Found {
        let (mut lines, mut drawn, mut tabled) = (Vec::new(), Vec::new(), Vec::new());
        for (block, run) in runs(blocks) {
            match block {
                Block::Line(_) => self.listing_lines(&run, &mut lines),
                Block::Grid(grid) => self.listing_grid(&with_whole_items(grid), &mut lines, &mut tabled),
                Block::Graph(graph) => drawn.extend(self.diagram(graph)),
                _ => {}
            }
        }
        let phrased: Vec<(&Line, Vec<Phrase<'_>>)> =
            lines.iter().map(|line| (line, self.item_phrases(&line.text))).collect();
        let scanner = Scanner { lexicon: self.lexicon, names: None };
        let (broken, phrased): (Vec<_>, Vec<_>) = phrased
            .into_iter()
            .partition(|(line, phrases)| phrases.len() == 1 && scanner.is_broken_edge(&line.text));
        self.faults.extend(broken.iter().map(|(line, _)| {
            let fix = "write it as `goto(I0, x) = I1` or `I0 --x--> I1`, with a symbol of the grammar";
            Fault::new(line.place, format!("`{}` is not a transition", excerpt(&line.text)), fix)
        }));
        let mut equations = self.equations(&phrased, None);
        let is_named = |equation: &&Equation| {
            !equation.items.is_empty() && (equation.name.is_some() || !equation.sources.is_empty())
        };
        if equations.iter().filter(is_named).count() < 2 {
            let others = self.equations(&phrased, Some(self.set_names(&phrased)));
            if others.iter().filter(is_named).count() > equations.iter().filter(is_named).count() {
                equations = others;
            }
        }
        // Items that nothing names are only working, unless no set has a name.
        if equations.iter().chain(&drawn).any(|equation| is_named(&equation)) {
            equations.retain(|equation| equation.name.is_some() || !equation.sources.is_empty());
        }
        equations.append(&mut drawn);
        let has_edges = |equations: &[Equation]| {
            equations.iter().any(|equation| !equation.sources.is_empty() || !equation.edges.is_empty())
        };
        if !has_edges(&equations) {
            equations.append(&mut tabled);
        }
        if !has_edges(&equations) {
            let shaft = |line: &&Line| {
                ["--->", "──>", "──►", "──→", "──▶"].iter().any(|arrow| line.text.contains(arrow))
            };
            let drawing = self.lines(blocks).iter().find(shaft).map(|line| {
                Fault::new(
                    line.place,
                    "edges drawn in text cannot be read",
                    "write each as `goto(I0, x) = I1`",
                )
            });
            self.faults.extend(picture(blocks).or(drawing));
        }
        self.solve(equations)
    }

    /// Rules without a dot restate the grammar, and items in a sentence are only mentioned.
    fn item_phrases<'t>(&self, line: &'t str) -> Vec<Phrase<'t>> {
        match self.phrases(line, FORM) {
            phrases if phrases.len() == 1 && self.is_broken_item(line) => {
                vec![Phrase::Text(""), Phrase::Item(line.to_owned())]
            }
            phrases if phrases.len() > 1 && self.is_sentence(&phrases) => Vec::new(),
            phrases => phrases,
        }
    }

    /// Item sets may stand side by side, as textbooks print them.
    fn listing_lines(&self, run: &[&Line], lines: &mut Vec<Line>) {
        let is_heading = |text: &str| {
            numbered_state(&self.lexicon.fold(text))
                .is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
        };
        let starts = |line: &Line| -> Vec<usize> {
            line.chunks(2).iter().filter(|chunk| is_heading(&chunk.text)).map(|chunk| chunk.start).collect()
        };
        let headings: Vec<Vec<usize>> = run.iter().map(|line| starts(line)).collect();
        let mut margins = headings.iter().max_by_key(|starts| starts.len()).cloned().unwrap_or_default();
        if !(2..=8).contains(&margins.len()) {
            return lines.extend(run.iter().map(|line| self.folded(line)));
        }
        // Typed columns wander, so each starts at the leftmost of its headings.
        let usual = margins.clone();
        for &start in headings.iter().flatten() {
            let column = (0..usual.len()).min_by_key(|&column| usual[column].abs_diff(start)).unwrap_or(0);
            margins[column] = margins[column].min(start);
        }
        for column in 0..margins.len() {
            for line in run {
                let chunks = line.chunks(2).into_iter().filter(|chunk| {
                    margins.partition_point(|&margin| margin <= chunk.start + 1).saturating_sub(1) == column
                });
                let text = chunks.map(|chunk| chunk.text).collect::<Vec<_>>().join("  ");
                lines.push(self.folded(&Line::new(&crate::document::plain(&text), line.place)));
            }
        }
    }

    /// Cells under a symbol are edges, and the others are a listing.
    fn listing_grid(&self, grid: &Grid, lines: &mut Vec<Line>, tabled: &mut Vec<Equation>) {
        let has_items =
            |cell: &Cell| has_dot(&cell.text) && !self.item_starts(&self.lexicon.fold(&cell.text)).is_empty();
        let scanner = Scanner { lexicon: self.lexicon, names: None };
        let header =
            grid.rows.iter().take(3).enumerate().find_map(|(index, row)| Some((index, self.header(row)?)));
        if let Some((index, symbols)) = header {
            for row in &grid.rows[index + 1..] {
                let Some(first) = row.iter().position(Cell::is_filled) else { continue };
                let from = self.lexicon.fold(&row[first].text);
                let mut listed = Vec::new();
                for (column, cell) in row.iter().enumerate() {
                    match symbols.get(column).and_then(Option::as_ref).filter(|_| column > first) {
                        Some(symbol) => tabled.extend(
                            self.targets(&cell.text).map(|to| Equation::edge(&from, symbol, &to, cell.place)),
                        ),
                        None => listed.push(cell.clone()),
                    }
                }
                if listed.iter().any(has_items) {
                    self.flatten([listed.as_slice()].into_iter(), lines);
                }
            }
            return;
        }
        let is_heading = |cell: &Cell| {
            cell.is_filled()
                && numbered_state(&self.lexicon.fold(&cell.text))
                    .is_some_and(|(name, _)| name.starts_with(char::is_alphabetic))
        };
        let margins: Vec<usize> = (0..grid.width())
            .filter(|&column| grid.rows.iter().any(|row| row.get(column).is_some_and(is_heading)))
            .collect();
        let part = |row: &'_ [Cell], index: usize| -> std::ops::Range<usize> {
            let start = if index == 0 { 0 } else { margins[index] };
            start.min(row.len())..margins.get(index + 1).map_or(row.len(), |&end| end.min(row.len()))
        };
        let is_listing =
            |index: usize| grid.rows.iter().any(|row| row[part(row, index)].iter().any(has_items));
        if margins.len() > 1 && (0..margins.len()).all(is_listing) {
            return (0..margins.len())
                .for_each(|index| self.flatten(grid.rows.iter().map(|row| &row[part(row, index)]), lines));
        }
        let mut flat = Vec::new();
        self.flatten(grid.rows.iter().map(Vec::as_slice), &mut flat);
        let is_edge =
            |line: &&Line| matches!(scanner.terms(&line.text)[..], [Term::Edge { .. } | Term::Goto(..), ..]);
        if grid.rows.iter().flatten().any(has_items) || flat.iter().filter(is_edge).count() + 1 >= flat.len()
        {
            lines.append(&mut flat);
        }
    }

    /// The states that a cell of a transition table, or of a parsing table, leads to.
    fn targets(&self, cell: &str) -> impl Iterator<Item = String> {
        let cell = self.lexicon.fold(cell);
        let parts = cell.split(['/', ',', '\n']).map(str::trim);
        let is_state =
            |part: &&str| numbered_state(part).is_some() || matches!(part.as_bytes(), [b'A'..=b'Z']);
        parts
            .map(|part| part.strip_prefix('g').unwrap_or(part))
            .filter(is_state)
            .map(str::to_owned)
            .collect::<Vec<_>>()
            .into_iter()
    }

    fn diagram(&self, graph: &Graph) -> Vec<Equation> {
        let mut equations: Vec<Equation> = Vec::new();
        for vertex in &graph.vertices {
            let mut equation = Equation { place: vertex.place, ..Equation::default() };
            let label = self.lexicon.fold(&vertex.label);
            for phrase in label.lines().flat_map(|line| self.item_phrases(line.trim())) {
                match phrase {
                    Phrase::Item(item) => equation.items.push(leaf(&item, vertex.place)),
                    Phrase::Text(text) if equation.items.is_empty() && equation.name.is_none() => {
                        equation.name = numbered_state(text.trim()).map(|(name, _)| name.to_owned());
                    }
                    Phrase::Text(_) => {}
                }
            }
            equations.push(equation);
        }
        // Where each item is numbered, the number is no name.
        let mut seen = FxHashSet::default();
        let are_distinct = equations
            .iter()
            .filter_map(|equation| equation.name.as_ref())
            .all(|name| seen.insert(name.clone()));
        let name = |equations: &[Equation], index: usize| {
            equations[index]
                .name
                .clone()
                .filter(|_| are_distinct)
                .unwrap_or_else(|| graph.vertices[index].id.clone())
        };
        let names: Vec<String> = (0..equations.len()).map(|index| name(&equations, index)).collect();
        // A point marks the start, and a word such as "accept" the end: neither is a state.
        let has_sets = equations.iter().any(|equation| !equation.items.is_empty());
        let is_state = |index: usize| {
            !has_sets || !equations[index].items.is_empty() || numbered_state(&names[index]).is_some()
        };
        let edges = graph.edges.iter().filter(|edge| {
            is_state(edge.from)
                && is_state(edge.to)
                && !(edge.label.is_empty() && equations[edge.from].items.is_empty())
        });
        let edges = edges.filter(|edge| {
            !["acc", "accept"].iter().any(|word| names[edge.to].eq_ignore_ascii_case(word)) || has_sets
        });
        let edges: Vec<Equation> = edges
            .map(|edge| Equation::edge(&names[edge.from], &edge.label, &names[edge.to], edge.place))
            .collect();
        equations
            .into_iter()
            .zip(names)
            .map(|(equation, name)| Equation { name: Some(name), ..equation })
            .chain(edges)
            .collect()
    }
}

/// The grid with each item in one cell. LaTeX lines items up by cutting them before the arrow, or around it.
fn with_whole_items(grid: &Grid) -> Grid {
    let mut rows = grid.rows.clone();
    for row in &mut rows {
        for column in 1..row.len() {
            let Some((0, end)) = find_arrow(&row[column].text) else { continue };
            let last = if end == row[column].text.len() { (column + 1).min(row.len() - 1) } else { column };
            if has_dot(&row[last].text) {
                for part in column..=last {
                    let text = std::mem::take(&mut row[part].text);
                    row[column - 1].text.extend([" ", &text]);
                }
            }
        }
    }
    Grid { rows, lines: Vec::new() }
}
