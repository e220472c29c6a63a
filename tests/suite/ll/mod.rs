//! LL(1) tables and traces against the textbook's construction.
