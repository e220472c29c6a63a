//! Answers in JSON or YAML.

use super::assemble::claims::{self, ConflictText};
use super::assemble::{pairs, predictive, sets};
use super::find::{Context, Find};
use super::words::{FIRST, FOLLOW, after_word};
use crate::document::{Entry, Fault, Node, Place};
use crate::lr::Method;
use crate::notation::{Answer, Column, Shape, Unreadable, WrittenMembers, excerpt, leaves, node_text};

/// A list or a map in its documented shape.
pub(super) fn documented(context: Context<'_>, node: &Node) -> Result<Find, Fault> {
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
        Shape::Rules | Shape::Items => Answer::Items(lexicon.item_set(node, form, &mut faults)),
        Shape::First | Shape::Follow => Answer::Sets(members(context, entries()?, &mut faults)),
        Shape::Nullable => {
            return Ok(sets::symbols(lexicon, leaves(node).iter().map(|(place, text)| (*place, &**text))));
        }
        Shape::Automaton => {
            let automaton = lexicon.automaton(entries()?, form, &mut faults);
            context.check_states(automaton.names.len(), node.place)?;
            Answer::Automaton(automaton)
        }
        Shape::Table => {
            let table = lexicon.table(entries()?, &mut faults);
            context.check_states(table.names.len(), node.place)?;
            Answer::Table(table)
        }
        Shape::Trace => {
            let mut trace =
                lexicon.trace(nodes()?, context.learnt.names.clone(), context.wanted.states, form);
            context.check_states(trace.names.len().saturating_sub(context.wanted.states), node.place)?;
            faults.append(&mut trace.faults);
            Answer::Trace(trace)
        }
        Shape::Edges => {
            let parts =
                |edge: &Node| (edge.place, leaves(edge).into_iter().map(|(_, text)| text.into()).collect());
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
                let is_ll = key.replace(|c: char| !c.is_alphanumeric(), "").eq_ignore_ascii_case("ll1");
                Method::named(key).map(Method::key).or(is_ll.then_some("ll1")).ok_or_else(|| {
                    Unreadable::new(
                        format!("`{}` is not a method", excerpt(key)),
                        "use ll1, lr0, slr1, lalr1 and lr1",
                    )
                })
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
        Shape::LlTrace => {
            let cell =
                |entry: &Entry| Some((lexicon.words().column(&entry.key)?, node_text(&entry.node, " ")));
            let row = |step: &Node| -> Option<(Place, Vec<(Column, String)>)> {
                Some((step.place, step.as_map()?.iter().filter_map(cell).collect()))
            };
            let rows = nodes()?.iter().filter(|step| !step.is_null()).map(row).collect::<Option<_>>();
            return Ok(predictive::trace(context, rows.ok_or_else(misshapen)?));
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
        Shape::Forms | Shape::Tree | Shape::Ambiguity => {
            return super::survey::tree::from_data(context, node);
        }
        Shape::Grammar => return super::survey::grammar::from_data(context, node),
        Shape::Manual => Answer::Manual(node_text(node, "\n")),
    };
    Ok(Find::new(answer, faults))
}

fn field(node: &Node, key: &str) -> Option<String> {
    node.get(key).filter(|value| !value.is_null()).map(|value| node_text(value, " "))
}

fn members(context: Context<'_>, entries: &[Entry], faults: &mut Vec<Fault>) -> Vec<WrittenMembers> {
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
) -> Vec<crate::notation::WrittenVerdict<Subject>> {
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
