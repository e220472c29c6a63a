//! `tree`: a parse tree of an input. With an ambiguous grammar any true one is right.

use super::sentence::Sentence;
use crate::document::Node;
use crate::grammar::Grammar;
use crate::language::{Tree, form_of};
use crate::marking::language::{mark_trees, tree_facts};
use crate::marking::{Key, Marker, Marks, Work};
use crate::notation::tree::WrittenTree;
use crate::notation::{Answer, Shape, Wanted, print};
use crate::question::{Setting, Task};

#[derive(Debug)]
struct ParseTree(Sentence);

pub(in crate::question) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    Some(Box::new(ParseTree(Sentence::load(setting, "parse tree")?)))
}

pub(super) fn in_brackets(grammar: &Grammar, tree: &Tree) -> Node {
    Node::text(WrittenTree::of(tree).brackets(grammar))
}

pub(super) fn drawn(grammar: &Grammar, trees: &[Tree]) -> Work {
    Work::Trees(trees.iter().map(|tree| tree_facts(grammar, &WrittenTree::of(tree))).collect())
}

impl Task for ParseTree {
    fn wanted(&self, _: &Key) -> Wanted {
        Wanted { about: vec![form_of(&self.0.tokens)], ..Wanted::of(Shape::Tree) }
    }

    fn prompt(&self, key: &Key) -> String {
        format!("Give a parse tree of `{}`.{}", print::form(key.grammar(), &self.0.tokens), self.0.proviso())
    }

    fn example(&self) -> String {
        "|\n  [X p [Y q]]".to_owned()
    }

    fn solution(&self, key: &Key) -> Node {
        self.0.solution(|tree| in_brackets(key.grammar(), tree))
    }

    fn work(&self, key: &Key) -> Option<Work> {
        Some(drawn(key.grammar(), std::slice::from_ref(self.0.tree.as_ref()?)))
    }

    fn explanation(&self, key: &Key) -> Option<String> {
        self.0.explanation(key.grammar())
    }

    fn may_reject(&self) -> bool {
        self.0.may_reject
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Parses(parses) = answer else { return None };
        let grammar = marker.key.grammar();
        self.0.mark(grammar, &parses, |key| {
            mark_trees(grammar, &parses.trees, &self.0.tokens, key.rules().count())
        })
    }
}
