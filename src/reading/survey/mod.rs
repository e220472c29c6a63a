//! Finds everything on the pages that could be an answer, whatever its label. A file or a folder for each shape.
//!
//! The large shapes come first and take their blocks, since a trace's reductions would pass for items, and an
//! automaton's item sets for closures.

mod automaton;
mod data;
mod finders;
mod grammar;
mod lists;
mod phrases;
mod restated;
mod table;
mod trace;
mod tree;

use std::rc::Rc;

pub(super) use data::Data;
pub(super) use finders::read_data;
pub(super) use lists::classes::methods_in;

use super::find::{Context, Find, Learnt, Request, Standing};
use super::fit::Fit;
use super::outline::{Naming, Outline};
use super::page::Piece;
use crate::document::{Fault, Limits};
use crate::grammar::Symbol;
use crate::notation::{Answer, Lexicon, Shape, Wanted};

/// The shapes that are looked for whether or not they are asked, so that work on other problems is understood.
const LARGE: [Shape; 7] = [
    Shape::Table,
    Shape::LlTable,
    Shape::Automaton,
    Shape::Trace,
    Shape::LlTrace,
    Shape::First,
    Shape::Follow,
];

/// What was found for one question.
#[derive(Clone, Default)]
pub(super) struct Found {
    pub finds: Rc<Vec<Find>>,
    /// Answers past a limit, and data that cannot be read, each with a block of its stretch.
    pub refusals: Rc<Vec<(usize, Fault)>>,
    /// For each block, whether the last grammar written out above it is the question's.
    pub is_under_grammar: Rc<Vec<Option<bool>>>,
}

pub(super) struct Survey {
    /// One for each request.
    pub found: Vec<Found>,
    /// For each block, the shape that it was made out to be a part of, be that an answer or not. A grammar that is
    /// written out again has the shape of rules.
    pub understood: Vec<Option<Shape>>,
    /// What the pages show of the student's habits, for each request.
    pub learnt: Vec<Rc<Learnt>>,
}

/// The work on one grammar.
struct Subject<'a> {
    lexicon: &'a Lexicon,
    learnt: Learnt,
    /// The rows of the traces in each stretch.
    traces: Vec<Result<Vec<trace::Rows>, Fault>>,
    is_under_grammar: Rc<Vec<Option<bool>>>,
}

struct Surveyor<'a> {
    outline: &'a Outline,
    requests: &'a [Request<'a>],
    limits: &'a Limits,
    stretches: Vec<Vec<Piece<'a>>>,
    /// For each block, the shape that has taken it.
    taken: Vec<Option<Shape>>,
    understood: Vec<Option<Shape>>,
}

/// `learnt` is what answers elsewhere have shown, for each request.
pub(super) fn survey(
    outline: &Outline,
    requests: &[Request<'_>],
    limits: &Limits,
    learnt: &[Rc<Learnt>],
) -> Survey {
    let (count, stretches) = (outline.blocks.len(), outline.stretches());
    let mut surveyor = Surveyor {
        outline,
        requests,
        limits,
        stretches,
        taken: vec![None; count],
        understood: vec![None; count],
    };
    let mut subjects: Vec<Subject<'_>> = Vec::new();
    for (request, learnt) in requests.iter().zip(learnt).filter(|(request, _)| request.is_read()) {
        if !subjects.iter().any(|subject| request.is_about(subject.lexicon)) {
            subjects.push(surveyor.subject(request, Learnt::clone(learnt)));
        }
    }
    subjects.iter_mut().for_each(|subject| surveyor.follow_grammars(subject));
    let mut found = vec![Found::default(); requests.len()];
    let mut shapes = LARGE.to_vec();
    requests.iter().for_each(|request| {
        shapes.extend(Some(request.wanted.shape).filter(|shape| !shapes.contains(shape)))
    });
    for shape in shapes {
        let mut taken: Vec<usize> = Vec::new();
        for subject in &mut subjects {
            let asking: Vec<usize> = (0..requests.len())
                .filter(|&at| {
                    requests[at].is_read()
                        && requests[at].is_about(subject.lexicon)
                        && requests[at].wanted.shape == shape
                })
                .collect();
            let mut all: Vec<(&Wanted, Found)> = Vec::new();
            let unasked = Wanted::of(shape);
            let is_worth_finding = asking.is_empty() && LARGE.contains(&shape);
            for wanted in
                asking.iter().map(|&at| requests[at].wanted).chain(is_worth_finding.then_some(&unasked))
            {
                let alike = all
                    .iter()
                    .find(|(other, _)| is_read_alike(wanted, other))
                    .map(|(_, found)| found.clone());
                all.push((wanted, alike.unwrap_or_else(|| surveyor.find(subject, wanted))));
            }
            for find in all.iter().flat_map(|(_, found)| found.finds.iter()) {
                // A few parts with a fault among them may be anything.
                let is_clear = |fit: Fit| fit.is_good() && (find.faults.is_empty() || fit.known > 2);
                if find.standing == Standing::Plain
                    && LARGE.contains(&shape)
                    && is_clear(Fit::of(&find.answer))
                {
                    find.blocks.iter().for_each(|&block| surveyor.understood[block] = Some(shape));
                    taken.extend(find.blocks.iter().filter(|_| {
                        matches!(shape, Shape::Table | Shape::LlTable | Shape::Automaton)
                            && (shape == Shape::LlTable || !asking.is_empty())
                    }));
                    subject.learnt.add(&find.answer);
                }
            }
            asking.into_iter().zip(all).for_each(|(at, (_, own))| found[at] = own);
        }
        taken.into_iter().for_each(|block| _ = surveyor.taken[block].get_or_insert(shape));
    }
    let own = |(request, known): (&Request<'_>, &Rc<Learnt>)| {
        let subject = subjects.iter().find(|subject| request.is_about(subject.lexicon));
        subject.map_or_else(|| Rc::clone(known), |subject| Rc::new(subject.learnt.clone()))
    };
    Survey { found, understood: surveyor.understood, learnt: requests.iter().zip(learnt).map(own).collect() }
}

/// Whether a page yields the same finds for both, which are of one shape.
fn is_read_alike(one: &Wanted, other: &Wanted) -> bool {
    let is_told_by_subject =
        matches!(one.shape, Shape::First | Shape::Follow | Shape::Membership | Shape::Handle);
    (one.form(), one.is_brief, &one.classes, one.is_leftmost)
        == (other.form(), other.is_brief, &other.classes, other.is_leftmost)
        && (!is_told_by_subject || one.about == other.about)
        && one.is_rewrite == other.is_rewrite
        && (one.shape != Shape::Automaton || one.method == other.method)
}

impl<'a> Surveyor<'a> {
    fn context<'c>(
        &self,
        lexicon: &'c Lexicon,
        wanted: &'c Wanted,
        learnt: &'c Learnt,
        pieces: &[Piece<'_>],
    ) -> Context<'c>
    where
        'a: 'c,
    {
        let is_labelled = |piece: &Piece<'_>| {
            let mut named =
                self.outline.passage(piece.index).named(Naming::Number).map(|at| &self.requests[at]);
            named.any(|request| request.wanted.shape == wanted.shape)
        };
        let is_labelled = pieces
            .first()
            .zip(pieces.last())
            .is_some_and(|(first, last)| is_labelled(first) && is_labelled(last));
        Context { lexicon, wanted, limits: self.limits, learnt, is_labelled }
    }

    /// Finds the rows of the traces, and takes their blocks.
    fn subject(&mut self, request: &Request<'a>, learnt: Learnt) -> Subject<'a> {
        let (lexicon, wanted) = (request.lexicon, Wanted::of(Shape::Trace));
        let rows = |pieces: &Vec<Piece<'_>>| {
            trace::find_rows(self.context(lexicon, &wanted, &learnt, pieces), pieces)
        };
        let traces: Vec<_> = self.stretches.iter().map(rows).collect();
        for rows in traces.iter().flatten().flatten().filter(|rows| rows.is_parse(lexicon)) {
            rows.blocks.iter().for_each(|&block| self.taken[block] = Some(Shape::Trace));
        }
        Subject { lexicon, learnt, traces, is_under_grammar: Rc::default() }
    }

    /// Notes where the grammar is written out, and where another is.
    fn follow_grammars(&mut self, subject: &mut Subject<'_>) {
        let mut pieces: Vec<Piece<'_>> = self
            .stretches
            .iter()
            .flatten()
            .filter(|piece| self.taken[piece.index].is_none())
            .copied()
            .collect();
        pieces.sort_by_key(|piece| piece.index);
        subject.learnt.nullable = self.listed_as_nullable(subject.lexicon, &pieces);
        let mut is_under_grammar = vec![None; self.taken.len()];
        for restated in restated::find(subject.lexicon, &pieces) {
            for &block in &restated.blocks {
                is_under_grammar[block] = Some(restated.is_own);
                self.understood[block] = self.understood[block].or(restated.is_own.then_some(Shape::Rules));
            }
            subject.learnt.numbering = subject.learnt.numbering.take().or(restated.numbering);
        }
        for block in 1..is_under_grammar.len() {
            let [own, above] = [block, block - 1].map(|block| self.outline.passage(block));
            // Another grammar says nothing of the next problem, which need not write its own out.
            let reaches = |&is_own: &bool| {
                own.file == above.file && (is_own || above.problem.is_none() || own.problem == above.problem)
            };
            is_under_grammar[block] = is_under_grammar[block].or(is_under_grammar[block - 1].filter(reaches));
        }
        subject.is_under_grammar = Rc::new(is_under_grammar);
    }

    fn listed_as_nullable(&self, lexicon: &Lexicon, pieces: &[Piece<'_>]) -> Vec<Symbol> {
        let asks = |shape: Shape| {
            self.requests.iter().any(|request| request.is_about(lexicon) && request.wanted.shape == shape)
        };
        let finds = if asks(Shape::First) && !asks(Shape::Nullable) {
            lists::nullable::find(lexicon, pieces)
        } else {
            Vec::new()
        };
        let mut lists =
            finds.into_iter().filter(|find| find.standing == Standing::Plain && find.faults.is_empty());
        match (lists.next().map(|find| find.answer), lists.next()) {
            (Some(Answer::Symbols(symbols)), None) => symbols.into_iter().flatten().collect(),
            _ => Vec::new(),
        }
    }

    fn find(&self, subject: &Subject<'_>, wanted: &Wanted) -> Found {
        let (mut finds, mut refusals) = (Vec::new(), Vec::new());
        let is_trace = matches!(wanted.shape, Shape::Trace | Shape::LlTrace);
        for (stretch, traces) in self.stretches.iter().zip(&subject.traces) {
            let context = self.context(subject.lexicon, wanted, &subject.learnt, stretch);
            // Under its own label a shape may have every block, except that a trace is never a table or an automaton.
            let is_free = |piece: &&Piece<'_>| match self.taken[piece.index] {
                Some(Shape::Trace) => {
                    is_trace
                        || (context.is_labelled && !matches!(wanted.shape, Shape::Table | Shape::Automaton))
                }
                Some(Shape::Automaton) if matches!(wanted.shape, Shape::Conflicts | Shape::Class) => true,
                taken => taken.is_none() || context.is_labelled,
            };
            let pieces: Vec<Piece<'_>> = stretch.iter().filter(is_free).copied().collect();
            let traces = if is_trace { traces.as_deref().map_err(Fault::clone) } else { Ok(&[][..]) };
            match traces.and_then(|traces| finders::find(context, &pieces, traces)) {
                Ok(found) => finds.extend(found),
                Err(fault) => refusals.push((stretch[stretch.len() - 1].index, fault)),
            }
        }
        finds.sort_by_key(|find| find.blocks[0]);
        Found {
            finds: Rc::new(finds),
            refusals: Rc::new(refusals),
            is_under_grammar: Rc::clone(&subject.is_under_grammar),
        }
    }
}
