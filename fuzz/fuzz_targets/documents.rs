//! Any bytes, as a file in each text format.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| grade::fuzzing::documents(bytes));
