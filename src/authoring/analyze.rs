//! An analysis as text and as JSON.

use serde_json::{Map, Value, json};
use tabled::builder::Builder;
use tabled::settings::{Padding, Style};

use super::analysis::{Ambiguity, Analysis, Counts, Summary};
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, TerminalSet};
use crate::lr::{Conflict, Method};
use crate::notation::print;

/// Deeper levels of a parse tree are not indented further.
const DEEPEST_INDENT: usize = 60;

impl Summary {
    pub fn text(&self) -> String {
        let resolves = self.methods.iter().any(|(_, counts)| counts.is_ok_and(|counts| counts.resolved > 0));
        let row = |&(method, counts): &(Method, Result<Counts, _>)| {
            let figures = match counts {
                Ok(counts) => {
                    [counts.states, counts.conflicts, counts.resolved].map(|count| count.to_string())
                }
                Err(_) => [format!("over {}", self.max_states), "unknown".to_owned(), String::new()],
            };
            [method.to_string()].into_iter().chain(figures).collect()
        };
        let header = ["Method", "States", "Conflicts", "Resolved by precedence"];
        columns(&header[..3 + usize::from(resolves)], self.methods.iter().map(row))
    }

    pub fn json(&self) -> Value {
        let entry = |&(method, counts): &(Method, Result<Counts, _>)| {
            let figures = match counts {
                Ok(Counts { states, conflicts, resolved: 0 }) => {
                    json!({"states": states, "conflicts": conflicts})
                }
                Ok(Counts { states, conflicts, resolved }) => {
                    json!({"states": states, "conflicts": conflicts, "resolved": resolved})
                }
                Err(_) => json!({"states": null, "conflicts": null, "state_limit": self.max_states}),
            };
            (method.key().to_owned(), figures)
        };
        json!({"methods": self.methods.iter().map(entry).collect::<Map<_, _>>()})
    }
}

impl Analysis<'_> {
    pub fn text(&self) -> String {
        let grammar = self.grammar;
        let sets = self.nonterminals().map(|nonterminal| {
            let first = &grammar.firsts()[nonterminal.index()];
            let mut members: Vec<_> =
                first.terminals.iter().map(|each| print::symbol(grammar, each)).collect();
            members.extend(first.nullable.then_some(print::EPSILON.into()));
            vec![
                print::symbol(grammar, nonterminal).into_owned(),
                if first.nullable { "yes" } else { "no" }.to_owned(),
                format!("{{{}}}", members.join(", ")),
                print::set(grammar, &grammar.follows()[nonterminal.index()]),
            ]
        });
        let sentences: Vec<String> = self.sentences.iter().map(|each| print::form(grammar, each)).collect();
        let mut sections = vec![
            section("Rules", &print::numbered_rules(grammar, true).join("\n")),
            columns(&["Symbol", "Nullable", "FIRST", "FOLLOW"], sets),
            section(
                "Shortest sentences",
                &if sentences.is_empty() { "none found".into() } else { sentences.join("\n") },
            ),
            self.summary.text(),
            self.class().1 + "\n",
        ];
        if let (Some((method, conflicts)), Some((_, counts))) =
            (&self.explained, self.summary.strongest_insufficient())
        {
            let mut texts: Vec<String> = conflicts.iter().map(|(_, text)| text.clone()).collect();
            if counts.conflicts > texts.len() {
                texts.push(format!("And {} more.", counts.conflicts - texts.len()));
            }
            sections.push(section(&format!("{method} conflicts"), &texts.join("\n\n")));
        }
        if let Some(Ambiguity { sentence, derivations }) = &self.ambiguity {
            let title = format!("Two parse trees of `{}`", print::form(grammar, sentence));
            sections
                .push(section(&title, &derivations.each_ref().map(|each| tree(grammar, each)).join("\n\n")));
        }
        if !self.warnings.is_empty() {
            let warnings: Vec<String> =
                self.warnings.iter().map(|each| each.to_string().replace('\n', "; ")).collect();
            sections.push(section("Warnings", &warnings.join("\n")));
        }
        sections.join("\n")
    }

    pub fn json(&self) -> Value {
        let grammar = self.grammar;
        let names = |set: &TerminalSet| -> Vec<&str> { set.iter().map(|each| grammar.name(each)).collect() };
        let by_nonterminal = |value: &dyn Fn(usize) -> Value| -> Map<String, Value> {
            self.nonterminals().map(|each| (grammar.name(each).to_owned(), value(each.index()))).collect()
        };
        let first = |index: usize| {
            let first = &grammar.firsts()[index];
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
        let nullable = self.nonterminals().filter(|each| grammar.firsts()[each.index()].nullable);
        let conflicts =
            self.explained.iter().flat_map(|(method, all)| all.iter().map(|one| conflict(*method, one)));
        let (class, reason) = self.class();
        json!({
            "rules": grammar.rules().map(|rule| print::rule(grammar, rule)).collect::<Value>(),
            "nullable": nullable.map(|each| grammar.name(each)).collect::<Value>(),
            "first": by_nonterminal(&first),
            "follow": by_nonterminal(&|index| names(&grammar.follows()[index]).into()),
            "sentences": self.sentences.iter().map(|each| print::symbols(grammar, each)).collect::<Value>(),
            "methods": self.summary.json()["methods"],
            "class": class,
            "reason": reason,
            "conflicts": conflicts.collect::<Value>(),
            "ambiguity": self.ambiguity.as_ref().map(ambiguity),
            "warnings": self.warnings.iter().map(ToString::to_string).collect::<Value>(),
        })
    }

    fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> {
        self.grammar.nonterminals().skip(self.grammar.written_start().index())
    }

    /// The class as `generate` names it, where the methods that were built decide it, and the reason.
    fn class(&self) -> (Option<&'static str>, String) {
        let is_complete = self.summary.methods.len() == Method::ALL.len();
        let failure = |(method, counts): (Method, Counts)| {
            let cells = match counts.conflicts + counts.resolved {
                1 => "1 cell".to_owned(),
                count => format!("{count} cells"),
            };
            let resolved = match counts.resolved {
                0 => String::new(),
                count => format!(", of which precedence resolves {count}"),
            };
            format!("not {method}: that table has a conflict in {cells}{resolved}")
        };
        match (self.summary.weakest_sufficient(), self.summary.strongest_insufficient()) {
            (Some(class), None) => (
                is_complete.then(|| class.key()),
                format!("The grammar is {class}: that table has no conflict."),
            ),
            (Some(class), Some(weaker)) => {
                (Some(class.key()), format!("The grammar is {class}, but {}.", failure(weaker)))
            }
            (None, Some(strongest)) => {
                let ambiguity = match self.ambiguity {
                    Some(_) => "It is ambiguous, so no LR method fits it.",
                    None => "A bounded search found no ambiguous sentence.",
                };
                let is_beyond = strongest.0 == Method::Lr1 || self.ambiguity.is_some();
                (
                    is_beyond.then_some("not-lr1"),
                    format!("The grammar is {}. {ambiguity}", failure(strongest)),
                )
            }
            (None, None) => {
                (None, "The class is unknown: raise `key_states` under [limits] in grader.toml.".into())
            }
        }
    }
}

fn section(title: &str, body: &str) -> String {
    let lines =
        body.lines().map(|line| if line.is_empty() { "\n".to_owned() } else { format!("  {line}\n") });
    format!("{title}\n{}", lines.collect::<String>())
}

/// Aligned columns, as many as the header has.
fn columns(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let mut builder = Builder::from_iter([header.iter().copied()]);
    let wrapped = |cell: String| textwrap::fill(&cell, 44);
    rows.for_each(|row| builder.push_record(row.into_iter().take(header.len()).map(wrapped)));
    let table = builder.build().with(Style::empty()).with(Padding::new(0, 2, 0, 0)).to_string();
    table.lines().map(|line| line.trim_end().to_owned() + "\n").collect()
}

/// The parse tree of a rightmost derivation, a node on each line. A chain of only children shares a line.
fn tree(grammar: &Grammar, derivation: &[RuleId]) -> String {
    // A rightmost derivation visits the tree right to left, so the nodes' children are found first.
    let mut nodes: Vec<(Symbol, std::ops::Range<usize>)> = vec![(grammar.written_start().into(), 0..0)];
    let mut open = vec![0];
    for &rule in derivation {
        let Some(parent) = open.pop() else { break };
        let first = nodes.len();
        nodes.extend(grammar.without_marker(&grammar.rule(rule).body).iter().map(|&symbol| (symbol, 0..0)));
        nodes[parent].1 = first..nodes.len();
        open.extend((first..nodes.len()).filter(|&child| nodes[child].0.nonterminal().is_some()));
    }
    let mut lines = Vec::new();
    let mut pending = vec![(0, String::new(), String::new())];
    while let Some((node, mut line, indent)) = pending.pop() {
        let (symbol, children) = &nodes[node];
        line += &print::symbol(grammar, *symbol);
        match children.len() {
            0 if symbol.nonterminal().is_some() => lines.push(format!("{line} ─ {}", print::EPSILON)),
            1 => pending.push((children.start, line + " ─ ", indent)),
            _ => {
                lines.push(line);
                let indent: String = indent.chars().take(3 * DEEPEST_INDENT).collect();
                pending.extend(children.clone().rev().map(|child| {
                    let (branch, trunk) =
                        if child + 1 == children.end { ("└─ ", "   ") } else { ("├─ ", "│  ") };
                    (child, format!("{indent}{branch}"), format!("{indent}{trunk}"))
                }));
            }
        }
    }
    lines.join("\n")
}
