//! A conflict's explanation in words.

use super::print;
use crate::grammar::{Grammar, RuleId};
use crate::ll::{self, Cause, Ground};
use crate::lr::{Action, Automaton, Conflict, Example, Examples, Method, Side, StateId};

/// A state of a large grammar may have dozens of items that shift one terminal.
const MOST_ITEMS: usize = 3;

/// Several lines: the place and how to reach it, a line for each action, and the cure if there is one.
pub(crate) fn explain_conflict(
    grammar: &Grammar,
    automaton: &Automaton,
    examples: &Examples,
    method: Method,
    conflict: &Conflict,
    removed_by: Option<Method>,
    name: &dyn Fn(StateId) -> String,
) -> String {
    let explanation = automaton.explain(grammar, examples, conflict);
    let lookahead = print::symbol(grammar, conflict.lookahead);
    let reached = match explanation.prefix.as_slice() {
        [] => "the start state".to_owned(),
        prefix => format!("reached by `{}`", print::symbols(grammar, prefix)),
    };
    let kind = print::conflict_kind(conflict.kind());
    let mut lines =
        vec![format!("State {}, {reached}, has a {kind} conflict on `{lookahead}`.", name(conflict.state))];
    lines.extend(explanation.sides.iter().map(|side| format!("- {}", word_side(grammar, side, &lookahead))));
    if let Some(stronger) = removed_by {
        let weakness = match method {
            Method::Lr0 => "reduces whatever comes next",
            Method::Slr1 => "reduces on all of FOLLOW, even on what cannot follow in this state",
            Method::Lalr1 | Method::Lr1 => "merges states that differ only in their lookaheads",
        };
        lines.push(format!("{method} causes this conflict, because it {weakness}. {stronger} removes it."));
    }
    lines.join("\n")
}

fn word_side(grammar: &Grammar, side: &Side, lookahead: &str) -> String {
    let cores = side.items.cores().take(MOST_ITEMS);
    let mut items: Vec<String> = cores.map(|item| format!("`{}`", print::core(grammar, item))).collect();
    if side.items.len() > MOST_ITEMS {
        items.push(format!("{} more", side.items.len() - MOST_ITEMS));
    }
    let verb = match side.action {
        Action::Shift(_) => "Shift",
        Action::Reduce(_) => "Reduce",
        Action::Accept => "Accept",
    };
    let use_of_it = match &side.example {
        Some(example) => format!("right for the input `{}`", word_example(grammar, example)),
        None => format!("no input was found that needs this on `{lookahead}`"),
    };
    format!("{verb}, for {}: {use_of_it}.", items.join(" and "))
}

/// The sentence, with a dot where the parser stands.
fn word_example(grammar: &Grammar, example: &Example) -> String {
    let (read, unread) = example.input.split_at(example.position);
    format!("{} . {}", print::symbols(grammar, read), print::symbols(grammar, unread)).trim().to_owned()
}

/// Several lines: the cell, why each rule is in it, and the cause if a rewriting removes it.
pub(crate) fn explain_ll1_conflict(grammar: &Grammar, conflict: &ll::Conflict) -> String {
    let (head, lookahead) =
        (print::symbol(grammar, conflict.nonterminal), print::symbol(grammar, conflict.lookahead));
    let shown = |&rule: &RuleId| format!("`{}`", print::rule(grammar, rule));
    let kind = conflict.kind(grammar).name();
    let mut lines = vec![format!("The row of `{head}` has a {kind} conflict on `{lookahead}`.")];
    lines.extend(conflict.rules.iter().take(MOST_ITEMS).map(|rule| {
        match Ground::of(grammar, *rule, conflict.lookahead) {
            Some(Ground::Follow) => {
                format!(
                    "- {}: its right side is nullable, and `{lookahead}` is in FOLLOW({head}).",
                    shown(rule)
                )
            }
            _ => format!("- {}: its right side can start with `{lookahead}`.", shown(rule)),
        }
    }));
    if conflict.rules.len() > MOST_ITEMS {
        lines.push(format!("- And {} more.", conflict.rules.len() - MOST_ITEMS));
    }
    lines.extend(conflict.cause(grammar).map(|cause| match cause {
        Cause::LeftRecursion(rules) => {
            let rules: Vec<String> = rules.iter().map(shown).collect();
            format!("The cause is left recursion: `{head}` starts with itself by {}.", rules.join(", then "))
        }
        Cause::CommonPrefix(prefix) => {
            let prefix = print::symbols(grammar, &prefix);
            format!("The cause is a common prefix: two right sides start with `{prefix}`, and are not left-factored.")
        }
    }));
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::notation::test_grammar;

    fn explained(text: &str, method: Method) -> String {
        let grammar = test_grammar(text);
        let automata = Method::ALL.map(|method| Automaton::build(&grammar, method, 100).unwrap());
        let automaton = &automata[method as usize];
        let conflict = &automaton.conflicts(&grammar, method)[0];
        let removed_by = automaton.removed_by(&grammar, method, conflict, |m| Some(&automata[m as usize]));
        let examples = Examples::new(&grammar, automaton);
        explain_conflict(&grammar, automaton, &examples, method, conflict, removed_by, &print::state_number)
    }

    #[test]
    fn explains_the_dragon_books_slr_conflict() {
        assert_eq!(
            explained("S -> L = R | R; L -> * R | id; R -> L", Method::Slr1),
            "State 2, reached by `L`, has a shift/reduce conflict on `=`.\n\
             - Shift, for `S -> L . = R`: right for the input `id . = id`.\n\
             - Reduce, for `R -> L .`: no input was found that needs this on `=`.\n\
             SLR(1) causes this conflict, because it reduces on all of FOLLOW, even on what cannot follow \
             in this state. LALR(1) removes it."
        );
    }

    #[rstest]
    #[case("E -> T + E | T; T -> id", Method::Lr0, "SLR(1) removes it.")]
    #[case("S -> L = R | R; L -> * R | id; R -> L", Method::Lr0, "LALR(1) removes it.")]
    #[case("S -> a A d | b B d | a B e | b A e; A -> c; B -> c", Method::Slr1, " LR(1) removes it.")]
    #[case("S -> a A d | b B d | a B e | b A e; A -> c; B -> c", Method::Lalr1, " LR(1) removes it.")]
    #[case("S -> i S e S | i S | a", Method::Lr0, "right for the input `i i a . e a`.")]
    fn names_the_method_that_removes_it(#[case] text: &str, #[case] method: Method, #[case] ending: &str) {
        let explanation = explained(text, method);
        assert!(explanation.ends_with(ending), "{explanation}");
    }
}
