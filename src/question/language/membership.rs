//! `membership`: which of some strings are sentences of the grammar.

use crate::document::Node;
use crate::grammar::{Chart, Terminal};
use crate::language::form_of;
use crate::marking::language::{mark_membership, why_no_sentence};
use crate::marking::{Key, Marker, Marks};
use crate::notation::{Answer, Shape, Wanted, node_text, print};
use crate::question::{Setting, Task};

#[derive(Debug)]
struct Membership {
    /// Each with whether it is a sentence.
    inputs: Vec<(Vec<Terminal>, bool)>,
}

pub(in crate::question) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    const EXAMPLE: &str = "[\"a b\", \"b a\"]";
    let (key, node) = (setting.key, setting.fields.required("inputs", EXAMPLE)?);
    let Some(nodes) = node.as_list().filter(|nodes| !nodes.is_empty()) else {
        return setting.refuse(
            node.place,
            "`inputs` must be a list of strings",
            format!("write `inputs: {EXAMPLE}`"),
        );
    };
    let mut inputs: Vec<(Vec<Terminal>, bool)> = Vec::new();
    for node in nodes {
        match key.lexicon.tokens(&node_text(node, " ")) {
            Ok(input) if inputs.iter().any(|(earlier, _)| *earlier == input) => {
                let cause = format!("`{}` is among the inputs twice", print::form(key.grammar(), &input));
                setting.fields.fault(node.place, cause, "remove one");
            }
            Ok(input) => {
                let is_sentence = Chart::of(key.grammar(), &form_of(&input)).derives();
                inputs.push((input, is_sentence));
            }
            Err(unreadable) => setting.fields.faults.push(unreadable.at(node.place)),
        }
    }
    (inputs.len() == nodes.len()).then(|| Box::new(Membership { inputs }) as Box<dyn Task>)
}

impl Task for Membership {
    fn wanted(&self, _: &Key) -> Wanted {
        let about = self.inputs.iter().map(|(input, _)| form_of(input)).collect();
        Wanted { about, ..Wanted::of(Shape::Membership) }
    }

    fn prompt(&self, key: &Key) -> String {
        let inputs: Vec<String> = self.labels(key).iter().map(|input| format!("`{input}`")).collect();
        format!("Say of each string whether it is a sentence of the grammar: {}.", inputs.join("; "))
    }

    fn example(&self) -> String {
        "\"p q\": true or false".to_owned()
    }

    fn labels(&self, key: &Key) -> Vec<String> {
        self.inputs.iter().map(|(input, _)| print::form(key.grammar(), input)).collect()
    }

    fn solution(&self, key: &Key) -> Node {
        let verdicts = self.inputs.iter().map(|(_, is_sentence)| Node::text(is_sentence.to_string()));
        Node::map(self.labels(key).into_iter().zip(verdicts))
    }

    fn explanation(&self, key: &Key) -> Option<String> {
        let (grammar, outside) = (key.grammar(), self.inputs.iter().filter(|(_, is_sentence)| !is_sentence));
        let why = |(input, _): &(Vec<Terminal>, bool)| {
            format!(
                "`{}` is not a sentence: {}.",
                print::form(grammar, input),
                why_no_sentence(grammar, input)
            )
        };
        Some(outside.map(why).collect::<Vec<_>>().join("\n")).filter(|text| !text.is_empty())
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Membership(verdicts) = answer else { return None };
        Some(mark_membership(marker.key.grammar(), &verdicts, &self.inputs))
    }
}
