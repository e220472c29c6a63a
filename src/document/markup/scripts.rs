//! Subscripts, superscripts and labelled arrows as one line of text, in the same way for every format.

/// Where text stands in its line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::document) enum Script {
    #[default]
    Level,
    Lowered,
    Raised,
}

impl Script {
    /// The mark that goes between `base` and the script `text`, as in `b^i` and `⇒_rm`.
    /// There is none in `I10` or `S'`.
    pub fn mark(self, base: &str, text: &str) -> Option<char> {
        match self {
            Self::Raised if text.starts_with(|c: char| !c.is_whitespace() && !"'’′″".contains(c)) => {
                Some('^')
            }
            Self::Lowered if ends_in_arrow(base) && text.starts_with(char::is_alphabetic) => Some('_'),
            _ => None,
        }
    }
}

fn ends_in_arrow(text: &str) -> bool {
    ["⇒", "⟹", "→", "=>", "->"].iter().any(|arrow| text.ends_with(arrow))
}

/// `label` set above `base`: an edge such as `--a-->`, or a derivation of several steps.
pub(in crate::document) fn labelled_arrow(base: &str, label: &str) -> String {
    match (base, label) {
        ("→" | "⟶", _) => format!("--{label}-->"),
        ("⇒" | "⟹", "*" | "∗" | "+") => format!("{base}^{label}"),
        _ => base.to_owned(),
    }
}
