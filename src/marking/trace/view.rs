//! Spells steps and their mistakes out in the student's own columns and names.

use super::Comparison;
use crate::lr::{Action, StateId};
use crate::marking::{Code, Configuration, Fact, Mistake, Reason};
use crate::notation::{Column, Field, StackForm, WrittenAction, WrittenStep, print, shortened};

pub(super) struct View<'a> {
    comparison: &'a Comparison<'a>,
    pub columns: Vec<Column>,
    names: Vec<String>,
}

impl<'a> View<'a> {
    pub fn new(comparison: &'a Comparison<'a>) -> Self {
        let (written, trace) = (comparison.written, comparison.trace);
        let given = written.steps.iter().flat_map(|step| &step.cells).map(|(column, _)| *column);
        let lacking = written.steps.iter().flat_map(|step| trace.lacking(comparison.lexicon.grammar(), step));
        let mut columns: Vec<Column> = given.chain(lacking).collect();
        columns.extend(trace.required.iter().filter(|_| written.steps.is_empty()));
        columns.sort_unstable();
        columns.dedup();
        let shows_states = written.steps.iter().any(|step| {
            step.states().is_some() || matches!(step.action(), Some(WrittenAction::Shift(Some(_))))
        });
        let on_path: Vec<StateId> = trace.steps.iter().filter_map(Configuration::top).collect();
        let mut names = comparison.naming.names_among(&written.names, |state| on_path.contains(&state));
        if !shows_states && !columns.contains(&Column::States) {
            names.iter_mut().for_each(String::clear);
        }
        Self { comparison, columns, names }
    }

    fn expected(&self, key: usize, column: Column) -> String {
        let Comparison { trace, written, rule_offset, .. } = self.comparison;
        let form = if self.names[0].is_empty() { StackForm::Symbols } else { written.stack_form };
        trace.steps[key].text(
            &trace.key,
            column,
            form,
            &|state| self.names[state.index()].clone(),
            *rule_offset,
        )
    }

    fn found(&self, own: usize, column: Column) -> String {
        shortened(self.comparison.written.steps[own].cell(column).unwrap_or_default(), 400).into_owned()
    }

    /// `differing` are the columns in which the two steps differ.
    pub fn mistake(
        &self,
        own: Option<usize>,
        key: Option<usize>,
        differing: &[Column],
        is_past_end: bool,
    ) -> Mistake {
        let Comparison { lexicon, trace, written, .. } = self.comparison;
        let step = own.map(|own| &written.steps[own]);
        let lacking =
            step.filter(|_| key.is_some()).map_or(Vec::new(), |step| trace.lacking(lexicon.grammar(), step));
        let shown = if differing.is_empty() && lacking.is_empty() {
            &self.columns
        } else if differing.is_empty() {
            &lacking
        } else {
            differing
        };
        let side = |text: &dyn Fn(Column) -> String| {
            shown.iter().map(|&column| text(column)).collect::<Vec<_>>().join(" | ")
        };
        let found = own.map(|own| side(&|column| self.found(own, column))).unwrap_or_default();
        let expected = key
            .map(|key| side(&|column| self.expected(key, column)))
            .map(|text| if text.is_empty() { print::EPSILON.to_owned() } else { text });
        let mut mistake = Mistake::new(Code::WrongStep, found, expected.unwrap_or_default());
        let unreadable = step.and_then(|step| step.unreadable.as_ref());
        (mistake.code, mistake.reasons) = match (unreadable, step, key) {
            (Some(unreadable), ..) => (Code::Unreadable, vec![Reason::Unreadable(unreadable.clone())]),
            (_, _, None) => (Code::ExtraStep, vec![Reason::EachStepOnce]),
            (_, None, Some(key)) => (
                Code::MissingStep,
                vec![
                    if is_past_end { Reason::ParseGoesOn } else { Reason::EachStepOnce },
                    self.why_configuration(key),
                ],
            ),
            _ if differing.is_empty() => (Code::IncompleteStep, vec![Reason::Lacks(lacking)]),
            (_, Some(step), Some(key)) => (Code::WrongStep, self.why_columns(step, key, differing)),
        };
        mistake.columns = if mistake.code == Code::WrongStep { differing.to_vec() } else { Vec::new() };
        mistake
    }

    fn why_configuration(&self, key: usize) -> Reason {
        let grammar = self.comparison.lexicon.grammar();
        let Some(before) = key.checked_sub(1).map(|before| &self.comparison.trace.steps[before]) else {
            return Reason::FirstStep;
        };
        match before.action.and_then(Action::reduced) {
            Some(id) => {
                let rule = grammar.rule(id);
                Reason::AfterReduction {
                    rule: print::rule(grammar, id),
                    length: rule.body.len(),
                    head: grammar.name(rule.head).to_owned(),
                }
            }
            None => Reason::AfterShift { token: grammar.name(before.lookahead(grammar)).to_owned() },
        }
    }

    fn why_columns(&self, step: &WrittenStep, key: usize, differing: &[Column]) -> Vec<Reason> {
        let grammar = self.comparison.lexicon.grammar();
        let right = &self.comparison.trace.steps[key];
        let mut reasons: Vec<Reason> = Vec::new();
        for column in differing {
            let reason = match column {
                Column::Handle => Reason::HandleIsWhatIsReduced,
                Column::Items => Reason::ItemsOfTopState,
                Column::Action if step.fields.contains(&(Column::Action, Field::Actions)) => {
                    Reason::OneActionAStep
                }
                Column::Action => Reason::TableSays {
                    state: right
                        .top()
                        .map(|top| self.names[top.index()].clone())
                        .filter(|name| !name.is_empty()),
                    token: grammar.name(right.lookahead(grammar)).to_owned(),
                    action: self.expected(key, Column::Action),
                    rule: right.action.and_then(Action::reduced).map(|rule| print::rule(grammar, rule)),
                },
                _ => self.why_configuration(key),
            };
            reasons.extend(Some(reason).filter(|reason| !reasons.contains(reason)));
        }
        reasons
    }

    pub fn row(
        &self,
        own: Option<usize>,
        key: Option<usize>,
        differing: &[Column],
        mistake: Option<usize>,
    ) -> Vec<Fact> {
        let Comparison { lexicon, trace, written, .. } = self.comparison;
        let lacking = own.map_or(Vec::new(), |own| trace.lacking(lexicon.grammar(), &written.steps[own]));
        let is_whole = own.is_none() || key.is_none();
        let cell = |&column: &Column| {
            let found = own.map(|own| self.found(own, column)).unwrap_or_default();
            if !is_whole && !differing.contains(&column) && !lacking.contains(&column) {
                return Fact::right(found);
            }
            Fact {
                found,
                expected: key.map(|key| self.expected(key, column)).unwrap_or_default(),
                mistake: mistake.filter(|_| !is_whole),
            }
        };
        let number = own.map(|own| written.steps[own].row.to_string()).unwrap_or_default();
        let expected =
            key.map(|_| if own.is_some() { number.clone() } else { "…".to_owned() }).unwrap_or_default();
        std::iter::once(Fact { found: number, expected, mistake: mistake.filter(|_| is_whole) })
            .chain(self.columns.iter().map(cell))
            .collect()
    }
}
