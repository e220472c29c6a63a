//! A question's mistakes as a reader meets them: slips first, numbered, and like ones together.

use rustc_hash::FxHashMap;

use super::{MistakeReport, QuestionReport};
use crate::marking::Code;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weight {
    Charged,
    Carried,
    Unreadable,
}

/// One numbered entry in the list under the student's work.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    /// Counted from 1.
    pub number: usize,
    pub weight: Weight,
    /// Indices into the question's mistakes.
    pub mistakes: Vec<usize>,
    pub message: String,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    pub list: Vec<Finding>,
    /// For each mistake, an index into `list`.
    of_mistake: Vec<usize>,
}

impl Finding {
    /// `✗2`: the sign tells the weight without colour.
    pub fn sign(&self) -> String {
        let sign = match self.weight {
            Weight::Charged => '✗',
            Weight::Carried => '↳',
            Weight::Unreadable => '?',
        };
        format!("{sign}{}", self.number)
    }
}

impl Findings {
    pub fn of(&self, mistake: usize) -> Option<&Finding> {
        self.list.get(*self.of_mistake.get(mistake)?)
    }
}

impl QuestionReport {
    pub fn findings(&self) -> Findings {
        let mut order: Vec<usize> = (0..self.mistakes.len()).collect();
        order.sort_by_key(|&index| {
            (self.mistakes[index].follows_from.is_some(), self.mistakes[index].carried)
        });
        let mut findings = Findings { list: Vec::new(), of_mistake: vec![0; order.len()] };
        let mut groups = FxHashMap::default();
        for index in order {
            let mistake = &self.mistakes[index];
            let next = findings.list.len();
            let group = mistake.group.as_ref().unwrap_or(&mistake.message);
            let at = *groups
                .entry((mistake.code, group, mistake.carried, mistake.follows_from.is_some()))
                .or_insert(next);
            if at == next {
                findings.list.push(Finding {
                    number: next + 1,
                    weight: weight(mistake),
                    mistakes: Vec::new(),
                    message: mistake.message.clone(),
                });
            }
            findings.list[at].mistakes.push(index);
            findings.of_mistake[index] = at;
        }
        for finding in findings.list.iter_mut().filter(|finding| finding.mistakes.len() > 1) {
            let what = match (self.mistakes[finding.mistakes[0]].step, self.kind) {
                (Some(_), _) => "steps",
                (_, "table") => "cells",
                (_, "automaton") => "items and edges",
                _ => "such mistakes",
            };
            finding.message += &format!(" ({} {what} in all.)", finding.mistakes.len());
        }
        findings
    }
}

fn weight(mistake: &MistakeReport) -> Weight {
    match mistake.carried {
        true => Weight::Carried,
        false if mistake.code == Code::Unreadable.name() => Weight::Unreadable,
        false => Weight::Charged,
    }
}
