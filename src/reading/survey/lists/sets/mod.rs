//! FIRST and FOLLOW sets: equations, lists and grids.

mod definition;
mod equations;
mod gathering;
mod grids;

use definition::{Definition, LONGEST_LINE, MEMORY, listed_names, words};
use equations::{call, equations, runs_on};

use crate::document::{Block, Fault, Grid, Line};
use crate::grammar::Symbol;
use crate::notation::{Lexicon, find_arrow};
use crate::reading::assemble::sets::take_epsilon_from_nullable;
use crate::reading::find::{Context, Find};
use crate::reading::page::{Piece, Text, delimited, runs, text_at, texts, transposed};
use crate::reading::prose::{is_formula, is_nonterminal, unnumbered};
use crate::reading::words::{OTHERWISE, after_word, mentions, word_starts};

pub(crate) fn find(context: Context<'_>, pieces: &[Piece<'_>]) -> Result<Vec<Find>, Fault> {
    let mut reader = Reader { context, definitions: Vec::new(), subject: Subject::Unsaid, equation: None };
    for run in runs(pieces) {
        let lines: Vec<&Line> = run.iter().filter_map(|piece| piece.block.as_line()).collect();
        let mut skipped = 0;
        for (at, piece) in run.iter().enumerate() {
            let (grids, count) = grids_at(context, piece, lines.get(at..).unwrap_or_default())?;
            if let Some(column) = grids.iter().find_map(|grid| grids::column(context, piece, grid)) {
                skipped = at + count;
                let last_block = run[skipped - 1].index;
                reader.definitions.extend(column.into_iter().map(|each| Definition { last_block, ..each }));
            }
            if at >= skipped {
                texts(context.lexicon, &[*piece]).into_iter().for_each(|line| reader.read(line));
            }
        }
    }
    let mut definitions = reader.definitions;
    let offers = pieces.iter().filter(|piece| {
        piece.block.as_line().is_some_and(|line| after_word(&line.text, OTHERWISE).is_some())
    });
    for offer in offers {
        let below = definitions.partition_point(|each| each.line.block < offer.index);
        let next = definitions[below..].iter_mut().find(|each| each.members.is_some());
        next.into_iter().for_each(|next| next.is_alternative = true);
    }
    definitions.retain(|each| {
        matches!(each.of[..], [Symbol::Nonterminal(_)]) || context.wanted.about.contains(&each.of)
    });
    let mut finds = gathering::gathered(context, pieces, definitions);
    finds.iter_mut().for_each(|find| take_epsilon_from_nullable(context, find));
    Ok(finds)
}

/// The grids that start at `piece`, and how many blocks they take. One may be typed as lines, with commas, gaps or the
/// like between its cells.
fn grids_at(context: Context<'_>, piece: &Piece<'_>, lines: &[&Line]) -> Result<(Vec<Grid>, usize), Fault> {
    if let Block::Grid(grid) = piece.block {
        return Ok((vec![grid.clone(), transposed(grid)], 1));
    }
    let is_header = |line: &&&Line| {
        !line.text.contains(['(', '=']) && line.text.len() < 80 && mentions(&line.text, words(context).0)
    };
    let count = lines
        .first()
        .filter(is_header)
        .map_or(0, |_| 1 + lines[1..].iter().take(MEMORY).take_while(|line| !line.after_gap).count());
    let has_names =
        |grid: &Grid| grid.rows[1..].iter().all(|row| is_nonterminal(context.lexicon, text_at(row, 0)));
    let mut grids = delimited(context.limits, &lines[..count])?;
    grids.extend((count > 1).then(|| Grid::under_header(&lines[..count], 2)).filter(has_names));
    grids.retain(|grid| grid.rows.iter().all(|row| row.len() == grid.width()));
    Ok((grids, count))
}

/// Which kind of set the last heading or sentence spoke of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    Unsaid,
    Wanted,
    Other,
    /// Both stand side by side, and the wanted kind is in this column.
    Column(usize),
}

struct Reader<'a> {
    context: Context<'a>,
    definitions: Vec<Definition>,
    subject: Subject,
    /// The line above, if it held equations, and how many definitions came before it.
    equation: Option<(Text, usize)>,
}

impl Reader<'_> {
    fn read(&mut self, mut line: Text) {
        let (lexicon, (own, other), block) = (self.context.lexicon, words(self.context), line.block);
        if let Some((above, count)) = self.equation.take().filter(|(above, _)| runs_on(lexicon, above, &line))
        {
            self.definitions.truncate(count);
            line = Text { text: format!("{} {}", above.text, line.text), ..above };
        }
        if line.text.len() > LONGEST_LINE {
            return;
        }
        let columns = || line.text.split("  ").map(str::trim).filter(|column| !column.is_empty());
        let text = match self.subject {
            Subject::Column(column) if columns().count() == 2 => columns().nth(column).unwrap_or_default(),
            _ => &line.text,
        };
        let (others, last) = listed_names(lexicon, unnumbered(text));
        // Calls after a set in braces only give its reason.
        let labelled = labelled_set(lexicon, last);
        if labelled.is_none_or(|(_, set)| !set.starts_with('{') || mentions(set, own) || mentions(set, other))
            && line.text.contains(['(', '[', ':', '='])
            && word_starts(&line.text)
                .any(|text| call(lexicon, text, own).or(call(lexicon, text, other)).is_some())
        {
            let count = self.definitions.len();
            equations(self.context, &line, &mut self.definitions);
            self.definitions[count..].iter_mut().for_each(|definition| definition.last_block = block);
            self.equation = Some((line, count));
        } else if let Some((name, members)) = labelled {
            let define = |name| Definition {
                is_plain: self.subject != Subject::Unsaid,
                ..Definition::new(&line, vec![name], Some(members.to_owned()))
            };
            let names = others.into_iter().chain([name]).filter(|_| self.subject != Subject::Other);
            self.definitions.extend(names.map(define));
        } else {
            self.subject = match [own, other].map(|words| columns().position(|text| mentions(text, words))) {
                [Some(_), None] => Subject::Wanted,
                [None, Some(_)] => Subject::Other,
                [Some(own), Some(other)] if own != other && columns().count() == 2 => Subject::Column(own),
                _ => self.subject,
            };
        }
    }
}

/// `A = {x, y}`, `A: x y`, or a row of two cells. `A -> x y` is a rule, unless braces follow.
fn labelled_set<'t>(lexicon: &Lexicon, text: &'t str) -> Option<(Symbol, &'t str)> {
    let mut names = lexicon.symbols_at(text).into_iter().filter(|(symbol, _)| symbol.nonterminal().is_some());
    let (name, set) = names.find_map(|(name, rest)| {
        let start = rest.trim_start();
        let set = match find_arrow(start).filter(|&(at, _)| at == 0).map(|(_, end)| start[end..].trim_start())
        {
            Some(set) => Some(set).filter(|set| set.starts_with('{') && !lexicon.uses('{')),
            None => start
                .strip_prefix([':', '='])
                .filter(|set| !rest.starts_with("  ") || set.starts_with(' '))
                .or(rest.strip_prefix("  "))
                .or(Some(start).filter(|set| set.starts_with('{'))),
        };
        Some((name, set?.trim()))
    })?;
    let set = set
        .strip_prefix('[')
        .and_then(|set| set.strip_suffix(']'))
        .filter(|_| !lexicon.uses('['))
        .unwrap_or(set);
    let set = set.find("} (").filter(|_| !lexicon.uses('}')).map_or(set, |end| &set[..=end]);
    let is_set = set.starts_with('{')
        || (is_formula(lexicon, set) && find_arrow(set).is_none())
        || lexicon.members(set).is_ok();
    (!set.is_empty() && is_set).then_some((name, set))
}
