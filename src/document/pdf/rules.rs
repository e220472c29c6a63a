//! Rules, which are horizontal and vertical lines, and the lattices that they form where they meet.

use pathfinding::undirected::connected_components::connected_components;
use rustc_hash::FxHashSet;

use super::ink::{Path, Rect, bounds};
use super::work::Work;

/// A filled rectangle up to so many points thick is a rule.
const THICKEST: f64 = 3.2;
/// Rules this close meet. TeX's double rules are 2.4 points apart.
pub(super) const SLACK: f64 = 3.0;

/// For a horizontal rule `at` is its y, and it runs between two x. A vertical one is the other way round.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rule {
    pub at: f64,
    pub from: f64,
    pub to: f64,
}

/// Each list is sorted by `at`.
#[derive(Clone, Debug, Default)]
pub(super) struct Rules {
    pub across: Vec<Rule>,
    pub down: Vec<Rule>,
}

/// Whether `path` is nothing but rules or shading.
pub(super) fn is_ruling(path: &Path) -> bool {
    path.is_square() || path.breadth() <= THICKEST / 2.0 && path.points.len() <= 6
}

impl Rule {
    pub fn covers(&self, position: f64) -> bool {
        (self.from..=self.to).contains(&position)
    }

    fn reaches(&self, other: &Self) -> bool {
        (self.from - SLACK..=self.to + SLACK).contains(&other.at)
    }
}

impl Rules {
    /// The rules among `paths`. Programs paint a rule cell by cell, so the pieces are joined.
    pub fn among<'a>(paths: impl Iterator<Item = &'a Path> + Clone) -> Self {
        // Word shades a cell in strips, and the thin ones would pass for rules.
        let areas = paths.clone().filter(|path| path.is_opaque && path.breadth() > 2.0 * THICKEST);
        let shades: FxHashSet<[u8; 3]> =
            areas.filter_map(|path| path.fill).filter(|fill| fill.iter().any(|&part| part > 90)).collect();
        let mut rules = Self::default();
        for path in paths.filter(|path| is_ruling(path) && !path.is_white()) {
            if !path.is_stroked && path.fill.is_some_and(|fill| shades.contains(&fill)) {
                continue;
            }
            if path.breadth() <= THICKEST {
                rules.add(path.rect);
            } else if path.is_stroked {
                path.points.windows(2).for_each(|ends| rules.add(Rect::from_points(ends[0], ends[1])));
            }
        }
        // The package booktabs breaks vertical rules for up to six points at each horizontal one.
        Self { across: joined(rules.across, SLACK), down: joined(rules.down, 2.0 * SLACK) }
    }

    fn add(&mut self, rect: Rect) {
        if rect.width() > 1.5 * rect.height() {
            self.across.push(Rule { at: rect.center().y, from: rect.x0, to: rect.x1 });
        } else if rect.height() > 1.5 * rect.width() {
            self.down.push(Rule { at: rect.center().x, from: rect.y0, to: rect.y1 });
        }
    }

    pub fn rect(&self) -> Rect {
        let across = self.across.iter().map(|rule| Rect::new(rule.from, rule.at, rule.to, rule.at));
        bounds(across.chain(self.down.iter().map(|rule| Rect::new(rule.at, rule.from, rule.at, rule.to))))
    }

    /// The horizontal rules between two heights.
    pub fn between(&self, top: f64, bottom: f64) -> impl Iterator<Item = &Rule> {
        let first = self.across.partition_point(|rule| rule.at < top);
        self.across[first..].iter().take_while(move |rule| rule.at <= bottom)
    }

    /// The groups of rules that meet, with rules of both kinds in each. The smallest comes first.
    pub fn lattices(&self, work: &mut Work) -> Vec<Self> {
        let count = self.across.len();
        if !work.affords(4 * count, self.down.len()) {
            return Vec::new();
        }
        let meet = |across: usize, down: usize| {
            let (across, down) = (&self.across[across], &self.down[down - count]);
            across.reaches(down) && down.reaches(across)
        };
        let all: Vec<usize> = (0..count + self.down.len()).collect();
        let groups = connected_components(&all, |&rule| -> Vec<usize> {
            if rule < count {
                all[count..].iter().copied().filter(|&down| meet(rule, down)).collect()
            } else {
                (0..count).filter(|&across| meet(across, rule)).collect()
            }
        });
        let mut groups: Vec<Vec<usize>> =
            groups.into_iter().filter(|group| group.len() > 1).map(Vec::from_iter).collect();
        groups.iter_mut().for_each(|group| group.sort_unstable());
        groups.sort();
        let lattice = |group: &Vec<usize>| {
            let (across, down) = group.split_at(group.partition_point(|&rule| rule < count));
            let across = across.iter().map(|&rule| self.across[rule]).collect();
            Self { across, down: down.iter().map(|&rule| self.down[rule - count]).collect() }
        };
        let mut lattices: Vec<Self> = groups.iter().map(lattice).collect();
        lattices.sort_by_cached_key(|lattice| lattice.rect().area() as u64);
        lattices
    }
}

/// Joins rules that lie on one line and are at most `gap` apart.
fn joined(mut pieces: Vec<Rule>, gap: f64) -> Vec<Rule> {
    pieces.sort_by(|a, b| a.at.total_cmp(&b.at));
    let mut rules: Vec<Rule> = Vec::new();
    for line in pieces.chunk_by_mut(|a, b| b.at - a.at < 0.8) {
        let (at, first) = (line[line.len() / 2].at, rules.len());
        line.sort_by(|a, b| a.from.total_cmp(&b.from));
        for piece in line {
            match rules[first..].last_mut() {
                Some(rule) if piece.from <= rule.to + gap => rule.to = rule.to.max(piece.to),
                _ => rules.push(Rule { at, ..*piece }),
            }
        }
    }
    rules.retain(|rule| rule.to - rule.from > SLACK);
    rules
}
