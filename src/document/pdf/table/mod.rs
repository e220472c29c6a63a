//! Tables. `ruled` and `unruled` find their lines, and `columns` and `rows` cut those into cells, with the help
//! of `spacing`.

mod breaks;
mod columns;
mod rows;
mod ruled;
mod spacing;
mod unruled;

pub(super) use breaks::join_across_pages;
pub(super) use rows::into_cells;
pub(super) use ruled::take_ruled;
pub(super) use unruled::unruled_at;
