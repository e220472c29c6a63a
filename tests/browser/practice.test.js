// `grade serve`, as a student uses it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { cell, check, file, load, open, paste, project, question, readJson, report, save, serve } from "./support.js";

const BAB = "exercises/lr0-bab.yaml";
const server = await serve("exercises");
const sheet = (name) => `${server}exercises/${name}`;
const marked = (scope) => scope.locator("[aria-invalid]").evaluateAll((inputs) => inputs.map((input) => input.ariaLabel ?? input.labels[0].textContent));

test("a student makes one mistake, sees its cell marked, fixes it, and hands in full marks", async (t) => {
  const { answers } = readJson(project("solutions/lr0-bab.json"));
  const page = await open(t, server);
  await page.getByRole("link", { name: "LR(0) parsing of bab" }).click();
  await page.getByLabel("Your name or id").fill("s1234567");
  for (const id of ["augmented", "items", "closure", "goto"]) await cell(page, `Answer to ${id}`).fill(answers[id].join("\n"));
  await load(page, file("begun.json", { student: "s1234567", answers: { ...readJson(await save(page)).answers, automaton: answers.automaton } }));
  answers.table[4].a = "r2";
  for (const [state, row] of Object.entries(answers.table)) {
    for (const [symbol, text] of Object.entries(row)) await cell(page, `table, row I${state}, ${symbol}`).fill(text);
  }
  const trace = ["0\tb a b $\ts4", "0 b 4\ta b $\tr3", "0 B 2\ta b $\ts3", "0 B 2 a 3\tb $\ts4", "0 B 2 a 3 b 4\t$\tr3"];
  await paste(cell(page, "trace, step 1, Stack"), [...trace, "0 B 2 a 3 B 6\t$\tr2", "0 B 2 B 5\t$\tr1", "0 S 1\t$\tacc"].join("\n"));

  const hint = await check(page, "table");
  assert.deepEqual(await marked(page), ["table, row I4, a"]);
  assert.match(hint, /Row I4, column a holds r2/);
  assert.doesNotMatch(await question(page, "table").locator(".feedback").innerHTML(), /should be/);
  assert.equal(await page.locator("#total strong").innerText(), "19.8 / 20");
  assert.equal(report(BAB, await save(page)).score, 19.8);
  assert.match(await check(page, "table", "Show the answers"), /it should be r3/);

  await cell(page, "table, row I4, a").fill("r3");
  assert.match(await check(page, "table"), /correct\s+4 \/ 4/);
  assert.deepEqual(await marked(page), []);
  assert.equal(await page.locator("#total strong").innerText(), "20 / 20");
  await check(page, "automaton");
  assert.equal(await question(page, "automaton").locator(".feedback svg .state").count(), 7);
  const { student, score, needs_review } = report(BAB, await save(page));
  assert.deepEqual({ student, score, needs_review }, { student: "s1234567", score: 20, needs_review: false });
});

test("a check of one question follows through from the others", async (t) => {
  const page = await open(t, sheet("lr0-bab"));
  await load(page, project("examples/lr0-bab-flawed.json"));
  assert.match(await check(page, "table"), /1 carried, unfinished/);
  assert.equal(await cell(question(page, "table").locator("td.carried"), "table, row 3, a").count(), 1);
  assert.match(await check(page, "automaton"), /add the next item to state I3/);
  const items = cell(page, "Items of state I3");
  await items.fill(`${await items.inputValue()}\nS -> . B B`);
  await check(page, "automaton");
  assert.equal(await page.getByRole("group", { name: "State I3" }).locator("textarea[aria-invalid]").count(), 1);
});

for (const [exercise, id, answer, inputs] of [
  ["slr1-expr", "first", { E: "( id", T: "( id +", F: "( id" }, ["FIRST(T)"]],
  ["lalr1-assign", "class", { lr0: false, slr1: true, lalr1: true, lr1: true }, ["SLR(1)"]],
  ["lr0-bab", "trace", [{ stack: "0", action: "s4" }, {}, { stack: "0 b 4", action: "r2" }], ["trace, step 3, Action"]],
]) {
  test(`a mistake in ${id} is marked at its input`, async (t) => {
    const page = await open(t, sheet(exercise));
    await load(page, file("one.json", { answers: { [id]: answer } }));
    await check(page, id);
    assert.deepEqual(await marked(page), inputs);
  });
}

for (const [exercise, id, extra] of [
  ["lr0-contexts", "machine", ["S -> . A B", "b", "B -> b a ."]],
  ["dangling-else", "conflicts", { state: "0", symbol: "$", kind: "reduce/reduce" }],
]) {
  test(`an extra row in ${id} is marked`, async (t) => {
    const { answers } = readJson(project(`solutions/${exercise}.json`));
    answers[id].splice(1, 0, extra);
    const page = await open(t, sheet(exercise));
    await load(page, file("extra.json", { answers }));
    await check(page, id);
    assert.deepEqual(await page.locator(".answer .flawed > span").allInnerTexts(), ["2"]);
  });
}

test("at the level of hints there is no button for the answers", async (t) => {
  const page = await open(t, `${await serve(BAB, "--feedback", "hints")}exercises/lr0-bab`);
  await load(page, project("examples/lr0-bab-flawed.json"));
  assert.match(await check(page, "table"), /Row 3, column a is empty\./);
  assert.equal(await page.getByRole("button", { name: "Show the answers" }).count(), 0);
});

test("another like this is a new exercise that survives a reload and can be checked", async (t) => {
  const page = await open(t, sheet("lr0-bab"));
  const own = await page.locator(".grammar").innerText();
  await page.getByRole("link", { name: "Another like this" }).click();
  await page.waitForURL(/like=\d+/);
  const grammar = await page.locator(".grammar").innerText();
  assert.notEqual(grammar, own);
  await cell(page, "Items of state 0").fill(grammar.match(/\S+' → \S+/)[0].replace("→", "-> ."));
  await page.reload();
  assert.equal(await page.locator(".grammar").innerText(), grammar);
  assert.match(await check(page, "automaton"), /write out all the items of state 0/);
});
