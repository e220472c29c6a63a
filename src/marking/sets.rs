//! Marks FIRST and FOLLOW sets, member by member.

use super::earlier::OwnSets;
use super::misconception::{best_fitting, short_sighted_firsts, short_sighted_follows};
use super::{Cause, Code, Fact, Marker, Marks, Misconception, Mistake, Reason, Work};
use crate::grammar::{First, Grammar, Item, Nonterminal, Symbol, Terminal, TerminalSet};
use crate::notation::{Members, Unreadable, print};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SetKind {
    First,
    Follow,
}

/// A terminal, or `None` for ε.
type Member = Option<Terminal>;

fn holds(set: &First, member: Member) -> bool {
    member.map_or(set.nullable, |terminal| set.terminals.contains(terminal))
}

fn members(set: &First) -> impl Iterator<Item = Member> {
    set.terminals.iter().map(Some).chain(set.nullable.then_some(None))
}

fn as_sets(follows: impl IntoIterator<Item = TerminalSet>) -> Vec<First> {
    follows.into_iter().map(|terminals| First { terminals, nullable: false }).collect()
}

impl SetKind {
    pub fn name(self) -> &'static str {
        if self == Self::First { "FIRST" } else { "FOLLOW" }
    }

    /// The key's set for every nonterminal.
    pub fn sets(self, grammar: &Grammar) -> Vec<First> {
        let mut sets = match self {
            Self::First => grammar.firsts().to_vec(),
            Self::Follow => return as_sets(grammar.follows().iter().cloned()),
        };
        // A start rule that is written with the end marker cannot vanish.
        let start = &mut sets[grammar.start().index()];
        if let Some(marker) = grammar.rules().next().and_then(|rule| grammar.unshifted_marker(rule))
            && std::mem::take(&mut start.nullable)
        {
            start.terminals.insert(marker);
        }
        sets
    }

    /// The strings of symbols whose FIRST goes into the set of `of`: its bodies, or what stands after it.
    fn suppliers(self, grammar: &Grammar, of: Nonterminal) -> Vec<Item> {
        match self {
            Self::First => grammar.rules_of(of).iter().map(|&rule| grammar.item(rule, 0)).collect(),
            Self::Follow => {
                grammar.items().filter(|&item| grammar.before_dot(item) == Some(of.into())).collect()
            }
        }
    }
}

/// `written` has an entry for each of `asked`; `None` is a set left out.
pub(crate) fn mark_sets(
    marker: &mut Marker<'_>,
    kind: SetKind,
    asked: &[Nonterminal],
    written: &[Option<(Members, Vec<Unreadable>)>],
) -> Marks {
    let grammar = marker.key.grammar();
    let key = kind.sets(grammar);
    let name = |member: Member| member.map_or(print::EPSILON, |terminal| grammar.name(terminal));
    let mut marks = Marks::of(asked.iter().map(|of| members(&key[of.index()]).count()).sum());
    let mut own = key.clone();
    let mut spots: Vec<(Nonterminal, Member, usize)> = Vec::new();
    let mut lines = Vec::new();
    for (&of, answer) in asked.iter().zip(written) {
        let (listed, unreadable) = answer.clone().unwrap_or_default();
        let set = First { terminals: listed.terminals, nullable: listed.epsilon };
        let mut unreadable = unreadable.iter();
        let mut facts = Vec::new();
        let mut add = |mistake: Mistake| {
            let index = marks.add(mistake.on(grammar.name(of)));
            (index, Fact::of(&marks.mistakes, index))
        };
        for member in
            members(&key[of.index()]).chain(members(&set).filter(|&member| !holds(&key[of.index()], member)))
        {
            let mistake = match (holds(&set, member), holds(&key[of.index()], member)) {
                (true, true) => {
                    facts.push(Fact::right(name(member)));
                    continue;
                }
                (true, false) => {
                    Mistake::new(Code::ExtraMember, name(member), "").because(why_absent(kind, member))
                }
                (false, _) => match unreadable.next() {
                    Some(unreadable) => Mistake::unreadable(unreadable, "?", name(member)),
                    None => Mistake::new(Code::MissingMember, "", name(member))
                        .because(why_present(grammar, kind, of, member)),
                },
            };
            let is_read = mistake.code != Code::Unreadable;
            let (index, fact) = add(mistake);
            spots.extend((is_read && answer.is_some()).then_some((of, member, index)));
            facts.push(fact);
        }
        let strays = listed.strays.iter().map(|&stray| {
            Mistake::new(Code::ExtraMember, grammar.name(stray), "").because(Reason::OnlyTerminals)
        });
        facts.extend(
            strays
                .chain(unreadable.map(|unreadable| Mistake::unreadable(unreadable, "?", "")))
                .map(|mistake| add(mistake).1),
        );
        lines.push((format!("{}({})", kind.name(), grammar.name(of)), facts));
        if answer.is_some() {
            own[of.index()] = set;
        }
    }

    let lists_all = |of: &Nonterminal| {
        let mut terminals = grammar.terminals().filter(|&terminal| terminal != grammar.end_marker());
        terminals.all(|terminal| own[of.index()].terminals.contains(terminal))
    };
    // One slip can fill every set of a small grammar, but not with as many wrong members as this.
    marks.is_token = asked.iter().all(lists_all) && marks.mistakes.len() > 2 * asked.len();
    let own_firsts = marker.earlier.firsts.as_ref().filter(|_| kind == SetKind::Follow);
    let blame = |cause: &dyn Fn(usize) -> Cause| {
        spots.iter().map(|&(of, member, index)| (of, member, cause(index))).collect()
    };
    let here = OwnSets { blame: blame(&Cause::Here), sets: own };
    for &(of, member, index) in &spots {
        marks.mistakes[index].causes = causes(grammar, kind, &here, own_firsts, of, member);
    }
    if marks.mistakes.iter().any(|mistake| mistake.causes.iter().all(|cause| matches!(cause, Cause::Here(_))))
    {
        diagnose(grammar, kind, asked, &here.sets, &key, &mut marks);
    }
    marks.work = marker.shows_work.then_some(Work::Sets(lines));
    let question = marker.question;
    let kept = OwnSets { blame: blame(&|mistake| Cause::Earlier { question, mistake }), ..here };
    let slot = if kind == SetKind::First { &mut marker.earlier.firsts } else { &mut marker.earlier.follows };
    match slot {
        None => *slot = Some(kept),
        Some(known) => {
            asked.iter().for_each(|of| known.sets[of.index()] = kept.sets[of.index()].clone());
            known.blame.extend(kept.blame);
        }
    }
    marks
}

/// A member follows from the student's other sets when the textbook rule, applied to them, agrees.
fn causes(
    grammar: &Grammar,
    kind: SetKind,
    here: &OwnSets,
    own_firsts: Option<&OwnSets>,
    of: Nonterminal,
    member: Member,
) -> Vec<Cause> {
    let firsts = if kind == SetKind::First { Some(here) } else { own_firsts };
    let first_sets = firsts.map_or(grammar.firsts(), |own| &own.sets);
    let mut implied =
        kind == SetKind::Follow && of == grammar.start() && member == Some(grammar.end_marker());
    let mut causes = Vec::new();
    for item in kind.suppliers(grammar, of) {
        let first = First::of(grammar.rest(item), first_sets);
        implied |= holds(&first, member) && (member.is_some() || kind == SetKind::First);
        // Only a mistake in a set that the rule gets as far as looking at can be the cause.
        for symbol in grammar.rest(item).iter().map_while(|symbol| symbol.nonterminal()) {
            let in_set = firsts.iter().flat_map(|own| &own.blame).filter(|blamed| blamed.0 == symbol);
            causes.extend(
                in_set.filter(|blamed| blamed.1 == member || blamed.1.is_none()).map(|blamed| blamed.2),
            );
            if !first_sets[symbol.index()].nullable && !grammar.firsts()[symbol.index()].nullable {
                break;
            }
        }
        if kind == SetKind::Follow && first.nullable && member.is_some() {
            let head = grammar.head_of(item);
            implied |= holds(&here.sets[head.index()], member);
            causes.extend(
                here.blame
                    .iter()
                    .filter(|blamed| (blamed.0, blamed.1) == (head, member))
                    .map(|blamed| blamed.2),
            );
        }
    }
    if implied == holds(&here.sets[of.index()], member) { causes } else { Vec::new() }
}

fn diagnose(
    grammar: &Grammar,
    kind: SetKind,
    asked: &[Nonterminal],
    own: &[First],
    key: &[First],
    marks: &mut Marks,
) {
    if kind == SetKind::Follow && own.iter().any(|set| set.nullable) {
        marks.diagnose(Misconception::EpsilonAsSymbol);
    }
    let short_sighted = short_sighted_firsts(grammar);
    let simulated = match kind {
        SetKind::First => vec![short_sighted],
        SetKind::Follow => [grammar.firsts(), &short_sighted]
            .map(|firsts| as_sets(short_sighted_follows(grammar, firsts)))
            .into(),
    };
    // Such students differ on where they put ε, so only terminals are compared.
    let distance = |other: &[First]| {
        let differing = |of: &Nonterminal| {
            let (own, other) = (&own[of.index()].terminals, &other[of.index()].terminals);
            own.difference(other).iter().count() + other.difference(own).iter().count()
        };
        asked.iter().map(differing).sum()
    };
    let left = simulated.iter().map(|sets| (Misconception::NullableIgnored, distance(sets))).collect();
    best_fitting(left, distance(key)).for_each(|found| marks.diagnose(found));
}

fn why_absent(kind: SetKind, member: Member) -> Reason {
    match (kind, member) {
        (SetKind::First, Some(_)) => Reason::CannotStart,
        (SetKind::First, None) => Reason::CannotVanish,
        (SetKind::Follow, Some(_)) => Reason::NeverFollows,
        (SetKind::Follow, None) => Reason::EpsilonIsNoSymbol,
    }
}

fn why_present(grammar: &Grammar, kind: SetKind, of: Nonterminal, member: Member) -> Reason {
    let mut suppliers = kind.suppliers(grammar, of);
    // A rule that only passes the set on to itself explains nothing.
    suppliers.sort_by_key(|&item| {
        grammar.rest(item).first() == Some(&of.into())
            || (kind == SetKind::Follow && grammar.head_of(item) == of)
    });
    let rule = |item: Item| print::rule(grammar, grammar.rule_of(item));
    let direct = suppliers.iter().copied().find(|&item| holds(grammar.first_of_rest(item), member));
    match (kind, direct, member) {
        (SetKind::First, Some(item), None) => Reason::Vanishes { rule: rule(item) },
        (SetKind::First, Some(item), Some(_)) => {
            let body = grammar.rest(item);
            let supplies = |symbol: &Symbol| holds(&First::of(&[*symbol], grammar.firsts()), member);
            let at = body
                .iter()
                .position(|symbol| *symbol != of.into() && supplies(symbol))
                .or_else(|| body.iter().position(supplies))
                .unwrap_or(0);
            let via = body[at].nonterminal().map(|via| grammar.name(via).to_owned());
            Reason::StartsWith { rule: rule(item), skipped: print::symbols(grammar, &body[..at]), via }
        }
        (SetKind::Follow, Some(item), _) => {
            Reason::FollowedBy { rule: rule(item), rest: print::symbols(grammar, grammar.rest(item)) }
        }
        (_, None, _) => {
            let inherits = |item: &Item| {
                let head = grammar.head_of(*item);
                head != grammar.start()
                    && head != of
                    && grammar.first_of_rest(*item).nullable
                    && member.is_some_and(|terminal| grammar.follows()[head.index()].contains(terminal))
            };
            let inherited = suppliers.into_iter().find(inherits).filter(|_| kind == SetKind::Follow);
            inherited.map_or(Reason::EndMarkerFollows, |item| Reason::EndsRule {
                rule: rule(item),
                head: grammar.name(grammar.head_of(item)).to_owned(),
            })
        }
    }
}
