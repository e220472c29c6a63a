//! Marks one set of items, whether it is a whole answer or a state of an automaton.

use super::simulation;
use crate::grammar::{Grammar, Item, RuleId, Symbol, TerminalSet};
use crate::lr::{ItemSet, Method};
use crate::marking::cells::set_text;
use crate::marking::marker::{Marker, WORK_OF_MISTAKE};
use crate::marking::marks::{
    Candidate, Cause, Code, Fact, Marks, Mistake, Reason, Work, diagnose_best, diagnose_epsilon, resembles,
};
use crate::notation::{WrittenSet, print};

/// A message on lookaheads names this many of the items that pass them on.
const MOST_CALLERS: usize = 4;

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
    /// Whether the items that closure adds may be left out. Those that are written must still be right.
    pub kernel_is_enough: bool,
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

    /// The key's items that count: all of them, or the kernel and those that the student wrote.
    fn asked(&self) -> impl Iterator<Item = (Item, &TerminalSet)> {
        let is_optional = |item: Item| self.kernel_is_enough && !self.grammar.is_kernel(item);
        self.key
            .kernel_first(self.grammar)
            .filter(move |&(item, _)| !is_optional(item) || self.written.items.get(item).is_some())
    }

    /// An upper bound on the work of `compare` and `explain`. Each item that differs is looked for among the others.
    pub fn work(&self) -> usize {
        let WrittenSet { items, foreign, unreadable, .. } = self.written;
        let differing = differing(items, self.key).count() + foreign.len() + unreadable.len();
        differing * (WORK_OF_MISTAKE + 8 * (items.len() + self.key.len() + differing))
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
        let missing = || self.asked().filter(|&(item, _)| written.items.get(item).is_none());
        let mut foreign: Vec<_> = written.foreign.iter().collect();
        let mut unreadable = written.unreadable.iter();
        let mut still_missing: Vec<_> = missing().map(|(item, _)| Some(grammar.head_of(item))).collect();

        for (item, lookaheads) in self.asked() {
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
            (print::item(grammar, caller, lookaheads), set_text(grammar, &self.passed_on(caller, lookaheads)))
        };
        match self
            .callers(self.key, item)
            .filter(|_| grammar.dot(item) == 0)
            .take(MOST_CALLERS)
            .map(caller)
            .collect::<Vec<_>>()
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
        let in_key = self.asked().map(|(item, _)| {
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

    /// The mistakes that `other` makes in just the same way as the `written` set.
    pub fn shared_with<'s>(
        &'s self,
        written: &'s ItemSet,
        other: &'s ItemSet,
    ) -> impl Iterator<Item = usize> {
        let agrees = move |located: &&Located| {
            !located.is_garbled && located.items().all(|item| other.get(item) == written.get(item))
        };
        self.0.iter().filter(agrees).map(|located| located.index)
    }

    /// Each item that is of no rule of the grammar, with the rule that it miscopies and how.
    pub fn miscopied(&self, grammar: &Grammar, marks: &Marks) -> Vec<(usize, (Option<RuleId>, String))> {
        let foreign = self
            .0
            .iter()
            .filter(|located| marks.mistakes[located.index].reasons.contains(&Reason::NotInGrammar));
        let likeness = |located: &Located| {
            let text = &marks.mistakes[located.index].found;
            let core =
                text.rsplit_once(", ").filter(|_| text.starts_with('[')).map_or(&**text, |(core, _)| core);
            let letters = core.chars().filter(|&c| !c.is_whitespace() && !matches!(c, '.' | '·' | '•'));
            (located.index, (located.expected.map(|item| grammar.rule_of(item)), letters.collect()))
        };
        foreign.map(likeness).collect()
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

/// The items that one set has and the other lacks, or has with other lookaheads.
fn differing<'a>(one: &'a ItemSet, other: &'a ItemSet) -> impl Iterator<Item = Item> {
    let changed = one.iter().filter(|&(item, lookaheads)| other.get(item) != Some(lookaheads));
    changed.map(|(item, _)| item).chain(other.cores().filter(|&item| one.get(item).is_none()))
}

/// How many items of the set get their lookaheads past nullable symbols. There a student may take ε for one.
pub(super) fn items_behind_nullable(grammar: &Grammar, set: &ItemSet) -> usize {
    let called = |caller: Item| {
        let next = grammar.rest(caller).get(1)?.nonterminal()?;
        grammar.after_dot(caller)?.nonterminal().filter(|_| grammar.firsts()[next.index()].nullable)
    };
    let mut heads: Vec<_> = set.cores().filter_map(called).collect();
    heads.sort_unstable();
    heads.dedup();
    heads.into_iter().map(|head| grammar.rules_of(head).len()).sum()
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
    let sets = Sets { grammar, method, written, key, kernel_is_enough: false };
    if !marker.affords(sets.work()) {
        return Marks::past_budget();
    }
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
    if let Some(kernel) = &kernel {
        sets.explain(&mistakes, kernel, |_| Vec::new(), &mut marks);
    }
    if let Some((own, cause)) = earlier {
        mistakes.shared_with(&written.items, own).for_each(|index| marks.mistakes[index].causes.push(cause));
    }
    if let Some(kernel) = &kernel {
        let is_goto = matches!(origin, Origin::Goto { .. });
        let candidate = |(misconception, simulated): (_, ItemSet)| {
            let differences = differing(&written.items, &simulated).count();
            resembles(differences, simulated.len()).then(|| Candidate {
                misconception,
                chances: differing(key, &simulated).count(),
                differences,
                explained: mistakes.shared_with(&written.items, &simulated).collect(),
            })
        };
        let simulated = simulation::item_sets(grammar, method, kernel, key, is_goto);
        diagnose_best(&mut marks, simulated.into_iter().filter_map(candidate));
    }
    diagnose_epsilon(&mut marks, || items_behind_nullable(grammar, key), &[]);
    marks.link_copies(mistakes.miscopied(grammar, &marks));
    marks.work = marker.shows_work.then(|| Work::List(sets.facts(&mistakes, &marks)));
    marks
}
