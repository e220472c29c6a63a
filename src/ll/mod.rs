//! LL(1) tables and the predictive parser.
