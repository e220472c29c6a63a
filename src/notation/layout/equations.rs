//! A listing of item sets as equations, such as `I3 = goto(I0, a) = {…}`, and the automaton that they make.

use rustc_hash::{FxHashMap, FxHashSet};

use super::phrases::{Arguments, Phrase, has_dot};
use super::transitions::{Scanner, Term, named_state, numbered_state};
use super::words::{EDGES, ITEMS, after_word, is_one_of};
use super::{Found, Layout, leaf};
use crate::document::{Fault, Line, Node, Place};
use crate::notation::{Form, StateNames, WrittenItem, excerpt, print};

pub(super) const FORM: Form = Form::ItemWithLookaheads;

/// One item set with all that is said to equal it, as in `I3 = goto(I0, a) = {…}`.
#[derive(Default)]
pub(super) struct Equation {
    pub place: Place,
    pub name: Option<String>,
    /// The state and the symbol of each `goto` that gives this set.
    pub sources: Vec<(String, String)>,
    pub items: Vec<Node>,
    /// The items inside `closure(…)`, which stand for the set if it is not written out.
    pub kernel: Vec<Node>,
    /// The symbol and the target of each edge that is listed with the set.
    pub edges: Vec<(String, Node)>,
}

impl Equation {
    pub fn edge(from: &str, symbol: &str, to: &str, place: Place) -> Self {
        Self {
            place,
            name: Some(to.to_owned()),
            sources: vec![(from.to_owned(), symbol.to_owned())],
            ..Self::default()
        }
    }
}

impl Layout<'_> {
    /// The words that stand alone before an item set.
    pub(super) fn set_names(&self, lines: &[(&Line, Vec<Phrase<'_>>)]) -> FxHashSet<String> {
        let heading = |(index, (_, phrases)): (usize, &(&Line, Vec<Phrase<'_>>))| {
            let Phrase::Text(lead) = phrases.first()? else { return None };
            let (name, rest) = named_state(lead.trim_start_matches(['(', '[', ' ']));
            let has_items = phrases.len() > 1 || lines.get(index + 1).is_some_and(|(_, next)| next.len() > 1);
            let is_alone = !rest.trim_start().starts_with(char::is_alphanumeric);
            (has_items && is_alone && !name.is_empty() && !is_one_of(name, ITEMS) && !is_one_of(name, EDGES))
                .then(|| name.to_owned())
        };
        lines.iter().enumerate().filter_map(heading).collect()
    }

    pub(super) fn equations(
        &self,
        lines: &[(&Line, Vec<Phrase<'_>>)],
        names: Option<FxHashSet<String>>,
    ) -> Vec<Equation> {
        let scanner = Scanner { lexicon: self.lexicon, names };
        let mut listing = Listing::default();
        let mut arguments = Arguments::default();
        for (line, phrases) in lines {
            listing.open.place = if listing.open.place.line == 0 { line.place } else { listing.open.place };
            if line.after_gap && listing.open.name.is_none() && listing.open.sources.is_empty() {
                listing.begin(line.place);
            }
            for (index, phrase) in phrases.iter().enumerate() {
                match phrase {
                    Phrase::Item(item) if arguments.is_inside => {
                        listing.open.kernel.push(leaf(item, line.place))
                    }
                    Phrase::Item(item) if listing.open.items.is_empty() && !has_dot(item) => {}
                    Phrase::Item(item) => listing.open.items.push(leaf(item, line.place)),
                    Phrase::Text(text) => {
                        arguments.pass(text);
                        // A column after the kernel may hold the name.
                        let lone = scanner
                            .state(text.trim_matches([' ', '{', '}']))
                            .filter(|(_, rest)| rest.is_empty());
                        if let Some((name, _)) =
                            lone.filter(|_| index > 0 && text.contains("  ") && listing.open.name.is_none())
                        {
                            listing.open.name = Some(name.to_owned());
                            continue;
                        }
                        // Once the set has a name, such a column says where the item beside it leads.
                        if let Some((to, _)) = lone.filter(|_| index > 0 && text.starts_with("  "))
                            && let Some(symbol) = self.symbol_after_dot(listing.open.items.last())
                        {
                            listing.open.edges.push((symbol, leaf(to, line.place)));
                            continue;
                        }
                        let opens = index == 0 || text.trim_end().ends_with(['{', '=', ':', '(']);
                        listing.text(&scanner.terms(text), opens, line.place, self);
                    }
                }
            }
        }
        listing.begin(Place::default());
        listing.done
    }

    fn symbol_after_dot(&self, item: Option<&Node>) -> Option<String> {
        let grammar = self.lexicon.grammar();
        let Ok(WrittenItem::Known(item, _)) = self.lexicon.item(item?.as_text()?, FORM) else { return None };
        Some(print::symbol(grammar, grammar.after_dot(item)?).into_owned())
    }

    /// Gathers the equations by state. A set with no name is the named one with the same items.
    pub(super) fn solve(&mut self, mut equations: Vec<Equation>) -> Found {
        for equation in equations.iter_mut().filter(|equation| equation.items.is_empty()) {
            std::mem::swap(&mut equation.items, &mut equation.kernel);
        }
        let key = |items: &[Node]| {
            let mut members: Vec<String> = self.members(items, FORM).into_iter().collect();
            members.sort_unstable();
            members
        };
        let mut names = StateNames::default();
        let mut named: FxHashMap<Vec<String>, String> = FxHashMap::default();
        let is_one_name = |name: &str| numbered_state(name).is_some();
        for equation in equations.iter().filter(|equation| !equation.items.is_empty()) {
            if let Some(name) = &equation.name {
                if is_one_name(name) {
                    names.refer(name)
                } else {
                    names.declare(name)
                };
                named.entry(key(&equation.items)).or_insert_with(|| name.clone());
                self.check_count(names.len(), equation.place)?;
            }
        }
        let mut states: Vec<State> = Vec::new();
        let mut faults = Vec::new();
        for (index, equation) in equations.into_iter().enumerate() {
            let members = key(&equation.items);
            let name = match (equation.name, equation.sources.first()) {
                (Some(name), _) => name,
                (None, _) if members.is_empty() => continue,
                (None, Some((from, symbol))) => {
                    named.entry(members.clone()).or_insert_with(|| format!("goto({from}, {symbol})")).clone()
                }
                (None, None) => index.to_string(),
            };
            if members.is_empty() && equation.sources.is_empty() && equation.edges.is_empty() {
                continue;
            }
            let own = names.refer(&name);
            let sources: Vec<_> =
                equation.sources.into_iter().map(|(from, symbol)| (names.refer(&from), symbol)).collect();
            self.check_count(names.len(), equation.place)?;
            states.resize_with(names.len(), State::default);
            let state = &mut states[own.index()];
            let is_known = |member: &String| state.members.contains(member);
            if !state.members.is_empty() && !members.iter().all(is_known) && members.iter().any(is_known) {
                let cause = format!("the state `{}` is listed twice with different items", excerpt(&name));
                faults.push(Fault::new(equation.place, cause, "keep only the listing that is to be marked"));
            }
            if !members.iter().all(is_known) {
                state.items.extend(equation.items);
                state.members.extend(members);
            }
            state.edges.extend(equation.edges);
            for (from, symbol) in sources {
                states[from.index()].edges.push((symbol, leaf(names.name(own), equation.place)));
            }
        }
        self.faults.append(&mut faults);
        let is_found = states.iter().any(|state| !state.items.is_empty() || !state.edges.is_empty());
        let states = states
            .into_iter()
            .enumerate()
            .filter(|(_, state)| !state.items.is_empty() || !state.edges.is_empty());
        let entries = states.map(|(index, state)| {
            // Feedback puts "state" before a name.
            let name = names.name(crate::lr::StateId::new(index));
            let number =
                after_word(name, &["state"]).map(str::trim).filter(|rest| rest.parse::<u32>().is_ok());
            (number.unwrap_or(name).to_owned(), state.into_node(&names))
        });
        Ok(is_found.then(|| Node::map(entries)))
    }
}

#[derive(Default)]
struct State {
    items: Vec<Node>,
    members: FxHashSet<String>,
    edges: Vec<(String, Node)>,
}

impl State {
    fn into_node(mut self, names: &StateNames) -> Node {
        let mut seen = FxHashSet::default();
        self.edges.retain(|(symbol, to)| {
            let to = to.as_text().unwrap_or_default();
            seen.insert((symbol.clone(), names.find(to).map_or(to, |state| names.name(state)).to_owned()))
        });
        let place = self
            .items
            .first()
            .or(self.edges.first().map(|(_, to)| to))
            .map(|node| node.place)
            .unwrap_or_default();
        Node::map([("items", Node::list(self.items).at(place)), ("goto", Node::map(self.edges).at(place))])
            .at(place)
    }
}

/// The equations so far, and the one that items are added to.
#[derive(Default)]
struct Listing {
    done: Vec<Equation>,
    open: Equation,
    /// The state whose successors are being listed, as in `on a: I3 = {…}` under `From I0:`.
    source: Option<String>,
}

impl Listing {
    fn begin(&mut self, place: Place) {
        let last = std::mem::replace(&mut self.open, Equation { place, ..Equation::default() });
        if last.name.is_some() || !last.items.is_empty() || !last.kernel.is_empty() {
            self.done.push(last);
        }
    }

    /// `opens` says whether items that follow belong to what this text names. Else it is a remark on the open set.
    fn text(&mut self, terms: &[Term<'_>], opens: bool, place: Place, layout: &Layout<'_>) {
        let mut chain = Equation { place, ..Equation::default() };
        // `… } = I3` goes on with the open equation.
        let mut continues = terms.iter().find(|&&term| term != Term::Word) == Some(&Term::Link);
        for (index, &term) in terms.iter().enumerate() {
            let is_linked = index > 0 && terms[index - 1] == Term::Link;
            let links_on = terms.get(index + 1) == Some(&Term::Link);
            let is_rival = match term {
                Term::State(_) => chain.name.is_some() || (continues && links_on),
                // `I1 (from I0 on S):` names one set, but `I0: goto(I0, S) =` goes on to another.
                Term::Goto(from, _) => {
                    let digits = |name: &str| name.replace(|c: char| !c.is_ascii_digit(), "");
                    let is_other = |name: &String| !chain.sources.is_empty() || digits(name) == digits(from);
                    links_on && (continues || chain.name.as_ref().is_some_and(is_other))
                }
                _ => false,
            };
            if is_rival && !is_linked {
                self.end_chain(
                    std::mem::replace(&mut chain, Equation { place, ..Equation::default() }),
                    continues,
                    opens && index == 1,
                );
                continues = false;
            }
            match term {
                // In a sentence a state is only mentioned, unless it comes last or is said to equal something.
                Term::State(_)
                    if index > 0
                        && terms[index - 1] == Term::Word
                        && terms.get(index + 1) == Some(&Term::Word) => {}
                Term::State(name) => chain.name = chain.name.take().or(Some(name.to_owned())),
                Term::Goto(from, symbol) => chain.sources.push((from.to_owned(), symbol.to_owned())),
                Term::Edge { from: Some(from), symbol: Some(symbol), to } if opens && terms.len() == 1 => {
                    chain = Equation::edge(from, symbol, to, place)
                }
                Term::Edge { from: Some(from), symbol: Some(symbol), to } => {
                    self.done.push(Equation::edge(from, symbol, to, place))
                }
                Term::Edge { symbol: Some(symbol), to, .. }
                    if opens && chain.name.is_none() && (links_on || self.source.is_some()) =>
                {
                    self.source = self.source.take().or(self.open.name.clone());
                    if let Some(from) = &self.source {
                        let successor = Equation::edge(from, symbol, to, place);
                        self.begin(place);
                        self.open = successor;
                    }
                }
                Term::Edge { symbol, to, .. } => {
                    let symbol =
                        symbol.map(str::to_owned).or_else(|| layout.symbol_after_dot(self.open.items.last()));
                    let edges =
                        if chain.name.is_some() && opens { &mut chain.edges } else { &mut self.open.edges };
                    edges.extend(symbol.map(|symbol| (symbol, leaf(to, place))));
                }
                Term::Link | Term::Word => {}
            }
        }
        self.end_chain(chain, continues, opens);
    }

    fn end_chain(&mut self, mut chain: Equation, continues: bool, opens: bool) {
        let names_open_set = !opens && chain.sources.is_empty() && !self.open.sources.is_empty();
        if chain.name.is_none() && chain.sources.is_empty() {
        } else if continues || names_open_set {
            self.open.name = self.open.name.take().or(chain.name);
            self.open.sources.append(&mut chain.sources);
        } else if opens {
            self.begin(chain.place);
            (self.open, self.source) = (chain, None);
        } else {
            self.done.push(chain);
        }
    }
}
