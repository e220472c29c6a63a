//! `lexemes` and `labels`: what answers may write for a token, and for a rule's number.

use crate::document::{Fault, Fields, Node, Place};
use crate::grammar::WrittenRule;
use crate::notation::{Words, leaves, split_words};
use crate::report::text::counted;

#[derive(Clone, Debug, Default)]
pub(super) struct Spellings {
    lexemes: Vec<Lexemes>,
    labels: Option<(Place, Vec<String>)>,
}

/// The spellings of one token.
#[derive(Clone, Debug)]
struct Lexemes {
    place: Place,
    token: String,
    spellings: Vec<String>,
}

impl Spellings {
    /// These spellings, overridden by those in `fields`.
    pub fn read(&self, fields: &mut Fields<'_>) -> Self {
        let own = fields.optional("lexemes").map(|node| read_lexemes(fields, node)).unwrap_or_default();
        let inherited = self.lexemes.iter().filter(|outer| own.iter().all(|own| own.token != outer.token));
        let lexemes = inherited.chain(&own).cloned().collect();
        let labels = fields.optional("labels").map(|node| (node.place, names(node)));
        Self { lexemes, labels: labels.or_else(|| self.labels.clone()) }
    }

    /// The course's words, with these spellings. `rules` are the part's, if it has any that can be read.
    pub fn words(&self, fields: &mut Fields<'_>, rules: Option<&[WrittenRule]>, course: &Words) -> Words {
        let mut words = course.clone();
        words.lexemes =
            self.lexemes.iter().map(|each| (each.token.clone(), each.spellings.clone())).collect();
        if let Some(rules) = rules {
            self.check_lexemes(fields, rules);
            words.labels = self.labels_of(fields, rules);
        }
        words
    }

    /// A fault for each token that `is_terminal` in none of the grammars for which it is meant.
    pub fn unknown_tokens(&self, is_terminal: impl Fn(&str) -> bool) -> Vec<Fault> {
        let fault = |each: &Lexemes| {
            let cause = format!("`{}` has lexemes, but is not a terminal of the grammar", each.token);
            Fault::new(each.place, cause, "put the token first and its spellings after it, as `id: [x, y]`")
        };
        self.lexemes.iter().filter(|each| !is_terminal(&each.token)).map(fault).collect()
    }

    /// These spellings without those that come from `outer`.
    pub fn without(&self, outer: &Self) -> Self {
        let is_own = |each: &&Lexemes| outer.lexemes.iter().all(|outer| outer.place != each.place);
        Self { lexemes: self.lexemes.iter().filter(is_own).cloned().collect(), labels: None }
    }

    /// A spelling must stand for one thing.
    fn check_lexemes(&self, fields: &mut Fields<'_>, rules: &[WrittenRule]) {
        let is_symbol =
            |name: &String| rules.iter().any(|rule| rule.head == *name || rule.body.contains(name));
        let used: Vec<&Lexemes> = self.lexemes.iter().filter(|each| is_symbol(&each.token)).collect();
        for (index, each) in used.iter().enumerate() {
            for spelling in each.spellings.iter().filter(|&spelling| *spelling != each.token) {
                let cause = match used[..index].iter().find(|other| other.spellings.contains(spelling)) {
                    Some(other) => format!("`{spelling}` spells both `{}` and `{}`", other.token, each.token),
                    None if is_symbol(spelling) => {
                        format!("`{spelling}` cannot spell `{}`: it is a symbol of the grammar", each.token)
                    }
                    None => continue,
                };
                fields.fault(each.place, cause, "give each spelling one meaning");
            }
        }
    }

    fn labels_of(&self, fields: &mut Fields<'_>, rules: &[WrittenRule]) -> Vec<String> {
        let Some((place, labels)) = &self.labels else { return Vec::new() };
        let mut seen = rustc_hash::FxHashSet::default();
        let (cause, fix) = if labels.len() != rules.len() {
            let cause = format!(
                "`labels` has {}, and the grammar {}",
                counted(labels.len(), "name"),
                counted(rules.len(), "rule")
            );
            (cause, "name every rule in order; each alternative is a rule")
        } else if let Some(label) = labels.iter().find(|label| !seen.insert(label.to_lowercase())) {
            (format!("two rules have the label `{label}`"), "give each its own")
        } else if let Some(label) = labels.iter().find(|label| label.parse::<i64>().is_ok()) {
            (format!("the label `{label}` is a number"), "to number rules otherwise, set `first_rule`")
        } else {
            return labels.clone();
        };
        fields.fault(*place, cause, fix);
        Vec::new()
    }
}

fn read_lexemes(fields: &mut Fields<'_>, node: &Node) -> Vec<Lexemes> {
    const FIX: &str = "write `lexemes: {id: [x, y]}`";
    let Some(entries) = node.as_map() else {
        fields.fault(node.place, "`lexemes` must be a map from tokens to their spellings", FIX);
        return Vec::new();
    };
    let mut lexemes = Vec::new();
    for entry in entries {
        let spellings = names(&entry.node);
        if spellings.is_empty() {
            fields.fault(entry.place, format!("`{}` has no spelling", entry.key), FIX);
        }
        lexemes.push(Lexemes { place: entry.place, token: entry.key.clone(), spellings });
    }
    lexemes
}

/// The names in a list, or in one text with spaces between them.
fn names(node: &Node) -> Vec<String> {
    let words = |text: &str| split_words(text).iter().map(|word| word.text.to_owned()).collect::<Vec<_>>();
    leaves(node).iter().flat_map(|(_, text)| words(text)).collect()
}
