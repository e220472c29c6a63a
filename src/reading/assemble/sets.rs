//! FIRST and FOLLOW sets, and the list of nullable nonterminals.

use crate::document::{Fault, Place};
use crate::grammar::Symbol;
use crate::notation::{Answer, Lexicon, Shape, Unreadable, WrittenMembers, print};
use crate::reading::find::{Context, Find};

/// The set of `of` that `texts` list between them.
pub(crate) fn set<'t>(
    context: Context<'_>,
    of: Vec<Symbol>,
    texts: impl IntoIterator<Item = (Place, &'t str)>,
    faults: &mut Vec<Fault>,
) -> WrittenMembers {
    let lexicon = context.lexicon;
    let mut set = WrittenMembers { of, ..WrittenMembers::default() };
    for (place, text) in texts {
        let whole = lexicon.members(text);
        // One unknown member does not spoil the others in the same text.
        let words = text.split([',', ' ', '{', '}']).filter(|word| whole.is_err() && !word.is_empty());
        let mut parts: Vec<_> = words.map(|word| lexicon.members(word)).collect();
        parts.extend(parts.iter().all(Result::is_ok).then_some(whole));
        for part in parts {
            match part {
                Ok(members) => set.members.absorb(&members),
                Err(unreadable) => {
                    let name = if context.wanted.shape == Shape::First { "FIRST" } else { "FOLLOW" };
                    let of = print::form(lexicon.grammar(), &set.of);
                    faults.push(Fault::new(
                        place,
                        format!("{name}({of}): {}", unreadable.cause),
                        &unreadable.fix,
                    ));
                    set.unreadable.push(unreadable);
                }
            }
        }
    }
    set
}

/// The symbols that `texts` list between them, as `A, B`, `{A, B}` or `none`.
pub(crate) fn symbols<'t>(lexicon: &Lexicon, texts: impl IntoIterator<Item = (Place, &'t str)>) -> Find {
    let (mut symbols, mut faults): (Vec<Result<Symbol, Unreadable>>, _) = Default::default();
    for (place, text) in texts {
        match lexicon.members(text) {
            Ok(members) => symbols.extend(
                members.strays.iter().copied().chain(members.terminals.iter().map(Symbol::from)).map(Ok),
            ),
            Err(unreadable) => {
                Vec::push(&mut faults, unreadable.clone().at(place));
                symbols.push(Err(unreadable));
            }
        }
    }
    Find::new(Answer::Symbols(symbols), faults)
}

/// Some books keep ε out of FIRST and list the nullable nonterminals apart. A student who does both has said the same.
pub(crate) fn take_epsilon_from_nullable(context: Context<'_>, find: &mut Find) {
    let (Answer::Sets(sets), nullable) = (&mut find.answer, &context.learnt.nullable) else { return };
    let holds_epsilon = context.wanted.shape == Shape::First && context.lexicon.grammar().first_epsilon();
    if holds_epsilon && !nullable.is_empty() && sets.iter().all(|set| !set.members.epsilon) {
        for set in sets {
            set.members.epsilon = set.of.iter().all(|symbol| nullable.contains(symbol));
        }
        find.notes.push("FIRST holds ε for the nonterminals that are listed as nullable.".to_owned());
    }
}
