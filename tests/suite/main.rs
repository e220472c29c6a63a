//! The integration tests, as one binary so that they link once.

mod bison;
mod engine;
mod random;
mod support;
mod textbook;
