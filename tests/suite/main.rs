//! The integration tests, as one binary so that they link once.

mod bison;
mod engine;
mod formats;
mod random;
mod submissions;
mod support;
mod textbook;
