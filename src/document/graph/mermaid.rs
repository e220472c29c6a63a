//! Mermaid's flowcharts and state diagrams.

use super::builder::Builder;
use crate::document::markup::plain;
use crate::document::{Fault, Place};

/// Statements about looks.
const PASSED_OVER: [&str; 9] =
    ["style", "classDef", "class", "linkStyle", "click", "direction", "subgraph", "end", "note"];

pub(super) fn opens(line: &str) -> bool {
    let mut words = line.split([' ', '\t', ';']).filter(|word| !word.is_empty());
    match (words.next(), words.next()) {
        (Some("graph" | "flowchart"), Some("LR" | "RL" | "TD" | "TB" | "BT")) | (Some("flowchart"), None) => {
            true
        }
        (Some(word), None) => word.starts_with("stateDiagram"),
        _ => false,
    }
}

/// Reads the diagram that opens `text`, and returns its length.
pub(super) fn read(text: &str, builder: &mut Builder<'_>) -> Result<usize, Fault> {
    // Nothing closes a diagram in plain text. It ends before a heading, or a paragraph that is no statement.
    let mut follows_gap = false;
    let goes_on = |line: &&str| {
        let is_statement = line.starts_with([' ', '\t', '\n', '%'])
            || PASSED_OVER.contains(&id(line).0)
            || id(line).1.trim_start().starts_with(['[', '(', '{', '-', '=', '&'])
            || (id(line).1.trim_start().starts_with(':') && !line.trim_end().ends_with(':'));
        let is_prose = std::mem::replace(&mut follows_gap, line.trim().is_empty()) && !is_statement;
        !is_prose && !line.starts_with('#')
    };
    let length = text.split_inclusive('\n').take_while(goes_on).map(str::len).sum();
    let has_states = text.trim_start().starts_with("state");
    let (mut rest, mut line) = (&text[..length], 0);
    rest = &rest[rest.find([';', '\n']).unwrap_or(rest.len())..];
    loop {
        let start = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ';');
        line += rest[..rest.len() - start.len()].matches('\n').count();
        if start.is_empty() {
            return Ok(length);
        }
        let place = builder.place(line);
        rest = if start.starts_with("%%") || PASSED_OVER.contains(&id(start).0) {
            line_and_rest(start).1
        } else if has_states {
            let (statement, after) = line_and_rest(start);
            state_statement(statement, builder, place)?;
            after
        } else {
            flow_statement(start, builder, place)
                .or_else(|fault| builder.pass_over(fault).map(|()| line_and_rest(start).1))?
        };
        line += start[..start.len() - rest.len()].matches('\n').count();
    }
}

fn line_and_rest(text: &str) -> (&str, &str) {
    text.split_at(text.find('\n').unwrap_or(text.len()))
}

fn id(text: &str) -> (&str, &str) {
    let text = text.trim_start_matches([' ', '\t']);
    text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()))
}

/// What a label prints. Mermaid writes entities as `#gt;` and `#36;`.
fn text_of(label: &str) -> String {
    let label = label.trim();
    let unquoted =
        |text: &'_ str, quote: char| Some(text.strip_prefix(quote)?.strip_suffix(quote)?.to_owned());
    let label = unquoted(label, '"').map_or(label.to_owned(), |inner| unquoted(&inner, '`').unwrap_or(inner));
    let mut parts = label.split('#');
    let mut out = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (name, after) = id(part);
        out.push_str(
            match after.starts_with(';')
                && !name.is_empty()
                && !part.starts_with([' ', '\t'])
                && !out.ends_with('&')
            {
                true if name.parse::<u32>().is_ok() => "&#",
                true => "&",
                false => "#",
            },
        );
        out.push_str(part);
    }
    plain(&out.replace("\\n", "\n")).into_owned()
}

/// `a --> b : label`, `a : a line of its label`, or `state "label" as a`.
fn state_statement(statement: &str, builder: &mut Builder<'_>, place: Place) -> Result<(), Fault> {
    let described = statement.strip_prefix("state ").and_then(|rest| rest.rsplit_once(" as "));
    let (head, label) =
        described.map(|(label, id)| (id, label)).or(statement.split_once(':')).unwrap_or((statement, ""));
    match head.split_once("-->") {
        _ if head.contains("[*]") || head.trim() == "}" => {}
        Some((from, to)) => {
            let (from, to) = (builder.vertex(from.trim(), place)?, builder.vertex(to.trim(), place)?);
            builder.edge(from, to, &text_of(label), place)?;
        }
        None => {
            let vertex = builder.vertex(id(head.strip_prefix("state ").unwrap_or(head)).0, place)?;
            builder.graph.vertices[vertex].label.extend([&text_of(label), "\n"]);
        }
    }
    Ok(())
}

/// A chain of nodes and links. Returns the text after it.
fn flow_statement<'t>(text: &'t str, builder: &mut Builder<'_>, place: Place) -> Result<&'t str, Fault> {
    let unreadable = || {
        let fix = "write a node as `I0[\"S -> . a\"]` and an edge as `I0 -->|a| I1`";
        Fault::new(place, "this line of the Mermaid diagram cannot be read", fix)
    };
    let (mut rest, mut group, mut sources, mut label) = (text, Vec::new(), Vec::new(), String::new());
    loop {
        let (name, after) = Some(id(rest)).filter(|(name, _)| !name.is_empty()).ok_or_else(unreadable)?;
        let vertex = builder.vertex(name, place)?;
        rest = after.trim_start_matches(' ');
        if rest.starts_with(['[', '(', '{']) {
            let (label, after) = shape(rest).ok_or_else(unreadable)?;
            builder.label(vertex, text_of(label), place);
            rest = after;
        }
        rest = rest.strip_prefix(":::").map_or(rest, |class| id(class).1).trim_start_matches([' ', '\t']);
        builder.edges(&sources, &[vertex], &label, place)?;
        group.push(vertex);
        if let Some(after) = rest.strip_prefix('&') {
            rest = after;
            continue;
        }
        if rest.is_empty() || rest.starts_with(['\n', ';', '%']) {
            return Ok(rest);
        }
        let (written, after) = link(rest).ok_or_else(unreadable)?;
        (sources, label, rest) = (std::mem::take(&mut group), text_of(written), after);
    }
}

/// The label inside a node's brackets, and the text after them.
fn shape(text: &str) -> Option<(&str, &str)> {
    let inside = text.trim_start_matches(['[', '(', '{']);
    let depth = text.len() - inside.len();
    if let Some(quoted) = inside.trim_start_matches(' ').strip_prefix('"') {
        let (label, after) = text.split_at(text.len() - quoted.len() + quoted.find('"')? + 1);
        return Some((&label[depth..], after.trim_start_matches([' ', ']', ')', '}'])));
    }
    let closer = |opener: char| match opener {
        '[' => ']',
        '(' => ')',
        _ => '}',
    };
    inside.split_once(&text[..depth].chars().rev().map(closer).collect::<String>())
}

/// The label of `-->|a|` or `-- a -->`, and the text after the link.
fn link(text: &str) -> Option<(&str, &str)> {
    let after = text.trim_start_matches(['-', '=', '.']);
    if text.len() - after.len() < 2 {
        return None;
    }
    let Some(after) = after
        .strip_prefix('>')
        .or(Some(after).filter(|_| text.starts_with("---") && !after.starts_with('"')))
    else {
        let head = if text.starts_with('=') {
            "==>"
        } else if text.starts_with("-.") {
            ".->"
        } else {
            "-->"
        };
        return text[2..].split_once(head).filter(|(label, _)| !label.contains('\n'));
    };
    match after.trim_start_matches(' ').strip_prefix('|') {
        Some(label) if label.starts_with('"') => label[1..].split_once("\"|"),
        Some(label) => label.split_once('|'),
        None => Some(("", after)),
    }
}
