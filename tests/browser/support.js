// What the browser tests share: the binary, a server on loopback, and Chromium.
// GRADE and CHROMIUM name the two programs if they are not in their usual places.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const project = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

const binary = process.env.GRADE ?? project("target/debug/grade");
const folder = mkdtempSync(join(tmpdir(), "grade-"));
const onPath = (name) => process.env.PATH.split(delimiter).map((each) => join(each, name)).find(existsSync);
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? ["chromium", "chromium-browser", "google-chrome"].map(onPath).find(Boolean),
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
});
const servers = [];
let files = 0;

after(async () => {
  servers.forEach((server) => server.kill());
  await browser.close();
  rmSync(folder, { recursive: true });
});

export function grade(...args) {
  const run = spawnSync(binary, args, { cwd: project(""), encoding: "utf8" });
  assert.ok(run.status === 0 || run.status === 1, run.stderr ?? run.error);
  return run.stdout;
}

export const report = (exercise, submission) => JSON.parse(grade(exercise, submission, "--format", "json"));

/** A temporary file's path. */
export function file(name, contents) {
  const path = join(folder, `${files++}-${name}`);
  if (contents !== undefined) writeFileSync(path, typeof contents === "string" ? contents : JSON.stringify(contents));
  return path;
}

/** The address of a file that holds what the command prints as HTML. */
export const printed = (...args) => pathToFileURL(file("page.html", grade(...args, "--format", "html"))).href;

/** Starts a command that serves a page, on a free port. */
export async function start(command, ...args) {
  const server = spawn(binary, [command, "--port", "0", ...args], { cwd: project(""), stdio: ["ignore", "pipe", "ignore"] });
  servers.push(server);
  const [address] = await once(createInterface(server.stdout), "line", { signal: AbortSignal.timeout(60_000) });
  return { address, process: server };
}

/** Starts `grade serve` and gives its address. */
export const serve = async (...args) => (await start("serve", ...args)).address;

/** A page with storage of its own. The test fails on a script's error, an alert, or a request to anywhere else. */
export async function open(test, address, options = {}) {
  const context = await browser.newContext(options);
  const page = await context.newPage();
  const faults = [];
  const own = address.startsWith("file:") ? address : new URL(address).origin;
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().startsWith(own) || faults.push(request.url()));
  page.on("dialog", (dialog) => {
    if (dialog.type() !== "confirm") faults.push(dialog.message());
    return dialog.accept();
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address);
  return page;
}

export const question = (page, id) => page.getByRole("region", { name: id, exact: true });
export const cell = (page, name) => page.getByLabel(name, { exact: true });

/** The texts of a grid's inputs, row by row. */
export const texts = (scope) =>
  scope.locator(".editable tbody tr").evaluateAll((rows) => rows.map((row) => [...row.querySelectorAll("input")].map((input) => input.value)));

/** How many of the elements `parts` reach outside the element `frame`. */
export const outside = (page, parts, frame) =>
  page.locator(parts).evaluateAll((all, frame) => {
    const view = document.querySelector(frame).getBoundingClientRect();
    const boxes = all.map((part) => part.getBoundingClientRect());
    return boxes.filter((box) => box.left < view.left || box.right > view.right || box.top < view.top || box.bottom > view.bottom).length;
  }, frame);

export async function load(page, path) {
  await page.locator("#status").evaluate((status) => (status.textContent = ""));
  await page.locator("#file").setInputFiles(path);
  await page.locator("#status", { hasText: /loaded/i }).waitFor();
}

/** Presses Save, and gives the path of the file. */
export async function save(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: "Save" }).click()]);
  assert.equal(download.suggestedFilename(), "submission.json");
  const path = file("submission.json");
  await download.saveAs(path);
  return path;
}

/** Presses a question's button, and gives the text of its feedback. */
export async function check(page, id, button = `Check ${id}`) {
  const feedback = question(page, id).locator(".feedback");
  await feedback.evaluate((panel) => panel.replaceChildren());
  await question(page, id).getByRole("button", { name: button }).click();
  await feedback.locator("p").first().waitFor();
  return feedback.innerText();
}

export const paste = (input, text) =>
  input.evaluate((target, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    target.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);

/** Makes the worksheet read every answer from its inputs, as it does after an edit. */
export const touchAll = (page) =>
  page.locator(".answer").evaluateAll((answers) => answers.forEach((answer) => answer.dispatchEvent(new Event("input", { bubbles: true }))));

/** A student at the canvas of the question `id`, whose clicks and drags are counted. */
export function atCanvas(page, id) {
  const scope = question(page, id);
  const press = (name, within = scope) => within.getByRole("button", { name, exact: true });
  const card = (name) => scope.getByRole("group", { name: `State ${name}`, exact: true });
  const student = {
    actions: 0,
    card,
    async click(locator, options) {
      student.actions++;
      await locator.click(options);
    },
    /** Puts an item, such as `B -> a . B`, in the chosen state. */
    item: (text) => student.click(press(text)),
    /** Drags an edge to the state `to`, or with no `to` to an empty place, and presses its symbol. */
    async edge(from, symbol, to) {
      const port = press(`Add an edge from state ${from}`);
      await port.hover();
      await page.mouse.down();
      const { x, y } = await port.boundingBox();
      await page.mouse.move(x - 10, y - 10);
      if (to === undefined) await page.mouse.move(...(await emptyPlace(scope, x, y)));
      else await card(to).locator("header").hover({ force: true });
      await page.mouse.up();
      student.actions++;
      await student.click(press(symbol, scope.getByRole("dialog")));
    },
  };
  return student;
}

/** The point in view on the canvas that is nearest to the right of `x`, `y`, and has no state around it. */
const emptyPlace = (scope, x, y) =>
  scope.locator(".stage").evaluate((stage, [x, y]) => {
    const view = stage.getBoundingClientRect();
    const cards = [...stage.querySelectorAll(".card")].map((card) => card.getBoundingClientRect());
    const points = [];
    for (let left = view.left + 30; left < view.right - 30; left += 20) {
      for (let top = Math.max(view.top, 60) + 60; top < Math.min(view.bottom, innerHeight) - 30; top += 20) {
        const isFree = cards.every((card) => left > card.right + 60 || left < card.left - 190 || top > card.bottom + 50 || top < card.top - 90);
        if (isFree) points.push([left, top]);
      }
    }
    const distance = ([left, top]) => Math.hypot(left - x - 70, top - y);
    return points.sort((a, b) => distance(a) - distance(b))[0] ?? [view.right - 20, view.top + 70];
  }, [x, y]);
