//! The formatting that changes what a run of text says: striking, hiding, symbol fonts and scripts.

use rustc_hash::FxHashMap;

use super::xml::Element;
use crate::document::characters::fold;
use crate::document::markup::{self, Dialect, Script};
use crate::document::symbol_fonts::Font;

/// What a run or a style sets. `None` leaves the setting to the style underneath.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Look {
    pub is_struck: Option<bool>,
    pub is_hidden: Option<bool>,
    pub font: Option<Font>,
    pub script: Option<Script>,
}

impl Look {
    /// Reads the properties of a run or a font, which Word and Excel spell nearly alike.
    pub fn of(properties: &Element<'_>) -> Self {
        let fonts = [("rFonts", "ascii"), ("rFonts", "hAnsi"), ("rFont", "val"), ("name", "val")];
        let mut fonts = fonts.into_iter().map(|(child, name)| properties.child(child).attribute(name));
        Self {
            is_struck: properties.switch("strike").max(properties.switch("dstrike")),
            is_hidden: properties.switch("vanish"),
            font: fonts.find(|name| !name.is_empty()).map(|name| Font::named(&name)),
            script: match &*properties.child("vertAlign").attribute("val") {
                "" => None,
                "subscript" => Some(Script::Lowered),
                "superscript" => Some(Script::Raised),
                _ => Some(Script::Level),
            },
        }
    }

    pub fn over(self, base: Self) -> Self {
        Self {
            is_struck: self.is_struck.or(base.is_struck),
            is_hidden: self.is_hidden.or(base.is_hidden),
            font: self.font.or(base.font),
            script: self.script.or(base.script),
        }
    }

    /// What is struck out is no part of the answer.
    pub fn shows(self) -> bool {
        self.is_struck != Some(true) && self.is_hidden != Some(true)
    }
}

/// Styles by name, each with the name of the style that it is based on.
pub(super) struct Styles<T>(pub FxHashMap<String, (T, String)>);

impl<T> Styles<T> {
    /// The style and those that it is based on, nearest first.
    pub fn lineage(&self, name: &str) -> impl Iterator<Item = &T> {
        /// Styles may be based on one another in a circle.
        const DEEPEST: usize = 16;
        /// No program gives a style a longer name, and looking one up would be slow.
        const LONGEST: usize = 256;
        let base = |(_, base): &&(T, String)| self.0.get(base).filter(|_| !base.is_empty());
        let bounded = move |style: &&(T, String)| (style.1.len() <= LONGEST).then(|| base(style)).flatten();
        std::iter::successors(self.0.get(name), bounded).take(DEEPEST).map(|(style, _)| style)
    }
}

/// The text of a paragraph or a cell, put together from its runs.
#[derive(Default)]
pub(super) struct Runs {
    text: String,
    script: Script,
}

impl Runs {
    pub fn push(&mut self, run: &str, look: Look) {
        if run.is_empty() || !look.shows() {
            return;
        }
        let (font, script) = (look.font.unwrap_or_default(), look.script.unwrap_or_default());
        let run: String = run.chars().filter(|&c| c != '\r').map(|c| font.shows(c)).collect();
        if std::mem::replace(&mut self.script, script) != script {
            self.text.extend(script.mark(&self.text, &run));
        }
        self.text.push_str(&run);
    }

    /// The text so far, without the markup that people also type into these programs.
    pub fn take(&mut self) -> String {
        markup::strip(&fold(&std::mem::take(self).text), Dialect::Typed).into_owned()
    }
}
