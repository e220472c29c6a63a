//! The learning management systems whose downloads are understood.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lms {
    Moodle,
    Blackboard,
    Brightspace,
    Gradescope,
    Canvas,
}

impl Lms {
    /// The most distinctive names first, since a student's own file name may look like Canvas's.
    pub const ALL: [Self; 5] =
        [Self::Moodle, Self::Blackboard, Self::Brightspace, Self::Gradescope, Self::Canvas];

    pub fn name(self) -> &'static str {
        match self {
            Self::Moodle => "Moodle",
            Self::Blackboard => "Blackboard",
            Self::Brightspace => "Brightspace",
            Self::Gradescope => "Gradescope",
            Self::Canvas => "Canvas",
        }
    }

    /// Whether each upload is an attempt of its own, so that a student who forgot a file hands in two.
    pub fn keeps_every_upload(self) -> bool {
        matches!(self, Self::Blackboard | Self::Brightspace)
    }
}
