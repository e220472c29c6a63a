//! Marks FIRST and FOLLOW sets, member by member. LR and LL(1) tables both follow from them.

mod causes;
mod comparison;
mod diagnoses;
mod kind;
mod nullable;
mod reasons;
mod simulation;

use comparison::Line;
pub(crate) use kind::SetKind;
use kind::{holds, members};
pub(crate) use nullable::mark_nullable;
pub(super) use simulation::{misunderstood_follows, short_sighted_firsts};

use super::earlier::OwnSets;
use super::marker::{Marker, WORK_OF_MISTAKE};
use super::marks::{Cause, Marks, Next, Unfinished, Work};
use crate::grammar::{First, Grammar, Symbol};
use crate::notation::WrittenMembers;

/// The sets that a question asks for.
#[derive(Debug)]
pub(crate) struct SetsKey {
    pub kind: SetKind,
    /// Each is a nonterminal, or for FIRST any string of symbols.
    pub asked: Vec<Vec<Symbol>>,
}

impl SetsKey {
    /// The right set, as the course writes it.
    pub fn set(&self, grammar: &Grammar, of: &[Symbol]) -> First {
        self.kind.shown_set(grammar, of)
    }

    pub fn mark(&self, marker: &mut Marker<'_>, written: &[WrittenMembers]) -> Marks {
        let (grammar, kind) = (marker.key.grammar(), self.kind);
        let mut lines: Vec<Line<'_>> =
            self.asked.iter().map(|of| Line::new(grammar, kind, of, written)).collect();
        let mut marks = Marks::of(lines.iter().map(|line| members(&line.key).count()).sum());
        let differences: usize = lines.iter().map(Line::differences).sum();
        if differences == 0 && !marker.shows_work {
            return marks;
        }
        // The reason and the causes of each mistake are looked for in the whole grammar.
        if !marker.affords(differences * (WORK_OF_MISTAKE + 8 * (grammar.items().len() + differences))) {
            return Marks::past_budget();
        }
        lines.iter_mut().for_each(|line| line.compare(grammar, kind, &mut marks));
        if differences > 0 {
            let own = self.follow(marker, &lines, &mut marks);
            diagnoses::diagnose(grammar, kind, &lines, &mut marks);
            self.leave_undone(grammar, &lines, &mut marks);
            let lists_all = lines.iter().all(|line| lists_every_terminal(grammar, line));
            // One slip can fill every set of a small grammar, but not with as many wrong members as this.
            marks.is_too_small_to_carry = lists_all && marks.mistakes.len() > 2 * lines.len();
            marker.try_out(&mut marks);
            let is_guess = lists_all && marks.slip_count() > 1 && !marker.counts_plainly();
            if !is_guess {
                let slot = if kind == SetKind::First {
                    &mut marker.earlier.firsts
                } else {
                    &mut marker.earlier.follows
                };
                *slot = Some(own.handed_on(marker.question));
            }
        }
        let named = |line: Line<'_>| (self.name(grammar, &line), line.facts);
        marks.work = marker.shows_work.then(|| Work::Sets(lines.into_iter().map(named).collect()));
        marks
    }

    fn name(&self, grammar: &Grammar, line: &Line<'_>) -> String {
        format!("{}({})", self.kind.name(), line.subject(grammar))
    }

    /// Sets each mistake's causes, and gives the student's sets as they now stand.
    fn follow(&self, marker: &Marker<'_>, lines: &[Line<'_>], marks: &mut Marks) -> OwnSets {
        let (grammar, kind) = (marker.key.grammar(), self.kind);
        let answered = || lines.iter().filter(|line| line.written.is_some());
        let mut own = causes::sets_so_far(marker.earlier, grammar, kind);
        for line in answered() {
            let &[Symbol::Nonterminal(of)] = line.of else { continue };
            // What the course leaves out of its sets is as the student has it elsewhere.
            let (before, whole) = (&own.sets[of.index()], kind.true_set(grammar, line.of));
            let mut set = line.own.clone();
            set.terminals.absorb(&whole.terminals.difference(&line.key.terminals));
            set.nullable |= !grammar.first_epsilon() && kind == SetKind::First && before.nullable;
            // A mistake that an earlier answer makes too is made once.
            for &(member, index) in &line.spots {
                marks.mistakes[index].causes.extend(own.causes(of, member));
            }
            own.blame
                .retain(|&(other, member, _)| other != of || holds(&set, member) != holds(&whole, member));
            own.blame.extend(line.spots.iter().map(|&(member, index)| (of, member, Cause::Here(index))));
            own.sets[of.index()] = set;
        }
        let firsts = if kind == SetKind::First { Some(&own) } else { marker.earlier.firsts.as_ref() };
        for line in answered() {
            for &(member, index) in &line.spots {
                let causes = causes::of_member(
                    grammar,
                    (kind, line.of),
                    (member, holds(&line.own, member)),
                    &own,
                    firsts,
                );
                marks.mistakes[index].causes.extend(causes);
            }
        }
        own
    }

    fn leave_undone(&self, grammar: &Grammar, lines: &[Line<'_>], marks: &mut Marks) {
        let indices = |line: &Line<'_>| Vec::from_iter(line.spots.iter().map(|&(_, index)| index));
        let mut left_out = lines.iter().filter(|line| line.written.is_none() && !line.spots.is_empty());
        if marks.leave_undone(&left_out.clone().flat_map(indices).collect::<Vec<_>>()) {
            marks.unfinished = left_out.next().map(|first| Unfinished {
                right: lines.iter().filter(|line| line.written.is_some() && line.differences() == 0).count(),
                next: Next::Set { name: self.name(grammar, first) },
                mistakes: indices(first),
            });
        }
    }
}

/// A set that is left out counts as the key's.
fn lists_every_terminal(grammar: &Grammar, line: &Line<'_>) -> bool {
    let set = if line.written.is_some() { &line.own } else { &line.key };
    grammar.terminals().all(|terminal| terminal == grammar.end_marker() || set.terminals.contains(terminal))
}
