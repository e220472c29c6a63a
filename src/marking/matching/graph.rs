//! What automata and tables have in common: states that hold facts, some of which point at states.

use crate::grammar::{Grammar, Symbol};
use crate::lr::{Action, ItemSet, Row, Table};

/// One fact of a state.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    /// Which item or column it is. Two states' facts are compared place by place.
    pub place: u64,
    /// A hash of what it says, its target aside.
    pub content: u64,
    pub target: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(in crate::marking) struct Graph {
    /// Each state's facts, sorted by place.
    pub(super) states: Vec<Vec<Slot>>,
}

/// Chains longer than this that look alike all the way are left in the student's order.
const REFINEMENT_ROUNDS: usize = 64;

/// The same on every platform, so that a score does not depend on the machine.
fn mix(seed: u64, value: u64) -> u64 {
    let mixed = (seed.rotate_left(23) ^ value)
        .wrapping_add(0x9e37_79b9_7f4a_7c15)
        .wrapping_mul(0xbf58_476d_1ce4_e5b9);
    mixed ^ (mixed >> 31)
}

fn slots<'a>(row: &'a Row, code: impl Fn(Action) -> u64 + 'a) -> impl Iterator<Item = Slot> + 'a {
    row.cells().map(move |(symbol, cell)| {
        let mut targets = cell.iter().filter_map(|action| action.target());
        let place = match symbol {
            Symbol::Nonterminal(nonterminal) => 1 << 32 | nonterminal.index() as u64,
            Symbol::Terminal(terminal) => 2 << 32 | terminal.index() as u64,
        };
        Slot {
            place,
            content: cell.iter().fold(0, |sum, &action| sum.wrapping_add(mix(0, code(action)))),
            target: targets.next().filter(|_| targets.next().is_none()).map(|target| target.index()),
        }
    })
}

impl Graph {
    pub fn of_table(grammar: &Grammar, table: &Table) -> Self {
        let code = |action: Action| match action {
            Action::Shift(_) => 0,
            Action::Reduce(rule) if grammar.rule(rule).head != grammar.start() => 2 + rule.index() as u64,
            // With no start rule, accept may stand for the last reduction.
            Action::Reduce(_) | Action::Accept => 1,
        };
        Self { states: table.rows.iter().map(|row| slots(row, code).collect()).collect() }
    }

    /// A table in which every reduction looks the same.
    pub fn of_table_without_rules(table: &Table) -> Self {
        let code =
            |action: Action| u64::from(action.target().is_none()) + u64::from(action.reduced().is_some());
        Self { states: table.rows.iter().map(|row| slots(row, code).collect()).collect() }
    }

    pub fn of_item_sets(sets: &[ItemSet], edges: &[Row]) -> Self {
        let state = |(set, edges): (&ItemSet, &Row)| {
            let items = set.iter().map(|(item, lookaheads)| Slot {
                place: item.index() as u64,
                content: lookaheads.iter().fold(0, |hash, terminal| mix(hash, terminal.index() as u64)),
                target: None,
            });
            items.chain(slots(edges, |_| 0)).collect()
        };
        Self { states: sets.iter().zip(edges).map(state).collect() }
    }

    pub fn facts(&self) -> usize {
        self.states.iter().map(Vec::len).sum()
    }

    /// No pairing leaves fewer mistakes than this: a fact with no like on the other side is always one.
    pub fn fewest_mistakes(&self, other: &Self) -> usize {
        let [own, other] = [self, other].map(|graph| {
            let facts = graph.states.iter().flatten();
            let mut facts: Vec<Slot> =
                facts.map(|slot| Slot { place: mix(slot.place, slot.content), ..*slot }).collect();
            facts.sort_unstable_by_key(|slot| slot.place);
            facts
        });
        own.len().max(other.len()) - shared(&own, &other).count()
    }

    /// For each state: the states that point at it, and with which of their facts.
    pub(super) fn sources(&self) -> Vec<Vec<(usize, Slot)>> {
        let mut sources = vec![Vec::new(); self.states.len()];
        for (state, slots) in self.states.iter().enumerate() {
            slots.iter().for_each(|slot| {
                slot.target.into_iter().for_each(|target| sources[target].push((state, *slot)))
            });
        }
        sources
    }

    /// The states in an order that depends on neither their names nor their order in the file.
    /// It comes from colour refinement: a state's colour takes in its neighbours' until none splits.
    pub(super) fn canonical_order(&self) -> Vec<usize> {
        let own =
            |slots: &Vec<Slot>| slots.iter().fold(0, |hash, slot| mix(mix(hash, slot.place), slot.content));
        let mut colours: Vec<u64> = self.states.iter().map(own).collect();
        let mut order: Vec<usize> = (0..colours.len()).collect();
        let mut classes = 0;
        for _ in 0..REFINEMENT_ROUNDS {
            order.sort_unstable_by_key(|&state| (colours[state], state));
            let now = order.chunk_by(|&a, &b| colours[a] == colours[b]).count();
            if now == order.len() || std::mem::replace(&mut classes, now) == now {
                break;
            }
            let mut next: Vec<u64> = colours.iter().map(|&colour| mix(colour, 0)).collect();
            for (state, slots) in self.states.iter().enumerate() {
                for (place, target) in slots.iter().filter_map(|slot| Some((slot.place, slot.target?))) {
                    next[state] = next[state].wrapping_add(mix(mix(1, place), colours[target]));
                    next[target] = next[target].wrapping_add(mix(mix(2, place), colours[state]));
                }
            }
            colours = next;
        }
        order
    }

    /// The graph whose state `i` is this graph's `order[i]`.
    pub(super) fn reordered(&self, order: &[usize]) -> Self {
        let mut position = vec![0; order.len()];
        order.iter().enumerate().for_each(|(index, &state)| position[state] = index);
        let moved = |slot: &Slot| Slot { target: slot.target.map(|target| position[target]), ..*slot };
        Self { states: order.iter().map(|&state| self.states[state].iter().map(moved).collect()).collect() }
    }
}

/// The facts that two states have in the same place.
pub(super) fn shared<'a>(own: &'a [Slot], key: &'a [Slot]) -> impl Iterator<Item = (&'a Slot, &'a Slot)> {
    let mut key = key.iter().peekable();
    own.iter().filter_map(move |slot| {
        while key.next_if(|other| other.place < slot.place).is_some() {}
        Some((slot, key.next_if(|other| other.place == slot.place)?))
    })
}
