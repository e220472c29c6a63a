//! PDFs.

use super::Fault;
use super::decode::not_text;
use super::page::PageBuilder;

pub(super) fn read(_bytes: &[u8], _page: &mut PageBuilder<'_>) -> Result<(), Fault> {
    Err(not_text("a PDF"))
}
