//! Marks the list of nullable nonterminals. It says which FIRST sets hold ε.

use super::causes::{of_member, sets_so_far};
use super::kind::SetKind;
use super::reasons::why_present;
use crate::grammar::{Nonterminal, Symbol};
use crate::marking::marker::{Marker, WORK_OF_MISTAKE};
use crate::marking::marks::{
    Candidate, Cause, Code, Fact, Marks, Misconception, Mistake, Reason, Work, diagnose_best,
};
use crate::notation::Unreadable;

pub(crate) fn mark_nullable(marker: &mut Marker<'_>, written: &[Result<Symbol, Unreadable>]) -> Marks {
    let grammar = marker.key.grammar();
    let mut listed: Vec<Symbol> = written.iter().flatten().copied().collect();
    listed.sort_unstable();
    listed.dedup();
    let is_listed = |of: Nonterminal| listed.binary_search(&of.into()).is_ok();
    let is_nullable = |of: Nonterminal| grammar.firsts()[of.index()].nullable;
    // The added start symbol may be listed, and need not be.
    let asked: Vec<Nonterminal> = crate::ll::rows(grammar).collect();
    let wrong = asked.iter().filter(|&&of| is_listed(of) != is_nullable(of)).count();
    if !marker.affords((wrong + written.len()) * WORK_OF_MISTAKE + wrong * wrong) {
        return Marks::past_budget();
    }
    let mut marks = Marks { dilutes: true, ..Marks::of(asked.iter().filter(|&&of| is_nullable(of)).count()) };
    let mut unreadable = written.iter().filter_map(|each| each.as_ref().err());
    let (mut facts, mut spots) = (Vec::new(), Vec::new());
    for of in grammar.nonterminals().filter(|&of| of >= grammar.written_start() || is_listed(of)) {
        let name = grammar.name(of);
        let mistake = match (is_listed(of), is_nullable(of)) {
            (true, true) | (false, false) => {
                facts.extend(is_listed(of).then(|| Fact::right(name)));
                continue;
            }
            (true, false) => Mistake::new(Code::ExtraMember, name, "").because(Reason::NotNullable),
            (false, true) => match unreadable.next() {
                Some(unreadable) => Mistake::unreadable(unreadable, "?", name),
                None => Mistake::new(Code::MissingMember, "", name).because(why_present(
                    grammar,
                    SetKind::First,
                    &[of.into()],
                    None,
                )),
            },
        };
        spots.extend((mistake.code != Code::Unreadable).then_some((of, marks.mistakes.len())));
        facts.push(marks.add_fact(mistake));
    }
    let terminals = listed.iter().filter(|symbol| symbol.terminal().is_some());
    let terminals = terminals
        .map(|&each| Mistake::new(Code::ExtraMember, grammar.name(each), "").because(Reason::TerminalsStay));
    let others = terminals.chain(unreadable.map(|each| Mistake::unreadable(each, "?", "")));
    facts.extend(others.map(|mistake| marks.add_fact(mistake)));

    let mut own = sets_so_far(marker.earlier, grammar, SetKind::First);
    spots.iter().for_each(|&(of, _)| own.sets[of.index()].nullable = is_listed(of));
    own.blame.extend(spots.iter().map(|&(of, index)| (of, None, Cause::Here(index))));
    for &(of, index) in &spots {
        marks.mistakes[index].causes =
            of_member(grammar, (SetKind::First, &[of.into()]), (None, is_listed(of)), &own, Some(&own));
    }
    // A student who does not look past nullable symbols finds only the heads of ε-rules.
    let has_empty_rule =
        |of: Nonterminal| grammar.rules_of(of).iter().any(|&rule| grammar.rule(rule).body.is_empty());
    let candidate = Candidate {
        misconception: Misconception::NullableIgnored,
        chances: asked.iter().filter(|&&of| is_nullable(of) != has_empty_rule(of)).count(),
        differences: asked.iter().filter(|&&of| is_listed(of) != has_empty_rule(of)).count(),
        explained: spots
            .iter()
            .filter(|&&(of, _)| is_listed(of) == has_empty_rule(of))
            .map(|&(_, index)| index)
            .collect(),
    };
    diagnose_best(&mut marks, [candidate]);
    marker.earlier.firsts = Some(own.handed_on(marker.question));
    Marks { work: Some(Work::List(facts)), ..marks }
}
