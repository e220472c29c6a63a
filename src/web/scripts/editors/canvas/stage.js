// The surface on which states stand: it draws the edges, zooms, and follows a drag.

import { element, find } from "../../dom.js";
import { MARGIN, makeRoom, paths, route, tidy } from "./routes.js";

/**
 * @import { Point } from "./routes.js"
 * @import { State } from "./state.js"
 */

/** Below this the items could not be read, and the buttons would be too small to press. */
const LEAST_ZOOM = 0.5;
/** For an automaton that would not fit even so, and has to be scrolled anyway. */
const SCROLLED_ZOOM = 0.75;
/** Free room to the right and below, into which an edge can be dragged. */
const SPARE = 220;
/** Around a fitted automaton, for its ports and labels, and for a scroll bar. */
const RIM = 14;
/** The layout library takes seconds on more states than this. */
const MOST_TIDIED = 150;

/** @type {(...states: State[]) => string} */
const whereabouts = (...states) => states.map(({ x, y, width, height }) => [x, y, width, height]).join();

/** @type {(points: Point[], axis: "x" | "y") => number} */
const reach = (points, axis) => points.reduce((most, point) => Math.max(most, point[axis]), 0);

export class Stage {
  /** @type {State[]} */
  states = [];
  /** Whether to tidy as soon as the cards can be measured. */
  isUntidy = false;
  #zoom = 1;
  #isDragging = false;
  #surface = element("div", { class: "surface" });
  #extent = element("div", { class: "extent" }, this.#surface);
  element = element("div", { class: "stage" }, this.#extent);
  #sizes = new ResizeObserver(() => requestAnimationFrame(() => this.draw()));

  /** @param {() => void} moved Called when states have settled in their places. */
  constructor(moved) {
    this.moved = moved;
    this.#surface.innerHTML = '<svg aria-hidden="true"><path class="lines"/><path class="heads"/><path class="lines pulled"/></svg>';
  }

  /** @param {State} state */
  add(state) {
    this.states.push(state);
    this.#sizes.observe(this.#surface.appendChild(state.element));
  }

  /** @param {State} state */
  remove(state) {
    this.states = this.states.filter((other) => other !== state);
    this.#sizes.unobserve(state.element);
    state.element.remove();
  }

  /** @param {number} factor */
  zoomBy(factor) {
    this.#zoom = Math.min(1.5, Math.max(LEAST_ZOOM, this.#zoom * factor));
    this.draw();
  }

  tidy() {
    this.isUntidy = true;
    this.draw();
    this.element.scrollTo(0, 0);
    this.element.scrollIntoView({ block: "nearest" });
  }

  draw() {
    if (!this.element.offsetWidth) return;
    for (const state of this.states) [state.width, state.height] = [state.element.offsetWidth, state.element.offsetHeight];
    if (this.isUntidy) this.#layOut();
    if (!this.#isDragging) makeRoom(this.states);
    const corners = this.#drawEdges();
    for (const { element, x, y, width, height } of this.states) {
      Object.assign(element.style, { left: `${x}px`, top: `${y}px` });
      corners.push({ x: x + width, y: y + height });
    }
    const far = (/** @type {"x" | "y"} */ axis) => reach(corners, axis) + SPARE;
    Object.assign(this.#surface.style, { width: `${far("x")}px`, height: `${far("y")}px`, scale: `${this.#zoom}` });
    Object.assign(this.#extent.style, { width: `${far("x") * this.#zoom}px`, height: `${far("y") * this.#zoom}px` });
    if (!this.#isDragging) this.moved();
  }

  #edges() {
    return this.states.flatMap((from) => from.edges.map((edge) => ({ from, edge })));
  }

  #layOut() {
    this.isUntidy = false;
    if (this.states.length > MOST_TIDIED) return;
    const edges = this.#edges();
    const at = (/** @type {State} */ state) => this.states.indexOf(state);
    const routes = tidy(this.states, edges.map(({ from, edge }) => ({ from: at(from), to: at(edge.to), width: edge.label.offsetWidth })));
    for (const [index, { from, edge }] of edges.entries()) {
      edge.tidied = routes[index] && { route: routes[index], ends: whereabouts(from, edge.to) };
    }
    const bends = routes.flatMap((route) => route?.points ?? []);
    const corners = [...this.states.map(({ x, y, width, height }) => ({ x: x + width, y: y + height })), ...bends];
    const [width, height] = [reach(corners, "x") + RIM, reach(corners, "y") + RIM];
    const fitted = Math.min(1, (this.element.clientWidth - RIM) / width, (this.element.clientHeight - RIM) / height);
    this.#zoom = fitted >= LEAST_ZOOM ? fitted : SCROLLED_ZOOM;
  }

  /** Gives the places of the labels. */
  #drawEdges() {
    /** @type {Point[]} */
    const labels = [];
    const drawn = this.#edges().map(({ from, edge }) => {
      const kept = edge.tidied?.ends === whereabouts(from, edge.to) ? edge.tidied.route : undefined;
      const { points, label } = kept ?? route(from, edge.to, this.states, labels);
      labels.push(label);
      Object.assign(edge.label.style, { left: `${label.x - from.x}px`, top: `${label.y - from.y}px` });
      return paths(points);
    });
    this.#path(".lines", drawn.map(({ line }) => line).join(""));
    this.#path(".heads", drawn.map(({ head }) => head).join(""));
    return labels;
  }

  /** @type {(selector: string, data: string) => void} */
  #path = (selector, data) => find(this.#surface, selector, SVGPathElement).setAttribute("d", data);

  /** @param {{clientX: number, clientY: number}} event */
  #pointOf({ clientX, clientY }) {
    const { left, top } = this.#surface.getBoundingClientRect();
    return { x: (clientX - left) / this.#zoom, y: (clientY - top) / this.#zoom };
  }

  /**
   * Follows drags that start on `handle`. A press that does not move stays a click.
   * @param {HTMLElement} handle
   * @param {(start: Point) => {move: (to: Point) => void, drop?: (at: Point) => void}} begin Called at the first move.
   */
  #onDrag(handle, begin) {
    handle.addEventListener("pointerdown", (down) => {
      if (down.button !== 0) return;
      const [start, stop] = [this.#pointOf(down), new AbortController()];
      /** @type {ReturnType<typeof begin> | undefined} */
      let drag;
      const move = (/** @type {PointerEvent} */ event) => {
        if (!drag && Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) < 5) return;
        this.#isDragging = true;
        (drag ??= begin(start)).move(this.#pointOf(event));
      };
      const end = (/** @type {PointerEvent} */ event) => {
        stop.abort();
        this.#isDragging = false;
        this.#path(".pulled", "");
        if (!drag) return;
        // The click that ends a drag is no press of the handle.
        addEventListener("click", (click) => click.stopPropagation(), { capture: true, signal: AbortSignal.timeout(0) });
        if (event.type === "pointerup") drag.drop?.(this.#pointOf(event));
        this.draw();
      };
      addEventListener("pointermove", move, stop);
      addEventListener("pointerup", end, stop);
      addEventListener("pointercancel", end, stop);
    });
  }

  /**
   * Lets `state` be moved by its grip, with a pointer or the arrow keys.
   * @param {State} state
   * @param {() => void} before
   */
  makeMovable(state, before) {
    const moveTo = (/** @type {number} */ x, /** @type {number} */ y) => {
      Object.assign(state, { x: Math.max(8, x), y: Math.max(MARGIN, y) });
      this.draw();
    };
    this.#onDrag(state.grip, (start) => {
      const { x, y } = state;
      before();
      return { move: (to) => moveTo(x + to.x - start.x, y + to.y - start.y) };
    });
    state.grip.addEventListener("keydown", (event) => {
      const [x, y] = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key] ?? [];
      if (x === undefined || y === undefined) return;
      event.preventDefault();
      moveTo(state.x + x, state.y + y);
    });
  }

  /**
   * Lets an edge be pulled from the port of `state`.
   * @param {State} state
   * @param {(at: Point, target: State | undefined) => void} drop
   */
  makePullable(state, drop) {
    const under = (/** @type {Point} */ { x, y }) =>
      this.states.find((other) => x >= other.x && x <= other.x + other.width && y >= other.y && y <= other.y + other.height);
    this.#onDrag(state.port, (start) => ({
      move: (to) => this.#path(".pulled", paths([start, to]).line),
      drop: (at) => drop(at, under(at)),
    }));
  }
}
