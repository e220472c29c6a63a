//! Any glyphs, rules and arrows, as the pages of a PDF.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| grade::fuzzing::pdf_layout(bytes));
