//! Sets that are written as equations, such as `FIRST(A) = FIRST(B) = {x, y}`.

use super::definition::{Definition, LONGEST_LINE, MEMORY, words};
use crate::grammar::Symbol;
use crate::notation::Lexicon;
use crate::reading::find::Context;
use crate::reading::page::{Text, is_close};
use crate::reading::words::{SAME, after_word, mentions, word_starts};

/// The symbols in `FIRST(A)`, `FIRST(B c)` or `FIRST of A:`, and the text after the call.
pub(super) fn call<'t>(lexicon: &Lexicon, text: &'t str, words: &[&str]) -> Option<(Vec<Symbol>, &'t str)> {
    let rest = after_word(text, words)?.trim_start_matches(['_', '1', ' ']);
    let Some(inside) = rest.strip_prefix(['(', '[']) else {
        let name = after_word(rest, &["of", "de"]).map_or(rest, str::trim_start);
        let is_defined = |(symbol, rest): &(Symbol, &str)| {
            symbol.nonterminal().is_some() && rest.trim_start().starts_with([':', '='])
        };
        return lexicon
            .symbols_at(name)
            .into_iter()
            .find(is_defined)
            .map(|(symbol, rest)| (vec![symbol], rest));
    };
    let mut ends =
        inside.match_indices([')', ']']).take(4).map(|(end, _)| (inside[..end].trim(), &inside[end + 1..]));
    let is_balanced = |argument: &str| {
        argument.len() == 1 || argument.matches('(').count() <= argument.matches(')').count()
    };
    ends.find_map(|(argument, rest)| {
        Some((lexicon.split(argument).ok().filter(|_| !argument.is_empty() && is_balanced(argument))?, rest))
    })
}

/// Whether the equation on one line goes on in the next.
pub(super) fn runs_on(lexicon: &Lexicon, above: &Text, below: &Text) -> bool {
    let is_unclosed = !lexicon.uses('{') && above.text.matches('{').count() > above.text.matches('}').count();
    let closes = below.text.split('{').next().is_some_and(|start| start.contains('}'));
    above.passage == below.passage
        && is_close(above.block, below.block)
        && (below.text.starts_with(['=', '∪'])
            || (above.text.ends_with(['=', '∪']) && below.text.starts_with(['{', '∅']))
            || (is_unclosed && closes))
}

/// `FIRST(A) = FIRST(B) = … = {x, y}`, once or several times in a line.
pub(super) fn equations(context: Context<'_>, line: &Text, definitions: &mut Vec<Definition>) {
    let (lexicon, (own, other), text) = (context.lexicon, words(context), line.text.as_str());
    let opens = |start: &&str| {
        let before = text[..text.len() - start.len()].trim_end();
        let is_operand = before.ends_with(['=', '∪', '∩', '+', '-', '\\', '⊆', '⊇', 'U'])
            && !before.ends_with(", +")
            && before.len() > 1;
        let is_listed = |rest: &str| {
            rest.strip_prefix(',').is_some_and(|rest| call(lexicon, rest.trim_start(), own).is_some())
        };
        let defines = |(_, rest): (_, &str)| {
            rest.trim_start().starts_with(['=', ':', '{']) || rest.starts_with("  ") || is_listed(rest)
        };
        !is_operand && call(lexicon, start, own).or(call(lexicon, start, other)).is_some_and(defines)
    };
    let define = |of, members| Definition::new(line, of, members);
    let opening = call(lexicon, text, own).filter(|(_, rest)| !rest.trim_matches([' ', '=', ':']).is_empty());
    definitions.extend(opening.map(|(of, _)| define(of, None)));
    let starts: Vec<usize> = word_starts(text).filter(opens).map(|start| text.len() - start.len()).collect();
    // The calls before the last in `FOLLOW(T), FOLLOW(F) = {…}` stay here.
    let mut names = Vec::new();
    for (index, &start) in starts.iter().enumerate() {
        let mut rest = text[start..starts.get(index + 1).copied().unwrap_or(text.len())].trim_end();
        if let Some((name, ",")) = call(lexicon, rest, own) {
            names.push(name);
            continue;
        }
        let listed = names.len();
        while let Some((name, after)) = call(lexicon, rest, own) {
            let set = after.trim_start();
            rest = match set
                .strip_prefix(['=', ':'])
                .or((names.len() == listed || set.is_empty()).then_some(set))
            {
                Some(set) => set.trim_start(),
                None if set.starts_with([',', ';', '.']) => "",
                None => break,
            };
            names.push(name);
        }
        let members = match final_set(lexicon, rest) {
            // `FOLLOW(F) = FOLLOW(T)` takes the set that was given for T.
            "" => names
                .last()
                .filter(|_| names.len() > listed + 1)
                .and_then(|last| given(definitions, last))
                .map(str::to_owned),
            set if mentions(set, own) || mentions(set, other) => worked_out(context, set, definitions),
            set if lexicon.whole_symbol("and").is_none() => Some(set.replace(" and ", ", ")),
            set => Some(set.to_owned()),
        };
        definitions
            .extend(names.drain(..).filter(|_| members.is_some()).map(|of| define(of, members.clone())));
    }
}

fn given<'d>(definitions: &'d [Definition], of: &[Symbol]) -> Option<&'d str> {
    definitions
        .iter()
        .rev()
        .take(MEMORY)
        .filter(|each| each.of == of)
        .find_map(|each| each.members.as_deref())
}

/// The value of `FIRST(B) = b, c`, or of a union such as `FOLLOW(E) ∪ {*}` whose sets have been given.
fn worked_out(context: Context<'_>, text: &str, definitions: &[Definition]) -> Option<String> {
    let (lexicon, (own, other)) = (context.lexicon, words(context));
    if let Some(value) = call(lexicon, text, other).and_then(|(_, rest)| rest.trim_start().strip_prefix('='))
    {
        return lexicon.members(value).is_ok().then(|| value.to_owned());
    }
    let text = after_word(text, SAME).map_or(text, |rest| rest.trim_start().trim_start_matches("as "));
    let operand = |text: &'_ str| match call(lexicon, text, own) {
        Some((of, "")) => given(definitions, &of).map(str::to_owned),
        _ => Some(text.to_owned())
            .filter(|text| text.starts_with('{') && text.ends_with('}') && !mentions(text, other)),
    };
    let union = text.split('∪').map(str::trim).map(operand).collect::<Option<Vec<_>>>()?.join(" ∪ ");
    (union.len() <= LONGEST_LINE).then_some(union)
}

/// The last set in a chain of equals signs or in a row of rounds, without the remark or the punctuation after it.
fn final_set<'t>(lexicon: &Lexicon, text: &'t str) -> &'t str {
    let text =
        text.split_once("  ").filter(|(round, _)| lexicon.is_nothing(round)).map_or(text, |(_, later)| {
            if lexicon.members(later).is_ok() { later.trim_start() } else { text }
        });
    let last = text
        .rmatch_indices('=')
        .map(|(at, _)| text[at + 1..].trim_start())
        .find(|set| set.starts_with(['{', '∅']));
    let set = last.unwrap_or(text);
    let adds_members = |tail: &str| {
        let tail = tail.trim_matches([',', ';', '.', ' ']);
        tail.contains('∪') || (!tail.is_empty() && lexicon.splits(tail))
    };
    match set.rfind('}').filter(|_| set.starts_with('{')) {
        Some(end) if !adds_members(&set[end + 1..]) => &set[..=end],
        _ => set.strip_suffix([';', ',', '.']).filter(|rest| !rest.ends_with([' ', ','])).unwrap_or(set),
    }
}
