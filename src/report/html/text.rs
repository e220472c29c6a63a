//! Messages, rules and items as a page shows them.

use minijinja::{HtmlEscape, Value};

use crate::document::printable;

/// A message as HTML, with what stands in backticks as code.
pub(super) fn with_code(text: &str, code: fn(&str) -> String) -> Value {
    let text = printable(text);
    let parts: Vec<&str> = text.split('`').collect();
    let part = |(index, part): (usize, &&str)| match index % 2 {
        0 => HtmlEscape(part).to_string(),
        _ if index + 1 == parts.len() => format!("`{}", HtmlEscape(part)),
        _ => format!("<code>{}</code>", HtmlEscape(&code(part))),
    };
    Value::from_safe_string(parts.iter().enumerate().map(part).collect())
}

/// A rule or an item with a printed arrow and dot. A symbol that looks like either is in quotes, and stays.
pub(crate) fn typeset(text: &str) -> String {
    let mut is_rule = false;
    let word = |word: &str| {
        is_rule |= word == "->";
        match word.strip_prefix('.') {
            _ if word == "->" => "→".to_owned(),
            Some(rest @ ("" | "," | ";" | "]" | "}")) if is_rule => format!("•{rest}"),
            _ => word.to_owned(),
        }
    };
    printable(text).split(' ').map(word).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("It lacks `B -> . b`.", "It lacks <code>B → • b</code>.")]
    #[case("`[A -> '.' ., x]`", "<code>[A → &#x27;.&#x27; •, x]</code>")]
    #[case("`a . b`", "<code>a . b</code>")]
    #[case("<i> `<b>` and `<u>", "&lt;i&gt; <code>&lt;b&gt;</code> and `&lt;u&gt;")]
    fn prose_is_escaped_and_typeset(#[case] text: &str, #[case] html: &str) {
        assert_eq!(with_code(text, typeset).to_string(), html);
    }
}
