//! Verdicts on whether a string is a sentence.

use super::charge;
use crate::grammar::{Chart, Grammar, Terminal};
use crate::language::{Tree, form_of};
use crate::marking::marks::finding::{Finding, Parse, Rejection};
use crate::marking::{Code, Fact, Marks, Mistake, Work};
use crate::notation::{WrittenVerdict, print};

/// Each of the `inputs` comes with whether it is a sentence.
pub(crate) fn mark_membership(
    grammar: &Grammar,
    verdicts: &[WrittenVerdict<Vec<Terminal>>],
    inputs: &[(Vec<Terminal>, bool)],
) -> Marks {
    let mut marks = Marks::of(inputs.len());
    let mut facts = Vec::new();
    for &(ref input, is_sentence) in inputs {
        let shown =
            |holds: bool| format!("{}: {}", print::form(grammar, input), if holds { "yes" } else { "no" });
        let expected = shown(is_sentence);
        let mistake = match verdicts.iter().find(|verdict| verdict.of == *input).map(|verdict| &verdict.holds)
        {
            Some(&Ok(holds)) if holds == is_sentence => {
                facts.push(Fact::right(expected));
                continue;
            }
            Some(&Ok(holds)) => {
                charge::mistake(truth(grammar, input), Code::WrongVerdict, shown(holds), expected)
            }
            Some(Err(unreadable)) => Mistake::unreadable(unreadable, print::form(grammar, input), expected),
            None => charge::mistake(
                Finding::NoVerdict { input: print::form(grammar, input), is_sentence },
                Code::MissingVerdict,
                "",
                expected,
            ),
        };
        facts.push(marks.add_fact(mistake));
    }
    Marks { work: Some(Work::List(facts)), ..marks }
}

/// For a tree or a derivation, where the student says `none`, or the input is no sentence, or both.
pub(crate) fn mark_none(grammar: &Grammar, says_none: bool, input: &[Terminal], is_sentence: bool) -> Marks {
    let shown = |is_none: bool| if is_none { "none" } else { "a parse" };
    let mistake =
        || charge::mistake(truth(grammar, input), Code::WrongVerdict, shown(says_none), shown(!is_sentence));
    Marks { mistakes: (says_none == is_sentence).then(mistake).into_iter().collect(), ..Marks::of(1) }
}

/// Where the grammar gets stuck in a string that it does not derive, as a clause.
pub(crate) fn why_no_sentence(grammar: &Grammar, tokens: &[Terminal]) -> String {
    match Rejection::of(grammar, tokens, Chart::of(grammar, &form_of(tokens)).reach()) {
        Rejection { read, next: Some(next) } => {
            format!("no sentence starts with `{}`", format!("{read} {next}").trim())
        }
        _ if tokens.is_empty() => "the start symbol does not derive ε".to_owned(),
        _ => "it is only the beginning of one".to_owned(),
    }
}

/// How the grammar derives the input, or how far it gets.
fn truth(grammar: &Grammar, tokens: &[Terminal]) -> Finding {
    let (input, chart) = (print::form(grammar, tokens), Chart::of(grammar, &form_of(tokens)));
    match chart.derives() {
        true => Finding::IsSentence { input, parse: Parse::of(grammar, Tree::of(grammar, tokens)) },
        false => Finding::NoSentence { input, rejection: Rejection::of(grammar, tokens, chart.reach()) },
    }
}
