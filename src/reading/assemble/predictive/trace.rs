//! The trace of a predictive parser, in the reading under which its steps follow best from one another.

use crate::document::{Fault, plain};
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol};
use crate::notation::{
    Answer, Column, Lexicon, Prediction, RuleReference, StateNames, Unreadable, WrittenAction, WrittenLlStep,
    WrittenLlTrace, excerpt, find_arrow,
};
use crate::reading::assemble::steps::StepText;
use crate::reading::assemble::trace::learn_marker;
use crate::reading::find::{Context, Find, OWN_NUMBERS};
use crate::reading::words::{EXPAND, MATCH, after_word, is_one_of, word_starts};

fn prediction(lexicon: &Lexicon, text: &str) -> Result<Prediction, Unreadable> {
    let text = lexicon.fold(text);
    let read = |text: &str| {
        let text = text.trim();
        let after = |words| word_starts(text).take(12).find_map(|start| after_word(start, words));
        let mut rules = word_starts(text).take(12).filter_map(|start| lexicon.rule(start).ok());
        if find_arrow(text).is_some() {
            return rules.next().or_else(|| lexicon.rule_in(text)).map(|rule| Prediction::Expand(Some(rule)));
        }
        if let Some(rest) = after(MATCH) {
            let rest = rest.trim_start_matches([':', ' ']);
            let inside = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
            let token = lexicon.named(rest).or_else(|| lexicon.named(inside?));
            let is_last = token == Some(lexicon.grammar().end_marker().into());
            return Some(if is_last { Prediction::Accept } else { Prediction::Match(token) });
        }
        match lexicon.step_actions(text, &mut StateNames::default()).as_deref() {
            Ok([WrittenAction::Accept]) => Some(Prediction::Accept),
            Ok([WrittenAction::Error]) => Some(Prediction::Error),
            _ => rules.next().map(Some).or(after(EXPAND).map(|_| None)).map(Prediction::Expand),
        }
    };
    read(&text).or_else(|| read(&lexicon.fold(&plain(&text)))).ok_or_else(|| {
        let fix = "write a rule, as `A -> x y`, or `match x`, `accept` or `error`";
        Unreadable::new(format!("`{}` is not an action", excerpt(&text)), fix)
    })
}

/// The trace in the reading under which most steps follow from the one before.
pub(crate) fn trace(context: Context<'_>, mut rows: Vec<StepText>) -> Find {
    let mut notes: Vec<String> = learn_marker(context.lexicon, &mut rows).into_iter().collect();
    let (lexicon, grammar) = (context.lexicon, context.lexicon.grammar());
    let mut steps: Vec<WrittenLlStep> =
        rows.into_iter().zip(1..).map(|(row, number)| step(lexicon, number, row)).collect();
    steps.retain(|step| step.cells.iter().any(|(_, text)| !text.trim().is_empty()));
    let readings = [(false, false), (true, false), (false, true), (true, true)].map(|(top_is_left, lags)| {
        let mut steps = steps.clone();
        steps
            .iter_mut()
            .filter(|_| top_is_left)
            .flat_map(|step| &mut step.stack)
            .for_each(|stack| stack.reverse());
        let lags =
            lags && steps.first().is_some_and(|first| first.action.is_none() && first.unreadable.is_none());
        if lags {
            move_actions_up(&mut steps);
        }
        (agreement(grammar, &steps), lags, WrittenLlTrace { steps, top_is_left })
    });
    // Otherwise a right side that is pushed in the wrong order would pass for a stack with its top at the other end.
    let marked_side = top_by_marker(lexicon, &steps);
    let readings =
        readings.into_iter().filter(|(.., trace)| marked_side.is_none_or(|left| left == trace.top_is_left));
    let (_, lags, mut trace) = readings.rev().max_by_key(|(agreement, ..)| *agreement).unwrap_or_default();
    if let Some(numbering) = &context.learnt.numbering {
        let mut own = trace.steps.clone();
        for step in &mut own {
            if let Some(Prediction::Expand(Some(rule))) = &mut step.action {
                rule.renumber(numbering);
            }
        }
        if agreement(grammar, &own) > agreement(grammar, &trace.steps) {
            trace.steps = own;
            notes.push(OWN_NUMBERS.to_owned());
        }
    }
    notes.extend(trace.top_is_left.then(|| "The top of the stack is at the left.".to_owned()));
    notes.extend(lags.then(|| "Each action stands on the row that it produced.".to_owned()));
    if learn_matches(&mut trace.steps) {
        notes.push("What stands where a token is matched means `match`.".to_owned());
    }
    let fault = |step: &WrittenLlStep| {
        let unreadable = step.unreadable.as_ref()?;
        Some(Fault::new(step.place, format!("step {}: {}", step.row, unreadable.cause), &unreadable.fix))
    };
    let faults = trace.steps.iter().filter_map(fault).collect();
    Find { notes, ..Find::new(Answer::LlTrace(trace), faults) }
}

/// Whether the top of the stack is at the left, if the end marker always shows the bottom at the same end.
fn top_by_marker(lexicon: &Lexicon, steps: &[WrittenLlStep]) -> Option<bool> {
    let marker = Symbol::from(lexicon.grammar().end_marker());
    let cells = steps.iter().flat_map(|step| &step.cells).filter(|(column, _)| *column == Column::Stack);
    let stacks = cells.filter_map(|(_, text)| lexicon.symbols(text).ok()).filter(|stack| stack.len() > 1);
    let mut sides = stacks.map(|stack| [stack[0], stack[stack.len() - 1]].map(|end| end == marker));
    let first = sides.next().filter(|[left, right]| left != right)?;
    sides.all(|side| side == first).then_some(first[1])
}

fn step(lexicon: &Lexicon, row: usize, StepText { place, cells, .. }: StepText) -> WrittenLlStep {
    let marker = Symbol::from(lexicon.grammar().end_marker());
    let mut step = WrittenLlStep { row, place, ..WrittenLlStep::default() };
    for (column, text) in cells {
        let symbols = || match lexicon.is_nothing(&text) {
            true => Ok(Vec::new()),
            false => {
                lexicon.symbols(&text).map(|all| all.into_iter().filter(|&symbol| symbol != marker).collect())
            }
        };
        let column = if column == Column::Symbols { Column::Stack } else { column };
        let read = match column {
            Column::Stack => symbols().map(|symbols| step.stack = Some(symbols)),
            Column::Input => symbols().map(|symbols| step.input = Some(symbols)),
            Column::Action if text.trim().trim_matches(['-', '—']).is_empty() => Ok(()),
            Column::Action if is_one_of(&text, &["initial", "init", "start"]) => Ok(()),
            Column::Action => right_side(lexicon, &text, step.stack.as_deref())
                .map_or_else(|| prediction(lexicon, &text), Ok)
                .map(|action| step.action = Some(action)),
            _ => continue,
        };
        step.unreadable = step.unreadable.take().or(read.err());
        step.cells.push((column, text));
    }
    step
}

/// An action that gives only the right side of its rule. The head is at one end of the stack, or has no rival.
fn right_side(lexicon: &Lexicon, text: &str, stack: Option<&[Symbol]>) -> Option<Prediction> {
    let (grammar, body) = (lexicon.grammar(), lexicon.symbols(text).ok()?);
    let ends = stack.into_iter().flat_map(|stack| [stack.first(), stack.last()]).flatten();
    let heads: Vec<Nonterminal> = ends.filter_map(|end| end.nonterminal()).collect();
    let mut rules: Vec<_> = grammar.rules().filter(|&rule| grammar.rule(rule).body[..] == body[..]).collect();
    let is_on_stack = |rule: &RuleId| heads.contains(&grammar.rule(*rule).head);
    let has_head = rules.iter().any(is_on_stack);
    if has_head {
        rules.retain(is_on_stack);
    }
    // A terminal alone may as well be the token that is matched.
    let is_matched = stack.is_some_and(|stack| {
        body.len() == 1 && [stack.first(), stack.last()].contains(&body.first()) && !has_head
    });
    let rule = match rules[..] {
        _ if is_matched => return Some(Prediction::Match(Some(body[0]))),
        [] => return None,
        [only] => Some(RuleReference::Written(only)),
        _ => None,
    };
    Some(Prediction::Expand(rule))
}

fn action_text(step: &WrittenLlStep) -> &str {
    step.cells.iter().find(|(column, _)| *column == Column::Action).map_or("", |(_, text)| text.trim())
}

/// The first two letters of the action, which a token after the verb does not change.
fn verb(step: &WrittenLlStep) -> String {
    action_text(step).chars().take(2).flat_map(char::to_lowercase).collect()
}

fn has_unread_action(step: &WrittenLlStep) -> bool {
    step.action.is_none() && step.unreadable.is_some() && step.stack.is_some() && step.input.is_some()
}

fn move_actions_up(steps: &mut Vec<WrittenLlStep>) {
    // An accept stays on the row that the last match produced.
    let keeps_last = matches!(&steps[..], [.., above, last] if last.action == Some(Prediction::Accept) && is_match(above, last));
    let moved = steps.len() - usize::from(keeps_last);
    for index in 0..moved {
        let below = steps[..moved].get_mut(index + 1).map(|below| {
            let unreadable = if has_unread_action(below) { below.unreadable.take() } else { None };
            (below.action, action_text(below).to_owned(), unreadable)
        });
        let (action, text, unreadable) = below.unwrap_or_default();
        let step = &mut steps[index];
        step.action = action;
        step.unreadable = step.unreadable.take().or(unreadable);
        step.cells.retain(|(column, _)| *column != Column::Action);
        step.cells.push((Column::Action, text));
    }
    // Accept and error leave the configuration as it is, so the row that they produced is no further step.
    if let [.., above, last] = &steps[..]
        && (matches!(above.action, Some(Prediction::Accept | Prediction::Error))
            || (has_unread_action(above) && (&above.stack, &above.input) == (&last.stack, &last.input)))
    {
        steps.pop();
    }
}

/// Whether `next` is `step` with one token gone from both the stack and the input.
fn is_match(step: &WrittenLlStep, next: &WrittenLlStep) -> bool {
    let popped = step.stack.as_ref().and_then(|stack| stack.split_last());
    let read = step.input.as_ref().and_then(|input| input.split_first());
    popped.is_some_and(|(top, below)| top.terminal().is_some() && next.stack.as_deref() == Some(below))
        && read.is_none_or(|(_, rest)| next.input.as_deref() == Some(rest))
}

/// In a trace that never says `match`, a blank or one unknown word that stands at every match and nowhere else means it.
fn learn_matches(steps: &mut [WrittenLlStep]) -> bool {
    let pairs = || steps.windows(2).enumerate();
    let mut words = pairs().filter(|(_, pair)| pair[0].action.is_none()).map(|(_, pair)| verb(&pair[0]));
    let own = words.next();
    let is_learnable = steps.iter().any(|step| matches!(step.action, Some(Prediction::Expand(_))))
        && words.all(|word| Some(word) == own)
        && pairs().all(|(_, pair)| is_match(&pair[0], &pair[1]) == pair[0].action.is_none());
    let matches: Vec<usize> =
        pairs().filter(|(_, pair)| is_learnable && pair[0].action.is_none()).map(|(at, _)| at).collect();
    for &at in &matches {
        (steps[at].action, steps[at].unreadable) = (Some(Prediction::Match(None)), None);
    }
    // The language is not a known one then, and a last word with nothing left to parse means accept.
    let is_done = |last: &&mut WrittenLlStep| {
        has_unread_action(last) && [&last.stack, &last.input].iter().all(|left| left.as_deref() == Some(&[]))
    };
    if let Some(last) = steps.last_mut().filter(|_| !matches.is_empty()).filter(is_done) {
        (last.action, last.unreadable) = (Some(Prediction::Accept), None);
    }
    !matches.is_empty()
}

/// How many steps touch only the top of the stack, and how many of those do what their action says.
fn agreement(grammar: &Grammar, steps: &[WrittenLlStep]) -> usize {
    let count = |pair: &[WrittenLlStep]| {
        let (top, below) = pair[0].stack.as_ref()?.split_last()?;
        let pushed = pair[1].stack.as_ref()?.strip_prefix(below)?;
        let is_body = |rule: RuleId| {
            let rule = grammar.rule(rule);
            *top == rule.head.into() && pushed.iter().rev().eq(grammar.without_marker(&rule.body))
        };
        let is_said = match pair[0].action {
            Some(Prediction::Expand(Some(rule))) => rule.resolve(grammar, 0).is_some_and(is_body),
            Some(Prediction::Match(_)) => is_match(&pair[0], &pair[1]),
            _ => false,
        };
        Some(1 + usize::from(is_said))
    };
    steps.windows(2).filter_map(count).sum()
}
