//! How a submission was understood, in the standard notation. It tells nothing of the key.

use super::Exercise;
use crate::document::{Fault, Node, Submission, printable};
use crate::grammar::Symbol;
use crate::lr::StateId;
use crate::marking::{Earlier, Marker};
use crate::notation::layout::{self, Shape};
use crate::notation::{
    Column, Field, Form, Lexicon, RuleReference, StateNames, Typed, WrittenAction, WrittenItem, WrittenStep,
    excerpt, leaves, node_text, print,
};
use crate::question::{Outcome, Question};

/// The text of an echo, and whether everything could be read.
pub(crate) struct Echo {
    pub text: String,
    pub is_complete: bool,
}

impl Exercise {
    pub(crate) fn echo(&self, submission: &Submission) -> Echo {
        let mut sections = vec!["Not answered.\n".to_owned(); self.questions.len()];
        let mut is_complete = submission.faults.is_empty();
        // An answer is read with the state names of those before it, which marking collects.
        let mut earlier = Earlier::default();
        for &index in &self.marking_order {
            let (question, Some(Some(answer))) = (&self.questions[index], submission.answers.get(index))
            else {
                continue;
            };
            let understood = self.understood(question, &answer.node, &earlier);
            let mut marker = Marker {
                key: &question.key,
                question: index,
                follow_through: false,
                shows_work: false,
                earlier: &mut earlier,
            };
            let reading = question.read(&answer.node, StateNames::default());
            let mut outcome = question.mark(&mut marker, reading.answer, reading.faults);
            match outcome {
                Outcome::Missing => continue,
                Outcome::Unreadable(_) => sections[index].clear(),
                Outcome::Marked(_) => sections[index] = understood.to_markdown(),
            }
            let faults = outcome.faults_mut();
            is_complete &= faults.is_empty();
            sections[index].extend(faults.iter().map(|fault| unread(&fault.clone().in_file(&answer.file))));
        }
        let mut text = format!("# As read, and not marked: {}\n", self.title);
        text.extend(submission.student.iter().map(|student| format!("\nStudent: {}\n", excerpt(student))));
        text.extend(submission.faults.iter().map(unread));
        for (question, section) in self.questions.iter().zip(sections) {
            text += &format!("\n## {}\n\n{}", question.id, section.trim_start());
        }
        Echo { text: printable(&text).into_owned(), is_complete }
    }

    fn understood(&self, question: &Question, answer: &Node, earlier: &Earlier) -> Typed {
        let (lexicon, shape) = (&question.key.lexicon, question.shape());
        let node = layout::arrange(answer, shape, lexicon, &question.key.limits).node;
        let (entries, nodes) = (node.as_map().unwrap_or_default(), node.as_list().unwrap_or_default());
        let form =
            if shape == Shape::Rules { Form::Rule } else { question.method.map_or(Form::Item, Form::of) };
        let speller = Speller { lexicon, form };
        let mut labels = question.task.labels(&question.key);
        let spelled = match shape {
            Shape::Rules | Shape::Items => speller.items(&node),
            Shape::First | Shape::Follow => {
                Node::map(entries.iter().map(|set| (set.key.as_str(), speller.members(&set.node))))
            }
            Shape::Forms => Node::list(leaves(&node).iter().map(|(_, text)| speller.symbols(text))),
            Shape::Automaton => Node::map(entries.iter().map(|state| {
                let items = speller.items(state.node.get("items").unwrap_or(&Node::default()));
                (
                    state.key.as_str(),
                    Node::map([
                        ("items", items),
                        ("goto", state.node.get("goto").cloned().unwrap_or_default()),
                    ]),
                )
            })),
            Shape::Table => speller.table(entries),
            Shape::Trace => {
                let Some(trace) = question.task.trace() else { return Typed::of(shape, &node, &labels) };
                let own = earlier.table(trace.key.method).map(|own| own.names.clone());
                let names = match own.or_else(|| earlier.implied_table(&trace.key).map(|own| own.names)) {
                    _ if trace.table_is_given => StateNames::numbers(trace.key.state_count()),
                    names => names.unwrap_or_default(),
                };
                let written = lexicon.trace(nodes, names, trace.key.state_count(), form);
                let steps: Vec<Node> =
                    written.steps.iter().map(|step| speller.step(step, &written.names)).collect();
                let keys = Column::ALL.map(Column::key).into_iter();
                labels = keys
                    .filter(|key| steps.iter().any(|step| step.get(key).is_some()))
                    .map(str::to_owned)
                    .collect();
                Node::list(steps)
            }
            _ => node.into_owned(),
        };
        Typed::of(shape, &spelled, &labels)
    }
}

fn unread(fault: &Fault) -> String {
    format!("\nNot read: {fault}\n")
}

/// What could not be read stands as a question mark before the student's own text.
fn doubtful(text: &str) -> String {
    format!("? {}", excerpt(text))
}

/// Spells out what was read.
struct Speller<'a> {
    lexicon: &'a Lexicon,
    form: Form,
}

impl Speller<'_> {
    fn item(&self, item: &WrittenItem) -> String {
        let grammar = self.lexicon.grammar();
        match item {
            WrittenItem::Known(item, _) if self.form == Form::Rule => {
                print::rule(grammar, grammar.rule_of(*item))
            }
            WrittenItem::Known(item, lookaheads) => print::item(grammar, *item, &lookaheads.terminals),
            WrittenItem::Foreign { text, .. } => text.clone(),
        }
    }

    fn items(&self, node: &Node) -> Node {
        let spelled = |text: &str| -> Vec<Node> {
            let items = self.lexicon.items(text, self.form).into_iter();
            items
                .map(|item| Node::text(item.map_or_else(|_| doubtful(text), |item| self.item(&item))))
                .collect()
        };
        Node::list(leaves(node).iter().flat_map(|(_, text)| spelled(text)))
    }

    fn members(&self, node: &Node) -> Node {
        let spelled = |text: &str| {
            let Ok(members) = self.lexicon.members(text) else { return vec![doubtful(text)] };
            let symbols = members.terminals.iter().map(Symbol::from).chain(members.strays.iter().copied());
            let names = symbols.map(|symbol| print::symbol(self.lexicon.grammar(), symbol).into_owned());
            names.chain(members.epsilon.then(|| print::EPSILON.to_owned())).collect()
        };
        Node::list(leaves(node).iter().flat_map(|(_, text)| spelled(text)).map(Node::text))
    }

    fn symbols(&self, text: &str) -> Node {
        Node::text(
            self.lexicon
                .symbols(text)
                .map_or_else(|_| doubtful(text), |form| print::form(self.lexicon.grammar(), &form)),
        )
    }

    fn action(&self, action: WrittenAction, column: Option<Symbol>, names: &StateNames) -> String {
        match action {
            WrittenAction::Shift(Some(state))
            | WrittenAction::Goto(Some(state))
            | WrittenAction::Bare(state) => match column {
                Some(column) => {
                    print::action(self.lexicon.grammar(), column, crate::lr::Action::Shift(state), &|state| {
                        names.name(state).to_owned()
                    })
                }
                None if matches!(action, WrittenAction::Goto(_)) => format!("goto {}", names.name(state)),
                None => format!("shift {}", names.name(state)),
            },
            WrittenAction::Shift(None) => "shift".to_owned(),
            WrittenAction::Goto(None) => "goto".to_owned(),
            WrittenAction::Reduce(None) => "reduce".to_owned(),
            WrittenAction::Reduce(Some(RuleReference::Number(number))) => format!("r{number}"),
            WrittenAction::Reduce(Some(RuleReference::Written(rule))) => {
                format!("reduce {}", print::rule(self.lexicon.grammar(), rule))
            }
            WrittenAction::Reduce(Some(RuleReference::Foreign)) => {
                "reduce by no rule of the grammar".to_owned()
            }
            WrittenAction::Accept => "acc".to_owned(),
            WrittenAction::Error => "error".to_owned(),
            WrittenAction::Initial => "initial".to_owned(),
        }
    }

    fn table(&self, entries: &[crate::document::Entry]) -> Node {
        let table = self.lexicon.table(entries, &mut Vec::new());
        let rows = table.rows.iter().enumerate().map(|(index, row)| {
            let cells = row.cells.iter().map(|cell| {
                let text = match &cell.actions {
                    Ok(actions) => {
                        let spelled = actions
                            .iter()
                            .map(|&action| self.action(action, Some(cell.symbol), &table.names));
                        spelled.collect::<Vec<_>>().join("/")
                    }
                    Err(_) => doubtful(&cell.text),
                };
                (self.lexicon.grammar().name(cell.symbol), Node::text(text))
            });
            (table.names.name(StateId::new(index)), Node::map(cells))
        });
        Node::map(rows)
    }

    fn step(&self, step: &WrittenStep, names: &StateNames) -> Node {
        let grammar = self.lexicon.grammar();
        let spelled = |&(column, ref field): &(Column, Field)| {
            let own = step.cell(column).unwrap_or_default();
            let (column, text) = match field {
                Field::States(states) => (
                    Column::States,
                    node_text(&Node::list(states.iter().map(|&state| Node::text(names.name(state)))), " "),
                ),
                Field::Symbols(symbols) => (Column::Symbols, print::symbols(grammar, symbols)),
                Field::Input(input) => {
                    (column, print::symbols(grammar, &[input, &[grammar.end_marker().into()][..]].concat()))
                }
                Field::Word(symbol) => (column, print::symbol(grammar, *symbol).into_owned()),
                Field::Items(items) => {
                    (column, items.iter().map(|item| self.item(item)).collect::<Vec<_>>().join("; "))
                }
                Field::Action(action) => (column, self.action(*action, None, names)),
                Field::Goto(state) => (column, format!("goto {}", names.name(*state))),
                Field::Handle(_) | Field::Actions => (column, own.to_owned()),
                Field::Unreadable => (column, doubtful(own)),
            };
            (column.key(), Node::text(text))
        };
        Node::map(step.fields.iter().map(spelled))
    }
}
