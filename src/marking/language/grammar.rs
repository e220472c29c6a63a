//! A grammar that a student wrote: its language, and the question's requirements.

use super::charge::{self, share, witness};
use super::credit::credit;
use super::grammar_key::GrammarKey;
use crate::document::Fault;
use crate::grammar::{Grammar, RuleId, Shortest, Symbol, Terminal};
use crate::language::{Breach, Check, Difference, Misgrouped, Requirement, Tree, Verdict, grammar_like};
use crate::marking::marks::finding::{Certainty, Evidence, Finding, Parse, Rejection, brackets};
use crate::marking::{Code, Fact, Marks, Mistake, Reason, Work};
use crate::notation::written_grammar::WrittenGrammar;
use crate::notation::{excerpt, explain_ll1_conflict, print};

/// How many unknown symbols, or nonterminals that derive nothing, are named.
const MOST_NAMED: usize = 6;

/// `None` if it has no rules.
pub(crate) fn mark_grammar(key: &GrammarKey, written: &WrittenGrammar) -> Option<Marks> {
    let grammar = &grammar_like(&written.rules, key.language.grammar())?;
    let mut sheet = Sheet { grammar, marks: Marks::of(1), at_fault: Vec::new() };
    let too_large = |what: &str| {
        Fault::new(written.place, format!("this grammar is too large to {what}"), "have it marked by hand")
    };
    let (language, closeness) = match key.language.compare(grammar) {
        Verdict::Proved => (Certainty::Proved, None),
        Verdict::Tested(extent) => {
            sheet.marks.faults.extend(extent.misses_rules.then(|| too_large("test every rule of it")));
            (Certainty::Tested(extent), None)
        }
        Verdict::Refuted(difference) => {
            sheet.add_difference(key.language.grammar(), &difference);
            (Certainty::Refuted, Some(difference.closeness))
        }
    };
    let mut checks = Vec::new();
    for requirement in key.requirements() {
        let check = key.check(grammar, requirement).unwrap_or_else(|_| {
            sheet.marks.faults.push(too_large(&format!("check it for `{}`", requirement.key())));
            Check::default()
        });
        check.breaches.iter().for_each(|breach| sheet.add_breach(requirement, breach));
        checks.push(check);
    }
    let met = || checks.iter().filter(|check| check.is_met());
    let evidence = Evidence {
        language,
        searched_lengths: met().find_map(|check| check.searched_lengths),
        grouped_sentences: met().find_map(|check| Some(check.grouping?.tried)),
        credit: credit(key, grammar, closeness, &checks),
    };
    Some(Marks {
        work: Some(sheet.work()),
        share: share(evidence.credit.share()),
        // What could not be checked is not taken for right.
        is_pending: sheet.marks.mistakes.is_empty() && !sheet.marks.faults.is_empty(),
        evidence: Some(evidence),
        ..sheet.marks
    })
}

/// The student's grammar, and the mistakes found in it so far.
struct Sheet<'g> {
    grammar: &'g Grammar,
    marks: Marks,
    /// The rules at which mistakes are shown, with the index of each mistake.
    at_fault: Vec<(RuleId, usize)>,
}

impl Sheet<'_> {
    fn rule(&self, rule: RuleId) -> String {
        excerpt(&print::rule(self.grammar, rule)).into_owned()
    }

    fn add_at(&mut self, rules: &[RuleId], mistake: Mistake) {
        let rule = rules.first().map(|&rule| self.rule(rule));
        let index = self.marks.add(Mistake { found: rule.clone().unwrap_or_default(), rule, ..mistake });
        self.at_fault.extend(rules.iter().map(|&rule| (rule, index)));
    }

    fn work(&self) -> Work {
        let written = self.grammar.rules().filter(|&rule| self.grammar.rule(rule).written.is_some());
        let fact = |rule: RuleId| Fact {
            mistake: self.at_fault.iter().find(|each| each.0 == rule).map(|each| each.1),
            ..Fact::right(print::rule(self.grammar, rule))
        };
        Work::List(written.map(fact).collect())
    }

    fn add_difference(&mut self, language: &Grammar, Difference { missing, extra, .. }: &Difference) {
        let grammar = self.grammar;
        let undefined = self.add_unknown_symbols(language);
        if let Some(missing) = missing {
            let shortest = Shortest::of(grammar);
            let own = grammar.nonterminals().skip(grammar.written_start().index());
            let endless = own.filter(|&each| shortest.length(&[each.into()]).is_none()).take(MOST_NAMED);
            let finding = Finding::MissingSentence {
                sentence: print::form(language, &missing.sentence),
                is_shortest: missing.is_shortest,
                rejection: Rejection::of(language, &missing.sentence, missing.reach),
                endless: endless.map(|each| grammar.name(each).to_owned()).collect(),
            };
            let witness = witness(language, &missing.sentence);
            self.marks.add(Mistake { witness, ..charge::mistake(finding, Code::MissingSentence, "", "") });
        }
        // A string that holds an undefined nonterminal is no sentence of anything.
        if let Some(extra) =
            extra.as_ref().filter(|extra| !extra.sentence.iter().any(|token| undefined.contains(token)))
        {
            let finding = Finding::ExtraSentence {
                sentence: print::form(grammar, &extra.sentence),
                is_shortest: extra.is_shortest,
                parse: Parse::of(grammar, Tree::of(grammar, &extra.sentence)),
            };
            let witness = witness(grammar, &extra.sentence);
            self.marks.add(Mistake { witness, ..charge::mistake(finding, Code::ExtraSentence, "", "") });
        }
    }

    /// Names each symbol that has no rule and is no terminal of the language. Gives those that look like nonterminals.
    fn add_unknown_symbols(&mut self, language: &Grammar) -> Vec<Terminal> {
        let grammar = self.grammar;
        let mut terminals: Vec<String> =
            language.terminals().map(|each| language.name(each).to_owned()).collect();
        let unknown =
            grammar.terminals().filter(|&each| !terminals.iter().any(|name| name == grammar.name(each)));
        let unknown: Vec<Terminal> = unknown.take(MOST_NAMED).collect();
        terminals.pop();
        terminals.sort();
        let mut undefined = Vec::new();
        for symbol in unknown {
            let Some(user) = grammar.rules().find(|&rule| grammar.body(rule).contains(&symbol.into())) else {
                continue;
            };
            let (name, rule) = (excerpt(grammar.name(symbol)).into_owned(), self.rule(user));
            let finding = if looks_like_nonterminal(grammar, language, &name) {
                undefined.push(symbol);
                Finding::UndefinedNonterminal { name: name.clone(), rule }
            } else {
                Finding::UnknownTerminal { name: name.clone(), rule, terminals: terminals.clone() }
            };
            self.add_at(&[user], charge::mistake(finding, Code::UnknownSymbol, "", "").on(name));
        }
        undefined
    }

    fn add_breach(&mut self, requirement: Requirement, breach: &Breach) {
        let grammar = self.grammar;
        let head = |rule: RuleId| grammar.name(grammar.rule(rule).head).to_owned();
        let (rules, sentence, finding) = match breach {
            Breach::LeftRecursion(cycle) => {
                let heads = cycle.iter().cycle().skip(1).map(|&rule| Symbol::from(grammar.rule(rule).head));
                let is_hidden =
                    cycle.iter().zip(heads).any(|(&rule, next)| grammar.body(rule).first() != Some(&next));
                let rules = cycle.iter().take(2 * MOST_NAMED).map(|&rule| self.rule(rule)).collect();
                (
                    cycle.clone(),
                    None,
                    Finding::LeftRecursion { nonterminal: head(cycle[0]), rules, is_hidden },
                )
            }
            Breach::CommonPrefix(pair) => {
                let [one, other] = pair.map(|rule| grammar.body(rule));
                let prefix = print::symbols(
                    grammar,
                    &one[..one.iter().zip(other).take_while(|(a, b)| a == b).count()],
                );
                (
                    pair.to_vec(),
                    None,
                    Finding::CommonPrefix { rules: pair.map(|rule| self.rule(rule)), prefix },
                )
            }
            &Breach::EpsilonRule(rule) => {
                let is_start = grammar.rule(rule).head == grammar.written_start();
                (vec![rule], None, Finding::EpsilonRule { rule: self.rule(rule), is_start })
            }
            Breach::LlConflict(conflict) => {
                let explanation = explain_ll1_conflict(grammar, conflict);
                (conflict.rules.clone(), None, Finding::LlConflict { explanation })
            }
            Breach::LrConflict { method, prefix, lookahead, items } => {
                let finding = Finding::LrConflict {
                    method: *method,
                    prefix: print::symbols(grammar, prefix),
                    lookahead: print::symbol(grammar, *lookahead).into_owned(),
                    items: items.iter().take(MOST_NAMED).map(|&item| print::core(grammar, item)).collect(),
                };
                (items.iter().map(|&item| grammar.rule_of(item)).collect(), None, finding)
            }
            Breach::Ambiguous(trees) => {
                let sentence = trees[0].sentence();
                let trees = trees.each_ref().map(|tree| brackets(grammar, tree));
                let finding = Finding::Ambiguous { sentence: print::form(grammar, &sentence), trees };
                (Vec::new(), Some(sentence), finding)
            }
            Breach::Misgrouped(misgrouped) => {
                (Vec::new(), Some(misgrouped.tree.sentence()), grouping(grammar, misgrouped))
            }
        };
        let reason = Reason::Language(finding.clone());
        // `unambiguous` and `precedence` find the same two trees.
        if self.marks.mistakes.iter().all(|earlier| earlier.reasons.first() != Some(&reason)) {
            let mistake = Mistake {
                requirement: Some(requirement.key()),
                witness: sentence.and_then(|sentence| witness(grammar, &sentence)),
                ..charge::mistake(finding, Code::UnmetRequirement, "", "")
            };
            self.add_at(&rules, mistake);
        }
    }
}

fn grouping(grammar: &Grammar, Misgrouped { tree, wanted, across, binding }: &Misgrouped) -> Finding {
    let sentence = tree.sentence();
    let shown = |group: &std::ops::Range<usize>| {
        let [before, inside, after] = [0..group.start, group.clone(), group.end..sentence.len()]
            .map(|part| print::symbols(grammar, &sentence[part]));
        format!("{before} ⟨{inside}⟩ {after}").trim().to_owned()
    };
    Finding::Misgrouped {
        sentence: print::form(grammar, &sentence),
        wanted: shown(wanted),
        own: across.as_ref().map(shown),
        binding: binding.clone(),
    }
}

/// Whether `name` is written as the student's nonterminals are, and not as the terminals are.
fn looks_like_nonterminal(grammar: &Grammar, language: &Grammar, name: &str) -> bool {
    let style = |name: &str| (name.starts_with(char::is_uppercase), name.len() > 1 && name.starts_with('<'));
    let has_style = |grammar: &Grammar, symbol: Symbol| {
        let other = grammar.name(symbol);
        style(other) == style(name) && other.contains(char::is_alphabetic)
    };
    let like_nonterminals = grammar.nonterminals().any(|each| has_style(grammar, each.into()));
    let like_terminals = language.terminals().any(|each| has_style(language, each.into()));
    name.contains(char::is_alphabetic) && (name.ends_with('\'') || (like_nonterminals && !like_terminals))
}
