//! Results for a grading platform, which wants a valid file whatever goes wrong.

use std::path::Path;

use clap::ValueEnum;

use super::Verdict;
use super::output::Output;
use crate::course::guarded;
use crate::document::{self, Error};
use crate::exercise::Exercise;
use crate::report::{Feedback, Report, gradescope, junit, prairielearn};

#[derive(Clone, Copy, Debug)]
pub(super) enum Platform {
    Gradescope(Visibility),
    PrairieLearn,
    Junit,
}

/// The names are Gradescope's own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[value(rename_all = "snake_case")]
pub(super) enum Visibility {
    #[default]
    Visible,
    AfterDueDate,
    AfterPublished,
    Hidden,
}

/// How the command line spells `value`.
pub(super) fn spelling(value: impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

impl Platform {
    fn result(self, report: Option<&Report>) -> String {
        match self {
            Self::Gradescope(visibility) => report
                .map_or_else(gradescope::failure, |report| gradescope::report(report, &spelling(visibility))),
            Self::PrairieLearn => report.map_or_else(prairielearn::failure, prairielearn::report),
            Self::Junit => report.map_or_else(junit::failure, junit::report),
        }
    }

    /// Writes a result first, and only then gives the error that any other format would.
    pub fn run(
        self,
        load: impl FnOnce() -> Result<Exercise, Error>,
        submission: &Path,
        feedback: Option<Feedback>,
        output: &Output,
    ) -> Result<Verdict, Error> {
        let exercise = match guarded(load).unwrap_or_else(|fault| Err(fault.into())) {
            Ok(exercise) => exercise,
            Err(error) => return output.write(self.result(None)).and(Err(error)),
        };
        let grading = exercise.grading(feedback);
        let graded = guarded(|| {
            let report = exercise.grade_files(&document::load(submission, exercise.limits())?, grading)?;
            Ok((self.result(Some(&report)), report.has_full_marks()))
        });
        match graded.unwrap_or_else(|fault| Err(fault.into())) {
            Ok((result, true)) => output.write(result).map(|()| Verdict::Success),
            Ok((result, false)) => output.write(result).map(|()| Verdict::Flawed),
            Err(error) => {
                output.write(self.result(Some(&exercise.grade_unopened(&error, grading)))).and(Err(error))
            }
        }
    }
}
