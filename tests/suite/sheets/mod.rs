//! Exercises with several parts, and their options.
