//! The integration tests, as one binary so that they link once.

mod authoring;
mod bison;
mod course;
mod diagnoses;
mod engine;
mod formats;
mod generate;
mod instructors;
mod pages;
mod random;
mod serve;
mod grading;
mod kinds;
mod marking;
mod notation;
mod student;
mod submissions;
mod support;
mod textbook;
