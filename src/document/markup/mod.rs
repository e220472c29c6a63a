//! Inline markup to plain Unicode: HTML tags, entities, math, LaTeX commands, emphasis.
//!
//! `*`, `$`, `<X>`, `_`, `#` and `|` are often grammar symbols, so each is markup only where it could
//! hardly be anything else.

mod commands;
mod scripts;
pub(super) mod tags;
pub(super) mod tex;

use std::borrow::Cow;

pub(super) use super::characters::fold;
pub(super) use commands::is_command;
pub(super) use scripts::{Script, labelled_arrow};

/// How much markup to expect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Plain text, code, or a string in JSON: only what is unmistakable.
    Typed,
    /// Also `*a*`, `_a_` and a backslash before any punctuation.
    Markdown,
}

/// `text` without inline markup. `<br>` and `\\` become line feeds.
///
/// A text that is nothing but elements, such as `<b></b>`, stays as it is, so that it cannot vanish unnoticed.
pub(crate) fn plain(text: &str) -> Cow<'_, str> {
    if shows_nothing(text) { Cow::Borrowed(text) } else { strip(text, Dialect::Typed) }
}

/// Whether `text` is nothing but elements or comments that a page would not show.
pub(crate) fn shows_nothing(text: &str) -> bool {
    text.trim_start().starts_with('<')
        && (text.contains("</") || text.contains("<!--"))
        && strip(text, Dialect::Typed).trim().is_empty()
}

pub(super) fn strip(text: &str, dialect: Dialect) -> Cow<'_, str> {
    // `→`, `·` and `ε` are everywhere and need nothing done; wide forms start at U+F000.
    let may_be_markup =
        |byte: u8| matches!(byte, b'<' | b'&' | b'\\' | b'$' | b'*' | b'_' | b'`' | b'~' | 0xef..);
    if text.len() < 2
        || !(text.bytes().any(may_be_markup) || (dialect == Dialect::Markdown && text.contains("](")))
    {
        return Cow::Borrowed(text);
    }
    let untagged = tags::strip_tags(text);
    let decoded = fold(&html_escape::decode_html_entities(&untagged));
    let mut out = String::with_capacity(text.len());
    // Bold type may span the lines of a cell.
    let bold = decoded.strip_prefix("**").and_then(|inside| inside.strip_suffix("**"));
    let decoded = bold.filter(|inside| inside.contains('\n') && !inside.contains("**")).unwrap_or(&decoded);
    for line in decoded.split_inclusive('\n') {
        Spans { line, at: 0, dialect, closers: Vec::new(), unclosed: Vec::new() }.write(&mut out);
    }
    if out == text { Cow::Borrowed(text) } else { Cow::Owned(out) }
}

/// A walk along one line.
struct Spans<'a> {
    line: &'a str,
    at: usize,
    dialect: Dialect,
    /// The offset and length of the marks that close the open emphases.
    closers: Vec<(usize, usize)>,
    /// Marks that do not occur again, so that the line is searched for each only once.
    unclosed: Vec<&'static str>,
}

impl<'a> Spans<'a> {
    fn write(mut self, out: &mut String) {
        while let Some(c) = self.line[self.at..].chars().next() {
            self.closers.retain(|&(at, _)| at >= self.at);
            let closer = self.closers.iter().find(|&&(at, _)| at == self.at).map(|&(_, length)| length);
            let taken = closer.or_else(|| match c {
                '`' => self.code(out),
                '$' => self.dollars(out),
                '\\' => self.backslash(out),
                '*' => self.emphasis(),
                '~' => self.tildes(out).or_else(|| self.emphasis()),
                '[' => self.link(),
                '_' => self.subscript(out).or_else(|| self.emphasis()),
                '&' if self.line[self.at + 1..].trim_start_matches(' ').starts_with('\\') => Some(1),
                _ => None,
            });
            if taken.is_none() {
                out.push(c);
            }
            self.at += taken.unwrap_or(c.len_utf8());
        }
    }

    fn rest(&self) -> &'a str {
        &self.line[self.at..]
    }

    fn follows_word(&self) -> bool {
        self.line[..self.at].ends_with(|c: char| c.is_ascii_alphanumeric())
    }

    /// The text between `open`, which stands here, and the next `close`.
    fn between(&mut self, open: &str, close: &'static str) -> Option<&'a str> {
        let rest = self.rest().strip_prefix(open).filter(|_| !self.unclosed.contains(&close))?;
        let is_escaped =
            |at: usize| rest[..at].ends_with('\\') && !rest[..at].ends_with("\\\\") && close != "`";
        let mut starts = rest.match_indices(&close[..1]).map(|(at, _)| at);
        let end = starts.find(|&at| rest[at..].starts_with(close) && !is_escaped(at));
        if end.is_none() {
            self.unclosed.push(close);
        }
        Some(&rest[..end?])
    }

    /// A backtick after a letter is a prime.
    fn code(&mut self, out: &mut String) -> Option<usize> {
        let mark = if self.rest().starts_with("``") { "``" } else { "`" };
        let code = self.between(mark, mark).filter(|code| !code.is_empty() && !self.follows_word())?;
        out.push_str(&code.replace("\\|", "|"));
        Some(code.len() + 2 * mark.len())
    }

    fn dollars(&mut self, out: &mut String) -> Option<usize> {
        if self.rest().trim_end() == "$$$" {
            out.push('$');
            return Some(3);
        }
        let (math, marks) = match self.between("$$", "$$") {
            Some(math) => (math, 4),
            None => (self.between("$", "$").filter(|math| self.is_math(math))?, 2),
        };
        let source = math.strip_prefix('`').and_then(|math| math.strip_suffix('`')).unwrap_or(math);
        out.push_str(&tex::to_text(source));
        Some(math.len() + marks)
    }

    /// Whether the two dollars around `inner` delimit math, rather than being end markers.
    fn is_math(&self, inner: &str) -> bool {
        let is_whole_line = self.line.trim().len() == inner.len() + 2;
        match inner.trim().chars().count() {
            0 => false,
            1 if is_whole_line || inner.len() == 1 => true,
            _ if inner.starts_with([']', '}']) => false,
            _ if inner.contains('\\') || inner.contains("_{") => true,
            _ if is_whole_line => self.dialect == Dialect::Markdown || !inner.contains([' ', '#', '|']),
            _ if inner.starts_with([',', '/', ';', '|']) || inner.contains("  ") => false,
            _ if inner.starts_with(' ') && inner.ends_with(' ') => inner.contains('_'),
            _ => !inner.starts_with([' ', ')']) && !inner.ends_with([' ', ',', '/', '{']),
        }
    }

    fn backslash(&mut self, out: &mut String) -> Option<usize> {
        if let Some(math) = self.between("\\(", "\\)").or_else(|| self.between("\\[", "\\]")) {
            out.push_str(&tex::to_text(math));
            return Some(math.len() + 4);
        }
        let rest = self.rest();
        let (name, after) = tex::command(rest);
        let escaped = match name {
            "\\" => "\n",
            "" | "\n" if self.dialect == Dialect::Markdown => name,
            "*" | "$" | "|" | "_" | "{" | "}" | "#" | "&" | "%" => name,
            _ if self.dialect == Dialect::Markdown
                && name.starts_with(|c: char| c.is_ascii_punctuation()) =>
            {
                name
            }
            _ if is_command(name) => {
                let length = rest.len() - tex::skip_groups(after).len();
                out.push_str(&tex::to_text(&rest[..length]));
                return Some(length);
            }
            _ => return None,
        };
        out.push_str(escaped);
        Some(1 + name.len())
    }

    /// `I_{10}` outside math.
    fn subscript(&self, out: &mut String) -> Option<usize> {
        let digits = self.rest().strip_prefix("_{")?;
        let count = digits.bytes().take_while(u8::is_ascii_digit).count();
        digits[count..].starts_with('}').then(|| {
            out.push_str(&digits[..count]);
            count + 3
        })
    }

    /// A subscript between tildes, as in `I~0~` and `⇒~rm~`. Elsewhere a tilde may be a terminal.
    fn tildes(&self, out: &mut String) -> Option<usize> {
        let rest = &self.rest()[1..];
        let (script, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_alphanumeric).count());
        let mark = Script::Lowered.mark(out, script);
        let is_index = self.follows_word() && script.parse::<u32>().is_ok();
        (after.starts_with('~') && (is_index || mark.is_some())).then(|| {
            out.extend(mark.into_iter().chain(script.chars()));
            script.len() + 2
        })
    }

    /// A link shows only its words. `[S](a)` is none, for it leads to no page and no heading.
    fn link(&mut self) -> Option<usize> {
        const LONGEST: usize = 500;
        let rest = &self.rest()[..self.rest().floor_char_boundary(LONGEST)];
        let (words, after) = rest.split_once(']').filter(|_| self.closers.len() <= 2)?;
        let (address, _) = after.strip_prefix('(')?.split_once(')')?;
        let is_address = address.starts_with("http") || (address.starts_with('#') && address.len() > 2);
        (is_address && !address.contains(' ')).then(|| {
            self.closers.push((self.at + words.len(), address.len() + 3));
            1
        })
    }

    /// Emphasis opens before a word and closes after one: `id*id*id` and `*id*(id)` hold none.
    fn emphasis(&mut self) -> Option<usize> {
        let mark =
            ["***", "**", "__", "~~", "*", "_"].into_iter().find(|mark| self.rest().starts_with(mark))?;
        let is_markdown = self.dialect == Dialect::Markdown;
        if self.closers.len() > 2 || (self.follows_word() && !(is_markdown && mark == "**")) {
            return None;
        }
        let inner = self.between(mark, mark)?;
        let end = self.at + mark.len() + inner.len();
        let next = self.line[end + mark.len()..].chars().next().unwrap_or(' ');
        // Some editors show a line in bold even if spaces stand before its closing mark.
        let is_bold_line = is_markdown && mark == "**" && self.at == 0 && next.is_whitespace();
        let is_tight = !inner.is_empty()
            && if is_bold_line { inner.trim_start() } else { inner.trim() }.len() == inner.len();
        // In `*GOTO*(I0, a) = I1` the brackets hold arguments, while in `*id*(id)` they are terminals.
        let is_function =
            next == '(' && inner.len() > 3 && self.line[end..].bytes().take(100).any(|byte| byte == b'=');
        let is_word = inner.starts_with(char::is_alphabetic) && !inner.ends_with(['+', '/', '=', '(', ',']);
        let closes = match mark {
            "*" | "_" => {
                is_word
                    && (is_markdown
                        || (mark == "*" && inner.len() > 1 && inner.chars().all(char::is_alphabetic)))
                    && (next.is_whitespace() || is_function || ",.;:]})·•".contains(next))
            }
            "~~" => is_markdown,
            _ => is_markdown || (mark != "__" && !next.is_alphanumeric()),
        };
        if !(is_tight && closes) {
            return None;
        }
        if mark == "~~" {
            // What is struck out is not part of the answer.
            return Some(inner.len() + 4);
        }
        self.closers.push((end, mark.len()));
        Some(mark.len())
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case(r"$S' \to \cdot S$", "S' → · S")]
    #[case(r"aaa+$\$$", "aaa+$")]
    #[case(r"$\text{\textdollar}$", "$")]
    #[case(r"ACTION:$+$", "ACTION:+")]
    #[case(r"$I_{10}$, \(s_3\), I<sub>0</sub>, I_{12}", "I10, s3, I0, I12")]
    #[case(r"\langle A \rangle \rightarrow \textbf{g}\mathtt{+}", "⟨ A ⟩ → g+")]
    #[case(r"$T \mathop{\star} F^\prime$ \* **id** *id*", "T * F' * id id")]
    #[case("s1 <br> r3 &rarr; `a*b`", "s1 \n r3 → a*b")]
    #[case(r"$I_0 \xrightarrow{a} I_1$", "I0 --a--> I1")]
    #[case(r"S $\Rightarrow$~rm~ B, I~10~, b<sup>i</sup>, ⇒<sub>lm</sub>", "S ⇒_rm B, I10, b^i, ⇒_lm")]
    #[case(r"$S \overset{*}{\Rightarrow} a \xRightarrow[rm]{} b$", "S ⇒^* a ⇒ b")]
    #[case("s3 <s>r1</s><span style='text-decoration: line-through' title='a<b'>r2</span>", "s3 ")]
    #[case("E<E <br> A 🡪 b", "E<E \n A → b")]
    #[case(r"$0\hspace{2mm}2 \underbrace{a B}_{handle}$ b\textsuperscript{+}", "0 2 a B b^+")]
    #[case("ｓ３，𝑆", "s3,S")]
    #[case(
        r#"<span class="katex"><math><mi>r</mi><annotation encoding="application/x-tex">r_2</annotation></math><span class="katex-html" aria-hidden="true"><span>r</span>2</span></span>"#,
        "r2"
    )]
    fn markup_goes(#[case] typed: &str, #[case] meant: &str) {
        assert_eq!(strip(typed, Dialect::Typed), meant);
        assert_eq!(strip(typed, Dialect::Markdown), meant);
    }

    #[rstest]
    #[case("id*id*id$")]
    #[case("*id*(id)$")]
    #[case("*a*$")]
    #[case("T -> T * F * G")]
    #[case("<S> -> <a> <b> <X> $")]
    #[case("[S->.a,$],[A->.b,$]")]
    #[case("{$,a} {b,$}")]
    #[case("$ 0 list2 ;4 s1")]
    #[case("$0(2(2S3)4   ))$   shift")]
    #[case("S` -> .S, S` -> S.")]
    #[case("a~b~c [S](a)")]
    #[case("my_list_tail -> a && b")]
    fn grammar_symbols_stay(#[case] text: &str) {
        assert_eq!(strip(text, Dialect::Typed), text);
        assert_eq!(strip(text, Dialect::Markdown), text);
    }

    #[rstest]
    #[case("see [the table](https://example.org/t)", "see the table")]
    #[case("**S -> a  **", "S -> a  ")]
    #[case("*GOTO*(I0, *) = I1", "GOTO(I0, *) = I1")]
    fn markdown_has_more_markup(#[case] typed: &str, #[case] meant: &str) {
        assert_eq!(strip(typed, Dialect::Markdown), meant);
    }

    #[test]
    fn a_text_of_nothing_but_elements_does_not_vanish() {
        assert_eq!(plain("<b></b>"), "<b></b>");
        assert_eq!(plain("<br>"), "\n");
    }
}
