//! Which column of a trace is which. Headings come in any language and are sometimes just odd, so
//! a heading counts only if the cells under it bear it out.

use crate::document::Cell;
use crate::grammar::Terminal;
use crate::notation::{Column, Lexicon, StackForm, StateNames, WrittenAction, find_arrow};
use crate::reading::page::text_at;
use crate::reading::prose::{foreign_words, is_like_item, numbered_state};
use crate::reading::words::{MATCH, after_word, word_starts};

/// How many rows are looked at.
const SAMPLE: usize = 60;

/// What was made of a grid's columns.
#[derive(Default)]
pub(super) struct Roles {
    pub columns: Vec<(usize, Column)>,
    /// Columns that say more about the action: the rule of a reduction, or the goto after it.
    pub details: Vec<usize>,
    /// Cells that fit their column, less those that do not.
    pub score: isize,
}

impl Roles {
    pub fn has(&self, column: Column) -> bool {
        self.columns.iter().any(|&(_, own)| own == column)
    }

    pub fn is_trace(&self) -> bool {
        [Column::Stack, Column::States, Column::Symbols].into_iter().any(|column| self.has(column))
            && [Column::Action, Column::Input].into_iter().any(|column| self.has(column))
    }
}

/// The column that a heading names, or failing that, one of its words.
pub(super) fn named_column(lexicon: &Lexicon, heading: &str) -> Option<Column> {
    let words = lexicon.words();
    let by_word = || {
        word_starts(heading).find_map(|start| words.column(start.split(|c: char| !c.is_alphabetic()).next()?))
    };
    (heading.len() < 60).then(|| words.column(heading).or_else(by_word)).flatten()
}

/// Whether `text` names an action by a verb, and is not just the terminal `a` or `s`.
pub(super) fn is_spoken_action(lexicon: &Lexicon, text: &str) -> bool {
    let is_spoken = |action: &WrittenAction| !matches!(action, WrittenAction::Bare(_));
    let actions = lexicon.actions(text, None, &mut StateNames::default());
    let is_match =
        || after_word(text, MATCH).is_some_and(|rest| lexicon.named(rest).is_some() || text == "match");
    (actions.is_ok_and(|actions| actions.first().is_some_and(is_spoken)) || is_match())
        && (text.len() > 2 || lexicon.symbols(text).is_err())
}

fn fits(lexicon: &Lexicon, text: &str, column: Column) -> bool {
    let text = if column == Column::Action { text } else { unmarked(lexicon, text) };
    match column {
        Column::Action => is_spoken_action(lexicon, text),
        Column::Input => lexicon.is_nothing(text) || lexicon.tokens(text).is_ok(),
        Column::Word => lexicon.named(text).is_some_and(|symbol| symbol.terminal().is_some()),
        Column::Symbols => lexicon.stack_symbols(text).is_ok(),
        Column::Handle => lexicon.handle(text).is_ok(),
        Column::Items => is_like_item(text),
        Column::States => !text.contains(char::is_alphabetic) || lexicon.stack_symbols(text).is_err(),
        Column::Stack => {
            let is_marked = text.contains(|c: char| c.is_ascii_digit() || c.is_uppercase());
            lexicon.stack_symbols(text).is_ok()
                || (is_marked && find_arrow(text).is_none() && !is_spoken_action(lexicon, text)
                    || numbered_start(text))
        }
    }
}

pub(super) fn roles_of(lexicon: &Lexicon, header: &[Cell], rows: &[Vec<Cell>]) -> Roles {
    let rows = &rows[..rows.len().min(SAMPLE)];
    let width = rows.iter().map(Vec::len).max().unwrap_or(0).min(16);
    let cells: Vec<Vec<&str>> =
        (0..width).map(|column| rows.iter().map(|row| text_at(row, column)).collect()).collect();
    let filled = |column: usize| cells[column].iter().copied().filter(|text| !text.is_empty());
    let count = |column: usize, role: Column| filled(column).filter(|text| fits(lexicon, text, role)).count();
    let mostly = |column: usize, role: Column| count(column, role) * 2 > filled(column).count();
    let named = |column: usize| named_column(lexicon, text_at(header, column));
    let mut free: Vec<usize> =
        (0..width).filter(|&column| filled(column).next().is_some() && !is_counter(&cells[column])).collect();
    let mut roles = Roles::default();
    let mut claim = |role: Column, rank: &dyn Fn(usize) -> Option<usize>| {
        let best = free
            .iter()
            .rev()
            .filter_map(|&column| Some((rank(column)?, column)))
            .max_by_key(|&(rank, _)| rank);
        if let Some((_, column)) = best {
            free.retain(|&other| other != column);
            roles.columns.push((column, role));
        }
    };
    let is_named = |column: usize, role: Column| named(column) == Some(role);
    claim(Column::Items, &|column| mostly(column, Column::Items).then_some(0));
    claim(Column::Handle, &|column| is_named(column, Column::Handle).then_some(0));
    claim(Column::Action, &|column| {
        let is_stack = keeps_bottom(&cells[column]) && rows.len() > 2 && !is_named(column, Column::Action);
        let verbs = filled(column)
            .filter(|text| !text.starts_with(['-', '—']) && fits(lexicon, text, Column::Action))
            .count();
        // An input such as `d d $` may pass for a verb that is cut to one letter.
        let is_input =
            || rows.len() > 2 && shrinking_input(lexicon, &cells[column]).is_some_and(|length| length > 1);
        let has_verbs = verbs * 2 > filled(column).count() && !is_input();
        (!is_stack && (has_verbs || is_named(column, Column::Action))).then_some(verbs)
    });
    claim(Column::Input, &|column| {
        let length = shrinking_input(lexicon, &cells[column]);
        let is_headed = is_named(column, Column::Input) && !mostly(column, Column::Word);
        let length = length.filter(|&length| length > 1 || !is_named(column, Column::Word));
        // A predictive parser's stack also shrinks, but it starts with a nonterminal.
        length.map(|length| length + count(column, Column::Input)).or(is_headed.then_some(0))
    });
    claim(Column::Word, &|column| {
        (mostly(column, Column::Word)
            && filled(column)
                .all(|text| !fits(lexicon, text, Column::Symbols) || fits(lexicon, text, Column::Word))
            && rows.len() > 2
            || is_named(column, Column::Word) && mostly(column, Column::Word))
        .then_some(0)
    });
    let is_stack =
        |column: usize| matches!(named(column), Some(Column::Stack | Column::States | Column::Symbols));
    let stacks = free.iter().copied().filter(|&column| {
        (mostly(column, Column::Symbols) && filled(column).count() * 2 > rows.len())
            || (mostly(column, Column::Stack)
                && filled(column).count() * 2 > rows.len()
                && (keeps_bottom(&cells[column]) || named(column) == Some(Column::Stack)))
    });
    let mut stacks: Vec<usize> = stacks.collect();
    if stacks.is_empty() {
        stacks.extend(free.iter().copied().filter(|&column| is_stack(column)));
    }
    // The tokens that a predictive parser has matched look like a stack, but hold no nonterminal.
    let has_nonterminal = |&column: &usize| {
        filled(column)
            .flat_map(|text| lexicon.stack_symbols(text))
            .flatten()
            .any(|symbol| symbol.nonterminal().is_some())
    };
    if stacks.iter().any(has_nonterminal) {
        stacks.retain(|column| {
            has_nonterminal(column) || !mostly(*column, Column::Symbols) || is_stack(*column)
        });
    }
    for &column in &stacks {
        let role = match lexicon.stack_form(&filled(column).collect::<Vec<_>>(), &StateNames::default()) {
            _ if stacks.len() == 1 && !matches!(named(column), Some(Column::Symbols)) => Column::Stack,
            StackForm::Interleaved => Column::Stack,
            StackForm::States => Column::States,
            StackForm::Symbols => Column::Symbols,
        };
        if !roles.has(role) {
            roles.columns.push((column, role));
        }
    }
    // Actions that are told in sentences show only once the other columns are known.
    let is_told = |&column: &usize| {
        let is_action = |text: &&str| {
            let actions = lexicon.step_actions(text, &mut StateNames::default());
            actions.is_ok_and(|actions| {
                !matches!(actions[..], [] | [WrittenAction::Bare(_) | WrittenAction::Error])
            })
        };
        !stacks.contains(&column) && filled(column).filter(is_action).count() * 2 > rows.len()
    };
    // A full column that is left beside a stack and an input holds the actions, though their words may be unknown.
    let is_left = |&column: &usize| {
        roles.has(Column::Input)
            && !stacks.contains(&column)
            && rows.len() > 2
            && filled(column).count() + 1 >= rows.len()
            && filled(column).any(|text| foreign_words(lexicon, text).next().is_some())
    };
    if !roles.has(Column::Action) {
        let column = free.iter().copied().find(is_told).or_else(|| free.iter().copied().find(is_left));
        roles.columns.extend(column.map(|column| (column, Column::Action)));
    }
    let action =
        roles.columns.iter().find(|&&(_, role)| role == Column::Action).map_or(width, |&(column, _)| column);
    roles.details = free.into_iter().filter(|&column| column > action && !stacks.contains(&column)).collect();
    roles.columns.sort_unstable();
    let score = |&(column, role): &(usize, Column)| {
        2 * count(column, role) as isize - filled(column).count() as isize
    };
    roles.score = roles.columns.iter().map(score).sum();
    roles
}

/// A stack's first entry stays at its bottom, whichever end that is.
fn keeps_bottom(cells: &[&str]) -> bool {
    let squeezed: Vec<String> = cells.iter().map(|text| text.replace([' ', '[', ']', ','], "")).collect();
    let mostly =
        |keeps: &dyn Fn(&&String) -> bool| squeezed.iter().filter(keeps).count() * 3 > cells.len() * 2;
    squeezed.first().filter(|bottom| !bottom.is_empty()).is_some_and(|bottom| {
        mostly(&|text| text.starts_with(bottom)) || mostly(&|text| text.ends_with(bottom))
    })
}

/// `text` without a sign at either end that the grammar does not have, which may be the student's end marker.
fn unmarked<'t>(lexicon: &Lexicon, text: &'t str) -> &'t str {
    text.trim_matches(|c: char| "%@&!¬⊢⊤".contains(c) && !lexicon.uses(c))
}

/// The input's length, if each cell is mostly the end of the one above. Blank cells say nothing.
fn shrinking_input(lexicon: &Lexicon, cells: &[&str]) -> Option<usize> {
    let written = cells.iter().filter(|text| !text.is_empty());
    let inputs: Vec<Option<Vec<Terminal>>> =
        written.map(|text| lexicon.tokens(unmarked(lexicon, text)).ok()).collect();
    let shrinks =
        |pair: &&[Option<Vec<_>>]| matches!(pair, [Some(above), Some(below)] if above.ends_with(below));
    let is_single = inputs.iter().flatten().all(|input| input.len() < 2);
    let shrinking = inputs.windows(2).filter(shrinks).count();
    let is_input =
        if is_single { shrinking + 1 == inputs.len() } else { (shrinking + 1) * 3 > inputs.len() * 2 };
    let first = inputs.iter().flatten().next().filter(|_| !cells[0].is_empty())?.len();
    is_input.then_some(first)
}

fn numbered_start(text: &str) -> bool {
    numbered_state(text.trim_start_matches(['$', '#', '[', ' '])).is_some()
}

/// Whether the cells count the rows. A stack of states such as `0`, `01`, `012` does not.
fn is_counter(cells: &[&str]) -> bool {
    let number = |text: &str| {
        let digits = text.trim_matches(['(', ')', '.', ':', ' ']);
        digits.parse::<u64>().ok().filter(|_| digits.len() == 1 || !digits.starts_with('0'))
    };
    let counts = |pair: &&[&str]| matches!((number(pair[0]), number(pair[1])), (Some(above), Some(below)) if below == above.wrapping_add(1));
    cells.len() > 1 && cells.windows(2).filter(counts).count() * 2 >= cells.len()
}
