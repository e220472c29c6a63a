//! A question's mistakes as a reader meets them: misunderstandings, then slips, then what follows from those.
//! Each is one numbered entry, however many facts it touches. Work left undone has none.

use rustc_hash::FxHashMap;

use super::mistake::{MistakeReport, Role, Slip};
use super::question::QuestionReport;
use super::wording::counted;
use crate::marking::Code;

/// A reason of up to this many bytes is quicker to read again than to look up.
const SHORT_REASON: usize = 60;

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
    /// Indices into the question's mistakes. The message tells of the first.
    pub mistakes: Vec<usize>,
    pub message: String,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    pub list: Vec<Finding>,
    /// For each mistake, an index into `list`.
    of_mistake: Vec<Option<usize>>,
}

/// What the mistakes of one finding have in common.
#[derive(PartialEq, Eq, Hash)]
enum Group<'a> {
    Diagnosis(&'static str),
    /// The code, and the state, the gap or the words that they share.
    Slip(&'static str, &'a str),
    /// The words for what they follow from.
    Consequence(&'a str),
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
    pub fn new(question: &QuestionReport) -> Self {
        let mistakes = &question.mistakes;
        let mut order: Vec<usize> = (0..mistakes.len()).filter(|&index| !mistakes[index].undone).collect();
        order.sort_by_key(|&index| {
            (mistakes[index].diagnosis.is_none(), mistakes[index].follows_from.is_some())
        });
        let mut findings = Self { list: Vec::new(), of_mistake: vec![None; mistakes.len()] };
        let mut groups = FxHashMap::default();
        for index in order {
            let next = findings.list.len();
            let at = *groups.entry(group(question, &mistakes[index])).or_insert(next);
            if at == next {
                let weight = weight(&mistakes[index]);
                findings.list.push(Finding {
                    number: next + 1,
                    weight,
                    mistakes: Vec::new(),
                    message: String::new(),
                });
            }
            findings.list[at].mistakes.push(index);
            findings.of_mistake[index] = Some(at);
        }
        let mut explained_at = FxHashMap::default();
        for at in 0..findings.list.len() {
            let mut message = findings.message(question, &findings.list[at]);
            // A reason is given once.
            let rules = mistakes[findings.list[at].mistakes[0]].rules();
            let first = *explained_at.entry(rules).or_insert(at);
            if first != at && rules.len() > SHORT_REASON {
                message =
                    message.replacen(rules, &format!(" See {} for why.", findings.list[first].sign()), 1);
            }
            findings.list[at].message = message;
        }
        findings
    }

    pub fn of(&self, mistake: usize) -> Option<&Finding> {
        self.list.get((*self.of_mistake.get(mistake)?)?)
    }

    fn message(&self, question: &QuestionReport, finding: &Finding) -> String {
        let (first, count) = (&question.mistakes[finding.mistakes[0]], finding.mistakes.len());
        let facts = |count: usize| match question.kind {
            _ if first.step.is_some() => counted(count, "step"),
            "table" => counted(count, "cell"),
            "items" | "closure" | "goto" | "valid-items" => counted(count, "item"),
            "first" | "follow" | "nullable" => counted(count, "member"),
            _ => counted(count, "place"),
        };
        let is_copied = finding.mistakes.iter().any(|&index| question.mistakes[index].role == Role::Copy);
        match &first.role {
            Role::Consequence { source, .. } => {
                let here = in_question(question, first).and_then(|slip| self.of(slip));
                let source = here.map_or(source.clone(), Finding::sign);
                match count {
                    1 => format!("{} This follows from {source}.", first.statement()),
                    _ => format!("{} In all, {} follow from {source}.", first.statement(), facts(count)),
                }
            }
            _ if count == 1 => first.statement().to_owned(),
            _ if first.diagnosis.is_some() => {
                format!("{} The diagnosis explains {} in all.", first.statement(), facts(count))
            }
            _ if is_copied => format!("{} This one slip shows in {}.", first.statement(), facts(count)),
            _ => format!("{} ({} in all.)", first.statement(), facts(count)),
        }
    }
}

/// The index of the slip that a mistake follows from, if that is in the same answer.
fn in_question(question: &QuestionReport, mistake: &MistakeReport) -> Option<usize> {
    mistake
        .follows_from
        .as_ref()
        .filter(|slip| slip.question == question.id)
        .map(|&Slip { mistake, .. }| mistake)
}

fn group<'a>(question: &'a QuestionReport, mistake: &'a MistakeReport) -> Group<'a> {
    let original = in_question(question, mistake).filter(|_| mistake.role == Role::Copy);
    let mistake = original.map_or(mistake, |slip| &question.mistakes[slip]);
    match (mistake.diagnosis, &mistake.role) {
        (Some(code), _) => Group::Diagnosis(code),
        (_, Role::Consequence { source, .. }) => Group::Consequence(source),
        _ => Group::Slip(mistake.code, mistake.group.as_deref().unwrap_or(&mistake.message)),
    }
}

fn weight(mistake: &MistakeReport) -> Weight {
    match mistake.role {
        _ if mistake.diagnosis.is_some() => Weight::Charged,
        Role::Consequence { is_of_undone: false, .. } => Weight::Carried,
        _ if mistake.code == Code::Unreadable.name() => Weight::Unreadable,
        _ => Weight::Charged,
    }
}
