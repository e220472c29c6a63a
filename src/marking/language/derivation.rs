//! A derivation, written in either direction. With an ambiguous grammar any true one is right.

use super::charge;
use super::tree::may_start;
use crate::grammar::{Grammar, Order, StartRule};
use crate::language::{Form, is_step, nearest_derivation, rule_applied};
use crate::marking::marks::finding::{Finding, StepFault};
use crate::marking::marks::{diagnose_habit, is_habit};
use crate::marking::{Cause, Code, Fact, Marks, Misconception, Mistake, Work, align};
use crate::notation::print;
use crate::notation::tree::{WrittenDerivation, WrittenForm};

/// Marks the worst of several derivations, since each is put forward as right. With no `order`, a step may rewrite
/// any nonterminal.
pub(crate) fn mark_derivations(
    grammar: &Grammar,
    derivations: &[WrittenDerivation],
    input: &Form,
    order: Option<Order>,
) -> Option<Marks> {
    derivations.iter().map(|each| Attempt::new(grammar, each, input).marks(order)).max_by_key(Marks::charged)
}

pub(super) struct Attempt<'a> {
    grammar: &'a Grammar,
    /// Each form with its row, counted from 1.
    rows: Vec<(usize, &'a WrittenForm)>,
    start: Form,
    input: &'a Form,
    is_backward: bool,
}

impl<'a> Attempt<'a> {
    pub fn new(grammar: &'a Grammar, derivation: &'a WrittenDerivation, input: &'a Form) -> Self {
        let is = |written: &WrittenForm, form: &Form| written.symbols.as_ref() == Ok(form);
        let added = vec![grammar.start().into()];
        let mut rows: Vec<(usize, &WrittenForm)> = (1..).zip(&derivation.forms).collect();
        rows.retain(|(_, form)| grammar.start_rule() != StartRule::Added || !is(form, &added));
        let mut attempt =
            Self { grammar, rows, start: vec![grammar.written_start().into()], input, is_backward: false };

        // The direction is the one that its ends and its steps speak for.
        let forward = attempt.agreement(None);
        attempt.is_backward = true;
        attempt.is_backward = attempt.agreement(None) > forward;
        let first = attempt.forms().first().copied().flatten();
        if let Some(first) = first.filter(|form| matches!(form[..], [only] if may_start(grammar, only))) {
            attempt.start = first.clone();
        }
        attempt
    }

    /// From the start symbol to the input. One that could not be read is `None`.
    pub fn forms(&self) -> Vec<Option<&'a Form>> {
        let mut forms: Vec<_> = self.rows.iter().map(|(_, form)| form.symbols.as_ref().ok()).collect();
        if self.is_backward {
            forms.reverse();
        }
        forms
    }

    fn follows(&self, order: Option<Order>, from: Option<&Form>, to: Option<&Form>) -> bool {
        from.zip(to).is_some_and(|(from, to)| is_step(self.grammar, order, from, to))
    }

    /// How many of its two ends and its steps are right.
    fn agreement(&self, order: Option<Order>) -> usize {
        let forms = self.forms();
        usize::from(forms.first() == Some(&Some(&self.start)))
            + usize::from(forms.last() == Some(&Some(self.input)))
            + forms.windows(2).filter(|pair| self.follows(order, pair[0], pair[1])).count()
    }

    /// The order that more of its steps keep to.
    pub fn order(&self) -> Order {
        let is_rightmost = self.agreement(Some(Order::Rightmost)) > self.agreement(Some(Order::Leftmost));
        if is_rightmost { Order::Rightmost } else { Order::Leftmost }
    }

    pub fn is_true(&self, order: Option<Order>) -> bool {
        self.agreement(order) == self.rows.len() + 1
    }

    /// The input must be a sentence.
    pub fn marks(&self, order: Option<Order>) -> Marks {
        if self.is_true(order) {
            return Marks::of(self.rows.len() - 1);
        }
        let against_key = self.against(self.key(order.unwrap_or_else(|| self.order())), order);
        let by_steps = order.is_none().then(|| self.step_by_step()).flatten();
        by_steps.filter(|marks| marks.mistakes.len() < against_key.mistakes.len()).unwrap_or(against_key)
    }

    /// The nearest true derivation, in the student's direction.
    fn key(&self, order: Order) -> Vec<Form> {
        let own = self
            .forms()
            .into_iter()
            .rev()
            .zip(0..)
            .filter_map(|(form, distance)| Some((form?.clone(), distance)));
        let mut key = nearest_derivation(self.grammar, order, self.input, &own.collect());
        if key.get(1) == Some(&self.start) && key.first() != Some(&self.start) {
            key.remove(0);
        }
        if self.is_backward {
            key.reverse();
        }
        key
    }

    fn form(&self, at: Option<usize>) -> Option<&Form> {
        self.rows.get(at?)?.1.symbols.as_ref().ok()
    }

    /// The step into the row at `at`, in the direction of derivation.
    fn step(&self, at: usize) -> (Option<&Form>, Option<&Form>) {
        let (previous, current) = (self.form(at.checked_sub(1)), self.form(Some(at)));
        if self.is_backward { (current, previous) } else { (previous, current) }
    }

    fn against(&self, key: Vec<Form>, order: Option<Order>) -> Marks {
        let mut marks = Marks::of(key.len() - 1);
        // For each mistake, the row that it is at or before.
        let (mut facts, mut places) = (Vec::new(), Vec::new());
        let (mut next, mut slip): (usize, Option<Cause>) = (0, None);
        let same = |own: usize, at: usize| self.form(Some(own)) == Some(&key[at]);
        for (own, at) in align(self.rows.len(), key.len(), same) {
            let here = next;
            next += usize::from(own.is_some());
            if own.zip(at).is_some_and(|(own, at)| same(own, at)) {
                facts.push(Fact::right(&self.rows[here].1.text));
                continue;
            }
            let expected = at.map(|at| print::form(self.grammar, &key[at])).unwrap_or_default();
            let mut mistake = self.mistake(here, own.is_some(), expected, order);
            let (from, to) = self.step(here);
            mistake.causes.extend(slip.filter(|_| self.follows(order, from, to)));
            slip = if mistake.causes.is_empty() { Some(Cause::Here(marks.mistakes.len())) } else { slip };
            facts.push(marks.add_fact(mistake));
            places.push(here);
        }
        order.into_iter().for_each(|order| self.diagnose_order(order, &places, &mut marks));
        Marks { work: Some(Work::List(facts)), ..marks }
    }

    /// A derivation that keeps to the other order has that one fault, wherever its steps are proper.
    fn diagnose_order(&self, asked: Order, places: &[usize], marks: &mut Marks) {
        let other = if asked == Order::Leftmost { Order::Rightmost } else { Order::Leftmost };
        let keeps_to = |order: Order, at: usize| {
            let (from, to) = self.step(at);
            self.follows(Some(order), from, to)
        };
        let only =
            |one, not| (1..self.rows.len()).filter(|&at| keeps_to(one, at) && !keeps_to(not, at)).count();
        let (taken, avoided) = (only(other, asked), only(asked, other));
        if is_habit(taken, taken + avoided) {
            let explained = (0..places.len()).filter(|&index| keeps_to(other, places[index]));
            diagnose_habit(marks, Misconception::OtherOrder, (taken, taken + avoided), explained);
        }
    }

    /// For a derivation in no particular order whose ends are right: each step that applies no rule is a mistake,
    /// and a wrong form, which spoils two steps, is one.
    fn step_by_step(&self) -> Option<Marks> {
        let forms = self.forms();
        if forms.first()? != &Some(&self.start) || forms.last()? != &Some(self.input) {
            return None;
        }
        let mut marks = Marks::of(self.key(Order::Rightmost).len() - 1);
        let mut facts: Vec<Fact> = Vec::new();
        for (at, (_, written)) in self.rows.iter().enumerate() {
            let (from, to) = self.step(at);
            let is_excused = facts.last().is_none_or(|previous| previous.mistake.is_some());
            facts.push(match is_excused || self.follows(None, from, to) {
                true => Fact::right(&written.text),
                false => marks.add_fact(self.mistake(at, true, String::new(), None)),
            });
        }
        // Steps that were skipped are not there to be found wrong.
        let is_whole = self.rows.len() + marks.mistakes.len() > marks.facts;
        is_whole.then_some(Marks { work: Some(Work::List(facts)), ..marks })
    }

    /// At the row `at`, or with `is_written` unset, in the gap before it.
    fn mistake(&self, at: usize, is_written: bool, expected: String, order: Option<Order>) -> Mistake {
        let row = self.rows.get(at).map_or(self.rows.last().map_or(1, |last| last.0 + 1), |each| each.0);
        let written = self.rows.get(at).map(|each| each.1).filter(|_| is_written);
        let found = written.map(|each| each.text.clone()).unwrap_or_default();
        if let Some(Err(unreadable)) = written.map(|each| &each.symbols) {
            return Mistake::unreadable(unreadable, found, expected).at_step(row);
        }
        let code = Mistake::between(
            [Code::MissingStep, Code::ExtraStep, Code::WrongStep],
            found.clone(),
            expected.clone(),
        )
        .code;
        let finding = Finding::Step {
            row,
            found: found.clone(),
            expected: expected.clone(),
            order,
            fault: self.fault(at, order),
        };
        charge::mistake(finding, code, found, expected).at_step(row)
    }

    fn fault(&self, at: usize, order: Option<Order>) -> StepFault {
        let grammar = self.grammar;
        let (Some(from), Some(to)) = self.step(at) else {
            return StepFault::Ends {
                start: print::form(grammar, &self.start),
                input: print::form(grammar, self.input),
            };
        };
        match order.and_then(|order| order.next(from)) {
            _ if !is_step(grammar, None, from, to) => StepFault::NoRule { from: print::form(grammar, from) },
            Some(next) if rule_applied(grammar, from, next, to).is_none() => {
                StepFault::OtherNonterminal { next: grammar.name(from[next]).to_owned() }
            }
            _ => StepFault::DeadEnd,
        }
    }
}
