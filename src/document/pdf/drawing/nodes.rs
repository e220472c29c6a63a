//! Nodes: the boxes and bare texts that links join.

use std::ops::Range;

use super::links::Link;
use crate::document::pdf::ink::{
    Path, Point, Rect, Vec2, bounds, distance_to_line, distance_to_rect, gap_between,
};
use crate::document::pdf::rules::Rules;
use crate::document::pdf::text::{Word, text_of};
use crate::document::pdf::work::Work;

/// A link ends within so many points of a box's outline.
const OUTLINE_REACH: f64 = 5.0;
/// A link ends within so many ems of a text that has no outline. Graphviz leaves the most room.
const TEXT_REACH: f64 = 1.8;

/// Words that were painted in one go, on one line.
#[derive(Clone, Debug)]
pub(super) struct Text {
    pub words: Range<usize>,
    pub rect: Rect,
    pub size: f64,
    pub order: u32,
    last_order: u32,
    pub letters: usize,
    pub has_arrow: bool,
    /// What is left without its digits, if it has any: the `I` of `I3`.
    pub stem: Option<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub rect: Rect,
    pub outline: Option<Path>,
    pub texts: Vec<usize>,
}

/// The texts of a page, and the nodes that they make.
pub(super) struct Nodes {
    pub texts: Vec<Text>,
    /// First those with an outline. Bare texts are added as links turn out to end at them.
    pub all: Vec<Node>,
    /// The node of each text, if it has one.
    pub owners: Vec<Option<usize>>,
}

impl Nodes {
    pub fn find(words: &[Word], paths: &[Path], links: &[Link], work: &mut Work) -> Self {
        let texts = texts(words);
        let mut nodes = Self { owners: vec![None; texts.len()], texts, all: Vec::new() };
        let mut outlines = outlines(paths, links, work);
        // Of a double border, or a box made of cells, the outermost counts.
        outlines.sort_by(|a, b| b.rect.area().total_cmp(&a.rect.area()));
        for outline in outlines {
            let is_inner =
                nodes.all.iter().any(|node| node.rect.inflate(1.0, 1.0).contains_rect(outline.rect));
            let is_held = |&text: &usize| {
                nodes.owners[text].is_none() && outline.rect.contains(nodes.texts[text].rect.center())
            };
            let held: Vec<usize> = (0..nodes.texts.len()).filter(is_held).collect();
            if !is_inner && !held.is_empty() {
                nodes.add(Node { rect: outline.rect, outline: Some(outline), texts: held });
            }
        }
        nodes
    }

    fn add(&mut self, node: Node) -> usize {
        node.texts.iter().for_each(|&text| self.owners[text] = Some(self.all.len()));
        self.all.push(node);
        self.all.len() - 1
    }

    /// The box on whose outline `end` lies, or else the box that it lies in.
    pub fn box_at(&self, end: Point) -> Option<usize> {
        let near =
            self.all.iter().enumerate().filter(|(_, node)| distance_to_rect(end, node.rect) <= OUTLINE_REACH);
        let mut boxes =
            near.filter_map(|(at, node)| Some((at, distance_to_line(end, &node.outline.as_ref()?.points))));
        let touched = boxes
            .clone()
            .filter(|&(_, distance)| distance <= OUTLINE_REACH)
            .min_by(|a, b| a.1.total_cmp(&b.1));
        touched.or_else(|| boxes.find(|&(at, _)| self.all[at].rect.contains(end))).map(|(at, _)| at)
    }

    /// Whether `link` runs near a box that holds more than a symbol, as the states of an automaton do.
    pub fn is_among_states(&self, link: &Link) -> bool {
        let is_state = |node: &Node| {
            node.outline.is_some() && (node.texts.len() > 1 || self.texts[node.texts[0]].has_arrow)
        };
        self.all
            .iter()
            .any(|node| is_state(node) && gap_between(node.rect, link.line.rect) < 4.0 * OUTLINE_REACH)
    }

    /// The box that an arrow drawn by hand stops just short of, if it points at that box and at no other.
    pub fn box_ahead(&self, end: Point, way: Vec2) -> Option<usize> {
        let ahead = end + way * (2.0 * OUTLINE_REACH);
        let mut boxes = (0..self.all.len())
            .filter(|&at| self.all[at].outline.is_some() && distance_to_rect(ahead, self.all[at].rect) < 1.0);
        boxes.next().filter(|_| boxes.next().is_none())
    }

    /// The bare text that a link points to, as a node, unless another is about as near.
    /// An arrow may point to several lines, but the nodes of a tree have one.
    pub fn text_at(&mut self, end: Point, way: Vec2, link: &Link, fewest_letters: usize) -> Option<usize> {
        let mut near: Vec<(Range<usize>, Rect, f64)> = Vec::new();
        let mut at = 0;
        while at < self.texts.len() {
            let stack = at..if link.is_arrow() { self.stack_end(at) } else { at + 1 };
            let (rect, size) =
                (bounds(self.texts[stack.clone()].iter().map(|text| text.rect)), self.texts[at].size);
            let (distance, ahead) = (distance_to_rect(end, rect) / size, rect.center() - end);
            let is_boxed = self.owners[at].is_some_and(|node| self.all[node].outline.is_some());
            // A rule that ends near a text does not point at its middle.
            let is_aimed = !link.may_be_rule() || way.cross(ahead).abs() < 0.4 * size;
            if distance < TEXT_REACH && way.dot(ahead) > 0.0 && is_aimed && !is_boxed {
                // The branches of a tree start under the middle of a node, and others point at it.
                let miss = way.cross(ahead).abs().min(ahead.x.abs()) / size;
                near.push((stack.clone(), rect, distance + miss));
            }
            at = stack.end;
        }
        near.sort_by(|a, b| a.2.total_cmp(&b.2));
        let (stack, rect, remoteness) = near.first()?.clone();
        if near.get(1).is_some_and(|second| second.2 < remoteness + 0.3)
            || self.texts[stack.start].letters < fewest_letters
        {
            return None;
        }
        Some(
            self.owners[stack.start]
                .unwrap_or_else(|| self.add(Node { rect, outline: None, texts: stack.collect() })),
        )
    }

    /// The end of the texts from `first` on that were painted in one go, each beside or under the last.
    fn stack_end(&self, first: usize) -> usize {
        let goes_on = |pair: &&[Text]| {
            let (last, next) = (&pair[0], &pair[1]);
            let around = last.rect.inflate(1.5 * last.size, 0.7 * last.size);
            next.order == last.last_order + 1 && around.overlaps(next.rect)
        };
        first + 1 + self.texts[first..].windows(2).take_while(goes_on).count()
    }
}

fn texts(words: &[Word]) -> Vec<Text> {
    let goes_on = |a: &Word, b: &Word| {
        let widest = if a.has_space { 0.7 } else { 0.45 };
        b.order == a.last_order + 1
            && (b.baseline - a.baseline).abs() < 0.5 * a.size
            && (-0.5..widest).contains(&((b.rect.x0 - a.rect.x1) / a.size))
    };
    let mut start = 0;
    let text = |run: &[Word]| {
        start += run.len();
        let all = text_of(run);
        Text {
            words: start - run.len()..start,
            rect: bounds(run.iter().map(|word| word.rect)),
            size: run[0].size,
            order: run[0].order,
            last_order: run[run.len() - 1].last_order,
            has_arrow: all.contains(['→', '⟶']) || all.contains("->"),
            stem: all
                .contains(|c: char| c.is_ascii_digit())
                .then(|| all.replace(|c: char| c.is_ascii_digit(), "")),
            letters: all.chars().filter(|&c| c != ' ').count(),
        }
    };
    words.chunk_by(goes_on).map(text).collect()
}

/// Closed shapes and boxes made of rules, except those that a drawing lies in.
fn outlines(paths: &[Path], links: &[Link], work: &mut Work) -> Vec<Path> {
    let is_shape = |path: &&Path| path.is_closed() && path.breadth() > 5.0 && !path.is_white();
    let mut outlines: Vec<Path> = paths.iter().filter(is_shape).cloned().collect();
    let mut in_arrow = vec![false; paths.len()];
    links
        .iter()
        .filter(|link| link.is_arrow())
        .flat_map(|link| &link.paths)
        .for_each(|&path| in_arrow[path] = true);
    let sides = paths.iter().zip(&in_arrow).filter(|(path, in_arrow)| !**in_arrow && path.breadth() < 2.0);
    for lattice in Rules::among(sides.map(|(path, _)| path)).lattices(work) {
        if lattice.across.len() > 1 && lattice.down.len() > 1 {
            let Rect { x0, y0, x1, y1 } = lattice.rect();
            outlines.push(Path::stroke(
                [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)].map(Point::from).into(),
                0,
            ));
        }
    }
    let holds = |outline: &Path, link: &Link| {
        !link.may_be_rule() && outline.rect.inflate(-1.0, -1.0).contains_rect(link.line.rect)
    };
    outlines.retain(|outline| !links.iter().any(|link| holds(outline, link)));
    outlines
}
