// Steps through a trace of the worked solution. The frames are computed by the grader.

import { find, showInPane } from "../dom.js";

/**
 * @typedef {object} Frame
 * @property {number | null} state
 * @property {[number, number][]} cells The ACTION cell, then the GOTO cell: each a row and a column.
 * @property {[number, number] | null} edge
 * @property {number} grown How many nodes the tree has before the step.
 * @property {number[]} nodes The nodes that the step works on.
 * @property {string} caption
 */

/** @param {Element | null | undefined} part */
function light(part) {
  part?.classList.add("current");
  if (part) showInPane(part);
}

/** @param {HTMLElement} player */
function play(player) {
  /** @type {Frame[]} */
  const frames = JSON.parse(player.dataset.frames ?? "");
  const steps = [...find(player, ".steps tbody", HTMLTableSectionElement).rows];
  const table = [...player.querySelectorAll(".actions tbody tr")];
  const tree = [...player.querySelectorAll(".node")];
  const slider = find(player, "input", HTMLInputElement);
  const [back, forward] = [".back", ".forward"].map((name) => find(player, name, HTMLElement));
  let at = 0;

  /** @param {number} wanted */
  function show(wanted) {
    at = Math.max(0, Math.min(frames.length - 1, wanted));
    const { state, cells, edge, grown, nodes, caption } = frames[at];
    const [action, goto] = cells.map(([row, column]) => table[row]?.children[column + 1]);
    for (const part of player.querySelectorAll(".current, .next")) part.classList.remove("current", "next");
    steps.forEach((row, index) => row.classList.toggle("future", index > at));
    tree.forEach((node, index) => node.classList.toggle("future", index >= grown));
    [steps[at], action, player.querySelector(`[data-state="${state}"]`), ...nodes.map((node) => tree[node])].forEach(light);
    goto?.classList.add("next");
    if (edge) player.querySelector(`[data-from="${edge[0]}"][data-to="${edge[1]}"]`)?.classList.add("current");
    find(player, ".caption", HTMLElement).textContent = `Step ${at + 1} of ${frames.length}. ${caption}`;
    slider.valueAsNumber = at + 1;
    back.ariaDisabled = `${at === 0}`;
    forward.ariaDisabled = `${at === frames.length - 1}`;
  }

  const controls = find(player, ".controls", HTMLElement);
  controls.hidden = false;
  controls.addEventListener("keydown", (event) => {
    const wanted = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: frames.length }[event.key];
    if (wanted === undefined || event.altKey) return;
    event.preventDefault();
    show(wanted);
  });
  slider.max = `${frames.length}`;
  slider.addEventListener("input", () => show(slider.valueAsNumber - 1));
  back.addEventListener("click", () => show(at - 1));
  forward.addEventListener("click", () => show(at + 1));
  steps.forEach((row, index) => row.addEventListener("click", () => show(index)));
  show(0);
}

for (const player of document.querySelectorAll(".player")) if (player instanceof HTMLElement) play(player);
