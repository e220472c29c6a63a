//! `class`: for which methods the grammar has no conflict. Precedence is not part of the grammar.

use super::{Setting, Task};
use crate::document::Node;
use crate::ll::AnyMethod;
use crate::lr::Method;
use crate::marking::{ClassKey, Key, Marker, Marks};
use crate::notation::{Answer, Shape, Wanted};

#[derive(Debug)]
struct Class {
    methods: Vec<AnyMethod>,
    key: ClassKey,
}

pub(super) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let named = setting.choices("methods", "method", &AnyMethod::ALL.map(|method| (method.key(), method)));
    let methods = named.unwrap_or_else(|| Method::ALL.map(AnyMethod::from).into());
    let keys: Vec<&str> = methods.iter().map(|method| method.key()).collect();
    match ClassKey::new(setting.key, &keys) {
        Ok(key) => Some(Box::new(Class { methods, key })),
        Err(method) => {
            let fault = setting.key.limits.past_key_states(method, setting.fields.place());
            setting.fields.faults.push(fault);
            None
        }
    }
}

impl Task for Class {
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted {
            classes: self.methods.iter().map(|method| method.key()).collect(),
            ..Wanted::of(Shape::Class)
        }
    }

    fn prompt(&self, key: &Key) -> String {
        let aside = if key.grammar().precedence_levels().is_empty() {
            ""
        } else {
            " Leave the precedence declarations aside."
        };
        let methods: Vec<String> = self.methods.iter().map(|method| format!("{method}?")).collect();
        format!("Is the grammar {}{aside}", methods.join(" "))
    }

    fn example(&self) -> String {
        self.methods
            .iter()
            .map(|method| format!("{}: true or false", method.key()))
            .collect::<Vec<_>>()
            .join("\n")
    }

    fn labels(&self, _: &Key) -> Vec<String> {
        self.methods.iter().map(|method| method.key().to_owned()).collect()
    }

    fn solution(&self, _: &Key) -> Node {
        Node::map(self.key.verdicts().map(|(method, holds)| (method, Node::text(holds.to_string()))))
    }

    fn explanation(&self, key: &Key) -> Option<String> {
        self.key.explanation(key)
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Verdicts(written) = answer else { return None };
        Some(self.key.mark(marker, &written))
    }
}
