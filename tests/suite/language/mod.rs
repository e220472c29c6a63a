//! Trees, ambiguity, and the grammars that students write.
