//! `derivation`: a rightmost derivation, in either direction. With an ambiguous grammar any true one is right.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Setting, Task};
use crate::document::Node;
use crate::grammar::{Grammar, Symbol};
use crate::marking::{Cause, Code, Fact, Key, Marker, Marks, Mistake, Reason, Work, align};
use crate::notation::{Answer, Shape, Unreadable, Wanted, print};

type Form = Vec<Symbol>;

#[derive(Debug)]
struct Derivation {
    /// From the start symbol to the input.
    forms: Vec<Form>,
}

pub(super) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let grammar = setting.key.grammar();
    let (place, input) = setting.input()?;
    let input: Form = input.into_iter().map(Symbol::from).collect();
    let Some(rules) = grammar.rightmost_derivation(&input) else {
        let cause = format!(
            "`{}` is not in the grammar's language, so it has no derivation",
            print::form(grammar, &input)
        );
        return setting.refuse(place, cause, "choose a sentence of the grammar; `grade analyze` lists some");
    };
    Some(Box::new(Derivation { forms: grammar.derived_forms(&rules) }))
}

/// Whether one rule, applied to the nonterminal at `at`, turns `from` into `to`.
fn rewrites(grammar: &Grammar, from: &[Symbol], at: usize, to: &[Symbol]) -> bool {
    let body = to.strip_prefix(&from[..at]).and_then(|rest| rest.strip_suffix(&from[at + 1..]));
    let rules = from[at].nonterminal().map_or(&[][..], |head| grammar.rules_of(head));
    body.is_some_and(|body| {
        rules.iter().any(|&rule| grammar.without_marker(&grammar.rule(rule).body) == body)
    })
}

fn rightmost(form: &[Symbol]) -> Option<usize> {
    form.iter().rposition(|symbol| symbol.nonterminal().is_some())
}

fn is_step(grammar: &Grammar, from: &[Symbol], to: &[Symbol]) -> bool {
    rightmost(from).is_some_and(|at| rewrites(grammar, from, at, to))
}

/// The forms that `form` comes from in one rightmost step.
fn predecessors(grammar: &Grammar, form: &[Symbol]) -> Vec<Form> {
    let before = |(rule, end): (_, usize)| {
        let rule = grammar.rule(rule);
        [&form[..end - grammar.without_marker(&rule.body).len()], &[rule.head.into()], &form[end..]].concat()
    };
    grammar.handles(form).into_iter().map(before).collect()
}

struct Written {
    row: usize,
    text: String,
    form: Result<Form, Unreadable>,
}

impl Derivation {
    /// The true derivation that keeps closest to the student's forms: a beam search from the input backwards.
    /// `own` gives each form's distance from the input in the student's answer.
    fn nearest(&self, grammar: &Grammar, own: &FxHashMap<&Form, usize>) -> Vec<Form> {
        const WIDTH: usize = 16;
        /// In squares of the forms' lengths. Past it the search goes on by the shortest derivation.
        const BUDGET: usize = 1_000_000;
        /// A search gives up a path after this many forms in a row that the student does not have.
        const MOST_STRAY: usize = 2;
        struct Step {
            form: Form,
            later: Option<usize>,
            shared: usize,
            /// The distance of the last form that is shared, since only those in the same order count.
            distance: usize,
            stray: usize,
        }
        let input = self.forms[self.forms.len() - 1].clone();
        let mut steps = vec![Step { form: input, later: None, shared: 0, distance: 0, stray: 0 }];
        fn path(steps: &[Step], last: usize) -> impl Iterator<Item = &Form> {
            std::iter::successors(Some(last), |&at| steps[at].later).map(|at| &steps[at].form)
        }
        let (mut level, mut spent) = (0..1, 0);
        while !level.is_empty() && spent < BUDGET {
            let mut next = Vec::new();
            for later in level.filter(|&at| steps[at].stray <= MOST_STRAY) {
                let Step { ref form, shared, distance, stray, .. } = steps[later];
                spent += form.len().pow(2);
                for form in predecessors(grammar, form) {
                    if path(&steps, later).all(|seen| *seen != form) {
                        let (shared, distance, stray) = match own.get(&form) {
                            Some(&further) if further >= distance => (shared + 1, further, 0),
                            _ => (shared, distance, stray + 1),
                        };
                        next.push(Step { form, later: Some(later), shared, distance, stray });
                    }
                }
            }
            next.sort_by_key(|step| (Reverse(step.shared), step.form.len()));
            let mut seen = FxHashSet::default();
            let first = steps.len();
            steps.extend(next.into_iter().filter(|step| seen.insert(step.form.clone())).take(WIDTH));
            level = first..steps.len();
        }
        let best = (0..steps.len()).min_by_key(|&at| Reverse(steps[at].shared)).unwrap_or(0);
        let rules = grammar.rightmost_derivation(&steps[best].form).unwrap_or_default();
        let mut forms = grammar.derived_forms(&rules);
        forms.extend(path(&steps, best).skip(1).cloned());
        forms
    }

    /// Why `to` is no good after `from`, in the direction of derivation.
    fn why(&self, grammar: &Grammar, from: Option<&Form>, to: Option<&Form>) -> Reason {
        let Some((from, to)) = from.zip(to) else {
            return Reason::DerivationEnds {
                start: print::form(grammar, &self.forms[0]),
                input: print::form(grammar, &self.forms[self.forms.len() - 1]),
            };
        };
        match rightmost(from) {
            Some(at) if rewrites(grammar, from, at, to) => Reason::DeadEnd,
            Some(at) if (0..at).any(|other| rewrites(grammar, from, other, to)) => {
                Reason::RightmostOnly { nonterminal: grammar.name(from[at]).to_owned() }
            }
            _ => Reason::OneRuleAStep { from: print::form(grammar, from) },
        }
    }
}

impl Task for Derivation {
    fn wanted(&self, _: &Key) -> Wanted {
        let about = vec![self.forms[self.forms.len() - 1].clone()];
        Wanted { about, is_leftmost: Some(false), ..Wanted::of(Shape::Forms) }
    }

    fn prompt(&self, key: &Key) -> String {
        let input = print::form(key.grammar(), &self.forms[self.forms.len() - 1]);
        format!(
            "Give a rightmost derivation of `{input}`, one sentential form for each step, in either direction."
        )
    }

    fn example(&self) -> String {
        "|\n  X\n  p Y\n  p q".to_owned()
    }

    fn solution(&self, key: &Key) -> Node {
        Node::list(self.forms.iter().map(|form| Node::text(print::form(key.grammar(), form))))
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::Parses(parses) = answer else { return None };
        let grammar = marker.key.grammar();
        let forms = parses.derivations.into_iter().flat_map(|derivation| derivation.forms).zip(1..);
        let mut written: Vec<Written> =
            forms.map(|(form, row)| Written { row, text: form.text, form: form.symbols }).collect();
        let added_start: Form = vec![grammar.start().into()];
        written.retain(|each| {
            grammar.start() == grammar.written_start() || each.form.as_ref() != Ok(&added_start)
        });
        let forms: Vec<Option<&Form>> = written.iter().map(|each| each.form.as_ref().ok()).collect();
        let follows = |from: Option<&Form>, to: Option<&Form>| {
            from.zip(to).is_some_and(|(from, to)| is_step(grammar, from, to))
        };

        // The direction is the one that its ends and its steps speak for.
        let (start, input) = (self.forms.first(), self.forms.last());
        let (first, last) = (forms.first().copied().flatten(), forms.last().copied().flatten());
        let forward = usize::from(first == start)
            + usize::from(last == input)
            + forms.windows(2).filter(|pair| follows(pair[0], pair[1])).count();
        let backward = usize::from(first == input)
            + usize::from(last == start)
            + forms.windows(2).filter(|pair| follows(pair[1], pair[0])).count();
        if forward.max(backward) == forms.len() + 1 {
            return Some(Marks::of(forms.len() - 1));
        }
        let is_backward = backward > forward;
        let distance = |at: usize| if is_backward { at } else { forms.len() - 1 - at };
        let own = forms.iter().enumerate().filter_map(|(at, &form)| Some((form?, distance(at))));
        let mut key = self.nearest(grammar, &own.collect());
        if is_backward {
            key.reverse();
        }
        let oriented = |earlier, later| if is_backward { (later, earlier) } else { (earlier, later) };

        let mut marks = Marks::of(key.len() - 1);
        let mut facts = Vec::new();
        let (mut next_own, mut slip): (usize, Option<Cause>) = (0, None);
        for (own, at) in align(forms.len(), key.len(), |own, at| forms[own] == Some(&key[at])) {
            let (previous, current) = (
                next_own.checked_sub(1).and_then(|before| forms[before]),
                forms.get(next_own).copied().flatten(),
            );
            let row =
                written.get(next_own).map_or(written.last().map_or(1, |last| last.row + 1), |each| each.row);
            next_own += usize::from(own.is_some());
            let found = own.map(|own| written[own].text.clone()).unwrap_or_default();
            if own.zip(at).is_some_and(|(own, at)| forms[own] == Some(&key[at])) {
                facts.push(Fact::right(found));
                continue;
            }
            let expected = at.map(|at| print::form(grammar, &key[at])).unwrap_or_default();
            let (from, to) = oriented(previous, current);
            let mut mistake = match own.map(|own| &written[own].form) {
                Some(Err(unreadable)) => Mistake::unreadable(unreadable, found, expected),
                _ => Mistake::between([Code::MissingStep, Code::ExtraStep, Code::WrongStep], found, expected)
                    .because(self.why(grammar, from, to)),
            };
            mistake.causes.extend(slip.filter(|_| follows(from, to)));
            slip = if mistake.causes.is_empty() { Some(Cause::Here(marks.mistakes.len())) } else { slip };
            facts.push(marks.add_fact(mistake.at_step(row)));
        }
        Some(Marks { work: Some(Work::List(facts)), ..marks })
    }
}
