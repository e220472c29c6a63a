//! What a question takes from its part: the grammar, the conventions and the method.

use std::sync::Arc;

use crate::document::{Fault, Fields, Limits, Node, Place, Value};
use crate::grammar::{Conventions, Level, WrittenRule};
use crate::ll::AnyMethod;
use crate::marking::Key;
use crate::notation::{Words, build_grammar, node_text, read_rules};

/// The method that is set, if any. `Err` when it is faulty, which has been reported.
pub(crate) type SetMethod = Result<Option<AnyMethod>, ()>;

#[derive(Debug)]
pub(crate) struct Context {
    /// An index into the exercise's parts.
    pub part: usize,
    /// The key of the part's grammar. `None` if it has none, or a faulty one.
    pub given: Option<Arc<Key>>,
    pub method: SetMethod,
    pub maker: KeyMaker,
}

/// What it takes, besides rules, to make a key in one part.
#[derive(Clone, Debug)]
pub(crate) struct KeyMaker {
    /// The part's and the exercise's conventions.
    pub own: Conventions,
    pub course: Conventions,
    pub words: Words,
    pub limits: Limits,
}

impl KeyMaker {
    /// The key of the part's grammar, whose first line is at `place`.
    pub fn given(
        &self,
        rules: &[WrittenRule],
        place: Place,
        levels: &[Level],
    ) -> Result<Arc<Key>, Vec<Fault>> {
        let grammar = build_grammar(rules, place, &self.own, &self.course, levels)?;
        Ok(Arc::new(Key::new(grammar, self.words.clone(), self.limits.clone())))
    }

    /// The key of another grammar in the part. The conventions hold for it as far as its form allows:
    /// where its first rule cannot be the start rule, one is added.
    pub fn other(&self, rules: &[WrittenRule], place: Place) -> Result<Arc<Key>, Vec<Fault>> {
        let open = |conventions: &Conventions| Conventions { start_rule: None, ..conventions.clone() };
        let grammar = build_grammar(rules, place, &self.own, &self.course, &[])
            .or_else(|_| build_grammar(rules, place, &open(&self.own), &open(&self.course), &[]))?;
        // Labels name the rules of the given grammar.
        let words = Words { labels: Vec::new(), ..self.words.clone() };
        Ok(Arc::new(Key::new(grammar, words, self.limits.clone())))
    }

    /// The key for what is about no grammar. Its grammar is `S -> ε`, which has no terminal.
    pub fn empty(&self) -> Option<Arc<Key>> {
        let rule = WrittenRule { head: "S".to_owned(), ..WrittenRule::default() };
        let plain = Conventions::default();
        let grammar = build_grammar(&[rule], Place::default(), &plain, &plain, &[]).ok()?;
        Some(Arc::new(Key::new(grammar, Words::default(), self.limits.clone())))
    }
}

/// The rules under the key `name`, from a block of text or a list of lines.
pub(crate) fn read_grammar(fields: &mut Fields<'_>, name: &str, node: &Node) -> Option<Vec<WrittenRule>> {
    if matches!(node.value, Value::Map(_)) {
        fields.fault(
            node.place,
            format!("`{name}` must be text"),
            format!("write `{name}: |`, and under it one rule a line, as `S -> a S | b`"),
        );
        return None;
    }
    read_rules(&node_text(node, "\n"), node.place).map_err(|faults| fields.faults.extend(faults)).ok()
}

/// The `method` of `node`, whose fields are `fields`, or else the inherited one.
pub(crate) fn read_method(fields: &mut Fields<'_>, node: &Node, inherited: SetMethod) -> SetMethod {
    match fields.parsed("method", "one of: ll1, lr0, slr1, lalr1, lr1", AnyMethod::named) {
        None if node.get("method").is_none() => inherited,
        method => method.map(Some).ok_or(()),
    }
}
