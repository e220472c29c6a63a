//! One of the student's sets beside the key's, member by member.

use super::kind::{Member, SetKind, holds, members};
use super::reasons::{why_absent, why_present};
use crate::grammar::{First, Grammar, Symbol};
use crate::marking::marks::{Code, Fact, Marks, Mistake, Reason};
use crate::notation::{WrittenMembers, print};

pub(super) struct Line<'a> {
    pub of: &'a [Symbol],
    /// `None` is a set left out.
    pub written: Option<&'a WrittenMembers>,
    pub own: First,
    pub key: First,
    /// The members that are missing or extra, with their mistakes.
    pub spots: Vec<(Member, usize)>,
    /// The nonterminals in it, with their mistakes.
    pub strays: Vec<(Symbol, usize)>,
    pub facts: Vec<Fact>,
}

impl<'a> Line<'a> {
    pub fn new(grammar: &Grammar, kind: SetKind, of: &'a [Symbol], answer: &'a [WrittenMembers]) -> Self {
        let written = answer.iter().find(|written| written.of == of);
        let own = written
            .map(|set| First { terminals: set.members.terminals.clone(), nullable: set.members.epsilon });
        let (own, key) = (own.unwrap_or_default(), kind.shown_set(grammar, of));
        Self { of, written, own, key, spots: Vec::new(), strays: Vec::new(), facts: Vec::new() }
    }

    /// What the set is of, as a mistake names it.
    pub fn subject(&self, grammar: &Grammar) -> String {
        match *self.of {
            [only] => grammar.name(only).to_owned(),
            _ => print::form(grammar, self.of),
        }
    }

    /// How many mistakes it has at most.
    pub fn differences(&self) -> usize {
        let lacks = |one: &First, other: &First| members(one).filter(|&member| !holds(other, member)).count();
        let others = self.written.map_or(0, |set| set.members.strays.len() + set.unreadable.len());
        lacks(&self.own, &self.key) + lacks(&self.key, &self.own) + others
    }

    pub fn compare(&mut self, grammar: &Grammar, kind: SetKind, marks: &mut Marks) {
        let name = |member: Member| member.map_or(print::EPSILON, |terminal| grammar.name(terminal));
        let mut unreadable = self.written.iter().flat_map(|set| &set.unreadable);
        let subject = self.subject(grammar);
        let extra = members(&self.own).filter(|&member| !holds(&self.key, member));
        for member in members(&self.key).chain(extra) {
            let mistake = match (holds(&self.own, member), holds(&self.key, member)) {
                (true, true) => {
                    self.facts.push(Fact::right(name(member)));
                    continue;
                }
                (true, false) => Mistake::new(Code::ExtraMember, name(member), "")
                    .because(why_absent(grammar, kind, self.of, member)),
                (false, _) => match unreadable.next() {
                    Some(unreadable) => Mistake::unreadable(unreadable, "?", name(member)),
                    None => Mistake::new(Code::MissingMember, "", name(member))
                        .because(why_present(grammar, kind, self.of, member)),
                },
            };
            self.spots.extend((mistake.code != Code::Unreadable).then_some((member, marks.mistakes.len())));
            self.facts.push(marks.add_fact(mistake.on(&subject)));
        }
        for &stray in self.written.iter().flat_map(|set| &set.members.strays) {
            self.strays.push((stray, marks.mistakes.len()));
            let mistake =
                Mistake::new(Code::ExtraMember, grammar.name(stray), "").because(Reason::OnlyTerminals);
            self.facts.push(marks.add_fact(mistake.on(&subject)));
        }
        self.facts
            .extend(unreadable.map(|each| marks.add_fact(Mistake::unreadable(each, "?", "").on(&subject))));
    }
}
