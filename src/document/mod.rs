//! Bytes to text, lists, maps and grids with places. It knows file formats, but no grammar and no question.
//!
//! `open` finds a file's format and hands it to a reader. Those in `data/` give a tree of `Node`s. Those in
//! `text/`, `office/` and `pdf/` give a page of `Block`s, which they add to a `PageBuilder`.

mod characters;
mod data;
mod fault;
mod files;
mod format;
mod graph;
mod limits;
mod markup;
mod node;
mod office;
mod page;
mod pdf;
mod place;
mod proof_box;
mod regions;
pub(crate) mod sheet;
mod symbol_fonts;
mod table;
#[cfg(test)]
mod tests;
mod text;

pub(crate) use characters::is_bullet;
pub(crate) use data::fields::Fields;
pub(crate) use data::json::read_json;
pub(crate) use data::toml::read_toml;
pub(crate) use data::write::{to_json, to_yaml};
pub(crate) use data::yaml::read_yaml;
pub use fault::{Error, Fault};
pub(crate) use fault::{nearest, printable};
pub(crate) use files::decode::{decode, not_text};
pub(crate) use files::file_name::{fingerprint, safe_stem};
pub(crate) use files::source::{Sizes, Source, is_junk, load, load_file};
pub(crate) use files::whole::{unwritten, write_whole};
pub(crate) use format::{Contents, open, picture, read_typed};
pub(crate) use limits::Limits;
pub(crate) use markup::{plain, shows_nothing};
pub(crate) use node::{Block, Cell, Edge, Entry, Graph, Grid, Line, Node, Value, Vertex};
pub(crate) use office::write::{self as xlsx, QUESTIONS_SHEET};
#[cfg(fuzzing)]
pub(crate) use pdf::lay_out_any;
pub(crate) use pdf::{page_sizes, page_svg};
pub(crate) use place::{Area, Place};
pub(crate) use text::markdown::QUESTION_MARK;
