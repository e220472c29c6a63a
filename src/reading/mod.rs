//! From a page to typed answers.
