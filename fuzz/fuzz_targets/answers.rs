//! Any bytes, graded as the answer to each kind of question.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| grade::fuzzing::answers(bytes));
