//! Homework handed in as PDF. `tests/pdf/make.py` made the samples.

mod built;
mod homework;
mod limits;
mod pictures;
