//! Answers in JSON or YAML. The documented shapes go straight to typed answers, and text goes back to be surveyed.

mod nodes;
mod states;

use nodes::{as_grid, as_lines, flat_items, has_remarks, members, text_of, with_remarks};
pub(super) use nodes::{pasted, typed_data};

use crate::document::{Block, Entry, Fault, Node, Value, nearest};
use crate::ll::AnyMethod;
use crate::notation::{
    Answer, Column, Shape, Unreadable, WrittenMembers, WrittenVerdict, excerpt, leaves, node_text,
};
use crate::reading::assemble::claims::{self, ConflictText};
use crate::reading::assemble::steps::StepText;
use crate::reading::assemble::{pairs, predictive, sets, trace};
use crate::reading::find::{Context, Find};
use crate::reading::words::{FIRST, FOLLOW, after_word, is_one_of};

/// Keys under which a whole answer may be wrapped.
const WRAPPERS: [&str; 11] = [
    "answer",
    "table",
    "rows",
    "states",
    "steps",
    "trace",
    "items",
    "rules",
    "edges",
    "conflicts",
    "derivation",
];

/// Keys of a step that only count the rows or comment on them.
const ASIDES: &[&str] =
    &["step", "#", "no", "n", "line", "row", "note", "notes", "comment", "output", "matched"];

pub(crate) enum Data {
    /// Only what a template prints.
    Blank,
    Answer(Box<Find>),
    Page(Vec<Block>),
}

/// Reads the data of a kind that has a reader of its own.
pub(super) type OwnReader = Option<fn(Context<'_>, &Node) -> Result<Find, Fault>>;

pub(super) fn read(context: Context<'_>, node: &Node, own: OwnReader) -> Result<Data, Fault> {
    let (lexicon, shape) = (context.lexicon, context.wanted.shape);
    if has_remarks(node) {
        return read(context, &with_remarks(context, node), own);
    }
    let is_wrapper = |key: &str| {
        is_one_of(key, &WRAPPERS)
            || (matches!(shape, Shape::First | Shape::Follow)
                && (is_one_of(key, FIRST) || is_one_of(key, FOLLOW)))
    };
    let may_be_empty = matches!(
        shape,
        Shape::Items | Shape::Edges | Shape::Conflicts | Shape::LlConflicts | Shape::Nullable
    );
    let is_list_of = |fits: fn(&Node) -> bool| {
        node.as_list().is_some_and(|nodes| !nodes.is_empty() && nodes.iter().all(fits))
    };
    let (is_texts, is_rows) =
        (is_list_of(|line| line.as_text().is_some()), is_list_of(|row| row.as_list().is_some()));
    let is_steps = matches!(shape, Shape::Trace | Shape::LlTrace);
    let is_gridded = is_steps || matches!(shape, Shape::Table | Shape::LlTable);
    let first = members(node).next();
    let is_documented = match (&node.value, shape) {
        (Value::Unreadable(fault), _) => return Err(Fault::clone(fault)),
        (Value::Page(blocks), _) => return Ok(Data::Page(blocks.clone())),
        (Value::Text(_), _) => false,
        (Value::Null, _) => return Ok(Data::Blank),
        _ if members(node).all(Node::is_null) && (first.is_some() || !may_be_empty) => {
            return Ok(Data::Blank);
        }
        (Value::Map(entries), _)
            if let [only] = &entries[..]
                && only.node.as_text().is_none()
                && is_wrapper(&only.key)
                && lexicon.whole_symbol(&only.key).is_none() =>
        {
            return read(context, &only.node, own);
        }
        _ if is_gridded && (is_rows || node.get("rows").is_some()) => return Ok(Data::Page(as_grid(node))),
        _ if is_steps && first.and_then(Node::as_map).is_some_and(|keys| !has_columns(context, keys)) => {
            return Ok(Data::Page(as_grid(node)));
        }
        (_, Shape::Trace) if is_texts => first
            .and_then(Node::as_text)
            .is_some_and(|text| lexicon.read(text, |text| lexicon.divide(text)).is_ok()),
        (_, Shape::Rules | Shape::Items | Shape::Nullable | Shape::Handle) => true,
        (Value::Map(_), Shape::Table) => {
            !members(node).any(|row| row.as_text().is_some_and(|text| !lexicon.is_nothing(text)))
                || members(node).any(|row| row.as_map().is_some())
        }
        _ => !is_texts || own.is_some(),
    };
    if !is_documented {
        return as_lines(context, node).map(Data::Page);
    }
    own.unwrap_or(documented)(context, node).map(|find| Data::Answer(Box::new(find)))
}

fn has_columns(context: Context<'_>, step: &[Entry]) -> bool {
    let known = step.iter().filter(|entry| context.lexicon.words().column(&entry.key).is_some()).count();
    known > 1 || known == step.len()
}

/// A list or a map in its documented shape.
fn documented(context: Context<'_>, node: &Node) -> Result<Find, Fault> {
    let (lexicon, form) = (context.lexicon, context.wanted.form());
    let misshapen = || {
        let cause = format!("`{}` does not have the form of this answer", excerpt(&node_text(node, ", ")));
        Fault::new(
            node.place,
            cause,
            format!("{}; `grade template` shows more", context.wanted.shape.description().1),
        )
    };
    let (entries, nodes) = (|| node.as_map().ok_or_else(misshapen), || node.as_list().ok_or_else(misshapen));
    let mut faults = Vec::new();
    let answer = match context.wanted.shape {
        Shape::Rules | Shape::Items => {
            let items = flat_items(node).into_iter().map(|(place, text)| Node::text(text).at(place));
            Answer::Items(lexicon.item_set(&Node::list(items), form, &mut faults))
        }
        Shape::First | Shape::Follow => Answer::Sets(self::sets(context, entries()?, &mut faults)),
        Shape::Nullable => {
            return Ok(sets::symbols(lexicon, leaves(node).iter().map(|(place, text)| (*place, &**text))));
        }
        Shape::Automaton => return states::automaton(context, node),
        Shape::Table => return states::table(context, node),
        Shape::Trace => return trace::trace(context, steps(context, node, &mut faults)?, faults),
        Shape::LlTrace => {
            let mut find = predictive::trace(context, steps(context, node, &mut faults)?);
            find.faults.append(&mut faults);
            return Ok(find);
        }
        Shape::Edges => {
            let parts = |edge: &Node| match &states::edge_parts(edge)[..] {
                [] => (edge.place, vec![node_text(edge, " ")]),
                parts => (edge.place, parts.iter().map(|part| node_text(part, " ")).collect()),
            };
            return Ok(pairs::edges(lexicon, &nodes()?.iter().map(parts).collect::<Vec<_>>()));
        }
        Shape::Contexts => {
            let text = |entry: &Entry| (entry.place, entry.key.clone(), node_text(&entry.node, " ∪ "));
            return Ok(pairs::contexts(context, entries()?.iter().map(text).collect()));
        }
        Shape::Handle if node.as_map().is_none() => {
            let handle =
                lexicon.handle(&node_text(node, ", ")).map_err(|unreadable| unreadable.at(node.place))?;
            Answer::Handle(handle.unwrap_or_default(), None)
        }
        Shape::Handle => {
            let [rule, position] =
                ["rule", "position"].map(|key| field(node, key).filter(|text| !text.trim().is_empty()));
            if rule.is_none() && position.is_none() {
                return Err(misshapen());
            }
            return pairs::handle(lexicon, rule.as_deref(), position.as_deref())
                .map_err(|unreadable| unreadable.at(node.place));
        }
        Shape::Conflicts => {
            let texts: Vec<ConflictText> = nodes()?.iter().map(|node| conflict(context, node)).collect();
            return claims::conflicts(context, &texts);
        }
        Shape::Class => {
            let method = |key: &str| {
                let unknown = || {
                    Unreadable::new(
                        format!("`{}` is not a method", excerpt(key)),
                        "use ll1, lr0, slr1, lalr1 and lr1",
                    )
                };
                AnyMethod::named(key).map(AnyMethod::key).ok_or_else(unknown)
            };
            Answer::Verdicts(verdicts(entries()?, method, &mut faults))
        }
        Shape::Membership => Answer::Membership(verdicts(entries()?, |key| lexicon.tokens(key), &mut faults)),
        Shape::LlTable => {
            let mut cells = Vec::new();
            for row in entries()?.iter().filter(|row| !row.node.is_null()) {
                for cell in row.node.as_map().ok_or_else(misshapen)? {
                    cells.extend(
                        leaves(&cell.node)
                            .into_iter()
                            .map(|(place, text)| (&row.key, &cell.key, text, place)),
                    );
                }
            }
            let cells = cells
                .iter()
                .map(|(row, column, text, place)| (row.as_str(), column.as_str(), &**text, *place));
            return Ok(predictive::table(context, cells));
        }
        Shape::LlConflicts => {
            let cell = |node: &Node| {
                let [row, column] = ["nonterminal", "symbol"].map(|key| field(node, key).unwrap_or_default());
                let cell = predictive::row(lexicon, &row)
                    .and_then(|row| Ok((row, predictive::column(lexicon, &column)?)));
                cell.inspect_err(|unreadable| faults.push(unreadable.clone().at(node.place)))
            };
            Answer::LlConflicts(nodes()?.iter().map(cell).collect())
        }
        Shape::Forms | Shape::Tree | Shape::Ambiguity | Shape::Grammar | Shape::Manual => {
            return Err(misshapen());
        }
    };
    Ok(Find::new(answer, faults))
}

/// Each step is a map from columns to cells, or one string.
fn steps(context: Context<'_>, node: &Node, faults: &mut Vec<Fault>) -> Result<Vec<StepText>, Fault> {
    context.check_steps(members(node).count(), node.place)?;
    let mut steps = Vec::new();
    for (step, row) in members(node).zip(1..) {
        let Some(entries) = step.as_map() else {
            steps.push(StepText::divided(context.lexicon, &text_of(step, " "), step.place));
            continue;
        };
        let mut cells = Vec::new();
        for entry in entries {
            match context.lexicon.words().column(&entry.key) {
                Some(column) => cells
                    .push((column, node_text(&entry.node, if column == Column::Items { "\n" } else { " " }))),
                None if is_one_of(&entry.key, ASIDES) => {}
                None => {
                    let near = nearest(&entry.key, Column::ALL.map(Column::key)).unwrap_or_default();
                    let cause = format!("step {row}: `{}` is not a column of a trace", excerpt(&entry.key));
                    faults.push(Fault::new(entry.place, cause, format!("did you mean `{near}`?")));
                }
            }
        }
        steps.push(StepText { place: step.place, cells, uncut: None });
    }
    Ok(steps)
}

fn field(node: &Node, key: &str) -> Option<String> {
    node.get(key).filter(|value| !value.is_null()).map(|value| node_text(value, " "))
}

fn sets(context: Context<'_>, entries: &[Entry], faults: &mut Vec<Fault>) -> Vec<WrittenMembers> {
    let (lexicon, words) =
        (context.lexicon, if context.wanted.shape == Shape::First { FIRST } else { FOLLOW });
    let mut written: Vec<WrittenMembers> = Vec::new();
    for entry in entries.iter().filter(|entry| !entry.node.is_null()) {
        // A key is `A` or `FIRST(A)`.
        let called = after_word(entry.key.trim(), words)
            .and_then(|rest| rest.trim().strip_prefix('(')?.strip_suffix(')'));
        let of =
            |text: &str| lexicon.symbol(text).map(|symbol| vec![symbol]).or_else(|_| lexicon.symbols(text));
        match of(&entry.key).or_else(|unreadable| of(called.ok_or(unreadable)?)) {
            Ok(of) => {
                let texts = leaves(&entry.node);
                let set = sets::set(context, of, texts.iter().map(|(place, text)| (*place, &**text)), faults);
                match written.iter_mut().find(|earlier| earlier.of == set.of) {
                    Some(earlier) => {
                        earlier.members.absorb(&set.members);
                        earlier.unreadable.extend(set.unreadable);
                    }
                    None => written.push(set),
                }
            }
            Err(unreadable) => faults.push(unreadable.at(entry.place)),
        }
    }
    written
}

fn conflict(context: Context<'_>, node: &Node) -> ConflictText {
    // To YAML, a symbol that is called `null` is nothing.
    let symbols = |key: &str| Some(node_text(&*node.get(key)?.as_symbol()?, " "));
    ConflictText {
        place: node.place,
        whole: node_text(node, ", "),
        state: field(node, "state"),
        prefix: if context.lexicon.whole_symbol("null").is_some() {
            symbols("prefix")
        } else {
            field(node, "prefix")
        },
        symbol: symbols("symbol"),
        kind: field(node, "kind"),
    }
}

fn verdicts<Subject: PartialEq>(
    entries: &[Entry],
    subject: impl Fn(&str) -> Result<Subject, Unreadable>,
    faults: &mut Vec<Fault>,
) -> Vec<WrittenVerdict<Subject>> {
    let mut said = Vec::new();
    for entry in entries {
        match subject(&entry.key) {
            Ok(_) if entry.node.is_null() => {}
            Ok(of) => said.push((of, claims::yes_or_no(&node_text(&entry.node, " ")), entry.place)),
            Err(unreadable) => faults.push(unreadable.at(entry.place)),
        }
    }
    claims::verdicts(said, faults)
}
