//! One finding in words. A hint holds only the student's own work and what the question shows them.

use crate::grammar::{Associativity, Order};
use crate::language::Binding;
use crate::marking::{Finding, Parse, Rejection, StepFault};

/// How many of a nonterminal's rules a message lists.
const MOST_RULES: usize = 8;

pub(in crate::report) fn message(finding: &Finding, is_full: bool) -> String {
    if is_full { full(finding) } else { hint(finding) }
}

/// `a`, `b` and `c`.
fn listed(items: &[String], last_joint: &str) -> String {
    let quoted: Vec<String> = items.iter().map(|item| format!("`{item}`")).collect();
    match quoted.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} {last_joint} {last}", others.join(", ")),
        _ => quoted.concat(),
    }
}

fn in_parse(is_second: bool, message: &str) -> String {
    let mut characters = message.chars();
    let lowered: String =
        characters.next().into_iter().flat_map(char::to_lowercase).chain(characters).collect();
    format!("In your {} parse, {lowered}", if is_second { "second" } else { "first" })
}

/// The message without the key's values and witnesses. Most findings have none to leave out.
fn hint(finding: &Finding) -> String {
    match finding {
        Finding::InParse { is_second, finding } => in_parse(*is_second, &hint(finding)),
        Finding::WrongLeaves { leaves, .. } => {
            format!("The leaves read `{leaves}`. From left to right, they must spell the sentence.")
        }
        Finding::Step { row, found, expected, order, fault } => {
            let headline = match found.is_empty() {
                true => format!("A step is missing at step {row}."),
                false if expected.is_empty() => format!("Step {row} is not a step of this derivation."),
                false => format!("Step {row} is `{found}`; that is not right."),
            };
            let rule = match fault {
                StepFault::Ends { .. } => {
                    "The derivation runs between the start symbol and the input, with one rule for each step."
                        .to_owned()
                }
                StepFault::DeadEnd => dead_end(*order),
                _ => format!("Each step applies one rule, to {}.", rewritten(*order)),
            };
            format!("{headline} {rule}")
        }
        Finding::IsSentence { input, .. } | Finding::NoSentence { input, .. } => {
            format!(
                "Your verdict on `{input}` is not right. A string is a sentence when the start symbol derives it."
            )
        }
        Finding::NoVerdict { input, .. } => format!("`{input}` is not answered."),
        Finding::IsAmbiguous { .. } | Finding::IsUnambiguous(_) => {
            "Your verdict is not right. A grammar is ambiguous when some sentence has two parse trees."
                .to_owned()
        }
        Finding::MissingSentence { endless, .. } => {
            format!("Your grammar cannot derive some sentences of the language.{}", never_ends(endless))
        }
        Finding::ExtraSentence { .. } => {
            "Your grammar derives strings that are not in the language.".to_owned()
        }
        Finding::UnknownTerminal { name, rule, .. } => unknown_terminal(name, rule),
        Finding::Ambiguous { .. } => {
            "Your grammar is ambiguous: some sentence has two parse trees.".to_owned()
        }
        Finding::Misgrouped { .. } => {
            format!("Your grammar groups some sentence against the precedence. {LAYERS}")
        }
        _ => full(finding),
    }
}

const LAYERS: &str = "An operator that binds tighter belongs lower in the grammar, and its rule recurses on the side \
                      to which it associates.";

fn binds(Binding { inner, outer, side }: &Binding) -> String {
    let Some(side) = side else {
        return format!(
            "`{inner}` binds tighter than `{outer}`, so it belongs on a lower level of the grammar."
        );
    };
    let side = if *side == Associativity::Left { "left" } else { "right" };
    let subject = match inner == outer {
        true => format!("`{inner}` associates"),
        false => format!("`{inner}` and `{outer}` share a level that associates"),
    };
    format!("{subject} to the {side}, so only the {side} operand of `{outer}` may hold a bare `{inner}`.")
}

fn full(finding: &Finding) -> String {
    match finding {
        Finding::NoRule { written, rules } => {
            let choices = match rules.len() {
                0 => "Only a nonterminal of the grammar has children.".to_owned(),
                1..=MOST_RULES => format!("A node and its children must be a rule: here {}.", listed(rules, "or")),
                _ => "A node and its children must be a rule.".to_owned(),
            };
            format!("The node `{written}` is not a rule of the grammar. {choices}")
        }
        Finding::Unexpanded { nonterminal } => {
            format!("The node `{nonterminal}` has no children. The leaves of a parse tree are terminals or ε.")
        }
        Finding::WrongRoot { root, start } => format!("The root is `{root}`. It must be the start symbol, `{start}`."),
        Finding::WrongLeaves { leaves, input, agreed } => {
            format!("The leaves read `{leaves}`, and must read `{input}`. They first differ at token {}.", agreed + 1)
        }
        Finding::Step { row, found, expected, order, fault } => {
            let headline = match found.is_empty() {
                true => format!("A step is missing at step {row}: `{expected}`."),
                false if expected.is_empty() => format!("Step {row} is not a step of this derivation."),
                false => format!("Step {row} is `{found}`; it should be `{expected}`."),
            };
            format!("{headline} {}", step_fault(fault, *order))
        }
        Finding::InParse { is_second, finding } => in_parse(*is_second, &full(finding)),
        Finding::OneParse => {
            "There is only one parse here. It takes two different parse trees of one sentence to show an ambiguity."
                .to_owned()
        }
        Finding::SameTree => "Your two parses have the same tree. To show an ambiguity they must apply different rules \
                              somewhere, and not only the same rules in another order."
            .to_owned(),
        Finding::TwoSentences([one, other]) => {
            format!("Your parses are of two sentences, `{one}` and `{other}`. They must be of the same one.")
        }
        Finding::IsSentence { input, parse } => format!("`{input}` is a sentence of the grammar.{}", derived(parse)),
        Finding::NoSentence { input, rejection } => {
            format!("`{input}` is not a sentence of the grammar. {}", stopped(input, rejection))
        }
        Finding::NoVerdict { input, is_sentence } => {
            format!("`{input}` is not answered; it is {}a sentence.", if *is_sentence { "" } else { "not " })
        }
        Finding::IsAmbiguous { sentence, trees } => format!("The grammar is ambiguous. {}", two_trees(sentence, trees)),
        Finding::IsUnambiguous(method) => {
            format!("No sentence has two parse trees: the grammar's {method} table has no conflict.")
        }
        Finding::MissingSentence { sentence, is_shortest, rejection, endless } => format!(
            "Your grammar cannot derive {}, which is in the language{}.{}{}",
            string(sentence),
            shortest(*is_shortest, sentence),
            if sentence == "ε" || !endless.is_empty() { String::new() } else { format!(" {}", stopped(sentence, rejection)) },
            never_ends(endless)
        ),
        Finding::ExtraSentence { sentence, is_shortest, parse } => format!(
            "Your grammar derives {}, which is not in the language{}.{}",
            string(sentence),
            shortest(*is_shortest, sentence),
            derived(parse)
        ),
        Finding::UndefinedNonterminal { name, rule } => {
            format!("`{rule}` uses the nonterminal `{name}`, which has no rule.")
        }
        Finding::UnknownTerminal { name, rule, terminals } => {
            format!("{} The terminals are {}.", unknown_terminal(name, rule), listed(terminals, "and"))
        }
        Finding::LeftRecursion { nonterminal, rules, is_hidden } => format!(
            "`{nonterminal}` is left-recursive: it can start with itself, by {}.{}",
            listed(rules, "and then"),
            if *is_hidden { " What stands before the recursion can derive ε, so it does not help." } else { "" }
        ),
        Finding::CommonPrefix { rules, prefix } => {
            format!("The grammar is not left-factored: {} both start with `{prefix}`.", listed(rules, "and"))
        }
        Finding::EpsilonRule { rule, is_start } => format!(
            "`{rule}` is an ε-rule.{}",
            if *is_start { " The start symbol may have one only if it is on no right side." } else { "" }
        ),
        Finding::LlConflict { explanation } => format!("Your grammar is not LL(1). {explanation}"),
        Finding::LrConflict { method, prefix, lookahead, items } => format!(
            "Your grammar is not {method}. {}, with `{lookahead}` next, the parser cannot choose between {}.",
            if prefix.is_empty() { "At the start".to_owned() } else { format!("After `{prefix}`") },
            listed(items, "and")
        ),
        Finding::Ambiguous { sentence, trees } => format!("Your grammar is ambiguous. {}", two_trees(sentence, trees)),
        Finding::Misgrouped { sentence, wanted, own, binding } => format!(
            "Precedence groups `{sentence}` as `{wanted}`, but {}. {}",
            own.as_ref().map_or("your parse tree has no node for that group".to_owned(), |own| {
                format!("your grammar groups it as `{own}`")
            }),
            binding.as_ref().map_or(LAYERS.to_owned(), binds)
        ),
    }
}

fn rewritten(order: Option<Order>) -> &'static str {
    match order {
        Some(Order::Leftmost) => "the first nonterminal",
        Some(Order::Rightmost) => "the last nonterminal",
        None => "one nonterminal",
    }
}

fn derivation(order: Option<Order>) -> &'static str {
    match order {
        Some(Order::Leftmost) => "leftmost derivation",
        Some(Order::Rightmost) => "rightmost derivation",
        None => "derivation",
    }
}

fn dead_end(order: Option<Order>) -> String {
    format!(
        "The step applies a rule properly, but no {} of this input goes the way that yours does.",
        derivation(order)
    )
}

fn step_fault(fault: &StepFault, order: Option<Order>) -> String {
    match fault {
        StepFault::Ends { start, input } => {
            format!("The derivation runs between `{start}` and `{input}`, with one rule for each step.")
        }
        StepFault::OtherNonterminal { next } => {
            format!("A {} always rewrites {}, here `{next}`.", derivation(order), rewritten(order))
        }
        StepFault::NoRule { from } => format!(
            "Each step applies one rule to {}, and no single rule leads from `{from}` to the form that you have next.",
            rewritten(order)
        ),
        StepFault::DeadEnd => dead_end(order),
    }
}

fn string(sentence: &str) -> String {
    if sentence == "ε" { "the empty string".to_owned() } else { format!("`{sentence}`") }
}

fn shortest(is_shortest: bool, sentence: &str) -> &'static str {
    if is_shortest && sentence.contains(' ') { "; no shorter string shows this" } else { "" }
}

fn derived(parse: &Parse) -> String {
    match parse {
        Parse::Forms(forms) => format!(" The derivation is `{}`.", forms.join(" => ")),
        Parse::Tree(tree) => format!(" Its parse tree is `{tree}`."),
        Parse::TooLarge => String::new(),
    }
}

fn stopped(input: &str, Rejection { read, next }: &Rejection) -> String {
    match next {
        Some(next) if read.is_empty() => format!("No derivation starts with `{next}`."),
        Some(next) => format!("The rules get as far as `{read}`, and no derivation goes on with `{next}`."),
        None if read.is_empty() => "The start symbol does not derive ε.".to_owned(),
        None => format!("The rules get through all of `{input}`, but no derivation ends there."),
    }
}

fn never_ends(endless: &[String]) -> String {
    match endless {
        [] => String::new(),
        _ => format!(
            " No derivation from {} ever comes to an end: a rule to stop with is missing.",
            listed(endless, "or")
        ),
    }
}

fn unknown_terminal(name: &str, rule: &str) -> String {
    format!("`{rule}` uses `{name}`, which has no rule and is not a terminal of the language.")
}

fn two_trees(sentence: &str, [one, other]: &[String; 2]) -> String {
    format!("`{sentence}` has two parse trees: `{one}` and `{other}`.")
}
