//! Whole documents, as students hand them in.
