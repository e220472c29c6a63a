//! `conflicts`: the cells of the table that hold more than one action.

use std::sync::Arc;

use super::wanted::lr_wanted;
use crate::document::Node;
use crate::grammar::Symbol;
use crate::lr::{Action, Conflict, ConflictKind, StateId};
use crate::marking::{
    Cause, Code, Fact, Key, Marker, Marks, MethodKey, Mistake, OwnTable, Pairing, Reason, Work, assign,
};
use crate::notation::{Answer, Claim, Shape, Site, StateNames, Wanted, WrittenConflicts, print};
use crate::question::{Setting, Task};

/// A solution explains this many conflicts; the rest are more of the same.
const MOST_EXPLAINED: usize = 20;

#[derive(Debug)]
struct Conflicts {
    key: Arc<MethodKey>,
    conflicts: Vec<Conflict>,
}

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let key = setting.method_key()?;
    Some(Box::new(Conflicts { conflicts: key.automaton.conflicts(&key.grammar, key.method), key }))
}

/// A cell with a shift and two reductions has a conflict of each kind.
fn has_kind(cell: &[Action], kind: ConflictKind) -> bool {
    let shifts = cell.iter().filter(|action| action.target().is_some()).count();
    match kind {
        ConflictKind::ShiftReduce => shifts > 0 && cell.len() > shifts,
        ConflictKind::ReduceReduce => cell.len() - shifts > 1,
    }
}

impl Conflicts {
    /// With no table or automaton to say what the student's names mean, they mean what fits best.
    fn infer_naming(&self, claims: &[Claim], names: &StateNames) -> Pairing {
        let mut states: Vec<StateId> = self.conflicts.iter().map(|conflict| conflict.state).collect();
        states.dedup();
        let fit = |name: usize, at: usize| {
            let own = claims.iter().filter(|claim| claim.site == Site::State(StateId::new(name)));
            let cell = |claim: &Claim| {
                self.key.table().cell(states[at], claim.symbol.unwrap_or(marker_of(&self.key)))
            };
            let fit: i64 = own
                .map(|claim| i64::from(cell(claim).len() > 1) + i64::from(has_kind(cell(claim), claim.kind)))
                .sum();
            let is_same_number = names.number(StateId::new(name)) == Some(states[at].index() as u64);
            fit * 4 * states.len() as i64 + i64::from(is_same_number)
        };
        let pairs = assign(names.len(), states.len(), fit)
            .into_iter()
            .map(|(name, at)| (StateId::new(name), states[at]));
        Pairing::from_pairs(names.len(), self.key.state_count(), pairs)
    }

    /// The mistake in the student's table, if it is why they say `kind` (or no conflict) of this cell.
    fn cause(
        own: Option<&OwnTable>,
        state: Option<StateId>,
        symbol: Symbol,
        kind: Option<ConflictKind>,
    ) -> Option<Cause> {
        let own = own?;
        let cell = state.map_or(&[][..], |state| own.table.cell(state, symbol));
        let follows = kind.map_or(cell.len() < 2, |kind| has_kind(cell, kind));
        state
            .map_or_else(|| own.blame.near(None, None), |state| own.blame.at(state, symbol))
            .filter(|_| follows)
    }
}

impl Task for Conflicts {
    fn wanted(&self, _: &Key) -> Wanted {
        lr_wanted(Shape::Conflicts, &self.key)
    }

    fn prompt(&self, key: &Key) -> String {
        let remain =
            if key.grammar().precedence_levels().is_empty() { "" } else { " that precedence leaves" };
        format!(
            "List every conflict{remain} in the {} table: its state (or a viable prefix that leads there), its lookahead symbol and its kind. If there is none, answer `[]`.",
            self.key.method
        )
    }

    fn example(&self) -> String {
        "- {state: 0, symbol: \"p\", kind: shift/reduce}\n- {prefix: \"X p\", symbol: \"q\", kind: reduce/reduce}".to_owned()
    }

    fn labels(&self, _: &Key) -> Vec<String> {
        ["state", "prefix", "symbol", "kind"].map(str::to_owned).into()
    }

    fn solution(&self, key: &Key) -> Node {
        Node::list(self.conflicts.iter().map(|conflict| {
            let fields = [
                print::state_number(conflict.state),
                key.grammar().name(conflict.lookahead).to_owned(),
                print::conflict_kind(conflict.kind()).to_owned(),
            ];
            Node::map(["state", "symbol", "kind"].into_iter().zip(fields.map(Node::text)))
        }))
    }

    fn explanation(&self, key: &Key) -> Option<String> {
        let explained = self
            .conflicts
            .iter()
            .take(MOST_EXPLAINED)
            .map(|conflict| key.explain(&self.key, conflict, &print::state_number));
        Some(explained.collect::<Vec<_>>().join("\n\n")).filter(|text| !text.is_empty())
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Conflicts(written) = answer else { return None };
        let (key, grammar, method) = (marker.key, marker.key.grammar(), self.key.method);
        let implied = marker.earlier.automaton(method).and_then(|_| marker.earlier.implied_table(&self.key));
        let own = marker.earlier.table(method).or(implied.as_ref());
        let WrittenConflicts { names, mut claims, mut unreadable } =
            written.renamed(own.map(|own| own.names.clone()).unwrap_or_default());
        let mut marks = Marks::of(self.conflicts.len());
        claims.sort();
        claims.dedup();
        let pairing = own.map_or_else(|| self.infer_naming(&claims, &names), |own| own.pairing.clone());
        let key_names = if names.len() == 0 {
            self.key.automaton.states().map(print::state_number).collect()
        } else {
            pairing.names(&names)
        };
        let in_key = |claim: &Claim| match &claim.site {
            Site::State(state) => pairing.key_of(*state),
            Site::Prefix(prefix) => self.key.automaton.walk(prefix).ok(),
        };
        let text = |site: String, symbol: Symbol, kind: ConflictKind| {
            format!("{} {site} on {}", print::conflict_kind(kind), grammar.name(symbol))
        };
        let claim_text = |claim: &Claim| match &claim.site {
            Site::State(state) => text(
                format!("in state {}", names.name(*state)),
                claim.symbol.unwrap_or(marker_of(&self.key)),
                claim.kind,
            ),
            Site::Prefix(prefix) => text(
                format!("after {}", print::form(grammar, prefix)),
                claim.symbol.unwrap_or(marker_of(&self.key)),
                claim.kind,
            ),
        };
        let claim_cause = |claim: &Claim| {
            let state = if let Site::State(state) = claim.site {
                Some(state)
            } else {
                in_key(claim).and_then(|state| pairing.own_of(state))
            };
            Self::cause(own, state, claim.symbol.unwrap_or(marker_of(&self.key)), Some(claim.kind))
        };
        let is_true = |claim: &Claim| {
            in_key(claim).is_some_and(|state| {
                has_kind(
                    self.key.table().cell(state, claim.symbol.unwrap_or(marker_of(&self.key))),
                    claim.kind,
                )
            })
        };
        let (right, mut wrong): (Vec<Claim>, Vec<Claim>) = claims.into_iter().partition(is_true);

        let mut facts = Vec::new();
        for conflict in &self.conflicts {
            let symbol = Symbol::from(conflict.lookahead);
            let agreement = |claim: &Claim| {
                (
                    in_key(claim) == Some(conflict.state),
                    claim.symbol.unwrap_or(marker_of(&self.key)) == symbol,
                )
            };
            if let Some(claim) = right.iter().find(|claim| agreement(claim) == (true, true)) {
                facts.push(Fact::right(claim_text(claim)));
                continue;
            }
            let name = &key_names[conflict.state.index()];
            let expected = text(format!("in state {name}"), symbol, conflict.kind());
            let nearest = (0..wrong.len())
                .max_by_key(|&at| agreement(&wrong[at]))
                .filter(|&at| agreement(&wrong[at]) != (false, false));
            let claim = nearest.map(|at| wrong.remove(at));
            let mut mistake = match (&claim, claim.as_ref().map_or_else(|| unreadable.pop(), |_| None)) {
                (Some(claim), _) => Mistake::new(Code::WrongConflict, claim_text(claim), expected),
                (_, Some(fault)) => Mistake::unreadable(&fault, "?", expected),
                _ => Mistake::new(Code::MissingConflict, "", expected),
            };
            mistake.reasons.extend(
                claim.iter().filter(|claim| agreement(claim) == (true, true)).map(|_| Reason::ConflictKinds),
            );
            if marks.mistakes.len() < MOST_EXPLAINED {
                mistake.reasons.push(Reason::Conflict {
                    explanation: key.explain(&self.key, conflict, &|state| key_names[state.index()].clone()),
                });
            }
            let cause = claim
                .as_ref()
                .map_or_else(|| Self::cause(own, pairing.own_of(conflict.state), symbol, None), claim_cause);
            mistake.causes.extend(cause.filter(|_| mistake.code != Code::Unreadable));
            facts.push(marks.add_fact(mistake.in_state(Some(name)).on(grammar.name(symbol))));
        }
        for claim in wrong {
            let cell = in_key(&claim).map(|state| {
                print::cell(
                    grammar,
                    claim.symbol.unwrap_or(marker_of(&self.key)),
                    self.key.table().cell(state, claim.symbol.unwrap_or(marker_of(&self.key))),
                    &|state| key_names[state.index()].clone(),
                )
            });
            let reason = match (&claim.site, cell) {
                (Site::Prefix(prefix), None) => {
                    let viable = self.key.automaton.walk(prefix).err().unwrap_or_default();
                    Reason::NotViable {
                        viable: print::form(grammar, &prefix[..viable]),
                        next: grammar.name(prefix[viable]).to_owned(),
                    }
                }
                (_, cell) if cell.as_ref().is_some_and(|cell| cell.contains('/')) => Reason::ConflictKinds,
                (_, cell) => Reason::NoConflictHere { cell },
            };
            let mistake = Mistake {
                causes: claim_cause(&claim).into_iter().collect(),
                ..Mistake::new(Code::ExtraConflict, claim_text(&claim), "")
            };
            let state = if let Site::State(state) = claim.site { Some(names.name(state)) } else { None };
            facts.push(
                marks.add_fact(
                    mistake
                        .because(reason)
                        .in_state(state)
                        .on(grammar.name(claim.symbol.unwrap_or(marker_of(&self.key)))),
                ),
            );
        }
        facts.extend(unreadable.iter().map(|fault| marks.add_fact(Mistake::unreadable(fault, "?", ""))));
        Some(Marks { work: Some(Work::List(facts)), ..marks })
    }
}

fn marker_of(key: &MethodKey) -> Symbol {
    key.grammar.end_marker().into()
}
