// The worksheet, opened from a file.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { cell, file, load, open, paste, printed, project, question, readJson, report, save, texts, touchAll } from "./support.js";

const BAB = "exercises/lr0-bab.yaml";
const bab = printed("handout", BAB);
const focused = (page) => page.evaluate(() => document.activeElement.ariaLabel);

for (const name of readdirSync(project("exercises")).map((name) => name.replace(".yaml", ""))) {
  test(`${name}: the inputs hold a whole solution, and give back full marks after a reload`, async (t) => {
    const exercise = `exercises/${name}.yaml`;
    const page = await open(t, printed("handout", exercise));
    await touchAll(page);
    assert.ok(report(exercise, await save(page)).questions.every(({ status }) => status === "missing"));
    await load(page, project(`solutions/${name}.json`));
    await touchAll(page);
    await page.reload();
    await touchAll(page);
    // One lecture writes each step as a single string, which has no columns.
    assert.equal(await page.locator(".answer .notice").count(), name === "shift-reduce-int" ? 1 : 0);
    const { score, max_score, needs_review } = report(exercise, await save(page));
    assert.deepEqual([score, needs_review], [max_score, false]);
  });
}

test("a blank worksheet has as many rows and cards whatever the answer's size", async (t) => {
  for (const exercise of [BAB, "exercises/slr1-expr.yaml"]) {
    const page = await open(t, printed("handout", exercise));
    const count = (id, selector) => question(page, id).locator(selector).count();
    assert.deepEqual([await count("automaton", ".card"), await count("table", "tbody tr"), await count("trace", "tbody tr")], [1, 3, 3]);
  }
});

test("the empty set is an answer, and a blank is not", async (t) => {
  const page = await open(t, bab);
  await question(page, "goto").getByLabel("The set is empty").check();
  await page.reload();
  const { answers } = readJson(await save(page));
  assert.deepEqual([answers.goto, answers.closure], [[], null]);
  await cell(page, "Answer to goto").fill("B -> b .");
  assert.deepEqual(readJson(await save(page)).answers.goto, ["B -> b ."]);

  const other = await open(t, printed("handout", "exercises/dangling-else.yaml"));
  await other.getByLabel("There are no conflicts").check();
  assert.deepEqual(readJson(await save(other)).answers.conflicts, []);
});

test("a hand-written file loses nothing", async (t) => {
  const page = await open(t, bab);
  const written = String.raw`{"student": "Zoë \"Z\"", "year": 1e3, "answers": {
    "Closure": "S' -> . S\nS -> . B B",
    "automaton": {"I0": {"items": ["S' -> . S"], "remark": "unsure"}},
    "table": {"9": {"a": ["s3", "r2"], "ε": "s1", "__proto__": "x"}, "2": {"B": 5}, "2": {"b": "s4"}},
    "trace": "0 | b a b $ | s4\n0 b 4 | a b $ | r3",
    "bonus": {"a": "s3", "a": "r2"}}}`;
  await load(page, file("hand.json", `\ufeff${written}`));
  assert.match(await page.locator("#status").innerText(), /bonus/);
  assert.deepEqual(await texts(question(page, "table")), [
    ["9", "s3/r2", "", "", "", "", "s1", "x"],
    ["2", "", "", "", "", "5", "", ""],
    ["2", "", "s4", "", "", "", "", ""],
  ]);
  await page.reload();
  const { score } = report(BAB, file("hand.json", written));
  assert.equal(report(BAB, await save(page)).score, score);
  await touchAll(page);
  const path = await save(page);
  assert.equal(report(BAB, path).score, score);
  const saved = readFileSync(path, "utf8");
  for (const part of [
    String.raw`"student": "Zoë \"Z\""`,
    `"year": 1e3`,
    `"remark": "unsure"`,
    `"ε": "s1", "__proto__": "x"`,
    `"2": {"B": "5"}`,
    `"2": {"b": "s4"}`,
    String.raw`"0 | b a b $ | s4\n0 b 4 | a b $ | r3"`,
    `"bonus": {"a": "s3", "a": "r2"}`,
  ]) {
    assert.ok(saved.includes(part), `${part} in ${saved}`);
  }
});

test("a file that cannot be loaded leaves the work as it is", async (t) => {
  const page = await open(t, bab);
  await cell(page, "Answer to goto").fill("B -> b .");
  for (const contents of ['{"answers": ', '{"answers": {"other": []}}']) {
    await load(page, file("bad.json", contents));
    assert.match(await page.locator("#status").innerText(), /was not loaded/);
    assert.equal(await cell(page, "Answer to goto").inputValue(), "B -> b .");
  }
});

test("a grid is filled in, grown and shrunk by keyboard", async (t) => {
  const page = await open(t, bab);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const rows = async () => (await texts(question(page, "table"))).map((row) => row.join(","));
  await cell(page, "table, row 1, a").focus();
  await press("s", "3", "ArrowLeft");
  assert.equal(await focused(page), "table, row 1, a");
  await press("ArrowRight", "ArrowRight", "s", "4", "ArrowDown", "Tab", "x", "Enter", "Enter", "y", "ArrowUp", "Shift+Enter");
  assert.deepEqual(await rows(), ["0,s3,s4,,,", "1,,,x,,", "2,,,,,", "4,,,,,", "3,y,,,,"]);
  await cell(page, "table, row 2, B").focus();
  await press("ArrowRight", "ArrowRight");
  assert.equal(await focused(page), "Remove row 2");
  await press("Enter");
  assert.deepEqual(Object.keys(readJson(await save(page)).answers.table), ["0", "2", "3", "4"]);
  await question(page, "table").getByRole("button", { name: "Undo remove" }).press("Enter");
  await page.reload();
  assert.deepEqual(await rows(), ["0,s3,s4,,,", "1,,,x,,", "2,,,,,", "4,,,,,", "3,y,,,,"]);
});

test("cells from a spreadsheet go under their own headings, or from the cell at hand", async (t) => {
  const page = await open(t, bab);
  const table = question(page, "table");
  await paste(cell(page, "table, row 1, b"), "\tACTION\t\t\tGOTO\t\r\n\tb\ta\t$\tB\tS\r\nI0\ts4\ts3\t\t2\t1\r\nI1\t\t\tacc\t\t\r\n");
  await paste(cell(page, "table, row 3, a"), 'r1\t"s3\nr2"\nr3\tr3\n');
  const expected = [
    ["I0", "s3", "s4", "", "1", "2"],
    ["I1", "", "", "acc", "", ""],
    ["2", "r1", "s3; r2", "", "", ""],
    ["3", "r3", "r3", "", "", ""],
  ];
  assert.deepEqual(await texts(table), expected);
  await paste(cell(page, "table, row 1, B"), "7\t8");
  assert.deepEqual(await texts(table), expected);
  assert.match(await table.innerText(), /too many columns/);
  await paste(cell(page, "table, row 1, b"), "State\tb\tc\t$\n0\ts1\ts2\t\n");
  assert.deepEqual(await texts(table), expected);
  assert.match(await table.innerText(), /no column “c”/);
  await paste(cell(page, "table, row 1, b"), "State\tb\ta\t#\tS'\n0\ts1\ts2\tr1\t\n");
  assert.deepEqual((await texts(table))[0], ["0", "s2", "s1", "r1", "1", "2"]);
  await paste(cell(page, "trace, step 1, Stack"), "Step\tstack\taction\n1\t0\ts4\n");
  assert.deepEqual((await texts(question(page, "trace")))[0], ["0", "", "s4"]);
});
