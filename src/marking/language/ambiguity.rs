//! Two parses that are to show an ambiguity: each must be true, of one sentence, and their trees must differ.

use super::charge::{self, share, witness};
use super::derivation::Attempt;
use super::tree::Checked;
use crate::grammar::{Chart, Grammar, RuleId, Terminal};
use crate::language::{Tree, form_of, rules_in_preorder};
use crate::ll::AnyMethod;
use crate::marking::marks::finding::{Finding, brackets};
use crate::marking::{Cause, Code, Marks, Mistake, Reason, TreeFacts, Work};
use crate::notation::print;
use crate::notation::tree::{WrittenDerivation, WrittenParses, WrittenTree};

/// What true parses earn that show no ambiguity: one alone, one tree twice, or trees of two sentences.
const NO_AMBIGUITY_SHOWN: f64 = 0.25;

/// The best two of at most this many parses are marked.
const MOST_PARSES: usize = 8;

/// For parsing the sentence that the student chose, in chart entries.
const PARSING_STEPS: usize = 2_000_000;

/// `key` holds two trees of one sentence, or the method whose table rules that out. `input` is the sentence, if
/// the question names it.
pub(crate) fn mark_ambiguity(
    grammar: &Grammar,
    parses: &WrittenParses,
    input: Option<&[Terminal]>,
    key: &Result<[Tree; 2], AnyMethod>,
) -> Marks {
    let trees = parses.trees.iter().map(Written::Tree);
    let written: Vec<Written<'_>> =
        trees.chain(parses.derivations.iter().map(Written::Derivation)).take(MOST_PARSES).collect();
    let verdict = match key {
        // One parse beside `none` only illustrates it.
        Err(_) if parses.says_none && written.len() < 2 => return Marks::of(1),
        Err(method) => {
            charge::mistake(Finding::IsUnambiguous(*method), Code::WrongVerdict, "ambiguous", "none")
        }
        Ok(trees) if written.is_empty() => {
            let (sentence, shown) =
                (trees[0].sentence(), trees.each_ref().map(|tree| brackets(grammar, tree)));
            let finding = Finding::IsAmbiguous { sentence: print::form(grammar, &sentence), trees: shown };
            Mistake {
                witness: witness(grammar, &sentence),
                ..charge::mistake(finding, Code::WrongVerdict, "none", "ambiguous")
            }
        }
        Ok(trees) => return mark_parses(grammar, &written, input, &trees[0].sentence()),
    };
    Marks { mistakes: vec![verdict], ..Marks::of(1) }
}

fn mark_parses(
    grammar: &Grammar,
    written: &[Written<'_>],
    input: Option<&[Terminal]>,
    fallback: &[Terminal],
) -> Marks {
    let charts = written.iter().filter_map(|parse| parse.sentence(grammar)).filter_map(|sentence| {
        let chart = Chart::within(grammar, &form_of(&sentence), PARSING_STEPS)?;
        chart.derives().then(|| (chart.second().is_some(), sentence))
    });
    // A flawed parse is held against the sentence that the student most likely meant.
    let (is_ambiguous, meant) = match input {
        Some(input) => (true, input.to_vec()),
        None => charts.min_by_key(|(is_ambiguous, _)| !is_ambiguous).unwrap_or((false, fallback.to_vec())),
    };
    let marked = |parse: &Written<'_>| {
        let own = parse.sentence(grammar).filter(|_| input.is_none());
        let as_own = own.and_then(|own| parse.if_true(grammar, own));
        as_own.unwrap_or_else(|| parse.marked(grammar, &meant))
    };
    let mut parses: Vec<Marked> = written.iter().map(marked).collect();
    let pairs = (0..parses.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    let worth = |&(first, second): &(usize, usize)| {
        let (one, other) = (&parses[first], &parses[second]);
        let are_true = one.mistakes.is_empty() && other.mistakes.is_empty();
        let shows = (is_ambiguous || are_true) && shortfall(grammar, one, other).is_none();
        (one.earned + other.earned) / 2.0 * if shows { 1.0 } else { NO_AMBIGUITY_SHOWN }
    };
    let best =
        pairs.map(|pair| (worth(&pair), pair)).reduce(|best, next| if next.0 > best.0 { next } else { best });
    let (earned, finding, chosen) = match best {
        Some((earned, (first, second))) => {
            let finding = shortfall(grammar, &parses[first], &parses[second]);
            let second = parses.swap_remove(second);
            (earned, finding, vec![parses.swap_remove(first), second])
        }
        None => (parses[0].earned * NO_AMBIGUITY_SHOWN, Some(Finding::OneParse), parses),
    };
    let mut marks = Marks { share: share(earned), ..joined(chosen) };
    marks.mistakes.extend(finding.map(|finding| charge::mistake(finding, Code::MissingTree, "", "")));
    marks
}

/// Why two parses would show no ambiguity even without their other mistakes.
fn shortfall(grammar: &Grammar, one: &Marked, other: &Marked) -> Option<Finding> {
    if one.sentence != other.sentence {
        return Some(Finding::TwoSentences([one, other].map(|parse| print::form(grammar, &parse.sentence))));
    }
    // The start rule may be left out, so it tells no trees apart.
    let rules = |parse: &Marked| {
        parse.rules.iter().copied().filter(|&rule| !grammar.accepts_by(rule)).collect::<Vec<_>>()
    };
    let is_same =
        !one.rules.is_empty() && rules(one) == rules(other) && one.mistakes.len() == other.mistakes.len();
    is_same.then_some(Finding::SameTree)
}

/// The mistakes and trees of the parses, one after the other.
fn joined(parses: Vec<Marked>) -> Marks {
    let (mut marks, mut trees) = (Marks::default(), Vec::new());
    let is_pair = parses.len() == 2;
    for (index, mut parse) in parses.into_iter().enumerate() {
        let offset = marks.mistakes.len();
        for mistake in &mut parse.mistakes {
            for cause in &mut mistake.causes {
                if let Cause::Here(at) = cause {
                    *at += offset;
                }
            }
            if let Some(Reason::Language(finding)) = mistake.reasons.first_mut().filter(|_| is_pair) {
                *finding = Finding::InParse { is_second: index == 1, finding: Box::new(finding.clone()) };
            }
        }
        let marked_nodes = parse.tree.iter_mut().flat_map(|tree| &mut tree.nodes);
        marked_nodes.filter_map(|(_, fact)| fact.mistake.as_mut()).for_each(|at| *at += offset);
        marks.facts += parse.size;
        marks.mistakes.extend(parse.mistakes);
        trees.extend(parse.tree);
    }
    Marks { work: (!trees.is_empty()).then_some(Work::Trees(trees)), ..marks }
}

enum Written<'a> {
    Tree(&'a WrittenTree),
    Derivation(&'a WrittenDerivation),
}

/// One parse, held against one sentence.
struct Marked {
    sentence: Vec<Terminal>,
    mistakes: Vec<Mistake>,
    /// From 0 to 1.
    earned: f64,
    /// The rules in the preorder of its tree. A flawed derivation has none.
    rules: Vec<RuleId>,
    size: usize,
    tree: Option<TreeFacts>,
}

impl Written<'_> {
    /// Its leaves or its last form, if they are all terminals.
    fn sentence(&self, grammar: &Grammar) -> Option<Vec<Terminal>> {
        match self {
            Self::Tree(tree) => tree.sentence(grammar),
            Self::Derivation(derivation) => derivation.sentence(),
        }
    }

    /// The parse, if it is a true one of `sentence`.
    fn if_true(&self, grammar: &Grammar, sentence: Vec<Terminal>) -> Option<Marked> {
        if let Self::Derivation(derivation) = self {
            // Only a sentence has a nearest derivation to mark against.
            let input = form_of(&sentence);
            let attempt = Attempt::new(grammar, derivation, &input);
            attempt.is_true(Some(attempt.order())).then_some(())?;
        }
        Some(self.marked(grammar, &sentence)).filter(|marked| marked.mistakes.is_empty())
    }

    fn marked(&self, grammar: &Grammar, sentence: &[Terminal]) -> Marked {
        let (sentence, input) = (sentence.to_vec(), form_of(sentence));
        match self {
            Self::Tree(tree) => {
                let Checked { mistakes, facts, earned, rules, .. } = Checked::of(grammar, tree, &sentence, 0);
                Marked { sentence, mistakes, earned, size: rules.len(), rules, tree: Some(facts) }
            }
            Self::Derivation(derivation) => {
                let attempt = Attempt::new(grammar, derivation, &input);
                let Marks { mistakes, facts: size, .. } = attempt.marks(Some(attempt.order()));
                let forms: Option<Vec<_>> = attempt.forms().into_iter().collect();
                let rules = forms
                    .filter(|_| mistakes.is_empty())
                    .and_then(|forms| rules_in_preorder(grammar, &forms));
                let rules = rules.unwrap_or_default();
                let earned = size.saturating_sub(mistakes.len()) as f64 / size.max(1) as f64;
                Marked { sentence, mistakes, earned, rules, size, tree: None }
            }
        }
    }
}
