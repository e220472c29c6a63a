//! An LL(1) table, whose cells hold rules.

use crate::document::{Fault, Place};
use crate::grammar::{Nonterminal, RuleId, Terminal};
use crate::notation::{
    Answer, Lexicon, RuleReference, StateNames, Unreadable, WrittenAction, WrittenLlCell, WrittenLlTable,
    excerpt, find_arrow, print,
};
use crate::reading::find::{Context, Find, OWN_NUMBERS};
use crate::reading::words::is_one_of;

/// A cell of an LL(1) table: its row, its column and its text.
pub(crate) type CellText<'t> = (&'t str, &'t str, &'t str, Place);

pub(crate) fn row(lexicon: &Lexicon, label: &str) -> Result<Nonterminal, Unreadable> {
    let cause = || format!("`{}` is not a nonterminal", excerpt(label));
    lexicon
        .symbol(label)?
        .nonterminal()
        .ok_or_else(|| Unreadable::new(cause(), "give each nonterminal a row"))
}

pub(crate) fn column(lexicon: &Lexicon, label: &str) -> Result<Terminal, Unreadable> {
    let cause = || format!("`{}` is not a terminal", excerpt(label));
    lexicon.symbol(label)?.terminal().ok_or_else(|| Unreadable::new(cause(), "give each terminal a column"))
}

pub(crate) fn table<'t>(context: Context<'_>, cells: impl IntoIterator<Item = CellText<'t>>) -> Find {
    let lexicon = context.lexicon;
    let (mut table, mut faults) = (WrittenLlTable::default(), Vec::new());
    let mut indices = rustc_hash::FxHashMap::default();
    for (label, heading, text, place) in cells {
        let is_error = lexicon.is_nothing(text) && text != "empty" || is_error(lexicon, text);
        let column =
            || if lexicon.is_empty_string(heading) { Ok(None) } else { column(lexicon, heading).map(Some) };
        let (row, column) = match row(lexicon, label).and_then(|row| Ok((row, column()?))) {
            Ok(at) => at,
            Err(unreadable) => {
                faults.extend((!is_error).then(|| unreadable.at(place)));
                continue;
            }
        };
        table.rows.extend(Some(row).filter(|row| !table.rows.contains(row)));
        table.columns.extend(Some(column).filter(|column| !table.columns.contains(column)));
        if is_error {
            continue;
        }
        let rules = lexicon.read(text, |text| rules(lexicon, row, text));
        if let Err(unreadable) = &rules {
            let cause =
                format!("row `{}`, column `{}`: {}", excerpt(label), excerpt(heading), unreadable.cause);
            faults.push(Fault::new(place, cause, &unreadable.fix));
        }
        let index = *indices.entry((row, column)).or_insert(table.cells.len());
        match (table.cells.get_mut(index), rules) {
            (Some(WrittenLlCell { rules: Ok(earlier), text: own, .. }), Ok(rules)) => {
                earlier.extend(rules);
                *own = excerpt(&format!("{own} / {text}")).into_owned();
            }
            (Some(cell), rules) => cell.rules = rules.and(cell.rules.clone()),
            (None, rules) => {
                table.cells.push(WrittenLlCell { row, column, text: excerpt(text).into_owned(), rules })
            }
        }
    }
    let mut find = Find::new(Answer::LlTable(table), faults);
    follow_numbering(context, &mut find);
    find
}

/// A table's rule numbers are the student's own if that puts no fewer rules in the row of their head.
fn follow_numbering(context: Context<'_>, find: &mut Find) {
    let (Some(numbering), Answer::LlTable(table)) = (&context.learnt.numbering, &mut find.answer) else {
        return;
    };
    let grammar = context.lexicon.grammar();
    let in_own_row = |rule: &dyn Fn(i64) -> Option<RuleId>| -> usize {
        let count = |cell: &WrittenLlCell| {
            let rules = cell.rules.iter().flatten().filter_map(|written| rule(written.number()?));
            rules.filter(|&rule| grammar.rule(rule).head == cell.row).count()
        };
        table.cells.iter().map(count).sum()
    };
    let own = in_own_row(&|number| numbering.get(&number).copied());
    if own > 0 && own >= in_own_row(&|number| grammar.rule_numbered(number)) {
        let rules = table.cells.iter_mut().flat_map(|cell| cell.rules.iter_mut().flatten());
        rules.for_each(|rule| rule.renumber(numbering));
        find.notes.push(OWN_NUMBERS.to_owned());
    }
}

/// Panic-mode recovery writes `synch` in error cells.
fn is_error(lexicon: &Lexicon, text: &str) -> bool {
    lexicon.whole_symbol(text.trim()).is_none()
        && (is_one_of(text, &["synch", "sync", "sinc", "error"])
            || lexicon
                .actions(text, None, &mut StateNames::default())
                .is_ok_and(|all| all[..] == [WrittenAction::Error]))
}

/// The rules in a cell of `row`: each written out, or as its right side or its number.
fn rules(lexicon: &Lexicon, row: Nonterminal, text: &str) -> Result<Vec<RuleReference>, Unreadable> {
    let one = |text: &str| -> Option<RuleReference> {
        let text = text.trim();
        let body = find_arrow(text).filter(|&(at, _)| at == 0).map_or(text, |(_, end)| &text[end..]);
        let as_body = lexicon.rule(&format!("{} -> {body}", print::symbol(lexicon.grammar(), row))).ok();
        let is_known = |rule: &RuleReference| matches!(rule, RuleReference::Written(_));
        as_body.filter(is_known).or(lexicon.rule(text).ok()).or(as_body).filter(|_| !text.is_empty())
    };
    let separators = ['\n', '|', '/', ';', ','];
    let has_alternatives = text.contains('|') && !lexicon.uses('|');
    let whole = one(&text.replace('\n', " ")).filter(|_| !has_alternatives);
    if let Some(rule) = whole.filter(|&rule| rule != RuleReference::Foreign) {
        return Ok(vec![rule]);
    }
    let parted = |parts: Vec<&str>| -> Option<Vec<RuleReference>> {
        let parts = parts
            .into_iter()
            .map(|part| part.trim().trim_end_matches(|c| separators.contains(&c) && !lexicon.uses(c)));
        parts
            .filter(|part| !part.trim().is_empty())
            .map(one)
            .collect::<Option<Vec<_>>>()
            .filter(|rules| rules.len() > 1)
    };
    let head = lexicon.grammar().name(row);
    let mut starts: Vec<usize> = text.match_indices(head).map(|(at, _)| at).take(64).collect();
    starts
        .retain(|&at| find_arrow(text[at + head.len()..].trim_start()).is_some_and(|(arrow, _)| arrow == 0));
    starts.push(text.len());
    let by_head = starts.windows(2).map(|pair| &text[pair[0]..pair[1]]).collect();
    let splits =
        separators.iter().map(|&separator| text.split(separator).take(64).collect()).chain([by_head]);
    let readings: Vec<_> = splits.filter_map(parted).collect();
    let known = readings.iter().find(|rules| !rules.contains(&RuleReference::Foreign));
    known.cloned().or(whole.map(|rule| vec![rule])).or(readings.into_iter().next()).ok_or_else(|| {
        let fix = "write the rule, as `A -> x y`, or its number; put `/` between the rules of a conflict";
        Unreadable::new(format!("`{}` is not a rule", excerpt(text)), fix)
    })
}
