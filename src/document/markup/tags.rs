//! HTML and XML tags. An HTML parser would swallow the nonterminals `<S>`, `<B>` and `<A>`.

use rustc_hash::FxHashSet;

/// An opening or closing tag.
#[derive(Clone, Copy, Debug)]
pub(in crate::document) struct Tag<'a> {
    pub name: &'a str,
    attributes: &'a str,
    pub closes: bool,
}

/// Text or a tag.
#[derive(Clone, Copy, Debug)]
pub(in crate::document) struct Token<'a> {
    pub source: &'a str,
    pub offset: usize,
    pub tag: Option<Tag<'a>>,
}

impl<'a> Tag<'a> {
    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    /// Whether the tag is its own end, as `<br/>` is.
    pub fn is_empty(&self) -> bool {
        self.attributes.ends_with('/')
    }

    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        let mut rest = self.attributes;
        loop {
            let (key, value) = rest.split_once('=')?;
            let value = value.trim_start();
            let (value, after) = match value.chars().next()? {
                quote @ ('"' | '\'') => value[1..].split_once(quote)?,
                _ => value.split_once(char::is_whitespace).unwrap_or((value, "")),
            };
            if key.split_whitespace().next_back().is_some_and(|key| key.eq_ignore_ascii_case(name)) {
                return Some(value);
            }
            rest = after;
        }
    }

    /// A count such as `colspan`, which is 1 unless given.
    pub fn count(&self, name: &str) -> usize {
        self.attribute(name).and_then(|count| count.trim().parse().ok()).unwrap_or(1).max(1)
    }
}

/// Cuts `text` into tags and the text between them. Comments and declarations are left out.
pub(in crate::document) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> + Clone {
    let mut offset = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = &text[offset..];
            let end = match rest.as_bytes() {
                [] => return None,
                [b'<', b'!', b'-', b'-', ..] => "-->",
                [b'<', b'!' | b'?', letter, ..] if letter.is_ascii_alphabetic() => ">",
                _ => break,
            };
            offset += rest.find(end).map_or(rest.len(), |at| at + end.len());
        }
        let rest = &text[offset..];
        let piece =
            &rest[..rest.bytes().skip(1).position(|byte| byte == b'<').map_or(rest.len(), |at| at + 1)];
        let (tag, length) = tag(piece).map_or((None, piece.len()), |(tag, length)| (Some(tag), length));
        offset += length;
        Some(Token { source: &piece[..length], offset: offset - length, tag })
    })
}

fn tag(text: &str) -> Option<(Tag<'_>, usize)> {
    let inside = text.strip_prefix('<')?;
    let mut is_quoted = false;
    let end = inside.bytes().position(|byte| {
        is_quoted ^= byte == b'"';
        byte == b'>' && !is_quoted
    })?;
    let body = inside[..end].strip_prefix('/').unwrap_or(&inside[..end]);
    let length = body.find(|c: char| c.is_whitespace() || c == '/').unwrap_or(body.len());
    let (name, attributes) = body.split_at(length);
    let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b":-_".contains(&byte));
    is_name.then_some((Tag { name, attributes, closes: body.len() < end }, end + 2))
}

/// Consumes the element that `open` began, and returns the tokens inside it.
pub(in crate::document) fn element<'a, 'i>(
    open: Tag<'a>,
    tokens: &'i mut impl Iterator<Item = Token<'a>>,
) -> impl Iterator<Item = Token<'a>> {
    let mut depth = usize::from(!open.is_empty());
    std::iter::from_fn(move || {
        let token = if depth > 0 { tokens.next()? } else { return None };
        match token.tag.filter(|tag| tag.is(open.name) && !tag.is_empty()) {
            Some(tag) if tag.closes => depth -= 1,
            Some(_) => depth += 1,
            None => {}
        }
        (depth > 0).then_some(token)
    })
}

/// `text` without its tags, with formulas as `\(source\)`. Entities stay.
///
/// A tag that has no attribute and is never closed is a nonterminal.
pub(super) fn strip_tags(text: &str) -> String {
    if !text.contains('<') {
        return text.to_owned();
    }
    let closed: FxHashSet<&str> =
        tokens(text).flat_map(|token| token.tag).filter(|t| t.closes).map(|t| t.name).collect();
    let mut out = String::with_capacity(text.len());
    let mut tokens = tokens(text);
    while let Some(token) = tokens.next() {
        let Some(tag) = token.tag else {
            out.push_str(token.source);
            continue;
        };
        let is_markup = closed.contains(tag.name) || tag.attributes.contains('=') || tag.is_empty();
        match tag.name.to_ascii_lowercase().as_str() {
            "br" | "hr" => out.push('\n'),
            _ if !is_markup => out.push_str(token.source),
            "p" | "div" | "li" | "tr" => out.push('\n'),
            "td" | "th" => out.push(' '),
            _ if tag.closes => {}
            "img" => out.extend(formula_of_picture(tag).map(|source| format!("\\({source}\\)"))),
            "sup" if !tokens.clone().next().is_some_and(|next| next.source.starts_with(['\'', '′', '’'])) => {
                out.push('^')
            }
            "math" => out.push_str(&formula(element(tag, &mut tokens))),
            "script" if tag.attribute("type").is_some_and(|kind| kind.starts_with("math/tex")) => {
                let source: String = element(tag, &mut tokens).map(|token| token.source).collect();
                out.push_str(&format!("\\({source}\\)"));
            }
            _ if is_hidden(tag) => element(tag, &mut tokens).for_each(drop),
            _ => {}
        }
    }
    out
}

/// Whether an element is no part of the text: code, what is struck out, or a formula's drawn copy.
pub(in crate::document) fn is_hidden(tag: Tag<'_>) -> bool {
    ["style", "head", "del", "strike", "svg"].iter().any(|name| tag.is(name))
        || (tag.is("script") && !tag.attribute("type").is_some_and(|kind| kind.starts_with("math/tex")))
        || tag.attribute("class").is_some_and(|class| class == "katex-html" || class == "MathJax_Preview")
        || tag.is("mjx-math")
}

/// Editors that draw a formula as a picture keep its source beside it.
pub(in crate::document) fn formula_of_picture(tag: Tag<'_>) -> Option<&str> {
    let is_formula = |class: &str| ["tex", "math", "equation"].iter().any(|word| class.contains(word));
    let alt = tag
        .attribute("alt")
        .filter(|alt| alt.contains('\\') || tag.attribute("class").is_some_and(is_formula));
    tag.attribute("data-equation-content").or(alt)
}

/// MathML's source, where an annotation holds it, or else its text.
fn formula<'a>(inside: impl Iterator<Item = Token<'a>>) -> String {
    let (mut text, mut is_annotated) = (String::new(), false);
    for token in inside {
        match token.tag {
            Some(tag) if tag.is("annotation") && !tag.closes => (text, is_annotated) = (String::new(), true),
            Some(_) => {}
            None => text.push_str(token.source),
        }
    }
    if is_annotated { format!("\\({}\\)", text.replace('\n', " ")) } else { text }
}
