//! Trees in brackets: `[S a [B b]]`, and its relatives `[.S a ]`, `[S [a]]`, `(S a (B b))` and `S(a, B(b))`.

use super::written::{Label, WrittenNode, rule_count};
use crate::notation::{Lexicon, Unreadable, excerpt};

/// How a line of brackets ended.
pub(crate) enum Ending<'t> {
    /// The root was closed, and this text is left.
    Closed(&'t str),
    /// The tree goes on in the next line, if there is one.
    Open,
}

/// Reads one tree, a line at a time.
pub(crate) struct Brackets<'a> {
    lexicon: &'a Lexicon,
    pair: (char, char),
    /// Whether a node's label stands before its bracket, as in `S(a)`.
    is_prefixed: bool,
    /// For each open node, how many of the brackets among its children are terminals that are still open.
    open: Vec<usize>,
    awaits_label: bool,
    nodes: Vec<WrittenNode>,
    /// The nodes that are a comma without quotes, which may only part the others.
    commas: Vec<usize>,
}

impl<'a> Brackets<'a> {
    /// If folded `text` starts with a tree whose root is a nonterminal, a reader for it.
    pub fn at(lexicon: &'a Lexicon, text: &str) -> Option<Self> {
        let is_nonterminal =
            |word: &str| label(lexicon, word).symbol().is_some_and(|each| each.nonterminal().is_some());
        [('[', ']'), ('(', ')')].into_iter().find_map(|pair| {
            let is_prefixed = !text.starts_with(pair.0);
            let inside = if is_prefixed { text } else { text[1..].trim_start() };
            let (root, rest) = word(lexicon, inside, pair);
            // Where brackets are terminals, `( E )` and `E ( E )` are sentential forms.
            let is_terminal = lexicon.uses(pair.0);
            let opens = match is_prefixed {
                true => rest.starts_with(pair.0),
                false => !is_terminal || !text[1..].starts_with(' ') || rest.trim_start().starts_with(pair.0),
            };
            let reader = Self {
                lexicon,
                pair,
                is_prefixed,
                open: Vec::new(),
                awaits_label: false,
                nodes: Vec::new(),
                commas: Vec::new(),
            };
            (opens && is_nonterminal(root)).then_some(reader)
        })
    }

    pub fn read<'t>(&mut self, mut text: &'t str) -> Ending<'t> {
        let (opener, closer) = self.pair;
        loop {
            text = text.trim_start();
            let Some(first) = text.chars().next() else { return Ending::Open };
            let after = &text[first.len_utf8()..];
            if self.awaits_label {
                // In `[[]` and `[]]` the label is itself a bracket.
                let is_bracket = [opener, closer].contains(&first)
                    && self.lexicon.uses(first)
                    && after.starts_with(closer);
                let (name, rest) =
                    if is_bracket { text.split_at(1) } else { word(self.lexicon, text, self.pair) };
                self.push(label(self.lexicon, name));
                self.open.push(0);
                (self.awaits_label, text) = (false, rest);
            } else if first == opener && !self.is_prefixed && self.opens_node(after) {
                (self.awaits_label, text) = (true, after);
            } else if first == closer && self.open.last().is_none_or(|&terminals| terminals == 0) {
                self.open.pop();
                text = after;
                if self.open.is_empty() {
                    return Ending::Closed(text);
                }
            } else if first == opener || first == closer {
                self.push(label(self.lexicon, &text[..1]));
                self.open
                    .last_mut()
                    .into_iter()
                    .for_each(|open| *open = if first == opener { *open + 1 } else { *open - 1 });
                text = after;
            } else {
                text = self.read_word(text);
            }
        }
    }

    /// The tree. Where a comma is a terminal, either all bare commas are, or they part the children. The reading
    /// counts under which more nodes are rules of the grammar.
    pub fn into_nodes(self) -> Vec<WrittenNode> {
        let mut is_separator = vec![false; self.nodes.len()];
        let are_adjacent = |&a: &usize, &b: &usize| b == a + 1 && self.nodes[a].depth == self.nodes[b].depth;
        // Between separators, a comma is a terminal.
        for run in self.commas.chunk_by(are_adjacent) {
            run.iter().step_by(2).for_each(|&comma| is_separator[comma] = true);
        }
        let kept = self.nodes.iter().zip(is_separator).filter(|(_, is_separator)| !is_separator);
        let parted: Vec<WrittenNode> = kept.map(|(node, _)| node.clone()).collect();
        let rules = |nodes| rule_count(nodes, self.lexicon.grammar());
        let are_terminals =
            !self.commas.is_empty() && rules(&self.nodes) + usize::from(!self.is_prefixed) > rules(&parted);
        if are_terminals { self.nodes } else { parted }
    }

    /// Why a tree that is still open is none.
    pub fn unclosed(&self) -> Unreadable {
        let (opener, closer) = self.pair;
        let cause = format!(
            "this tree has {} more `{opener}` than `{closer}`",
            self.open.len() + usize::from(self.awaits_label)
        );
        Unreadable::new(
            cause,
            format!("close every node, and put a terminal `{opener}` or `{closer}` in quotes"),
        )
    }

    /// Why a tree is none if `rest`, which follows its root, closes more than it opens.
    pub fn closed_early(&self, rest: &str) -> Option<Unreadable> {
        let (opener, closer) = self.pair;
        let cause = format!("this tree has more `{closer}` than `{opener}`");
        let fix = format!("close each node once, and put a terminal `{opener}` or `{closer}` in quotes");
        (rest.matches(closer).count() > rest.matches(opener).count()).then(|| Unreadable::new(cause, fix))
    }

    /// Whether a bracket before `after` opens a node, and is no terminal.
    fn opens_node(&self, after: &str) -> bool {
        let (name, rest) = word(self.lexicon, after, self.pair);
        let is_nonterminal =
            |name| label(self.lexicon, name).symbol().is_some_and(|each| each.nonterminal().is_some());
        let is_leaf = (!name.is_empty() && rest.starts_with(self.pair.1))
            || (after.starts_with([self.pair.0, self.pair.1])
                && after[1..].starts_with(self.pair.1)
                && self.pair.0 == '[');
        self.nodes.is_empty()
            || !self.lexicon.uses(self.pair.0)
            || is_leaf
            || is_nonterminal(word(self.lexicon, after.trim_start(), self.pair).0)
    }

    fn read_word<'t>(&mut self, text: &'t str) -> &'t str {
        let (name, rest) = word(self.lexicon, text, self.pair);
        if name == "," {
            if let comma @ Label::Symbol(_) = label(self.lexicon, name) {
                self.commas.push(self.nodes.len());
                self.push(comma);
            }
            return rest;
        }
        let own = label(self.lexicon, name);
        match rest.strip_prefix(self.pair.0) {
            Some(inside)
                if self.is_prefixed && own.symbol().is_some_and(|each| each.nonterminal().is_some()) =>
            {
                self.push(own);
                self.open.push(0);
                return inside;
            }
            _ if name.is_empty() => {}
            _ => labels(self.lexicon, name).into_iter().for_each(|each| self.push(each)),
        }
        rest
    }

    fn push(&mut self, label: Label) {
        self.nodes.push(WrittenNode { depth: self.open.len(), label });
    }
}

/// The word that opens `text`, and the rest. It ends at a space, a comma or a bracket, except within quotes or braces.
fn word<'t>(lexicon: &Lexicon, text: &'t str, pair: (char, char)) -> (&'t str, &'t str) {
    let is_end = |c: char| c.is_whitespace() || c == pair.0 || c == pair.1;
    let enclosed =
        [('\'', '\''), ('"', '"'), ('{', '}'), ('<', '>')].into_iter().find_map(|(open, close)| {
            let inside = text.strip_prefix(open).filter(|inside| !inside.starts_with(' '))?;
            let end = 2 + inside.char_indices().skip(1).take(80).find(|&(_, c)| c == close)?.0;
            (label(lexicon, &text[..end]).symbol().is_some() && !(lexicon.uses(open) && open != close))
                .then_some(end)
        });
    let from = enclosed.unwrap_or(0);
    // In `S(a,B(b))` a comma ends a word, and is one.
    let end = text[from..].find(|c| is_end(c) || c == ',').map_or(text.len(), |at| from + at);
    text.split_at(if text.starts_with(',') { 1 } else { end })
}

/// What a node's text names. Marks around it, and a number that tells equal nodes apart, are passed over.
pub(crate) fn label(lexicon: &Lexicon, text: &str) -> Label {
    let text = text.trim();
    let unmarked = text.strip_prefix('.').unwrap_or(text).trim_end_matches(',');
    let unbraced = unmarked.strip_prefix('{').and_then(|inside| inside.strip_suffix('}')).unwrap_or(unmarked);
    let unnumbered = unbraced.trim_end_matches(|c: char| c.is_ascii_digit() || "_{}".contains(c));
    let known = |text: &str| match lexicon.symbol(text) {
        Ok(symbol) => Some(Label::Symbol(symbol)),
        Err(_) => lexicon.is_empty_string(text).then_some(Label::Empty),
    };
    let is_string = || lexicon.splits(unbraced);
    let found =
        known(text).or_else(|| known(unbraced)).or_else(|| known(unnumbered).filter(|_| !is_string()));
    found.unwrap_or_else(|| {
        if text.is_empty() { Label::Empty } else { Label::Unknown(excerpt(text).into_owned()) }
    })
}

/// The leaves that a text names. Several may be run together.
pub(crate) fn labels(lexicon: &Lexicon, text: &str) -> Vec<Label> {
    match (label(lexicon, text), lexicon.split(text)) {
        (Label::Unknown(_), Ok(symbols)) if !symbols.is_empty() => {
            symbols.into_iter().map(Label::Symbol).collect()
        }
        (label, _) => vec![label],
    }
}
