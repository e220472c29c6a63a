//! What a grammar generates: parse trees, ambiguity, and the comparison of two grammars.
