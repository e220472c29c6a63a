//! Answers about a rule: its contexts, or that it is the handle.

use crate::document::Block;
use crate::notation::{Answer, Form, Lexicon, WrittenHandle, excerpt, find_arrow};
use crate::reading::assemble::pairs;
use crate::reading::find::{Context, Find, Standing};
use crate::reading::page::{Piece, Text, passages, texts, transposed};
use crate::reading::prose::{has_dot, is_formula, unnumbered, word_count};
use crate::reading::survey::phrases::{cuts, is_known, is_punctuated, item_starts};
use crate::reading::words::{HANDLE, after_word, mentions, word_starts};

/// `A -> x y : expression`, `contexts(A -> x y) = expression`, `2: expression`, or a row of two cells.
pub(crate) fn find_contexts(context: Context<'_>, pieces: &[Piece<'_>]) -> Vec<Find> {
    let lexicon = context.lexicon;
    let (mut written, mut blocks, mut faults) = (Vec::new(), Vec::new(), Vec::new());
    for line in texts(lexicon, pieces) {
        let text = line.text.as_str();
        let spelled = |&start: &usize| {
            cuts(&text[start..]).find_map(|(rule, rest)| {
                let rest = rest
                    .strip_prefix(')')
                    .filter(|_| text[..start].trim_end().ends_with('('))
                    .unwrap_or(rest);
                let expression = rest.trim_start().strip_prefix([':', '=']).or(rest.strip_prefix("  "));
                let expression = expression
                    .or(Some(rest).filter(|rest| rest.trim_start().starts_with('{') || rest.is_empty()));
                Some((rule, expression?.trim())).filter(|_| is_known(lexicon, rule, Form::Rule))
            })
        };
        let numbered = || text.split_once([':', '=']).filter(|(number, _)| lexicon.rule(number).is_ok());
        let starts = item_starts(lexicon, text, Form::Rule);
        match starts.first().map_or_else(numbered, spelled) {
            Some((_, "")) => {}
            Some((rule, expression)) => {
                written.push((line.place, rule.to_owned(), expression.trim().to_owned()));
                blocks.push(line.block);
            }
            None if context.is_labelled
                && !written.is_empty()
                && !starts.is_empty()
                && !has_dot(text)
                && is_formula(lexicon, text) =>
            {
                faults.push(
                    context.fault(line.place, format!("`{}` is not a rule with its contexts", excerpt(text))),
                );
            }
            None => {}
        }
    }
    let mut find = pairs::contexts(context, written).in_blocks(blocks);
    find.faults.append(&mut faults);
    Vec::from_iter((!find.blocks.is_empty()).then_some(find))
}

/// `9,5`, `<F -> id, 5>`, or a rule and a position that words introduce.
pub(crate) fn find_handles(context: Context<'_>, pieces: &[Piece<'_>]) -> Vec<Find> {
    let lexicon = context.lexicon;
    let mut finds = Vec::new();
    for passage in passages(pieces) {
        let mut lines = texts(lexicon, passage);
        if let [piece @ Piece { block: Block::Grid(grid), .. }] = passage {
            lines.extend(piece.rows(lexicon, transposed(grid).rows.iter().map(Vec::as_slice)));
        }
        lines.retain(|line| line.text.len() < 400);
        let is_spoken = lines.iter().any(|line| mentions(&line.text, HANDLE));
        let standing = if is_spoken { Standing::Plain } else { Standing::Bare };
        let whole = |line: &Text| {
            let mut handles = word_starts(line.text.trim_end_matches('.'))
                .take(60)
                .filter_map(|start| lexicon.handle(start).ok()?);
            let handle = handles.find(|handle| handle.position.is_some())?;
            Some(Find::new(Answer::Handle(handle, None), Vec::new()).in_blocks([line.block]))
        };
        let wholes: Vec<Find> = lines.iter().filter_map(whole).collect();
        let found = if wholes.is_empty() { in_words(context, &lines) } else { wholes };
        finds.extend(found.into_iter().map(|find| find.standing(standing)));
    }
    finds
}

/// A handle for each rule and position that the lines speak of.
fn in_words(context: Context<'_>, lines: &[Text]) -> Vec<Find> {
    let lexicon = context.lexicon;
    let said = |read: &dyn Fn(&str) -> Option<&str>| {
        let mut found: Vec<Option<(&Text, &str)>> = lines
            .iter()
            .filter_map(|line| Some(Some((line, read(line.text.trim_end_matches(['.', '。']))?))))
            .take(8)
            .collect();
        found.dedup_by_key(|each| each.map(|(_, text)| text));
        found.extend(found.is_empty().then_some(None));
        found
    };
    let positions = said(&|text| {
        number_after(text, &["positions", "position", "pos", "index", "at", "位置"])
            .filter(|_| !context.wanted.is_brief)
    });
    let mut rules = said(&|text| {
        let is_said = mentions(text, HANDLE)
            || mentions(text, &["rule", "production", "reduce", "position"])
            || lines.len() < 3;
        rule_in(lexicon, text).filter(|_| is_said).or(number_after(text, &["rule", "production"]))
    });
    if rules[0].is_none() {
        let is_form = |text: &&str| {
            lexicon.symbols(text).is_ok_and(|body| !body.is_empty() && !context.wanted.about.contains(&body))
        };
        rules = said(&|text| {
            let after = word_starts(text).filter_map(|start| after_word(start, HANDLE)).last();
            let body = after.and_then(|rest| word_starts(rest).find(is_form));
            // A few words may point at the handle: "the first a".
            let last = text
                .rsplit_once(' ')
                .filter(|(words, _)| word_count(lexicon, words) < 3 && !is_formula(lexicon, words));
            body.or(Some(unnumbered(text)).filter(is_form)).or(last.map(|(_, last)| last).filter(is_form))
        });
    }
    let has_number =
        |line: &&Text| unnumbered(&line.text).contains(|c: char| c.is_ascii_digit() && !lexicon.uses(c));
    let find = |rule: Option<(&Text, &str)>, position: Option<(&Text, &str)>| {
        let [rule_text, position_text] = [rule, position].map(|part| part.map(|(_, text)| text));
        let mut find =
            pairs::handle(lexicon, rule_text, position_text).ok().filter(|_| rule.or(position).is_some())?;
        let is_unplaced = position.is_none()
            && !context.wanted.is_brief
            && rule_text.is_some_and(|text| text.parse::<u32>().is_err());
        let unclear = lines.iter().find(has_number).filter(|_| is_unplaced);
        find.faults.extend(unclear.map(|line| {
            context.fault(line.place, "it is not clear whether this gives the handle's position")
        }));
        if let (Some((line, _)), Answer::Handle(WrittenHandle { body: Some(body), .. }, _)) =
            (rule, &find.answer)
            && lexicon.grammar().rules().all(|rule| lexicon.grammar().rule(rule).body[..] != body[..])
        {
            let cause = "this is the right side of no rule, so the handle may be marked in some other way";
            find.doubts.push(context.fault(line.place, cause));
        }
        Some(find.in_blocks([rule, position].into_iter().flatten().map(|(line, _)| line.block)))
    };
    rules
        .iter()
        .flat_map(|&rule| positions.iter().filter_map(move |&position| find(rule, position)))
        .collect()
}

/// The first rule of the grammar in `text`. A step of a derivation, `S => B B`, is written as a rule may be.
fn rule_in<'t>(lexicon: &Lexicon, text: &'t str) -> Option<&'t str> {
    let is_step = |start: usize| {
        find_arrow(&text[start..]).is_some_and(|(at, _)| text[start + at..].starts_with(['=', '⇒', '⟹']))
    };
    let start = item_starts(lexicon, text, Form::Rule).into_iter().find(|&start| !is_step(start))?;
    // Alternatives are the grammar, written out again.
    if text[start..].contains('|') && !lexicon.uses('|') {
        return None;
    }
    cuts(&text[start..])
        .map(|(rule, _)| rule)
        .find(|rule| !is_punctuated(lexicon, rule) && is_known(lexicon, rule, Form::Rule))
}

/// The number that follows one of `words` in `text`.
fn number_after<'t>(text: &'t str, words: &[&str]) -> Option<&'t str> {
    word_starts(text).find_map(|start| {
        let rest = after_word(start, words)?.trim_start_matches([' ', ':', '=', '(', '#', '.']);
        let rest = after_word(rest, &["is", "为", "是"]).map_or(rest, str::trim_start);
        // Of a range, `2-3`, the end counts.
        let end = rest.split_once('-').filter(|(start, _)| start.trim().parse::<u32>().is_ok());
        let rest = end.map_or(rest, |(_, end)| end.trim_start());
        Some(&rest[..rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len())])
            .filter(|number| !number.is_empty())
    })
}
