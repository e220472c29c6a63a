//! An autograder for LR parsing exercises.

mod document;
mod grammar;
mod lr;
mod notation;
