//! Positions for boxes and the lines between them. Only this file knows the layout crate.

use std::fmt::Write;

use graphlay::{CycleStrategy, Direction, Edge, Effort, GraphBuilder, LayoutOptions, Point, Size};

const MARGIN: f64 = 8.0;
const CORNER: f64 = 8.0;
const HEAD: f64 = 9.0;
/// A line that passes a box more closely than this seems to touch it.
const CLEARANCE: f64 = 4.0;

/// A width and a height.
pub(super) type Extent = (i32, i32);

#[derive(Clone, Copy, Debug, Default, serde::Serialize)]
pub(super) struct Frame {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

/// A line to be drawn between two boxes, which are given by their indices.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    pub label: Extent,
}

#[derive(Debug)]
pub(super) struct Route {
    link: Link,
    points: Vec<Point>,
    pub label: Frame,
}

#[derive(Debug)]
pub(super) struct Layout {
    pub extent: Extent,
    pub boxes: Vec<Frame>,
    /// One for each link.
    pub routes: Vec<Route>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    /// From left to right, with as few bends as the layout crate can manage.
    Straight,
    /// From left to right, with wider lanes and every bend kept. It is larger, but seldom grazes a box.
    Roomy,
    Downward,
}

impl Style {
    fn options(self) -> LayoutOptions {
        let mut options = LayoutOptions::layered_default();
        options.direction = if self == Self::Downward { Direction::TopBottom } else { Direction::LeftRight };
        options.effort = Effort::Fast;
        options.cycles.strategy = CycleStrategy::FollowFlow;
        options.wrap.viewport_aspect = 16.0 / 9.0;
        options.routing.lane_gap = 14.0;
        options.spacing.layer_gap = 40.0;
        options.spacing.node_gap = 18.0;
        options.spacing.dummy_gap = 20.0;
        options.self_loops.size = 20.0;
        if self == Self::Roomy {
            options.tuning.routing.step_flatten = 0.0;
            options.spacing.layer_gap = 56.0;
            options.spacing.node_gap = 30.0;
            options.spacing.dummy_gap = 24.0;
        }
        options
    }
}

impl Layout {
    pub fn new(boxes: &[Extent], links: &[Link], style: Style) -> Option<Self> {
        let size = |(width, height): Extent| Size::new(f64::from(width), f64::from(height));
        let mut graph = GraphBuilder::new();
        let nodes: Vec<_> = boxes.iter().map(|&extent| graph.add_box(size(extent))).collect();
        for link in links {
            let label_size = Some(size(link.label));
            graph.add_edge(Edge { label_size, ..Edge::new(nodes[link.from], nodes[link.to]) });
        }
        let layout = graphlay::layout(&graph.build(), &style.options()).ok()?;

        let mut corners = vec![layout.bounds.min, layout.bounds.max];
        for (link, route) in links.iter().zip(&layout.edges) {
            let (center, Size { width, height }) = (route.label_anchor?, size(link.label));
            corners.extend(
                [-0.5, 0.5].map(|half| Point::new(center.x + half * width, center.y + half * height)),
            );
        }
        let extreme = |pick: fn(f64, f64) -> f64| {
            corners.iter().copied().reduce(|a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y)))
        };
        let (least, most) = (extreme(f64::min)?, extreme(f64::max)?);
        let moved = |point: Point| Point::new(point.x - least.x + MARGIN, point.y - least.y + MARGIN);
        let route = |(&link, route): (&Link, &graphlay::EdgeRoute)| {
            let points: Vec<Point> = route.points.iter().copied().map(moved).collect();
            let label = Frame::around(moved(route.label_anchor?), link.label);
            (points.len() > 1).then_some(Route { link, points, label })
        };
        let placed = layout.nodes.iter().zip(boxes);
        Some(Self {
            extent: ((moved(most).x + MARGIN) as i32, (moved(most).y + MARGIN) as i32),
            boxes: placed.map(|(node, &extent)| Frame::around(moved(node.center), extent)).collect(),
            routes: links.iter().zip(&layout.edges).map(route).collect::<Option<_>>()?,
        })
    }

    /// Whether the route at `index` keeps clear of every box, and its label of the labels before it too.
    pub fn is_clear(&self, index: usize) -> bool {
        let Route { link, points, label } = &self.routes[index];
        let is_in_the_way = |(at, frame): (usize, &Frame)| {
            // A line starts and ends on the borders of its own boxes.
            let clearance = if [link.from, link.to].contains(&at) { -2.0 } else { CLEARANCE };
            frame.overlaps(label) || points.windows(2).any(|ends| frame.is_near(ends[0], ends[1], clearance))
        };
        !self.boxes.iter().enumerate().any(is_in_the_way)
            && self.routes[..index].iter().all(|other| !other.label.overlaps(label))
    }
}

impl Frame {
    fn around(center: Point, (width, height): Extent) -> Self {
        let start = |middle: f64, length: i32| (middle - f64::from(length) / 2.0).round() as i32;
        Self { x: start(center.x, width), y: start(center.y, height), width, height }
    }

    fn overlaps(&self, other: &Self) -> bool {
        let corner = |x: i32, y: i32| Point::new(f64::from(x), f64::from(y));
        self.is_near(corner(other.x, other.y), corner(other.x + other.width, other.y + other.height), 0.0)
    }

    /// Whether the rectangle between two points comes within `clearance`. Lines run only across or
    /// down, so the rectangle between the ends of a piece of line is that piece.
    fn is_near(&self, a: Point, b: Point, clearance: f64) -> bool {
        let meets = |a: f64, b: f64, start: i32, length: i32| {
            a.max(b) > f64::from(start) - clearance && a.min(b) < f64::from(start + length) + clearance
        };
        meets(a.x, b.x, self.x, self.width) && meets(a.y, b.y, self.y, self.height)
    }
}

impl Route {
    /// SVG path data for the line, with round corners, and for the head at its end.
    pub fn paths(&self) -> (String, String) {
        let points = &self.points;
        let (before, tip) = (points[points.len() - 2], points[points.len() - 1]);
        let at = |point: Point| format!("{:.0} {:.0}", point.x, point.y);
        let mut line = format!("M{}", at(points[0]));
        for turn in points.windows(3) {
            let [enter, leave] = [turn[0], turn[2]].map(|end| at(towards(turn[1], end, CORNER)));
            _ = write!(line, "L{enter}Q{} {leave}", at(turn[1]));
        }
        _ = write!(line, "L{}", at(towards(tip, before, HEAD)));
        let angle = (before.y - tip.y).atan2(before.x - tip.x);
        let barb = |turn: f64| {
            at(Point::new(tip.x + HEAD * (angle + turn).cos(), tip.y + HEAD * (angle + turn).sin()))
        };
        (line, format!("M{}L{}L{}Z", at(tip), barb(0.46), barb(-0.46)))
    }
}

/// The point at `distance` from `from` on the way to `to`, but no further than half of the way.
fn towards(from: Point, to: Point, distance: f64) -> Point {
    let part = (distance / (to.x - from.x).hypot(to.y - from.y)).min(0.5);
    Point::new(from.x + (to.x - from.x) * part, from.y + (to.y - from.y) * part)
}
