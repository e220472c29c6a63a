//! The questions as they are asked of one student. Those with `of` are about the student's own grammar.

use std::sync::Arc;

use crate::document::{Fault, Place};
use crate::grammar::Rule;
use crate::marking::Key;
use crate::notation::Answer;
use crate::question::Question;

/// Read the answers, call [`Asked::learn`], and read again for as long as it learns something.
#[derive(Debug)]
pub(crate) struct Asked<'e> {
    questions: &'e [Question],
    standings: Vec<Standing>,
}

#[derive(Debug)]
enum Standing {
    /// The question is the same for every student.
    Shared,
    /// The grammar that it is `of` has not been read yet.
    Waiting,
    Own(Box<Question>),
    /// Why the question cannot be asked of this student's grammar.
    Blocked(Fault),
}

impl<'e> Asked<'e> {
    pub fn new(questions: &'e [Question]) -> Self {
        let standing =
            |question: &Question| if question.of.is_some() { Standing::Waiting } else { Standing::Shared };
        Self { questions, standings: questions.iter().map(standing).collect() }
    }

    /// The question on the student's own grammar, or else as the exercise has it.
    pub fn question(&self, index: usize) -> &Question {
        match &self.standings[index] {
            Standing::Own(question) => question,
            _ => &self.questions[index],
        }
    }

    /// Whether the question is about a grammar that has not been read yet.
    pub fn is_waiting(&self, index: usize) -> bool {
        matches!(self.standings[index], Standing::Waiting)
    }

    /// The key of the student's own grammar, if the question is about one.
    pub fn own_key(&self, index: usize) -> Option<&Key> {
        matches!(self.standings[index], Standing::Own(_)).then(|| &*self.question(index).key)
    }

    /// Why no key can be built for the question.
    pub fn obstacle(&self, index: usize) -> Option<&Fault> {
        if let Standing::Blocked(fault) = &self.standings[index] { Some(fault) } else { None }
    }

    /// Builds the questions on the grammars that have been read. `answer` gives each question's answer.
    /// The result says whether any question has stopped waiting, so that its answer can now be read.
    pub fn learn<'a>(&mut self, answer: impl Fn(usize) -> Option<&'a Answer>) -> bool {
        let is_ready = |&(index, source): &(usize, usize)| self.is_waiting(index) && !self.is_waiting(source);
        let sources =
            self.questions.iter().enumerate().filter_map(|(index, question)| Some((index, question.of?)));
        let ready: Vec<(usize, usize)> = sources.filter(is_ready).collect();
        // The questions on one grammar share its key.
        let mut keys: Vec<Option<Option<Arc<Key>>>> = Vec::new();
        for &(index, source) in &ready {
            keys.resize(self.questions.len(), None);
            let answer = answer(source).filter(|_| self.obstacle(source).is_none());
            let key = keys[source].get_or_insert_with(|| self.question(source).key_of_answer(answer?));
            let mut standing = on_own_grammar(&self.questions[index], &self.questions[source], key.clone());
            if let (Standing::Own(own), Some(key), Some(answer)) = (&mut standing, key, answer)
                && 2 * size(key) <= size(&self.questions[index].key)
            {
                let source = self.question(source);
                let is_trivial = source.windfall.is_some() || source.pays_little_for(answer);
                own.windfall = is_trivial.then(|| windfall(source));
            }
            self.standings[index] = standing;
        }
        !ready.is_empty()
    }
}

/// The rules that the start symbol leads to, and the symbols on their right sides.
fn size(key: &Key) -> usize {
    let (grammar, unreachable) = (key.grammar(), key.grammar().unreachable());
    let is_counted = |rule: &Rule| rule.written.is_some() && !unreachable.contains(&rule.head);
    grammar
        .rules()
        .map(|id| grammar.rule(id))
        .filter(|rule| is_counted(rule))
        .map(|rule| 1 + rule.body.len())
        .sum()
}

fn windfall(source: &Question) -> Fault {
    let cause = format!(
        "this answer is marked on the grammar in question {}, which is far smaller than a right one",
        source.id
    );
    Fault::new(Place::default(), cause, "a person must decide whether it earns these points")
}

fn on_own_grammar(question: &Question, source: &Question, key: Option<Arc<Key>>) -> Standing {
    let cause = match key.map(|key| question.about(source, key)) {
        Some(Ok(own)) => return Standing::Own(Box::new(own)),
        Some(Err(faults)) => {
            let why = faults.first().map_or("", Fault::cause);
            format!("this question cannot be answered for the grammar given in question {}: {why}", source.id)
        }
        None => format!(
            "this question is about the grammar in question {}, and none could be read there",
            source.id
        ),
    };
    Standing::Blocked(Fault::new(Place::default(), cause, "a person must mark this answer"))
}
