//! LL(1) tables and traces against the textbook's construction.

mod construction;
mod textbook;
