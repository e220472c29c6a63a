// The worksheet: keeps the work in the browser, and saves and loads it as a submission.

import { Pairs, asText, isText, parse, stringify } from "../data.js";
import { element, find } from "../dom.js";
import { hasDoubts } from "../editors/proofreader.js";
import { Question } from "./question.js";

/**
 * @import { Data } from "../types.js"
 * @import { Sheet } from "./question.js"
 */

const sheet = find(document, "#sheet", HTMLElement);
const student = find(sheet, "#student", HTMLInputElement);
const chooser = find(sheet, "#file", HTMLInputElement);
const STORE = `grade:${sheet.dataset.store}`;
/** Where the editors keep what is no part of the submission. */
const LAYOUT = `${STORE}:layout`;

/** @type {Map<string, unknown>} By question. */
let layouts = new Map();

/** @type {Sheet} */
const surroundings = {
  question: (id) => questions.filter(({ form }) => form.id === id)[0],
  submission,
  recall: (id) => layouts.get(id),
  remember: (id, value) => withStorage(() => localStorage.setItem(LAYOUT, JSON.stringify([...layouts.set(id, value)]))),
  addresses: { check: sheet.dataset.check, hint: sheet.dataset.hint },
};

const questions = [...sheet.querySelectorAll("section.question")].map(
  (section, index) => new Question(/** @type {HTMLElement} */ (section), index, surroundings),
);

/**
 * What a loaded file holds besides this exercise's answers, at its top and under `answers`. It is saved again.
 * @type {{top: [string, Data][], answers: [string, Data][]}}
 */
let others = { top: [], answers: [] };

/** @returns {string} */
function submission() {
  /** @type {[string, Data][]} */
  const answers = questions.map(({ form, answer }) => [form.id, answer]);
  /** @type {[string, Data][]} */
  const name = student.value.trim() ? [["student", student.value.trim()]] : [];
  return `${stringify(new Pairs([...name, ...others.top, ["answers", new Pairs([...answers, ...others.answers])]]))}\n`;
}

/**
 * Sorts a file's contents into the student's name, an answer for each question, and the rest.
 * @param {Data} data
 */
function sorted(data) {
  const top = data instanceof Pairs ? [...data.pairs] : [];
  /** @type {(pairs: [string, Data][], name: string, fits?: (value: Data) => boolean) => Data | undefined} */
  const take = (pairs, name, fits = () => true) => {
    const at = pairs.findIndex(([key, value]) => key.trim().toLowerCase() === name.trim().toLowerCase() && fits(value));
    return at < 0 ? undefined : pairs.splice(at, 1)[0][1];
  };
  const name = take(top, "student", isText);
  const nested = take(top, "answers", (value) => value instanceof Pairs);
  const rest = nested instanceof Pairs ? [...nested.pairs] : [];
  const answers = questions.map(({ form }) => take(nested ? rest : top, form.id));
  const fits = answers.some((answer) => answer !== undefined);
  // With one question, a file that holds only the answer will do.
  if (!fits && !nested && questions.length === 1) return { fits: true, answers: [data] };
  return { fits, name, answers, others: { top, answers: rest } };
}

/** @param {ReturnType<typeof sorted>} [work] Without it, the worksheet is cleared. */
function showWork(work) {
  student.value = asText(work?.name ?? null);
  others = work?.others ?? { top: [], answers: [] };
  questions.forEach((question, index) => (question.answer = work?.answers[index] ?? null));
  questions.forEach((question) => question.reset());
  find(sheet, "#total", HTMLElement).hidden = true;
}

/** @param {string} message */
function say(message, isWarning = false) {
  const status = find(sheet, "#status", HTMLElement);
  status.hidden = !message;
  status.textContent = message;
  status.classList.toggle("warning", isWarning);
}

/** @param {() => void} use Something that needs the browser's storage, which may be full or switched off. */
function withStorage(use) {
  try {
    use();
  } catch {
    say("This browser does not keep your work. Save it before you leave the page.", true);
  }
}

const keep = () => withStorage(() => localStorage.setItem(STORE, submission()));

function restore() {
  /** @type {ReturnType<typeof sorted> | undefined} */
  let work;
  withStorage(() => {
    const kept = localStorage.getItem(STORE);
    if (kept) work = sorted(parse(kept));
    layouts = new Map(JSON.parse(localStorage.getItem(LAYOUT) ?? "[]"));
  });
  showWork(work);
}

/** @param {string} question */
const mayReplace = (question) => questions.every(({ answer }) => answer === null) || confirm(question);

/** @param {File} file */
async function load(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  // Windows PowerShell writes UTF-16. Bytes that fit neither are refused, so that no symbol is changed.
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8";
  const work = sorted(parse(new TextDecoder(encoding, { fatal: true }).decode(bytes)));
  if (!work.fits) throw new Error("it answers none of this exercise’s questions");
  if (!mayReplace(`Replace the work on this page with ${file.name}?`)) return;
  layouts.clear();
  showWork(work);
  const strays = others.answers.map(([id]) => id).join(", ");
  say(`Loaded ${file.name}.${strays && ` It also has answers that fit no question here, which will be saved with the rest: ${strays}.`}`);
  keep();
}

function save() {
  const href = URL.createObjectURL(new Blob([submission()], { type: "application/json" }));
  element("a", { href, download: "submission.json" }).click();
  /** @type {(remark: string, applies: (question: Question) => boolean) => string} */
  const naming = (remark, applies) => {
    const ids = questions.filter(applies).map(({ form }) => form.id);
    return ids.length ? ` ${remark}: ${ids.join(", ")}.` : "";
  };
  const doubts = naming("The grader may not be able to read part of", ({ editor }) => editor !== undefined && hasDoubts(editor.element));
  say(`Saved submission.json.${doubts}${naming("Not answered", ({ answer }) => answer === null)}`, doubts !== "");
}

find(sheet, "#save", HTMLElement).addEventListener("click", save);
find(sheet, "#dismiss", HTMLElement).addEventListener("click", () => say(""));
find(sheet, "#load", HTMLElement).addEventListener("click", () => chooser.click());
find(sheet, "#clear", HTMLElement).addEventListener("click", () => {
  if (!mayReplace("Clear all your answers to this exercise?")) return;
  layouts.clear();
  showWork();
  say("");
  keep();
});
chooser.addEventListener("change", async () => {
  for (const file of chooser.files ?? []) {
    await load(file).catch((error) => say(`${file.name} was not loaded, and your work is unchanged: ${error.message}.`, true));
  }
  chooser.value = "";
});
sheet.addEventListener("input", ({ target }) => {
  if (target !== chooser) say("");
  keep();
});
for (const { place, form } of questions) {
  place.addEventListener("input", () => questions.filter((other) => other.buildsOn(form.id)).forEach((other) => other.refresh()));
}
// What stays in sight stands below the bar, which is higher while it has a message.
const bar = find(sheet, ".bar", HTMLElement);
new ResizeObserver(() => document.documentElement.style.setProperty("--bar", `${bar.offsetHeight}px`)).observe(bar);
// Another tab with the same exercise would otherwise overwrite this one's work.
addEventListener("storage", ({ key }) => key === STORE && restore());
restore();
