//! Which nonterminals are nullable.

use crate::document::{Block, Cell, Grid, Place};
use crate::notation::{Lexicon, find_arrow};
use crate::reading::assemble::sets::symbols;
use crate::reading::find::{Find, Standing};
use crate::reading::page::{Piece, Text, clusters, is_close, text_at, texts, transposed};
use crate::reading::prose::{is_nonterminal, unnumbered};
use crate::reading::words::{
    AND, BECAUSE, DENIES, IS, NO, NULLABLE, YES, after_word, is_one_of, mentions, word_starts,
};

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
    let said: Vec<(&Text, (String, bool))> =
        lines.iter().filter_map(|line| Some((line, said_on(lexicon, unnumbered(&line.text))?))).collect();
    for cluster in clusters(&said) {
        let is_plain = cluster.iter().any(|(_, (_, is_plain))| *is_plain);
        let own = || cluster.iter().filter(|(_, (_, own))| *own == is_plain);
        let find = symbols(lexicon, own().map(|(line, (names, _))| (line.place, names.as_str())))
            .in_blocks(own().map(|(line, _)| line.block));
        finds.push(find.standing(if is_plain { Standing::Plain } else { Standing::Bare }));
    }
    finds.sort_by_key(|find| find.blocks[0]);
    // The list may be shown after each round, and then the last counts.
    let names = |find: &Find| find.answer.facts(lexicon.grammar());
    for at in 1..finds.len() {
        let (earlier, later) = (&finds[at - 1], &finds[at]);
        if later.standing == Standing::Plain
            && is_close(earlier.blocks[0], later.blocks[0])
            && names(earlier).is_subset(&names(later))
        {
            finds[at - 1].standing = earlier.standing.min(Standing::Working);
        }
    }
    finds
}

/// The nonterminals that a line gives as nullable, and whether it uses that word.
fn said_on(lexicon: &Lexicon, text: &str) -> Option<(String, bool)> {
    let list = |text: &str| {
        let text = text.trim_matches([' ', ':', '=', '.']).replace(" and ", ", ");
        Some(text).filter(|text| {
            !text.is_empty() && lexicon.members(text).is_ok_and(|members| members.terminals.is_empty())
        })
    };
    let afters = || word_starts(text).filter_map(|start| after_word(start, NULLABLE));
    let Some(rest) = afters().next() else {
        let named =
            text.split_once('=').filter(|(name, _)| !name.trim().contains(' ') && !lexicon.splits(name));
        let names = labelled_verdict(lexicon, text).or_else(|| list(named.map_or(text, |(_, set)| set)));
        return names.map(|names| (names, false));
    };
    let called = |rest: &str| {
        let call = rest.strip_prefix('(')?.split([',', ';']).next()?.split("  ").next()?;
        labelled_verdict(lexicon, &call.replacen(')', "", 1))
    };
    let calls: Vec<String> = afters().filter_map(called).collect();
    let joined = |names: Vec<String>| Some(names.join(" ").trim().to_owned()).filter(|_| !names.is_empty());
    let listed = || {
        let remark =
            word_starts(rest).find(|start| start.starts_with('(') || after_word(start, BECAUSE).is_some());
        let own = &rest[..rest.len() - remark.map_or(0, str::len)];
        let is_denied = mentions(&text[..text.len() - rest.len() + own.len()], DENIES);
        word_starts(own).take(6).find_map(list).filter(|_| !is_denied)
    };
    joined(calls).or_else(|| joined(subjects(lexicon, text))).or_else(listed).map(|names| (names, true))
}

/// The nonterminals of which a sentence says that they are nullable, or that they are so too.
fn subjects(lexicon: &Lexicon, text: &str) -> Vec<String> {
    const LINKS: &[&str] = &["are", "sind", "son", "são", "sont", "also", "both", "all", "clearly", "thus"];
    let words: Vec<&str> = text.split_whitespace().collect();
    let bare = |at: usize| words.get(at).map_or("", |word| word.trim_matches([',', '.', ';', ':', '(', ')']));
    let is_name = |at: usize| is_nonterminal(lexicon, bare(at));
    let (mut names, mut at) = (Vec::new(), 0);
    while at < words.len() {
        let start = at;
        at += 1;
        // The symbols of a rule are no subject.
        let is_in_rule = start > 0 && (is_name(start - 1) || find_arrow(words[start - 1]).is_some());
        if !is_name(start) || (is_in_rule && !words[start - 1].ends_with([',', '.', ';'])) {
            continue;
        }
        let mut own = vec![bare(start).to_owned()];
        while !words[at - 1].ends_with(['.', ';']) {
            let is_joined = is_one_of(bare(at), AND);
            let next = at + usize::from(is_joined);
            let is_listed = is_joined || (words[at - 1].ends_with(',') && !(is_in_rule && own.len() == 1));
            if !is_listed || !is_name(next) {
                break;
            }
            own.push(bare(next).to_owned());
            at = next + 1;
        }
        let verb = (at..words.len()).find(|&at| !is_one_of(bare(at), IS) && !is_one_of(bare(at), LINKS));
        let is_said = verb.is_some_and(|verb| verb > at && is_one_of(bare(verb), NULLABLE));
        let is_likewise = start > 1 && bare(start - 2) == "so" && ["is", "are"].contains(&bare(start - 1));
        if is_said || (is_likewise && !names.is_empty()) {
            names.append(&mut own);
        }
    }
    names
}

/// The name in `A: yes`, or nothing for `A: no`.
fn labelled_verdict(lexicon: &Lexicon, text: &str) -> Option<String> {
    let (name, verdict) =
        text.split_once([':', '=', ' ']).filter(|(name, _)| is_nonterminal(lexicon, name))?;
    let verdict = verdict.trim_start_matches([' ', '=']);
    is_one_of(verdict, YES).then(|| name.to_owned()).or(is_one_of(verdict, NO).then(String::new))
}

fn nullable_column(lexicon: &Lexicon, grid: &Grid) -> Option<Vec<(Place, String)>> {
    let heading = |row: &Vec<Cell>| row.iter().position(|cell| mentions(&cell.text, NULLABLE));
    let column = grid.rows.iter().take(3).find_map(heading).filter(|&column| column > 0)?;
    let rows: Vec<&Vec<Cell>> =
        grid.rows[1..].iter().filter(|row| is_nonterminal(lexicon, text_at(row, 0))).collect();
    let is_yes = |row: &&&Vec<Cell>| is_one_of(text_at(row, column), YES);
    let is_clear = |row: &&Vec<Cell>| {
        is_yes(&row) || is_one_of(text_at(row, column), NO) || lexicon.is_nothing(text_at(row, column))
    };
    (!rows.is_empty() && rows.iter().all(is_clear))
        .then(|| rows.iter().filter(is_yes).map(|row| (row[0].place, row[0].text.clone())).collect())
}
