//! Slips of the hand, and files written whole.
