//! LaTeX's comments and a document's own macros, resolved without moving any line.

use rustc_hash::FxHashMap;

use crate::document::markup::is_command;
use crate::document::markup::tex::{argument, command, environment, group, option};
use crate::document::{Fault, Limits};

/// How many times a macro may lead to another.
const ROUNDS: usize = 6;

/// Environments in which `%` is text.
pub(super) const VERBATIM: [&str; 5] = ["verbatim", "Verbatim", "lstlisting", "minted", "alltt"];

struct Macro {
    arguments: usize,
    /// The first argument's default, which makes it optional.
    default: Option<String>,
    body: String,
}

/// The macros that a document defines, by name.
pub(super) struct Macros(FxHashMap<String, Macro>);

impl Macros {
    pub fn body(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(|definition| definition.body.as_str())
    }
}

/// `source` without comments and definitions, and with the defined macros replaced.
pub(super) fn expand(source: &str, limits: &Limits) -> Result<(String, Macros), Fault> {
    let mut macros = FxHashMap::default();
    let mut text = rewrite(&without_comments(source), limits, |name, after, _| {
        if let Some(after) = skip_unprinted(name, after) {
            return Some(after);
        }
        let (name, definition, after) = definition(name, after)?;
        // A redefined standard symbol, such as a bolder `\cdot`, still means the same.
        if !is_command(name) {
            macros.insert(name.to_owned(), definition);
        }
        Some(after)
    })?;
    for _ in 0..if macros.is_empty() { 0 } else { ROUNDS } {
        let expanded =
            rewrite(&text, limits, |name, after, out| Some(macros.get(name)?.write(after, out, limits)))?;
        if expanded == text {
            break;
        }
        text = expanded;
    }
    Ok((text, Macros(macros)))
}

fn without_comments(source: &str) -> String {
    let mut out = String::with_capacity(source.len());
    let mut is_verbatim = false;
    for line in source.lines() {
        if VERBATIM.iter().any(|name| line.contains(name))
            && (line.contains("\\begin") || line.contains("\\end"))
        {
            is_verbatim = !line.contains("\\end");
        }
        let is_comment = |at: usize| {
            let backslashes = line[..at].bytes().rev().take_while(|&byte| byte == b'\\').count();
            !is_verbatim && backslashes % 2 == 0 && !line[at..].starts_with("%empty")
        };
        let end = line.match_indices('%').map(|(at, _)| at).find(|&at| is_comment(at));
        out.push_str(&line[..end.unwrap_or(line.len())]);
        out.push('\n');
    }
    out
}

/// The text after the passage that `\iffalse` or `\begin{comment}` opens, if `\name` is one of them.
fn skip_unprinted<'t>(name: &str, text: &'t str) -> Option<&'t str> {
    match name {
        "begin" => text.strip_prefix("{comment}").map(|text| environment("comment", text).1),
        "iffalse" => {
            let mut commands = text.match_indices('\\').map(|(at, _)| command(&text[at..]));
            Some(commands.find(|(name, _)| matches!(*name, "fi" | "else")).map_or("", |(_, after)| after))
        }
        _ => None,
    }
}

/// Offers each command to `replace`, which writes its replacement and returns the text after it.
fn rewrite(
    text: &str,
    limits: &Limits,
    mut replace: impl for<'t> FnMut(&str, &'t str, &mut String) -> Option<&'t str>,
) -> Result<String, Fault> {
    let mut out = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(at) = rest.find('\\') {
        out.push_str(&rest[..at]);
        let (name, after) = command(&rest[at..]);
        let replaced = replace(name, after, &mut out);
        let taken = &rest[at..rest.len() - replaced.unwrap_or(after).len()];
        match replaced {
            Some(_) => out.extend(taken.matches('\n')),
            None => out.push_str(taken),
        }
        rest = replaced.unwrap_or(after);
        limits.check_expansion(out.len())?;
    }
    Ok(out + rest)
}

/// The macro that `\definer` defines in `text`, and the text after its definition.
fn definition<'t>(definer: &str, text: &'t str) -> Option<(&'t str, Macro, &'t str)> {
    const DEFINERS: [&str; 6] =
        ["newcommand", "renewcommand", "providecommand", "DeclareMathOperator", "def", "let"];
    if !DEFINERS.contains(&definer) {
        return None;
    }
    let (name, mut rest) = argument(text.strip_prefix('*').unwrap_or(text));
    let (mut arguments, mut default) = (0, None);
    if let Some((count, after)) = option(rest) {
        (arguments, rest) = (count.trim().parse().unwrap_or(0).min(9), after);
    }
    if let Some((value, after)) = option(rest) {
        (default, rest) = (Some(value.replace('\n', " ")), after);
    }
    while let [b'#', digit @ b'1'..=b'9', ..] = rest.as_bytes() {
        (arguments, rest) = (usize::from(digit - b'0'), &rest[2..]);
    }
    let (body, after) = group(rest.trim_start()).unwrap_or_else(|| argument(rest.trim_start_matches('=')));
    Some((command(name.trim()).0, Macro { arguments, default, body: body.replace('\n', " ") }, after))
}

impl Macro {
    fn write<'t>(&self, mut text: &'t str, out: &mut String, limits: &Limits) -> &'t str {
        let mut values = Vec::new();
        for index in 0..self.arguments {
            let (value, after) = match self.default.as_deref().filter(|_| index == 0) {
                Some(default) => option(text).unwrap_or((default, text)),
                None => argument(text),
            };
            values.push(value.replace('\n', " "));
            text = after;
        }
        let mut parts = self.body.split('#');
        out.push_str(parts.next().unwrap_or_default());
        for part in parts {
            let index = part.bytes().next().and_then(|digit| digit.checked_sub(b'1'));
            let value = index.and_then(|index| values.get(usize::from(index)));
            match value.filter(|_| !out.ends_with('\\') && limits.check_expansion(out.len()).is_ok()) {
                Some(value) => {
                    end_command(out, value);
                    out.push_str(value);
                    end_command(out, &part[1..]);
                    out.push_str(&part[1..]);
                }
                None => out.extend(["#", part]),
            }
        }
        end_command(out, text);
        text
    }
}

/// Keeps a command at the end of `out` from running into the letters of `next`.
fn end_command(out: &mut String, next: &str) {
    let is_letter = |c: char| c.is_ascii_alphabetic();
    if next.starts_with(is_letter) && out.ends_with(is_letter) {
        out.push_str("{}");
    }
}
