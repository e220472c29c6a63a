// Building an automaton on the canvas, with a pointer and by keyboard.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { atCanvas, cell, file, grade, load, open, outside, printed, project, question, readJson, report, save } from "./support.js";

const BAB = "exercises/lr0-bab.yaml";
const DESK = { viewport: { width: 1600, height: 1000 } };
const key = (exercise) => JSON.parse(grade("solve", exercise, "--format", "json")).answers.automaton;
const status = async (exercise, page) => report(exercise, await save(page)).questions.find(({ id }) => id === "automaton").status;
const places = (page) => page.locator(".surface .card").evaluateAll((cards) => cards.map(({ offsetLeft, offsetTop }) => [offsetLeft, offsetTop]));

test("twelve states take at most a third of the 330 actions that typing them takes", async (t) => {
  const exercise = "exercises/slr1-expr.yaml";
  const page = await open(t, printed("handout", exercise), DESK);
  const [states, student] = [key(exercise), atCanvas(page, "automaton")];
  for (const item of states[0].items) await student.item(item);
  let added = 1;
  for (const [from, state] of Object.entries(states)) {
    for (const [symbol, to] of Object.entries(state.goto)) {
      const isNew = Number(to) === added;
      await student.edge(from, symbol, isNew ? undefined : to);
      for (const item of isNew ? states[added++].items : []) await student.item(item);
    }
  }
  await student.click(page.getByRole("button", { name: "Tidy" }));
  t.diagnostic(`${student.actions} clicks and drags`);
  assert.equal(added, 12);
  assert.ok(student.actions <= 110, `${student.actions}`);
  assert.equal(await status(exercise, page), "correct");
  const covered = await page.locator(".surface .card").evaluateAll((cards) => {
    const boxes = cards.map((card) => card.getBoundingClientRect());
    return boxes.filter((a) => boxes.some((b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)).length;
  });
  assert.equal(covered, 0);
});

test("on a laptop, Tidy brings twelve states into view, and a message leaves the grammar in sight", async (t) => {
  const exercise = "exercises/slr1-expr.yaml";
  const page = await open(t, printed("handout", exercise), { viewport: { width: 1366, height: 800 } });
  await load(page, file("key.json", { answers: { automaton: key(exercise) } }));
  await page.getByRole("button", { name: "Tidy" }).click();
  assert.equal(await outside(page, ".surface .card, .surface .edge", ".stage"), 0);
  const [bar, grammar] = await Promise.all([".bar", ".grammar"].map((part) => page.locator(part).boundingBox()));
  assert.ok(grammar.y >= bar.y + bar.height);
  await page.getByRole("button", { name: "Close this message" }).click();
  assert.ok(await page.locator("#status").isHidden());
});

test("an automaton is built by keyboard alone", async (t) => {
  const page = await open(t, printed("handout", BAB));
  const tabTo = async (label) => {
    for (let presses = 0; (await page.evaluate(() => document.activeElement.ariaLabel)) !== label; presses++) {
      assert.ok(presses < 300, `Tab never reaches ${label}`);
      const isBefore = await cell(page, label).evaluate((wanted) => wanted.compareDocumentPosition(document.activeElement) === Node.DOCUMENT_POSITION_FOLLOWING);
      await page.keyboard.press(isBefore ? "Shift+Tab" : "Tab");
    }
  };
  for (const [name, state] of Object.entries(key(BAB))) {
    await tabTo(`Items of state ${name}`);
    await page.keyboard.type(state.items.join("\n"));
    for (const [symbol, to] of Object.entries(state.goto)) {
      await tabTo(`Add an edge from state ${name}`);
      await page.keyboard.type(`\n${symbol}`);
      await page.keyboard.press("Tab");
      await page.keyboard.type(`${to}\n`);
    }
  }
  assert.equal(await status(BAB, page), "correct");
});

test("edges follow a renamed state, can be changed, and come back with Undo", async (t) => {
  const page = await open(t, printed("handout", BAB), DESK);
  const press = (name) => question(page, "automaton").getByRole("button", { name, exact: true }).click();
  const edges = async () => readJson(await save(page)).answers.automaton[0].goto;
  await load(page, file("key.json", { answers: { automaton: key(BAB) } }));
  await atCanvas(page, "automaton").card("4").getByLabel("Name of the state").fill("last");
  assert.deepEqual(await edges(), { S: "1", B: "2", a: "3", b: "last" });
  await press("Edge from 0 on S to 1");
  await press("Remove the edge");
  await press("Remove state 3");
  await press("Edge from 0 on B to 2");
  await press("$");
  assert.deepEqual(await edges(), { b: "last", $: "2" });
  for (let steps = 0; steps < 3; steps++) await press("Undo");
  assert.equal(await status(BAB, page), "correct");
});

test("a state stays where it is put, also after a reload, until Tidy", async (t) => {
  const page = await open(t, printed("handout", BAB), DESK);
  await load(page, file("key.json", { answers: { automaton: key(BAB) } }));
  await cell(page, "Move state 1").hover();
  const tidy = await places(page);
  await page.mouse.down();
  const { x, y } = await cell(page, "Move state 1").boundingBox();
  await page.mouse.move(x + 600, y + 40);
  await page.mouse.up();
  await cell(page, "Move state 1").press("ArrowRight");
  const moved = await places(page);
  assert.ok(moved[1][0] > tidy[1][0] + 500);
  await page.reload();
  await page.waitForFunction(() => document.querySelector(".surface .lines").getAttribute("d"));
  assert.deepEqual(await places(page), moved);
  await page.getByRole("button", { name: "Tidy" }).click();
  assert.deepEqual(await places(page), tidy);
});

test("the palette writes lookaheads, and takes an item out again", async (t) => {
  const page = await open(t, printed("handout", file("lr1.yaml", { method: "lr1", grammar: "S -> a", questions: [{ id: "automaton", kind: "automaton" }] })));
  const scope = question(page, "automaton");
  const [gap, lookaheads] = [scope.locator(".gap").first(), scope.getByRole("toolbar", { name: "Lookaheads" }).getByRole("button")];
  const [core, last] = [await gap.getAttribute("aria-label"), await lookaheads.last().innerText()];
  await lookaheads.last().click();
  await gap.click();
  assert.equal(await cell(page, "Items of state 0").inputValue(), `${core}, ${last}`);
  await gap.click();
  assert.equal(await cell(page, "Items of state 0").inputValue(), "");
});

test("where the start rule is asked for, the palette has only the student's own", async (t) => {
  const page = await open(t, printed("handout", BAB));
  const rules = () => question(page, "automaton").locator(".rule").evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel));
  assert.deepEqual(await rules(), ["S -> B B", "B -> a B", "B -> b"]);
  await cell(page, "Answer to augmented").fill("Z -> S\nS -> B B");
  assert.deepEqual(await rules(), ["Z -> S", "S -> B B", "B -> a B", "B -> b"]);
});

test("the bundled layout library is the one in package-lock.json", () => {
  const [code] = readFileSync(project("node_modules/@dagrejs/dagre/dist/dagre.min.js"), "utf8").split("\n/*! For license");
  assert.ok(readFileSync(project("src/web/scripts/vendor/dagre.js"), "utf8").includes(code), "run `npm run vendor`");
});
