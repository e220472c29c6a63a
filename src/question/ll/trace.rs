//! `trace` with `ll1`: the steps of a predictive parse.

use super::table::shown_table;
use crate::document::Node;
use crate::grammar::{Grammar, Nonterminal, Terminal};
use crate::ll::{Action, Outcome, Parser, Step};
use crate::marking::{Key, LlTraceKey, Marker, Marks, Work};
use crate::notation::{Answer, Column, Shape, Wanted, print};
use crate::question::{Setting, Task};

const COLUMNS: [Column; 3] = [Column::Stack, Column::Input, Column::Action];

#[derive(Debug)]
struct Trace {
    trace: LlTraceKey,
    /// The columns of the solution.
    columns: Vec<Column>,
    table_is_given: bool,
    may_meet_conflict: bool,
}

pub(crate) fn load(setting: &mut Setting<'_, '_>) -> Option<Box<dyn Task>> {
    let table_is_given = setting.shown(&[("table", ())]).is_some();
    let columns = setting.choices("columns", "column", &COLUMNS.map(|column| (column.key(), column)));
    let ((place, input), table) = setting.input().zip(setting.ll_table())?;
    let (grammar, limit) = (setting.key.grammar(), setting.key.limits.trace_steps);
    let parse = Parser::new(grammar, table).trace(&input, limit);
    match parse.outcome {
        _ if setting.is_stand_in() => {}
        Outcome::Loops(nonterminal) => {
            let fix = "remove the left recursion, or ask this `of` a question in which students do";
            return setting.refuse(place, looping(grammar, nonterminal, &parse.steps, &input), fix);
        }
        Outcome::Unfinished => {
            let cause = format!(
                "the LL(1) parser does not finish this input within the limit `trace_steps` of {limit}"
            );
            return setting.refuse(
                place,
                cause,
                "shorten it, or raise `trace_steps` under [limits] in grader.toml",
            );
        }
        Outcome::Accepted | Outcome::Rejected => {}
    }
    let required = columns.clone().unwrap_or_else(|| vec![Column::Stack, Column::Action]);
    Some(Box::new(Trace {
        trace: LlTraceKey { input, steps: parse.steps, required },
        columns: columns.unwrap_or_else(|| COLUMNS.into()),
        table_is_given,
        may_meet_conflict: setting.is_on_own_grammar() || table.conflicts().next().is_some(),
    }))
}

/// Why the parse never ends. Its last step is the first that repeats.
fn looping(grammar: &Grammar, nonterminal: Nonterminal, steps: &[Step], input: &[Terminal]) -> String {
    let last = steps.last();
    let lookahead = last.and_then(|step| input.get(step.position)).copied().unwrap_or(grammar.end_marker());
    let rule = match last.and_then(|step| step.action) {
        Some(Action::Expand(rule)) => format!(" by `{}`", print::rule(grammar, rule)),
        _ => String::new(),
    };
    let (name, lookahead) = (grammar.name(nonterminal), grammar.name(lookahead));
    format!(
        "the LL(1) parser loops on this input, because `{name}` is left-recursive: on `{lookahead}` it expands `{name}`{rule} again and again, and reads no token"
    )
}

impl Task for Trace {
    fn wanted(&self, _: &Key) -> Wanted {
        let input = self.trace.input.iter().map(|&token| token.into()).collect();
        Wanted { about: vec![input], ..Wanted::of(Shape::LlTrace) }
    }

    fn prompt(&self, key: &Key) -> String {
        let input = print::form(key.grammar(), &self.trace.input);
        let with = if self.table_is_given { ", with this table" } else { "" };
        let described = self.columns.iter().map(|column| match column {
            Column::Stack => "the stack",
            Column::Input => "the remaining input",
            _ => "the action taken from there (a rule, `match`, `accept` or `error`)",
        });
        let described = described.collect::<Vec<_>>().join(", ");
        let conflict = if self.may_meet_conflict { " At a conflict, take the earliest rule." } else { "" };
        format!(
            "Trace the LL(1) parser on the input `{input}`{with}. For each step give: {described}.{conflict}"
        )
    }

    fn example(&self) -> String {
        let step = |cells: [&str; 3]| {
            let asked = COLUMNS.iter().zip(cells).filter(|(column, _)| self.columns.contains(column));
            let cells: Vec<String> =
                asked.map(|(column, text)| format!("{}: \"{text}\"", column.key())).collect();
            format!("- {{{}}}", cells.join(", "))
        };
        [["X", "p q", "X -> p Y"], ["p Y", "p q", "match p"]].map(step).join("\n")
    }

    fn labels(&self, _: &Key) -> Vec<String> {
        self.columns.iter().map(|column| column.key().to_owned()).collect()
    }

    fn given(&self, key: &Key) -> Option<Work> {
        self.table_is_given.then(|| shown_table(key))
    }

    fn solution(&self, key: &Key) -> Node {
        let cell = |step, column: Column| {
            (column.key(), Node::text(self.trace.text(key.grammar(), step, column, true)))
        };
        let row = |step| Node::map(self.columns.iter().map(|&column| cell(step, column)));
        Node::list((0..self.trace.steps.len()).map(row))
    }

    fn mark(&self, marker: &mut Marker<'_>, answer: Answer) -> Option<Marks> {
        let Answer::LlTrace(written) = answer else { return None };
        Some(self.trace.mark(marker, &written))
    }
}
