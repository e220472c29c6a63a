//! What LR and LL(1) traces share: steps are lined up with the key's, and each one that differs is judged by
//! whether it follows from the student's own previous step.

mod alignment;
mod marking;
mod view;

pub(crate) use alignment::align;
pub(super) use marking::{Verdict, mark_steps, work_of_steps};
pub(super) use view::{Line, View};
