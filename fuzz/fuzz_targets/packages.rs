//! Any bytes, as a zip and as the XML inside each kind of workbook and office document.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| grade::fuzzing::packages(bytes));
