//! The integration tests, as one binary so that they link once.

mod architecture;
mod authoring;
mod bison;
mod course;
mod diagnoses;
mod engine;
mod formats;
mod generate;
mod grading;
mod instructors;
mod kinds;
mod layouts;
mod marking;
mod notation;
mod pages;
mod random;
mod round_trip;
mod serve;
mod student;
mod submissions;
mod support;
mod textbook;
