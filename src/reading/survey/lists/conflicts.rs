//! Conflicts in words or in a grid: where they are, on which symbol, and of which kind.

use crate::document::{Block, Cell, Fault, Grid};
use crate::grammar::Symbol;
use crate::notation::{Answer, Lexicon, StateNames, find_arrow};
use crate::reading::assemble::claims::{self, ConflictText};
use crate::reading::assemble::predictive::{column, row};
use crate::reading::find::{Context, Find, Standing};
use crate::reading::page::{Piece, Text, clusters, text_at, texts};
use crate::reading::prose::{is_nonterminal, numbered_state, unnumbered};
use crate::reading::survey::table::predictive::cells_named;
use crate::reading::words::{
    AND, CONFLICT, NO_CONFLICT, ON, REDUCE, SHIFT, STATE, after_word, mentions, word_starts,
};

/// The longest line that is searched for a conflict.
const LONGEST_LINE: usize = 1_000;

/// The most states that one sentence is taken to list.
const MOST_LISTED: usize = 32;

/// The kind of conflict that opens `text`, and the text after it.
fn kind_at(text: &str) -> Option<(&'static str, &str)> {
    let second = |first: &[&str], second: &[&str]| {
        let rest = after_word(text, first)?;
        let rest = rest
            .trim_start()
            .strip_prefix(['/', '-', '—'])
            .or(rest.strip_prefix(' ').filter(|_| text.len() - rest.len() > 1))?;
        after_word(rest.trim_start(), second)
    };
    let initials = |initials: &str| text.strip_prefix(initials).filter(|rest| rest.starts_with(" conflict"));
    let shift_reduce = second(SHIFT, REDUCE).or(second(REDUCE, SHIFT)).or(initials("SR"));
    shift_reduce
        .map(|rest| ("shift/reduce", rest))
        .or(second(REDUCE, REDUCE).or(initials("RR")).map(|rest| ("reduce/reduce", rest)))
}

/// How plainly a line says that there is no conflict, if it does.
fn denial(lexicon: &Lexicon, line: &Text) -> Option<Standing> {
    let lowered = unnumbered(&line.text).to_lowercase();
    let is_none = lexicon.is_nothing(lowered.trim_end_matches('.')) || lowered.starts_with("none.");
    mentions(&lowered, NO_CONFLICT).then_some(Standing::Working).or(is_none.then_some(Standing::Bare))
}

fn denials(lexicon: &Lexicon, lines: &[Text], answer: &Answer) -> Vec<Find> {
    let find = |line: &Text| {
        Some(Find::new(answer.clone(), Vec::new()).in_blocks([line.block]).standing(denial(lexicon, line)?))
    };
    lines.iter().filter_map(find).collect()
}

pub(crate) fn find(context: Context<'_>, pieces: &[Piece<'_>]) -> Result<Vec<Find>, Fault> {
    let lexicon = context.lexicon;
    let (mut finds, mut lines) = (Vec::new(), Vec::new());
    for piece in pieces {
        match if let Block::Grid(grid) = piece.block { conflict_rows(grid) } else { None } {
            Some(rows) if rows.is_empty() => {}
            Some(rows) => finds.push(claims::conflicts(context, &rows)?.in_blocks([piece.index])),
            None => lines
                .extend(texts(lexicon, &[*piece]).into_iter().filter(|line| line.text.len() <= LONGEST_LINE)),
        }
    }
    let mut said: Vec<(&Text, ConflictText)> = Vec::new();
    for line in lines.iter().filter(|line| denial(lexicon, line).is_none()) {
        said.extend(written_conflicts(lexicon, line).into_iter().map(|conflict| (line, conflict)));
        context.check_states(said.len(), line.place)?;
    }
    for cluster in clusters(&said) {
        // Prose may speak of a conflict again without its symbol.
        let mut names = StateNames::default();
        let mut state = |conflict: &ConflictText| conflict.state.as_ref().map(|name| names.refer(name));
        let whole: Vec<_> = cluster
            .iter()
            .filter(|(_, conflict)| conflict.symbol.is_some())
            .map(|(_, conflict)| state(conflict))
            .collect();
        let conflicts = cluster.iter().map(|(_, conflict)| conflict.clone());
        let conflicts: Vec<_> = conflicts
            .filter(|conflict| conflict.symbol.is_some() || !whole.contains(&state(conflict)))
            .collect();
        let standing =
            if whole.is_empty() && !context.wanted.is_brief { Standing::Working } else { Standing::Plain };
        finds.push(
            claims::conflicts(context, &conflicts)?
                .in_blocks(cluster.iter().map(|(line, _)| line.block))
                .standing(standing),
        );
    }
    finds.extend(denials(lexicon, &lines, &Answer::Conflicts(Default::default())));
    Ok(finds)
}

/// The cells of an LL(1) table that are named on a line of their own, or in a sentence about a conflict.
pub(crate) fn find_predictive(lexicon: &Lexicon, pieces: &[Piece<'_>]) -> Vec<Find> {
    let lines = texts(lexicon, pieces);
    let mut said = Vec::new();
    for line in lines.iter().filter(|line| line.text.len() <= LONGEST_LINE && denial(lexicon, line).is_none())
    {
        let text = unnumbered(&line.text);
        let is_spoken = mentions(text, CONFLICT);
        let mut cells: Vec<(&str, &str)> = cells_named(lexicon, text)
            .filter(|(.., rest)| is_spoken || !rest.trim_start().starts_with('='))
            .map(|(row, column, _)| (row, column))
            .collect();
        // `A on x`, `A, x`, or a row of two cells.
        let told = word_starts(text).find_map(|start| {
            let (name, rest) =
                start.split_once([' ', ',', ':']).filter(|(name, _)| is_nonterminal(lexicon, name))?;
            let rest = rest.trim_start_matches([' ', ',']);
            let on = after_word(rest.strip_prefix("and ").unwrap_or(rest), ON)
                .map(|rest| after_word(rest.trim_start(), ON).unwrap_or(rest))
                .or(Some(rest).filter(|rest| start.len() == text.len() && lexicon.named(rest).is_some()))?;
            Some((name, terminals_at(lexicon, on)))
        });
        cells.extend(
            told.filter(|_| cells.is_empty())
                .into_iter()
                .flat_map(|(name, terminals)| terminals.into_iter().map(move |terminal| (name, terminal))),
        );
        said.extend(cells.into_iter().filter_map(|(name, terminal)| {
            Some((line, (row(lexicon, name).ok()?, column(lexicon, terminal).ok()?, is_spoken)))
        }));
    }
    let find = |cluster: &[(&Text, (_, _, bool))]| {
        let mut cells: Vec<_> = cluster.iter().map(|&(_, (row, column, _))| (row, column)).collect();
        cells.sort_unstable();
        cells.dedup();
        let standing = if cluster.iter().any(|(_, (.., is_spoken))| *is_spoken) {
            Standing::Plain
        } else {
            Standing::Working
        };
        let find = Find::new(Answer::LlConflicts(cells.into_iter().map(Ok).collect()), Vec::new());
        find.in_blocks(cluster.iter().map(|(line, _)| line.block)).standing(standing)
    };
    clusters(&said).map(find).chain(denials(lexicon, &lines, &Answer::LlConflicts(Vec::new()))).collect()
}

/// The rows of a grid with a column for each part of a conflict. Any other grid reads as well line by line.
fn conflict_rows(grid: &Grid) -> Option<Vec<ConflictText>> {
    let (header, rows) = grid.rows.split_first()?;
    let column = |words: &[&str]| header.iter().position(|cell| mentions(&cell.text, words));
    let (prefix, state, symbol, kind) =
        (column(&["prefix"]), column(STATE), column(ON)?, column(&["kind", "type", "conflict"])?);
    prefix.or(state)?;
    let conflict = |row: &Vec<Cell>| {
        let text = |column: usize| text_at(row, column).to_owned();
        ConflictText {
            place: row[0].place,
            whole: row.iter().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(", "),
            state: state.map(text).filter(|name| !name.is_empty()),
            prefix: prefix.map(text),
            symbol: Some(text(symbol)),
            kind: Some(kind_at(text_at(row, kind)).map_or(text(kind), |(kind, _)| kind.to_owned())),
        }
    };
    Some(rows.iter().map(conflict).collect())
}

/// The kind of conflict that `text` names or describes, and the text without that name.
fn kind_in(text: &str) -> Option<(&'static str, String)> {
    let named = word_starts(text).find_map(|start| {
        let (before, (kind, after)) = (&text[..text.len() - start.len()], kind_at(start)?);
        (!before.to_lowercase().ends_with("no ")).then(|| (kind, format!("{before}  {after}")))
    });
    let is_described =
        || [&SHIFT[..1], &REDUCE[..1], &["either", "both"]].iter().all(|words| mentions(text, words));
    named.or_else(|| is_described().then(|| ("shift/reduce", text.to_owned())))
}

/// A line may give several conflicts, each with its own state and symbol. One that names no kind has the one before.
fn written_conflicts(lexicon: &Lexicon, line: &Text) -> Vec<ConflictText> {
    let Some((first_kind, whole)) = kind_in(&line.text) else { return Vec::new() };
    let (clauses, mut kind, mut several) = (clauses(&line.text), first_kind, Vec::new());
    for &clause in clauses.iter().filter(|_| clauses.len() > 1) {
        let rest;
        (kind, rest) = kind_in(clause).unwrap_or((kind, clause.to_owned()));
        several.push(conflicts_of_state(lexicon, line, kind, &rest));
    }
    several.retain(|conflicts| conflicts.iter().any(|conflict| conflict.symbol.is_some()));
    if several.len() > 1 { several.concat() } else { conflicts_of_state(lexicon, line, first_kind, &whole) }
}

/// Cuts a line between the states that it names. A state that is shifted to, or a cell's `s3`, is not meant.
fn clauses(text: &str) -> Vec<&str> {
    let site = |start: &str| {
        let (at, (name, _)) = (text.len() - start.len(), numbered_state(start)?);
        let is_target = ["to ", "shift "].iter().any(|word| text[..at].ends_with(word));
        (name.starts_with(char::is_alphabetic) && !is_action(name) && !is_target).then_some(at)
    };
    let sites: Vec<usize> = word_starts(text).filter_map(site).collect();
    let cut = |pair: &[usize]| {
        [";", " and ", ". ", ", "].iter().find_map(|sign| Some(pair[0] + text[pair[0]..pair[1]].rfind(sign)?))
    };
    let mut start = 0;
    let ends = sites.windows(2).filter_map(cut).chain([text.len()]);
    ends.map(|end| &text[std::mem::replace(&mut start, end)..end]).collect()
}

/// `state 4, on else` in any order, or `prefix i S` for the state.
fn conflicts_of_state(lexicon: &Lexicon, line: &Text, kind: &str, text: &str) -> Vec<ConflictText> {
    let unnumbered = unnumbered(text);
    let state = || {
        let is_said = |start: &&str| {
            !unnumbered[..unnumbered.len() - start.len()].ends_with('(')
                || start.len() + 1 == unnumbered.len()
        };
        let states = || word_starts(unnumbered).filter(is_said).filter_map(numbered_state);
        let (name, after) =
            states().find(|(name, _)| name.starts_with(char::is_alphabetic)).or_else(|| states().next())?;
        let name = after_word(name, &STATE[..1]).unwrap_or(name);
        Some((Some(name), None, after))
    };
    let prefix = || {
        let start = word_starts(unnumbered)
            .find_map(|start| after_word(start, &["prefix", "after"]))?
            .trim_start_matches([':', ' ', '=']);
        let ends = start.match_indices([',', ':', ';', ' ']).map(|(at, _)| at).chain([start.len()]);
        let is_prefix = |&end: &usize| lexicon.splits(start[..end].trim_matches(['"', ' ']));
        let end = ends
            .take(60)
            .take_while(|&end| !start[..end].ends_with(',') || lexicon.uses(','))
            .filter(is_prefix)
            .last()?;
        Some((None, Some(start[..end].trim_matches(['"', ' '])), &start[end..]))
    };
    let Some((state, prefix, after)) = prefix().filter(|_| !mentions(unnumbered, &STATE[..1])).or_else(state)
    else {
        return Vec::new();
    };
    let (mut states, mut after) = (vec![state], after);
    while let Some((name, rest)) =
        next_state(lexicon, after).filter(|_| state.is_some() && states.len() < MOST_LISTED)
    {
        states.push(Some(name));
        after = rest;
    }
    let said = word_starts(unnumbered)
        .filter_map(|start| after_word(start, ON))
        .map(|rest| terminals_at(lexicon, rest))
        .find(|symbols| !symbols.is_empty());
    // `ACTION[2, =]` names the cell.
    let in_cell = || {
        let inside = word_starts(unnumbered)
            .find_map(|start| after_word(start, &["action"])?.strip_prefix(['[', '(']))?;
        Some(terminals_at(lexicon, inside.split_once(',')?.1))
    };
    let symbols = said
        .or_else(in_cell)
        .or_else(|| {
            Some(terminals_at(lexicon, after.strip_prefix([',', ':', ';']).unwrap_or(after)))
                .filter(|symbols| !symbols.is_empty())
        })
        .unwrap_or_else(|| Vec::from_iter(only_terminal(lexicon, unnumbered)));
    let conflict = |state: Option<&str>, symbol: Option<&str>| ConflictText {
        place: line.place,
        whole: line.text.clone(),
        state: state.map(str::to_owned),
        prefix: prefix.map(str::to_owned),
        symbol: symbol.map(str::to_owned),
        kind: Some(kind.to_owned()),
    };
    let mut symbols: Vec<Option<&str>> = symbols.into_iter().map(Some).collect();
    symbols.extend(symbols.is_empty().then_some(None));
    states.iter().flat_map(|&state| symbols.iter().map(move |&symbol| conflict(state, symbol))).collect()
}

/// The next state of a list such as `I0, I2 and I4`, and the text after it.
fn next_state<'t>(lexicon: &Lexicon, text: &'t str) -> Option<(&'t str, &'t str)> {
    let listed = text.strip_prefix([',', '、']).map(str::trim_start);
    let next = after_word(listed.unwrap_or(text).trim_start(), AND).or(listed)?.trim_start();
    numbered_state(next).filter(|(name, _)| !lexicon.splits(name) && !is_action(name))
}

fn is_action(name: &str) -> bool {
    matches!(name.as_bytes(), [b's' | b'r', b'0'..=b'9', ..])
}

/// The one terminal that a sentence names outside its rules and sets. The English article is no terminal.
fn only_terminal<'t>(lexicon: &Lexicon, text: &'t str) -> Option<&'t str> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let mut named: Vec<(Symbol, &str)> = Vec::new();
    let mut is_aside = false;
    for (at, word) in words.iter().enumerate() {
        is_aside |= find_arrow(word).is_some() || word.starts_with('{');
        let bare = word.strip_suffix(['.', ',', ';']).filter(|bare| !bare.is_empty()).unwrap_or(word);
        let is_article = *word == "a" && at + 1 < words.len();
        let symbol = lexicon
            .whole_symbol(bare)
            .filter(|symbol| symbol.terminal().is_some() && !is_aside && !is_article);
        named.extend(symbol.map(|symbol| (symbol, bare)));
        is_aside &= bare.len() == word.len() && !word.ends_with('}');
    }
    named.first().filter(|(first, _)| named.iter().all(|(other, _)| other == first)).map(|&(_, text)| text)
}

/// The terminals that open `text`: `+`, `+ and *`, `{+, *}`.
fn terminals_at<'t>(lexicon: &Lexicon, text: &'t str) -> Vec<&'t str> {
    let mut terminals = Vec::new();
    let mut rest = text.trim_start();
    rest = rest
        .strip_prefix([':', '=', '{'])
        .filter(|after| {
            after.starts_with(' ') && !lexicon.uses('=')
                || rest.starts_with(':')
                || rest.starts_with('{') && !lexicon.uses('{')
        })
        .unwrap_or(rest);
    loop {
        let start = rest.trim_start();
        let is_whole = |after: &str| {
            !after.starts_with(char::is_alphanumeric) || !start.starts_with(char::is_alphanumeric)
        };
        let Some((_, after)) = lexicon
            .symbols_at(start)
            .into_iter()
            .find(|(symbol, after)| symbol.terminal().is_some() && is_whole(after))
        else {
            return terminals;
        };
        terminals.push(&start[..start.len() - after.len()]);
        let next = after.trim_start();
        let joined = next.strip_prefix([',', '/']).map(str::trim_start);
        let Some(next) = after_word(joined.unwrap_or(next), &["and", "or"]).or(joined) else {
            return terminals;
        };
        rest = next;
    }
}
