//! The misunderstandings that FIRST and FOLLOW sets show.

use super::comparison::Line;
use super::kind::{SetKind, holds, without_epsilon};
use super::simulation::{misunderstood_follows, short_sighted_firsts};
use crate::grammar::{First, Grammar, Item, Symbol, TerminalSet};
use crate::marking::marks::{
    Candidate, Marks, Misconception, diagnose_best, diagnose_epsilon, diagnose_habit,
};

pub(super) fn diagnose(grammar: &Grammar, kind: SetKind, lines: &[Line<'_>], marks: &mut Marks) {
    let lines: Vec<&Line<'_>> = lines.iter().filter(|line| line.written.is_some()).collect();
    // How many of the sets take members from a string that starts with a nonterminal of this sort.
    let chances = |is_of_sort: &dyn Fn(&First) -> bool| {
        let starts_so = |symbols: &[Symbol]| {
            symbols
                .first()
                .and_then(|first| first.nonterminal())
                .is_some_and(|first| is_of_sort(&grammar.firsts()[first.index()]))
        };
        let has_chance = |line: &&&Line<'_>| match *line.of {
            [Symbol::Nonterminal(of)] => {
                kind.suppliers(grammar, of).into_iter().any(|item: Item| starts_so(grammar.rest(item)))
            }
            _ => starts_so(line.of),
        };
        lines.iter().filter(has_chance).count()
    };
    let with_nonterminals: Vec<&&Line<'_>> = lines.iter().filter(|line| !line.strays.is_empty()).collect();
    if !with_nonterminals.is_empty() {
        let explained = with_nonterminals.iter().flat_map(|line| of_nonterminals(grammar, line));
        diagnose_habit(
            marks,
            Misconception::NonterminalInSet,
            (with_nonterminals.iter().map(|line| line.strays.len()).sum(), chances(&|_| true)),
            explained,
        );
    }
    diagnose_epsilon(marks, || chances(&|first| first.nullable), &[]);

    let simulated = match kind {
        SetKind::First => vec![(Misconception::NullableIgnored, short_sighted_firsts(grammar))],
        SetKind::Follow => {
            let follows = misunderstood_follows(grammar).into_iter();
            follows.map(|(each, sets)| (each, sets.into_iter().map(without_epsilon).collect())).collect()
        }
    };
    diagnose_best(marks, simulated.iter().map(|(each, sets)| candidate(grammar, kind, &lines, *each, sets)));
}

/// The nonterminals in a set, and the members that it lacks because they stand for them.
fn of_nonterminals(grammar: &Grammar, line: &Line<'_>) -> Vec<usize> {
    let firsts: Vec<First> =
        line.strays.iter().map(|&(stray, _)| First::of(&[stray], grammar.firsts())).collect();
    let stood_for = line.spots.iter().filter(|&&(member, _)| {
        member.is_some() && holds(&line.key, member) && firsts.iter().any(|first| holds(first, member))
    });
    line.strays.iter().map(|&(_, index)| index).chain(stood_for.map(|&(_, index)| index)).collect()
}

/// Students with one misunderstanding differ on where they put ε, so only terminals are compared.
fn candidate(
    grammar: &Grammar,
    kind: SetKind,
    lines: &[&Line<'_>],
    misconception: Misconception,
    sets: &[First],
) -> Candidate {
    let distance =
        |one: &TerminalSet, other: &TerminalSet| one.difference(other).len() + other.difference(one).len();
    let mut candidate = Candidate { misconception, chances: 0, differences: 0, explained: Vec::new() };
    for line in lines {
        let simulated = match *line.of {
            [Symbol::Nonterminal(of)] => sets[of.index()].terminals.clone(),
            _ => First::of(&line.of[..line.of.len().min(1)], sets).terminals,
        };
        let unwritten = kind.true_set(grammar, line.of).terminals.difference(&line.key.terminals);
        let simulated = simulated.difference(&unwritten);
        let own = &line.own.terminals;
        candidate.chances += distance(&line.key.terminals, &simulated);
        candidate.differences += distance(own, &simulated);
        let shared = line
            .spots
            .iter()
            .filter(|(member, _)| member.is_some_and(|each| own.contains(each) == simulated.contains(each)));
        candidate.explained.extend(shared.map(|&(_, index)| index));
    }
    candidate
}
