//! What the name of a file or a folder says of its owner.

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Claim<'a> {
    pub id: &'a str,
    pub name: &'a str,
    pub late: Option<bool>,
    /// What tells one student's attempts apart.
    pub time: &'a str,
    /// The student's own name for the file. Empty for a folder.
    pub file: &'a str,
    /// Canvas's number for the upload.
    pub number: u64,
}

pub(super) fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
