//! What there is to know about a grammar, as data.

use crate::document::Fault;
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};
use crate::lr::{Automata, Conflict, Examples, Method, TooManyStates};
use crate::notation::{explain_conflict, print};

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
}

pub(crate) struct Analysis<'g> {
    pub grammar: &'g Grammar,
    pub summary: Summary,
    pub warnings: Vec<Fault>,
    pub sentences: Vec<Vec<Terminal>>,
    /// The first few conflicts of the strongest method that has any.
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
    /// Builds the automaton of `only` that method, or else of each.
    pub fn of(automata: &Automata<'_>, only: Option<Method>) -> Self {
        let count = |method| {
            let automaton = automata.get(method)?;
            let (conflicts, resolved) = automaton.count_conflicts(automata.grammar, method);
            Ok(Counts { states: automaton.states().len(), conflicts, resolved })
        };
        let methods = Method::ALL.into_iter().filter(|&method| only.is_none_or(|only| only == method));
        Self {
            max_states: automata.max_states,
            methods: methods.map(|method| (method, count(method))).collect(),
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
    pub fn of(automata: &Automata<'g>, only: Option<Method>, warnings: Vec<Fault>) -> Self {
        let (grammar, summary) = (automata.grammar, Summary::of(automata, only));
        let insufficient = summary.strongest_insufficient().map(|(method, _)| method);
        let explained =
            |method| (method, explain_conflicts(automata, method, CONFLICTS_EXPLAINED, only.is_none()));
        let may_be_ambiguous = insufficient.filter(|_| summary.weakest_sufficient().is_none());
        Self {
            grammar,
            warnings,
            sentences: grammar.sentences(SENTENCES_SHOWN, EFFORT),
            explained: insufficient.map(explained).filter(|(_, conflicts)| !conflicts.is_empty()),
            ambiguity: may_be_ambiguous.and_then(|method| ambiguity(automata, method)),
            summary,
        }
    }
}

/// The first `most` conflicts that precedence leaves. Naming the cure builds the stronger automata.
pub(crate) fn explain_conflicts(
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
    automaton.conflicts(grammar, method).into_iter().take(most).map(explained).collect()
}

/// Ambiguity is undecidable, so this tries the likeliest sentences, shortest first.
fn ambiguity(automata: &Automata<'_>, method: Method) -> Option<Ambiguity> {
    let (grammar, automaton) = (automata.grammar, automata.get(method).ok()?);
    let examples = Examples::new(grammar, automaton);
    let mut conflicts = automaton.conflicts(grammar, method);
    conflicts.extend(automaton.conflicts_before_precedence(grammar, method));
    let sides = conflicts
        .iter()
        .take(CONFLICTS_SEARCHED)
        .flat_map(|c| automaton.explain(grammar, &examples, c).sides);
    let mut candidates: Vec<Vec<Terminal>> = sides.filter_map(|side| Some(side.example?.input)).collect();
    candidates.extend(grammar.sentences(SENTENCES_SEARCHED, EFFORT));
    candidates.sort_by_key(Vec::len);
    candidates.into_iter().take_while(|sentence| sentence.len() <= LONGEST_SEARCHED).find_map(|sentence| {
        let form: Vec<Symbol> = sentence.iter().map(|&terminal| terminal.into()).collect();
        Some(Ambiguity { derivations: grammar.two_derivations(&form)?, sentence })
    })
}
