//! An autograder for LR parsing exercises.

mod document;
