//! From a student's files to one typed answer for each question.
//!
//! ```text
//! files ─► outline ─► survey ─► finds ─► assign ─► ledger ─► readings
//! ```
//!
//! `files` opens what was handed in. `outline` divides the pages by their labels. `survey` finds all that could be an
//! answer, and `assemble` turns its pieces into typed answers. `assign` pairs finds with questions by the `evidence`.
//! `ledger` accounts for what is left, and raises the reviews. Data under a question's id needs no assigning.

mod assemble;
mod assign;
mod completeness;
mod evidence;
mod files;
mod find;
mod fit;
mod ledger;
mod outline;
mod page;
mod prose;
mod survey;
mod unused;
mod words;

use std::borrow::Cow;
use std::rc::Rc;

use assemble::agreement::Agreement;
use evidence::Witness;
pub(crate) use files::Submission;
use find::{Context, Learnt};
pub(crate) use find::{Reading, Request};
use ledger::Ledger;
use outline::Outline;
use survey::Data;
pub(crate) use words::{EXPAND, MATCH};

use crate::document::{Fault, Limits, Node, Place, Value, shows_nothing};
use crate::notation::{Answer, Shape, excerpt, leaves, node_text};

/// What was read of a whole submission.
#[derive(Debug, Default)]
pub(crate) struct Readings {
    /// One for each request.
    pub answers: Vec<Reading>,
    /// What could not be read, and belongs to no one question.
    pub faults: Vec<Fault>,
    /// The file and the place of all work that went to no question.
    pub left_over: Vec<(String, Place)>,
    /// Whether nothing in the files looks like an answer, or like a blank for one.
    pub is_foreign: bool,
}

pub(crate) fn read(submission: &Submission, requests: &[Request<'_>], limits: &Limits) -> Readings {
    let mut learnt: Vec<Rc<Learnt>> = vec![Rc::default(); requests.len()];
    let mut readings = Readings { answers: vec![Reading::default(); requests.len()], ..Readings::default() };
    if !submission.outline.blocks.is_empty() {
        (readings.answers, readings.left_over) =
            read_pages(&submission.outline, requests, limits, &mut learnt);
    }
    // A trace is read with the names of the table's states, so it comes last.
    let mut order: Vec<usize> =
        (0..requests.len().min(submission.keyed.len())).filter(|&at| !requests[at].is_waiting).collect();
    order.sort_by_key(|&at| {
        (requests[at].wanted.shape != Shape::Table, requests[at].wanted.shape != Shape::Automaton)
    });
    for at in order {
        let (request, mut own) = (&requests[at], Rc::clone(&learnt[at]));
        let mut reading = Some(std::mem::take(&mut readings.answers[at]))
            .filter(|_| !submission.replaced.contains(&at))
            .unwrap_or_default();
        for (file, node) in &submission.keyed[at] {
            reading = one_of(request, read_keyed(file, node, request, limits, &mut own), reading);
        }
        let is_needed = |other: &Request<'_>| {
            other.is_about(request.lexicon) && (other.wanted.shape == Shape::Trace || own.numbering.is_some())
        };
        if let Some(answer) =
            reading.answer.as_ref().filter(|_| own.names.len() == 0 && requests.iter().any(is_needed))
        {
            Rc::make_mut(&mut own).add(answer);
        }
        learnt
            .iter_mut()
            .zip(requests)
            .filter(|(_, other)| other.is_about(request.lexicon))
            .for_each(|(theirs, _)| *theirs = Rc::clone(&own));
        readings.answers[at] = reading;
    }
    let is_blank = |reading: &Reading| reading.answer.is_none() && reading.faults.is_empty();
    let is_missing =
        |(reading, request): (&Reading, &Request<'_>)| reading.answer.is_none() && request.is_read();
    if readings.answers.iter().zip(requests).any(is_missing) {
        readings.faults.clone_from(&submission.strays);
    }
    let is_mere_prose =
        |reading: &Reading| is_blank(reading) || (reading.answer.is_none() && readings.left_over.is_empty());
    readings.is_foreign = !submission.is_recognised && readings.answers.iter().all(is_mere_prose);
    if readings.is_foreign {
        let fix = format!(
            "type each answer under its question's number or id, such as `## {}`",
            requests.first().map_or("", |first| first.id)
        );
        let fault = |file: &String| {
            Fault::new(Place::default(), "no answer to any question was found in this file", &fix)
                .in_file(file)
        };
        readings.faults.extend(submission.outline.files.iter().map(fault));
    }
    readings
}

/// Reads one answer that stands alone, such as an exercise's `expected`.
pub(crate) fn read_alone(node: &Node, request: &Request<'_>, limits: &Limits) -> Reading {
    read_keyed("", node, request, limits, &mut Rc::default())
}

fn read_pages(
    outline: &Outline,
    requests: &[Request<'_>],
    limits: &Limits,
    learnt: &mut Vec<Rc<Learnt>>,
) -> (Vec<Reading>, Vec<(String, Place)>) {
    let survey = survey::survey(outline, requests, limits, learnt);
    let witness = Witness { outline, requests };
    let choices = assign::assign(&witness, &survey.found);
    let ledger = Ledger::new(&witness, &survey, &choices);
    learnt.clone_from(&survey.learnt);
    let reading = |question: usize| {
        if requests[question].is_waiting { Reading::default() } else { ledger.reading(question) }
    };
    ((0..requests.len()).map(reading).collect(), ledger.left_over())
}

/// Reads the data under a question's id. Text is a page that has this one question's id over it.
fn read_keyed(
    file: &str,
    node: &Node,
    request: &Request<'_>,
    limits: &Limits,
    learnt: &mut Rc<Learnt>,
) -> Reading {
    let here = Reading { file: file.to_owned(), places: vec![node.place], ..Reading::default() };
    let in_file = |faults: Vec<Fault>| faults.into_iter().map(|fault| fault.in_file(file)).collect();
    if request.wanted.shape == Shape::Manual && !matches!(node.value, Value::Unreadable(_)) {
        return Reading { answer: Some(Answer::Manual(node_text(node, "\n"))), ..here };
    }
    let context =
        Context { lexicon: request.lexicon, wanted: request.wanted, limits, learnt, is_labelled: true };
    match survey::read_data(context, node) {
        Err(fault) => Reading { faults: in_file(vec![fault]), ..here },
        Ok(Data::Blank) => Reading::default(),
        Ok(Data::Answer(find)) => {
            let name = request.wanted.shape.description().0;
            let is_poor = matches!(find.answer, Answer::Trace(_))
                && Agreement::of(context.lexicon.grammar(), &find.answer).is_poor();
            let disagreement = is_poor.then(|| ledger::disagreement(name, node.place).in_file(file));
            Reading {
                answer: Some(find.answer),
                notes: find.notes,
                faults: in_file(find.faults),
                doubts: in_file(find.doubts),
                disagreement,
                ..here
            }
        }
        Ok(Data::Page(blocks)) => {
            let (mut outline, mut own) = (Outline::default(), vec![Rc::clone(learnt)]);
            outline.add(file, blocks, &[""], Some(0));
            let (mut readings, _) = read_pages(&outline, std::slice::from_ref(request), limits, &mut own);
            *learnt = own.swap_remove(0);
            let mut reading = readings.swap_remove(0);
            let members = if node.as_list().is_some() { all_markup(node) } else { Vec::new() };
            reading.faults.extend(in_file(members));
            reading
        }
    }
}

/// The one answer of two. A blank is none, a copy is no other, and what cannot be read beside what can is a copy of it.
fn one_of(request: &Request<'_>, keyed: Reading, other: Reading) -> Reading {
    let grammar = request.lexicon.grammar();
    match (&keyed.answer, &other.answer) {
        (Some(one), Some(two))
            if other.places.first().is_none_or(|place| place.page == 0)
                && one.facts(grammar) != two.facts(grammar) =>
        {
            let at = |reading: &Reading| {
                Fault::new(reading.places.first().copied().unwrap_or_default(), "", "").in_file(&reading.file)
            };
            let cause =
                format!("there are two answers to `{}`, here and at {}", request.id, at(&keyed).location());
            let fault = Fault { cause, fix: "keep the one that is to be marked".to_owned(), ..at(&other) };
            Reading { file: other.file, places: other.places, faults: vec![fault], ..Reading::default() }
        }
        (None, Some(_)) => other,
        (None, None) if keyed.faults.is_empty() => other,
        _ => keyed,
    }
}

/// A fault for each text in `node` of which a page shows nothing.
fn all_markup(node: &Node) -> Vec<Fault> {
    let fault = |(place, text): (Place, Cow<'_, str>)| {
        let cause = || format!("`{}` is only markup", excerpt(&text));
        shows_nothing(&text).then(|| Fault::new(place, cause(), "write it as plain text, or leave it out"))
    };
    leaves(node).into_iter().filter_map(fault).collect()
}
