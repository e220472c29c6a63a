//! Which of a student's uploads are graded. An LMS may keep a file beside the one that replaces it.

use crate::course::class::{Student, Upload, stem, without_repeat_mark};
use crate::document::{Fault, Place, Sizes, Source};
use crate::exercise::Exercise;

/// Reads one upload. `table-1.txt` is Canvas's name for a second `table.txt`, unless a question is called `table-1`.
pub(crate) fn fetch(upload: &Upload, exercise: &Exercise) -> Result<Source, Fault> {
    let names_question =
        |name: &str| exercise.questions.iter().any(|question| question.id.eq_ignore_ascii_case(stem(name)));
    let unmarked =
        (upload.number > 0 && !names_question(&upload.name)).then(|| without_repeat_mark(&upload.name));
    let name = unmarked.filter(|name| names_question(name)).unwrap_or_else(|| upload.name.clone());
    upload.file.source(name, exercise.limits()).map_err(|fault| fault.in_file(&upload.name))
}

/// The files to grade. Those that cannot be fetched go to `faults`, and the rest are still read.
pub(super) fn files(
    student: &Student,
    exercise: &Exercise,
    faults: &mut Vec<Fault>,
) -> Result<Vec<Source>, Fault> {
    let limits = exercise.limits();
    limits.check_entries(student.files.len() + student.earlier_files.len())?;
    let mut sizes = Sizes::default();
    let mut fetch_all = |uploads| -> Result<Vec<(&Upload, Source)>, Fault> {
        let mut files = Vec::new();
        for upload in uploads {
            match fetch(upload, exercise) {
                Ok(file) => files.push((upload, sizes.add(&file, limits).map(|()| file)?)),
                Err(fault) => faults.push(fault),
            }
        }
        Ok(files)
    };
    let mut files = without_replaced(fetch_all(&student.files)?, exercise);
    let earlier = fetch_all(&student.earlier_files)?;
    if !earlier.is_empty() {
        add_earlier(&mut files, earlier.into_iter().map(|(_, file)| file), exercise, faults);
    }
    Ok(files)
}

/// For each question, whether the files answer it. `None` if they hold no answer that can be read.
fn answered(files: &[Source], exercise: &Exercise) -> Option<Vec<bool>> {
    exercise.answered(files).filter(|answers| answers.contains(&true))
}

/// On Canvas `hw-2.md` replaces `hw-1.md`, if it answers every question that `hw-1.md` may.
fn without_replaced(files: Vec<(&Upload, Source)>, exercise: &Exercise) -> Vec<Source> {
    let numbered = files.iter().filter(|(upload, _)| upload.number > 0 && files.len() > 1);
    let names: Vec<String> = numbered.map(|(upload, _)| without_repeat_mark(&upload.name)).collect();
    let describe = |(upload, file): &(&Upload, Source)| {
        let name = (upload.number > 0 && files.len() > 1).then(|| without_repeat_mark(&upload.name))?;
        let is_repeated = names.iter().filter(|&other| *other == name).count() > 1;
        is_repeated.then(|| (name, upload.number, answered(std::slice::from_ref(file), exercise)))
    };
    let repeats: Vec<_> = files.iter().map(describe).collect();
    let is_replaced = |(name, number, answers): &(String, u64, Option<Vec<bool>>)| {
        let mut later = repeats.iter().flatten().filter(|later| later.0 == *name && later.1 > *number);
        later.any(|(_, _, later)| match (answers, later) {
            (Some(answers), Some(later)) => answers.iter().zip(later).all(|(&one, &other)| other || !one),
            // A phone gives the photos of several pages one name.
            (None, later) => later.as_ref().is_some_and(|later| !later.contains(&false)),
            (Some(_), None) => true,
        })
    };
    let kept =
        files.into_iter().zip(&repeats).filter(|(_, repeat)| !repeat.as_ref().is_some_and(is_replaced));
    kept.map(|((_, file), _)| file).collect()
}

/// Looks for answers that the latest attempt lacks in the `earlier` ones, the newest first. A file that only adds
/// answers is graded too. For any other, a person must judge what the student meant.
fn add_earlier(
    files: &mut Vec<Source>,
    earlier: impl Iterator<Item = Source>,
    exercise: &Exercise,
    faults: &mut Vec<Fault>,
) {
    let of_one = |file: &Source| answered(std::slice::from_ref(file), exercise);
    let is_all_read = files.iter().all(|file| of_one(file).is_some());
    let Some(mut covered) = answered(files, exercise) else { return };
    for file in earlier {
        let answers = of_one(&file);
        let may_answer = |index: usize| answers.as_ref().is_none_or(|answers| answers[index]);
        let (again, new): (Vec<usize>, Vec<usize>) =
            (0..covered.len()).filter(|&index| may_answer(index)).partition(|&index| covered[index]);
        if new.is_empty() {
            continue;
        }
        if again.is_empty() && is_all_read {
            new.iter().for_each(|&index| covered[index] = true);
            files.push(file);
        } else {
            let ids: Vec<String> =
                new.iter().map(|&index| format!("`{}`", exercise.questions[index].id)).collect();
            let cause = format!(
                "this file of an earlier attempt may answer {}, which the latest does not",
                ids.join(", ")
            );
            faults.push(Fault::new(Place::default(), cause, "decide whether it counts").in_file(&file.name));
        }
    }
}
