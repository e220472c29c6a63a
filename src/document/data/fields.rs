//! Reads a map whose keys are fixed, as in an exercise or `grader.toml`, and collects every fault.

use std::borrow::Cow;

use crate::document::{Entry, Fault, Node, Place, nearest};

pub(crate) struct Fields<'a> {
    entries: &'a [Entry],
    place: Place,
    /// What the map is, for messages: "question `table`".
    what: String,
    /// The keys asked for so far. Any other is unknown.
    known: Vec<&'static str>,
    pub faults: Vec<Fault>,
}

fn is_key(entry: &Entry, key: &str) -> bool {
    entry.key.trim().replace('-', "_").eq_ignore_ascii_case(key)
}

impl<'a> Fields<'a> {
    pub fn of(node: &'a Node, what: impl Into<String>) -> Self {
        let what = what.into();
        let is_map = node.as_map().is_some() || node.is_null();
        let fault = (!is_map).then(|| {
            Fault::new(
                node.place,
                format!("{what} must be a map of keys and values"),
                "write it as `key: value` lines",
            )
        });
        Self {
            entries: node.as_map().unwrap_or_default(),
            place: node.place,
            what,
            known: Vec::new(),
            faults: fault.into_iter().collect(),
        }
    }

    pub fn place(&self) -> Place {
        self.place
    }

    pub fn fault(&mut self, place: Place, cause: impl Into<String>, fix: impl Into<String>) {
        self.faults.push(Fault::new(place, cause, fix));
    }

    /// The entry under `key`, even one with no value. Letter case does not matter.
    pub fn entry(&mut self, key: &'static str) -> Option<&'a Entry> {
        self.known.push(key);
        let mut found = self.entries.iter().filter(|entry| is_key(entry, key));
        let first = found.next()?;
        found.for_each(|again| {
            self.fault(again.place, format!("{} has `{key}` twice", self.what), "keep one of them")
        });
        Some(first)
    }

    pub fn optional(&mut self, key: &'static str) -> Option<&'a Node> {
        self.entry(key).map(|entry| &entry.node).filter(|node| !node.is_null())
    }

    /// `example` shows how to write the value.
    pub fn required(&mut self, key: &'static str, example: &str) -> Option<&'a Node> {
        let found = self.optional(key);
        if found.is_none() {
            self.lacks(key, example);
        }
        found
    }

    /// As `required`, where the value is made of symbols.
    pub fn required_symbols(&mut self, key: &'static str, example: &str) -> Option<Cow<'a, Node>> {
        let found = self.entry(key).and_then(|entry| entry.node.as_symbol());
        if found.is_none() {
            self.lacks(key, example);
        }
        found
    }

    pub fn required_text(&mut self, key: &'static str, example: &str) -> Option<&'a str> {
        if !self.entries.iter().any(|entry| is_key(entry, key)) {
            self.lacks(key, example);
        }
        self.text(key)
    }

    fn lacks(&mut self, key: &str, example: &str) {
        // A misspelt key is one fault, and `finish` reports it.
        let is_misspelt = self.entries.iter().any(|entry| {
            !is_key(entry, key) && strsim::damerau_levenshtein(&entry.key, key) <= 1 + key.len() / 6
        });
        if !is_misspelt {
            self.fault(
                self.place,
                format!("{} has no `{key}`", self.what),
                format!("add `{key}: {example}`"),
            );
        }
    }

    /// The value under `key` as `parse` reads it. `wanted` says what it may be.
    pub fn parsed<T>(
        &mut self,
        key: &'static str,
        wanted: &str,
        parse: impl FnOnce(&'a str) -> Option<T>,
    ) -> Option<T> {
        let entry = self.entry(key)?;
        let parsed = entry.node.as_text().and_then(|text| parse(text.trim()));
        if parsed.is_none() {
            let (cause, quoting) = match entry.node.as_text() {
                Some(text) => (format!("`{key}` cannot be `{text}`"), ""),
                None if entry.node.is_null() => {
                    (format!("`{key}` has no value"), ", in quotes if it is `#`, `~` or `null`")
                }
                None => {
                    (format!("`{key}` must be a single value"), ", in quotes if it starts with a bracket")
                }
            };
            self.fault(entry.place, cause, format!("write {wanted}{quoting}"));
        }
        parsed
    }

    pub fn text(&mut self, key: &'static str) -> Option<&'a str> {
        self.parsed(key, "some text", |text| Some(text).filter(|text| !text.is_empty()))
    }

    pub fn choice<T: Copy>(&mut self, key: &'static str, choices: &[(&str, T)]) -> Option<T> {
        let names: Vec<&str> = choices.iter().map(|(name, _)| *name).collect();
        let chosen =
            |text: &str| choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(&text.replace('_', "-")));
        self.parsed(key, &format!("one of: {}", names.join(", ")), chosen).map(|(_, value)| *value)
    }

    pub fn flag(&mut self, key: &'static str) -> Option<bool> {
        self.parsed(key, "true or false", |text| match text.to_ascii_lowercase().as_str() {
            "true" | "yes" | "on" => Some(true),
            "false" | "no" | "off" => Some(false),
            _ => None,
        })
    }

    /// Reads the map under `key` with `read`, which sees an empty one if there is none.
    pub fn section<T>(&mut self, key: &'static str, read: impl FnOnce(&mut Fields<'_>) -> T) -> T {
        let nothing = Node::default();
        let mut section = Fields::of(self.optional(key).unwrap_or(&nothing), format!("`{key}`"));
        let value = read(&mut section);
        self.faults.extend(section.finish());
        value
    }

    /// Every fault, with one for each key that was never asked for.
    pub fn finish(mut self) -> Vec<Fault> {
        for entry in self.entries.iter().filter(|entry| !self.known.iter().any(|key| is_key(entry, key))) {
            let near = nearest(&entry.key, self.known.iter().copied()).unwrap_or_default();
            let fix = format!("did you mean `{near}`? The keys here are: {}", self.known.join(", "));
            self.faults.push(Fault::new(
                entry.place,
                format!("{} has an unknown key `{}`", self.what, entry.key),
                fix,
            ));
        }
        self.faults
    }
}
