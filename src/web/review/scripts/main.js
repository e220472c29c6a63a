// The review page: shows one answer at a time, and turns commands into requests.

import { element, find } from "../../scripts/dom.js";
import { server } from "./api.js";
import { drawComments, writeComment } from "./comments.js";
import { findStudent } from "./finder.js";
import { listen } from "./keys.js";
import { MarkForm, inputs, prose } from "./mark.js";
import { Queue } from "./queue.js";
import { viewer } from "./viewer.js";

/**
 * @import { Case, Comment, Mark, Outcome } from "./api.js"
 * @import { Place } from "./queue.js"
 */

const PREVIEW_DELAY = 120;
const OUTPUTS_DELAY = 400;

/** @param {string} selector */
const part = (selector) => find(document, selector, HTMLElement);

/** @type {Queue} */
let queue;
/** @type {Case} */
let shown;
const form = new MarkForm(changed);

/** @type {Map<string, Mark>} Marks that are not saved yet, which stay while the TA looks at other answers. */
const drafts = new Map();
const draftKey = () => `${queue.place.subject} ${queue.place.student}`;

/** @type {number[]} The journal's entries that this tab made, so that it undoes its own first. */
const entries = [];

/** @param {string} message */
function say(message, hasFailed = false) {
  part("#status").replaceChildren(...prose(message));
  part("#status").className = hasFailed ? "failed" : "";
}

/** @param {unknown} error */
function complain(error) {
  const message = error instanceof Error ? error.message : `${error}`;
  say(`${message[0].toUpperCase()}${message.slice(1)}.`, true);
}

/**
 * Runs one job at a time. Keys that are pressed meanwhile were meant for an answer that is going, and are dropped.
 * @param {() => Promise<unknown> | unknown} job
 */
async function attempt(job) {
  const panes = part("#panes");
  if (panes.ariaBusy === "true") return;
  try {
    const pending = job();
    if (!(pending instanceof Promise)) return;
    panes.ariaBusy = "true";
    await pending;
  } catch (error) {
    complain(error);
  }
  panes.ariaBusy = "false";
}

let outputsTimer = 0;

/** Says whether the output folder has every decision, and asks again until it has. */
function showOutputs({ behind, failure } = queue.overview.outputs) {
  const waiting = failure ? `Your marks are saved, but the grades cannot be written yet: ${failure}` : "Writing the grades…";
  part("#outputs").textContent = behind ? waiting : "The grades and reports are up to date.";
  part("#outputs").className = failure ? "failed" : "quiet";
  clearTimeout(outputsTimer);
  if (behind) outputsTimer = setTimeout(() => server.overview().then(({ outputs }) => showOutputs(outputs), complain), OUTPUTS_DELAY);
}

function draw() {
  queue.draw((place) => attempt(() => go(place)));
  drawComments(queue.subject.comments, form.comments, { toggle, edit: write });
  showOutputs();
}

/** @param {Outcome} outcome */
function showOutcome({ html, score }) {
  part("#outcome").innerHTML = html;
  part("#result").textContent = `${form.hasScore ? score : "?"} / ${queue.subject.points}`;
}

let previews = 0;

/** Keeps the draft, and shows the feedback that it would give. */
function changed() {
  const preview = ++previews;
  try {
    const mark = form.read();
    drafts.set(draftKey(), mark);
    say("");
    setTimeout(async () => {
      if (preview !== previews) return;
      const outcome = await server.preview(queue.place.student, queue.question(), mark).catch(complain);
      if (outcome && preview === previews) showOutcome(outcome);
    }, PREVIEW_DELAY);
  } catch (error) {
    complain(error);
  }
}

/** @param {Place | undefined} place */
async function go(place = queue.place) {
  [queue.overview, shown] = await Promise.all([server.overview(), server.case(place.student, queue.question(place.subject))]);
  queue.place = place;
  previews++;
  const isWhole = queue.question() === null;
  part("#key").hidden = isWhole;
  part("#lateness").hidden = !isWhole;
  part("#key > div").innerHTML = shown.key_html;
  part("#notices").replaceChildren(...shown.notices.map((notice) => element("p", { class: "notice warning" }, ...prose(notice))));
  part("#reading").scrollTo(0, 0);
  const draft = drafts.get(draftKey());
  form.show(shown, draft ?? shown.mark ?? {});
  showOutcome(shown.outcome);
  draw();
  viewer.show(place.student, shown.original_html);
  viewer.focus();
  if (draft) changed();
}

async function save() {
  const { students } = queue;
  const mark = form.read();
  try {
    entries.push(await server.decide(students, queue.question(), mark, shown.entry));
  } catch (error) {
    const now = await server.case(queue.place.student, queue.question());
    queue.overview = await server.overview();
    draw();
    if (now.entry === shown.entry) throw error;
    shown.entry = now.entry;
    throw new Error(`another tab changed this meanwhile, and it now has a score of ${now.outcome.score}. Save again to replace that`, { cause: error });
  }
  drafts.delete(draftKey());
  const wasOpen = queue.group?.is_open;
  queue.overview = await server.overview();
  const subject = queue.question() === null ? "the whole submission" : queue.subject.id;
  const saved = `Saved ${queue.group?.score} for ${queue.overview.students[students[0]]}${students.length > 1 ? ` and ${students.length - 1} more` : ""} on ${subject}.`;
  await go(wasOpen ? queue.next(1, true) : undefined);
  say(saved);
}

async function undo() {
  const entry = entries.pop() ?? (await server.overview()).last_entry;
  if (entry === null) return say("There is nothing to undo.");
  const undone = await server.undo(entry);
  const [student, question] = undone.case ?? [];
  form.comments.delete(entry);
  drafts.forEach((draft) => (draft.comments = draft.comments?.filter((id) => id !== entry)));
  await go(student === undefined ? undefined : { subject: question ?? queue.whole, student, isAlone: false });
  say(`Undid ${undone.what}.`);
}

/** @param {number} index */
function toggle(index) {
  const comment = queue.subject.comments.at(index);
  if (!comment) return;
  if (!form.comments.delete(comment.id)) form.comments.add(comment.id);
  // Where the grader has no score, deductions come off full marks.
  if (!form.hasScore) inputs.score.value = `${queue.subject.points}`;
  draw();
  changed();
}

/** @param {Comment} [comment] */
function write(comment) {
  writeComment(comment, (text, deduction) =>
    attempt(async () => {
      const entry = await server.comment(queue.question(), comment?.id, text, deduction);
      entries.push(entry);
      if (comment) return go();
      queue.overview = await server.overview();
      toggle(queue.subject.comments.findIndex(({ id }) => id === entry));
      viewer.focus();
    }),
  );
}

/** @param {HTMLInputElement} input */
function enter(input) {
  input.focus();
  input.select();
}

/** Lateness belongs to the whole submission, so this goes there first. Digits that are typed on the way are kept. */
async function days() {
  let typed = "";
  if (queue.question() !== null) {
    const arrived = new AbortController();
    addEventListener("keydown", ({ key }) => (typed += /^\d$/.test(key) ? key : ""), arrived);
    await go({ ...queue.place, subject: queue.whole }).finally(() => arrived.abort());
  }
  enter(inputs.days);
  if (!typed) return;
  inputs.days.value = typed;
  changed();
}

/** @param {number} step */
function goToQuestion(step) {
  const count = queue.overview.subjects.length;
  return go(queue.start((queue.place.subject + step + count) % count));
}

/** @type {Record<string, (key: string) => unknown>} */
const COMMANDS = {
  save,
  undo,
  leave: viewer.focus,
  edit: () => form.focusEditor(),
  fromKey() {
    if (!shown.solution) return say("This question has no key to start from.");
    form.replaceAnswer(shown.solution);
    form.focusEditor();
  },
  asRead: () => form.replaceAnswer(undefined),
  score: () => enter(inputs.score),
  all() {
    inputs.score.value = `${queue.subject.points}`;
    changed();
  },
  comment: () => inputs.comment.focus(),
  days,
  write: () => write(),
  toggle: (key) => toggle(Number(key) - 1),
  next: () => go(queue.next(1)),
  previous: () => go(queue.next(-1)),
  nextOpen: () => go(queue.next(1, true)),
  nextQuestion: () => goToQuestion(1),
  previousQuestion: () => goToQuestion(-1),
  member() {
    const { students, place } = queue;
    const draft = drafts.get(draftKey());
    const student = students[(students.indexOf(place.student) + 1) % students.length];
    // The mark is the group's, whichever member is shown.
    if (drafts.delete(draftKey()) && draft) drafts.set(`${place.subject} ${student}`, draft);
    return go({ ...place, student });
  },
  alone: () => go({ ...queue.place, isAlone: !queue.place.isAlone }),
  find: () => findStudent(queue.overview.students, (student) => attempt(() => go({ ...queue.place, student, isAlone: true }))),
  turn: viewer.turn,
  zoom: viewer.zoom,
  help: () => find(document, "#keys", HTMLDialogElement).showModal(),
};

listen((command, key) => attempt(() => COMMANDS[command](key)));
addEventListener("beforeunload", (event) => drafts.size > 0 && event.preventDefault());
attempt(async () => {
  queue = new Queue(await server.overview());
  await go(queue.first());
});
