//! A report for the terminal: the scores, then each flawed answer with its mistakes.

mod grid;
mod work;

use std::fmt::Write;

pub(crate) use grid::grid;
use rustc_hash::FxHashSet;
use work::{Marked, sign};

use super::findings::{Finding, Findings, Weight};
use super::mistake::Role;
use super::style::{Style, Tone};
pub(crate) use super::wording::counted;
use super::{Feedback, MistakeReport, Override, Problem, QuestionReport, Report, Status, diff};
use crate::marking::Work;
use crate::question::Points;

/// A digest lists this many findings for each question, and shows a diff of up to this many lines.
const MOST_FINDINGS: usize = 5;
const MOST_DIFF_LINES: usize = 6;

pub(super) const BY_HAND: &str = "marked by hand";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    Digest,
    All,
}

/// Work with no mistakes in it, such as a key.
pub(crate) fn work(work: &Work, style: &Style) -> String {
    Marked { findings: &Findings::default(), listed: None, style }.work(work)
}

pub(crate) fn report(report: &Report, style: &Style, extent: Extent) -> String {
    let student = report
        .student
        .as_ref()
        .map(|student| format!(" ({})", crate::notation::excerpt(student)))
        .unwrap_or_default();
    let mut out =
        format!("{}\n{}", style.strong(&format!("{}{student}", report.title)), scores(report, style));
    if report.needs_review {
        out += &style.paragraph(
            "This submission needs a review, for the reasons below. All that could be read is graded.",
            "",
            "",
        );
    }
    out.extend(report.decisions().iter().map(|decision| style.paragraph(decision, "", "  ")));
    out += &problems(&report.problems, style);
    let mut noted = FxHashSet::default();
    for each in &report.questions {
        let notes: Vec<&String> = each.notes.iter().filter(|&note| noted.insert(note)).collect();
        let body = with_notes(each, &notes, report.feedback, style, extent);
        if !body.is_empty() {
            _ = write!(
                out,
                "\n{}\n{body}",
                style.strong(&format!("{}: {} of {}", each.id, each.score, each.max_score))
            );
        }
    }
    out
}

fn scores(report: &Report, style: &Style) -> String {
    let plain = |text: String| (text, None);
    let mut rows = vec![["Question", "Score", "Result"].map(|heading| plain(heading.to_owned())).to_vec()];
    for question in &report.questions {
        if report.is_marked_by_hand(question) {
            rows.push([&*question.id, "", BY_HAND].map(|text| plain(text.to_owned())).to_vec());
            continue;
        }
        let tone = match question.status {
            Status::Correct => Tone::Good,
            Status::Carried | Status::Pending => Tone::Forgiven,
            _ => Tone::Bad,
        };
        rows.push(vec![
            plain(question.id.clone()),
            plain(format!("{} / {}", question.score, question.max_score)),
            (result(question), Some(tone)),
        ]);
    }
    rows.push(
        ["Total".to_owned(), format!("{} / {}", report.score, report.max_score)]
            .map(|text| (text, Some(Tone::Strong)))
            .to_vec(),
    );
    grid(&rows, style)
}

/// "partial: 1 mistake, 3 carried".
pub(crate) fn result(question: &QuestionReport) -> String {
    let plain = || question.mistakes.iter().filter(|mistake| mistake.diagnosis.is_none() && !mistake.undone);
    let slips = plain().filter(|mistake| mistake.follows_from.is_none()).count();
    let carried = plain().filter(|mistake| mistake.carried).count();
    let not_carried = plain().count() - slips - carried;
    let is_paid = |code| question.mistakes.iter().any(|mistake| mistake.diagnosis == Some(code));
    let misunderstandings = question.diagnoses.iter().filter(|diagnosis| is_paid(diagnosis.code)).count();
    let parts = [
        (misunderstandings > 0).then(|| counted(misunderstandings, "misunderstanding")),
        (slips > 0).then(|| counted(slips, "mistake")),
        (carried > 0).then(|| format!("{carried} carried")),
        (not_carried > 0).then(|| format!("{} charged", counted(not_carried, "consequence"))),
        question.progress.as_ref().map(|_| "unfinished".to_owned()),
    ];
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    match question.status {
        _ if question.is_rescored() => "set by staff".to_owned(),
        Status::Missing => "missing: not answered".to_owned(),
        Status::Pending => "pending: staff will mark it".to_owned(),
        Status::Carried if carried > 0 => {
            format!("carried: {} from earlier work, free", counted(carried, "difference"))
        }
        Status::Partial if question.is_at_floor => "partial: follows your own table into an error".to_owned(),
        _ if question.is_only_unfinished() => "unfinished".to_owned(),
        status if parts.is_empty() => status.name().to_owned(),
        status => format!("{}: {}", status.name(), parts.join(", ")),
    }
}

fn decision(overridden: Option<&Override>, score: Points, style: &Style) -> String {
    overridden.map(|decision| style.paragraph(&decision.message(score), "", "  ")).unwrap_or_default()
}

fn problems(problems: &[Problem], style: &Style) -> String {
    problems.iter().map(|problem| style.paragraph(&problem.message, "For review: ", "  ")).collect()
}

/// All that there is to say of one question below its heading. Nothing for a plainly right answer.
pub(crate) fn question(question: &QuestionReport, level: Feedback, style: &Style, extent: Extent) -> String {
    with_notes(question, &Vec::from_iter(&question.notes), level, style, extent)
}

/// `notes` are those of the question's that the reader has not met yet.
fn with_notes(
    question: &QuestionReport,
    notes: &[&String],
    level: Feedback,
    style: &Style,
    extent: Extent,
) -> String {
    let most = if extent == Extent::All { usize::MAX } else { MOST_FINDINGS };
    let mut out = decision(question.overridden.as_ref(), question.score, style);
    notes.iter().for_each(|note| out += &style.paragraph(note, "Note: ", "  "));
    out += &problems(&question.problems[..question.problems.len().min(most)], style);
    if question.problems.len() > most {
        _ = writeln!(
            out,
            "… and {} more that could not be read. Add --all to see them.",
            question.problems.len() - most
        );
    }
    question
        .diagnoses
        .iter()
        .for_each(|diagnosis| out += &style.paragraph(&diagnosis.message, "Diagnosis: ", "  "));
    let findings = Findings::new(question);
    let listed = findings.list.len().min(most);
    // A digest does not lay out an answer whose only flaws come from an earlier one.
    let is_inherited = |mistake: &MistakeReport| {
        mistake.undone || mistake.follows_from.as_ref().is_some_and(|slip| slip.question != question.id)
    };
    let is_brief = extent == Extent::Digest && question.mistakes.iter().all(is_inherited);
    if let Some(work) = question.work.as_ref().filter(|_| listed > 0 && !is_brief) {
        out += &Marked { findings: &findings, listed: (extent == Extent::Digest).then_some(listed), style }
            .work(work);
    }
    for finding in &findings.list[..listed] {
        let (sign, tone) = sign(finding);
        let indent = " ".repeat(sign.chars().count() + 1);
        out += &style.paragraph(&finding.message, &format!("{} ", style.paint(tone, &sign)), &indent);
    }
    let rest = &findings.list[listed..];
    if !rest.is_empty() {
        let count = |is_carried: bool| {
            rest.iter()
                .filter(|finding| (finding.weight == Weight::Carried) == is_carried)
                .map(|finding| finding.mistakes.len())
                .sum()
        };
        let parts = [(count(false), "charged"), (count(true), "carried")]
            .into_iter()
            .filter(|&(count, _): &(usize, _)| count > 0);
        let parts: Vec<String> = parts.map(|(count, what)| format!("{count} more {what}")).collect();
        _ = writeln!(out, "… and {}. Add --all to see every mistake.", parts.join(" and "));
    }
    if let Some(work) = question.work.as_ref().filter(|_| level == Feedback::Full) {
        // The diff gives the right values that no message has given. A digest leaves out those of consequences.
        let is_told = |index: usize| {
            let mistake = &question.mistakes[index];
            let is_listed = |finding: &Finding| {
                finding.number <= listed
                    && (finding.mistakes.len() == 1
                        || mistake.role == Role::Copy
                        || (finding.mistakes[0] == index && mistake.role == Role::Own))
            };
            let is_consequence = matches!(mistake.role, Role::Consequence { .. });
            (is_consequence && extent == Extent::Digest)
                || mistake.expected.as_ref().is_none_or(String::is_empty)
                || findings.of(index).is_none_or(is_listed)
        };
        let mut untold = work.clone();
        untold.leave_out(is_told);
        out += &differences(&untold, style, extent);
    }
    out.extend(progress(question).map(|text| style.paragraph(&text, "Unfinished: ", "  ")));
    out.extend(question.sum().iter().map(|line| style.paragraph(line, "", "")));
    out
}

/// What is right so far, and what comes next.
pub(crate) fn progress(question: &QuestionReport) -> Option<String> {
    question.progress.as_ref().map(|progress| format!("{} {}", progress.so_far, progress.next))
}

fn differences(work: &Work, style: &Style, extent: Extent) -> String {
    let lines = diff(work);
    let shown = if extent == Extent::All { lines.len() } else { lines.len().min(MOST_DIFF_LINES) };
    let mut out = if shown > 0 { "Yours (-) against the key (+):\n".to_owned() } else { String::new() };
    for line in &lines[..shown] {
        let wrapped = Style::plain(style.width).paragraph(line, "  ", "      ");
        _ = writeln!(
            out,
            "{}",
            style.paint(if line.starts_with('-') { Tone::Bad } else { Tone::Good }, wrapped.trim_end())
        );
    }
    if shown < lines.len() {
        _ = writeln!(out, "  … and {}. Add --all to see them.", counted(lines.len() - shown, "more line"));
    }
    out
}
