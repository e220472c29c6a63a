//! The integration tests, as one binary so that they link once.

mod architecture;
mod authoring;
mod bison;
mod command_line;
mod course;
mod diagnoses;
mod engine;
mod formats;
mod generate;
mod grading;
mod kinds;
mod language;
mod ll;
mod manual;
mod marking;
mod notation;
mod pages;
mod pdf;
mod random;
mod reading;
mod round_trip;
mod serve;
mod sheets;
mod student;
mod support;
mod textbook;
