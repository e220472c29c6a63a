//! Parse trees and derivations.

use crate::document::{Fault, Node};
use crate::notation::tree::{WrittenDerivation, WrittenForm, WrittenParses};
use crate::notation::{Answer, excerpt, find_arrow, leaves};
use crate::reading::find::{Context, Find};

/// A row may start with an arrow, or hold several forms with arrows between them.
pub(crate) fn from_data(context: Context<'_>, node: &Node) -> Result<Find, Fault> {
    let lexicon = context.lexicon;
    let mut forms = Vec::new();
    for (place, text) in leaves(node) {
        let (mut pieces, mut rest) = (Vec::new(), &*text);
        let is_one_form = lexicon.symbols(rest).is_ok();
        while let Some((start, end)) = find_arrow(rest).filter(|_| !is_one_form) {
            pieces.push(&rest[..start]);
            rest = &rest[end..];
        }
        for piece in pieces.into_iter().chain([rest]).filter(|piece| !piece.trim().is_empty()) {
            let mut symbols = lexicon.symbols(piece);
            symbols
                .iter_mut()
                .for_each(|form| _ = form.pop_if(|last| *last == lexicon.grammar().end_marker().into()));
            forms.push(WrittenForm { text: excerpt(piece).into_owned(), place, symbols });
        }
    }
    context.check_steps(forms.len(), node.place)?;
    let faults = forms.iter().filter_map(|form| Some(form.symbols.clone().err()?.at(form.place))).collect();
    let parses = WrittenParses { derivations: vec![WrittenDerivation { forms }], ..WrittenParses::default() };
    Ok(Find::new(Answer::Parses(parses), faults))
}

pub(crate) fn find(_: Context<'_>, _: &[crate::reading::page::Piece<'_>]) -> Result<Vec<Find>, Fault> {
    Ok(Vec::new())
}
