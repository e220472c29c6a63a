//! Submissions made from an exercise: a blank one to fill in, and one that earns full marks.

mod advice;
mod data;
mod markdown;
mod text;
mod workbook;
mod yaml;

pub(crate) use advice::given_rows;
