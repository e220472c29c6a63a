//! From the paths that a TA names to a class.
//!
//! A *listing* is the files under one path, named but not yet read. An *attempt* is the files that one
//! student handed in at one time. The *class* has each student once, with their latest attempt.

mod download;
mod encoding;
mod gather;
mod listing;
mod lms;
mod plain;
mod student;

pub(crate) use download::without_repeat_mark;
pub(crate) use gather::{Gatherer, is_class};
pub(crate) use lms::Lms;
pub(crate) use plain::{parted, stem};
pub(crate) use student::{Class, Student, Upload};
