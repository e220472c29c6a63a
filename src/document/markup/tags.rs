//! HTML tags.
//!
//! A browser would swallow the nonterminal `<S>`, and everything from the terminal in `E<E` to the next `>`.
//! So this file decides which `<` may open a tag, and html5gum reads the tag.

use std::collections::BTreeMap;
use std::str::FromStr;

use html5gum::{DefaultEmitter, HtmlString, Spanned, Tokenizer};
use rustc_hash::FxHashSet;

use super::scripts::Script;

/// An opening or closing tag.
#[derive(Debug)]
pub(in crate::document) struct Tag<'a> {
    /// In the letter case in which it was typed.
    pub name: &'a str,
    attributes: BTreeMap<HtmlString, Spanned<HtmlString, usize>>,
    pub closes: bool,
    /// Whether the tag is its own end, as `<br/>` is.
    is_empty: bool,
}

/// Text or a tag.
#[derive(Debug)]
pub(in crate::document) struct Token<'a> {
    pub source: &'a str,
    pub offset: usize,
    pub tag: Option<Tag<'a>>,
}

impl Tag<'_> {
    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        std::str::from_utf8(self.attributes.get(name.as_bytes())?).ok()
    }

    pub fn number<N: FromStr>(&self, attribute: &str) -> Option<N> {
        self.attribute(attribute)?.trim().parse().ok()
    }

    /// Whether an attribute has a value. The words in `<list of items>` have none.
    pub fn has_attributes(&self) -> bool {
        self.attributes.values().any(|value| !value.is_empty())
    }

    /// Whether the element is no part of the text: code, what is struck out, or a formula's drawn copy.
    pub fn is_hidden(&self) -> bool {
        let style = self.attribute("style").unwrap_or_default().replace(' ', "");
        ["style", "head", "del", "strike", "svg", "mjx-math"].iter().any(|name| self.is(name))
            || (self.is("script") && !self.holds_latex())
            || matches!(self.attribute("class"), Some("katex-html" | "MathJax_Preview"))
            || (!self.is("p")
                && !self.is("li")
                && (style.contains("line-through") || style.contains("display:none")))
    }

    fn holds_latex(&self) -> bool {
        self.attribute("type").is_some_and(|kind| kind.starts_with("math/tex"))
    }

    /// The LaTeX that an editor keeps beside a formula that it draws as a picture.
    pub fn formula(&self) -> Option<&str> {
        let is_formula = |class: &str| ["tex", "math", "equation"].iter().any(|word| class.contains(word));
        let is_source = |alt: &&str| alt.contains('\\') || self.attribute("class").is_some_and(is_formula);
        self.attribute("data-equation-content").or(self.attribute("alt").filter(is_source))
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
        let next = rest.bytes().skip(1).position(|byte| byte == b'<').map_or(rest.len(), |at| at + 1);
        let (tag, length) = tag(rest, next).map_or((None, next), |(tag, length)| (Some(tag), length));
        offset += length;
        Some(Token { source: &rest[..length], offset: offset - length, tag })
    })
}

/// The tag that opens `text`, and its length. It runs past the `next` angle bracket only inside quotes.
fn tag(text: &str, next: usize) -> Option<(Tag<'_>, usize)> {
    const LONGEST_OVERRUN: usize = 300;
    const VOID: [&str; 7] = ["img", "br", "hr", "input", "embed", "meta", "link"];
    let inside = text.strip_prefix("</").or(text.strip_prefix('<'))?;
    let (name, after) =
        inside.split_at(inside.find(|c: char| !c.is_ascii_alphanumeric() && !":-_".contains(c))?);
    if !name.starts_with(char::is_alphabetic) || !after.starts_with([' ', '\t', '\n', '/', '>']) {
        return None;
    }
    let overrun = if text[..next].contains(['"', '\'']) { LONGEST_OVERRUN } else { 0 };
    let bytes = &text.as_bytes()[..text.len().min(next + overrun)];
    let mut read = Tokenizer::new_with_emitter(bytes, DefaultEmitter::<usize>::new_with_span()).flatten();
    let (tag, span) = match read.find(|token| !matches!(token, html5gum::Token::Error(_)))? {
        html5gum::Token::StartTag(tag) if !tag.attributes.keys().any(|key| key.contains(&b'<')) => {
            let is_empty = tag.self_closing || (VOID.contains(&name) && !tag.attributes.is_empty());
            (Tag { name, attributes: tag.attributes, closes: false, is_empty }, tag.span)
        }
        html5gum::Token::EndTag(tag) => {
            (Tag { name, attributes: BTreeMap::new(), closes: true, is_empty: false }, tag.span)
        }
        _ => return None,
    };
    text.get(..span.end)?.ends_with('>').then_some((tag, span.end))
}

/// Consumes the element that `open` began, and returns the tokens inside it.
pub(in crate::document) fn element<'a>(
    open: &Tag<'a>,
    tokens: &mut impl Iterator<Item = Token<'a>>,
) -> impl Iterator<Item = Token<'a>> {
    let mut depth = usize::from(!open.is_empty);
    std::iter::from_fn(move || {
        let token = if depth > 0 { tokens.next()? } else { return None };
        match token.tag.as_ref().filter(|tag| tag.is(open.name) && !tag.is_empty) {
            Some(tag) if tag.closes => depth -= 1,
            // A script is only text, whatever tags it mentions.
            Some(tag) if !tag.is("script") => depth += 1,
            _ => {}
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
        let is_markup = closed.contains(tag.name) || tag.has_attributes() || tag.is_empty;
        let following = || tokens.clone().next().map_or("", |next| next.source);
        match tag.name.to_ascii_lowercase().as_str() {
            "br" | "hr" => out.push('\n'),
            _ if !is_markup => out.push_str(token.source),
            "p" | "div" | "li" | "tr" => out.push('\n'),
            "td" | "th" => out.push(' '),
            _ if tag.closes => {}
            "img" => out.extend(tag.formula().map(|source| format!("\\({source}\\)"))),
            "sup" => out.extend(Script::Raised.mark(&out, following())),
            "sub" => out.extend(Script::Lowered.mark(&out, following())),
            "math" => out.push_str(&formula(element(&tag, &mut tokens))),
            "script" if tag.holds_latex() => {
                let source: String = element(&tag, &mut tokens).map(|token| token.source).collect();
                out.push_str(&format!("\\({source}\\)"));
            }
            name if name == "s" || tag.is_hidden() => element(&tag, &mut tokens).for_each(drop),
            _ => {}
        }
    }
    out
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
