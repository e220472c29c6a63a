//! Files of each format, and the blocks that a person would see in them.

mod office;
mod text;

use super::{Block, Contents, Fault, Limits, Source, Value, open, to_json};

fn source(name: &str, bytes: impl Into<Vec<u8>>) -> Source {
    Source { name: name.to_owned(), bytes: bytes.into() }
}

fn blocks(source: &Source) -> Result<Vec<Block>, Fault> {
    match open(source, &Limits::default())? {
        Contents::Document(node) => match node.value {
            Value::Page(blocks) => Ok(blocks),
            _ => Ok(vec![Block::Data(node)]),
        },
        Contents::Files(files) => Ok(files.iter().map(blocks).collect::<Result<Vec<_>, _>>()?.concat()),
    }
}

/// A line for each block, or for each row of a grid. `^` stands for a further place of a merged cell.
fn outline(source: &Source) -> String {
    let shown = |block: &Block| match block {
        Block::Line(line) => "# ".repeat(usize::from(line.heading.is_some())) + &line.text,
        Block::Grid(grid) => {
            let cell = |cell: &super::Cell| {
                if cell.is_repeat { "^".to_owned() } else { cell.text.replace('\n', "; ") }
            };
            let row = |row: &Vec<_>| format!("|{}|", row.iter().map(cell).collect::<Vec<_>>().join("|"));
            grid.rows.iter().map(row).collect::<Vec<_>>().join("\n")
        }
        Block::Graph(graph) => {
            let labels: Vec<String> =
                graph.vertices.iter().map(|vertex| vertex.label.replace('\n', "; ")).collect();
            let edges = graph.edges.iter().map(|edge| format!(" {}-{}>{}", edge.from, edge.label, edge.to));
            format!("({}){}", labels.join(", "), edges.collect::<String>())
        }
        Block::Data(node) => to_json(node),
        Block::Picture(_) => "(picture)".to_owned(),
    };
    blocks(source).unwrap().iter().map(shown).collect::<Vec<_>>().join("\n")
}
