//! Accounts for every block: it is used by an answer, or is prose, or is left over. A lost point must rest on work
//! that was understood, so this is where reviews are raised.

use std::ops::Range;

use super::assemble::agreement::Agreement;
use super::assign::{Candidate, Choice};
use super::completeness::{lacks_edges, missing_share};
use super::evidence::{Witness, family, restates};
use super::find::{Find, Reading, Request, Standing};
use super::fit::Fit;
use super::outline::{Naming, Outline};
use super::prose::has_dot;
use super::survey::Survey;
use super::unused::{Unused, classify, is_garbled, is_subject};
use super::words::{FIRST, FOLLOW, mentions};
use crate::document::{Block, Fault, Line, Place};
use crate::notation::{Answer, Lexicon, Shape, excerpt, find_arrow, node_text};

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
        let unused = |index: usize| match &outline.blocks[index] {
            _ if is_used[index] => None,
            block if survey.understood[index].is_some() && !is_garbled(block) => Some(Unused::Accounted),
            Block::Line(line) if requests.iter().any(|request| is_subject(request, &line.text)) => {
                Some(Unused::Accounted)
            }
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
            || (own.evidence.naming < Some(Naming::Opening) && find.standing < Standing::Plain)
            || (!is_labelled && own.evidence.has_particulars == Some(false));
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
                            && block == last + 1
                            && self.survey.understood[block].is_some_and(|own| own != Shape::Rules)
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

    /// The passages that a question's label stands over.
    fn own_blocks(&self, question: usize) -> impl Iterator<Item = Range<usize>> {
        self.outline
            .passages
            .iter()
            .filter(move |passage| passage.naming(question) >= Some(Naming::Number))
            .map(|passage| passage.blocks.clone())
    }

    /// A question with no answer goes to review if something that was not understood could be one.
    fn missing(&self, question: usize) -> Reading {
        let request = &self.requests[question];
        let (shape, (name, how)) = (request.wanted.shape, request.wanted.shape.description());
        let is_prompt = |block: usize| {
            self.outline.blocks[block].as_line().is_some_and(|line| restates(request.prompt, &line.text))
        };
        let is_doubt = |block: usize, least: Unused| {
            self.unused[block] >= Some(least)
                && (self.unused[block] > Some(Unused::Prose) || !is_prompt(block))
        };
        let mut own: Vec<usize> = self.own_blocks(question).flatten().collect();
        let has_label = !own.is_empty();
        // Under its own label anything may be an answer, even a find of another shape, unless that has gone to a question.
        own.retain(|&block| {
            is_doubt(block, Unused::Prose)
                || (self.unused[block].is_some()
                    && self.survey.understood[block].is_some()
                    && self.is_restatement(question, block).is_none())
        });
        let can_be_told = matches!(
            shape,
            Shape::Class
                | Shape::Conflicts
                | Shape::LlConflicts
                | Shape::Handle
                | Shape::Membership
                | Shape::Nullable
                | Shape::Ambiguity
        );
        let has_ids =
            self.outline.passages.iter().any(|passage| passage.named(Naming::Opening).next().is_some());
        let least = if can_be_told && !has_label && !has_ids { Unused::Prose } else { Unused::Work };
        let is_free = |block: usize| {
            let passage = self.outline.passage(block);
            passage.named(Naming::Opening).next().is_none()
                && (!has_label || passage.named(Naming::Number).next().is_none())
        };
        // So may a find that no question has, or one that reads as well under this grammar as under its holder's.
        let is_shared = |find: &Find| {
            let holds = |(other, choice): (&Request<'_>, &Choice<'_>)| {
                !other.is_about(request.lexicon)
                    && choice.chosen.is_some_and(|own| {
                        own.find.blocks.contains(&find.blocks[0]) && own.find.blocks != find.blocks
                    })
            };
            find.faults.is_empty()
                && Fit::of(&find.answer).others == 0
                && self.requests.iter().zip(self.choices).any(holds)
        };
        let plain = self.survey.found[question].finds.iter().filter(|find| find.standing == Standing::Plain);
        let unclaimed = plain
            .filter(|find| self.unused[find.blocks[0]].is_some() || is_shared(find))
            .map(|find| find.blocks[0]);
        // An answer with much that cannot be read may have run on into this one.
        let others = self.choices.iter().filter_map(|choice| choice.chosen);
        let swallowed = others.filter_map(|other| {
            let mut rest = other.find.blocks.iter().skip(1).copied();
            rest.find(|&block| other.find.faults.len() > 5 || is_garbled(&self.outline.blocks[block]))
        });
        // Work of the kind that is asked for may be this answer, though it was made out under another grammar. So may
        // a trace that no question has, since traces take their blocks before any other shape is looked for.
        let is_alike = |block: usize| {
            self.unused[block].is_some()
                && self.survey.understood[block].is_some_and(|own| {
                    if own == Shape::Rules {
                        shape == Shape::Grammar && !request.wanted.is_rewrite
                    } else {
                        [family(shape), Shape::Trace].contains(&family(own))
                    }
                })
                && self.choices.iter().all(|choice| !choice.repeats.contains(&block))
        };
        let elsewhere = (0..self.unused.len())
            .filter(|&block| is_doubt(block, least) || is_alike(block) || self.is_announced(shape, block))
            .chain(unclaimed)
            .chain(swallowed)
            .filter(|&block| is_free(block));
        let between = self.expected_range(question);
        let kind = |&block: &usize| (between.contains(&block), self.unused[block], std::cmp::Reverse(block));
        let (block, is_own) = match (
            own.iter()
                .copied()
                .max_by_key(|block| kind(block).1.max(Some(Unused::Work)).zip(Some(kind(block).2))),
            elsewhere.max_by_key(kind),
        ) {
            (Some(block), _) => (block, true),
            (None, Some(block)) => (block, false),
            (None, None) => return Reading::default(),
        };
        let picture = if self.outline.passage(block).blocks.len() == 1
            && self.outline.blocks[block].place() == Place::default()
        {
            "photo"
        } else {
            "picture"
        };
        let fault = match (self.unused[block], is_own) {
            (Some(Unused::Picture), _) => {
                let cause = format!("this is a {picture}, which cannot be read, and it may show the {name}");
                self.fault(block, cause, "type what it shows as text, or leave it for a person to mark")
            }
            (_, true) => self.fault(block, format!("no {name} was found here"), how),
            (_, false) => self.fault(
                block,
                format!("no {name} was found, but {} went to no question and may be one", self.quoted(block)),
                format!("put `{}` above the answer as a heading, and {how}", request.id),
            ),
        };
        self.unanswered(if is_own { &own } else { std::slice::from_ref(&block) }, fault)
    }

    /// Whether an unused block stands under words that name the shape. Prose must follow their colon.
    fn is_announced(&self, shape: Shape, block: usize) -> bool {
        let is_alike = self.survey.understood[block].is_some_and(|own| family(own) == family(shape));
        let words = match shape {
            Shape::First => FIRST,
            Shape::Follow => FOLLOW,
            _ => &[family(shape).description().0],
        };
        let names_it = |line: &Line| mentions(&line.text, words);
        let mut lead = self.outline.blocks[block.saturating_sub(2)..block].iter().filter_map(Block::as_line);
        match self.unused[block] {
            Some(Unused::Prose) => {
                lead.next_back().is_some_and(|line| line.text.ends_with(':') && names_it(line))
            }
            Some(kind) => (kind == Unused::Scrap || is_alike) && lead.any(names_it),
            None => false,
        }
    }

    fn is_restatement(&self, question: usize, block: usize) -> Option<()> {
        let line = self.outline.blocks[block].as_line()?;
        (self.survey.found[question].is_under_grammar.get(block) == Some(&Some(true))
            && find_arrow(&line.text).is_some()
            && !has_dot(&line.text))
        .then_some(())
    }

    /// The blocks between the answers to the nearest questions before and after this one.
    fn expected_range(&self, question: usize) -> Range<usize> {
        let blocks = |choice: &'a Choice<'a>| Some(&choice.chosen?.find.blocks);
        let start = self.choices[..question].iter().rev().find_map(blocks).map_or(0, |blocks| blocks[0]);
        start
            ..self.choices[question + 1..]
                .iter()
                .find_map(blocks)
                .map_or(self.unused.len(), |blocks| blocks[0])
    }

    /// What stands under the label of a question that a person marks, or else where its answer should be.
    fn manual(&self, question: usize) -> Reading {
        let mut blocks: Vec<usize> = self.own_blocks(question).flatten().collect();
        if blocks.is_empty() {
            blocks.extend(
                self.expected_range(question).filter(|&block| self.unused[block] > Some(Unused::Accounted)),
            );
        }
        let text = |&block: &usize| match &self.outline.blocks[block] {
            Block::Line(line) => line.text.clone(),
            Block::Grid(grid) => grid
                .rows
                .iter()
                .map(|row| row.iter().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(" | "))
                .collect::<Vec<_>>()
                .join("\n"),
            Block::Data(node) => node_text(node, "\n"),
            Block::Graph(_) => "(a diagram)".to_owned(),
            Block::Picture(_) => "(a picture)".to_owned(),
        };
        let text = blocks.iter().map(text).collect::<Vec<_>>().join("\n").trim().to_owned();
        Reading { answer: (!text.is_empty()).then_some(Answer::Manual(text)), ..self.at(&blocks) }
    }
}

pub(super) fn disagreement(name: &str, place: Place) -> Fault {
    Fault::new(
        place,
        format!("this {name} hardly agrees with itself, so it may have been misread"),
        "see how it was read with `--echo`",
    )
}
