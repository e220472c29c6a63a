//! An analysis as JSON. Scripts loop over `methods` and expect states there, so LL(1) has a key of its own.

use serde_json::{Map, Value, json};

use super::facts::{Ambiguity, Analysis, Counts, Summary};
use crate::grammar::{Nonterminal, RuleId, TerminalSet};
use crate::ll::{self, Cause};
use crate::lr::{Conflict, Method};
use crate::notation::print;

pub(crate) fn summary_json(summary: &Summary) -> Value {
    let entry = |&(method, counts): &(Method, Result<Counts, _>)| {
        let figures = match counts {
            Ok(Counts { states, conflicts, resolved: 0 }) => {
                json!({"states": states, "conflicts": conflicts})
            }
            Ok(Counts { states, conflicts, resolved }) => {
                json!({"states": states, "conflicts": conflicts, "resolved": resolved})
            }
            Err(_) => json!({"states": null, "conflicts": null, "state_limit": summary.max_states}),
        };
        (method.key().to_owned(), figures)
    };
    let mut json = json!({"methods": summary.methods.iter().map(entry).collect::<Map<_, _>>()});
    if let Some(conflicts) = summary.ll1_conflicts {
        json["ll1"] = json!({"conflicts": conflicts});
    }
    json
}

pub(crate) fn analysis_json(analysis: &Analysis<'_>) -> Value {
    let grammar = analysis.grammar;
    let names = |set: &TerminalSet| -> Vec<&str> { set.iter().map(|each| grammar.name(each)).collect() };
    let by_nonterminal = |value: &dyn Fn(Nonterminal) -> Value| -> Map<String, Value> {
        ll::rows(grammar).map(|each| (grammar.name(each).to_owned(), value(each))).collect()
    };
    let first = |of: Nonterminal| {
        let first = grammar.shown_first(&[of.into()]);
        names(&first.terminals).into_iter().chain(first.nullable.then_some(print::EPSILON)).collect()
    };
    let conflict = |method: Method, (conflict, explanation): &(Conflict, String)| {
        json!({
            "method": method.key(),
            "state": conflict.state.index(),
            "symbol": grammar.name(conflict.lookahead),
            "kind": print::conflict_kind(conflict.kind()),
            "explanation": explanation,
        })
    };
    let ambiguity = |Ambiguity { sentence, derivations }: &Ambiguity| {
        let forms = |rules: &Vec<RuleId>| -> Vec<String> {
            grammar.derived_forms(rules).iter().map(|form| print::form(grammar, form)).collect()
        };
        json!({"sentence": print::symbols(grammar, sentence), "derivations": derivations.each_ref().map(forms)})
    };
    let nullable = ll::rows(grammar).filter(|each| grammar.firsts()[each.index()].nullable);
    let conflicts =
        analysis.explained.iter().flat_map(|(method, all)| all.iter().map(|one| conflict(*method, one)));
    let (class, reason) = analysis.class();
    let mut json = json!({
        "rules": grammar.rules().map(|rule| print::rule(grammar, rule)).collect::<Value>(),
        "nullable": nullable.map(|each| grammar.name(each)).collect::<Value>(),
        "first": by_nonterminal(&first),
        "follow": by_nonterminal(&|of| names(&grammar.shown_follow(of)).into()),
        "sentences": analysis.sentences.iter().map(|each| print::symbols(grammar, each)).collect::<Value>(),
        "methods": summary_json(&analysis.summary)["methods"],
        "class": class,
        "reason": reason,
        "conflicts": conflicts.collect::<Value>(),
        "ambiguity": analysis.ambiguity.as_ref().map(ambiguity),
        "warnings": analysis.warnings.iter().map(ToString::to_string).collect::<Value>(),
    });
    if let Some(conflicts) = analysis.summary.ll1_conflicts {
        let explained: Value =
            analysis.ll1_explained.iter().map(|each| ll1_conflict(analysis, each)).collect();
        json["ll1"] =
            json!({"conflicts": conflicts, "reason": analysis.ll1_verdict(), "explained": explained});
    }
    json
}

fn ll1_conflict(analysis: &Analysis<'_>, (conflict, explanation): &(ll::Conflict, String)) -> Value {
    let grammar = analysis.grammar;
    json!({
        "nonterminal": grammar.name(conflict.nonterminal),
        "symbol": grammar.name(conflict.lookahead),
        "kind": conflict.kind(grammar).name().to_lowercase(),
        "rules": conflict.rules.iter().map(|&rule| print::rule(grammar, rule)).collect::<Value>(),
        "cause": conflict.cause(grammar).map(|cause| match cause {
            Cause::LeftRecursion(_) => "left-recursion",
            Cause::CommonPrefix(_) => "common-prefix",
        }),
        "explanation": explanation,
    })
}
