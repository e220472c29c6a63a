//! Joins lines into derivations: forms on lines of their own, in a column of a grid, or with `=>` between them.

use std::borrow::Cow;

use super::steps::Steps;
use super::{Parse, Written};
use crate::document::{Block, Fault, Place};
use crate::notation::tree::{WrittenDerivation, WrittenForm};
use crate::notation::{Lexicon, excerpt};
use crate::reading::find::Context;
use crate::reading::page::{Piece, Text, texts, transposed};

/// How many columns of a grid are tried.
const WIDEST: usize = 16;

/// A derivation that is being read.
#[derive(Default)]
struct Chain {
    derivation: WrittenDerivation,
    blocks: Vec<usize>,
    passage: usize,
    has_sign: bool,
    /// Whether each of its lines could as well be a rule of a restated grammar.
    is_like_rules: bool,
    ends_in_sign: bool,
}

impl Chain {
    fn add(&mut self, form: WrittenForm, line: &Text) {
        self.derivation.forms.push(form);
        self.blocks.push(line.block);
    }

    fn ends_in(&self, form: &WrittenForm) -> bool {
        self.derivation.forms.last().is_some_and(|last| last.symbols.is_ok() && last.symbols == form.symbols)
    }

    /// Whether it has come from one symbol to a sentence, or the other way.
    fn is_finished(&self) -> bool {
        let [first, .., last] = &self.derivation.forms[..] else { return false };
        first.is_one_nonterminal() && last.sentence().is_some()
    }

    /// Whether a line that starts with `form`, and no sign, goes on with this derivation.
    fn takes(&self, form: &WrittenForm, line: &Text, steps: &Steps<'_>) -> bool {
        let starts_over = self.derivation.forms.first().is_some_and(|first| first.symbols == form.symbols);
        let is_near =
            line.passage == self.passage || self.blocks.last().is_some_and(|last| line.block <= last + 1);
        let is_whole_line = steps.has_sign && !self.has_sign && self.derivation.forms.len() > 1;
        let follows_input = form.is_one_nonterminal()
            && matches!(&self.derivation.forms[..], [only] if only.sentence().is_some() && steps.has_sign);
        // A rule in a sentence, as in "Given S -> a S", starts no derivation that a whole one goes on with.
        let is_false_start = form.is_one_nonterminal()
            && steps.has_sign
            && matches!(&self.derivation.forms[..], [first, _] if first.symbols.is_err());
        self.ends_in_sign
            || (is_near
                && !(starts_over
                    || self.is_finished()
                    || self.is_like_rules
                    || steps.is_like_rule
                    || is_whole_line
                    || is_false_start
                    || follows_input))
    }

    fn into_parse(self, lexicon: &Lexicon) -> Parse {
        let (forms, steps) = (&self.derivation.forms, self.derivation.true_steps(lexicon.grammar()));
        let place = forms.first().map(|form| form.place).unwrap_or_default();
        let faults =
            forms.iter().filter_map(|form| Some(form.symbols.clone().err()?.at(form.place))).collect();
        let is_whole = self.has_sign && self.is_finished() && steps > 0;
        let is_slight = self.is_like_rules || !(is_whole || steps >= 2 || (self.has_sign && forms.len() > 3));
        let cause = "these lines hardly follow from one another, so they may not be meant as a derivation";
        let is_doubtful = self.is_like_rules || (!self.has_sign && steps * 3 < forms.len() - 1);
        let doubts = Vec::from_iter(
            is_doubtful.then(|| Fault::new(place, cause, "see how they were read with `--echo`")),
        );
        Parse {
            is_slight,
            faults,
            doubts,
            ..Parse::new(Written::Derivation(self.derivation), self.blocks, self.passage)
        }
    }
}

/// Grids are read by rows or by columns, whichever makes more steps follow from one another.
pub(super) fn find(context: Context<'_>, pieces: &[Piece<'_>]) -> Result<Vec<Parse>, Fault> {
    let lexicon = context.lexicon;
    let true_steps =
        |chain: &Chain| if chain.is_like_rules { 0 } else { chain.derivation.true_steps(lexicon.grammar()) };
    let mut best = chains(context, &texts(lexicon, pieces))?;
    if pieces.iter().any(|piece| matches!(piece.block, Block::Grid(_))) {
        let (grids, others): (Vec<Piece<'_>>, Vec<_>) =
            pieces.iter().partition(|piece| matches!(piece.block, Block::Grid(_)));
        let mut by_columns = chains(context, &texts(lexicon, &others))?;
        for piece in &grids {
            let Block::Grid(grid) = piece.block else { continue };
            let mut own = Vec::new();
            for column in transposed(grid).rows.iter().take(WIDEST) {
                own.extend(chains(context, &piece.rows(lexicon, column.chunks(1)))?);
            }
            // A column of handles or of heads may hold a step or two by chance.
            let most = own.iter().map(true_steps).max().unwrap_or(0);
            by_columns.extend(own.into_iter().filter(|chain| true_steps(chain) * 2 > most));
        }
        if by_columns.iter().map(true_steps).sum::<usize>() > best.iter().map(true_steps).sum() {
            best = by_columns;
        }
    }
    Ok(best.into_iter().map(|chain| chain.into_parse(lexicon)).collect())
}

/// The one derivation that a list stands for. A member may start with a sign, or hold several forms.
pub(super) fn listed(context: Context<'_>, members: &[(Place, Cow<'_, str>)]) -> Result<Vec<Parse>, Fault> {
    let (lexicon, mut chain) = (context.lexicon, Chain { has_sign: true, ..Chain::default() });
    for (place, text) in members {
        let line = Text { text: lexicon.fold(text).into_owned(), place: *place, ..Text::default() };
        let steps = Steps::of(lexicon, &line.text).filter(|_| lexicon.symbols(text).is_err());
        let forms = steps.map_or_else(|| vec![&**text], |steps| steps.runs.concat());
        for (index, text) in forms.iter().enumerate().filter(|(_, text)| !text.trim().is_empty()) {
            let form = form(lexicon, text, *place);
            if !(index == 0 && forms.len() > 1 && chain.ends_in(&form)) {
                chain.add(form, &line);
            }
        }
        context.check_steps(chain.derivation.forms.len(), *place)?;
    }
    let parse = (!chain.blocks.is_empty()).then(|| Parse { is_slight: false, ..chain.into_parse(lexicon) });
    Ok(Vec::from_iter(parse))
}

fn form(lexicon: &Lexicon, text: &str, place: Place) -> WrittenForm {
    let mut symbols = lexicon.symbols(text);
    let marker = lexicon.grammar().end_marker().into();
    symbols.iter_mut().for_each(|form| _ = form.pop_if(|last| *last == marker));
    WrittenForm { text: excerpt(text).into_owned(), place, symbols }
}

fn chains(context: Context<'_>, lines: &[Text]) -> Result<Vec<Chain>, Fault> {
    let lexicon = context.lexicon;
    // The open ones are those that the next line may go on with. Several stand side by side.
    let (mut done, mut open): (Vec<Chain>, Vec<Chain>) = Default::default();
    for line in lines {
        let Some(steps) = Steps::of(lexicon, &line.text) else { continue };
        let read =
            |run: &Vec<&str>| run.iter().map(|text| form(lexicon, text, line.place)).collect::<Vec<_>>();
        let mut runs: Vec<Vec<WrittenForm>> = steps.runs.iter().map(read).collect();
        let Some(lead) = runs[0].first().cloned() else { continue };
        if steps.opens_with_sign && open.len() > 1 && runs.len() == 1 {
            let mut unfinished: Vec<&mut Chain> =
                open.iter_mut().filter(|chain| !chain.is_finished()).collect();
            if unfinished.len() >= runs[0].len() {
                unfinished.iter_mut().zip(runs.remove(0)).for_each(|(chain, form)| chain.add(form, line));
                continue;
            }
        }
        let repeats =
            !steps.opens_with_sign && steps.has_sign && open.last().is_some_and(|last| last.ends_in(&lead));
        let goes_on = repeats
            || open.last().is_some_and(|last| steps.opens_with_sign || last.takes(&lead, line, &steps));
        if !goes_on && lead.symbols.is_err() && !steps.has_sign {
            continue;
        }
        runs[0].drain(..usize::from(repeats));
        if !goes_on {
            done.append(&mut open);
        }
        for (index, run) in runs.into_iter().enumerate() {
            if index > 0 || !goes_on {
                open.push(Chain { passage: line.passage, is_like_rules: true, ..Chain::default() });
            }
            let Some(chain) = open.last_mut() else { continue };
            run.into_iter().for_each(|form| chain.add(form, line));
            chain.has_sign |= steps.has_sign;
            chain.is_like_rules &= steps.is_like_rule;
            chain.ends_in_sign = steps.ends_in_sign;
            context.check_steps(chain.derivation.forms.len(), line.place)?;
        }
    }
    done.append(&mut open);
    done.retain(|chain| chain.derivation.forms.len() > 1 && (!chain.is_like_rules || chain.is_finished()));
    Ok(done)
}
