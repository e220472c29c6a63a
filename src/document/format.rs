//! Which format a file is in.

use super::{Fault, Limits, Node, Source, decode, read_yaml};

pub(super) fn read(source: &Source, limits: &Limits) -> Result<Node, Fault> {
    limits.check_file_bytes(source.bytes.len())?;
    read_yaml(&decode(source)?, limits)
}
