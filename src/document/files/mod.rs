//! Files as bytes and as text: loading, unpacking, decoding, naming and writing.

pub(super) mod archive;
pub(super) mod decode;
pub(super) mod file_name;
pub(super) mod source;
pub(super) mod whole;
