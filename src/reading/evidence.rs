//! What speaks for a find being the answer to a question. How right the find is never counts.

use super::find::{Find, Request, Standing};
use super::fit::Fit;
use super::outline::{Naming, Outline};
use super::survey::{Found, methods_in};
use super::words::{CAPTIONS, OTHERWISE, after_word};
use crate::grammar::{Grammar, Item, Symbol};
use crate::ll::AnyMethod;
use crate::lr::Method;
use crate::notation::tree::{Label, WrittenParses};
use crate::notation::{Answer, Shape, Wanted, WrittenSet};

/// The weights, strongest first. Each outweighs those below it together, or nearly.
mod weight {
    pub const ID: i64 = 8_000;
    pub const OPENING: i64 = 4_000;
    pub const FIT: i64 = 2_000;
    pub const PARTICULARS: i64 = 600;
    pub const PLAIN: i64 = 400;
    pub const NUMBER: i64 = 300;
    pub const GRAMMAR_ABOVE: i64 = 120;
    pub const METHOD: i64 = 100;
    pub const MENTION: i64 = 60;
    pub const PROMPT: i64 = 40;
    pub const LAST_LEVEL: i64 = 30;
    /// A PDF beside a typed file is its printout.
    pub const TYPED: i64 = 10;
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Evidence {
    pub weight: i64,
    pub naming: Option<Naming>,
    pub fits: bool,
    /// Whether the find is about what the question is about, as far as it shows.
    pub has_particulars: Option<bool>,
    pub is_under_grammar: Option<bool>,
}

pub(super) struct Witness<'a> {
    pub outline: &'a Outline,
    pub requests: &'a [Request<'a>],
}

impl Witness<'_> {
    /// `None` if the find cannot be the answer. `is_outweighed` says that another grammar fits its blocks much better.
    pub fn evidence(
        &self,
        question: usize,
        found: &Found,
        find: &Find,
        is_outweighed: bool,
    ) -> Option<Evidence> {
        let (request, start) = (&self.requests[question], find.blocks[0]);
        let (wanted, passage) = (request.wanted, self.outline.passage(start));
        let naming = passage.naming(question);
        let is_labelled = naming >= Some(Naming::Number);
        let fits = Fit::of(&find.answer).is_good() && !is_outweighed;
        let is_said = find.after.filter(|&symbol| wanted.symbol == Some(symbol)).map(|_| true);
        let has_particulars = is_said.or_else(|| self.particulars(request, &find.answer));
        let is_elsewhere = naming < Some(Naming::Opening) && passage.named(Naming::Opening).next().is_some();
        // Work under another question's id is that question's, unless it is plainly of a shape that it does not ask for.
        let is_theirs = || {
            let is_alike = |other: usize| family(self.requests[other].wanted.shape) == family(wanted.shape);
            find.standing < Standing::Plain || passage.named(Naming::Opening).any(is_alike)
        };
        let is_eligible = match find.standing {
            _ if is_elsewhere && is_theirs() => false,
            _ if is_labelled => true,
            Standing::Bare => fits && naming >= Some(Naming::Mentioned) && has_particulars != Some(false),
            _ => fits && (has_particulars != Some(false) || wanted.shape == Shape::Automaton),
        };
        let lead = self.lead(start);
        let is_under_grammar =
            found.is_under_grammar.get(start).copied().flatten().filter(|_| wanted.shape != Shape::Grammar);
        let either_way = |verdict: Option<bool>| verdict.map_or(0, |holds| if holds { 1 } else { -1 });
        let label = match naming {
            Some(Naming::Id) => weight::ID,
            Some(Naming::Opening) => weight::OPENING,
            Some(Naming::Number) => weight::NUMBER,
            Some(Naming::Mentioned) => weight::MENTION,
            Some(Naming::LastLevel) => weight::LAST_LEVEL,
            None => 0,
        };
        let is_mentioned = naming > Some(Naming::Mentioned)
            && self.requests.len() == 1
            && passage.names.contains(&(question, Naming::Mentioned));
        let weight = label
            + weight::FIT * (i64::from(fits) + 1)
            + weight::PARTICULARS * either_way(has_particulars)
            + weight::PLAIN * (find.standing as i64)
            + weight::GRAMMAR_ABOVE * either_way(is_under_grammar)
            + weight::METHOD
                * either_way(
                    names_method(wanted, self.caption(find).as_slice())
                        .or_else(|| names_method(wanted, &lead)),
                )
            + weight::MENTION * i64::from(is_mentioned)
            + weight::PROMPT * i64::from(lead.iter().any(|line| restates(request.prompt, line)))
            + weight::TYPED * i64::from(self.outline.blocks[start].place().page == 0);
        is_eligible.then_some(Evidence { weight, naming, fits, has_particulars, is_under_grammar })
    }

    /// Whether the words above a find offer it as another answer, so that it is no draft and has none.
    pub fn is_offered_beside(&self, find: &Find) -> bool {
        self.lead(find.blocks[0]).iter().take(2).any(|line| after_word(line, OTHERWISE).is_some())
    }

    /// Whether `later` is offered in place of `earlier`, which ends just above the words that say so.
    pub fn is_offered_after(&self, earlier: &Find, later: &Find) -> bool {
        let gap = earlier.blocks.last().and_then(|&last| later.blocks[0].checked_sub(last));
        matches!(gap, Some(1..=4)) && self.is_offered_beside(later)
    }

    /// The caption below a find, unless the page sets its captions above.
    fn caption(&self, find: &Find) -> Option<&str> {
        let blocks = &self.outline.blocks;
        let caption = |block: usize| {
            Some(blocks.get(block)?.as_line()?.text.as_str()).filter(|text| {
                after_word(text, CAPTIONS).is_some_and(|rest| {
                    rest.trim_start().starts_with(|c: char| c == ':' || c.is_ascii_digit())
                })
            })
        };
        // Of captions and figures that take turns, whichever comes first shows the habit.
        let above = (0..find.blocks[0])
            .rev()
            .take(12)
            .take_while(|&block| caption(block).is_some() || blocks[block].as_line().is_none());
        let opens_with_caption = above.last().and_then(caption).is_some();
        caption(find.blocks.last()? + 1).filter(|_| !opens_with_caption)
    }

    /// The lines that lead up to a block, nearest first, and its passage's title.
    fn lead(&self, block: usize) -> Vec<&str> {
        let passage = self.outline.passage(block);
        let above = self.outline.blocks[passage.blocks.start..block]
            .iter()
            .rev()
            .take(4)
            .map_while(|block| block.as_line());
        above
            .map(|line| line.text.as_str())
            .chain(passage.title.as_deref())
            .filter(|line| line.len() < 600)
            .collect()
    }

    /// What sets answers of one shape apart: a trace's input, items with or without lookaheads, the given kernel.
    fn particulars(&self, request: &Request<'_>, answer: &Answer) -> Option<bool> {
        let (wanted, grammar) = (request.wanted, request.lexicon.grammar());
        // An input with a slip in it is still that input, unless it is exactly another question's.
        let is_about = |input: &[Symbol]| {
            let own = wanted.about.first()?;
            let is_anothers = |other: &Request<'_>| {
                other.is_about(request.lexicon)
                    && other.wanted.shape == wanted.shape
                    && other.wanted.about.first().is_some_and(|about| about == input)
            };
            let is_near = input.len() < 200
                && strsim::generic_levenshtein(&input.to_vec(), own) * 3 <= own.len().max(3);
            Some(input == own || (is_near && !self.requests.iter().any(is_anothers)))
        };
        let has_lookaheads = wanted.method.is_some_and(Method::has_lookaheads);
        match answer {
            Answer::Trace(trace) => is_about(trace.steps.first()?.input()?),
            Answer::LlTrace(trace) => is_about(trace.steps.first()?.input.as_ref()?),
            Answer::Automaton(automaton) => {
                Some(automaton.states.iter().any(|state| state.set.has_lookaheads) == has_lookaheads)
            }
            Answer::Items(set) if wanted.shape == Shape::Rules => {
                Some(set.items.cores().any(|item| grammar.is_kernel(item)))
            }
            Answer::Items(set) => has_kernel(grammar, wanted, set),
            Answer::Sets(sets) => Some(
                wanted.about.iter().filter(|&of| sets.iter().any(|set| set.of == *of)).count() * 2
                    >= wanted.about.len(),
            ),
            Answer::Parses(parses) => {
                let is_in_order =
                    wanted.is_leftmost.zip(is_leftmost(parses)).is_none_or(|(asked, own)| asked == own);
                let has_input = sentence(parses).and_then(|sentence| is_about(&sentence));
                if is_in_order { has_input } else { has_input.filter(|has_input| !has_input) }
            }
            _ => None,
        }
    }
}

/// Shapes whose answers look alike.
pub(super) fn family(shape: Shape) -> Shape {
    match shape {
        Shape::Automaton | Shape::Edges | Shape::Rules => Shape::Items,
        Shape::Forms | Shape::Ambiguity => Shape::Tree,
        Shape::LlTable => Shape::Table,
        Shape::LlTrace => Shape::Trace,
        shape => shape,
    }
}

/// Whether a set of items has the kernel that the question itself gives away.
fn has_kernel(grammar: &Grammar, wanted: &Wanted, set: &WrittenSet) -> Option<bool> {
    let kernel: Vec<Item> = set.items.cores().filter(|&item| grammar.dot(item) > 0).collect();
    let before_dot = |item: &Item| grammar.after_dot(item.retreated());
    let mostly =
        |holds: &dyn Fn(&Item) -> bool| kernel.iter().filter(|item| holds(item)).count() * 2 >= kernel.len();
    let last = wanted.symbol.or(wanted.about.first().and_then(|prefix| prefix.last().copied()));
    match (&wanted.given[..], last) {
        _ if set.items.is_empty() => None,
        (_, Some(symbol)) => Some(!kernel.is_empty() && mostly(&|item| before_dot(item) == Some(symbol))),
        ([], None) if wanted.about.is_empty() => (kernel.len() > 2).then_some(true),
        (given, None) => Some(
            kernel.len() <= given.len() + 1
                && (kernel.is_empty()
                    || mostly(&|item| given.contains(item))
                    || given.iter().all(|&item| set.items.get(item).is_some())),
        ),
    }
}

/// The leaves of the first tree, or the end of the first derivation that has only terminals.
fn sentence(parses: &WrittenParses) -> Option<Vec<Symbol>> {
    let is_terminal = |symbol: &Symbol| symbol.terminal().is_some();
    let leaves = parses.trees.first().map(|tree| {
        tree.nodes
            .iter()
            .filter_map(|node| if let Label::Symbol(symbol) = node.label { Some(symbol) } else { None })
            .filter(is_terminal)
            .collect()
    });
    leaves.or_else(|| {
        let forms = &parses.derivations.first()?.forms;
        [forms.last()?, forms.first()?]
            .into_iter()
            .filter_map(|form| form.symbols.clone().ok())
            .find(|form| form.iter().all(is_terminal))
    })
}

/// Whether the first derivation mostly rewrites its leftmost nonterminal, where that is not the rightmost too.
fn is_leftmost(parses: &WrittenParses) -> Option<bool> {
    let forms: Vec<&Vec<Symbol>> =
        parses.derivations.first()?.forms.iter().filter_map(|form| form.symbols.as_ref().ok()).collect();
    let lean = |pair: &[&Vec<Symbol>]| {
        let is_nonterminal = |symbol: &Symbol| symbol.nonterminal().is_some();
        let (left, right) =
            (pair[0].iter().position(is_nonterminal)?, pair[0].iter().rposition(is_nonterminal)?);
        Some(
            i64::from(pair[1].ends_with(&pair[0][left + 1..]))
                - i64::from(pair[1].starts_with(&pair[0][..right])),
        )
    };
    let is_forward = forms.first().is_some_and(|first| first.len() == 1);
    Some(forms.windows(2).filter_map(lean).sum::<i64>())
        .filter(|&lean| lean != 0 && is_forward)
        .map(|lean| lean > 0)
}

/// Whether the nearest line that names a method names the wanted one.
fn names_method(wanted: &Wanted, lead: &[&str]) -> Option<bool> {
    let method = wanted.method.filter(|_| {
        matches!(wanted.shape, Shape::Automaton | Shape::Table | Shape::Trace | Shape::Conflicts)
    })?;
    let class =
        |method: Method| if wanted.shape == Shape::Automaton { method.of_automaton() } else { method };
    lead.iter().find_map(|line| {
        let named: Vec<Method> =
            methods_in(line).filter_map(|(key, _)| AnyMethod::named(key)?.lr()).collect();
        (!named.is_empty()).then(|| named.into_iter().any(|named| class(named) == class(method)))
    })
}

/// Whether a line is mostly made of the prompt's words.
pub(super) fn restates(prompt: &str, line: &str) -> bool {
    let words = |text: &str| -> Vec<String> {
        text.split(|c: char| !c.is_alphanumeric())
            .filter(|word| word.len() > 2)
            .map(str::to_lowercase)
            .take(80)
            .collect()
    };
    let (prompt, mut line) = (words(prompt), words(line));
    line.sort_unstable();
    line.dedup();
    let shared = line.iter().filter(|word| prompt.contains(word)).count();
    shared >= 3 && shared * 4 >= line.len() * 3
}
