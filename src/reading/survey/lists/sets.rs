//! FIRST and FOLLOW sets: equations, lists and grids.

use crate::document::{Block, Cell, Fault, Grid, Line};
use crate::grammar::Symbol;
use crate::notation::{Answer, Lexicon, Shape, WrittenMembers, find_arrow, print};
use crate::reading::assemble::sets::{set, take_epsilon_from_nullable};
use crate::reading::find::{Context, Find, Standing};
use crate::reading::page::{Piece, Text, delimited, is_close, runs, text_at, texts, transposed};
use crate::reading::prose::{is_formula, is_nonterminal, unnumbered};
use crate::reading::words::{
    FIRST, FOLLOW, NULLABLE, OTHERWISE, YES, after_word, is_one_of, mentions, word_starts,
};

/// The longest line that is searched for equations.
const LONGEST_LINE: usize = 2_000;

/// How many earlier definitions are searched for a set that a later one refers to.
const MEMORY: usize = 200;

/// What one line or cell says that a set holds. `None` is a set that is spoken of in a way that is not understood.
#[derive(Clone)]
struct Definition {
    line: Text,
    of: Vec<Symbol>,
    members: Option<String>,
    /// Whether something says that it is a set of the wanted kind.
    is_plain: bool,
    /// Whether the words above offer it beside an earlier one.
    is_alternative: bool,
}

/// The words for the wanted kind of set, and those for the other.
fn words(context: Context<'_>) -> (&'static [&'static str], &'static [&'static str]) {
    if context.wanted.shape == Shape::First { (FIRST, FOLLOW) } else { (FOLLOW, FIRST) }
}

pub(crate) fn find(context: Context<'_>, pieces: &[Piece<'_>]) -> Result<Vec<Find>, Fault> {
    let (lexicon, (own, other)) = (context.lexicon, words(context));
    let mut definitions: Vec<Definition> = Vec::new();
    // Which kind the last heading or sentence spoke of.
    let mut is_own = None;
    for run in runs(pieces) {
        let lines: Vec<&Line> = run.iter().filter_map(|piece| piece.block.as_line()).collect();
        let mut skipped = 0;
        for (at, piece) in run.iter().enumerate() {
            // A grid may also be typed as lines, with commas or the like between its cells.
            let is_header = |line: &&&Line| {
                !line.text.contains(['(', '=']) && line.text.len() < 80 && mentions(&line.text, own)
            };
            let count = lines.get(at).filter(is_header).map_or(0, |_| {
                1 + lines[at + 1..].iter().take(MEMORY).take_while(|line| !line.after_gap).count()
            });
            let typed = delimited(context.limits, lines.get(at..at + count).unwrap_or_default())?;
            let mut grids: Vec<Grid> = typed
                .into_iter()
                .filter(|grid| grid.rows.iter().all(|row| row.len() == grid.width()))
                .collect();
            if let Block::Grid(grid) = piece.block {
                grids.extend([grid.clone(), transposed(grid)]);
            }
            if let Some(column) = grids.iter().find_map(|grid| column(context, piece, grid)) {
                definitions.extend(column);
                skipped = at + count.max(1);
            }
            for line in texts(lexicon, &[*piece])
                .into_iter()
                .filter(|line| at >= skipped && line.text.len() <= LONGEST_LINE)
            {
                let (others, last) = listed_names(lexicon, unnumbered(&line.text));
                if line.text.contains(['(', '['])
                    && word_starts(&line.text)
                        .any(|text| call(lexicon, text, own).or(call(lexicon, text, other)).is_some())
                {
                    equations(context, &line, &mut definitions);
                } else if let Some((name, members)) = labelled_set(lexicon, last) {
                    let define = |name| Definition {
                        line: line.clone(),
                        of: vec![name],
                        members: Some(members.to_owned()),
                        is_plain: is_own.is_some(),
                        is_alternative: false,
                    };
                    definitions.extend(
                        others.into_iter().chain([name]).filter(|_| is_own != Some(false)).map(define),
                    );
                } else if let [of_own, of_other] = [own, other].map(|words| mentions(&line.text, words))
                    && of_own != of_other
                {
                    is_own = Some(of_own);
                }
            }
        }
    }
    let offers = pieces.iter().filter(|piece| {
        piece.block.as_line().is_some_and(|line| after_word(&line.text, OTHERWISE).is_some())
    });
    for offer in offers {
        let below = definitions.partition_point(|each| each.line.block < offer.index);
        let next = definitions[below..].iter_mut().find(|each| each.members.is_some());
        next.into_iter().for_each(|next| next.is_alternative = true);
    }
    definitions.retain(|each| {
        matches!(each.of[..], [Symbol::Nonterminal(_)]) || context.wanted.about.contains(&each.of)
    });
    let mut finds = gathered(context, pieces, definitions);
    finds.iter_mut().for_each(|find| take_epsilon_from_nullable(context, find));
    Ok(finds)
}

/// The sets of one answer, each with its latest definition and what could not be read in it.
type Gathering = Vec<(Definition, WrittenMembers, Vec<Fault>)>;

/// Sets grow as the work goes on, so a later one that holds an earlier one replaces it. Any other second definition
/// opens another answer, as does one that comes after a table, an automaton or a trace.
fn gathered(context: Context<'_>, pieces: &[Piece<'_>], definitions: Vec<Definition>) -> Vec<Find> {
    let (mut finds, mut open, mut blocks): (Vec<Find>, Gathering, Vec<usize>) = Default::default();
    let mut close = |open: Gathering, blocks: Vec<usize>| {
        let is_plain = open.iter().any(|(definition, ..)| definition.is_plain);
        let (mut sets, mut faults) = (Vec::new(), Vec::new());
        for (definition, written, unread) in open {
            let name = || print::form(context.lexicon.grammar(), &definition.of);
            let is_unclear = definition.members.is_none() && context.wanted.about.contains(&definition.of);
            faults.extend(is_unclear.then(|| {
                context.fault(
                    definition.line.place,
                    format!("it is not clear what the set of `{}` holds", name()),
                )
            }));
            faults.extend(unread);
            sets.extend(definition.members.map(|_| written));
        }
        let standing = if is_plain { Standing::Plain } else { Standing::Bare };
        finds.extend(
            (!sets.is_empty())
                .then(|| Find::new(Answer::Sets(sets), faults).in_blocks(blocks).standing(standing)),
        );
    };
    let taken_above = |block: usize| block - pieces.partition_point(|piece| piece.index < block);
    for definition in definitions {
        let mut faults = Vec::new();
        let written = set(
            context,
            definition.of.clone(),
            definition.members.as_deref().map(|text| (definition.line.place, text)),
            &mut faults,
        );
        let earlier = open.iter().position(|(earlier, ..)| earlier.of == definition.of);
        let is_close = blocks.last().is_some_and(|&last| is_close(last, definition.line.block));
        let is_near = is_close
            && blocks.last().map(|&last| taken_above(last)) == Some(taken_above(definition.line.block))
            && !definition.is_alternative
            && open.iter().any(|(earlier, ..)| earlier.line.passage == definition.line.passage);
        let is_complete =
            context.wanted.about.iter().all(|of| open.iter().any(|(earlier, ..)| earlier.of == *of));
        let replaces = |&at: &usize| {
            let mut both = written.members.clone();
            both.absorb(&open[at].1.members);
            let is_unclear = open[at].0.members.is_none();
            is_near && (both == written.members || !open[at].2.is_empty()) || (is_unclear && is_close)
        };
        let is_mention = |at: usize| {
            definition.members.is_none() || (is_near && !faults.is_empty() && open[at].2.is_empty())
        };
        if earlier.is_some_and(is_mention) {
            continue;
        }
        let replaced = earlier.filter(replaces);
        let changes_manner = open.last().is_some_and(|(last, ..)| {
            last.is_plain != definition.is_plain && last.line.block + 1 < definition.line.block
        });
        if replaced.is_none() && (earlier.is_some() || (is_complete && !is_near) || changes_manner) {
            close(std::mem::take(&mut open), std::mem::take(&mut blocks));
        }
        blocks.push(definition.line.block);
        match replaced {
            Some(at) => open[at] = (definition, written, faults),
            None => open.push((definition, written, faults)),
        }
    }
    close(open, blocks);
    finds
}

/// The nonterminals that open `A, B, C…` but for the last, and the text from that one on.
fn listed_names<'t>(lexicon: &Lexicon, mut text: &'t str) -> (Vec<Symbol>, &'t str) {
    let mut names = Vec::new();
    while let Some((name, rest)) = text.split_once(',').filter(|(name, _)| is_nonterminal(lexicon, name)) {
        names.extend(lexicon.symbol(name));
        text = rest.trim_start();
    }
    (names, text)
}

/// The symbols in `FIRST(A)` or `FIRST(B c)`, and the text after the call.
fn call<'t>(lexicon: &Lexicon, text: &'t str, words: &[&str]) -> Option<(Vec<Symbol>, &'t str)> {
    let inside = after_word(text, words)?.trim_start_matches(['_', '1', ' ']).strip_prefix(['(', '['])?;
    let mut ends =
        inside.match_indices([')', ']']).take(4).map(|(end, _)| (inside[..end].trim(), &inside[end + 1..]));
    let is_balanced = |argument: &str| {
        argument.len() == 1 || argument.matches('(').count() <= argument.matches(')').count()
    };
    ends.find_map(|(argument, rest)| {
        Some((lexicon.split(argument).ok().filter(|_| !argument.is_empty() && is_balanced(argument))?, rest))
    })
}

/// The column under FIRST or FOLLOW, if the grid has either. It is empty if the grid has only the other.
fn column(context: Context<'_>, piece: &Piece<'_>, grid: &Grid) -> Option<Vec<Definition>> {
    let (lexicon, (own, other)) = (context.lexicon, words(context));
    let under = |row: &[Cell], words| {
        let calls = row.iter().filter(|cell| call(lexicon, &cell.text, words).is_some()).count();
        row.iter()
            .position(|cell| mentions(&cell.text, words) && !cell.text.contains(['=', '+']) && calls < 2)
    };
    let top = grid
        .rows
        .iter()
        .take(3)
        .position(|row| under(row, own).or(under(row, other)).is_some_and(|column| column > 0))?;
    let names = |cell: &Cell| -> Option<Vec<Vec<Symbol>>> {
        let (others, last) = listed_names(lexicon, &cell.text);
        let last = lexicon
            .symbols(last)
            .ok()
            .filter(|of| matches!(of[..], [Symbol::Nonterminal(_)]) || context.wanted.about.contains(of))?;
        Some(others.into_iter().map(|name| vec![name]).chain([last]).collect())
    };
    let rows: Vec<_> = grid.rows[top + 1..]
        .iter()
        .filter_map(|row| Some((row.iter().take(2).find_map(names)?, row)))
        .collect();
    // Another grammar's grid may share a name or two with this one.
    let unknown = grid.rows[top + 1..].iter().filter(|row| {
        text_at(row, 0).starts_with(char::is_uppercase) && lexicon.symbols(text_at(row, 0)).is_err()
    });
    let is_foreign = unknown.count() > rows.len();
    // Some books keep ε out of FIRST, and give it a column of its own.
    let nullable = under(&grid.rows[top], NULLABLE)
        .filter(|_| context.wanted.shape == Shape::First && lexicon.grammar().first_epsilon());
    let column = under(&grid.rows[top], own)
        .filter(|&column| rows.iter().any(|(_, row)| !text_at(row, column).is_empty()))
        .filter(|_| !is_foreign);
    let mut definitions = Vec::new();
    for ((names, row), column) in rows.iter().zip(column.into_iter().cycle()) {
        let line = piece.text(lexicon, &text_at(row, column).replace('\n', " "), row[0].place);
        let members = match nullable.is_some_and(|nullable| is_one_of(text_at(row, nullable), YES)) {
            true if lexicon.is_nothing(&line.text) => print::EPSILON.to_owned(),
            true => format!("{} ∪ {}", line.text, print::EPSILON),
            false => line.text.clone(),
        };
        definitions.extend(names.iter().map(|of| Definition {
            line: line.clone(),
            of: of.clone(),
            members: Some(members.clone()),
            is_plain: true,
            is_alternative: false,
        }));
    }
    (!rows.is_empty()).then_some(definitions)
}

/// `A = {x, y}`, `A: x y`, or a row of two cells. `A -> x y` is a rule, unless braces follow.
fn labelled_set<'t>(lexicon: &Lexicon, text: &'t str) -> Option<(Symbol, &'t str)> {
    let mut names = lexicon.symbols_at(text).into_iter().filter(|(symbol, _)| symbol.nonterminal().is_some());
    let (name, set) = names.find_map(|(name, rest)| {
        let start = rest.trim_start();
        let set = match find_arrow(start).filter(|&(at, _)| at == 0).map(|(_, end)| start[end..].trim_start())
        {
            Some(set) => Some(set).filter(|set| set.starts_with('{') && !lexicon.uses('{')),
            None => start
                .strip_prefix([':', '='])
                .filter(|set| !rest.starts_with("  ") || set.starts_with(' '))
                .or(rest.strip_prefix("  "))
                .or(Some(start).filter(|set| set.starts_with('{'))),
        };
        Some((name, set?.trim()))
    })?;
    let set = set
        .strip_prefix('[')
        .and_then(|set| set.strip_suffix(']'))
        .filter(|_| !lexicon.uses('['))
        .unwrap_or(set);
    let is_set = set.starts_with('{')
        || (is_formula(lexicon, set) && find_arrow(set).is_none())
        || lexicon.members(set).is_ok();
    (!set.is_empty() && is_set).then_some((name, set))
}

/// `FIRST(A) = FIRST(B) = … = {x, y}`, once or several times in a line.
fn equations(context: Context<'_>, line: &Text, definitions: &mut Vec<Definition>) {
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
    let define =
        |of, members| Definition { line: line.clone(), of, members, is_plain: true, is_alternative: false };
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
    let operand = |text: &'_ str| match call(lexicon, text, own) {
        Some((of, "")) => given(definitions, &of).map(str::to_owned),
        _ => Some(text.to_owned())
            .filter(|text| text.starts_with('{') && text.ends_with('}') && !mentions(text, other)),
    };
    let union = text.split('∪').map(str::trim).map(operand).collect::<Option<Vec<_>>>()?.join(" ∪ ");
    (union.len() <= LONGEST_LINE).then_some(union)
}

/// The last set in a chain of equals signs, without the remark or the punctuation after it.
fn final_set<'t>(lexicon: &Lexicon, text: &'t str) -> &'t str {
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
