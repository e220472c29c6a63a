//! `ambiguity`: two parse trees of one sentence, or `none` where a table without conflicts rules them out.

use super::tree::{drawn, in_brackets};
use crate::document::Node;
use crate::grammar::{Chart, Terminal};
use crate::language::{Ambiguity, Tree, ambiguity, form_of};
use crate::ll::AnyMethod;
use crate::marking::language::{mark_ambiguity, why_no_sentence};
use crate::marking::{Key, Marker, Marks, Work};
use crate::notation::{Answer, Shape, Wanted, print};
use crate::question::{Setting, Task};

#[derive(Debug)]
struct TwoTrees {
    /// `None` leaves the choice of a sentence to the student.
    input: Option<Vec<Terminal>>,
    /// Or else the method whose table has no conflict.
    trees: Result<[Tree; 2], AnyMethod>,
}

pub(in crate::question) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let grammar = setting.key.grammar();
    if setting.fields.optional("input").is_none() {
        let trees = match ambiguity(grammar) {
            Ambiguity::Found(trees) => Ok(trees),
            Ambiguity::RuledOut(method) => Err(method),
            Ambiguity::NotFound { .. } => {
                let cause =
                    "a search found no sentence with two parse trees, and no table shows that there is none";
                let fix = "name such a sentence as `input`, or ask this with `kind: manual`";
                return setting.refuse(setting.node.place, cause, fix);
            }
        };
        return Some(Box::new(TwoTrees { input: None, trees }));
    }
    let (place, input) = setting.input()?;
    let chart = Chart::of(grammar, &form_of(&input));
    let Some(trees) = Tree::two_in(grammar, &chart) else {
        let shown = print::form(grammar, &input);
        let cause = match chart.derives() {
            true => format!("`{shown}` has only one parse tree"),
            false => {
                format!("`{shown}` is not in the grammar's language\n{}", why_no_sentence(grammar, &input))
            }
        };
        let fix = match ambiguity(grammar) {
            Ambiguity::Found([tree, _]) => {
                format!(
                    "choose a sentence that has two, such as `{}`",
                    print::form(grammar, &tree.sentence())
                )
            }
            _ => "leave `input` out to ask whether the grammar is ambiguous".to_owned(),
        };
        return setting.refuse(place, cause, fix);
    };
    Some(Box::new(TwoTrees { input: Some(input), trees: Ok(trees) }))
}

impl Task for TwoTrees {
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted {
            about: self.input.iter().map(|input| form_of(input)).collect(),
            ..Wanted::of(Shape::Ambiguity)
        }
    }

    fn prompt(&self, key: &Key) -> String {
        match &self.input {
            Some(input) => format!(
                "Show that the grammar is ambiguous: give two different parse trees of `{}`.",
                print::form(key.grammar(), input)
            ),
            None => "If the grammar is ambiguous, give two different parse trees of one sentence. \
                     If it is not, answer `none`."
                .to_owned(),
        }
    }

    fn example(&self) -> String {
        "|\n  [X [Y p] q]\n  [X p [Z q]]".to_owned()
    }

    fn solution(&self, key: &Key) -> Node {
        let Ok(trees) = &self.trees else { return Node::text("none") };
        Node::map([("trees", Node::list(trees.iter().map(|tree| in_brackets(key.grammar(), tree))))])
    }

    fn work(&self, key: &Key) -> Option<Work> {
        Some(drawn(key.grammar(), self.trees.as_ref().ok()?))
    }

    fn explanation(&self, key: &Key) -> Option<String> {
        Some(match &self.trees {
            Ok([tree, _]) => {
                format!("Both are parse trees of `{}`.", print::form(key.grammar(), &tree.sentence()))
            }
            Err(method) => format!("The {method} table has no conflict, so no sentence has two parse trees."),
        })
    }

    fn may_reject(&self) -> bool {
        self.input.is_none()
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Parses(parses) = answer else { return None };
        Some(mark_ambiguity(marker.key.grammar(), &parses, self.input.as_deref(), &self.trees))
    }
}
