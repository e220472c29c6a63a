//! Which nonterminals are nullable.

use crate::document::{Block, Cell, Grid, Place};
use crate::notation::Lexicon;
use crate::reading::assemble::sets::symbols;
use crate::reading::find::{Find, Standing};
use crate::reading::page::{Piece, Text, clusters, text_at, texts, transposed};
use crate::reading::prose::{is_nonterminal, unnumbered};
use crate::reading::words::{NO, NULLABLE, YES, after_word, is_one_of, mentions, word_starts};

const LONGEST_LINE: usize = 1_000;

/// `nullable: A, B`, `A and B are nullable`, `nullable(A) = yes`, a column of yes and no, or a bare list.
pub(crate) fn find(lexicon: &Lexicon, pieces: &[Piece<'_>]) -> Vec<Find> {
    let (mut finds, mut lines) = (Vec::new(), Vec::new());
    for piece in pieces {
        let grids = if let Block::Grid(grid) = piece.block {
            vec![grid.clone(), transposed(grid)]
        } else {
            Vec::new()
        };
        match grids.iter().find_map(|grid| nullable_column(lexicon, grid)) {
            Some(names) => finds.push(
                symbols(lexicon, names.iter().map(|(place, name)| (*place, name.as_str())))
                    .in_blocks([piece.index]),
            ),
            None => lines
                .extend(texts(lexicon, &[*piece]).into_iter().filter(|line| line.text.len() <= LONGEST_LINE)),
        }
    }
    let list = |text: &str| {
        let text = text.trim_matches([' ', ':', '=', '.']).replace(" and ", ", ");
        Some(text).filter(|text| {
            !text.is_empty() && lexicon.members(text).is_ok_and(|members| members.terminals.is_empty())
        })
    };
    let said = |text: &str| {
        let text = unnumbered(text);
        let Some((start, rest)) =
            word_starts(text).find_map(|start| Some((start, after_word(start, NULLABLE)?)))
        else {
            let verdict = labelled_verdict(lexicon, text);
            return verdict.or(list(text)).map(|names| (names, false));
        };
        let before = text[..text.len() - start.len()].trim_end();
        let subject = || {
            list(
                before
                    .strip_suffix(" are")
                    .or(before.strip_suffix(" is"))?
                    .trim_start_matches("Only ")
                    .trim_start_matches("only "),
            )
        };
        let called = || labelled_verdict(lexicon, &rest.strip_prefix('(')?.replacen(')', "", 1));
        let listed =
            || word_starts(rest).take(6).find_map(list).filter(|_| !mentions(text, &["not", "no", "non"]));
        called().or_else(subject).or_else(listed).map(|names| (names, true))
    };
    let said: Vec<(&Text, (String, bool))> =
        lines.iter().filter_map(|line| Some((line, said(&line.text)?))).collect();
    for cluster in clusters(&said) {
        let is_plain = cluster.iter().any(|(_, (_, is_plain))| *is_plain);
        let own = || cluster.iter().filter(|(_, (_, own))| *own == is_plain);
        let find = symbols(lexicon, own().map(|(line, (names, _))| (line.place, names.as_str())))
            .in_blocks(own().map(|(line, _)| line.block));
        finds.push(find.standing(if is_plain { Standing::Plain } else { Standing::Bare }));
    }
    finds
}

/// The name in `A: yes`, or nothing for `A: no`.
fn labelled_verdict(lexicon: &Lexicon, text: &str) -> Option<String> {
    let (name, verdict) =
        text.split_once([':', '=', ' ']).filter(|(name, _)| is_nonterminal(lexicon, name))?;
    let verdict = verdict.trim_start_matches([' ', '=']);
    is_one_of(verdict, YES).then(|| name.to_owned()).or(is_one_of(verdict, NO).then(String::new))
}

fn nullable_column(lexicon: &Lexicon, grid: &Grid) -> Option<Vec<(Place, String)>> {
    let column = grid
        .rows
        .first()?
        .iter()
        .position(|cell| mentions(&cell.text, NULLABLE))
        .filter(|&column| column > 0)?;
    let rows: Vec<&Vec<Cell>> =
        grid.rows[1..].iter().filter(|row| is_nonterminal(lexicon, text_at(row, 0))).collect();
    let is_yes = |row: &&&Vec<Cell>| is_one_of(text_at(row, column), YES);
    let is_clear = |row: &&Vec<Cell>| {
        is_yes(&row) || is_one_of(text_at(row, column), NO) || lexicon.is_nothing(text_at(row, column))
    };
    (!rows.is_empty() && rows.iter().all(is_clear))
        .then(|| rows.iter().filter(is_yes).map(|row| (row[0].place, row[0].text.clone())).collect())
}
