//! A student's pages, divided into passages by their headings and labels, and what each label says of the questions.
//! It knows no grammar.

mod ids;
mod labels;
mod numbers;

use std::ops::Range;

pub(super) use ids::named_id;
use ids::{LABEL, joined_ids, labelled_id, lift_labels, mentioned_ids, openers, rest_after_colon};
use labels::labels;
use numbers::{Label, Level, Nesting, id_levels};
use rustc_hash::{FxHashMap, FxHashSet};

use super::page::Piece;
use crate::document::{Block, Line};

/// How plainly a passage's labels point at a question, least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Naming {
    /// The last level of its number is the question's: `(b)` or `2.` for `4b`.
    LastLevel,
    /// A heading has the id among its words.
    Mentioned,
    /// Its number is the question's. Students need not number as the sheet does, so the content comes first.
    Number,
    /// A heading starts with the id, or the exercise has no other question.
    Opening,
    /// A heading, a line or the file's name is the id.
    Id,
}

/// The blocks from one heading or label to the next.
#[derive(Clone, Debug)]
pub(super) struct Passage {
    pub file: usize,
    pub blocks: Range<usize>,
    /// The heading or the labelled line that opens it, as written.
    pub title: Option<String>,
    /// Whether that is a number such as `(b)`, which opens other work.
    pub is_numbered: bool,
    /// The outermost level of its number.
    pub problem: Option<u32>,
    /// An answer may run on through several passages, but not into another stretch.
    pub stretch: usize,
    pub names: Vec<(usize, Naming)>,
}

/// The pages of all the files, one after another.
#[derive(Clone, Debug, Default)]
pub(super) struct Outline {
    pub files: Vec<String>,
    /// A label that is surely one is gone from its line.
    pub blocks: Vec<Block>,
    pub passages: Vec<Passage>,
    passage_of: Vec<usize>,
}

impl Passage {
    pub fn naming(&self, question: usize) -> Option<Naming> {
        self.names.iter().filter(|(own, _)| *own == question).map(|&(_, naming)| naming).max()
    }

    /// The questions that it names at least as plainly as `least`.
    pub fn named(&self, least: Naming) -> impl Iterator<Item = usize> {
        self.names.iter().filter(move |(_, naming)| *naming >= least).map(|&(question, _)| question)
    }
}

/// The heading or line that has opened a question's answer by its id.
struct Opened {
    names: Vec<(usize, Naming)>,
    level: u8,
    /// The level of headings that the answer has shown to be its own, by starting with one.
    inner: Option<u8>,
    block: usize,
}

impl Outline {
    pub fn passage(&self, block: usize) -> &Passage {
        &self.passages[self.passage_of[block]]
    }

    pub fn file(&self, block: usize) -> &str {
        &self.files[self.passage(block).file]
    }

    /// The blocks of each stretch.
    pub fn stretches(&self) -> Vec<Vec<Piece<'_>>> {
        let mut stretches = vec![Vec::new(); self.passages.len()];
        for (index, (block, &passage)) in self.blocks.iter().zip(&self.passage_of).enumerate() {
            if block.as_line().is_none_or(|line| !line.text.is_empty()) {
                stretches[self.passages[passage].stretch].push(Piece { index, block, passage });
            }
        }
        stretches.retain(|pieces| !pieces.is_empty());
        stretches
    }

    /// Adds a file's page. `own` is the question that the file is named after, or that the text stands under.
    pub fn add(&mut self, file: &str, blocks: Vec<Block>, ids: &[&str], own: Option<usize>) {
        let numbers: Vec<(Vec<Level>, bool)> = ids.iter().map(|id| id_levels(id)).collect();
        // A page with a heading for every id, letter for letter, numbers its answers as the sheet does.
        let titles: FxHashSet<&str> = blocks
            .iter()
            .filter_map(Block::as_line)
            .filter(|line| line.heading.is_some())
            .map(|line| line.text.as_str())
            .collect();
        let follows_sheet = ids.len() > 1 && ids.iter().all(|id| titles.contains(id));
        let words: Vec<&str> = ids
            .iter()
            .zip(&numbers)
            .map(|(id, (_, is_number))| if *is_number && !follows_sheet { "" } else { id })
            .collect();
        let mut blocks: Vec<Block> = blocks
            .into_iter()
            .flat_map(|block| lift_labels(block, &words))
            .flat_map(column_as_lines)
            .collect();
        let mut openers = openers(&blocks, &words);
        // A file that is named after a question is all that question's answer, unless a heading names it again.
        let is_divided = own.is_none() || openers.contains(&own);
        openers.iter_mut().for_each(|opener| *opener = opener.filter(|_| is_divided));
        let everywhere = own
            .map(|own| (own, Naming::Id))
            .filter(|_| !is_divided)
            .or((ids.len() == 1).then_some((0, Naming::Opening)));
        let (labels, first) = (labels(&blocks), self.blocks.len());
        let (mut nesting, mut opened, mut headings): (Nesting, Option<Opened>, Vec<(u8, String)>) =
            Default::default();
        let mut stretches: FxHashMap<Vec<usize>, usize> = FxHashMap::default();
        let mut stretch = self.passages.len();
        for (index, (block, label)) in blocks.iter_mut().zip(labels).enumerate() {
            let line = if let Block::Line(line) = block { Some(line) } else { None };
            let line =
                line.filter(|line| line.heading.is_some() || label.is_some() || openers[index].is_some());
            let title = line.as_ref().map(|line| line.text.clone());
            let mut is_firm = false;
            if let Some(line) = line {
                if let Some(level) = line.heading {
                    nesting.pass_heading(level);
                    headings.retain(|(own, _)| *own < level);
                    headings.push((level, line.text.clone()));
                    opened
                        .iter_mut()
                        .filter(|opened| opened.block + 1 == index && line.place.line > 0)
                        .for_each(|opened| opened.inner = Some(level));
                    opened.take_if(|opened| {
                        level <= opened.level && opened.level != LABEL && opened.inner != Some(level)
                    });
                }
                label.iter().for_each(|label| nesting.pass_label(label));
                is_firm = openers[index].is_some() || label.as_ref().is_some_and(|label| label.is_firm);
                match openers[index] {
                    Some(question) => opened = Some(open(line, index, question, &words, &openers)),
                    None => label.into_iter().for_each(|label| take_off(line, &label)),
                }
            }
            if title.is_some() || index == 0 {
                let mut names: Vec<_> =
                    opened.iter().flat_map(|opened| opened.names.iter().copied()).chain(everywhere).collect();
                if opened.is_none() && everywhere.is_none_or(|(_, naming)| naming < Naming::Id) {
                    // `3(i)` may be `3a`, unless the sheet has a `3i`.
                    let is_exact = numbers.iter().any(|(id, _)| id == nesting.number());
                    let fitting = numbers.iter().enumerate().filter(|(_, (id, _))| {
                        !is_exact || id.len() != nesting.number().len() || id == nesting.number()
                    });
                    names.extend(
                        fitting.filter_map(|(question, (id, _))| {
                            Some((question, numbered(nesting.number(), id)?))
                        }),
                    );
                }
                let mut named: Vec<usize> = names
                    .iter()
                    .filter(|(_, naming)| *naming >= Naming::Number)
                    .map(|&(question, _)| question)
                    .collect();
                named.dedup();
                if is_firm && !named.is_empty() && ids.len() > 1 && is_divided {
                    stretch = *stretches.entry(named).or_insert(self.passages.len());
                }
                let titles = headings.last().map(|(_, title)| title).into_iter().chain(&title);
                names.extend(
                    titles
                        .flat_map(|title| mentioned_ids(title, &words))
                        .map(|question| (question, Naming::Mentioned)),
                );
                self.passages.push(Passage {
                    file: self.files.len(),
                    blocks: first + index..first + index,
                    title,
                    is_numbered: is_firm,
                    problem: nesting.number().first().map(|level| level.ordinal()),
                    stretch,
                    names,
                });
            }
            self.passage_of.push(self.passages.len() - 1);
            self.passages.last_mut().into_iter().for_each(|passage| passage.blocks.end += 1);
        }
        self.blocks.append(&mut blocks);
        self.files.push(file.to_owned());
    }
}

/// A grid that fills only one column is a list of lines.
fn column_as_lines(block: Block) -> Vec<Block> {
    let Block::Grid(grid) = &block else { return vec![block] };
    let cells =
        || grid.rows.iter().flat_map(|row| row.iter().enumerate()).filter(|(_, cell)| cell.is_filled());
    let first = cells().next().map(|(column, _)| column);
    if cells().any(|(column, cell)| Some(column) != first || cell.text.contains('\n')) {
        return vec![block];
    }
    cells().map(|(_, cell)| Block::Line(Line::new(&cell.text, cell.place))).collect()
}

/// Takes the id off a line that is an id, or an id and then its answer.
fn open(line: &mut Line, block: usize, question: usize, ids: &[&str], openers: &[Option<usize>]) -> Opened {
    let others = joined_ids(&line.text, ids).filter(|&other| !openers.contains(&Some(other)));
    let mut names: Vec<_> = others.map(|other| (other, Naming::Opening)).collect();
    let is_id = labelled_id(&line.text, ids) == Some(question);
    names.push((question, if is_id { Naming::Id } else { Naming::Opening }));
    let answer =
        rest_after_colon(&line.text, ids[question]).filter(|rest| line.heading.is_none() && *rest != "|");
    if is_id {
        cut(line, line.text.len() - answer.unwrap_or_default().len());
    }
    Opened { names, level: line.heading.unwrap_or(LABEL), inner: None, block }
}

/// A label that may be a part of the work stays on its line, as a word of its own.
fn take_off(line: &mut Line, label: &Label) {
    if label.is_firm {
        cut(line, label.length);
    } else if !line.text[label.length..].starts_with(' ') && line.text.len() > label.length {
        line.text.insert(label.length, ' ');
    }
}

/// Takes the first `length` bytes off the line's text. What is typed after them stays in its column.
fn cut(line: &mut Line, length: usize) {
    let (label, rest) = line.text.split_at(length);
    line.raw = match line.raw.split_once(label) {
        Some((before, after)) if line.heading.is_none() => {
            " ".repeat(before.chars().chain(label.chars()).count()) + after
        }
        _ => rest.to_owned(),
    };
    line.text = rest.trim().to_owned();
    line.after_gap = true;
}

/// What a passage's number says of the question whose id opens with the levels `id`.
fn numbered(number: &[Level], id: &[Level]) -> Option<Naming> {
    let last = id.last()?;
    let is_same =
        |own: &[Level]| own.iter().map(|level| level.ordinal()).eq(id.iter().map(|level| level.ordinal()));
    let is_within = match id {
        [only] => {
            number.first() == Some(only)
                || number.last() == Some(only)
                || (matches!(only, Level::Letter(_)) && number.contains(only))
        }
        _ => number.windows(id.len()).any(is_same),
    };
    let has_last = number.last().is_some_and(|own| own.ordinal() == last.ordinal());
    is_within.then_some(Naming::Number).or(has_last.then_some(Naming::LastLevel))
}
