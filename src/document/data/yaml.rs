//! YAML, with places and spellings.
//!
//! serde gives either a value's type or its spelling, never both. So a first pass learns the shape,
//! counting values as aliases expand, and a second asks for every scalar as a string.

use std::borrow::Cow;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, Visitor};

use super::json;
use super::retyped::read_or_retyped;
use crate::document::place::LineIndex;
use crate::document::{Entry, Fault, Limits, Node, Place, Value};

const QUOTE_IT: &str = "check the indentation, and put text that holds any of `[ ] { } , : * & ! | > # % @ '` \
                        in double quotes or in a `|` block";

/// Reads YAML or JSON. A block scalar's place is that of its first line of content.
pub(crate) fn read_yaml(text: &str, limits: &Limits) -> Result<Node, Fault> {
    let read =
        || read_or_retyped(text, |text| read(&as_meant(text), limits).map_err(|fault| fault.quoting(text)));
    if json::opens(text) {
        json::read_json(text, limits).or_else(|fault| read().map_err(|_| fault))
    } else {
        read()
    }
}

/// Mends, line for line, what YAML would drop or refuse: `#` as a key, and tabs as indentation.
fn as_meant(text: &str) -> Cow<'_, str> {
    if !text.contains("#: ") && !text.contains("\n\t") {
        return Cow::Borrowed(text);
    }
    // A tab stands for the file's own step of indentation.
    let indents = text.lines().map(|line| line.len() - line.trim_start_matches(' ').len());
    let step = indents.filter(|&indent| indent > 0).min().unwrap_or(4).min(8);
    let mend = |line: &str| {
        let content = line.trim_start_matches('\t');
        let line = " ".repeat(step * (line.len() - content.len())) + content;
        let is_cell = line.starts_with(' ') && line.trim_start().starts_with("#: ");
        if is_cell { line.replacen('#', "\"#\"", 1) } else { line }
    };
    Cow::Owned(text.split_inclusive('\n').map(mend).collect())
}

fn read(text: &str, limits: &Limits) -> Result<Node, Fault> {
    check_size(text, limits)?;
    let mut shapes = Shapes { found: Vec::new(), bytes: 0, depth: 0, limits, refusal: None };
    if let Err(error) = (&mut shapes).deserialize(serde_yaml::Deserializer::from_str(text)) {
        let fault = syntax_fault(&error);
        let place = fault.place;
        return Err(shapes.refusal.map_or(fault, |refusal| Fault { place, ..refusal }));
    }
    if shapes.found == [Shape::Null] {
        return Ok(Node::default());
    }
    let mut spellings =
        Spellings { text, lines: LineIndex::new(text), shapes: shapes.found.into_iter(), at: 0 };
    let root = Seed { spellings: &mut spellings, may_be_null: true };
    root.deserialize(serde_yaml::Deserializer::from_str(text)).map_err(|error| syntax_fault(&error))
}

/// The scanner takes quadratic time over nested brackets and holds every event before any visitor
/// runs, so both are bounded from the raw text. A bracket in a block scalar is a terminal and may
/// stay open, so this count has slack, and the visitor applies the exact limit.
fn check_size(text: &str, limits: &Limits) -> Result<(), Fault> {
    const SLACK: usize = 8;
    let (mut depth, mut values) = (0_usize, 0);
    for (index, line) in text.lines().enumerate() {
        let place = Place::on_line(index as u32 + 1);
        let mut quote = None;
        let mut previous = b' ';
        // Each `- ` or `? ` that opens a line is a level too.
        let mut deepest =
            depth + line.split_ascii_whitespace().take_while(|word| matches!(*word, "-" | "?")).count();
        for byte in line.bytes() {
            match byte {
                _ if quote == Some(byte) => quote = None,
                b'"' | b'\'' if quote.is_none() && b" [{,".contains(&previous) => quote = Some(byte),
                b'[' | b'{' => depth += 1,
                b']' | b'}' if quote.is_none() => depth = depth.saturating_sub(1),
                _ => {}
            }
            if quote.is_some() && matches!(byte, b'[' | b'{') {
                depth -= 1;
            }
            values += usize::from(
                matches!(byte, b',' | b':' | b'[' | b'{') || matches!((previous, byte), (b'-' | b'?', b' ')),
            );
            deepest = deepest.max(depth);
            previous = byte;
        }
        limits.check_nesting(deepest / SLACK, place)?;
        limits.check_nodes(values, place)?;
    }
    Ok(())
}

fn syntax_fault(error: &serde_yaml::Error) -> Fault {
    let place = error.location().map(|at| Place::at(at.line() as u32, at.column() as u32));
    let message = error.to_string();
    if message.contains("more than one document") {
        return Fault::new(
            Place::default(),
            "this holds several YAML documents",
            "remove the `---` between them",
        );
    }
    if message.contains("repetition limit") {
        let cause = "YAML aliases repeat too much text, past the limit `nodes`";
        return Fault::new(Place::default(), cause, "write the values out");
    }
    let problem = message.split(" at line ").next().unwrap_or_default();
    Fault::new(place.unwrap_or_default(), format!("this is not valid YAML: {problem}"), QUOTE_IT)
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Null,
    Scalar,
    List,
    Map,
    /// After the last member of a list or map.
    End,
}

/// The first pass: every value's shape, in the order of the file.
struct Shapes<'a> {
    found: Vec<Shape>,
    bytes: usize,
    depth: usize,
    limits: &'a Limits,
    refusal: Option<Fault>,
}

impl Shapes<'_> {
    fn push<E: de::Error>(&mut self, shape: Shape) -> Result<(), E> {
        match shape {
            Shape::List | Shape::Map => self.depth += 1,
            Shape::End => self.depth -= 1,
            Shape::Null | Shape::Scalar => {}
        }
        self.found.push(shape);
        let (limits, place) = (self.limits, Place::default());
        let checked = (limits.check_nodes(self.found.len(), place))
            .and_then(|()| limits.check_nesting(self.depth, place))
            .and_then(|()| limits.check_unpacked_bytes(self.bytes));
        checked.map_err(|fault| self.refuse(fault))
    }

    fn refuse<E: de::Error>(&mut self, fault: Fault) -> E {
        self.refusal = Some(fault);
        E::custom("refused")
    }
}

impl<'de> DeserializeSeed<'de> for &mut Shapes<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! visit_scalars {
    ($($method:ident: $type:ty),*) => {
        $(fn $method<E: de::Error>(self, _: $type) -> Result<(), E> {
            self.push(Shape::Scalar)
        })*
    };
}

impl<'de> Visitor<'de> for &mut Shapes<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text, a list or a map")
    }

    visit_scalars!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128, visit_f64: f64);

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        self.bytes += text.len();
        self.push(Shape::Scalar)
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.push(Shape::Null)
    }

    fn visit_none<E: de::Error>(self) -> Result<(), E> {
        self.push(Shape::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        self.push(Shape::List)?;
        while list.next_element_seed(&mut *self)?.is_some() {}
        self.push(Shape::End)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        self.push(Shape::Map)?;
        while map.next_key_seed(&mut *self)?.is_some() {
            map.next_value_seed(&mut *self)?;
        }
        self.push(Shape::End)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, _: A) -> Result<(), A::Error> {
        let cause = "YAML takes `!` for the start of a tag, and would drop it";
        Err(self.refuse(Fault::new(Place::default(), cause, "put the text in double quotes")))
    }
}

/// The second pass. `at` is the offset just past the last scalar that was found in the text.
struct Spellings<'a> {
    text: &'a str,
    lines: LineIndex<'a>,
    shapes: std::vec::IntoIter<Shape>,
    at: usize,
}

impl Spellings<'_> {
    /// A scalar that is a slice of the text. An unquoted one keeps what follows it after ` #`.
    fn borrowed(&mut self, scalar: &str, is_null: bool) -> Node {
        let start = (scalar.as_ptr() as usize).saturating_sub(self.text.as_ptr() as usize);
        let end = start + scalar.len();
        let after = self.text.get(end..).unwrap_or_default();
        let is_alias = end < self.at;
        self.at = self.at.max(end + usize::from(after.starts_with(['"', '\''])));
        let curly = scalar.strip_prefix(['“', '„']).and_then(|rest| rest.strip_suffix(['”', '“']));
        let mut node = Node::text(curly.unwrap_or(scalar)).at(self.lines.place(start));
        let is_remarked =
            !is_alias && after.starts_with(' ') && after.trim_start_matches(' ').starts_with('#');
        match after.lines().next().filter(|_| is_remarked).map(str::trim) {
            // Nobody writes an empty comment, so this `#` is an end marker.
            Some("#") => node.value = Value::Text(format!("{scalar} #").trim_start().to_owned()),
            remark => {
                node.remark = remark.map(Box::from);
                if is_null {
                    (node.value, node.says_null) = (Value::Null, scalar == "null");
                }
            }
        }
        node
    }

    /// A block scalar, or one with escapes or several lines: it is the next thing in the text.
    fn copied(&mut self, scalar: &str) -> Node {
        let mut rest = self.text.get(self.at..).unwrap_or_default();
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || ":-,[]{}?".contains(c));
            match rest.chars().next() {
                Some('#') => rest = rest.split_once('\n').map_or("", |(_, rest)| rest),
                Some('&' | '!') => rest = rest.trim_start_matches(|c: char| !c.is_whitespace()),
                _ => break,
            }
            self.at = self.text.len() - rest.len();
        }
        let is_block = rest.starts_with(['|', '>']);
        if is_block {
            rest = rest.split_once('\n').map_or("", |(_, content)| content);
        }
        let start = self.text.len() - rest.len();
        self.at = start
            + match rest.chars().next() {
                Some(quote @ ('"' | '\'')) if !is_block => quoted_length(rest, quote),
                Some('*') if !is_block => 0,
                _ => {
                    let visible = |&(_, c): &(usize, char)| !c.is_whitespace();
                    let count = scalar.char_indices().filter(visible).count();
                    let last = rest.char_indices().filter(visible).take(count).last();
                    last.map_or(0, |(at, c)| at + c.len_utf8())
                }
            };
        let indent = if is_block { rest.bytes().take_while(|&byte| byte == b' ').count() } else { 0 };
        // YAML folds the lines of an unquoted scalar into one, which would run rules and rows together.
        let source = self.text.get(start..self.at).unwrap_or_default();
        let is_listing = source.lines().filter(|line| line.contains(['>', '→', '|'])).count() > 1;
        let is_folded = !scalar.trim_end().contains('\n') && !source.starts_with(['"', '\'']);
        Node::text(if is_listing && is_folded { source } else { scalar }).at(self.lines.place(start + indent))
    }
}

fn quoted_length(text: &str, quote: char) -> usize {
    let mut chars = text.char_indices().skip(1).peekable();
    while let Some((at, c)) = chars.next() {
        let is_doubled = c == quote && quote == '\'' && chars.peek().is_some_and(|&(_, next)| next == quote);
        if is_doubled || (c == '\\' && quote == '"') {
            chars.next();
        } else if c == quote {
            return at + 1;
        }
    }
    text.len()
}

/// Reads the next value. Only a map's value may be null: anywhere else `null` is a name.
struct Seed<'s, 'a> {
    spellings: &'s mut Spellings<'a>,
    may_be_null: bool,
}

impl<'a> Seed<'_, 'a> {
    fn member(&mut self, may_be_null: bool) -> Seed<'_, 'a> {
        Seed { spellings: self.spellings, may_be_null }
    }

    fn close(self, value: Value, first: Option<Place>) -> Node {
        self.spellings.shapes.next();
        Node::from(value).at(first.unwrap_or_else(|| self.spellings.lines.place(self.spellings.at)))
    }
}

impl<'de> DeserializeSeed<'de> for Seed<'_, '_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(mut self, deserializer: D) -> Result<Node, D::Error> {
        match self.spellings.shapes.next() {
            Some(Shape::List) => deserializer.deserialize_seq(self),
            Some(Shape::Map) => deserializer.deserialize_map(self),
            shape => {
                self.may_be_null &= shape == Some(Shape::Null);
                deserializer.deserialize_str(self)
            }
        }
    }
}

impl<'de> Visitor<'de> for Seed<'_, '_> {
    type Value = Node;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text, a list or a map")
    }

    fn visit_borrowed_str<E: de::Error>(self, scalar: &'de str) -> Result<Node, E> {
        Ok(self.spellings.borrowed(scalar, self.may_be_null))
    }

    fn visit_str<E: de::Error>(self, scalar: &str) -> Result<Node, E> {
        Ok(self.spellings.copied(scalar))
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Node, A::Error> {
        let mut nodes: Vec<Node> = Vec::new();
        while let Some(node) = list.next_element_seed(self.member(false))? {
            nodes.push(node);
        }
        let first = nodes.first().map(|node| node.place);
        Ok(self.close(Value::List(nodes), first))
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Node, A::Error> {
        let mut entries: Vec<Entry> = Vec::new();
        while let Some(Node { place, value, .. }) = map.next_key_seed(self.member(false))? {
            let Value::Text(key) = value else {
                return Err(de::Error::custom("a key is a list or a map"));
            };
            entries.push(Entry { key, place, node: map.next_value_seed(self.member(true))? });
        }
        let first = entries.first().map(|entry| entry.place);
        Ok(self.close(Value::Map(entries), first))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn yaml(text: &str) -> Node {
        read_yaml(text, &Limits::default()).unwrap()
    }

    #[test]
    fn scalars_keep_their_spelling() {
        let node = yaml("a: [0x1F, 1e3, no, 010, null, ~]\nb: null\nc:\nnull: x\n");
        let texts: Vec<_> =
            node.get("a").unwrap().as_list().unwrap().iter().flat_map(Node::as_text).collect();
        assert_eq!(texts, ["0x1F", "1e3", "no", "010", "null", "~"]);
        assert!(node.get("b").unwrap().is_null() && node.get("c").unwrap().is_null());
        assert_eq!(node.get("null").unwrap().as_text(), Some("x"));
    }

    #[test]
    fn block_scalars_start_at_their_first_line_of_content() {
        let node = yaml("# c\na: 'it''s'\nb: | # rules\n  S -> a\n  # x\nc:\n  - |\n    T\n  - \"x\\ty\"\n");
        assert_eq!(node.get("b").unwrap().place, Place::at(4, 3));
        let lines: Vec<_> = node.get("c").unwrap().as_list().unwrap().iter().map(|n| n.place.line).collect();
        assert_eq!(lines, [8, 9]);
    }

    #[test]
    fn tabs_and_a_code_fence_do_no_harm() {
        let node = yaml("```yaml\na:\n  - x\n\t- y\n```\n");
        assert_eq!(node.get("a").unwrap().as_list().unwrap()[1].place.line, 4);
    }

    #[test]
    fn no_text_is_lost_to_a_hash_or_a_tag() {
        let node = yaml("a: #\nb: A -> a . b, #\nc: B a # b $\nd:\n  #: acc\n");
        assert_eq!(node.get("a").unwrap().as_text(), Some("#"));
        assert_eq!(node.get("b").unwrap().as_text(), Some("A -> a . b, #"));
        assert_eq!(node.get("c").unwrap().remark.as_deref(), Some("# b $"));
        assert_eq!(node.get("d").unwrap().get("#").unwrap().as_text(), Some("acc"));
        for text in ["a: b\ninput: ! a\n", "a: b\ninput: !a b\n"] {
            assert_eq!(read_yaml(text, &Limits::default()).unwrap_err().place.line, 2);
        }
    }
}
