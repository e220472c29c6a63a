//! Questions that were given no find: where their answer may be all the same.

use std::ops::Range;

use super::Ledger;
use crate::document::{Block, Line, Place};
use crate::notation::{Answer, Shape, find_arrow, node_text};
use crate::reading::assign::Choice;
use crate::reading::evidence::{family, restates};
use crate::reading::find::{Find, Reading, Request, Standing};
use crate::reading::fit::Fit;
use crate::reading::outline::Naming;
use crate::reading::page::text_at;
use crate::reading::prose::has_dot;
use crate::reading::unused::{Unused, is_garbled};
use crate::reading::words::{FIRST, FOLLOW, NULLABLE, mentions};

impl<'a> Ledger<'a> {
    /// The passages that a question's label stands over.
    pub(super) fn own_blocks(&self, question: usize) -> impl Iterator<Item = Range<usize>> {
        self.outline
            .passages
            .iter()
            .filter(move |passage| passage.naming(question) >= Some(Naming::Number))
            .map(|passage| passage.blocks.clone())
    }

    /// A question with no answer goes to review if something that was not understood could be one.
    pub(super) fn missing(&self, question: usize) -> Reading {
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
        // A label over another question's answer shows that the page has numbers of its own.
        let has_label = !own.is_empty() && own.iter().all(|&block| self.unused[block].is_some());
        // Under its own label anything may be an answer, even a find of another shape, unless that has gone to a question.
        own.retain(|&block| {
            is_doubt(block, Unused::Prose)
                || (self.unused[block].is_some()
                    && self.survey.understood[block].is_some()
                    && !self.is_restatement(question, block))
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
        let between = self.expected_range(question);
        let elsewhere = (0..self.unused.len())
            .filter(|&block| is_doubt(block, least) || is_alike(block) || self.is_announced(shape, block))
            .chain(self.orphans(&between).filter(|&block| !has_label && !is_prompt(block)))
            .chain(unclaimed)
            .chain(swallowed)
            .filter(|&block| is_free(block));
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

    /// What stands under a heading of its own within `blocks`, if no answer has any of it. The page's title is no
    /// such heading.
    fn orphans(&self, blocks: &Range<usize>) -> impl Iterator<Item = usize> {
        let passages = self.outline.passages.iter().filter(move |passage| {
            passage.blocks.start > blocks.start
                && passage.blocks.end <= blocks.end
                && passage.named(Naming::Number).next().is_none()
                && passage.blocks.clone().all(|block| self.unused[block].is_some())
        });
        passages
            .flat_map(|passage| passage.blocks.clone().skip(1))
            .filter(|&block| self.unused[block] > Some(Unused::Accounted))
    }

    /// Whether an unused block stands under words that name the shape. Prose must follow their colon.
    fn is_announced(&self, shape: Shape, block: usize) -> bool {
        let is_alike = self.survey.understood[block].is_some_and(|own| family(own) == family(shape));
        let words = match shape {
            Shape::First => FIRST,
            Shape::Follow => FOLLOW,
            Shape::Nullable => NULLABLE,
            _ => &[family(shape).description().0],
        };
        let names_it = |line: &Line| mentions(&line.text, words);
        let mut lead = self.outline.blocks[block.saturating_sub(2)..block].iter().filter_map(Block::as_line);
        match self.unused[block] {
            Some(Unused::Prose) => {
                lead.next_back().is_some_and(|line| line.text.ends_with(':') && names_it(line))
            }
            Some(kind) => (kind == Unused::Scrap || is_alike) && lead.any(names_it),
            // A grid that answers another question may have a column for this one.
            None => match &self.outline.blocks[block] {
                Block::Grid(grid) if matches!(shape, Shape::First | Shape::Follow | Shape::Nullable) => {
                    let heading =
                        grid.rows.iter().take(1).flatten().position(|cell| mentions(&cell.text, words));
                    heading.is_some_and(|column| {
                        grid.rows.iter().skip(1).any(|row| !text_at(row, column).is_empty())
                    })
                }
                _ => false,
            },
        }
    }

    fn is_restatement(&self, question: usize, block: usize) -> bool {
        let Some(line) = self.outline.blocks[block].as_line() else { return false };
        self.survey.found[question].is_under_grammar.get(block) == Some(&Some(true))
            && find_arrow(&line.text).is_some()
            && !has_dot(&line.text)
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
    pub(super) fn manual(&self, question: usize) -> Reading {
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
