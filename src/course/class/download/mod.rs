//! The downloads of learning management systems. Each names its files in its own way, and the id in
//! that name is the student's identity.

mod blackboard;
mod brightspace;
mod canvas;
mod claim;
mod gradescope;
mod moodle;

use std::collections::BTreeMap;

pub(crate) use canvas::without_repeat_mark;

use rustc_hash::FxHashSet;

use self::canvas::Hints;
use self::claim::Claim;
use super::listing::Listed;
use super::lms::Lms;
use super::student::{Student, Upload};
use crate::document::{Fault, Place, is_junk};
use crate::notation::excerpt;

fn claim<'a>(lms: Lms, part: &'a str, hints: &Hints<'_>) -> Option<Claim<'a>> {
    match lms {
        Lms::Moodle => moodle::claim(part),
        Lms::Blackboard => blackboard::claim(part),
        Lms::Brightspace => brightspace::claim(part),
        Lms::Gradescope => gradescope::claim(part),
        Lms::Canvas => canvas::claim(part, hints),
    }
}

/// The first part of the file's name that has an owner, and the rest of the name after it.
fn owner<'a>(lms: Lms, file: &'a Listed, hints: &Hints<'_>) -> Option<(Claim<'a>, &'a str)> {
    let mut rest = file.name();
    while !rest.is_empty() {
        let (part, is_folder);
        ((part, rest), is_folder) = rest.split_once('/').map_or(((rest, ""), false), |split| (split, true));
        let may_claim = if is_folder { lms != Lms::Canvas } else { lms != Lms::Gradescope };
        if let Some(claim) = claim(lms, part, hints).filter(|_| may_claim) {
            return Some((claim, rest));
        }
    }
    None
}

/// The LMS whose names at least half of the listing's files and folders have.
pub(super) fn lms_of(listing: &[Listed]) -> Option<Lms> {
    let hints = Hints::default();
    let tops = listing.chunk_by(|a, b| a.top() == b.top());
    Lms::ALL.into_iter().find(|&lms| {
        let owned =
            tops.clone().filter(|top| top.iter().any(|file| owner(lms, file, &hints).is_some())).count();
        owned > 0
            && owned * 2 >= tops.clone().count()
            && match lms {
                Lms::Canvas => {
                    canvas::is_consistent(listing.iter().filter_map(|file| Some(owner(lms, file, &hints)?.0)))
                }
                Lms::Gradescope => listing.iter().any(gradescope::is_metadata),
                _ => true,
            }
    })
}

/// Every attempt in a download. What belongs to nobody goes to `strays`.
pub(super) fn attempts(
    lms: Lms,
    listing: &[Listed],
    enrolled: &FxHashSet<&str>,
    strays: &mut Vec<Fault>,
) -> Vec<Student> {
    let names =
        listing.iter().filter(|_| lms == Lms::Canvas).filter_map(|file| file.name().rsplit('/').next());
    let hints = Hints::of(names, enrolled);
    let mut attempts: BTreeMap<(&str, &str, &str), Student> = BTreeMap::new();
    let mut unowned = Vec::new();
    for file in listing {
        let Some((claim, rest)) = owner(lms, file, &hints) else {
            unowned.push(file);
            continue;
        };
        // Only Brightspace's ids are in such doubt that the name must help to tell students apart.
        let name = if lms == Lms::Brightspace { claim.name } else { "" };
        let student = attempts.entry((claim.id, name, claim.time)).or_insert_with(|| Student {
            id: claim.id.to_owned(),
            lms: Some(lms),
            name: claim.name.to_owned(),
            submitted: claim.time.to_owned(),
            source: file.name()[..file.name().len() - rest.len()].to_owned(),
            ..Student::default()
        });
        student.late = student.late.max(claim.late);
        if student.name != claim.name && student.doubts.is_empty() {
            let cause = format!(
                "files of both `{}` and `{}` have this id",
                excerpt(&student.name),
                excerpt(claim.name)
            );
            student.doubt(
                cause,
                "if they are two students or groups, rename one's files so that their name holds no number",
            );
        }
        let name =
            [claim.file, rest].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("/");
        if !file.is_folder() && !is_junk(&name) {
            student.files.push(Upload { name, file: file.clone(), number: claim.number });
        }
    }
    let mut attempts: Vec<Student> = attempts.into_values().collect();
    match lms {
        Lms::Moodle => {}
        Lms::Blackboard => blackboard::read_receipts(&mut attempts),
        Lms::Brightspace => brightspace::settle(&mut attempts, &mut unowned),
        Lms::Gradescope => attempts = gradescope::by_submitter(attempts, &mut unowned, strays),
        Lms::Canvas => attempts.iter_mut().for_each(canvas::settle),
    }
    let cause = format!("its name is not that of a submission in a {} download", lms.name());
    let stray = |file: &&Listed| {
        Fault::new(Place::default(), &cause, "to grade it, name it as a path of its own").in_file(&file.path)
    };
    strays.extend(unowned.iter().filter(|file| !file.is_folder()).map(stray));
    attempts
}

/// Whether some LMS would give a student's file or folder this name.
pub(super) fn names_a_student(part: &str) -> bool {
    Lms::ALL.into_iter().any(|lms| claim(lms, part, &Hints::default()).is_some())
}

/// Whether one part of a path is left behind by a system or an editor.
pub(super) fn is_litter(part: &str) -> bool {
    is_junk(part) && (part.starts_with("._") || !names_a_student(part))
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::Lms::*;
    use super::*;

    #[rstest]
    #[case(Canvas, "astudent_4021_88107_hw3-1.txt", ["4021", "astudent", "", "hw3-1.txt"])]
    #[case(Canvas, "a_student_LATE_4021_88107_2_table.txt", ["4021", "a_student", "", "2_table.txt"])]
    #[case(Canvas, "astudent_4021_88107_2026_LATE_1_2_hw.txt", ["4021", "astudent", "", "2026_LATE_1_2_hw.txt"])]
    #[case(Canvas, "team_2_4021_88107_hw.txt", ["4021", "team_2", "", "hw.txt"])]
    #[case(Canvas, "group_101_4021_88107_hw.txt", ["4021", "group_101", "", "hw.txt"])]
    #[case(Canvas, "lab_2_3_4021_88107_hw.txt", ["4021", "lab_2_3", "", "hw.txt"])]
    #[case(Canvas, "astudent_4021_88107_20231234_hw.txt", ["4021", "astudent", "", "20231234_hw.txt"])]
    #[case(Canvas, "a_student4021_question_7310_88107_hw.txt", ["4021", "a_student", "", "hw.txt"])]
    #[case(Canvas, "astudent_4021_88107_hw3_question_1_2_a.txt", ["4021", "astudent", "", "hw3_question_1_2_a.txt"])]
    #[case(Canvas, "LATE_anon_x7Kp2_88107_hw.txt", ["x7Kp2", "", "", "hw.txt"])]
    #[case(Canvas, "astudent_4021_text.html", ["4021", "astudent", "", "text.html"])]
    #[case(Moodle, "Student A_9137_assignsubmission_file", ["9137", "Student A", "", ""])]
    #[case(Moodle, "Student A_9137_assignsubmission_file_", ["9137", "Student A", "", ""])]
    #[case(Moodle, "sa_Student A_9137_assignsubmission_file_hw_3.txt", ["9137", "sa_Student A", "", "hw_3.txt"])]
    #[case(Moodle, "Default group_assignsubmission_file", ["Default group", "Default group", "", ""])]
    #[case(Blackboard, "HW_3_sa_attempt_2026-03-02-18-04-05_hw3.txt", ["HW_3_sa", "", "2026-03-02-18-04-05", "hw3.txt"])]
    #[case(Blackboard, "HW3_sa_poging_2026-03-02-18-04-05.txt", ["HW3_sa", "", "2026-03-02-18-04-05", ""])]
    #[case(Brightspace, "7001-330 - A - Student - Mar 2, 2026 604 PM", ["7001-330", "A - Student", "Mar 2, 2026 604 PM", ""])]
    #[case(Brightspace, "7001-330 - Student A - Mar 2, 2026 604 PM - a - b.txt", ["7001-330", "Student A", "Mar 2, 2026 604 PM", "a - b.txt"])]
    #[case(Gradescope, "submission_501", ["submission_501", "", "", ""])]
    fn names_give_their_owners(#[case] lms: Lms, #[case] part: &str, #[case] expected: [&str; 4]) {
        let claim = claim(lms, part, &Hints::default()).unwrap();
        assert_eq!([claim.id, claim.name, claim.time, claim.file], expected);
    }

    #[rstest]
    fn ordinary_names_have_no_owner(
        #[values(
            "s1234567.json",
            "student_0001.json",
            "hw_2026_03_02.json",
            "a_1_2",
            "1-2 - notes",
            "é_attempt_",
            ""
        )]
        name: &str,
    ) {
        assert!(!names_a_student(name));
    }
}
