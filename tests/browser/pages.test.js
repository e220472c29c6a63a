// What holds for every page, and the pages that are only read: the report and the worked solution.

import assert from "node:assert/strict";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { check, file, grade, load, open, printed, project, readJson, serve } from "./support.js";

const BAB = "exercises/lr0-bab.yaml";
const FLAWED = project("examples/lr0-bab-flawed.json");

/** Opens each page of an exercise in turn, with the submission in it where it takes one. */
async function* everyPage(t, exercise, submission, options) {
  const [inbox, out] = [file("inbox"), file("out")];
  mkdirSync(inbox);
  writeFileSync(join(inbox, "a.json"), JSON.stringify(submission));
  grade("batch", exercise, inbox, "--out", out);
  const feedback = readdirSync(join(out, "reports")).find((name) => name.endsWith(".html"));
  yield ["report", await open(t, printed(exercise, join(inbox, "a.json")), options)];
  yield ["feedback file", await open(t, pathToFileURL(join(out, "reports", feedback)).href, options)];
  yield ["summary", await open(t, pathToFileURL(join(out, "summary.html")).href, options)];
  yield ["solution", await open(t, printed("solve", exercise), options)];
  const worksheet = await open(t, printed("handout", exercise), options);
  await load(worksheet, join(inbox, "a.json"));
  yield ["worksheet", worksheet];
  const page = await open(t, await serve(exercise), options);
  yield ["list", page];
  await page.locator(".card a").click();
  await load(page, join(inbox, "a.json"));
  const ids = await page.locator(".question:has(.check)").evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel));
  for (const id of ids) await check(page, id);
  for (const hint of await page.locator(".hint").all()) {
    await hint.click();
    await hint.locator("xpath=ancestor::section").locator(".rungs > li").waitFor();
  }
  yield ["hints", page];
  for (const id of ids) {
    const offer = page.getByRole("region", { name: id, exact: true }).getByRole("button", { name: "Show the answers" });
    if (await offer.count()) await check(page, id, "Show the answers");
  }
  yield ["answers", page];
}

test("markup in a title, a symbol, an answer or a student's name stays text on every page", async (t) => {
  const [symbol, markup] = ["<script>", `"'></textarea></script></svg><script>alert(1)</script><img id=planted src=x>`];
  const questions = ["first", "items", "nfa", "automaton", "table", "conflicts"].map((kind) => ({ id: kind, kind }));
  questions.push({ id: markup, kind: "trace", input: `${symbol} </script>`, prompt: markup });
  const exercise = file("markup.yaml", { title: markup, method: "lr0", grammar: `S -> ${symbol} S | </script>`, questions });
  const { answers } = JSON.parse(grade("solve", exercise, "--format", "json"));
  answers.first.S.push(markup);
  answers.items.push(markup);
  answers.automaton[markup] = { items: [`S -> . ${symbol} S`, markup], goto: { [symbol]: markup, [markup]: "0" } };
  answers.table[markup] = { [symbol]: markup, [markup]: "s1" };
  answers.table[0][symbol] = markup;
  answers[markup][1].action = markup;
  const scripts = { summary: 1, solution: 1, worksheet: 1, hints: 1, answers: 1 };
  for await (const [name, page] of everyPage(t, exercise, { student: markup, answers })) {
    assert.equal(await page.locator("script").count(), scripts[name] ?? 0, name);
    assert.equal(await page.locator("img, #planted").count(), 0, name);
    assert.ok((await page.locator("main").innerText()).includes(markup), name);
    if (await page.locator("#student").count()) assert.equal(await page.locator("#student").inputValue(), markup);
  }
  const picture = await open(t, pathToFileURL(file("key.svg", grade("solve", exercise, "--format", "svg"))).href);
  assert.equal(await picture.locator("script, img, parsererror").count(), 0);
  assert.ok((await picture.locator("text").allTextContents()).includes(`S → • ${symbol} S`));
});

const EVERY_OPTION = "tests/suite/pages/every-option.yaml";
const PHONE = { colorScheme: "dark", viewport: { width: 360, height: 740 } };

for (const [look, exercise, options] of [
  ["on a desk", BAB, {}],
  ["on a phone in dark mode", BAB, PHONE],
  ["with every kind of question, on a phone", EVERY_OPTION, PHONE],
]) {
  test(`${look}, every page fits the width, and has labels, contrast and keyboard access`, async (t) => {
    const submission = exercise === BAB ? readJson(FLAWED) : JSON.parse(grade("solve", exercise, "--format", "json"));
    for await (const [name, page] of everyPage(t, exercise, submission, options)) {
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${name} is too wide`);
      const paper = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
      assert.equal(paper === "rgb(255, 255, 255)", !options.colorScheme, name);
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run({ runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"] }));
      assert.deepEqual(violations.map(({ id, nodes }) => `${name}: ${id}: ${nodes[0].html}`), []);
    }
  });
}

test("the solution's trace steps forward and back, lighting the state and the cell while the tree grows", async (t) => {
  const page = await open(t, printed("solve", BAB));
  const player = page.locator(".player");
  const lit = async () => ({
    stack: await player.locator(".steps .current td").first().innerText(),
    state: await player.locator(".state.current").getAttribute("data-state"),
    cell: await player.locator(".actions .current").evaluate((cell) => [cell.parentElement.sectionRowIndex, cell.cellIndex, cell.textContent].join()),
    tree: (await player.locator(".node:not(.future) text").allTextContents()).join(" "),
  });
  assert.deepEqual(await lit(), { stack: "0", state: "0", cell: "0,2,s4", tree: "" });
  await player.getByRole("button", { name: "Forward" }).click();
  const second = { stack: "0 b 4", state: "4", cell: "4,1,r3", tree: "b" };
  assert.deepEqual(await lit(), second);
  assert.match(await player.locator(".caption").innerText(), /reduce by B → b\. Pop 1 symbol; state 0 goes on B to state 2/);
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await lit(), { stack: "0 B 2", state: "2", cell: "2,1,s3", tree: "b B" });
  await player.getByRole("button", { name: "Back" }).click();
  assert.deepEqual(await lit(), second);
  await page.keyboard.press("End");
  assert.deepEqual(await lit(), { stack: "0 S 1", state: "1", cell: "1,3,acc", tree: "b B a b B B S" });
});

test("an LL(1) trace lights the cell that each expansion reads", async (t) => {
  const page = await open(t, printed("solve", "exercises/ll1-expr.yaml"));
  for (let step = 0; step < 3; step++) {
    const action = await page.locator(".steps .current td").last().innerText();
    assert.equal(await page.locator(".actions .current").innerText(), action);
    await page.getByRole("button", { name: "Forward" }).click();
  }
});

for (const [states, method, grammar] of [
  [7, "lr0", "S -> B B\nB -> a B | b"],
  [12, "slr1", "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id"],
  [22, "lr1", "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id"],
]) {
  test(`in a drawing of ${states} states nothing overlaps, and all text is inside its box`, async (t) => {
    const exercise = file("sized.yaml", { method, grammar, questions: [{ id: "automaton", kind: "automaton" }] });
    const page = await open(t, printed("solve", exercise));
    assert.equal(await page.locator(".state").count(), states);
    const faults = await page.locator("svg").evaluate((svg) => {
      const area = (part) => part.getBoundingClientRect();
      const meet = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
      const solids = [...svg.querySelectorAll(".box, .label rect")];
      const overlapping = solids.filter((a) => solids.some((b) => a !== b && meet(area(a), area(b))));
      const spilling = [...svg.querySelectorAll(".state text")].filter((text) => area(text).right > area(text.parentNode.firstElementChild).right);
      return [...overlapping, ...spilling].map((part) => part.parentNode.textContent);
    });
    assert.deepEqual(faults, []);
  });
}
