//! A page: what prose formats and spreadsheets are read into.

use super::markup::{Dialect, strip};
use super::{Fault, Limits, Node, Place};

/// One part of a page. All text in it is free of markup, except `Line::raw`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Block {
    Line(Line),
    Grid(Grid),
    Graph(Graph),
    /// JSON or YAML in a code block.
    Data(Node),
    Picture(Place),
}

/// A line that is not blank.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Line {
    pub text: String,
    /// As typed, with its spacing, for the line may turn out to be a row of aligned text.
    pub raw: String,
    pub place: Place,
    /// The level, if this is a heading.
    pub heading: Option<u8>,
    /// Whether a blank line or the edge of a code block comes before.
    pub after_gap: bool,
}

/// Rows of cells. No row is blank, and rows may differ in length.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Grid {
    pub rows: Vec<Vec<Cell>>,
    /// The lines that the grid was cut from, if it was drawn in text.
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Cell {
    pub text: String,
    pub place: Place,
    /// Whether this is a further place of a merged cell, whose text it repeats.
    pub is_repeat: bool,
    /// Whether the text stands between two columns of aligned text.
    pub is_astray: bool,
}

/// A diagram's source: labelled vertices and edges.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Graph {
    pub place: Place,
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    /// The first statement that could not be read. The others stand.
    pub fault: Option<Fault>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Vertex {
    pub id: String,
    /// Empty where none was given.
    pub label: String,
    pub place: Place,
}

/// `from` and `to` are indices of vertices.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub place: Place,
}

impl Block {
    pub fn place(&self) -> Place {
        match self {
            Self::Line(line) => line.place,
            Self::Grid(grid) => grid.place(),
            Self::Graph(graph) => graph.place,
            Self::Data(node) => node.place,
            Self::Picture(place) => *place,
        }
    }

    /// How many values the block holds.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Grid(grid) => grid.rows.iter().map(Vec::len).sum(),
            Self::Graph(graph) => graph.vertices.len() + graph.edges.len(),
            Self::Data(node) => node.size(),
            // A line takes about as much memory and time as four plain values.
            Self::Line(_) | Self::Picture(_) => 4,
        }
    }

    pub fn as_line(&self) -> Option<&Line> {
        match self {
            Self::Line(line) => Some(line),
            _ => None,
        }
    }
}

impl Line {
    pub fn new(text: &str, place: Place) -> Self {
        Self { text: text.trim().to_owned(), raw: text.to_owned(), place, ..Self::default() }
    }
}

impl Cell {
    pub fn new(text: &str, place: Place) -> Self {
        Self { text: text.trim().to_owned(), place, ..Self::default() }
    }

    /// Whether the cell has text of its own.
    pub fn is_filled(&self) -> bool {
        !self.text.is_empty() && !self.is_repeat
    }
}

impl Grid {
    pub fn place(&self) -> Place {
        self.rows.iter().flatten().next().map(|cell| cell.place).unwrap_or_default()
    }

    pub fn width(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }
}

/// Collects a page's blocks within the limits.
pub(super) struct PageBuilder<'a> {
    pub limits: &'a Limits,
    pub blocks: Vec<Block>,
    /// Whether the next line follows a gap.
    pub gap: bool,
    values: usize,
    bytes: usize,
    grid: Grid,
    row: Vec<Cell>,
    /// By column: a cell merged downwards, and how many more rows it covers.
    hanging: Vec<(Cell, usize)>,
}

impl<'a> PageBuilder<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        let (blocks, grid, row, hanging) = Default::default();
        Self { limits, blocks, gap: true, values: 0, bytes: 0, grid, row, hanging }
    }

    /// Counts values and their text, which merged cells and shared strings can multiply.
    pub fn spend(&mut self, values: usize, bytes: usize, place: Place) -> Result<(), Fault> {
        self.values += values;
        self.bytes += bytes;
        self.limits.check_nodes(self.values, place)?;
        self.limits.check_unpacked_bytes(self.bytes)
    }

    pub fn push(&mut self, block: Block) -> Result<(), Fault> {
        // A grid's cells were counted as they came.
        let values = if matches!(block, Block::Grid(_)) { 4 } else { block.size() };
        self.spend(values, 0, block.place())?;
        self.gap = block.as_line().is_none_or(|line| line.heading.is_some());
        self.blocks.push(block);
        Ok(())
    }

    /// Adds each line of `text`, which is free of markup.
    pub fn lines(&mut self, text: &str, place: Place) -> Result<(), Fault> {
        for text in text.lines().filter(|text| !text.trim().is_empty()) {
            self.push(Block::Line(Line { after_gap: self.gap, ..Line::new(text, place) }))?;
        }
        Ok(())
    }

    /// Adds a line as it was typed. `content` is the part of it after any bullet or heading mark.
    pub fn typed(&mut self, raw: &str, content: &str, dialect: Dialect, place: Place) -> Result<(), Fault> {
        let text = strip(content, dialect);
        if text.trim().contains('\n') {
            return self.lines(&text, place);
        }
        if text.trim().is_empty() && content.len() == raw.len() {
            return Ok(());
        }
        self.push(Block::Line(Line { raw: raw.to_owned(), after_gap: self.gap, ..Line::new(&text, place) }))
    }

    pub fn heading(&mut self, text: &str, level: u8, place: Place) -> Result<(), Fault> {
        let line = Line::new(&text.replace('\n', " "), place);
        self.push(Block::Line(Line { heading: Some(level), after_gap: true, ..line }))
    }

    /// Adds a cell to the open row. It covers `across` columns and `down` rows.
    pub fn cell(&mut self, cell: Cell, across: usize, down: usize) -> Result<(), Fault> {
        self.fill_hanging()?;
        for index in 0..across.max(1) {
            let column = self.row.len();
            if down > 1 {
                self.hanging.resize(self.hanging.len().max(column + 1), Default::default());
                self.hanging[column] = (Cell { is_repeat: true, ..cell.clone() }, down - 1);
            }
            self.put(Cell { is_repeat: cell.is_repeat || index > 0, ..cell.clone() })?;
        }
        Ok(())
    }

    fn put(&mut self, cell: Cell) -> Result<(), Fault> {
        self.limits.check_sheet(self.grid.rows.len() + 1, self.row.len() + 1, cell.place)?;
        self.spend(1, cell.text.len(), cell.place)?;
        self.row.push(cell);
        Ok(())
    }

    fn fill_hanging(&mut self) -> Result<(), Fault> {
        while let Some((cell, left @ 1..)) = self.hanging.get_mut(self.row.len()) {
            *left -= 1;
            let cell = cell.clone();
            self.put(cell)?;
        }
        Ok(())
    }

    pub fn end_row(&mut self) -> Result<(), Fault> {
        if !self.row.is_empty() {
            self.fill_hanging()?;
        }
        let row = std::mem::take(&mut self.row);
        if row.iter().any(Cell::is_filled) {
            self.grid.rows.push(row);
        }
        Ok(())
    }

    /// Adds the open grid to the page, unless it is empty. `lines` are those it was cut from.
    pub fn end_grid(&mut self, lines: Vec<Line>) -> Result<(), Fault> {
        self.end_row()?;
        self.hanging.clear();
        let rows = std::mem::take(&mut self.grid.rows);
        if rows.is_empty() { Ok(()) } else { self.push(Block::Grid(Grid { rows, lines })) }
    }
}
