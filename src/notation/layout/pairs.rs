//! Answers that pair an item or a rule with something: the edges of the NFA, contexts, a handle.

use super::lines::text_at;
use super::phrases::{cuts, has_dot};
use super::words::{after_word, word_starts};
use super::{Found, Layout, leaf};
use crate::document::{Block, Cell, Fault, Graph, Grid, Line, Node, Place};
use crate::notation::{Form, excerpt, find_arrow};

fn edge(parts: [&str; 3], place: Place) -> Node {
    Node::list(parts.map(|part| leaf(part, place))).at(place)
}

impl Layout<'_> {
    pub(super) fn edges(&mut self, blocks: &[Block]) -> Option<Node> {
        let mut edges = Vec::new();
        for block in blocks {
            match block {
                Block::Graph(graph) => edges.extend(drawn_edges(graph)),
                Block::Grid(grid) if self.matrix_edges(grid, &mut edges) => {}
                _ => self
                    .lines(std::slice::from_ref(block))
                    .iter()
                    .for_each(|line| self.written_edges(line, &mut edges)),
            }
        }
        (!edges.is_empty()).then(|| Node::list(edges))
    }

    fn is_edge_label(&self, text: &str) -> bool {
        self.lexicon.whole_symbol(text).is_some() || self.lexicon.is_empty_string(text)
    }

    /// A row for each item and a column for each symbol. Says whether the grid is one.
    fn matrix_edges(&self, grid: &Grid, edges: &mut Vec<Node>) -> bool {
        let Some((header, rows)) = grid.rows.split_first() else { return false };
        let labels = header.iter().skip(1).filter(|cell| self.is_edge_label(&self.lexicon.fold(&cell.text)));
        if labels.count() < 2 {
            return false;
        }
        for row in rows {
            let targets = row.iter().zip(header).skip(1).filter(|(cell, _): &(&Cell, _)| has_dot(&cell.text));
            for (cell, label) in targets {
                let folded = self.lexicon.fold(&cell.text);
                let items = folded.lines().flat_map(|line| self.items_in(line));
                edges.extend(items.map(|to| edge([text_at(row, 0), &label.text, &to], cell.place)));
            }
        }
        true
    }

    fn items_in(&self, text: &str) -> Vec<String> {
        let item = |phrase| if let super::phrases::Phrase::Item(item) = phrase { Some(item) } else { None };
        self.phrases(text, Form::Item).into_iter().filter_map(item).collect()
    }

    /// `item --x--> item`, `(item, x, item)` or `δ(item, x) = {item, item}`.
    fn written_edges(&mut self, line: &Line, edges: &mut Vec<Node>) {
        let text = line.text.as_str();
        let starts = self.item_starts(text);
        let [first, second, ..] = starts[..] else { return };
        // In a chain, each item after the first is one edge's target and the next one's source.
        let is_link = |pair: &[usize]| text[pair[0]..pair[1]].contains(" --");
        if starts.len() > 2 && starts.windows(2).all(is_link) {
            for (index, pair) in starts.windows(2).enumerate() {
                let target = &text[pair[1]..starts.get(index + 2).copied().unwrap_or(text.len())];
                let end = pair[1] + target.find(" --").unwrap_or(target.len());
                self.written_edges(&Line::new(&text[pair[0]..end], line.place), edges);
            }
            return;
        }
        // The symbol may be spelled like the signs around it, so those come off one at a time.
        let label = |between: &str| {
            let is_sign = |c: char| " ,-—─=>→⟶()[]{|:;".contains(c);
            let starts =
                between.char_indices().take(8).take_while(|&(at, _)| between[..at].chars().all(is_sign));
            let mut labels = starts.flat_map(|(at, _)| {
                let start = after_word(&between[at..], &["on"]).unwrap_or(&between[at..]);
                let rests = self
                    .lexicon
                    .symbols_at(start)
                    .into_iter()
                    .map(|(_, rest)| rest)
                    .chain(self.lexicon.after_empty(start));
                let ends = rests.filter(move |rest| {
                    at > 0 && !rest.is_empty() && rest.replace("to", "").chars().all(is_sign)
                });
                ends.map(move |rest| start[..start.len() - rest.len()].to_owned())
            });
            let first = labels.next()?;
            Some(
                labels
                    .find(|label| !label.chars().all(|c| "-,>=".contains(c)))
                    .filter(|_| first.chars().all(|c| "-,>=".contains(c)))
                    .unwrap_or(first),
            )
        };
        let readings =
            || cuts(&text[first..second]).filter_map(|(from, between)| Some((from, label(between)?)));
        let is_item = |from: &str| !from.ends_with(',') && self.lexicon.item(from, Form::Item).is_ok();
        let is_bare =
            |from: &str| self.is_known(from, Form::Item) && (self.lexicon.uses(',') || !from.contains(','));
        match readings()
            .find(|(from, _)| is_bare(from))
            .or_else(|| readings().find(|(from, _)| is_item(from)))
        {
            Some((from, label)) => {
                let is_wrapped = text[..first].trim().ends_with('(') && !text[first..second].contains('=');
                let rest = text[second..].trim_end_matches([',', ';']);
                let rest = rest.strip_suffix(')').filter(|_| is_wrapped).unwrap_or(rest);
                edges.extend(self.items_in(rest).iter().map(|to| edge([from, &label, to], line.place)));
            }
            None if has_dot(text) && self.is_formula(text) && edges.len() + self.faults.len() > 0 => {
                let cause = format!("`{}` is not an edge", excerpt(text));
                self.faults.push(Fault::new(line.place, cause, self.shape.description().1));
            }
            None => {}
        }
    }

    /// `A -> x y : expression`, `contexts(A -> x y) = expression`, `2: expression`, or a row of two cells.
    pub(super) fn contexts(&mut self, blocks: &[Block]) -> Option<Node> {
        let mut contexts = Vec::new();
        for line in self.lines(blocks) {
            let text = line.text.as_str();
            let written = |&start: &usize| {
                let mut readings = cuts(&text[start..]).filter_map(|(rule, rest)| {
                    let rest = rest
                        .strip_prefix(')')
                        .filter(|_| text[..start].trim_end().ends_with('('))
                        .unwrap_or(rest);
                    let expression = rest
                        .trim_start()
                        .strip_prefix([':', '='])
                        .or(rest.strip_prefix("  "))
                        .or(Some(rest).filter(|rest| rest.trim_start().starts_with('{') || rest.is_empty()));
                    Some((rule, expression?.trim())).filter(|_| self.is_known(rule, Form::Rule))
                });
                readings.next()
            };
            let numbered =
                || text.split_once([':', '=']).filter(|(number, _)| self.lexicon.rule(number).is_ok());
            match self.item_starts(text).first().map_or_else(numbered, written) {
                Some((_, "")) => self.is_blank = true,
                Some((rule, expression)) => contexts.push((rule.to_owned(), leaf(expression, line.place))),
                None if !contexts.is_empty()
                    && !self.item_starts(text).is_empty()
                    && self.is_formula(text) =>
                {
                    let cause = format!("`{}` is not a rule with its contexts", excerpt(text));
                    self.faults.push(Fault::new(line.place, cause, self.shape.description().1));
                }
                None => {}
            }
        }
        (!contexts.is_empty()).then(|| Node::map(contexts))
    }

    /// `9,5`, `<F -> id, 5>`, or a rule and a position that words introduce.
    pub(super) fn handle(&mut self, blocks: &[Block]) -> Found {
        let (mut rules, mut positions): (Vec<Node>, Vec<Node>) = Default::default();
        let mut lines = self.lines(blocks);
        if let [Block::Grid(grid)] = blocks {
            lines.extend(self.lines(&[Block::Grid(super::lines::transposed(grid))]));
        }
        let is_whole = |text: &str| {
            self.lexicon
                .handle(text)
                .is_ok_and(|handle| handle.is_some_and(|handle| handle.position.is_some()))
        };
        let mut wholes: Vec<Node> = Vec::new();
        for line in lines.iter().filter(|line| line.text.len() < 400) {
            let text = line.text.trim_end_matches('.');
            if let Some(whole) = word_starts(text).take(60).find(|start| is_whole(start)) {
                wholes.push(leaf(whole, line.place));
                continue;
            }
            positions.extend(
                number_after(text, &["positions", "position", "pos", "index", "at", "位置"])
                    .map(|number| leaf(number, line.place)),
            );
            // A step of a derivation, `S => B B`, is written as a rule may be.
            let is_step = |start: &&usize| {
                find_arrow(&text[**start..])
                    .is_some_and(|(at, _)| text[**start + at..].starts_with(['=', '⇒', '⟹']))
            };
            let starts = self.item_starts(text);
            let written = starts.iter().find(|start| !is_step(start)).or(starts.first()).and_then(|&start| {
                cuts(&text[start..])
                    .map(|(rule, _)| rule)
                    .find(|rule| !self.is_punctuated(rule) && self.is_known(rule, Form::Rule))
            });
            let is_said =
                super::words::mentions(text, &["handle", "rule", "production", "reduce", "position"])
                    || lines.len() < 3;
            rules.extend(
                written
                    .filter(|_| is_said)
                    .or(number_after(text, &["rule", "production"]))
                    .map(|rule| leaf(rule, line.place)),
            );
        }
        for found in [&mut wholes, &mut rules, &mut positions] {
            found.dedup_by(|a, b| a.value == b.value);
        }
        let has_number =
            |line: &&Line| line.text.contains(|c: char| c.is_ascii_digit() && !self.lexicon.uses(c));
        let is_by_number =
            rules.iter().any(|rule| rule.as_text().is_some_and(|text| text.parse::<u32>().is_ok()));
        if wholes.is_empty()
            && positions.is_empty()
            && !rules.is_empty()
            && !is_by_number
            && let Some(line) = lines.iter().find(has_number)
        {
            let cause = "it is not clear whether this gives the handle's position";
            self.faults.push(Fault::new(line.place, cause, self.shape.description().1));
        }
        match (&wholes[..], &rules[..], &positions[..]) {
            ([whole], ..) => Ok(Some(whole.clone())),
            ([first, second, ..], ..) | (_, [first, second, ..], _) | (.., [first, second, ..]) => {
                Err(self.two_candidates(first.place, second.place))
            }
            (_, [], []) => Ok(None),
            _ => Ok(Some(Node::map(
                rules
                    .pop()
                    .map(|rule| ("rule", rule))
                    .into_iter()
                    .chain(positions.pop().map(|at| ("position", at))),
            ))),
        }
    }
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

/// An unlabelled edge from a point only marks the start.
fn drawn_edges(graph: &Graph) -> impl Iterator<Item = Node> {
    let label = |index: usize| {
        let vertex = &graph.vertices[index];
        vertex.label.lines().find(|line| has_dot(line)).unwrap_or(if vertex.label.trim().is_empty() {
            &vertex.id
        } else {
            &vertex.label
        })
    };
    let edges = graph.edges.iter().filter(move |drawn| !drawn.label.is_empty() || has_dot(label(drawn.from)));
    edges.map(move |drawn| {
        edge(
            [label(drawn.from), if drawn.label.is_empty() { "ε" } else { &drawn.label }, label(drawn.to)],
            drawn.place,
        )
    })
}
