//! What students get: a sheet to read, or the exercise file without its answers. Also the key,
//! in LaTeX and for Graphviz.

mod dot;
mod latex;
mod markdown;
mod outline;
mod yaml;

pub(crate) use dot::key_in_dot;
pub(crate) use latex::{key_in_latex, latex};
pub(crate) use markdown::markdown;
pub(crate) use yaml::yaml;
