// Where states and edges go on the canvas. Only this file knows the layout library.

import { Graph, layout } from "../../vendor/dagre.js";

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {{x: number, y: number, width: number, height: number}} Box From its top left corner.
 * @typedef {{points: Point[], label: Point}} Route
 */

/** Around the drawing, which leaves room for a loop above a state. */
export const MARGIN = 48;
const GAP = 28;
/** How far the middle of an edge may swing out to get past a state, least first. */
const SWINGS = [0, 25, -25, 50, -50, 80, -80, 120, -120, 170, -170, 230, -230];
const SAMPLES = [...Array(61).keys()].map((step) => step / 60);

/** @type {(box: Box) => Point} */
const centre = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });

/** @type {(box: Box, point: Point, gap: number) => boolean} */
const holds = (box, { x, y }, gap) => x > box.x - gap && x < box.x + box.width + gap && y > box.y - gap && y < box.y + box.height + gap;

/** @type {(a: Point, b: Point, part: number) => Point} */
const between = (a, b, part) => ({ x: a.x + (b.x - a.x) * part, y: a.y + (b.y - a.y) * part });

/** @type {(controls: Point[], part: number) => Point} A point of a Bézier curve. */
const along = (controls, part) =>
  controls.length === 1 ? controls[0] : along(controls.slice(1).map((next, at) => between(controls[at], next, part)), part);

/** @type {(points: Point[]) => Point[]} Cuts each corner once. */
const rounded = (points) => [
  points[0],
  ...points.slice(1).flatMap((next, at) => [between(points[at], next, 0.25), between(points[at], next, 0.75)]),
  points[points.length - 1],
];

/**
 * Moves boxes down until none lies on another.
 * @param {Box[]} boxes
 */
export function makeRoom(boxes) {
  /** @type {Box[]} */
  const settled = [];
  for (const box of boxes.toSorted((a, b) => a.y - b.y)) {
    const covers = (/** @type {Box} */ other) =>
      box.x < other.x + other.width && other.x < box.x + box.width && box.y < other.y + other.height && other.y < box.y + box.height;
    for (let other; (other = settled.find(covers)); ) box.y = other.y + other.height + GAP;
    settled.push(box);
  }
}

/**
 * Sets the boxes in layers from left to right, and gives a route for each edge but the loops.
 * @param {Box[]} boxes
 * @param {{from: number, to: number, width: number}[]} edges With the width of each label.
 * @returns {(Route | undefined)[]}
 */
export function tidy(boxes, edges) {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: "LR", nodesep: GAP + 12, ranksep: 36, edgesep: 14, marginx: GAP, marginy: MARGIN });
  boxes.forEach(({ width, height }, index) => graph.setNode(`${index}`, { width, height }));
  const names = edges.map(({ from, to }, index) => ({ v: `${from}`, w: `${to}`, name: `${index}` }));
  names.forEach((name, index) => name.v !== name.w && graph.setEdge(name, { width: edges[index].width, height: 24, labelpos: "c" }));
  layout(graph);
  for (const [index, box] of boxes.entries()) {
    const { x, y } = graph.node(`${index}`);
    Object.assign(box, { x: x - box.width / 2, y: y - box.height / 2 });
  }
  return names.map((name) => graph.edge(name)).map((edge) => edge && { points: rounded(rounded(edge.points)), label: { x: edge.x, y: edge.y } });
}

/**
 * A curve between two boxes that keeps clear of the other `boxes` if it can, with its label clear of `labels`.
 * @param {Box} from
 * @param {Box} to
 * @param {Box[]} boxes
 * @param {Point[]} labels
 * @returns {Route}
 */
export function route(from, to, boxes, labels) {
  const isTaken = (/** @type {Point} */ point) => labels.some(({ x, y }) => Math.hypot(x - point.x, y - point.y) < GAP);
  if (from === to) return loop(from, isTaken);
  const [start, end] = [centre(from), centre(to)];
  const [middle, length] = [between(start, end, 0.5), Math.hypot(end.x - start.x, end.y - start.y) || 1];
  let [best, least] = [{ points: [start, end], label: middle }, Infinity];
  for (const swing of SWINGS) {
    const control = { x: middle.x + ((end.y - start.y) * 2 * swing) / length, y: middle.y - ((end.x - start.x) * 2 * swing) / length };
    const points = SAMPLES.map((part) => along([start, control, end], part)).filter((point) => !holds(from, point, 0) && !holds(to, point, 0));
    if (points.length < 2) continue;
    const label = points[points.length >> 1];
    const hidden = points.filter((point) => point.x < 4 || point.y < 4 || boxes.some((box) => box !== from && box !== to && holds(box, point, 8)));
    const cost = hidden.length + (isTaken(label) || boxes.some((box) => holds(box, label, 10)) ? 3 : 0);
    if (cost < least) [best, least] = [{ points, label }, cost];
    if (cost === 0) break;
  }
  return best;
}

/**
 * A loop on top of a box, at the first place that no other loop has taken.
 * @param {Box} box
 * @param {(point: Point) => boolean} isTaken
 * @returns {Route}
 */
function loop(box, isTaken) {
  const label = { x: box.x + box.width - 30, y: box.y - 24 };
  while (isTaken(label) && label.x > box.x + 40) label.x -= 40;
  const controls = [[-12, 0], [-30, -32], [30, -32], [12, 0]].map(([x, y]) => ({ x: label.x + x, y: box.y + y }));
  return { points: SAMPLES.map((part) => along(controls, part)), label };
}

/**
 * SVG path data for a line through `points`, and for the head at its end.
 * @param {Point[]} points
 */
export function paths(points) {
  const [before, tip] = points.slice(-2);
  const angle = Math.atan2(before.y - tip.y, before.x - tip.x);
  const barb = (/** @type {number} */ turn) => ({ x: tip.x + 10 * Math.cos(angle + turn), y: tip.y + 10 * Math.sin(angle + turn) });
  const data = (/** @type {Point[]} */ corners) => `M${corners.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;
  return { line: data(points), head: `${data([tip, barb(0.45), barb(-0.45)])}Z` };
}
