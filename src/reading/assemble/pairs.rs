//! Answers that pair an item or a rule with something: the edges of the NFA, contexts, and a handle.

use crate::document::{Fault, Place};
use crate::grammar::Item;
use crate::notation::{
    Answer, Form, Lexicon, Unreadable, WrittenContext, WrittenEdge, WrittenHandle, WrittenItem, excerpt,
    find_arrow,
};
use crate::reading::find::{Context, Find};

/// Each of `texts` should be a source, a label and a target.
pub(crate) fn edges(lexicon: &Lexicon, texts: &[(Place, Vec<String>)]) -> Find {
    let (mut edges, mut faults) = (Vec::new(), Vec::new());
    for (place, parts) in texts {
        match edge(lexicon, parts) {
            Ok(read) => edges.extend(read.into_iter().map(Ok)),
            Err(unreadable) => {
                faults.push(unreadable.clone().at(*place));
                edges.push(Err(unreadable));
            }
        }
    }
    Find::new(Answer::Edges(edges), faults)
}

/// Nothing for an ε-edge from an extra start node to a start item. Duplicate rules make one text several edges.
fn edge(lexicon: &Lexicon, parts: &[String]) -> Result<Vec<WrittenEdge>, Unreadable> {
    let grammar = lexicon.grammar();
    let [from, label, to] = parts else {
        let cause = format!("`{}` is not an edge", excerpt(&parts.join(", ")));
        return Err(Unreadable::new(cause, "write it as [item, symbol or ε, item]"));
    };
    let ends = |text: &str| -> Result<Vec<Option<Item>>, Unreadable> {
        let items = lexicon.items(text, Form::Item).into_iter();
        let mut ends =
            items.map(|item| item.map(|item: WrittenItem| item.known())).collect::<Result<Vec<_>, _>>()?;
        ends.sort_unstable();
        ends.dedup();
        Ok(ends)
    };
    let is_epsilon = label.trim().is_empty() || lexicon.is_empty_string(label);
    let symbol = if is_epsilon { None } else { Some(lexicon.symbol(label)?) };
    let targets = ends(to)?;
    let is_start =
        |item: &Option<Item>| item.is_some_and(|item| grammar.is_kernel(item) && grammar.dot(item) == 0);
    let is_from_outside = is_epsilon && find_arrow(from).is_none();
    let sources = match ends(from) {
        Ok(sources) if !sources.is_empty() => sources,
        _ if is_from_outside && targets.iter().all(is_start) => return Ok(Vec::new()),
        _ if is_from_outside => vec![None],
        sources => sources?,
    };
    let text = format!("[{}] --{}--> [{}]", excerpt(from), excerpt(label), excerpt(to));
    let pairs = sources.iter().flat_map(|&from| targets.iter().map(move |&to| (from, to)));
    let in_one_rule = |&(from, to): &(Option<Item>, Option<Item>)| {
        from.zip(to).is_none_or(|(from, to)| grammar.rule_of(from) == grammar.rule_of(to))
    };
    let stays_in_rule = !is_epsilon && pairs.clone().any(|pair| in_one_rule(&pair));
    Ok(pairs
        .filter(|pair| !stays_in_rule || in_one_rule(pair))
        .map(|(from, to)| WrittenEdge { from, label: symbol, to, text: text.clone() })
        .collect())
}

/// Each of `texts` is a rule and an expression. Several for one rule are the parts of a union.
pub(crate) fn contexts(context: Context<'_>, texts: Vec<(Place, String, String)>) -> Find {
    let (mut written, mut faults): (Vec<WrittenContext>, Vec<Fault>) = Default::default();
    for (place, label, text) in texts.into_iter().filter(|(.., text)| !text.trim().is_empty()) {
        match context.lexicon.rule(&label) {
            Ok(rule) => match written.iter_mut().find(|earlier| earlier.rule == rule) {
                Some(earlier) => earlier.text.extend([" ∪ ", &text]),
                None => {
                    written.push(WrittenContext { rule, label, text, place, expressions: Ok(Vec::new()) })
                }
            },
            Err(unreadable) => faults.push(unreadable.at(place)),
        }
    }
    for each in &mut written {
        each.expressions = context.lexicon.expressions(&each.text, context.limits);
        faults.extend(each.expressions.clone().err().map(|unreadable| unreadable.at(each.place)));
    }
    Find::new(Answer::Contexts(written), faults)
}

/// A handle whose rule and position were written apart. The rule may be its right side alone.
pub(crate) fn handle(
    lexicon: &Lexicon,
    rule: Option<&str>,
    position: Option<&str>,
) -> Result<Find, Unreadable> {
    let number = |text: &str| {
        text.trim().trim_end_matches(".0").parse().map_err(|_| {
            let fix = "count the symbols up to the handle's right end, from 1";
            Unreadable::new(format!("`{}` is not a position", excerpt(text)), fix)
        })
    };
    let mut handle =
        WrittenHandle { position: position.map(number).transpose()?, ..WrittenHandle::default() };
    match rule.map(|text| (text, lexicon.rule(text))) {
        // Where digits are terminals, `01` is a right side and no number.
        Some((text, _)) if text.len() > 1 && text.starts_with('0') && lexicon.splits(text) => {
            handle.body = lexicon.symbols(text).ok()
        }
        Some((_, Ok(rule))) => handle.rule = Some(rule),
        Some((text, Err(unreadable))) => handle.body = Some(lexicon.symbols(text).map_err(|_| unreadable)?),
        None => {}
    }
    Ok(Find::new(Answer::Handle(handle, rule.map(|text| excerpt(text).into_owned())), Vec::new()))
}
