//! Accounts for every block: it is used by an answer, or is prose, or is left over. A lost point must rest on work
//! that was understood, so this is where reviews are raised.

mod unanswered;

use super::assemble::agreement::Agreement;
use super::assign::{Candidate, Choice};
use super::completeness::{lacks_edges, missing_share};
use super::evidence::{Witness, family, restates};
use super::find::{Find, Reading, Request, Standing};
use super::outline::{Naming, Outline};
use super::prose::word_count;
use super::survey::Survey;
use super::unused::{Unused, classify, has_columns, is_garbled, is_subject, may_name_state, names_states};
use super::words::{CONFLICT, HANDLE, NULLABLE, mentions};
use crate::document::{Block, Fault, Place};
use crate::notation::{Lexicon, Shape, excerpt};

pub(super) struct Ledger<'a> {
    outline: &'a Outline,
    requests: &'a [Request<'a>],
    survey: &'a Survey,
    choices: &'a [Choice<'a>],
    /// For each block, `None` if an answer has used it.
    unused: Vec<Option<Unused>>,
}

impl<'a> Ledger<'a> {
    pub fn new(witness: &Witness<'a>, survey: &'a Survey, choices: &'a [Choice<'a>]) -> Self {
        let (outline, requests) = (witness.outline, witness.requests);
        let mut is_used = vec![false; outline.blocks.len()];
        choices
            .iter()
            .filter_map(|choice| choice.chosen)
            .flat_map(|own| &own.find.blocks)
            .for_each(|&block| is_used[block] = true);
        let mut lexicons: Vec<&Lexicon> = requests.iter().map(|request| request.lexicon).collect();
        lexicons.dedup_by_key(|lexicon| std::ptr::from_ref(*lexicon));
        let is_row = |index: usize| {
            outline.blocks.get(index).is_some_and(has_columns)
                && !is_used[index]
                && survey.understood[index].is_none()
        };
        let unused = |index: usize| match &outline.blocks[index] {
            _ if is_used[index] => None,
            block if survey.understood[index].is_some() && !is_garbled(block) => Some(Unused::Accounted),
            Block::Line(line) if requests.iter().any(|request| is_subject(request, &line.text)) => {
                Some(Unused::Accounted)
            }
            _ if is_row(index) && is_row(index + 1) => Some(Unused::Work),
            block => Some(classify(block, &lexicons)),
        };
        Self { outline, requests, survey, choices, unused: (0..is_used.len()).map(unused).collect() }
    }

    /// The file and the place of each block that looks like work and went to no question.
    pub fn left_over(&self) -> Vec<(String, Place)> {
        let is_manual = |block: usize| {
            self.outline
                .passage(block)
                .named(Naming::Number)
                .any(|at| self.requests[at].wanted.shape == Shape::Manual)
        };
        let is_left = |&block: &usize| {
            self.unused[block]
                .is_some_and(|kind| kind >= Unused::Work || self.survey.understood[block].is_some())
                && !is_manual(block)
        };
        (0..self.unused.len())
            .filter(is_left)
            .map(|block| (self.outline.file(block).to_owned(), self.outline.blocks[block].place()))
            .collect()
    }

    pub fn reading(&self, question: usize) -> Reading {
        let choice = &self.choices[question];
        let is_own = |(block, _): &&(usize, Fault)| {
            choice.chosen.is_none() || self.outline.passage(*block).naming(question) >= Some(Naming::Number)
        };
        match (choice.chosen, self.survey.found[question].refusals.iter().find(is_own)) {
            _ if self.requests[question].wanted.shape == Shape::Manual => self.manual(question),
            (_, Some((block, fault))) => self.unanswered(&[*block], fault.clone()),
            (Some(own), _) if let Some(rival) = choice.tied => {
                let mut blocks = [&own.find.blocks[..], &rival.blocks].concat();
                blocks.sort_unstable();
                self.unanswered(&blocks, self.two_answers(question, own.find, rival))
            }
            (Some(own), _) => self.answered(question, own),
            (None, _) => self.missing(question),
        }
    }

    fn fault(&self, block: usize, cause: impl Into<String>, fix: impl Into<String>) -> Fault {
        Fault::new(self.outline.blocks[block].place(), cause, fix).in_file(self.outline.file(block))
    }

    fn at(&self, blocks: &[usize]) -> Reading {
        let file = blocks.first().map_or("", |&block| self.outline.file(block));
        let own = blocks.iter().filter(|&&block| self.outline.file(block) == file);
        let places = own.flat_map(|&block| match &self.outline.blocks[block] {
            Block::Grid(grid) => grid
                .rows
                .iter()
                .filter_map(|row| row.iter().map(|cell| cell.place).reduce(Place::through))
                .collect(),
            block => vec![block.place()],
        });
        Reading { file: file.to_owned(), places: places.collect(), ..Reading::default() }
    }

    fn unanswered(&self, blocks: &[usize], fault: Fault) -> Reading {
        let reading = self.at(blocks);
        Reading { faults: vec![fault.in_file(&reading.file)], ..reading }
    }

    fn two_answers(&self, question: usize, one: &Find, other: &Find) -> Fault {
        let (first, second) = (one.blocks[0].min(other.blocks[0]), one.blocks[0].max(other.blocks[0]));
        let name = self.requests[question].wanted.shape.description().0;
        let cause = format!(
            "there is more than one {name} that could be the answer: here, and at {}",
            self.fault(first, "", "").location()
        );
        self.fault(
            second,
            cause,
            "keep only the one that is to be marked, or put the question's number above it",
        )
    }

    fn answered(&self, question: usize, own: Candidate<'_>) -> Reading {
        let (request, choice, find) = (&self.requests[question], &self.choices[question], own.find);
        let ((name, how), start) = (request.wanted.shape.description(), find.blocks[0]);
        let is_labelled = own.evidence.naming >= Some(Naming::Number);
        let mut doubts = find.doubts.clone();
        let label = format!("if it is, put `{}` above it as a heading", request.id);
        let is_foreign = !own.evidence.fits || (!is_labelled && own.evidence.is_under_grammar == Some(false));
        doubts.extend(is_foreign.then(|| {
            self.fault(
                start,
                format!("this {name} seems to be for another grammar"),
                "check that it belongs to this question",
            )
        }));
        let is_unsure = choice.is_contested
            || (!is_labelled
                && (self.own_blocks(question).next().is_some() || self.is_entangled(question, find)))
            || (own.evidence.naming < Some(Naming::Opening) && find.standing < Standing::Plain)
            || (!is_labelled && own.evidence.has_particulars == Some(false))
            || (!is_labelled
                && own.evidence.has_particulars.is_none()
                && family(request.wanted.shape) == Shape::Trace);
        doubts.extend(is_unsure.then(|| {
            self.fault(
                start,
                format!("it is not clear that this {name} is the answer to this question"),
                label,
            )
        }));
        let is_near = |rival: &Candidate<'_>| {
            rival.find.standing >= find.standing
                && (!is_labelled || rival.evidence.naming >= own.evidence.naming)
        };
        doubts.extend(choice.rival.filter(is_near).map(|rival| self.two_answers(question, find, rival.find)));
        let garbled = find.blocks.iter().find(|&&block| is_garbled(&self.outline.blocks[block]));
        doubts.extend(garbled.map(|&block| {
            self.fault(
                block,
                format!("some characters of this {name} were lost"),
                "save the file again as UTF-8, or as a PDF",
            )
        }));
        doubts.extend(self.sentence_about(request, find).map(|block| {
            self.fault(block, format!("this sentence may say more of the {name} than was understood"), how)
        }));
        let mut faults = find.faults.clone();
        let beside = self.unused_beside(request, find, &choice.repeats);
        if let Some(&block) =
            beside.iter().find(|&&block| self.unused[block] == Some(Unused::Picture)).or(beside.first())
        {
            if self.unused[block] == Some(Unused::Picture) {
                let cause = format!("this picture cannot be read, and may be a part of the {name}");
                // Marking takes missing edges from the table, which would pass over the ones that are drawn here.
                let list = if lacks_edges(request, &find.answer) { &mut faults } else { &mut doubts };
                list.push(self.fault(block, cause, "type what it shows as text"));
            } else {
                let cause = format!("{} could not be read as a part of the {name}", self.quoted(block));
                doubts.push(self.fault(block, cause, format!("if it is one, {how}")));
            }
        }
        let is_poor = Agreement::of(request.lexicon.grammar(), &find.answer).is_poor();
        let disagreement = is_poor.then(|| {
            disagreement(name, self.outline.blocks[start].place()).in_file(self.outline.file(start))
        });
        let reading = self.at(&find.blocks);
        let in_file =
            |faults: Vec<Fault>| faults.into_iter().map(|fault| fault.in_file(&reading.file)).collect();
        let (faults, doubts) = (in_file(faults), in_file(doubts));
        Reading {
            answer: Some(find.answer.clone()),
            notes: find.notes.clone(),
            faults,
            doubts,
            disagreement,
            ..reading
        }
    }

    /// Whether sets may be a piece of a longer list: one that is another grammar's answer, or that holds those
    /// that they lack.
    fn is_entangled(&self, question: usize, find: &Find) -> bool {
        let (request, first, last) =
            (&self.requests[question], find.blocks[0], find.blocks[find.blocks.len() - 1]);
        let shape = request.wanted.shape;
        let overlaps = |(other, choice): (&Request<'_>, &Choice<'_>)| {
            other.wanted.shape == shape
                && !other.is_about(request.lexicon)
                && choice.chosen.is_some_and(|theirs| theirs.find.blocks.binary_search(&first).is_ok())
        };
        let goes_on = |block: usize| self.survey.understood.get(block) == Some(&Some(shape));
        matches!(shape, Shape::First | Shape::Follow)
            && (self.requests.iter().zip(self.choices).any(overlaps)
                || (missing_share(request, &find.answer) > 0.0
                    && (goes_on(first.wrapping_sub(1)) || goes_on(last + 1))))
    }

    /// A short answer is often told in sentences, of which only some words are understood. This finds one that the
    /// answer was read from, or that speaks of the same thing close by.
    fn sentence_about(&self, request: &Request<'_>, find: &Find) -> Option<usize> {
        // The word for the subject, and how many words it takes to give the answer and no more.
        let (subject, plain_words) = match request.wanted.shape {
            Shape::Conflicts | Shape::LlConflicts => (Some(CONFLICT), 7),
            Shape::Handle => (Some(HANDLE), 7),
            Shape::Nullable => (Some(NULLABLE), 3),
            // Any words may hold a verdict that is lacking.
            Shape::Class | Shape::Membership if missing_share(request, &find.answer) > 0.0 => (None, 2),
            _ => return None,
        };
        let (first, last) = (find.blocks[0], find.blocks[find.blocks.len() - 1]);
        let passage = &self.outline.passage(first).blocks;
        let near = first.saturating_sub(3).max(passage.start)..(last + 4).min(passage.end).max(last + 1);
        near.into_iter().find(|block| {
            let Some(line) = self.outline.blocks[*block].as_line() else { return false };
            let is_lead = line.text.ends_with([':', '?']) || restates(request.prompt, &line.text);
            match self.unused[*block] {
                _ if find.blocks.binary_search(block).is_ok() => {
                    word_count(request.lexicon, &line.text) > plain_words
                }
                Some(Unused::Accounted) | None => false,
                Some(_) => !is_lead && subject.is_none_or(|subject| mentions(&line.text, subject)),
            }
        })
    }

    fn quoted(&self, block: usize) -> String {
        match &self.outline.blocks[block] {
            Block::Line(line) => format!("`{}`", excerpt(&line.text)),
            Block::Grid(_) => "this grid".to_owned(),
            Block::Graph(_) => "this diagram".to_owned(),
            _ => "this".to_owned(),
        }
    }

    /// The blocks in or beside an answer that may be a part of it and went unused.
    fn unused_beside(&self, request: &Request<'_>, find: &Find, repeats: &[usize]) -> Vec<usize> {
        let unused = |block: usize| self.unused[block].filter(|_| !repeats.contains(&block));
        let (first, last) = (find.blocks[0], find.blocks[find.blocks.len() - 1]);
        let missing = missing_share(request, &find.answer);
        let is_open = missing > 0.0;
        let stretch = self.outline.passage(first).stretch;
        let is_own = |block: &usize| self.outline.passage(*block).stretch == stretch;
        // Typed work that goes on below a picture is what the picture shows, unless much of it is missing.
        let inside = (first..last).filter(is_own).filter(|&block| match unused(block) {
            Some(Unused::Picture) => missing > 0.25,
            Some(Unused::Accounted) => {
                request.wanted.shape == Shape::Automaton
                    && may_name_state(&self.outline.blocks[block], &self.outline.blocks[block + 1])
            }
            // A line right below a rule, or below an item of a state that lacks edges, may be more of the same.
            Some(Unused::Prose) => {
                (request.wanted.shape == Shape::Grammar
                    || (request.wanted.shape == Shape::Automaton && is_open))
                    && find.blocks.binary_search(&(block - 1)).is_ok()
                    && self.outline.blocks[block].as_line().is_some_and(|line| !line.after_gap)
            }
            kind => kind >= Some(Unused::Scrap),
        });
        // Beside an answer is up to the next one, within its passage. An open-ended one may go on in the next passage.
        let passage = |block: usize| self.outline.passage(block).blocks.clone();
        let next = self.outline.passage(passage(last).end.min(self.unused.len() - 1));
        let end = if is_open && !next.is_numbered { next.blocks.end } else { passage(last).end };
        let beside = |side: &mut dyn Iterator<Item = usize>, edge: usize| {
            side.take_while(is_own)
                .take_while(|&block| unused(block).is_some())
                .take(if is_open { 12 } else { 2 })
                .filter(|&block| match unused(block) {
                    Some(Unused::Picture) => is_open,
                    Some(Unused::Scrap) => is_open && block.abs_diff(edge) == 1,
                    // The rest of an answer may have been taken for the start of something else.
                    Some(Unused::Accounted) => {
                        is_open
                            && (last + 1..=last + 2).contains(&block)
                            && self.survey.understood[block].is_some_and(|own| own != Shape::Rules)
                    }
                    // Edges, and the merging of states, may be told in words.
                    Some(Unused::Prose) => {
                        is_open
                            && request.wanted.shape == Shape::Automaton
                            && names_states(&self.outline.blocks[block])
                    }
                    Some(Unused::Work) => is_open || block.abs_diff(edge) == 1,
                    _ => false,
                })
                .collect::<Vec<_>>()
        };
        inside
            .chain(beside(&mut (last + 1..end), last))
            .chain(beside(&mut (passage(first).start..first).rev(), first))
            .collect()
    }
}

pub(super) fn disagreement(name: &str, place: Place) -> Fault {
    Fault::new(
        place,
        format!("this {name} hardly agrees with itself, so it may have been misread"),
        "see how it was read with `--echo`",
    )
}
