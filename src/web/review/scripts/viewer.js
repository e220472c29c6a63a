// The pane with the student's original: it scrolls to the spot, turns photos and zooms.

import { find } from "../../scripts/dom.js";

const pane = find(document, "#original", HTMLElement);
const files = find(pane, ":scope > div", HTMLElement);
const ZOOMS = [1, 1.5, 2.25];

let zoom = 0;

/** How often each student's photos have been turned by a quarter, so that it is done once for all questions. */
const turns = new Map();
let shown = 0;

function scrollToSpot() {
  (files.querySelector(".spot") ?? files).scrollIntoView({ block: "start", inline: "nearest" });
  if (!files.querySelector(".spot")) pane.scrollTo(0, 0);
}

/** A sheet on its side is as high as it was wide, which the layout does not know of a transform. */
function layOut() {
  const quarters = turns.get(shown) ?? 0;
  for (const sheet of files.querySelectorAll(".sheet")) {
    const inner = sheet.firstElementChild;
    if (!(sheet instanceof HTMLElement && inner instanceof HTMLElement) || !inner.offsetHeight) continue;
    const ratio = inner.offsetWidth / inner.offsetHeight;
    const isOnSide = quarters % 2 === 1;
    const shift = isOnSide ? `translateY(${(ratio * ratio - 1) * 50}%) scale(${ratio})` : "";
    inner.style.transform = `${shift} rotate(${quarters * 90}deg)`;
    sheet.style.height = isOnSide ? `${inner.offsetWidth * ratio}px` : "";
  }
}

files.addEventListener("load", layOut, true);
addEventListener("resize", layOut);

export const viewer = {
  /** @type {(student: number, html: string) => void} The server has escaped all that a student wrote. */
  show(student, html) {
    shown = student;
    files.innerHTML = html;
    layOut();
    scrollToSpot();
  },
  /** Puts the focus where the arrow keys scroll the original, and single keys are commands. */
  focus: () => pane.focus({ preventScroll: true }),
  turn() {
    turns.set(shown, ((turns.get(shown) ?? 0) + 1) % 4);
    layOut();
  },
  zoom() {
    zoom = (zoom + 1) % ZOOMS.length;
    files.style.setProperty("--zoom", `${ZOOMS[zoom]}`);
    layOut();
    scrollToSpot();
  },
};
