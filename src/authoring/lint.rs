//! What is legal in a grammar but is seldom meant.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::document::{Fault, Place};
use crate::grammar::{Grammar, Nonterminal, RuleId, Shortest, Symbol};
use crate::notation::print;

/// Longer names are not searched for typos.
const LONGEST_NAME: usize = 40;

/// Warnings in the order of the file. `place` gives a written rule's place, by its index.
pub(crate) fn lint(grammar: &Grammar, place: &dyn Fn(usize) -> Place) -> Vec<Fault> {
    let found =
        [useless(grammar), cycles(grammar), duplicates(grammar), comments(grammar), typos(grammar)].concat();
    let placed =
        |(rule, cause, fix): Finding| Some(Fault::new(place(grammar.rule(rule).written?), cause, fix));
    let mut warnings: Vec<Fault> = found.into_iter().filter_map(placed).collect();
    warnings.sort_by_key(|warning| warning.place);
    warnings
}

/// The rule to point at, the cause and the fix.
type Finding = (RuleId, String, String);

fn useless(grammar: &Grammar) -> Vec<Finding> {
    let shortest = Shortest::of(grammar);
    let is_unproductive = |symbol: Symbol| shortest.length(&[symbol]).is_none();
    let unproductive = |head: Nonterminal| {
        let rules = grammar.rules_of(head);
        let needed = grammar.rule(rules[0]).body.iter().find(|&&symbol| is_unproductive(symbol));
        let needed = grammar.name(*needed.filter(|_| is_unproductive(head.into()))?);
        let (name, rule) = (grammar.name(head), print::rule(grammar, rules[0]));
        let cause = format!(
            "`{name}` is unproductive: it derives no string of terminals\n\
             each of its rules needs an unproductive symbol, as `{rule}` needs `{needed}`"
        );
        Some((rules[0], cause, "add a rule that ends the recursion".to_owned()))
    };
    let unreachable = |head: Nonterminal| {
        let (name, start) = (grammar.name(head), grammar.name(grammar.written_start()));
        let cause = format!("`{name}` is unreachable: no derivation from `{start}` uses it");
        (grammar.rules_of(head)[0], cause, format!("use `{name}` on a right side, or remove its rules"))
    };
    let unreachable = grammar.unreachable().into_iter().map(unreachable);
    unreachable.chain(grammar.nonterminals().filter_map(unproductive)).collect()
}

fn cycles(grammar: &Grammar) -> Vec<Finding> {
    let finding = |cycle: Vec<RuleId>| {
        let rules: Vec<String> =
            cycle.iter().map(|&rule| format!("`{}`", print::rule(grammar, rule))).collect();
        let name = grammar.name(grammar.rule(cycle[0]).head);
        let cause = format!("the grammar has a cycle: `{name}` derives itself by {}", rules.join(", then "));
        (cycle[0], cause, "change one of these rules; a parser could go round them for ever".to_owned())
    };
    grammar.cycles().into_iter().map(finding).collect()
}

fn duplicates(grammar: &Grammar) -> Vec<Finding> {
    let mut seen = FxHashSet::default();
    let repeated =
        grammar.rules().filter(|&id| !seen.insert((grammar.rule(id).head, &grammar.rule(id).body)));
    let finding = |rule| {
        let cause = format!("`{}` is a duplicate of an earlier rule", print::rule(grammar, rule));
        (rule, cause, "remove it: the two make a conflict under every method".to_owned())
    };
    repeated.map(finding).collect()
}

/// `#` and `//` may be terminals, so only a whole line is a comment. One after a rule shows by its words.
fn comments(grammar: &Grammar) -> Vec<Finding> {
    let mut uses: FxHashMap<Symbol, usize> = FxHashMap::default();
    grammar
        .rules()
        .flat_map(|rule| &grammar.rule(rule).body)
        .for_each(|&symbol| *uses.entry(symbol).or_default() += 1);
    let is_word = |symbol: &Symbol| {
        let name = grammar.name(*symbol);
        symbol.terminal().is_some()
            && uses[symbol] == 1
            && name.chars().filter(|c| c.is_alphabetic()).count() > 2
    };
    let finding = |rule: RuleId| {
        let body = &grammar.rule(rule).body;
        let at = body.iter().position(|&symbol| {
            ["#", "//", "/*"].iter().any(|mark| grammar.name(symbol).starts_with(mark))
        })?;
        let cause = format!("`{}` is read as symbols of the rule", print::symbols(grammar, &body[at..]));
        body[at + 1..]
            .iter()
            .any(is_word)
            .then(|| (rule, cause, "if it is a comment, give it a line of its own".to_owned()))
    };
    grammar.rules().filter_map(finding).collect()
}

/// A name with no rule is a terminal, so a slip in a name makes one without a word.
fn typos(grammar: &Grammar) -> Vec<Finding> {
    let names: FxHashMap<&str, Symbol> =
        grammar.columns().map(|symbol| (grammar.name(symbol), symbol)).collect();
    let mut seen = FxHashSet::from_iter([grammar.end_marker()]);
    let uses = grammar.rules().flat_map(|rule| {
        grammar.rule(rule).body.iter().filter_map(move |symbol| Some((rule, symbol.terminal()?)))
    });
    let finding = |(rule, terminal)| {
        let name = Some(grammar.name(terminal))
            .filter(|name| name.len() <= LONGEST_NAME && !name.starts_with('\''))?;
        let fix = if let Some(meant) = misspelled(grammar, name) {
            format!("did you mean the nonterminal `{meant}`?")
        } else if let Some(pieces) = glued(name, &names) {
            format!("did you mean `{}`? Spaces separate symbols", pieces.join(" "))
        } else if looks_like_a_nonterminal(grammar, name) {
            format!("if it is a nonterminal like the other capitals, add a rule `{name} -> ...`")
        } else {
            return None;
        };
        Some((rule, format!("`{name}` has no rule, so it is a terminal"), fix))
    };
    uses.filter(|&(_, terminal)| seen.insert(terminal)).filter_map(finding).collect()
}

/// `Exrp` or `expr` for `Expr`. `a` beside `A`, and `NUMBER` beside `number`, are the custom.
fn misspelled<'g>(grammar: &'g Grammar, name: &str) -> Option<&'g str> {
    let is_token_name = !name.contains(char::is_lowercase);
    let is_near = |other: &&str| {
        let shorter = name.chars().count().min(other.chars().count());
        name.len().abs_diff(other.len()) <= 2
            && shorter >= 3
            && is_token_name != other.contains(char::is_lowercase)
            && strsim::osa_distance(name, other) == 1
    };
    let written = grammar.nonterminals().skip(grammar.written_start().index());
    written.map(|nonterminal| grammar.name(nonterminal)).find(is_near)
}

/// `BB`, `aB` or `(E)`: other symbols run together, with a nonterminal among them. Beside one that is
/// a capital letter, any character but a capital may be a terminal that is written nowhere else.
fn glued<'n>(name: &'n str, names: &FxHashMap<&str, Symbol>) -> Option<Vec<&'n str>> {
    let (mut pieces, mut rest) = (Vec::new(), name);
    while let Some(first) = rest.chars().next() {
        let ends = (1..=rest.len()).rev().filter(|&end| end < name.len());
        let known = ends.filter_map(|end| rest.get(..end)).find(|piece| names.contains_key(piece));
        let piece = known.unwrap_or(&rest[..first.len_utf8()]);
        pieces.push(piece);
        rest = &rest[piece.len()..];
    }
    let is_nonterminal = |piece: &&str| names.get(piece).is_some_and(|symbol| symbol.nonterminal().is_some());
    let has_capital = pieces.iter().any(|piece| is_nonterminal(piece) && is_capital(piece));
    let unknown: Vec<&str> = pieces.iter().copied().filter(|piece| !names.contains_key(piece)).collect();
    let letters = unknown.iter().filter(|piece| piece.contains(char::is_alphanumeric)).count();
    let may_be_terminals = !unknown.iter().any(|piece| is_capital(piece) || *piece == "_")
        && letters <= if has_capital { 2 } else { 0 };
    (pieces.iter().any(is_nonterminal) && may_be_terminals).then_some(pieces)
}

fn looks_like_a_nonterminal(grammar: &Grammar, name: &str) -> bool {
    is_capital(name)
        && grammar.nonterminals().skip(1).all(|nonterminal| is_capital(grammar.name(nonterminal)))
}

/// `A` or `A'`.
fn is_capital(name: &str) -> bool {
    name.trim_end_matches('\'').parse().is_ok_and(char::is_uppercase)
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::notation::test_grammar;

    fn warnings(rules: &str) -> Vec<String> {
        let place = |rule| Place::on_line(rule as u32 + 1);
        lint(&test_grammar(rules), &place).iter().map(Fault::to_string).collect()
    }

    #[rstest]
    #[case("S -> a; U -> b", "line 2: `U` is unreachable")]
    #[case("S -> a | B; B -> b B", "as `B -> b B` needs `B`")]
    #[case("S -> a | A N; A -> S; N -> ε | n", "`S` derives itself by `S -> A N`, then `A -> S`")]
    #[case("S -> a | b | a", "line 3: `S -> a` is a duplicate")]
    #[case("Expr -> Exrp + id | id", "the nonterminal `Expr`")]
    #[case("Expr -> expr + id | id", "the nonterminal `Expr`")]
    #[case("S -> BB | B; B -> b", "did you mean `B B`")]
    #[case("S -> aSb | c", "did you mean `a S b`")]
    #[case("list -> (list) | x", "did you mean `( list )`")]
    #[case("S -> A B; A -> a", "add a rule `B -> ...`")]
    #[case("S -> a S | b # the base case", "give it a line of its own")]
    fn warns_with_a_witness(#[case] rules: &str, #[case] expected: &str) {
        let warnings = warnings(rules);
        assert!(warnings.len() == 1 && warnings[0].contains(expected), "{warnings:?}");
    }

    #[rstest]
    #[case("E -> E + T | T; T -> T * F | F; F -> ( E ) | id | ID | Float")]
    #[case("S -> A a; A -> a | == | =")]
    #[case("number -> NUMBER | sign NUMBER; sign -> signed | SIGN")]
    #[case("S -> # id | a // S | id")]
    fn is_quiet_about_the_customs(#[case] rules: &str) {
        assert_eq!(warnings(rules), [""; 0]);
    }
}
