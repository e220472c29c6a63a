// `grade review`, driven by the keyboard alone.

import assert from "node:assert/strict";
import { once } from "node:events";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import axe from "axe-core";
import { file, grade, open, outside, project, start } from "./support.js";

const SHEET = `title: Homework 3
method: lr0
grammar: |
  S -> B B
  B -> a B | b
questions:
  - {id: table, kind: table, points: 6}
  - {id: why, kind: manual, points: 4, prompt: Why has this table no conflict?}
`;

// The table has 20 cells, so each is worth 0.3.
const TABLE = `| State | a | b | $ | S | B |
|-|-|-|-|-|-|
| 0 | s3 | s4 | | 1 | 2 |
| 1 | | | acc | | |
| 2 | s3 | s4 | | | 5 |
| 3 | s3 | s4 | | | 6 |
| 4 | r3 | r3 | r3 | | |
| 5 | r1 | r1 | r1 | | |
| 6 | r2 | r2 | r2 | | |
`;

const typed = (table, why) => `## table\n\n${table}\n## why\n\n${why}\n`;
const PHOTO = { copy: project("docs/images/report.png") };

/** A Canvas download and its gradebook. Students have the ids 4021, 4022 and so on. */
function course(uploads, sheet = SHEET, { slug = "student", name: fullName = "Student" } = {}) {
  const [folder, out] = [file("download"), file("out")];
  mkdirSync(folder);
  const rows = uploads.map(([name, contents], index) => {
    const path = join(folder, `${slug}_${4021 + index}_${88100 + index}_${name}`);
    if (contents.copy) copyFileSync(contents.copy, path);
    else writeFileSync(path, contents);
    return `${fullName},${4021 + index},,\n`;
  });
  const book = file("export.csv", `Student,ID,Section,HW3 (1)\nPoints Possible,,,10\n${rows.join("")}`);
  const args = [file("hw3.yaml", sheet), folder, "--out", out, "--gradebook", book];
  const imported = () => readFileSync(join(out, "gradebook-import.csv"), "utf8").trim().split("\n").slice(1).map((row) => row.replace("Student,", "").replace(",,", " "));
  return { args, out, imported };
}

const ready = (page) => page.locator('#panes[aria-busy="false"]').waitFor();

async function visit(t, address, options) {
  const page = await open(t, address, { viewport: { width: 1440, height: 900 }, ...options });
  await ready(page);
  return page;
}

/** Presses each key in turn. Text in quotes is typed. */
async function press(page, keys) {
  for (const [key, text] of keys.matchAll(/"([^"]*)"|\S+/g)) {
    await (text === undefined ? page.keyboard.press(key) : page.keyboard.type(text));
    await ready(page);
  }
}

const shows = (page, selector, text) => page.locator(selector, { hasText: text }).first().waitFor({ timeout: 20_000 });

test("a photo, a doubtful reading and a manual question are settled, and reach the gradebook after a crash", async (t) => {
  const { args, out, imported } = course([
    ["hw.png", PHOTO],
    ["hw.md", typed(TABLE.replace("| 0 | s3", "| 0 | 3?!"), "No state has a choice.")],
    ["hw.md", typed(TABLE, "No  state has a choice.")],
    ["hw.md", typed(TABLE, "It has none.")],
  ]);
  const first = await start("review", ...args);
  assert.deepEqual(imported(), []);
  const page = await visit(t, first.address);
  await shows(page, "#progress", "0 of 5 settled");

  // The photo has s4 in the first cell, and is otherwise the key.
  assert.ok(await page.locator("#original img").evaluate((image) => image.decode().then(() => image.naturalWidth > 0)));
  assert.match(await page.locator("#notices").innerText(), /a photo, which cannot be read\. Press f to start from the key/);
  await press(page, "Enter");
  await shows(page, "#status.failed", "no score yet");
  await press(page, 'f "s4"');
  await shows(page, "#result", "5.7 / 6");
  await press(page, "Control+Enter");

  await shows(page, "#who", "4022");
  await shows(page, "#original .problem", "3?!");
  await press(page, 'e "s3" Control+Enter');

  await shows(page, "#subjects [aria-current]", "why");
  await press(page, 's "2.5" Tab Tab "Half an argument." Enter');
  await shows(page, "#who", "4022 (Student) and 1 more");
  await press(page, "a Enter");
  await press(page, 'w "Gives no reason." Tab "3" Enter');
  await shows(page, "#result", "1 / 4");
  await press(page, "Enter");
  await shows(page, "#done", "Every answer is settled");

  first.process.kill("SIGKILL");
  await once(first.process, "exit");
  const again = await visit(t, (await start("review", ...args)).address);
  await shows(again, "#progress", "5 of 5 settled");
  assert.deepEqual(imported(), ["4021 8.20", "4022 10.00", "4023 10.00", "4024 7.00"]);
  assert.match(readFileSync(join(out, "reports/4021.html"), "utf8"), /typed this answer in[^]*Half an argument/);

  // A regrade request on an answer that needed no review, and then its undoing.
  await press(again, '/ "4023" Enter s "5" Enter');
  await shows(again, "#outputs", "up to date");
  assert.equal(imported()[2], "4023 9.00");
  await press(again, "u");
  await shows(again, "#status", "Undid the mark of 4023 on table");
  await shows(again, "#outputs", "up to date");
  assert.equal(imported()[2], "4023 10.00");
});

test("a reusable comment is given with one key and changed for all, and a draft outlives a look at another answer", async (t) => {
  const { args, imported } = course(["One.", "Two.", "Three."].map((why) => ["hw.md", typed(TABLE, why)]));
  const page = await visit(t, (await start("review", ...args)).address);
  await press(page, 'w "Too short." Tab "1" Enter Enter 1 j k');
  await shows(page, "#result", "3 / 4");
  await press(page, "Enter a Enter");
  await page.getByRole("button", { name: "Change “Too short.”" }).focus();
  await press(page, "Enter");
  await shows(page, "#writer", "the 2 students who have it");
  await press(page, 'Tab "0.5" Enter');
  await shows(page, "#outputs", "up to date");
  assert.deepEqual(imported(), ["4021 9.50", "4022 9.50", "4023 10.00"]);
});

test("a doubtful cell shows the student's own text, and four keys correct it", async (t) => {
  const { args, imported } = course([["hw.md", typed(TABLE.replace("| 2 | s3", "| 2 | shfit 3"), "Because.")]]);
  const page = await visit(t, (await start("review", ...args)).address);
  assert.equal(await page.locator("#answer .doubtful").inputValue(), "shfit 3");
  await shows(page, ".doubts", "shfit is not known");
  await press(page, 'e "s3" Control+Enter a Enter');
  await shows(page, "#outputs", "up to date");
  assert.deepEqual(imported(), ["4021 10.00"]);
});

test("days late are given from any question, and their digits give no comment", async (t) => {
  const { args, imported } = course([["hw.md", typed(TABLE, "Because.")]], SHEET, { slug: "student_LATE" });
  const page = await visit(t, (await start("review", ...args, "--config", file("grader.toml", "late.percent_per_day = 10"))).address);
  assert.doesNotMatch(await page.locator("#notices").innerText(), /late/);
  await press(page, 'w "Vague." Tab "3" Enter 1 a');
  await page.keyboard.type("d1");
  await shows(page, "#notices", "Press d to give the days");
  await ready(page);
  await press(page, "Enter");
  await shows(page, "#status", "on the whole submission");
  await shows(page, "#result", "4 / 4");
  await press(page, "Enter d");
  assert.equal(await page.locator("#days").inputValue(), "1");
  assert.equal(await page.locator("#notices").innerText(), "");
  await shows(page, "#outputs", "up to date");
  assert.deepEqual(imported(), ["4021 9.00"]);
});

test("a student has the gradebook's name, and is found by its words in any order", async (t) => {
  const { args, out } = course([["hw.png", PHOTO]], SHEET, { slug: "gammacy", name: '"Gamma, Cy"' });
  const page = await visit(t, (await start("review", ...args)).address);
  await shows(page, "#who", "4021 (Gamma, Cy)");
  await press(page, '/ "Cy Gamma"');
  await shows(page, "#finder button", "4021");
  assert.match(readFileSync(join(out, "summary.html"), "utf8"), /<td>Gamma, Cy/);
});

test("an automaton of seven states is seen whole in both panes", async (t) => {
  const { args } = course([["hw.png", PHOTO]], SHEET.replaceAll("table,", "automaton,"));
  const page = await visit(t, (await start("review", ...args)).address, { viewport: { width: 1366, height: 800 } });
  await press(page, "f");
  await page.waitForFunction(() => document.querySelector(".surface .lines").getAttribute("d"));
  assert.equal(await page.locator("#answer .card").count(), 7);
  assert.deepEqual([await outside(page, "#answer .card", ".stage"), await outside(page, "#answer .card", "#reading"), await outside(page, "#key .state", "#key .picture")], [0, 0, 0]);
});

test("a second tab is told of a decision before it can replace it", async (t) => {
  const { args, imported } = course([["hw.md", typed(TABLE, "Because.")]]);
  const { address } = await start("review", ...args);
  const [one, other] = [await visit(t, address), await visit(t, address)];
  await press(one, 's "1" Enter');
  await press(other, 's "2" Enter');
  await shows(other, "#status.failed", "it now has a score of 1");
  await press(other, "Enter");
  await shows(other, "#outputs", "up to date");
  assert.deepEqual(imported(), ["4021 8.00"]);
  await press(one, "u");
  await shows(one, "#status.failed", "came later");
});

test("an uploaded page or drawing runs no script and loads nothing", async (t) => {
  const script = "<script>alert(1); fetch('overview')</script>";
  const { args } = course([
    ["hw.html", `<html><meta http-equiv="refresh" content="0;url=moved"><p>Shown</p>${script}<img src="file?student=1&file=0&smuggled" onerror="alert(2)">`],
    ["hw.svg", `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" onload="alert(3)">${script}<image href="smuggled"/></svg>`],
    ["<img src=smuggled onerror=alert(4)>.md", typed("<img src=smuggled onerror=alert(5)> -> ?", script)],
  ]);
  const { address } = await start("review", ...args);
  const page = await visit(t, address);
  const answered = [];
  page.on("response", (response) => answered.push(response.url()));
  await page.reload();
  await ready(page);
  await page.frameLocator("#original iframe").getByText("Shown").waitFor();
  await press(page, "j");
  assert.equal(await page.locator("#original img").evaluate((image) => image.decode().then(() => image.naturalWidth)), 9);
  await press(page, '/ "4023" Enter l');
  await shows(page, "#original", "<script>alert(1)");
  const [download] = await Promise.all([page.waitForEvent("download"), page.goto(`${address}file?student=1&file=0`).catch(() => {})]);
  assert.equal(download.suggestedFilename(), "hw.svg");
  assert.deepEqual(answered.filter((url) => /smuggled|moved/.test(url)), []);
});

test("a PDF is shown by its pages, with a box round the answer", async (t) => {
  const sheet = readFileSync(project("tests/pdf/homework/sheet.yaml"), "utf8");
  const { args } = course([["hw.pdf", { copy: project("tests/pdf/homework/slips-pdflatex.pdf") }]], sheet);
  const page = await visit(t, (await start("review", ...args)).address);
  await press(page, "l");
  const [box, leaf] = [await page.locator(".leaf .spot").first().boundingBox(), await page.locator(".leaf:has(.spot)").first().boundingBox()];
  assert.ok(box.height > 5 && box.height < leaf.height / 2 && box.y >= leaf.y, JSON.stringify([box, leaf]));
  await page.locator(".leaf:has(.spot) img").first().evaluate((image) => image.decode());
});

for (const [look, options] of [
  ["on a desk", {}],
  ["on a desk in dark mode", { colorScheme: "dark" }],
  ["on a phone", { viewport: { width: 360, height: 740 } }],
]) {
  test(`${look}, the review page fits the width and passes axe`, async (t) => {
    const { args } = course([["hw.md", typed(TABLE.replace("acc", "3?!"), "Because.")]]);
    const page = await visit(t, (await start("review", ...args)).address, options);
    await page.evaluate(axe.source);
    for (const keys of ["a", 'l w "Vague." Enter', "l", "?"]) {
      await press(page, keys);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `too wide after ${keys}`);
      const { violations } = await page.evaluate(() => window.axe.run({ runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"] }));
      assert.deepEqual(violations.map(({ id, nodes }) => `${keys}: ${id}: ${nodes[0].html}`), []);
    }
  });
}

test("the summary's table of students sorts by any column, numbers as numbers", async (t) => {
  const sheet = SHEET.replace(/.*manual.*/, "").replace("points: 6", "points: 10");
  const { args, out } = course([TABLE.replace("acc", ""), TABLE, TABLE.replaceAll("r3", "")].map((table) => ["hw.md", `## table\n\n${table}`]), sheet);
  grade("batch", ...args);
  const page = await open(t, `file://${join(out, "summary.html")}`);
  const order = () => page.locator("#students tbody th").allInnerTexts().then((ids) => ids.map((id) => id.trim()));
  await page.getByRole("button", { name: "Total" }).press("Enter");
  assert.deepEqual(await order(), ["4023", "4021", "4022"]);
  await page.keyboard.press("Enter");
  assert.deepEqual(await order(), ["4022", "4021", "4023"]);
});
