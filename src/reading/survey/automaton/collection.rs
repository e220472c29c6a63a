//! The equations of one automaton, and how they are told from those of the next.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::equations::{Equation, FORM};
use crate::document::{Fault, Place};
use crate::grammar::{Item, Terminal};
use crate::lr::{Method, StateId};
use crate::notation::{Lexicon, StateNames, WrittenItem, excerpt, find_arrow};
use crate::reading::assemble::automaton::{StateText, automaton};
use crate::reading::find::{Context, Find, Standing};
use crate::reading::prose::numbered_state;
use crate::reading::words::after_word;

/// The most states that are taken to be merged into one.
const MOST_PARTS: usize = 16;

/// What an item says, however it is spelled: its core and one lookahead, or else its text.
type Member = Result<(Item, Option<Terminal>), String>;

/// An equation with the members of its set.
pub(super) struct Set {
    pub equation: Equation,
    members: BTreeSet<Member>,
}

#[derive(Default)]
pub(super) struct Collection {
    pub sets: Vec<Set>,
    pub faults: Vec<Fault>,
}

impl Set {
    pub fn of(lexicon: &Lexicon, mut equation: Equation) -> Self {
        let mut members = BTreeSet::new();
        for (_, text) in if equation.items.is_empty() { &equation.kernel } else { &equation.items } {
            for item in lexicon.items(text, FORM) {
                match item {
                    Ok(WrittenItem::Known(item, lookaheads)) => members.extend(
                        lookaheads
                            .terminals
                            .iter()
                            .map(Some)
                            .chain([None])
                            .map(|lookahead| Ok((item, lookahead))),
                    ),
                    _ => _ = members.insert(Err(text.clone())),
                }
            }
        }
        equation.edges.dedup();
        Self { equation, members }
    }

    /// Whether it is a start state: of this grammar, or of another whose first item is written as `S' -> . S` is.
    pub fn is_start(&self, lexicon: &Lexicon) -> bool {
        let grammar = lexicon.grammar();
        let is_start = |member: &Member| match member {
            Ok((item, _)) => grammar.dot(*item) == 0 && grammar.is_kernel(*item),
            Err(text) => find_arrow(text).is_some_and(|(at, end)| {
                text[..at].trim_end().ends_with('\'')
                    && text[end..].trim_start().starts_with(['.', '·', '•', '⋅', '∙'])
            }),
        };
        !self.equation.items.is_empty()
            && self.equation.sources.is_empty()
            && self.members.iter().any(is_start)
    }
}

impl Collection {
    fn defined(&self) -> impl Iterator<Item = (&str, &Set)> {
        self.sets
            .iter()
            .filter(|set| !set.equation.items.is_empty())
            .filter_map(|set| Some((set.equation.name.as_deref()?, set)))
    }

    fn has_edges(&self) -> bool {
        self.sets.iter().any(|set| set.equation.has_edges())
    }

    /// Whether `later` says more of the same automaton: it draws its edges, sums it up or completes it.
    pub fn goes_on_with(&self, later: &Self) -> bool {
        let mut names = StateNames::default();
        let own: FxHashMap<StateId, &Set> =
            self.defined().map(|(name, set)| (names.refer(name), set)).collect();
        let theirs: Vec<(Option<&&Set>, &Set)> = later
            .defined()
            .map(|(name, set)| (names.find(name).and_then(|state| own.get(&state)), set))
            .collect();
        let shared = theirs.iter().filter(|(known, _)| known.is_some()).count();
        let agrees =
            |(known, set): &(Option<&&Set>, &Set)| known.is_none_or(|known| known.members == set.members);
        let is_aside = theirs.len() < 2
            && self
                .sets
                .last()
                .zip(later.sets.first())
                .is_some_and(|(last, first)| last.equation.passage == first.equation.passage);
        match (own.len(), theirs.len()) {
            (0, _) => self.has_edges() && !later.has_edges(),
            (_, 0) => later.sets.iter().all(|set| set.equation.items.is_empty()),
            _ => {
                is_aside
                    || (theirs.iter().all(agrees)
                        && self.has_edges() != later.has_edges()
                        && (shared == theirs.len() || (shared == own.len() && shared > 2)))
            }
        }
    }

    /// Gathers the equations by state. A set with no name is the named one with the same items.
    pub fn solve(self, context: Context<'_>) -> Result<Option<Find>, Fault> {
        let Self { mut sets, mut faults } = self;
        // Items that nothing names are only working, unless no set has a name.
        let has_names = sets.iter().any(|set| set.equation.is_named_set());
        sets.retain(|set| !has_names || !set.equation.is_anonymous());
        sets.retain(|set| !set.members.is_empty() || set.equation.has_edges());
        let blocks: Vec<usize> = sets.iter().flat_map(|set| set.equation.blocks.iter().copied()).collect();
        let has_merged = context.wanted.method == Some(Method::Lalr1) && merge(&mut sets);
        let mut names = StateNames::default();
        let mut named: FxHashMap<&BTreeSet<Member>, String> = FxHashMap::default();
        for set in sets.iter().filter(|set| !set.members.is_empty()) {
            let Some(name) = &set.equation.name else { continue };
            _ = if numbered_state(name).is_some() { names.refer(name) } else { names.declare(name) };
            named.entry(&set.members).or_insert_with(|| name.clone());
            context.check_states(names.len(), set.equation.place)?;
        }
        let mut states: Vec<State<'_>> = Vec::new();
        for (index, set) in sets.iter().enumerate() {
            let equation = &set.equation;
            let name = match (&equation.name, equation.sources.first()) {
                (Some(name), _) => name.clone(),
                (None, _) if set.members.is_empty() => continue,
                (None, Some((from, symbol))) => {
                    named.entry(&set.members).or_insert_with(|| format!("goto({from}, {symbol})")).clone()
                }
                (None, None) => index.to_string(),
            };
            let own = names.refer(&name);
            let sources: Vec<_> =
                equation.sources.iter().map(|(from, symbol)| (names.refer(from), symbol)).collect();
            context.check_states(names.len(), equation.place)?;
            states.resize_with(names.len(), State::default);
            faults.extend(states[own.index()].add(set).then(|| {
                let cause = format!("the state `{}` is listed twice with different items", excerpt(&name));
                Fault::new(equation.place, cause, "keep only the listing that is to be marked")
            }));
            for (from, symbol) in sources {
                states[from.index()].edges.push((equation.place, symbol.clone(), names.name(own).to_owned()));
            }
        }
        let written = states
            .into_iter()
            .enumerate()
            .filter(|(_, state)| !state.items.is_empty() || !state.edges.is_empty());
        let texts: Vec<StateText<'_>> =
            written.map(|(index, state)| state.into_text(StateId::new(index), &names)).collect();
        let standing = match texts.iter().filter(|text| !text.items.is_empty()).count() {
            _ if texts.is_empty() => return Ok(None),
            0 => Standing::Bare,
            3.. if has_names => Standing::Plain,
            3.. => Standing::Working,
            _ => Standing::Bare,
        };
        let mut find = automaton(context, &texts, faults)?;
        find.notes.extend(
            has_merged.then(|| "The merged states stand for the states that they were made of.".to_owned()),
        );
        Ok(Some(find.in_blocks(blocks).standing(standing)))
    }
}

/// Puts each merged state in the place of its parts, and says whether there was one. It comes after them, has their
/// cores, and has their numbers in its name, as `I36` has.
fn merge(sets: &mut [Set]) -> bool {
    let digits = |name: &str| name.replace(|c: char| !c.is_ascii_digit(), "");
    let mut alike: FxHashMap<Vec<Item>, Vec<String>> = FxHashMap::default();
    let mut merged: FxHashMap<String, String> = FxHashMap::default();
    for set in sets.iter().filter(|set| !set.members.is_empty()) {
        let Some(name) = &set.equation.name else { continue };
        let cores = set.members.iter().flatten().filter(|(_, lookahead)| lookahead.is_none());
        let earlier = alike.entry(cores.map(|&(item, _)| item).collect()).or_default();
        let own = digits(name);
        if earlier.len() > 1
            && own == earlier.iter().map(|part| digits(part)).collect::<String>()
            && !own.is_empty()
        {
            merged.extend(earlier.drain(..).map(|part| (part, name.clone())));
        } else if earlier.len() < MOST_PARTS && !earlier.contains(name) {
            earlier.push(name.clone());
        }
    }
    for Set { equation, members } in sets {
        if equation.name.as_ref().is_some_and(|name| merged.contains_key(name)) {
            (equation.items, equation.kernel, *members) = Default::default();
        }
        let sources = equation.sources.iter_mut().map(|(from, _)| from);
        for name in sources.chain(equation.edges.iter_mut().map(|(.., to)| to)).chain(&mut equation.name) {
            merged.get(name).into_iter().for_each(|whole| name.clone_from(whole));
        }
    }
    !merged.is_empty()
}

#[derive(Default)]
struct State<'s> {
    items: Vec<&'s (Place, String)>,
    members: FxHashSet<&'s Member>,
    edges: Vec<(Place, String, String)>,
}

impl<'s> State<'s> {
    /// Says whether the set disagrees with an earlier listing of this state.
    fn add(&mut self, set: &'s Set) -> bool {
        let known = set.members.iter().filter(|member| self.members.contains(member)).count();
        let is_kernel = set.equation.items.is_empty();
        let grows = known < set.members.len() && (!is_kernel || self.members.is_empty());
        let disagrees = grows && known > 0 && known < self.members.len();
        if grows {
            self.items.extend(if is_kernel { &set.equation.kernel } else { &set.equation.items });
            self.members.extend(&set.members);
        }
        self.edges.extend(set.equation.edges.iter().cloned());
        disagrees
    }

    fn into_text(self, state: StateId, names: &StateNames) -> StateText<'s> {
        // Feedback puts "state" before a name.
        let bare = |name: &str| {
            after_word(name, &["state"])
                .map(str::trim)
                .filter(|rest| rest.parse::<u32>().is_ok())
                .unwrap_or(name)
                .to_owned()
        };
        let mut seen = FxHashSet::default();
        let edges = self.edges.into_iter().map(|(place, symbol, to)| {
            (place, symbol, bare(names.find(&to).map_or(&to, |state| names.name(state))))
        });
        let edges = edges.filter(|(_, symbol, to)| seen.insert((symbol.clone(), to.clone())));
        StateText {
            name: bare(names.name(state)).into(),
            place: self.items.first().map(|(place, _)| *place).unwrap_or_default(),
            items: self.items.iter().map(|(place, text)| (*place, text.into())).collect(),
            edges: edges.map(|(place, symbol, to)| (place, symbol.into(), to.into())).collect(),
        }
    }
}
