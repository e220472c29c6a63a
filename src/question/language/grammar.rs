//! `grammar`: a grammar of the student's own, for a `language` or for that of the given grammar.

use std::sync::Arc;

use crate::document::Node;
use crate::grammar::WrittenRule;
use crate::language::{Change, Requirement};
use crate::lr::Method;
use crate::marking::language::{GrammarKey, mark_grammar};
use crate::marking::{Key, Marker, Marks, MethodKey};
use crate::notation::written_grammar::rule_lines;
use crate::notation::{Answer, Shape, Wanted};
use crate::question::{Setting, Task};
use crate::reading::{Request, read_alone};

const MENDED: &str =
    "Your grammar has the language that was asked for, though your earlier one did not. Either will do.";

#[derive(Debug)]
struct OwnGrammar {
    key: Arc<GrammarKey>,
    /// In a rewrite of the student's own grammar, the key of the same rewrite of the model answer.
    of_model: Option<Arc<GrammarKey>>,
    /// The author's answer. It comes before the one that is derived.
    expected: Option<Vec<WrittenRule>>,
}

pub(in crate::question) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let choices: Vec<_> = Requirement::all().map(|each| (each.key(), each)).collect();
    let requirements = setting.choices("require", "requirement", &choices).unwrap_or_default();
    let is_rewrite = setting.node.get("language").is_none();
    if !is_rewrite && setting.node.get("prompt").is_none() {
        let cause = "students never see `language`, so nothing here tells them what to write a grammar for";
        setting.warn(setting.node.place, cause, "add `prompt:` and describe the language in words");
    }
    let settled = match requirements.contains(&Requirement::Precedence) {
        true => Some(settled_by_precedence(setting)?),
        false => None,
    };
    let mut key = GrammarKey::new(
        (!is_rewrite).then(|| setting.key.shared_grammar()),
        setting.given.map(|given| given.shared_grammar()),
        &requirements,
        settled.as_deref().map(MethodKey::table),
    )?;
    let expected = read_expected(setting, is_rewrite);
    if let Some(rules) = &expected {
        key.learn(rules);
    } else if key.derived.is_none() {
        let cause =
            "no model answer can be derived, so `solve` has none to show; students' answers are still marked";
        setting.warn(setting.node.place, cause, "add `expected:` with a grammar that meets the requirements");
    }
    if is_rewrite && requirements.is_empty() {
        let cause = "nothing is required, so the given grammar itself earns full marks";
        setting.warn(setting.node.place, cause, "add `require:`, or `language:` to ask for another language");
    }
    Some(Box::new(OwnGrammar { key: Arc::new(key), of_model: None, expected }))
}

/// The given grammar's parser, which must have no conflict left once precedence is applied.
fn settled_by_precedence(setting: &mut Setting<'_, '_>) -> Option<Arc<MethodKey>> {
    let place = setting.node.get("require").unwrap_or(setting.node).place;
    let Some(given) = setting.given.filter(|given| !given.grammar().precedence_levels().is_empty()) else {
        let cause = "`precedence` is required, but the grammar of this question declares none";
        return setting.refuse(
            place,
            cause,
            "add `precedence:` beside the grammar, or require `unambiguous`",
        );
    };
    let Ok(parser) = given.method(Method::Lalr1) else {
        setting.fields.faults.push(given.limits.past_key_states(Method::Lalr1, place));
        return None;
    };
    if let Some(conflict) = parser.table().conflicts().next() {
        let explanation = given.explain(parser, &conflict, &crate::notation::print::state_number);
        let cause =
            format!("the declared precedence does not say how to group every sentence\n{explanation}");
        return setting.refuse(place, cause, "give each operator a level and an associativity");
    }
    Some(Arc::clone(parser))
}

fn wanted(is_rewrite: bool) -> Wanted {
    Wanted { is_rewrite, ..Wanted::of(Shape::Grammar) }
}

fn rules(answer: &Answer) -> Option<Vec<WrittenRule>> {
    if let Answer::Grammar(written) = answer { Some(written.rules.clone()) } else { None }
}

fn read_expected(setting: &Setting<'_, '_>, is_rewrite: bool) -> Option<Vec<WrittenRule>> {
    let (key, wanted) = (setting.key, &wanted(is_rewrite));
    let request = Request { id: "", prompt: "", wanted, lexicon: &key.lexicon, is_waiting: false };
    rules(&read_alone(setting.node.get("expected")?, &request, &key.limits).answer?)
}

impl Task for OwnGrammar {
    fn wanted(&self, _: &Key) -> Wanted {
        wanted(self.key.is_rewrite)
    }

    fn prompt(&self, _: &Key) -> String {
        let clauses: Vec<String> = self.key.requirements().map(clause).collect();
        let all = match clauses.split_last() {
            Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
            _ => clauses.concat(),
        };
        match (self.key.is_rewrite, all.is_empty()) {
            (true, true) => "Write another grammar for the same language.".to_owned(),
            (true, false) => format!("Rewrite the grammar so that it {all}. Keep its language."),
            (false, true) => "Write a grammar for the language that is described.".to_owned(),
            (false, false) => format!("For the language that is described, write a grammar that {all}."),
        }
    }

    fn example(&self) -> String {
        "|\n  X -> p Y\n  Y -> q Y | ε".to_owned()
    }

    fn has_solution(&self) -> bool {
        self.expected.is_some() || self.key.derived.is_some()
    }

    fn model_rules(&self) -> Option<Vec<WrittenRule>> {
        self.expected.clone().or_else(|| Some(self.key.derived.as_ref()?.rules.clone()))
    }

    fn solution(&self, _: &Key) -> Node {
        Node::list(rule_lines(&self.model_rules().unwrap_or_default()).into_iter().map(Node::text))
    }

    fn explanation(&self, _: &Key) -> Option<String> {
        let model = self.key.derived.as_ref().filter(|_| self.expected.is_none() && self.key.is_rewrite)?;
        if model.steps.is_empty() {
            return Some("The given grammar needs no change.".to_owned());
        }
        let step = |((change, rules), number): (&(Change, Vec<WrittenRule>), usize)| {
            let lines: String = rule_lines(rules).iter().map(|line| format!("\n   `{line}`")).collect();
            format!("{number}. {}{lines}", told(change))
        };
        Some(model.steps.iter().zip(1..).map(step).collect::<Vec<_>>().join("\n"))
    }

    fn rules(&self, _: &Key, answer: &Answer) -> Option<Vec<WrittenRule>> {
        rules(answer)
    }

    fn grammar_key(&self) -> Option<&Arc<GrammarKey>> {
        Some(&self.key)
    }

    fn stand_in_for(&mut self, model: &dyn Task) {
        self.of_model = model.grammar_key().filter(|key| key.is_rewrite).cloned();
    }

    fn mark(&self, _: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Grammar(written) = answer else { return None };
        let marks = mark_grammar(&self.key, &written)?;
        // A student may mend an earlier slip on the way, and so come back to the language that was meant.
        let mended = self.of_model.as_ref().filter(|_| marks.has_wrong_language());
        let mended = mended.and_then(|key| mark_grammar(key, &written));
        match mended.filter(|other| !other.has_wrong_language() && other.rank() <= marks.rank()) {
            Some(other) => Some(Marks { notes: vec![MENDED.to_owned()], ..other }),
            None => Some(marks),
        }
    }
}

/// What a grammar that meets the requirement is or has.
fn clause(requirement: Requirement) -> String {
    match requirement {
        Requirement::NoLeftRecursion => "has no left recursion".to_owned(),
        Requirement::LeftFactored => "is left-factored".to_owned(),
        Requirement::NoEpsilon => {
            "has no ε-rule, except for a start symbol that is on no right side".to_owned()
        }
        Requirement::Table(method) => format!("is {method}"),
        Requirement::Unambiguous => "is unambiguous".to_owned(),
        Requirement::Precedence => "is unambiguous and groups operators as the precedence says".to_owned(),
    }
}

fn told(change: &Change) -> String {
    match change {
        Change::DroppedUseless => "Drop the rules that no derivation of a sentence uses.".to_owned(),
        Change::RemovedEpsilon => "Remove the ε-rules.".to_owned(),
        Change::MergedCycle { kept } => {
            format!("Merge the nonterminals that derive one another into `{kept}`.")
        }
        Change::Substituted { head, leading } => {
            format!(
                "Where a rule of `{head}` starts with `{leading}`, put in the right sides of `{leading}`."
            )
        }
        Change::RemovedLeftRecursion { head } => format!("Remove the left recursion of `{head}`."),
        Change::Factored { head } => format!("Left-factor `{head}`."),
        Change::Layered { head } => {
            format!("Divide `{head}` into one nonterminal for each level of precedence.")
        }
    }
}
