//! A member follows from the student's other sets when the textbook rule, applied to them, agrees.

use super::kind::{Member, SetKind, holds};
use crate::grammar::{First, Grammar, Nonterminal, Symbol};
use crate::marking::earlier::{Earlier, OwnSets};
use crate::marking::marks::Cause;

/// The student's sets of this kind from earlier answers, or else the key's.
pub(super) fn sets_so_far(earlier: &Earlier, grammar: &Grammar, kind: SetKind) -> OwnSets {
    let known = if kind == SetKind::First { &earlier.firsts } else { &earlier.follows };
    known.clone().unwrap_or_else(|| OwnSets {
        sets: grammar.nonterminals().map(|of| kind.true_set(grammar, &[of.into()])).collect(),
        blame: Vec::new(),
    })
}

/// The mistakes from which it follows that the set of `of` has the member or lacks it, as `is_held` says. `here`
/// are the student's sets of this kind, and `firsts` their FIRST sets.
pub(super) fn of_member(
    grammar: &Grammar,
    (kind, of): (SetKind, &[Symbol]),
    (member, is_held): (Member, bool),
    here: &OwnSets,
    firsts: Option<&OwnSets>,
) -> Vec<Cause> {
    let first_sets = firsts.map_or(grammar.firsts(), |own| &own.sets);
    let mut implied =
        kind == SetKind::Follow && of == [grammar.start().into()] && member == Some(grammar.end_marker());
    let mut causes = Vec::new();
    let suppliers: Vec<(&[Symbol], Option<Nonterminal>)> = match *of {
        [Symbol::Nonterminal(of)] => {
            let items = kind.suppliers(grammar, of).into_iter();
            items.map(|item| (grammar.rest(item), Some(grammar.head_of(item)))).collect()
        }
        _ => vec![(of, None)],
    };
    for (symbols, head) in suppliers {
        let first = First::of(symbols, first_sets);
        implied |= holds(&first, member) && (member.is_some() || kind == SetKind::First);
        // Only a mistake in a set that the rule gets as far as looking at can be the cause.
        for symbol in symbols.iter().map_while(|symbol| symbol.nonterminal()) {
            causes.extend(
                firsts.iter().flat_map(|own| own.causes(symbol, member).chain(own.causes(symbol, None))),
            );
            if !first_sets[symbol.index()].nullable && !grammar.firsts()[symbol.index()].nullable {
                break;
            }
        }
        if let Some(head) = head.filter(|_| kind == SetKind::Follow && first.nullable && member.is_some()) {
            implied |= holds(&here.sets[head.index()], member);
            causes.extend(here.causes(head, member));
        }
    }
    if implied == is_held { causes } else { Vec::new() }
}
