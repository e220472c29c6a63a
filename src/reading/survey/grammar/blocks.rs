//! Finds the rules among a passage's lines, and groups them into the blocks in which they were written.

use crate::document::{Block, Place};
use crate::grammar::WrittenRule;
use crate::notation::words::DOTS;
use crate::notation::written_grammar::{Expander, Names, Statement, Token, Vocabulary, statements};
use crate::notation::{Lexicon, find_arrow};
use crate::reading::page::{Piece, Text};

/// One head with its alternatives, as it stands on a line and on the lines that go on with it.
#[derive(Clone, Debug)]
pub(super) struct Definition {
    /// Those of the head, and then those that stand for its EBNF.
    pub rules: Vec<WrittenRule>,
    /// The page's blocks that it was read from.
    pub blocks: Vec<usize>,
    pub place: Place,
    /// How many of its symbols are known, and how many are not.
    pub known: usize,
    pub unknown: usize,
    /// Whether a sign was read as a symbol that may be notation.
    pub has_doubtful_sign: bool,
}

impl Definition {
    pub fn head(&self) -> &str {
        &self.rules[0].head
    }

    pub fn has_bars(&self) -> bool {
        self.rules.get(1).is_some_and(|second| second.head == self.head())
    }

    pub fn has_ebnf(&self) -> bool {
        self.rules.iter().any(|rule| rule.head != self.head())
    }
}

/// The rules of a passage.
#[derive(Default)]
pub(super) struct Written {
    /// Words or a blank line stand between one block and the next.
    pub blocks: Vec<Vec<Definition>>,
    /// The lines that start as rules do and go on as prose.
    pub passed_over: Vec<Place>,
    pub has_prose: bool,
}

/// A statement with the lines that go on with it.
struct Draft<'t> {
    head: &'t str,
    /// The right sides of its lines, with bars between them.
    right: Option<String>,
    lines: Vec<&'t Text>,
    /// How many statements stand before it on its line.
    column: usize,
    after_prose: bool,
}

impl Draft<'_> {
    fn right(&self) -> &str {
        self.right.as_deref().unwrap_or_default()
    }

    fn go_on(&mut self, joint: &str, more: &str) {
        match &mut self.right {
            Some(right) => right.extend([joint, more]),
            None => self.right = Some(more.to_owned()),
        }
    }
}

/// The passage's lines. Rules that were lined up with spaces may have been taken for a grid.
pub(super) fn lines(lexicon: &Lexicon, pieces: &[Piece<'_>]) -> Vec<Text> {
    let mut lines = Vec::new();
    for piece in pieces {
        match piece.block {
            Block::Line(line) => lines.push(piece.line(lexicon, line)),
            Block::Grid(grid) => {
                let is_table = grid.lines.iter().all(|line| line.text.starts_with('|'))
                    && (grid.lines.is_empty()
                        || grid.lines.iter().any(|line| find_arrow(&line.text).is_some()));
                match is_table {
                    true => lines.extend(piece.rows(lexicon, grid.rows.iter().map(Vec::as_slice))),
                    false => lines.extend(grid.lines.iter().map(|line| piece.line(lexicon, line))),
                }
            }
            _ => {}
        }
    }
    lines
}

pub(super) fn written(vocabulary: Vocabulary<'_>, lines: &[Text]) -> Written {
    let lexicon = vocabulary.lexicon;
    let mut has_prose = false;
    let mut drafts = drafts(lexicon, lines, false, &mut has_prose);
    let is_loose = drafts.is_empty();
    if is_loose {
        has_prose = false;
        drafts = self::drafts(lexicon, lines, true, &mut has_prose);
    }
    let heads: Vec<&str> = drafts.iter().map(|draft| draft.head).collect();
    let mut names =
        Names::new(vocabulary, &heads, &drafts.iter().map(|draft| draft.right()).collect::<Vec<_>>());
    if has_prose && !is_loose {
        add_aliases(&mut names, lines);
    }
    let mut expander = Expander::new(&names);
    let mut written = Written { has_prose, ..Written::default() };
    for run in drafts.chunk_by_mut(|_, next| !next.after_prose) {
        // Grammars that stand side by side are read one after the other.
        run.sort_by_key(|draft| draft.column);
        let tokens: Vec<Vec<Token>> =
            run.iter().map(|draft| without_remark(names.tokens(draft.right()))).collect();
        if tokens.iter().any(|tokens| is_item_or_schema(tokens)) {
            written.has_prose = true;
            continue;
        }
        // Where every rule is a paragraph, a blank line means nothing.
        let gaps_count = run.iter().skip(1).any(|draft| !draft.lines[0].after_gap);
        let mut opens = true;
        for (draft, tokens) in run.iter().zip(tokens) {
            let count = |is: fn(&Token) -> bool| tokens.iter().filter(|token| is(token)).count();
            let (known, unknown) =
                (count(|t| matches!(t, Token::Known(_))), count(|t| matches!(t, Token::Unknown(_))));
            let place = draft.lines[0].place;
            let words = count(Token::is_word);
            if (words >= 3 && words >= known) || (is_loose && (unknown > known || tokens.is_empty())) {
                written.passed_over.extend((!is_loose).then_some(place));
                (written.has_prose, opens) = (true, true);
                continue;
            }
            if std::mem::take(&mut opens) || (gaps_count && draft.column == 0 && draft.lines[0].after_gap) {
                written.blocks.push(Vec::new());
            }
            let rules = expander.rules(&names.head(draft.head), &tokens);
            let blocks = draft.lines.iter().map(|line| line.block).collect();
            if let Some(block) = written.blocks.last_mut() {
                let has_doubtful_sign = has_doubtful_sign(&tokens);
                block.push(Definition { rules, blocks, place, known, unknown, has_doubtful_sign });
            }
        }
    }
    written
}

fn drafts<'t>(lexicon: &Lexicon, lines: &'t [Text], is_loose: bool, has_prose: &mut bool) -> Vec<Draft<'t>> {
    let mut cut: Vec<Vec<Statement<'t>>> =
        lines.iter().map(|line| statements(lexicon, &line.text, is_loose)).collect();
    // Beside rules with single arrows, a line with a double one is a derivation.
    let is_double = |statement: &Statement<'_>| statement.arrow.starts_with(['=', '⇒', '⟹']);
    if cut.iter().flatten().any(|statement| statement.head.is_some() && !is_double(statement)) {
        cut.iter_mut().filter(|line| line.iter().any(is_double)).for_each(Vec::clear);
    }
    let mut drafts: Vec<Draft<'t>> = Vec::new();
    let mut after_prose = true;
    for (index, (line, statements)) in lines.iter().zip(&cut).enumerate() {
        let is_one_word = !line.text.contains(' ');
        let opens_next = |next: &Statement<'_>| next.head.is_none() && next.arrow != "|";
        let open = drafts.last_mut().filter(|_| !after_prose);
        match (statements.is_empty(), open) {
            (false, _) => {}
            // As in yacc, a head may stand alone above its colon, and a semicolon below its last alternative.
            _ if is_one_word && cut.get(index + 1).and_then(|next| next.first()).is_some_and(opens_next) => {
                drafts.push(Draft {
                    head: &line.text,
                    right: None,
                    lines: vec![line],
                    column: 0,
                    after_prose,
                });
                after_prose = false;
            }
            (true, Some(open)) if line.text == ";" => open.lines.push(line),
            (true, Some(open)) if wraps(open, line) => {
                open.go_on(" ", &line.text);
                open.lines.push(line);
            }
            _ => (after_prose, *has_prose) = (true, true),
        }
        for (column, statement) in statements.iter().enumerate() {
            let is_yacc = statement.arrow == ":" || is_loose;
            let right = statement.right.strip_suffix(';').filter(|_| is_yacc).unwrap_or(statement.right);
            match (statement.head, drafts.last_mut().filter(|_| !after_prose)) {
                (Some(head), _) => {
                    let after_prose = std::mem::take(&mut after_prose) || statement.is_introduced;
                    drafts.push(Draft {
                        head,
                        right: Some(right.to_owned()),
                        lines: vec![line],
                        column,
                        after_prose,
                    });
                }
                (None, Some(open)) => {
                    open.go_on(" | ", right);
                    open.lines.push(line);
                }
                (None, None) => *has_prose = true,
            }
        }
    }
    drafts
}

/// Whether `line` holds the alternative that the bar at the end of the line above announces. That bar may also be
/// followed by an ε that was lost, and the line by prose.
fn wraps(open: &Draft<'_>, line: &Text) -> bool {
    let is_long_word =
        |word: &&str| word.chars().filter(|c| c.is_lowercase() || *c >= '\u{2e80}').count() > 2;
    let new_words =
        line.text.split(' ').filter(is_long_word).filter(|word| !open.right().contains(word)).count();
    open.right().ends_with('|')
        && !line.after_gap
        && new_words <= 1
        && !line.text.ends_with(':')
        && line.text.chars().all(|c| c < '\u{2e80}')
        && line.text.parse::<u32>().map_or(true, |_| open.right().contains(&line.text))
}

/// Reads `where A' = list'` as giving the head `list'` a second name.
fn add_aliases(names: &mut Names<'_>, lines: &[Text]) {
    for (left, right) in lines.iter().filter_map(|line| line.text.split_once(" = ")) {
        let (left, right) = (left.rsplit(' ').next().unwrap_or(left), right.trim_end_matches('.'));
        let is_primed_name = |name: &str| name.ends_with('\'') && !name.contains(' ');
        if is_primed_name(left) && is_primed_name(right) && names.is_head(right) {
            names.add_alias(left, right);
        }
    }
}

/// The tokens without words that are set off after them, as in `A -> ε  (the base case)`.
fn without_remark(tokens: Vec<(usize, Token)>) -> Vec<Token> {
    let opens =
        |token: &Token| matches!(token, Token::Sign('(', _)) || *token == Token::Known("(".to_owned());
    let mut words = tokens.iter().filter(|(_, token)| token.is_word()).count();
    let mut kept = Vec::new();
    for (at, (spaces, token)) in tokens.iter().enumerate() {
        let is_bracketed = *spaces > 0
            && opens(token)
            && tokens.get(at + 1).is_some_and(|next| next.0 == 0 && next.1.is_word());
        let is_set_off =
            *spaces > 1 && (token.is_word() || matches!(token, Token::Unknown(name) if name.len() > 2));
        if at > 0 && ((is_bracketed && words + spaces > 2) || (is_set_off && words > 1)) {
            break;
        }
        words -= usize::from(token.is_word());
        kept.push(token.clone());
    }
    kept
}

/// Punctuation or an `or` that is no terminal, or terminals that end an alternative as EBNF's `)*` or a list's comma does.
fn has_doubtful_sign(tokens: &[Token]) -> bool {
    let is_stray = |token: &Token| matches!(token, Token::Unknown(name) if name == "or" || !name.contains(char::is_alphanumeric));
    let repeats = |body: &[Token]| match body {
        [.., Token::Known(last)] if last == "," => true,
        [.., Token::Known(closer), Token::Known(sign)] => closer == ")" && ["*", "+", "?"].contains(&&**sign),
        [.., Token::Known(closer), Token::Sign('*' | '+' | '?', _)] => closer == ")",
        _ => false,
    };
    tokens.iter().any(is_stray) || tokens.split(|token| *token == Token::Bar).any(repeats)
}

/// An item has a dot, the textbook's `A -> A α | β` has Greek letters, and a derivation has further arrows.
fn is_item_or_schema(tokens: &[Token]) -> bool {
    let unknown = || {
        tokens.iter().filter_map(|token| if let Token::Unknown(name) = token { Some(&**name) } else { None })
    };
    unknown().any(|name| name == "." || DOTS.contains(&name) || name.contains(['α', 'β', 'γ', 'δ', '→', '⇒']))
}
