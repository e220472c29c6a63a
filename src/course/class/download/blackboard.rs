//! Blackboard: `<assignment>_<username>_attempt_<time>_<file name>`, and a receipt for each attempt.

use super::claim::Claim;
use crate::course::class::student::{Student, Upload};
use crate::document::{Source, decode};

/// The shape of the time. The word before it may be translated, so this is what is looked for.
const TIME: &str = "0000-00-00-00-00-00";

const LONGEST_RECEIPT: usize = 1 << 20;

/// What messages call the text that a student typed into Blackboard.
const TYPED: &str = "Submission Field";

/// The id is `<assignment>_<username>` as yet, since either may hold `_`. A receipt has no file name.
pub(super) fn claim(part: &str) -> Option<Claim<'_>> {
    part.match_indices('_').find_map(|(at, _)| {
        let (time, rest) = part[at + 1..].split_at_checked(TIME.len())?;
        time.bytes()
            .map(|byte| if byte.is_ascii_digit() { b'0' } else { byte })
            .eq(TIME.bytes())
            .then_some(())?;
        let (id, _attempt) = part[..at].rsplit_once('_').filter(|(id, _)| id.contains('_'))?;
        let file = if rest == ".txt" { "" } else { rest.strip_prefix('_')? };
        Some(Claim { id, time, file, ..Claim::default() })
    })
}

/// Takes names, usernames and the files' own names from the receipts. Of a receipt, only the text
/// that the student typed is graded.
pub(super) fn read_receipts(attempts: &mut [Student]) {
    let mut assignment = None;
    for attempt in attempts.iter_mut() {
        let time = &attempt.submitted;
        attempt.submitted = format!("{} {}", &time[..10], time[11..].replace('-', ":"));
        let receipts: Vec<_> = attempt.files.extract_if(.., |upload| upload.name.is_empty()).collect();
        for receipt in receipts {
            let bytes = receipt.file.read(LONGEST_RECEIPT).unwrap_or_default();
            let text = decode(&Source { name: String::new(), bytes }).unwrap_or_default();
            assignment = assignment.or(read_receipt(&text, attempt));
            let upload = |text: String| Upload {
                name: TYPED.to_owned(),
                file: receipt.file.excerpt(&text),
                number: 0,
            };
            attempt.files.extend(typed(&text).map(upload));
        }
        if let Some(upload) = attempt.files.first() {
            upload.file.name().clone_into(&mut attempt.source);
        } else {
            attempt
                .lack("this attempt has no file", "look in its receipt for an answer typed into Blackboard");
        }
    }
    let assignment = assignment.unwrap_or_else(|| shared_start(attempts));
    for attempt in attempts {
        attempt.id = attempt.id.strip_prefix(&assignment).unwrap_or(&attempt.id).to_owned();
    }
}

/// Labels are translated, so only the order of the lines is relied on. Gives what stands before the username.
fn read_receipt(text: &str, attempt: &mut Student) -> Option<String> {
    fn value(line: &str) -> Option<&str> {
        Some(line.split_once(':')?.1.trim())
    }
    let names: Vec<&str> = text.lines().filter(|line| line.starts_with('\t')).filter_map(value).collect();
    for upload in &mut attempt.files {
        let stored = upload.file.path.rsplit('/').next();
        if let Some(pair) = names.windows(2).rfind(|pair| Some(pair[1]) == stored && !pair[0].is_empty()) {
            pair[0].clone_into(&mut upload.name);
        }
    }
    let (name, username) = value(text.lines().next()?)?.strip_suffix(')')?.rsplit_once('(')?;
    name.trim().clone_into(&mut attempt.name);
    attempt.id.strip_suffix(username).filter(|start| start.ends_with('_')).map(str::to_owned)
}

/// What stands under a receipt's first label, if that is more than the sentence which says that nothing was
/// typed. The last two labels head the comments and the files.
fn typed(receipt: &str) -> Option<String> {
    let lines: Vec<&str> = receipt.lines().collect();
    let is_label =
        |&at: &usize| lines[at - 1].trim().is_empty() && lines[at].trim_end().ends_with([':', '：']);
    let [first, .., comments, _] = (1..lines.len()).filter(is_label).collect::<Vec<_>>()[..] else {
        return None;
    };
    let text = lines[first + 1..comments].join("\n");
    let is_sentence = text.trim().chars().all(|c| c.is_alphabetic() || " .,'’。".contains(c));
    (!is_sentence).then_some(text)
}

/// With no receipt, the assignment is all that every id starts with, up to a `_`.
fn shared_start(attempts: &[Student]) -> String {
    let first = attempts.first().map_or("", |attempt| &attempt.id);
    let mut starts = first.rmatch_indices('_').map(|(at, _)| &first[..=at]);
    starts
        .find(|start| attempts.iter().all(|attempt| attempt.id.starts_with(start)))
        .unwrap_or_default()
        .to_owned()
}
