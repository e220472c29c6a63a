//! The pages that run a script: the worksheet, the worked solution, the practice server and the review page.

mod bundle;
mod form;
mod http;
mod page;
mod practice;
mod review;
mod solution;
mod working;
mod worksheet;

pub(crate) use http::{Hosts, Server};
pub(crate) use practice::{Shelf, practice};
pub(crate) use review::review;
pub(crate) use solution::{Part, solution_page, solution_picture};
pub(crate) use worksheet::worksheet;
