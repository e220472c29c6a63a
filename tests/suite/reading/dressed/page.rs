//! Blocks of text as a file in one of four formats.

#[derive(Clone)]
pub enum Block {
    Heading(String),
    Prose(String),
    Lines(Vec<String>),
    Grid(Vec<Vec<String>>),
}

pub const EXTENSIONS: [&str; 4] = ["md", "txt", "tex", "html"];

impl Block {
    pub fn texts(&mut self) -> Vec<&mut String> {
        match self {
            Self::Heading(text) | Self::Prose(text) => vec![text],
            Self::Lines(lines) => lines.iter_mut().collect(),
            Self::Grid(rows) => rows.iter_mut().flatten().collect(),
        }
    }
}

pub fn typeset(blocks: &[Block], extension: &str) -> String {
    let written = blocks.iter().filter(|block| !matches!(block, Block::Lines(lines) if lines.is_empty()));
    let page = |write: fn(Block) -> String| written.cloned().map(write).collect::<Vec<_>>().join("\n\n");
    match extension {
        "md" => page(markdown),
        "txt" => page(text),
        "tex" => {
            format!("\\documentclass{{article}}\n\\begin{{document}}\n{}\n\\end{{document}}", page(latex))
        }
        _ => format!("<html><body>\n{}\n</body></html>", page(html)),
    }
}

fn markdown(block: Block) -> String {
    match block {
        Block::Heading(text) => format!("## {text}"),
        Block::Prose(text) => text,
        Block::Lines(lines) => format!("```\n{}\n```", lines.join("\n")),
        Block::Grid(mut rows) => {
            rows.insert(1, vec!["---".to_owned(); rows[0].len()]);
            rows.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect()
        }
    }
}

fn text(block: Block) -> String {
    let width =
        |text: &str| text.chars().map(|c| if ('一'..='龥').contains(&c) { 2 } else { 1 }).sum::<usize>();
    match block {
        Block::Heading(text) | Block::Prose(text) => text,
        Block::Lines(lines) => lines.join("\n"),
        Block::Grid(rows) => {
            let widest = |column: usize| rows.iter().map(|row| width(&row[column])).max().unwrap();
            let padded = |(column, cell): (usize, &String)| {
                cell.clone() + &" ".repeat(widest(column) + 3 - width(cell))
            };
            rows.iter().map(|row| row.iter().enumerate().map(padded).collect::<String>() + "\n").collect()
        }
    }
}

fn latex(mut block: Block) -> String {
    let escaped = |c: char| match c {
        '$' | '#' | '{' | '}' => format!("\\{c}"),
        '→' => "$\\rightarrow$".to_owned(),
        '·' => "$\\cdot$".to_owned(),
        '•' => "$\\bullet$".to_owned(),
        'ε' => "$\\varepsilon$".to_owned(),
        'λ' => "$\\lambda$".to_owned(),
        '[' => "{[}".to_owned(),
        c => c.to_string(),
    };
    block.texts().into_iter().for_each(|text| *text = text.chars().map(escaped).collect());
    match block {
        Block::Heading(text) => format!("\\section*{{{text}}}"),
        Block::Prose(text) => text,
        Block::Lines(lines) => lines.join(" \\\\\n"),
        Block::Grid(rows) => {
            let lines: String = rows.iter().map(|row| row.join(" & ") + " \\\\ \\hline\n").collect();
            format!("\\begin{{tabular}}{{{}}}\n{lines}\\end{{tabular}}", "l".repeat(rows[0].len()))
        }
    }
}

fn html(mut block: Block) -> String {
    block.texts().into_iter().for_each(|text| *text = text.replace('>', "&gt;"));
    match block {
        Block::Heading(text) => format!("<h2>{text}</h2>"),
        Block::Prose(text) => format!("<p>{text}</p>"),
        Block::Lines(lines) => format!("<p>{}</p>", lines.join("<br>\n")),
        Block::Grid(rows) => {
            let row = |row: &Vec<String>| format!("<tr><td>{}</td></tr>\n", row.join("</td><td>"));
            format!("<table>\n{}</table>", rows.iter().map(row).collect::<String>())
        }
    }
}
