//! Trees in the bracket notations of the LaTeX packages `forest` and `qtree`. Edges keep the children's order.

use super::builder::Builder;
use crate::document::markup::tex;
use crate::document::{Fault, Graph, Limits, Place};

/// The tree in the body of a `forest`, such as `[S [B [b]] [B, tier=low [b]]]`.
pub(in crate::document) fn forest(body: &str, place: Place, limits: &Limits) -> Result<Graph, Fault> {
    let mut builder = Builder::new(place, limits);
    // A phantom node only holds several trees side by side, and is no vertex.
    let mut open: Vec<Option<usize>> = Vec::new();
    let mut rest = until(body, |c| c == '[').1;
    while !rest.is_empty() {
        let (label, after) = until(&rest[1..], |c| matches!(c, '[' | ']' | ','));
        let (options, after) = until(after, |c| matches!(c, '[' | ']'));
        if rest.starts_with(']') {
            open.pop();
        } else if options.contains("phantom") {
            open.push(None);
        } else {
            open.push(Some(builder.child(open.last().copied().flatten(), &tex::to_text(label), place)?));
        }
        rest = after;
    }
    Ok(builder.graph)
}

/// The tree that follows `\Tree`, such as `[.S [.B b ] [.B b ] ]`, and the text after it.
pub(in crate::document) fn qtree<'t>(
    text: &'t str,
    place: Place,
    limits: &Limits,
) -> Result<(Graph, &'t str), Fault> {
    let mut builder = Builder::new(place, limits);
    let (mut open, mut rest) = (Vec::new(), text.trim_start());
    while rest.starts_with('[') || !(open.is_empty() || rest.is_empty()) {
        let after = if let Some(after) = rest.strip_prefix('[') {
            let (label, after) = label(after);
            open.push(builder.child(open.last().copied(), &label, place)?);
            after
        } else if let Some(after) = rest.strip_prefix(']') {
            // A node's label may also follow its closing bracket.
            let (label, after) = label(after);
            if let Some(vertex) = open.pop().filter(|_| !label.is_empty()) {
                builder.label(vertex, label, place);
            }
            after
        } else if rest.starts_with("\\edge") {
            rest.split_once(';').map_or("", |(_, after)| after)
        } else {
            let (leaf, after) = word(rest);
            // `!` opens a setting.
            if !rest.starts_with("!\\") {
                builder.child(open.last().copied(), &leaf, place)?;
            }
            after
        };
        if open.is_empty() {
            return Ok((builder.graph, after));
        }
        rest = after.trim_start();
    }
    Ok((builder.graph, rest))
}

/// The label that a dot opens, and the text after it.
fn label(text: &str) -> (String, &str) {
    text.strip_prefix('.').map_or((String::new(), text), word)
}

/// What the word or the `\node {label};` at the start of `text` prints, and the text after it.
fn word(text: &str) -> (String, &str) {
    if text.starts_with("\\node") {
        let (node, after) = until(text, |c| c == ';');
        let label = node.find('{').map_or("", |at| &node[at..]);
        return (tex::to_text(label), after.strip_prefix(';').unwrap_or(after));
    }
    let (word, after) = until(text, |c| c.is_whitespace() || matches!(c, '[' | ']'));
    (tex::to_text(word), after)
}

/// Cuts `text` at the first character that `ends` it and stands outside braces and math.
fn until(text: &str, ends: impl Fn(char) -> bool) -> (&str, &str) {
    let (mut depth, mut is_math, mut is_escaped) = (0_usize, false, false);
    let end = text.find(|c| {
        if std::mem::take(&mut is_escaped) {
            return false;
        }
        match c {
            '\\' => is_escaped = true,
            '{' => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            '$' => is_math = !is_math,
            c => return depth == 0 && !is_math && ends(c),
        }
        false
    });
    text.split_at(end.unwrap_or(text.len()))
}
