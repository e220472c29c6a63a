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
    assert.deepEqual(await page.locator(".doubts li").allInnerTexts(), []);
    assert.equal(await page.locator(".doubtful").count(), 0);
    // One lecture writes each step as a single string, which has no columns.
    assert.equal(await page.locator(".answer .notice").count(), name === "shift-reduce-int" ? 1 : 0);
    const { score, max_score, needs_review } = report(exercise, await save(page));
    assert.deepEqual([score, needs_review], [max_score, false]);
  });
}

test("a blank worksheet has as many rows and cards whatever the answer's size", async (t) => {
  for (const exercise of [BAB, "exercises/slr1-expr.yaml"]) {
    const page = await open(t, printed("handout", exercise));
    const count = (id, selector) => question(page, id).locator(`.answer ${selector}`).count();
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
  await cell(page, "table, row 0, a").focus();
  await press("s", "3", "ArrowLeft");
  assert.equal(await focused(page), "table, row 0, a");
  await press("ArrowRight", "ArrowRight", "s", "4", "ArrowDown", "Tab", "x", "Enter", "Enter", "y", "ArrowUp", "Shift+Enter");
  assert.deepEqual(await rows(), ["0,s3,s4,,,", "1,,,x,,", "2,,,,,", "4,,,,,", "3,y,,,,"]);
  await cell(page, "table, row 1, B").focus();
  await press("ArrowRight", "ArrowRight");
  assert.equal(await focused(page), "Remove row 1");
  await press("Enter");
  assert.deepEqual(Object.keys(readJson(await save(page)).answers.table), ["0", "2", "3", "4"]);
  await question(page, "table").getByRole("button", { name: "Undo remove" }).press("Enter");
  await page.reload();
  assert.deepEqual(await rows(), ["0,s3,s4,,,", "1,,,x,,", "2,,,,,", "4,,,,,", "3,y,,,,"]);
});

test("cells from a spreadsheet go under their own headings, or from the cell at hand", async (t) => {
  const page = await open(t, bab);
  const table = question(page, "table");
  await paste(cell(page, "table, row 0, b"), "\tACTION\t\t\tGOTO\t\r\n\tb\ta\t$\tB\tS\r\nI0\ts4\ts3\t\t2\t1\r\nI1\t\t\tacc\t\t\r\n");
  await paste(cell(page, "table, row 2, a"), 'r1\t"s3\nr2"\nr3\tr3\n');
  const expected = [
    ["I0", "s3", "s4", "", "1", "2"],
    ["I1", "", "", "acc", "", ""],
    ["2", "r1", "s3; r2", "", "", ""],
    ["3", "r3", "r3", "", "", ""],
  ];
  assert.deepEqual(await texts(table), expected);
  await paste(cell(page, "table, row I0, B"), "7\t8");
  assert.deepEqual(await texts(table), expected);
  assert.match(await table.innerText(), /too many columns/);
  await paste(cell(page, "table, row I0, b"), "State\tb\tc\t$\n0\ts1\ts2\t\n");
  assert.deepEqual(await texts(table), expected);
  assert.match(await table.innerText(), /no column “c”/);
  await paste(cell(page, "table, row I0, b"), "State\tb\ta\t#\tS'\n0\ts1\ts2\tr1\t\n");
  assert.deepEqual((await texts(table))[0], ["0", "s2", "s1", "r1", "1", "2"]);
  await paste(cell(page, "trace, step 1, Stack"), "Step\tstack\taction\n1\t0\ts4\n");
  assert.deepEqual((await texts(question(page, "trace")))[0], ["0", "", "s4"]);
});

test("the table's rows are the student's states, and each answer stays in view beside the next", async (t) => {
  const page = await open(t, bab);
  const [table, beside] = [question(page, "table"), (id) => question(page, id).locator(".beside")];
  const names = async () => (await texts(table)).map(([name]) => name);
  const { automaton } = readJson(project("solutions/lr0-bab.json")).answers;
  await load(page, file("automaton.json", { answers: { automaton } }));
  assert.deepEqual(await names(), ["I0", "I1", "I2", "I3", "I4", "I5", "I6"]);
  assert.equal(readJson(await save(page)).answers.table, null);

  await cell(page, "table, row I0, a").fill("s3");
  await cell(page, "table, row I4, a").fill("r3");
  assert.match(await beside("table").locator(".current").innerText(), /I4\s+B → b·/);
  await page.getByRole("button", { name: "Remove state I6" }).click();
  await page.getByRole("button", { name: "Remove state I4" }).click();
  assert.deepEqual(await names(), ["I0", "I1", "I2", "I3", "I5", "I4"], "a row that holds work stays");
  assert.deepEqual(readJson(await save(page)).answers.table, { I0: { a: "s3" }, I4: { a: "r3" } });

  await cell(page, "trace, step 1, Stack").fill("I0 b I4");
  assert.match(await beside("trace").locator(".current").innerText(), /I4\s+r3/);
});

test("a misspelt cell is pointed at as it is typed, and saving warns of it", async (t) => {
  const page = await open(t, bab);
  const doubts = question(page, "table").locator(".doubts li");
  await cell(page, "table, row 0, a").pressSequentially("shfit 2");
  assert.match(await doubts.innerText(), /table, row 0, a: shfit is not known/);
  await save(page);
  assert.match(await page.locator("#status").innerText(), /may not be able to read part of: table/);
  await cell(page, "table, row 0, a").fill("shift 2");
  await doubts.waitFor({ state: "detached" });
});

// The grader is the oracle. The lists mix right, wrong and unreadable texts, and do not say which is which.
for (const [id, label, texts] of [
  ["table", "table, row 0, a", ["s3", "S3", "r1", "shift 3", "Shift to state 3", "s3/r2", "s3, r2", "reduce B -> b", "r(2)", "acc", "Accept", "-", "sI3", "shift I3", "desplazar 3", "s99", "shfit 2", "redcue 1", "acept", "x3y", "s3?", "r B -> c", "foo", "s3 r2 oops"]],
  ["closure", "Answer to closure", ["S -> . B B", "S->.BB", "S → •B B", "[S -> . B B]", "S ::= . B B", "S -> B B", "B -> . a B | . b", "B -> a . b", "S' -> . S", "none", "S . B B", "S -> . B C", "B -> . aX", "hello", "B -> . a B ???"]],
  ["trace", "trace, step 1, Stack", ["0", "0 b 4", "0b4", "$ 0", "I0 b I4", "s0", "0 c 4", "0 what"]],
  ["trace", "trace, step 1, Input", ["b a b $", "bab$", "b a b #", "b c b $"]],
  ["trace", "trace, step 1, Action", ["s4", "shift", "shift b", "reduce B -> b, pop 1 state", "error", "shfit 4"]],
]) {
  test(`in "${label}" the page doubts exactly what the grader cannot read`, async (t) => {
    const page = await open(t, bab);
    const { answers } = readJson(project("solutions/lr0-bab.json"));
    const rest = { table: answers.table, closure: null, trace: [{ stack: "0", input: "b a b $", action: "s4" }] };
    await load(page, file("rest.json", { answers: { [id]: rest[id] } }));
    const disagreements = [];
    for (const text of texts) {
      await cell(page, label).fill(text);
      const kept = await page.evaluate(() => Object.entries(localStorage).find(([key]) => !key.endsWith(":layout"))[1]);
      const isDoubted = await cell(page, label).evaluate((input) => {
        input.closest(".answer").firstElementChild.dispatchEvent(new Event("proofread"));
        return input.classList.contains("doubtful");
      });
      if (isDoubted !== report(BAB, file("kept.json", kept)).needs_review) disagreements.push(`${text}: ${isDoubted}`);
    }
    assert.deepEqual(disagreements, []);
  });
}
