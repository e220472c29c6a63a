//! A listing of item sets as equations, such as `I3 = goto(I0, a) = {…}`.

use rustc_hash::FxHashSet;

use super::transitions::{Scanner, Term};
use crate::document::Place;
use crate::notation::{Form, Lexicon, find_arrow, print};
use crate::reading::assemble::automaton::same_as;
use crate::reading::page::Text;
use crate::reading::prose::{has_dot, is_formula, named_state};
use crate::reading::survey::phrases::{Arguments, Phrase};
use crate::reading::words::{EDGES, ITEMS, is_one_of};

/// Items are told from the text around them in this form, whatever the method.
pub(super) const FORM: Form = Form::ItemWithLookaheads;

/// A line, cut into its items and the text around them.
pub(super) type Phrased<'t> = (&'t Text, Vec<Phrase<'t>>);

/// One item set with all that is said to equal it, as in `I3 = goto(I0, a) = {…}`.
#[derive(Clone, Default)]
pub(super) struct Equation {
    pub place: Place,
    pub passage: usize,
    pub blocks: Vec<usize>,
    pub name: Option<String>,
    /// The state and the symbol of each `goto` that gives this set.
    pub sources: Vec<(String, String)>,
    pub items: Vec<(Place, String)>,
    /// The items inside `closure(…)`, which stand for the set if it is not written out.
    pub kernel: Vec<(Place, String)>,
    /// The symbol and the target of each edge that is listed with the set.
    pub edges: Vec<(Place, String, String)>,
}

impl Equation {
    pub fn at(line: &Text) -> Self {
        let mut equation = Self::default();
        equation.uses(line);
        equation
    }

    pub fn edge(from: &str, symbol: &str, to: &str, line: &Text) -> Self {
        Self {
            name: Some(to.to_owned()),
            sources: vec![(from.to_owned(), symbol.to_owned())],
            ..Self::at(line)
        }
    }

    fn uses(&mut self, line: &Text) {
        if self.blocks.is_empty() {
            self.place = line.place;
        }
        self.passage = line.passage;
        self.blocks.push(line.block);
    }

    pub fn is_anonymous(&self) -> bool {
        self.name.is_none() && self.sources.is_empty()
    }

    pub fn is_named_set(&self) -> bool {
        !self.items.is_empty() && !self.is_anonymous()
    }

    pub fn has_edges(&self) -> bool {
        !self.sources.is_empty() || !self.edges.is_empty()
    }
}

/// The words that stand alone before an item set.
pub(super) fn set_names(lines: &[Phrased<'_>]) -> FxHashSet<String> {
    let heading = |(index, (_, phrases)): (usize, &Phrased<'_>)| {
        let Phrase::Text(lead) = phrases.first()? else { return None };
        let (name, rest) = named_state(lead.trim_start_matches(['(', '[', ' ']));
        let has_items = phrases.len() > 1 || lines.get(index + 1).is_some_and(|(_, next)| next.len() > 1);
        let is_edge = phrases.len() == 1 && find_arrow(rest.trim_start()).is_some_and(|(at, _)| at == 0);
        let is_alone = !rest.trim_start().starts_with(char::is_alphanumeric) && !is_edge;
        (has_items && is_alone && !name.is_empty() && !is_one_of(name, ITEMS) && !is_one_of(name, EDGES))
            .then(|| name.to_owned())
    };
    lines.iter().enumerate().filter_map(heading).collect()
}

pub(super) fn equations(scanner: &Scanner<'_>, lines: &[Phrased<'_>]) -> Vec<Equation> {
    let (lexicon, mut listing) = (scanner.lexicon, Listing::default());
    let mut arguments = Arguments::default();
    let (mut after_prose, mut has_item) = (false, false);
    for (line, phrases) in lines {
        // A set ends at a heading, and at a sentence that stands apart from it.
        let open = &listing.open;
        let is_over = !open.items.is_empty() && (open.passage != line.passage || after_prose);
        if is_over || (line.after_gap && open.is_anonymous()) {
            listing.begin();
        }
        after_prose = line.after_gap
            && phrases.len() < 2
            && line.text.split(' ').count() > 3
            && !is_formula(lexicon, &line.text)
            && !matches!(scanner.terms(&line.text).first(), Some(Term::Edge { .. }));
        // A rule without a dot is a slip among items, and a restated grammar after anything else.
        let follows_item = std::mem::replace(&mut has_item, false);
        for (index, phrase) in phrases.iter().enumerate() {
            let open = &mut listing.open;
            match phrase {
                Phrase::Item(item)
                    if !has_dot(item) && (open.items.is_empty() || !(follows_item || has_item)) =>
                {
                    continue;
                }
                Phrase::Item(item) if arguments.is_inside => open.kernel.push((line.place, item.clone())),
                Phrase::Item(item) => open.items.push((line.place, item.clone())),
                Phrase::Text(text)
                    if !open.items.is_empty()
                        && !after_prose
                        && !text.contains(['=', ':'])
                        && same_as(text).is_some() =>
                {
                    open.items.push((line.place, (*text).to_owned()))
                }
                Phrase::Text(text) => {
                    // The bracket that closes `closure(…)` is no terminal.
                    let closed = text
                        .trim_start_matches([']', '}', ' '])
                        .strip_prefix(')')
                        .filter(|_| arguments.is_inside);
                    arguments.pass(text);
                    let text = closed.unwrap_or(text);
                    let lone = scanner
                        .state(text.trim_matches([' ', '{', '}']))
                        .filter(|(_, rest)| rest.is_empty() && index > 0);
                    match (lone, symbol_after_dot(lexicon, open.items.last().filter(|_| lone.is_some()))) {
                        // A column after the kernel may hold the name.
                        (Some((name, _)), _) if text.contains("  ") && open.name.is_none() => {
                            open.name = Some(name.to_owned())
                        }
                        // Once the set has a name, such a column says where the item beside it leads.
                        (Some((to, _)), Some(symbol)) if text.starts_with("  ") => {
                            open.edges.push((line.place, symbol, to.to_owned()))
                        }
                        _ => {
                            let opens = index == 0 || text.trim_end().ends_with(['{', '=', ':', '(']);
                            listing.text(&scanner.terms(text), opens, line, lexicon);
                        }
                    }
                    continue;
                }
            }
            listing.open.uses(line);
            has_item = true;
        }
    }
    listing.begin();
    listing.done
}

fn symbol_after_dot(lexicon: &Lexicon, item: Option<&(Place, String)>) -> Option<String> {
    let item = lexicon.item(&item?.1, FORM).ok()?.known()?;
    Some(print::symbol(lexicon.grammar(), lexicon.grammar().after_dot(item)?).into_owned())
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
    fn begin(&mut self) {
        let last = std::mem::take(&mut self.open);
        if last.name.is_some() || !last.items.is_empty() || !last.kernel.is_empty() {
            self.done.push(last);
        }
    }

    /// `opens` says whether items that follow belong to what this text names. Else it is a remark on the open set.
    fn text(&mut self, terms: &[Term<'_>], opens: bool, line: &Text, lexicon: &Lexicon) {
        let mut chain = Equation::at(line);
        let is_sentence = terms.iter().filter(|&&term| term == Term::Word).count() > 12;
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
                    std::mem::replace(&mut chain, Equation::at(line)),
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
                // A `goto` that a long sentence mentions, and equates with nothing, defines no edge.
                Term::Goto(..) if is_sentence && !is_linked && !links_on => {}
                Term::Goto(from, symbol) => chain.sources.push((from.to_owned(), symbol.to_owned())),
                Term::Edge { from: Some(from), symbol: Some(symbol), to } if opens && terms.len() == 1 => {
                    chain = Equation::edge(from, symbol, to, line)
                }
                Term::Edge { from: Some(from), symbol: Some(symbol), to } => {
                    self.done.push(Equation::edge(from, symbol, to, line))
                }
                Term::Edge { symbol: Some(symbol), to, .. }
                    if opens && chain.name.is_none() && (links_on || self.source.is_some()) =>
                {
                    self.source = self.source.take().or(self.open.name.clone());
                    if let Some(from) = &self.source {
                        let successor = Equation::edge(from, symbol, to, line);
                        self.begin();
                        self.open = successor;
                    }
                }
                Term::Edge { symbol, to, .. } => {
                    let symbol = symbol
                        .map(str::to_owned)
                        .or_else(|| symbol_after_dot(lexicon, self.open.items.last()));
                    let edges =
                        if chain.name.is_some() && opens { &mut chain.edges } else { &mut self.open.edges };
                    edges.extend(symbol.map(|symbol| (line.place, symbol, to.to_owned())));
                    if chain.name.is_none() || !opens {
                        self.open.uses(line);
                    }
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
            self.open.blocks.append(&mut chain.blocks);
        } else if opens {
            self.begin();
            (self.open, self.source) = (chain, None);
        } else {
            self.done.push(chain);
        }
    }
}
