//! One XML part as a tree. Names are given without their namespace prefix, which each program chooses freely.

use std::borrow::Cow;
use std::str::FromStr;

use quick_xml::escape::unescape;
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;

use crate::document::{Fault, Limits, Place};

/// An element, or a piece of text, which has no name.
#[derive(Debug, Default)]
pub(super) struct Element<'a> {
    pub name: &'a str,
    /// An element's attributes as they are written, or the text.
    content: Cow<'a, str>,
    pub children: Vec<Element<'a>>,
}

/// What stands in for an element that is not there: it has no attributes and no children.
static MISSING: Element<'static> = Element { name: "", content: Cow::Borrowed(""), children: Vec::new() };

/// The root element of `xml`, or one with nothing in it if `xml` is empty.
pub(super) fn parse<'a>(xml: &'a str, limits: &Limits) -> Result<Element<'a>, Fault> {
    let mut reader = quick_xml::Reader::from_str(xml);
    let (mut open, mut ancestors) = (Element::default(), Vec::new());
    for count in 0_usize.. {
        // Office programs spend several tags on each value.
        limits.check_nodes(count / 4, Place::default())?;
        let start = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(damaged)?;
        let source = xml.get(start..reader.buffer_position() as usize).unwrap_or_default();
        let child = match event {
            Event::Start(_) => {
                ancestors.push(std::mem::replace(&mut open, Element::of_tag(source)));
                limits.check_nesting(ancestors.len(), Place::default())?;
                continue;
            }
            Event::End(_) => {
                open.children.shrink_to_fit();
                std::mem::replace(&mut open, ancestors.pop().unwrap_or_default())
            }
            Event::Empty(_) => Element::of_tag(source),
            Event::Text(_) | Event::GeneralRef(_) => {
                Element { content: unescaped(source), ..Element::default() }
            }
            Event::CData(text) => Element { content: text.into_inner(), ..Element::default() },
            Event::Eof => break,
            _ => continue,
        };
        open.children.push(child);
    }
    if !ancestors.is_empty() {
        return Err(damaged("it breaks off in the middle"));
    }
    Ok(open.children.into_iter().find(|child| !child.name.is_empty()).unwrap_or_default())
}

fn damaged(cause: impl std::fmt::Display) -> Fault {
    let fix = "open it in the program that made it, and save it again";
    Fault::new(Place::default(), format!("the document is damaged: {cause}"), fix)
}

fn unescaped(text: &str) -> Cow<'_, str> {
    unescape(text).unwrap_or(Cow::Borrowed(text))
}

fn without_prefix(name: &str) -> &str {
    name.split_once(':').map_or(name, |(_, local)| local)
}

impl<'a> Element<'a> {
    fn of_tag(source: &'a str) -> Self {
        let inside = source.trim_start_matches('<').trim_end_matches(['>', '/']);
        let (name, attributes) = inside.split_at(inside.find(char::is_whitespace).unwrap_or(inside.len()));
        Self { name: without_prefix(name), content: Cow::Borrowed(attributes), children: Vec::new() }
    }

    pub fn is_missing(&self) -> bool {
        std::ptr::eq(self, &MISSING)
    }

    pub fn as_text(&self) -> Option<&str> {
        self.name.is_empty().then_some(&self.content)
    }

    /// All the text inside.
    pub fn text(&self) -> String {
        self.descendants().filter_map(Self::as_text).collect()
    }

    /// The attribute's value, or nothing.
    pub fn attribute(&self, name: &str) -> Cow<'_, str> {
        let mut attributes = Attributes::new(if self.name.is_empty() { "" } else { &self.content }, 0);
        let mut sound = attributes.with_checks(false).map_while(Result::ok);
        match sound.find(|attribute| without_prefix(attribute.key.0) == name).map(|found| found.value) {
            Some(Cow::Borrowed(value)) => unescaped(value),
            value => value.unwrap_or_default(),
        }
    }

    pub fn number<N: FromStr>(&self, attribute: &str) -> Option<N> {
        self.attribute(attribute).trim().parse().ok()
    }

    /// Whether the attribute says yes.
    pub fn is(&self, attribute: &str) -> bool {
        matches!(&*self.attribute(attribute), "1" | "true")
    }

    /// The setting that a child such as `<strike/>` or `<strike val="0"/>` makes, if there is one.
    pub fn switch(&self, name: &str) -> Option<bool> {
        self.all(name).next().map(|switch| !matches!(&*switch.attribute("val"), "0" | "false" | "off"))
    }

    /// The first child of that name. One that is missing has nothing in it, so that calls can be chained.
    pub fn child(&self, name: &str) -> &Self {
        self.all(name).next().unwrap_or(&MISSING)
    }

    /// The children of that name.
    pub fn all<'e>(&'e self, name: &str) -> impl Iterator<Item = &'e Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// This element and all inside it, in the order of the file.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        self.outermost(|_| false)
    }

    /// As `descendants`, but it does not look inside an element for which `is_whole` holds.
    pub fn outermost(&self, is_whole: impl Fn(&Self) -> bool) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            if std::ptr::eq(next, self) || !is_whole(next) {
                pending.extend(next.children.iter().rev());
            }
            Some(next)
        })
    }

    /// The elements with one of these names, through whatever wraps them, but not those inside one of them.
    pub fn find<'e>(&'e self, names: &[&str]) -> impl Iterator<Item = &'e Self> {
        let is_sought = |element: &Self| names.contains(&element.name);
        self.outermost(is_sought).skip(1).filter(move |element| is_sought(element))
    }
}
