// A student who does only what the practice page tells them, and the editor for trees.

import assert from "node:assert/strict";
import { test } from "node:test";
import { atCanvas, check, file, load, open, printed, question, report, save, serve } from "./support.js";

const BAB = "exercises/lr0-bab.yaml";
const DESK = { viewport: { width: 1600, height: 1000 } };
const server = await serve("exercises");

/** Climbs the ladder of hints to its top, and gives that rung. */
async function lastHint(scope) {
  for (let count = 1; ; count++) {
    await Promise.all([scope.page().waitForResponse(/hint/), scope.locator(".hint").click()]);
    await scope.page().waitForFunction(([list, count]) => list.children.length === count, [await scope.locator(".rungs").elementHandle(), count]);
    const rung = scope.locator(".rungs > li").last();
    if (/^(Worked out|Done)/.test(await rung.innerText())) return rung;
  }
}

test("following only the hints builds the automaton on the canvas, for the marks that the command line gives", async (t) => {
  const page = await open(t, `${server}exercises/lr0-bab`, DESK);
  const [scope, student] = [question(page, "automaton"), atCanvas(page, "automaton")];
  let steps = 0;
  for (let rung; !(await (rung = await lastHint(scope)).innerText()).startsWith("Done"); steps++) {
    assert.ok(steps < 20, "the hints go round in circles");
    const text = await rung.innerText();
    const [, from, symbol, to] = text.match(/edge from state (\w+) on (\w+)(?: to state (\w+))?\./) ?? [];
    if (from) await student.edge(from, symbol, to);
    const items = to ? [] : await rung.locator("li", { hasText: "the set is" }).locator("code").allInnerTexts();
    for (const item of items.map((item) => item.replace("→", "->").replace("•", "."))) {
      // The start rule is the answer to an earlier question, so the page has no button for it.
      if (item.startsWith("S'")) await scope.getByLabel(/^Items of state/).last().fill(item);
      else await student.item(item);
    }
    assert.doesNotMatch(await check(page, "automaton"), /✗|mistake/);
  }
  // The start state, and then one step for each of the ten edges.
  assert.equal(steps, 11);
  assert.match(await check(page, "automaton"), /correct\s+5 \/ 5/);
  const { score } = report(BAB, await save(page));
  assert.equal(await page.locator("#total strong").innerText(), `${score} / 20`);
  assert.equal(score, 5);
});

test("work that is right so far is no mistake, and Check says what comes next", async (t) => {
  const page = await open(t, `${server}exercises/lr0-bab`, DESK);
  const start = { items: ["S' -> . S", "S -> . B B", "B -> . a B", "B -> . b"], goto: { S: "1" } };
  await load(page, file("begun.json", { answers: { automaton: { 0: start, 1: { items: ["S' -> S ."] } } } }));
  const feedback = await check(page, "automaton");
  assert.match(feedback, /right so far[^]*goto\(0, B\)/);
  assert.doesNotMatch(feedback, /✗|\d mistakes/);
  assert.equal(await page.locator("[aria-invalid]").count(), 0);
});

test("a tree is built by choosing a node and pressing a rule", async (t) => {
  const exercise = file("tree.yaml", { grammar: "S -> B B\nB -> a B | b", questions: [{ id: "tree", kind: "tree", input: "b a b" }] });
  const page = await open(t, printed("handout", exercise));
  // The first node without children is chosen after each rule.
  for (const rule of [/S (->|→) B B/, /B (->|→) b/, /B (->|→) a B/, /B (->|→) b/]) await page.getByRole("button", { name: rule }).click();
  assert.equal(report(exercise, await save(page)).score, 1);
});
