//! Automata as listings of item sets, as grids and as diagrams.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::runs;
use super::phrases::{Arguments, Phrase, has_dot};
use super::transitions::{Scanner, Term, named_state, numbered_state};
use super::words::{EDGES, ITEMS, is_one_of};
use super::{Found, Layout, leaf, picture};
use crate::document::{Block, Cell, Fault, Graph, Grid, Line, Node, Place};
use crate::notation::{Form, StateNames, WrittenItem, excerpt, print};

const FORM: Form = Form::ItemWithLookaheads;

/// One item set with all that is said to equal it, as in `I3 = goto(I0, a) = {…}`.
#[derive(Default)]
struct Equation {
    place: Place,
    name: Option<String>,
    /// The state and the symbol of each `goto` that gives this set.
    sources: Vec<(String, String)>,
    items: Vec<Node>,
    /// The items inside `closure(…)`, which stand for the set if it is not written out.
    kernel: Vec<Node>,
    /// The symbol and the target of each edge that is listed with the set.
    edges: Vec<(String, Node)>,
}

impl Equation {
    fn edge(from: &str, symbol: &str, to: &str, place: Place) -> Self {
        Self {
            place,
            name: Some(to.to_owned()),
            sources: vec![(from.to_owned(), symbol.to_owned())],
            ..Self::default()
        }
    }
}

impl Layout<'_> {
    pub(super) fn automaton(&mut self, blocks: &[Block]) -> Found {
        let (mut lines, mut drawn, mut tabled) = (Vec::new(), Vec::new(), Vec::new());
        for (block, run) in runs(blocks) {
            match block {
                Block::Line(_) => self.listing_lines(&run, &mut lines),
                Block::Grid(grid) => self.listing_grid(grid, &mut lines, &mut tabled),
                Block::Graph(graph) => drawn.extend(self.diagram(graph)),
                _ => {}
            }
        }
        let phrased: Vec<(&Line, Vec<Phrase<'_>>)> =
            lines.iter().map(|line| (line, self.item_phrases(&line.text))).collect();
        let scanner = Scanner { lexicon: self.lexicon, names: None };
        let (broken, phrased): (Vec<_>, Vec<_>) = phrased
            .into_iter()
            .partition(|(line, phrases)| phrases.len() == 1 && scanner.is_broken_edge(&line.text));
        self.faults.extend(broken.iter().map(|(line, _)| {
            let fix = "write it as `goto(I0, x) = I1` or `I0 --x--> I1`, with a symbol of the grammar";
            Fault::new(line.place, format!("`{}` is not a transition", excerpt(&line.text)), fix)
        }));
        let mut equations = self.equations(&phrased, None);
        let is_named = |equation: &&Equation| {
            !equation.items.is_empty() && (equation.name.is_some() || !equation.sources.is_empty())
        };
        if equations.iter().filter(is_named).count() < 2 {
            let others = self.equations(&phrased, Some(self.set_names(&phrased)));
            if others.iter().filter(is_named).count() > equations.iter().filter(is_named).count() {
                equations = others;
            }
        }
        // Items that nothing names are only working, unless no set has a name.
        if equations.iter().chain(&drawn).any(|equation| is_named(&equation)) {
            equations.retain(|equation| equation.name.is_some() || !equation.sources.is_empty());
        }
        equations.append(&mut drawn);
        let has_edges = |equations: &[Equation]| {
            equations.iter().any(|equation| !equation.sources.is_empty() || !equation.edges.is_empty())
        };
        if !has_edges(&equations) {
            equations.append(&mut tabled);
        }
        if !has_edges(&equations) {
            self.faults.extend(picture(blocks));
        }
        self.solve(equations)
    }

    /// Rules without a dot restate the grammar, and items in a sentence are only mentioned.
    fn item_phrases<'t>(&self, line: &'t str) -> Vec<Phrase<'t>> {
        match self.phrases(line, FORM) {
            phrases if phrases.len() == 1 && self.is_broken_item(line) => {
                vec![Phrase::Text(""), Phrase::Item(line.to_owned())]
            }
            phrases if phrases.len() > 1 && self.is_sentence(&phrases) => Vec::new(),
            phrases => phrases,
        }
    }

    /// Item sets may stand side by side, as textbooks print them.
    fn listing_lines(&self, run: &[&Line], lines: &mut Vec<Line>) {
        let is_heading = |text: &str| {
            numbered_state(&self.lexicon.fold(text))
                .is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
        };
        let starts = |line: &Line| -> Vec<usize> {
            line.chunks(2).iter().filter(|chunk| is_heading(&chunk.text)).map(|chunk| chunk.start).collect()
        };
        let margins = run.iter().map(|line| starts(line)).max_by_key(Vec::len).unwrap_or_default();
        if !(2..=8).contains(&margins.len()) {
            return lines.extend(run.iter().map(|line| self.folded(line)));
        }
        for column in 0..margins.len() {
            for line in run {
                let chunks = line.chunks(2).into_iter().filter(|chunk| {
                    margins.partition_point(|&margin| margin <= chunk.start + 1).saturating_sub(1) == column
                });
                let text = chunks.map(|chunk| chunk.text).collect::<Vec<_>>().join("  ");
                lines.push(self.folded(&Line::new(&crate::document::plain(&text), line.place)));
            }
        }
    }

    /// Cells under a symbol are edges, and the others are a listing.
    fn listing_grid(&self, grid: &Grid, lines: &mut Vec<Line>, tabled: &mut Vec<Equation>) {
        let has_items =
            |cell: &Cell| has_dot(&cell.text) && !self.item_starts(&self.lexicon.fold(&cell.text)).is_empty();
        let scanner = Scanner { lexicon: self.lexicon, names: None };
        let header =
            grid.rows.iter().take(3).enumerate().find_map(|(index, row)| Some((index, self.header(row)?)));
        if let Some((index, symbols)) = header {
            for row in &grid.rows[index + 1..] {
                let Some(first) = row.iter().position(Cell::is_filled) else { continue };
                let from = self.lexicon.fold(&row[first].text);
                let mut listed = Vec::new();
                for (column, cell) in row.iter().enumerate() {
                    match symbols.get(column).and_then(Option::as_ref).filter(|_| column > first) {
                        Some(symbol) => tabled.extend(
                            self.targets(&cell.text).map(|to| Equation::edge(&from, symbol, &to, cell.place)),
                        ),
                        None => listed.push(cell.clone()),
                    }
                }
                if listed.iter().any(has_items) {
                    self.flatten([listed.as_slice()].into_iter(), lines);
                }
            }
            return;
        }
        let is_heading = |cell: &Cell| {
            cell.is_filled()
                && numbered_state(&self.lexicon.fold(&cell.text))
                    .is_some_and(|(name, _)| name.starts_with(char::is_alphabetic))
        };
        let margins: Vec<usize> = (0..grid.width())
            .filter(|&column| grid.rows.iter().any(|row| row.get(column).is_some_and(is_heading)))
            .collect();
        let part = |row: &'_ [Cell], index: usize| -> std::ops::Range<usize> {
            let start = if index == 0 { 0 } else { margins[index] };
            start.min(row.len())..margins.get(index + 1).map_or(row.len(), |&end| end.min(row.len()))
        };
        let is_listing =
            |index: usize| grid.rows.iter().any(|row| row[part(row, index)].iter().any(has_items));
        if margins.len() > 1 && (0..margins.len()).all(is_listing) {
            return (0..margins.len())
                .for_each(|index| self.flatten(grid.rows.iter().map(|row| &row[part(row, index)]), lines));
        }
        let mut flat = Vec::new();
        self.flatten(grid.rows.iter().map(Vec::as_slice), &mut flat);
        let is_edge =
            |line: &&Line| matches!(scanner.terms(&line.text)[..], [Term::Edge { .. } | Term::Goto(..), ..]);
        if grid.rows.iter().flatten().any(has_items) || flat.iter().filter(is_edge).count() + 1 >= flat.len()
        {
            lines.append(&mut flat);
        }
    }

    /// The states that a cell of a transition table, or of a parsing table, leads to.
    fn targets(&self, cell: &str) -> impl Iterator<Item = String> {
        let cell = self.lexicon.fold(cell);
        let parts = cell.split(['/', ',', '\n']).map(str::trim);
        let is_state =
            |part: &&str| numbered_state(part).is_some() || matches!(part.as_bytes(), [b'A'..=b'Z']);
        parts
            .map(|part| part.strip_prefix('g').unwrap_or(part))
            .filter(is_state)
            .map(str::to_owned)
            .collect::<Vec<_>>()
            .into_iter()
    }

    fn diagram(&self, graph: &Graph) -> Vec<Equation> {
        let mut equations: Vec<Equation> = Vec::new();
        for vertex in &graph.vertices {
            let mut equation = Equation { place: vertex.place, ..Equation::default() };
            let label = self.lexicon.fold(&vertex.label);
            for phrase in label.lines().flat_map(|line| self.item_phrases(line.trim())) {
                match phrase {
                    Phrase::Item(item) => equation.items.push(leaf(&item, vertex.place)),
                    Phrase::Text(text) if equation.items.is_empty() && equation.name.is_none() => {
                        equation.name = numbered_state(text.trim()).map(|(name, _)| name.to_owned());
                    }
                    Phrase::Text(_) => {}
                }
            }
            equations.push(equation);
        }
        // Where each item is numbered, the number is no name.
        let mut seen = FxHashSet::default();
        let are_distinct = equations
            .iter()
            .filter_map(|equation| equation.name.as_ref())
            .all(|name| seen.insert(name.clone()));
        let name = |equations: &[Equation], index: usize| {
            equations[index]
                .name
                .clone()
                .filter(|_| are_distinct)
                .unwrap_or_else(|| graph.vertices[index].id.clone())
        };
        let names: Vec<String> = (0..equations.len()).map(|index| name(&equations, index)).collect();
        // A point marks the start, and a word such as "accept" the end: neither is a state.
        let has_sets = equations.iter().any(|equation| !equation.items.is_empty());
        let is_state = |index: usize| {
            !has_sets || !equations[index].items.is_empty() || numbered_state(&names[index]).is_some()
        };
        let edges = graph.edges.iter().filter(|edge| {
            is_state(edge.from)
                && is_state(edge.to)
                && !(edge.label.is_empty() && equations[edge.from].items.is_empty())
        });
        let edges = edges.filter(|edge| {
            !["acc", "accept"].iter().any(|word| names[edge.to].eq_ignore_ascii_case(word)) || has_sets
        });
        let edges: Vec<Equation> = edges
            .map(|edge| Equation::edge(&names[edge.from], &edge.label, &names[edge.to], edge.place))
            .collect();
        equations
            .into_iter()
            .zip(names)
            .map(|(equation, name)| Equation { name: Some(name), ..equation })
            .chain(edges)
            .collect()
    }

    /// The words that stand alone before an item set.
    fn set_names(&self, lines: &[(&Line, Vec<Phrase<'_>>)]) -> FxHashSet<String> {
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

    fn equations(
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
    fn solve(&mut self, mut equations: Vec<Equation>) -> Found {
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
            (names.name(crate::lr::StateId::new(index)).to_owned(), state.into_node(&names))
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
                Term::Goto(..) => links_on && (chain.name.is_some() || continues),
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
            self.open = chain;
        } else {
            self.done.push(chain);
        }
    }
}
