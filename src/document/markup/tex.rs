//! LaTeX text and math to plain Unicode, and the pieces of LaTeX's syntax.

use unicode_normalization::char::compose;

use super::commands::{Meaning, meaning};
use super::scripts::{Script, labelled_arrow};
use crate::document::characters::fold;

/// A label is a symbol or a few. The bound keeps labels inside labels from recursing far.
const LONGEST_LABEL: usize = 100;

/// The name after the backslash that opens `text`, and what follows it.
pub(in crate::document) fn command(text: &str) -> (&str, &str) {
    let text = text.strip_prefix('\\').unwrap_or(text);
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    text.split_at(if letters > 0 { letters } else { text.chars().next().map_or(0, char::len_utf8) })
}

/// The inside of the `{group}` that opens `text`, and what follows. An unclosed one takes all the text.
pub(in crate::document) fn group(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start_matches(' ').strip_prefix('{')?;
    let (mut depth, mut is_escaped) = (0_usize, false);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if is_escaped => {}
            b'{' => depth += 1,
            b'}' if depth == 0 => return Some((&text[..at], &text[at + 1..])),
            b'}' => depth -= 1,
            _ => {}
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    Some((text, ""))
}

/// A group, or else the single command or character that TeX would take for an argument.
pub(in crate::document) fn argument(text: &str) -> (&str, &str) {
    group(text).unwrap_or_else(|| {
        let text = text.trim_start_matches(' ');
        let after = if text.starts_with('\\') {
            command(text).1
        } else {
            text.get(first_length(text)..).unwrap_or("")
        };
        text.split_at(text.len() - after.len())
    })
}

fn first_length(text: &str) -> usize {
    text.chars().next().map_or(0, char::len_utf8)
}

/// The inside of the `[option]` that opens `text`, and what follows.
pub(in crate::document) fn option(text: &str) -> Option<(&str, &str)> {
    const LONGEST: usize = 400;
    let text = text.strip_prefix('[')?;
    let end = text.bytes().take(LONGEST).position(|byte| byte == b']')?;
    Some((&text[..end], &text[end + 1..]))
}

pub(in crate::document) fn skip_option(text: &str) -> &str {
    option(text).map_or(text, |(_, after)| after)
}

/// What follows the groups that open `text`.
pub(super) fn skip_groups(mut text: &str) -> &str {
    while let Some((_, after)) = group(text).filter(|_| text.starts_with('{')) {
        text = after;
    }
    text
}

/// What follows the extra space after `\\`, as in `\\[2pt]`. An item in brackets is no such option.
pub(in crate::document) fn skip_row_space(text: &str) -> &str {
    let is_length = |length: &str| length.starts_with(|c: char| c.is_ascii_digit() || "-.".contains(c));
    option(text).filter(|(length, _)| is_length(length)).map_or(text, |(_, after)| after)
}

/// What follows the options and the column specification of an environment.
pub(in crate::document) fn skip_settings<'a>(environment: &str, text: &'a str) -> &'a str {
    let count = match environment {
        "tabularx" | "tabular*" | "tabulary" | "xltabular" | "wrapfigure" | "wraptable" => 2,
        "array" | "alignat" | "alignat*" | "alignedat" | "minipage" | "multicols" | "adjustbox"
        | "minted" | "subfigure" | "subtable" | "multicols*" | "spacing" => 1,
        _ if is_table(environment) => 1,
        "table" | "table*" | "figure" | "enumerate" | "itemize" | "lstlisting" | "Verbatim"
        | "tikzpicture" | "figure*" | "tcolorbox" | "mdframed" => 0,
        _ => return text,
    };
    (0..count).fold(skip_option(text), |text, _| {
        let text = skip_option(text);
        group(text.trim_start()).map_or(text, |(_, after)| after)
    })
}

/// The body of an environment that has begun, and the text after its end.
pub(in crate::document) fn environment<'t>(name: &str, text: &'t str) -> (&'t str, &'t str) {
    let mut depth = 0_usize;
    for (at, _) in text.match_indices('\\') {
        let (word, after) = command(&text[at..]);
        let after = after.strip_prefix('{').and_then(|after| after.strip_prefix(name)?.strip_prefix('}'));
        match (word, after) {
            ("begin", Some(_)) => depth += 1,
            ("end", Some(after)) if depth == 0 => return (&text[..at], after),
            ("end", Some(_)) => depth -= 1,
            _ => {}
        }
    }
    text.split_at(text.len())
}

pub(in crate::document) fn is_table(environment: &str) -> bool {
    let name = environment.to_ascii_lowercase();
    name.contains("tabu") || name.contains("tblr") || name == "longtable" || name == "array"
}

/// What `source` prints. A line break in the source is a space, and `\\` is a line feed.
pub(in crate::document) fn to_text(source: &str) -> String {
    convert(source, ' ').trim_matches(' ').to_owned()
}

/// What `source` prints, with `line_end` for each line break in the source.
pub(in crate::document) fn convert(source: &str, line_end: char) -> String {
    let mut out = String::with_capacity(source.len());
    let (mut rest, mut is_quoted) = (source, false);
    while let Some(c) = rest.chars().next() {
        let after = &rest[c.len_utf8()..];
        rest = match c {
            '\\' => write_command(rest, &mut out),
            '_' | '^' => write_script(c, after, &mut out),
            // Two primes are a closing quote only after an opening one.
            '`' | '\'' if after.starts_with(c) && is_quoted == (c == '\'') => {
                is_quoted = !is_quoted;
                out.push(if is_quoted { '“' } else { '”' });
                &after[1..]
            }
            _ => {
                match c {
                    '{' | '}' | '$' => {}
                    '\n' => out.push(line_end),
                    '~' | '&' | '\t' => out.push(' '),
                    c => out.push(c),
                }
                after
            }
        };
    }
    fold(&out)
}

/// Subscripts join their base, as in `I10`; `S^\prime` is `S'`; other scripts keep their mark.
fn write_script<'a>(mark: char, text: &'a str, out: &mut String) -> &'a str {
    let start = text.trim_start_matches(['{', ' ']);
    let is_prime = start.starts_with("\\prime") || start.starts_with(['\'', '’', '′']);
    if !(is_prime || (mark == '_' && start.starts_with(|c: char| c.is_ascii_digit() || c == '\\'))) {
        out.push(mark);
    }
    text
}

fn write_command<'a>(text: &'a str, out: &mut String) -> &'a str {
    let (name, after) = command(text);
    match name {
        "hspace" => out.push(' '),
        "textsuperscript" => out.extend(Script::Raised.mark(out, after.trim_start_matches('{'))),
        "underbrace" => return write_braced(after, out),
        _ => {}
    }
    match meaning(name) {
        Some(Meaning::Text(symbol)) => out.push_str(symbol),
        Some(Meaning::Silent(count)) => return skip_arguments(name, count, after),
        Some(Meaning::Labelled(arrow)) => return write_labelled(arrow, after, out),
        None => return write_other(name, after, out),
    }
    after
}

/// What stands under a brace is only a remark on the text above it.
fn write_braced<'a>(text: &'a str, out: &mut String) -> &'a str {
    let start = &text[..text.floor_char_boundary(LONGEST_LABEL)];
    let Some((above, after)) = group(start).filter(|(_, after)| after.starts_with('_')) else { return text };
    out.push_str(&to_text(above));
    argument(&text[start.len() - after.len() + 1..]).1
}

fn skip_arguments<'a>(name: &str, count: usize, text: &'a str) -> &'a str {
    let text = match name {
        "left" | "right" => text.strip_prefix('.').unwrap_or(text),
        "cmidrule" if text.starts_with('(') => text.split_once(')').map_or("", |(_, after)| after),
        "makecell" | "shortstack" | "thead" | "toprule" | "midrule" | "bottomrule" => skip_option(text),
        "hspace" | "vspace" | "operatorname" | "includegraphics" => text.strip_prefix('*').unwrap_or(text),
        _ => text,
    };
    (0..count).fold(text, |text, _| argument(skip_option(text)).1)
}

fn write_labelled<'a>(arrow: Option<&'a str>, text: &'a str, out: &mut String) -> &'a str {
    let (label, after) = argument(skip_option(text));
    let (base, after) = arrow.map_or_else(|| argument(after), |arrow| (arrow, after));
    let short = |source: &str| if source.len() <= LONGEST_LABEL { to_text(source) } else { String::new() };
    out.push_str(&labelled_arrow(&short(base), &short(label)));
    after
}

const RULE_COMMANDS: [&str; 4] = ["rule", "prod", "production", "produce"];

/// Whether `\name` before `text` is like `\shift{3}` or `\r{2}`. A short name needs a number, as `\red` may be a colour.
fn names_action(name: &str, text: &str) -> bool {
    let is_number = || group(text).is_some_and(|(inside, _)| inside.parse::<u32>().is_ok());
    match name.to_ascii_lowercase().as_str() {
        "shift" | "reduce" | "goto" | "accept" => text.starts_with('{'),
        "s" | "sh" | "r" | "re" | "red" | "g" => is_number(),
        _ => false,
    }
}

fn write_other<'a>(name: &str, text: &'a str, out: &mut String) -> &'a str {
    const ACCENTS: [(&str, char); 6] = [
        ("'", '\u{301}'),
        ("`", '\u{300}'),
        ("^", '\u{302}'),
        ("\"", '\u{308}'),
        ("~", '\u{303}'),
        ("c", '\u{327}'),
    ];
    if let Some(&(_, accent)) = ACCENTS.iter().find(|(mark, _)| *mark == name) {
        let (base, after) = argument(text);
        if let Some(letter) = base.chars().last().filter(|_| base.len() <= 2).and_then(|c| compose(c, accent))
        {
            out.push(letter);
            return after;
        }
    }
    match name {
        "\\" => {
            out.push('\n');
            return skip_row_space(text);
        }
        "begin" | "end" => {
            let (environment, after) = argument(text);
            return if name == "begin" { skip_settings(environment, after) } else { after };
        }
        "verb" | "lstinline" if !text.starts_with('{') => {
            let (mark, code) = text.split_at(first_length(text));
            let (code, after) = code.split_once(mark).unwrap_or((code, ""));
            out.push_str(code);
            return after;
        }
        "(" | ")" | "[" | "]" | "!" | "/" | "-" => {}
        "," | ";" | ":" | "\n" => out.push(' '),
        ">" => out.push_str("  "),
        // A command that a course's style file defines says by its name that it is an action or a rule.
        _ if names_action(name, text) => out.extend([name, " "]),
        _ if RULE_COMMANDS.iter().any(|rule| name.eq_ignore_ascii_case(rule))
            && let Some((head, body)) =
                group(text).filter(|(head, body)| head.len() <= LONGEST_LABEL && body.starts_with('{')) =>
        {
            out.extend([&to_text(head), " → "]);
            return body;
        }
        // Any other private command with an argument decorates it; one without, such as `\id`, is its own name.
        _ if name.starts_with(char::is_alphabetic) && text.starts_with('{') && !text.starts_with("{}") => {}
        _ => out.push_str(name),
    }
    text
}
