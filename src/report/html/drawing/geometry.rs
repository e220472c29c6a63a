//! Positions for boxes and arrows. Only this file knows the layout crate.

use std::fmt::Write;

use graphlay::{
    CycleStrategy, Direction, Edge, Effort, Graph, GraphBuilder, Layout, LayoutOptions, Point, Size,
};

use super::{Arrow, CHARACTER, Drawing, Frame, LINE, Line, State};

/// The widest drawing that a page can shrink to fit and leave easy to read.
const PAGE: f64 = 1250.0;
/// With more arrows than this a drawing fits no page either way, and a second layout is only slow.
const MOST_TO_TURN: usize = 120;
const MARGIN: f64 = 8.0;
const CORNER: f64 = 8.0;
const HEAD: f64 = 9.0;

/// `None` if there is nothing to draw.
pub(super) fn place(mut states: Vec<State>, mut arrows: Vec<Arrow>, omitted: usize) -> Option<Drawing> {
    if states.is_empty() {
        return None;
    }
    let mut graph = GraphBuilder::new();
    let nodes: Vec<_> = states.iter().map(|state| graph.add_box(box_size(state))).collect();
    for arrow in &arrows {
        let label_size = Some(label_size(&arrow.label));
        graph.add_edge(Edge { label_size, ..Edge::new(nodes[arrow.from], nodes[arrow.to]) });
    }
    let layout = arranged(&graph.build())?;

    let mut corners = Vec::new();
    let mut include = |center: Point, size: Size| {
        let reach =
            |sign: f64| Point::new(center.x + sign * size.width / 2.0, center.y + sign * size.height / 2.0);
        corners.extend([reach(-1.0), reach(1.0)]);
    };
    for (arrow, route) in arrows.iter().zip(&layout.edges) {
        route.label_anchor.into_iter().for_each(|anchor| include(anchor, label_size(&arrow.label)));
    }
    corners.extend([layout.bounds.min, layout.bounds.max]);
    let extreme = |pick: fn(f64, f64) -> f64| {
        corners.iter().copied().reduce(|a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y)))
    };
    let (least, most) = (extreme(f64::min)?, extreme(f64::max)?);
    let moved = |point: Point| Point::new(point.x - least.x + MARGIN, point.y - least.y + MARGIN);

    for (state, placement) in states.iter_mut().zip(&layout.nodes) {
        state.frame = frame(moved(placement.center), placement.size);
    }
    for (arrow, route) in arrows.iter_mut().zip(&layout.edges) {
        let points: Vec<Point> = route.points.iter().copied().map(moved).collect();
        (arrow.path, arrow.head) = path(&points)?;
        arrow.frame = frame(route.label_anchor.map_or(points[0], moved), label_size(&arrow.label));
    }
    let far = moved(most);
    Some(Drawing { width: (far.x + MARGIN) as i32, height: (far.y + MARGIN) as i32, states, arrows, omitted })
}

/// From left to right, as textbooks draw it, unless only from the top down fits a page.
fn arranged(graph: &Graph) -> Option<Layout> {
    let width = |layout: &Layout| layout.bounds.max.x - layout.bounds.min.x;
    let across = graphlay::layout(graph, &options(Direction::LeftRight)).ok()?;
    let down = (width(&across) > PAGE && across.edges.len() <= MOST_TO_TURN)
        .then(|| graphlay::layout(graph, &options(Direction::TopBottom)).ok());
    Some(down.flatten().filter(|down| width(down) < width(&across)).unwrap_or(across))
}

fn options(direction: Direction) -> LayoutOptions {
    let mut options = LayoutOptions::layered_default();
    options.direction = direction;
    options.routing.lane_gap = 14.0;
    options.effort = Effort::Fast;
    options.cycles.strategy = CycleStrategy::FollowFlow;
    options.spacing.layer_gap = 40.0;
    options.spacing.node_gap = 28.0;
    options.spacing.dummy_gap = 20.0;
    options.self_loops.size = 20.0;
    options
}

fn box_size(state: &State) -> Size {
    let widest = state.lines.iter().chain([&state.title]).map(Line::width).max().unwrap_or(0);
    let body = if state.lines.is_empty() { 0 } else { LINE * state.lines.len() as i32 + 8 };
    Size::new(f64::from(widest.max(3 * CHARACTER) + 2 * CHARACTER), f64::from(LINE + 4 + body))
}

fn label_size(label: &Line) -> Size {
    Size::new(f64::from(label.width() + 6), f64::from(LINE - 2))
}

fn frame(center: Point, size: Size) -> Frame {
    let (x, y) =
        ((center.x - size.width / 2.0).round() as i32, (center.y - size.height / 2.0).round() as i32);
    Frame { x, y, width: size.width as i32, height: size.height as i32 }
}

/// The point at `distance` from `from` on the way to `to`, but no further than `share` of the way.
fn towards(from: Point, to: Point, distance: f64, share: f64) -> Point {
    let part = (distance / (to.x - from.x).hypot(to.y - from.y)).min(share);
    Point::new(from.x + (to.x - from.x) * part, from.y + (to.y - from.y) * part)
}

/// Path data for a line with round corners, and for the head at its end.
fn path(points: &[Point]) -> Option<(String, String)> {
    let &[.., before, tip] = points else { return None };
    let at = |point: Point| format!("{:.0} {:.0}", point.x, point.y);
    let mut line = format!("M{}", at(points[0]));
    for turn in points.windows(3) {
        let [enter, leave] = [turn[0], turn[2]].map(|end| at(towards(turn[1], end, CORNER, 0.5)));
        _ = write!(line, "L{enter}Q{} {leave}", at(turn[1]));
    }
    _ = write!(line, "L{}", at(towards(tip, before, HEAD, 0.5)));
    let angle = (before.y - tip.y).atan2(before.x - tip.x);
    let barb =
        |turn: f64| at(Point::new(tip.x + HEAD * (angle + turn).cos(), tip.y + HEAD * (angle + turn).sin()));
    Some((line, format!("M{}L{}L{}Z", at(tip), barb(0.46), barb(-0.46))))
}
