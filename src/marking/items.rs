//! Marks one set of items, whether it is a whole answer or a state of an automaton.

use super::{Cause, Code, Fact, Marker, Marks, Misconception, Mistake, Reason, Work, misconception};
use crate::document::Node;
use crate::grammar::{Grammar, Item, Symbol, TerminalSet};
use crate::lr::{ItemSet, Method};
use crate::notation::{Form, WrittenSet, print};

/// How the key's set came about, which is what its mistakes are explained by.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    /// Every item of some rules.
    Listing,
    /// The closure of these items.
    Closure(&'a ItemSet),
    Start,
    /// The closure of these items with the dot moved over the symbol.
    Goto {
        from: &'a ItemSet,
        symbol: Symbol,
        state: Option<&'a str>,
    },
    /// A state that the key does not have.
    Nowhere,
}

/// One set's mistakes, and the items that each is about.
#[derive(Debug, Default)]
pub(super) struct ItemMistakes(Vec<Located>);

#[derive(Debug)]
struct Located {
    index: usize,
    found: Option<Item>,
    expected: Option<Item>,
    /// Whether something that is no item stands in the fact's place.
    is_garbled: bool,
}

impl Located {
    fn items(&self) -> impl Iterator<Item = Item> {
        self.found.into_iter().chain(self.expected)
    }
}

/// A student's set beside the key's.
#[derive(Clone, Copy)]
pub(super) struct Sets<'a> {
    pub grammar: &'a Grammar,
    pub method: Method,
    pub written: &'a WrittenSet,
    pub key: &'a ItemSet,
}

impl Sets<'_> {
    fn found(&self, item: Item) -> String {
        let lookaheads = self.written.items.get(item).cloned().unwrap_or_default();
        if !self.written.epsilon_lookahead.contains(&item) {
            return print::item(self.grammar, item, &lookaheads);
        }
        let others = print::lookaheads(self.grammar, &lookaheads);
        format!(
            "[{}, {others}{}ε]",
            print::core(self.grammar, item),
            if others.is_empty() { "" } else { "/" }
        )
    }

    fn expected(&self, item: Item) -> String {
        self.key.get(item).map_or_else(String::new, |lookaheads| print::item(self.grammar, item, lookaheads))
    }

    /// Adds a mistake for each item that differs. An item with its dot astray is one wrong item,
    /// not one missing and one extra; so is a garbled item in the place of a missing one.
    pub fn compare(&self, origin: Origin<'_>, state: Option<&str>, marks: &mut Marks) -> ItemMistakes {
        let (grammar, written) = (self.grammar, self.written);
        let mut located = Vec::new();
        if written.items == *self.key
            && written.epsilon_lookahead.is_empty()
            && written.foreign.is_empty()
            && written.unreadable.is_empty()
        {
            return ItemMistakes(located);
        }
        let mut add = |mistake: Mistake, found: Option<Item>, expected: Option<Item>, is_garbled: bool| {
            let item = expected.or(found).map(|item| print::core(grammar, item));
            let item =
                item.or_else(|| Some(mistake.found.clone()).filter(|_| mistake.code != Code::Unreadable));
            let index = marks.add(Mistake { item, ..mistake }.in_state(state));
            located.push(Located { index, found, expected, is_garbled });
        };
        let mut extra: Vec<Item> =
            written.items.cores().filter(|&item| self.key.get(item).is_none()).collect();
        let missing =
            || self.key.kernel_first(grammar).filter(|&(item, _)| written.items.get(item).is_none());
        let mut foreign: Vec<_> = written.foreign.iter().collect();
        let mut unreadable = written.unreadable.iter();
        let mut still_missing: Vec<_> = missing().map(|(item, _)| Some(grammar.head_of(item))).collect();

        for (item, lookaheads) in self.key.kernel_first(grammar) {
            let expected = || self.expected(item);
            if let Some(own) = written.items.get(item) {
                let has_epsilon = written.epsilon_lookahead.contains(&item);
                if own != lookaheads || has_epsilon {
                    let mut mistake = Mistake::new(Code::WrongLookahead, self.found(item), expected());
                    mistake.reasons.extend(has_epsilon.then_some(Reason::EpsilonIsNoSymbol));
                    let why = if own.is_empty() && !has_epsilon {
                        Reason::NeedsLookaheads
                    } else {
                        self.why_lookaheads(item, origin)
                    };
                    add(mistake.because(why), Some(item), Some(item), has_epsilon);
                }
                continue;
            }
            let head = still_missing.remove(0);
            let why = self.why_present(item, origin);
            let same_head = foreign.iter().position(|(own, _)| *own == head);
            if let Some(at) = extra.iter().position(|&other| grammar.rule_of(other) == grammar.rule_of(item))
            {
                let other = extra.remove(at);
                add(
                    Mistake::new(Code::WrongItem, self.found(other), expected()).because(why),
                    Some(other),
                    Some(item),
                    false,
                );
            } else if let Some(at) =
                same_head.or_else(|| foreign.iter().position(|(own, _)| !still_missing.contains(own)))
            {
                let mistake = Mistake::new(Code::WrongItem, &foreign.remove(at).1, expected());
                add(mistake.because(Reason::NotInGrammar).because(why), None, Some(item), true);
            } else if let Some(unreadable) = unreadable.next() {
                add(Mistake::unreadable(unreadable, "?", expected()), None, Some(item), true);
            } else {
                add(Mistake::new(Code::MissingItem, "", expected()).because(why), None, Some(item), false);
            }
        }
        let code = if matches!(origin, Origin::Nowhere) { Code::ExtraState } else { Code::ExtraItem };
        for item in extra {
            add(
                Mistake::new(code, self.found(item), "").because(self.why_absent(item, origin)),
                Some(item),
                None,
                false,
            );
        }
        foreign.into_iter().for_each(|(_, text)| {
            add(Mistake::new(code, text, "").because(Reason::NotInGrammar), None, None, true)
        });
        unreadable.for_each(|unreadable| add(Mistake::unreadable(unreadable, "?", ""), None, None, true));
        if !written.epsilon_lookahead.is_empty() {
            marks.diagnose(Misconception::EpsilonAsSymbol);
        }
        ItemMistakes(located)
    }

    /// The items of `set` whose dot stands before the head of `item`.
    fn callers<'s>(&self, set: &'s ItemSet, item: Item) -> impl Iterator<Item = (Item, &'s TerminalSet)> {
        let head = Some(self.grammar.head_of(item).into());
        set.iter().filter(move |&(caller, _)| self.grammar.after_dot(caller) == head)
    }

    /// FIRST(β a) for the caller `[A -> α . B β, a]`.
    fn passed_on(&self, caller: Item, lookaheads: &TerminalSet) -> TerminalSet {
        let beta = self.grammar.first_of_rest(caller.advanced());
        let inherited = lookaheads.iter().filter(|_| beta.nullable);
        beta.terminals.iter().chain(inherited).filter(|_| self.method.has_lookaheads()).collect()
    }

    fn why_present(&self, item: Item, origin: Origin<'_>) -> Reason {
        let grammar = self.grammar;
        match origin {
            Origin::Listing => return Reason::EveryDotPosition,
            Origin::Closure(given) if given.get(item).is_some() => return Reason::GivenItemsStay,
            Origin::Goto { symbol, state, .. } if grammar.dot(item) > 0 => {
                let (from, symbol) =
                    (print::core(grammar, item.retreated()), grammar.name(symbol).to_owned());
                return Reason::DotMoves { from, symbol, state: state.map(str::to_owned) };
            }
            _ => {}
        }
        // The best caller to point at is one that the student has, and that is no sibling of the item.
        let rank = |&(caller, _): &(Item, _)| {
            let is_sibling = grammar.dot(caller) == 0 && grammar.head_of(caller) == grammar.head_of(item);
            (is_sibling, self.written.items.get(caller).is_none())
        };
        self.callers(self.key, item).min_by_key(rank).map_or(Reason::StartItem, |(caller, _)| {
            Reason::ClosureAdds {
                caller: print::core(grammar, caller),
                nonterminal: grammar.name(grammar.head_of(item)).to_owned(),
            }
        })
    }

    fn why_absent(&self, item: Item, origin: Origin<'_>) -> Reason {
        let grammar = self.grammar;
        match origin {
            Origin::Listing => Reason::NotAskedFor,
            Origin::Nowhere => Reason::NoSuchState,
            _ if grammar.dot(item) == 0 => {
                Reason::NoCaller { nonterminal: grammar.name(grammar.head_of(item)).to_owned() }
            }
            Origin::Closure(_) | Origin::Start => Reason::ClosureKeepsDots,
            Origin::Goto { symbol, state, .. } => {
                Reason::NoMover { symbol: grammar.name(symbol).to_owned(), state: state.map(str::to_owned) }
            }
        }
    }

    fn why_lookaheads(&self, item: Item, origin: Origin<'_>) -> Reason {
        let grammar = self.grammar;
        if let Origin::Goto { from, .. } = origin
            && grammar.dot(item) > 0
        {
            let own = from.get(item.retreated()).cloned().unwrap_or_default();
            let merged = Some(&own) != self.key.get(item);
            return Reason::LookaheadsStay { from: print::item(grammar, item.retreated(), &own), merged };
        }
        let caller = |(caller, lookaheads)| {
            (
                print::item(grammar, caller, lookaheads),
                print::set(grammar, &self.passed_on(caller, lookaheads)),
            )
        };
        match self.callers(self.key, item).filter(|_| grammar.dot(item) == 0).map(caller).collect::<Vec<_>>()
        {
            callers if callers.is_empty() => self.why_present(item, origin),
            callers => Reason::ClosureLookaheads { callers },
        }
    }

    /// Sets each mistake's causes. An item with the dot in front follows from the student's own
    /// callers; for any other, and for one that was `given`, `outside` answers.
    pub fn explain(
        &self,
        mistakes: &ItemMistakes,
        given: &ItemSet,
        outside: impl Fn(Item) -> Vec<Cause>,
        marks: &mut Marks,
    ) {
        let causes = |item: Item| {
            if self.grammar.is_kernel(item) || given.get(item).is_some() {
                return outside(item);
            }
            let mut implied: Option<TerminalSet> = None;
            for (caller, lookaheads) in self.callers(&self.written.items, item) {
                implied.get_or_insert_default().absorb(&self.passed_on(caller, lookaheads));
            }
            let follows = implied.as_ref() == self.written.items.get(item);
            if follows {
                mistakes.before(self.grammar, self.grammar.head_of(item).into()).collect()
            } else {
                Vec::new()
            }
        };
        for located in mistakes.0.iter().filter(|located| !located.is_garbled) {
            let mut sides: Vec<Vec<Cause>> = located.items().map(causes).collect();
            sides.iter_mut().for_each(|side| side.retain(|&cause| cause != Cause::Here(located.index)));
            if sides.iter().all(|side| !side.is_empty()) {
                marks.mistakes[located.index].causes = sides.concat();
            }
        }
    }

    /// The student's items in the key's order, with the mistakes in their places.
    pub fn facts(&self, mistakes: &ItemMistakes, marks: &Marks) -> Vec<Fact> {
        let in_key = self.key.kernel_first(self.grammar).map(|(item, _)| {
            let located = mistakes.0.iter().find(|located| located.expected == Some(item));
            located.map_or_else(
                || Fact::right(self.expected(item)),
                |located| Fact::of(&marks.mistakes, located.index),
            )
        });
        let extra = mistakes.0.iter().filter(|located| located.expected.is_none());
        in_key.chain(extra.map(|located| Fact::of(&marks.mistakes, located.index))).collect()
    }
}

impl ItemMistakes {
    pub fn indices(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|located| located.index)
    }

    /// Each mistake with each item that it is about.
    pub fn items(&self) -> impl Iterator<Item = (Item, usize)> {
        self.0.iter().flat_map(|located| located.items().map(|item| (item, located.index)))
    }

    pub fn about(&self, item: Item) -> Option<Cause> {
        self.items().find(|&(own, _)| own == item).map(|(_, index)| Cause::Here(index))
    }

    /// The mistakes in items whose dot stands before `symbol`.
    pub fn before(&self, grammar: &Grammar, symbol: Symbol) -> impl Iterator<Item = Cause> {
        self.items()
            .filter(move |&(item, _)| grammar.after_dot(item) == Some(symbol))
            .map(|(_, index)| Cause::Here(index))
    }
}

/// Reads `answer` as the method's items, and marks it as [`mark_item_set`] does.
pub(crate) fn mark_item_answer(
    marker: &Marker<'_>,
    method: Method,
    answer: &Node,
    key: &ItemSet,
    origin: Origin<'_>,
    earlier: Option<(&ItemSet, Cause)>,
) -> Marks {
    let mut faults = Vec::new();
    let written = marker.key.lexicon.item_set(answer, Form::of(method), &mut faults);
    Marks { faults, ..mark_item_set(marker, method, &written, key, origin, earlier) }
}

/// Marks an answer that is one set of items. `earlier` is the set that the student's own earlier
/// work gives, with the mistake that makes it differ.
pub(crate) fn mark_item_set(
    marker: &Marker<'_>,
    method: Method,
    written: &WrittenSet,
    key: &ItemSet,
    origin: Origin<'_>,
    earlier: Option<(&ItemSet, Cause)>,
) -> Marks {
    let grammar = marker.key.grammar();
    let sets = Sets { grammar, method, written, key };
    let mut marks = Marks::of(key.len());
    let mistakes = sets.compare(origin, None, &mut marks);
    if marks.mistakes.is_empty() {
        return marks;
    }
    let kernel = match origin {
        Origin::Listing | Origin::Nowhere => None,
        Origin::Closure(given) => Some(given.clone()),
        Origin::Start => Some(ItemSet::start(grammar, method)),
        Origin::Goto { .. } => Some(key.filtered(|item| grammar.is_kernel(item))),
    };
    if let Some(kernel) = kernel {
        sets.explain(&mistakes, &kernel, |_| Vec::new(), &mut marks);
        let is_goto = matches!(origin, Origin::Goto { .. });
        misconception::of_item_set(grammar, method, &written.items, key, &kernel, is_goto)
            .for_each(|found| marks.diagnose(found));
    }
    if let Some((own, cause)) = earlier {
        let follows = |located: &&Located| {
            !located.is_garbled && located.items().all(|item| own.get(item) == written.items.get(item))
        };
        mistakes
            .0
            .iter()
            .filter(follows)
            .for_each(|located| marks.mistakes[located.index].causes.push(cause));
    }
    marks.work = marker.shows_work.then(|| Work::List(sets.facts(&mistakes, &marks)));
    marks
}
