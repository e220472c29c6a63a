//! What there is to know about a grammar, as data.

use crate::document::Fault;
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};
use crate::ll::{self, AnyMethod};
use crate::lr::{Automata, Conflict, Examples, Method, TooManyStates};
use crate::notation::{explain_conflict, explain_ll1_conflict, print};
use crate::report::text::counted;

const SENTENCES_SHOWN: usize = 6;
const CONFLICTS_EXPLAINED: usize = 5;

/// The search for an ambiguous sentence tries the examples of this many conflicts, then short sentences.
const CONFLICTS_SEARCHED: usize = 12;
const SENTENCES_SEARCHED: usize = 400;
const LONGEST_SEARCHED: usize = 40;
const EFFORT: usize = 30_000;

/// The size of one method's table.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Counts {
    pub states: usize,
    /// Cells that still have a conflict once precedence has been applied.
    pub conflicts: usize,
    /// Cells that precedence rid of one.
    pub resolved: usize,
}

pub(crate) struct Summary {
    pub max_states: usize,
    pub methods: Vec<(Method, Result<Counts, TooManyStates>)>,
    /// The cells of the LL(1) table that have a conflict, unless another method was asked for.
    pub ll1_conflicts: Option<usize>,
}

pub(crate) struct Analysis<'g> {
    pub grammar: &'g Grammar,
    pub summary: Summary,
    pub warnings: Vec<Fault>,
    pub sentences: Vec<Vec<Terminal>>,
    /// The first few conflicts of the LL(1) table, one for each row.
    pub ll1_explained: Vec<(ll::Conflict, String)>,
    /// The first few conflicts of the strongest LR method that has any.
    pub explained: Option<(Method, Vec<(Conflict, String)>)>,
    pub ambiguity: Option<Ambiguity>,
}

pub(crate) struct Ambiguity {
    pub sentence: Vec<Terminal>,
    /// Two rightmost derivations.
    pub derivations: [Vec<RuleId>; 2],
}

impl Counts {
    fn has_conflicts(self) -> bool {
        self.conflicts + self.resolved > 0
    }
}

impl Summary {
    /// Counts for `only` that method, or else for each.
    pub fn of(automata: &Automata<'_>, only: Option<AnyMethod>) -> Self {
        let count = |method| {
            let automaton = automata.get(method)?;
            let (conflicts, resolved) = automaton.count_conflicts(automata.grammar, method);
            Ok(Counts { states: automaton.states().len(), conflicts, resolved })
        };
        let is_asked = |method: AnyMethod| only.is_none_or(|only| only == method);
        let methods = Method::ALL.into_iter().filter(|&method| is_asked(method.into()));
        Self {
            max_states: automata.max_states,
            methods: methods.map(|method| (method, count(method))).collect(),
            ll1_conflicts: is_asked(AnyMethod::Ll1).then(|| ll::conflicts(automata.grammar).count()),
        }
    }

    /// The weakest method built that has no conflicts, leaving precedence aside.
    pub fn weakest_sufficient(&self) -> Option<Method> {
        let suffices = |counts: Result<Counts, _>| counts.is_ok_and(|counts| !counts.has_conflicts());
        self.methods.iter().find(|(_, counts)| suffices(*counts)).map(|&(method, _)| method)
    }

    /// The strongest method built that has conflicts, leaving precedence aside.
    pub fn strongest_insufficient(&self) -> Option<(Method, Counts)> {
        let built = self.methods.iter().rev().filter_map(|&(method, counts)| Some((method, counts.ok()?)));
        built.into_iter().find(|(_, counts)| counts.has_conflicts())
    }
}

impl<'g> Analysis<'g> {
    pub fn of(automata: &Automata<'g>, only: Option<AnyMethod>, warnings: Vec<Fault>) -> Self {
        let (grammar, summary) = (automata.grammar, Summary::of(automata, only));
        let insufficient = summary.strongest_insufficient().map(|(method, _)| method);
        let explained =
            |method| (method, explain_conflicts(automata, method, CONFLICTS_EXPLAINED, only.is_none()));
        let may_be_ambiguous = insufficient.filter(|_| summary.weakest_sufficient().is_none());
        Self {
            grammar,
            warnings,
            sentences: grammar.sentences(SENTENCES_SHOWN, EFFORT),
            ll1_explained: summary.ll1_conflicts.map(|_| explain_ll1_conflicts(grammar)).unwrap_or_default(),
            explained: insufficient.map(explained).filter(|(_, conflicts)| !conflicts.is_empty()),
            ambiguity: may_be_ambiguous.and_then(|method| ambiguity(automata, method)),
            summary,
        }
    }

    /// Whether the grammar is LL(1), as a sentence. `None` when another method was asked for.
    pub fn ll1_verdict(&self) -> Option<String> {
        Some(match self.summary.ll1_conflicts? {
            0 => "The grammar is LL(1): that table has no conflict.".to_owned(),
            cells => {
                format!("The grammar is not LL(1): that table has a conflict in {}.", counted(cells, "cell"))
            }
        })
    }

    /// The class as `generate` names it, where the methods that were built decide it, and the reason.
    pub fn class(&self) -> (Option<&'static str>, String) {
        let is_complete = self.summary.methods.len() == Method::ALL.len();
        let failure = |(method, counts): (Method, Counts)| {
            let cells = counted(counts.conflicts + counts.resolved, "cell");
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
            (None, None) if self.summary.methods.is_empty() => (None, self.ll1_verdict().unwrap_or_default()),
            (None, None) => {
                (None, "The class is unknown: raise `key_states` under [limits] in grader.toml.".into())
            }
        }
    }
}

/// The cells of one row mostly have one cause, so the first of each row stands for the others.
fn explain_ll1_conflicts(grammar: &Grammar) -> Vec<(ll::Conflict, String)> {
    let mut row = None;
    let firsts =
        ll::conflicts(grammar).filter(|each| row.replace(each.nonterminal) != Some(each.nonterminal));
    let explained = |conflict| {
        let text = explain_ll1_conflict(grammar, &conflict);
        (conflict, text)
    };
    firsts.take(CONFLICTS_EXPLAINED).map(explained).collect()
}

/// The first `most` conflicts that precedence leaves. Naming the cure builds the stronger automata.
fn explain_conflicts(
    automata: &Automata<'_>,
    method: Method,
    most: usize,
    names_cure: bool,
) -> Vec<(Conflict, String)> {
    let (grammar, Ok(automaton)) = (automata.grammar, automata.get(method)) else { return Vec::new() };
    let examples = Examples::new(grammar, automaton);
    let explained = |conflict: Conflict| {
        let cure = names_cure.then(|| automata.removed_by(method, &conflict)).flatten();
        let text =
            explain_conflict(grammar, automaton, &examples, method, &conflict, cure, &print::state_number);
        (conflict, text)
    };
    automaton.remaining_conflicts(grammar, method).take(most).map(explained).collect()
}

/// Ambiguity is undecidable, so this tries the likeliest sentences, shortest first.
fn ambiguity(automata: &Automata<'_>, method: Method) -> Option<Ambiguity> {
    let (grammar, automaton) = (automata.grammar, automata.get(method).ok()?);
    let examples = Examples::new(grammar, automaton);
    let conflicts =
        automaton.remaining_conflicts(grammar, method).chain(automaton.raw_conflicts(grammar, method));
    let sides = conflicts
        .take(CONFLICTS_SEARCHED)
        .flat_map(|each| automaton.explain(grammar, &examples, &each).sides);
    let mut candidates: Vec<Vec<Terminal>> = sides.filter_map(|side| Some(side.example?.input)).collect();
    candidates.extend(grammar.sentences(SENTENCES_SEARCHED, EFFORT));
    candidates.sort_by_key(Vec::len);
    candidates.into_iter().take_while(|sentence| sentence.len() <= LONGEST_SEARCHED).find_map(|sentence| {
        let form: Vec<Symbol> = sentence.iter().map(|&terminal| terminal.into()).collect();
        Some(Ambiguity { derivations: grammar.two_derivations(&form)?, sentence })
    })
}
