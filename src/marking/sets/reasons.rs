//! Why a set holds a member, and why it does not.

use super::kind::{Member, SetKind, holds};
use crate::grammar::{First, Grammar, Item, Nonterminal, Symbol};
use crate::marking::marks::Reason;
use crate::notation::print;

pub(super) fn why_absent(grammar: &Grammar, kind: SetKind, of: &[Symbol], member: Member) -> Reason {
    let is_true_member = holds(&kind.true_set(grammar, of), member);
    match (kind, member) {
        (SetKind::First, None) if !grammar.first_epsilon() => {
            Reason::NotWrittenHere { member: print::EPSILON.to_owned() }
        }
        (SetKind::Follow, Some(marker)) if is_true_member => {
            Reason::NotWrittenHere { member: grammar.name(marker).to_owned() }
        }
        (SetKind::First, Some(_)) => Reason::CannotStart,
        (SetKind::First, None) => Reason::CannotVanish,
        (SetKind::Follow, Some(_)) => Reason::NeverFollows,
        (SetKind::Follow, None) => Reason::EpsilonIsNoSymbol,
    }
}

pub(super) fn why_present(grammar: &Grammar, kind: SetKind, of: &[Symbol], member: Member) -> Reason {
    match (of, member) {
        (&[Symbol::Nonterminal(of)], _) => why_in_set(grammar, kind, of, member),
        (_, None) => Reason::AllVanish { string: print::form(grammar, of) },
        (_, Some(_)) => why_starts(grammar, print::form(grammar, of), of, None, member),
    }
}

/// Why `symbols`, which `text` shows, can start with the member. The `head` of their rule explains nothing.
fn why_starts(
    grammar: &Grammar,
    text: String,
    symbols: &[Symbol],
    head: Option<Nonterminal>,
    member: Member,
) -> Reason {
    let supplies = |symbol: &Symbol| holds(&First::of(&[*symbol], grammar.firsts()), member);
    let other = symbols.iter().position(|symbol| Some(*symbol) != head.map(Symbol::from) && supplies(symbol));
    let at = other.or_else(|| symbols.iter().position(supplies)).unwrap_or(0);
    let via = symbols.get(at).and_then(|via| via.nonterminal()).map(|via| grammar.name(via).to_owned());
    Reason::StartsWith { rule: text, skipped: print::symbols(grammar, &symbols[..at]), via }
}

fn why_in_set(grammar: &Grammar, kind: SetKind, of: Nonterminal, member: Member) -> Reason {
    let mut suppliers = kind.suppliers(grammar, of);
    // A rule that only passes the set on to itself explains nothing.
    suppliers.sort_by_key(|&item| {
        grammar.rest(item).first() == Some(&of.into())
            || (kind == SetKind::Follow && grammar.head_of(item) == of)
    });
    let rule = |item: Item| print::rule(grammar, grammar.rule_of(item));
    let direct = suppliers.iter().copied().find(|&item| holds(grammar.first_of_rest(item), member));
    match (kind, direct, member) {
        (SetKind::First, Some(item), None) => Reason::Vanishes { rule: rule(item) },
        (SetKind::First, Some(item), Some(_)) => {
            why_starts(grammar, rule(item), grammar.rest(item), Some(of), member)
        }
        (SetKind::Follow, Some(item), _) => {
            Reason::FollowedBy { rule: rule(item), rest: print::symbols(grammar, grammar.rest(item)) }
        }
        (_, None, _) => {
            let inherits = |item: &Item| {
                let head = grammar.head_of(*item);
                head != grammar.start()
                    && head != of
                    && grammar.first_of_rest(*item).nullable
                    && member.is_some_and(|terminal| grammar.follows()[head.index()].contains(terminal))
            };
            let inherited = suppliers.into_iter().find(inherits).filter(|_| kind == SetKind::Follow);
            inherited.map_or(Reason::EndMarkerFollows, |item| Reason::EndsRule {
                rule: rule(item),
                head: grammar.name(grammar.head_of(item)).to_owned(),
            })
        }
    }
}
