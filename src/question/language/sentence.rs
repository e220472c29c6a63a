//! The input of a `tree` or a `derivation`, which with `may_reject` need not be a sentence.

use crate::document::Node;
use crate::grammar::{Grammar, Terminal};
use crate::language::Tree;
use crate::marking::Marks;
use crate::marking::language::{mark_none, why_no_sentence};
use crate::notation::print;
use crate::notation::tree::WrittenParses;
use crate::question::Setting;

#[derive(Debug)]
pub(super) struct Sentence {
    pub tokens: Vec<Terminal>,
    /// A smallest one. `None` when the input is outside the language.
    pub tree: Option<Tree>,
    pub may_reject: bool,
}

impl Sentence {
    /// `noun` is what the question asks for.
    pub fn load(setting: &mut Setting<'_, '_>, noun: &str) -> Option<Self> {
        let grammar = setting.key.grammar();
        let may_reject = setting.fields.flag("may_reject").unwrap_or(false);
        let (place, tokens) = setting.input()?;
        let tree = Tree::of(grammar, &tokens);
        if tree.is_none() && !may_reject {
            let cause = format!(
                "`{}` is not in the grammar's language, so it has no {noun}\n{}",
                print::form(grammar, &tokens),
                why_no_sentence(grammar, &tokens)
            );
            let fix =
                "choose a sentence of the grammar (`grade analyze` lists some), or add `may_reject: true`";
            return setting.refuse(place, cause, fix);
        }
        Some(Self { tokens, tree, may_reject })
    }

    /// What the prompt ends with.
    pub fn proviso(&self) -> &'static str {
        if self.may_reject { " If it is not a sentence of the grammar, answer `none`." } else { "" }
    }

    pub fn solution(&self, of_tree: impl FnOnce(&Tree) -> Node) -> Node {
        self.tree.as_ref().map_or_else(|| Node::text("none"), of_tree)
    }

    pub fn explanation(&self, grammar: &Grammar) -> Option<String> {
        self.tree
            .is_none()
            .then(|| format!("It is not a sentence: {}.", why_no_sentence(grammar, &self.tokens)))
    }

    /// `mark_parses` gives `None` when the answer has no parse of the kind that is asked for.
    pub fn mark(
        &self,
        grammar: &Grammar,
        parses: &WrittenParses,
        mark_parses: impl FnOnce(&Tree) -> Option<Marks>,
    ) -> Option<Marks> {
        let verdict = || mark_none(grammar, parses.says_none, &self.tokens, self.tree.is_some());
        let Some(tree) = &self.tree else { return Some(verdict()) };
        match mark_parses(tree) {
            // An attempt that gets stuck is shown to argue for `none`.
            Some(marks) if parses.says_none && self.may_reject && !marks.mistakes.is_empty() => {
                Some(verdict())
            }
            None if parses.says_none => Some(verdict()),
            marks => marks,
        }
    }
}
