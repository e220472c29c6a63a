//! Homework handed in as PDF.
