//! A blank and a solved submission as data, to be written as JSON or YAML.

use crate::document::{self, Node};
use crate::exercise::Exercise;

impl Exercise {
    /// A submission in JSON that earns full marks.
    pub fn solution_json(&self) -> String {
        document::to_json(&self.solution())
    }

    pub(crate) fn solution(&self) -> Node {
        let answers = self.questions.iter().map(|question| (question.id.as_str(), question.solution()));
        Node::map([("answers", Node::map(answers))])
    }

    pub(crate) fn blank(&self) -> Node {
        Node::map([
            ("student", Node::default()),
            ("answers", Node::map(self.ids().into_iter().map(|id| (id, Node::default())))),
        ])
    }
}
