//! FIRST and FOLLOW sets: equations, lists and grids.

use rustc_hash::FxHashSet;

use super::lines::{text_at, transposed};
use super::words::{FIRST, FOLLOW, NULLABLE, YES, after_word, is_one_of, mentions, word_starts};
use super::{Found, Layout, Shape, leaf};
use crate::document::{Block, Cell, Fault, Grid, Line, Node, Place};
use crate::grammar::Symbol;
use crate::notation::item::find_arrow;
use crate::notation::{Members, print};

/// The longest line that is searched for equations.
const LONGEST_LINE: usize = 2_000;

/// A nonterminal as written, and its set.
type Definition = (String, Node);

impl Layout<'_> {
    /// The words for the sets asked for, and those for the other kind.
    fn set_words(&self) -> (&'static [&'static str], &'static [&'static str]) {
        if self.shape == Shape::First { (FIRST, FOLLOW) } else { (FOLLOW, FIRST) }
    }

    pub(super) fn sets(&mut self, blocks: &[Block]) -> Found {
        let (own, other) = self.set_words();
        let mut definitions: Vec<Definition> = Vec::new();
        let (mut is_own, mut spoken_of) = (true, Vec::new());
        // A grid may also be typed as lines, with commas or the like between its cells.
        let lines: Vec<&Line> = blocks.iter().filter_map(Block::as_line).collect();
        let is_header = |line: &&Line| {
            !line.text.contains(['(', '=']) && line.text.len() < 80 && mentions(&line.text, own)
        };
        for start in (0..lines.len()).filter(|&index| is_header(&lines[index])).take(3) {
            for grid in self.delimited(&lines[start..lines.len().min(start + self.limits.sheet_rows)])? {
                if grid.rows.iter().all(|row| row.len() == grid.width())
                    && let Some(column) = self.set_column(&grid)
                {
                    return self.latest(column);
                }
            }
        }
        for block in blocks {
            if let Block::Grid(grid) = block
                && let Some(column) = self.set_column(grid).or_else(|| self.set_column(&transposed(grid)))
            {
                definitions.extend(column);
                continue;
            }
            for line in
                self.lines(std::slice::from_ref(block)).iter().filter(|line| line.text.len() <= LONGEST_LINE)
            {
                let has_call = word_starts(&line.text)
                    .any(|text| self.call(text, own).or(self.call(text, other)).is_some());
                if has_call {
                    self.equations_of_sets(&line.text, line.place, &mut definitions);
                    let opening = self
                        .call(&line.text, own)
                        .filter(|(_, rest)| !rest.trim_matches([' ', '=', ':']).is_empty());
                    spoken_of.extend(opening.map(|(name, _)| (name.to_owned(), line.place)));
                } else if let Some((others, last)) = Some(self.listed_names(&line.text))
                    && let Some((name, set)) = self.labelled_set(last, line.place)
                {
                    let names = others.into_iter().map(str::to_owned).chain([name]);
                    definitions.extend(names.filter(|_| is_own).map(|name| (name, set.clone())));
                } else if mentions(&line.text, own) != mentions(&line.text, other) {
                    is_own = mentions(&line.text, own);
                }
            }
        }
        // A set that is spoken of, but not in a way that is understood, is not simply left out.
        let given: FxHashSet<_> =
            definitions.iter().filter_map(|(name, _)| self.lexicon.symbol(name).ok()).collect();
        let is_lacking = |name: &str| {
            self.lexicon.symbol(name).is_ok_and(|symbol| {
                !given.contains(&symbol) && symbol != self.lexicon.grammar().start().into()
            })
        };
        if let Some((name, place)) = spoken_of.iter().find(|(name, _)| is_lacking(name)) {
            let cause = format!("it is not clear what the set of `{name}` holds");
            self.faults.push(Fault::new(*place, cause, self.shape.description().1));
        }
        self.latest(definitions)
    }

    /// The nonterminals that open `A, B, C…` but for the last, and the text from that one on.
    fn listed_names<'t>(&self, mut text: &'t str) -> (Vec<&'t str>, &'t str) {
        let mut names = Vec::new();
        while let Some((name, rest)) = text.split_once(',').filter(|(name, _)| self.is_nonterminal(name)) {
            names.push(name.trim());
            text = rest.trim_start();
        }
        (names, text)
    }

    pub(super) fn is_nonterminal(&self, text: &str) -> bool {
        matches!(self.lexicon.symbol(text), Ok(Symbol::Nonterminal(_)))
    }

    /// The nonterminal in `FIRST(A)`, and the text after the call.
    pub(super) fn call<'t>(&self, text: &'t str, words: &[&str]) -> Option<(&'t str, &'t str)> {
        let name = after_word(text, words)?.trim_start_matches(['_', '1', ' ']);
        let inside = name.strip_prefix(['(', '['])?.trim_start();
        self.lexicon.symbols_at(inside).into_iter().find_map(|(symbol, rest)| {
            symbol.nonterminal()?;
            Some((&inside[..inside.len() - rest.len()], rest.trim_start().strip_prefix([')', ']'])?))
        })
    }

    /// The column under FIRST or FOLLOW, if the grid has either. It is empty if the grid has only the other.
    fn set_column(&mut self, grid: &Grid) -> Option<Vec<Definition>> {
        let (own, other) = self.set_words();
        let under = |row: &[Cell], words| {
            row.iter().position(|cell| {
                mentions(&cell.text, words)
                    && self.call(&cell.text, words).is_none_or(|_| {
                        row.iter().filter(|cell| self.call(&cell.text, words).is_some()).count() == 1
                    })
            })
        };
        let top = grid
            .rows
            .iter()
            .take(3)
            .position(|row| under(row, own).or(under(row, other)).is_some_and(|column| column > 0))?;
        let column = under(&grid.rows[top], own);
        let is_nonterminal = |cell: &&Cell| self.is_nonterminal(self.listed_names(&cell.text).1);
        let named = grid.rows[top + 1..]
            .iter()
            .filter_map(|row| Some((row.iter().take(2).find(is_nonterminal)?, row)));
        let named: Vec<_> = named.collect();
        // Some books keep ε out of FIRST, and give it a column of its own.
        let nullable = under(&grid.rows[top], NULLABLE).filter(|_| self.shape == Shape::First);
        let mut definitions: Vec<Definition> = Vec::new();
        for (&(name, row), column) in named.iter().zip(column.into_iter().cycle()) {
            let mut set = leaf(text_at(row, column), name.place);
            if nullable.is_some_and(|nullable| is_one_of(text_at(row, nullable), YES)) {
                set = Node::list([set, leaf(print::EPSILON, name.place)]).at(name.place);
            }
            let (others, last) = self.listed_names(&name.text);
            definitions.extend(others.into_iter().chain([last]).map(|name| (name.to_owned(), set.clone())));
        }
        self.is_blank |= !named.is_empty() && definitions.iter().all(|(_, set)| set.as_text() == Some(""));
        (!named.is_empty()).then(|| if self.is_blank { Vec::new() } else { definitions })
    }

    /// `A = {x, y}`, `A: x y`, or a row of two cells. `A -> x y` is a rule, unless braces follow.
    fn labelled_set(&mut self, text: &str, place: Place) -> Option<Definition> {
        let mut symbols =
            self.lexicon.symbols_at(text).into_iter().filter(|(symbol, _)| symbol.nonterminal().is_some());
        let (rest, set) = symbols.find_map(|(_, rest)| {
            let start = rest.trim_start();
            let arrow =
                find_arrow(start).filter(|&(at, _)| at == 0).map(|(_, end)| start[end..].trim_start());
            let set = match arrow {
                Some(set) => Some(set).filter(|set| set.starts_with('{')),
                None => start
                    .strip_prefix([':', '='])
                    .filter(|set| !rest.starts_with("  ") || set.starts_with(' '))
                    .or(rest.strip_prefix("  "))
                    .or(Some(start).filter(|set| set.starts_with('{'))),
            };
            Some((rest, set?.trim()))
        })?;
        let set = set
            .strip_prefix('[')
            .and_then(|set| set.strip_suffix(']'))
            .filter(|_| !self.lexicon.uses('['))
            .unwrap_or(set);
        self.is_blank |= set.is_empty();
        (!set.is_empty()
            && (self.is_formula(set) || set.starts_with('{') || self.lexicon.members(set).is_ok()))
        .then(|| (text[..text.len() - rest.len()].to_owned(), leaf(set, place)))
    }

    /// `FIRST(A) = FIRST(B) = … = {x, y}`, once or several times in a line.
    fn equations_of_sets(&mut self, line: &str, place: Place, definitions: &mut Vec<Definition>) {
        let (own, other) = self.set_words();
        let opens = |text: &&str| {
            let before = line[..line.len() - text.len()].trim_end();
            let is_operand = before.ends_with(['=', '∪', '+', '-', '\\', '⊆', '⊇', 'U'])
                && !before.ends_with(", +")
                && before.len() > 1;
            let is_listed = |rest: &str| {
                rest.strip_prefix(',').is_some_and(|rest| self.call(rest.trim_start(), own).is_some())
            };
            !is_operand
                && self.call(text, own).or(self.call(text, other)).is_some_and(|(_, rest)| {
                    rest.trim_start().starts_with(['=', ':', '{'])
                        || rest.starts_with("  ")
                        || is_listed(rest)
                })
        };
        let starts: Vec<usize> =
            word_starts(line).filter(opens).map(|text| line.len() - text.len()).collect();
        // The calls before the last in `FOLLOW(T), FOLLOW(F) = {…}`.
        let mut listed = Vec::new();
        for (index, &start) in starts.iter().enumerate() {
            let mut rest = line[start..starts.get(index + 1).copied().unwrap_or(line.len())].trim_end();
            if let Some((name, ",")) = self.call(rest, own) {
                listed.push(name);
                continue;
            }
            let mut names = Vec::new();
            while let Some((name, after)) = self.call(rest, own) {
                let set = after.trim_start();
                match set.strip_prefix(['=', ':']).or((names.is_empty() || set.is_empty()).then_some(set)) {
                    Some(set) => (rest, ()) = (set.trim_start(), names.push(name)),
                    None if set.starts_with([',', ';', '.']) => (rest, ()) = ("", names.push(name)),
                    None => break,
                }
            }
            // `FOLLOW(F) = FOLLOW(T)` takes the set that was given for T.
            let same = definitions
                .iter()
                .rev()
                .take(200)
                .find(|(name, _)| names.len() > 1 && Some(&name.as_str()) == names.last());
            let set = match self.final_set(rest) {
                "" => same.map(|(_, set)| set.clone()),
                set if mentions(set, own) || mentions(set, other) => self.worked_out(set, place, definitions),
                set => Some(leaf(set, place)),
            };
            self.is_blank |= rest.is_empty() && names.len() == 1;
            definitions.extend(
                listed.drain(..).chain(names).filter_map(|name| Some((name.to_owned(), set.clone()?))),
            );
        }
    }

    /// The value of `FIRST(B) = b, c`, or of a union such as `FOLLOW(E) ∪ {*}` whose sets have been given.
    fn worked_out(&self, text: &str, place: Place, definitions: &[Definition]) -> Option<Node> {
        let (own, other) = self.set_words();
        if let Some(value) = self.call(text, other).and_then(|(_, rest)| rest.trim_start().strip_prefix('='))
        {
            return self.lexicon.members(value).is_ok().then(|| leaf(value, place));
        }
        let operand = |text: &str| match self.call(text, own) {
            Some((name, "")) => definitions
                .iter()
                .rev()
                .take(200)
                .find(|(known, _)| known == name)?
                .1
                .as_text()
                .map(str::to_owned),
            _ => Some(text.to_owned())
                .filter(|text| text.starts_with('{') && text.ends_with('}') && !mentions(text, other)),
        };
        let union = text.split('∪').map(str::trim).map(operand).collect::<Option<Vec<_>>>()?.join(" ∪ ");
        (union.len() <= LONGEST_LINE).then(|| leaf(&union, place))
    }

    /// The last set in a chain of equals signs, without the remark or the punctuation after it.
    fn final_set<'t>(&self, text: &'t str) -> &'t str {
        let last = text
            .rmatch_indices('=')
            .map(|(at, _)| text[at + 1..].trim_start())
            .find(|set| set.starts_with(['{', '∅']));
        let set = last.unwrap_or(text);
        match set.rfind('}').filter(|_| set.starts_with('{')) {
            Some(end) if !set[end..].contains('∪') && !self.adds_members(&set[end + 1..]) => &set[..=end],
            _ => set.strip_suffix([';', ',', '.']).filter(|rest| !rest.ends_with([' ', ','])).unwrap_or(set),
        }
    }

    fn adds_members(&self, text: &str) -> bool {
        let text = text.trim_matches([',', ';', '.', ' ']);
        !text.is_empty() && self.lexicon.split(text).is_ok()
    }

    /// Sets grow as the work goes on, so a later one that holds an earlier one replaces it.
    fn latest(&self, definitions: Vec<Definition>) -> Found {
        let mut latest: Vec<(Option<Symbol>, Definition)> = Vec::new();
        for (name, set) in definitions {
            let symbol = self.lexicon.symbol(&name).ok();
            let Some((_, (_, earlier))) = latest.iter_mut().find(|(known, _)| *known == symbol) else {
                latest.push((symbol, (name, set)));
                continue;
            };
            let members = |node: &Node| self.lexicon.members(node.as_text().unwrap_or_default()).ok();
            let holds = |(earlier, later): (Members, Members)| {
                let mut both = later.clone();
                both.absorb(&earlier);
                both == later
            };
            if !members(earlier).zip(members(&set)).is_none_or(holds) {
                return Err(self.two_candidates(earlier.place, set.place));
            }
            *earlier = set;
        }
        Ok((!latest.is_empty()).then(|| Node::map(latest.into_iter().map(|(_, definition)| definition))))
    }
}
