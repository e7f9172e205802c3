import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { launch, press, priscian, scratch, serve } from "./harness.js";

const TEXT = `[1] Puellae bonae rosas dat. Urbs ab hostibus capta est. Zorbulus zorbulam vidit.
[2] Rex populusque zorbulis favent. Cum nox venisset, pastorex domum redierunt. Puellae cantant.
`;
const EDITION = `<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader/><text><body><div n="1" subtype="poem" type="textpart">
<l n="1">Luna super <hi>silvas</hi> lucet, noctemque serenat;</l>
<l n="2">dormit &lt;img src=x onerror=alert()&gt; pastor.</l>
</div></body></text></TEI>
`;

let browser;
before(async () => (browser = await launch()));
after(() => browser.close());

async function open(context, name, content, folder = scratch()) {
  if (content) writeFileSync(join(folder, name), content);
  const server = await serve(folder, name, "--collatinus", "none");
  const page = await browser.newPage();
  const faults = [];
  page.setDefaultTimeout(20_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()));
  page.on("request", (request) => request.url().startsWith(server.address) || faults.push(request.url()));
  context.after(async () => {
    await page.close();
    await server.kill();
    assert.deepEqual(faults, []);
  });
  await page.goto(server.address);
  await page.waitForSelector(".selected");
  const work = join(folder, name.replace(/\.\w+$/, ".review.conllu"));
  const saved = async () => {
    await page.waitForFunction(() => document.querySelector("#saved").textContent === "Saved");
    return readFileSync(work, "utf8");
  };
  const row = async (form) =>
    (await saved())
      .split("\n")
      .map((line) => line.split("\t"))
      .find((cells) => cells[1] === form);
  return { page, server, folder, work, saved, row };
}

async function find(page, query) {
  await page.keyboard.press("/");
  await page.keyboard.type(query);
  await press(page, "Enter");
}

/** Opens a form by its key, fills it in and submits it. */
async function fill(page, key, values = {}) {
  await page.keyboard.press(key);
  await page.waitForSelector("dialog[open]");
  for (const [name, value] of Object.entries(values)) {
    const field = page.locator(`dialog [name="${name}"]`);
    await ((await field.evaluate((element) => element.tagName)) === "SELECT"
      ? field.selectOption(value)
      : field.fill(value));
  }
  await page.keyboard.press("Enter");
  await page.waitForSelector("dialog:not([open])", { state: "attached" });
}

async function download(page, format) {
  const arrived = page.waitForEvent("download");
  await fill(page, "x", { format });
  return readFileSync(await (await arrived).path(), "utf8");
}

test("a choice is pinned, moves its neighbours, and can be undone", async (context) => {
  const { page, row } = await open(context, "text.txt", TEXT);
  assert.match(await page.textContent("#panel"), /noun, dative singular feminine.*A151.*Why the tagger prefers/s);
  const readings = await page.locator(".reading").allTextContents();
  await press(page, String(readings.findIndex((reading) => reading.includes("vocative plural")) + 1));
  assert.match((await row("Puellae")).join(" "), /Case=Voc.*Source=checked/);
  assert.equal(await page.textContent("#text .changed"), "bonae");
  assert.match(await page.textContent("#progress"), /^1 of 25 words checked · \d+ errors expected/);
  await press(page, "z");
  assert.doesNotMatch((await row("Puellae")).join(" "), /Case=Voc|checked/);
  await press(page, "y");
  await press(page, "a");
  assert.equal(await page.locator("#text .checked").count(), 4);
  assert.equal(await page.textContent(".selected"), "Urbs");
  await press(page, "u");
  assert.equal(await page.textContent(".selected.guessed"), "Zorbulus");
  await press(page, "n");
  assert.match(await page.getAttribute(".selected", "class"), /doubtful|guessed/);
  const lines = await page.evaluate(() =>
    ["doubtful", "guessed", "checked"].map(
      (state) => getComputedStyle(document.querySelector(`#legend .${state}`)).textDecorationStyle,
    ),
  );
  assert.equal(new Set(lines).size, 3);
});

test("readings are entered, applied to other occurrences, and added to the lexicon", async (context) => {
  const { page, row, saved, server, folder } = await open(context, "text.txt", TEXT);
  await fill(page, "e", { lemma: "puellula", Case: "abl", Number: "pl" });
  assert.deepEqual((await row("Puellae")).slice(2, 6), [
    "puellula",
    "NOUN",
    "A1",
    "Case=Abl|Gender=Fem|InflClass=IndEurA|Number=Plur",
  ]);
  await page.keyboard.press("o");
  assert.match(await page.textContent("dialog[open] table"), /Puellae cantant.*now puella/);
  await press(page, "Enter");
  assert.equal((await saved()).match(/\tpuellula\t/g).length, 2);

  await find(page, "zorbulam");
  await fill(page, "l", { lemma: "zorbula", paradigm: "rosa", gender: "f", translation: "a <b>zorble" });
  assert.match((await row("zorbulis")).join(" "), / zorbula NOUN .*Source=lexicon/);
  assert.match(await page.textContent("#panel"), /a <b>zorble/);
  assert.match(
    execFileSync(priscian, ["tag"], { input: "Amor zorbularum", env: server.env, cwd: folder, encoding: "utf8" }),
    /zorbularum\tzorbula\t.*Source=lexicon/,
  );
});

test("words, sentences and references are mended, and survive a kill", async (context) => {
  const { page, row, saved, server, folder } = await open(context, "text.txt", TEXT);
  await find(page, "populusque");
  await fill(page, "s", { parts: "populusque" });
  assert.equal((await row("populusque"))[0], "2");
  await fill(page, "s");
  assert.equal((await row("populusque"))[0], "2-3");

  await find(page, "capta");
  await fill(page, "c", { partner: "none" });
  assert.deepEqual([(await row("capta"))[4], (await row("est"))[4]], ["B5", "B6"]);
  await fill(page, "c");
  assert.deepEqual([(await row("capta"))[4], (await row("est"))[4]], ["Y5", "Z5"]);

  await find(page, "pastorex");
  await fill(page, "t", { form: "pastores" });
  assert.match((await row("pastores")).join(" "), / pastor NOUN .*Original=pastorex/);
  await press(page, "b");
  assert.match(await saved(), /# text = Cum nox venisset,\n[^#]*#[^#]*# text = pastores domum/);
  await fill(page, "r", { citation: "Caput 3" });
  assert.match((await row("cantant"))[9], /CitationHierarchy=Caput_3/);
  await press(page, "b");
  await find(page, "[subj]");
  await fill(page, "k", { code: "bn" });
  assert.match((await row("venisset"))[9], /Subordination=BN/);
  assert.match(await download(page, "apn"), /VENIO +uenisset.*BN/i);

  const shown = await page.textContent("#text");
  await server.kill();
  await page.keyboard.press("a");
  await page.waitForSelector("#saved.failed");
  assert.match(await page.textContent("#alerts"), /not running/);
  const again = await open(context, "text.txt", undefined, folder);
  assert.equal(await again.page.textContent("#text"), shown);
  assert.equal(readFileSync(join(folder, "text.txt"), "utf8"), TEXT);
});

test("an edition shows its verses, markup stays text, and TEI goes back in place", async (context) => {
  const { page } = await open(context, "poem.xml", EDITION);
  assert.deepEqual(await page.locator("p.verse > .reference").allTextContents(), ["1.1", "1.2"]);
  assert.match(await page.textContent("#text"), /<img src=x onerror=alert\(\)> pastor/);
  assert.equal(await page.locator("img").count(), 0);
  await find(page, "silvas");
  await fill(page, "e", { lemma: "siluula" });
  const exported = await download(page, "tei");
  assert.match(exported, /<hi><w lemma="siluula"[^>]*>silvas<\/w><\/hi>/);
  assert.equal(exported.replace(/<\/?(w|pc)\b[^>]*>/g, ""), EDITION);
});

test("a second tab or an outside edit overwrites nothing", async (context) => {
  const { page, server, saved, work } = await open(context, "text.txt", TEXT);
  const other = await browser.newPage();
  await other.goto(server.address);
  await other.waitForSelector(".selected");
  await press(page, "2");
  const first = await saved();
  await press(other, "3");
  assert.match(await other.textContent("#note"), /another tab/);
  await other.close();
  assert.equal(await saved(), first);

  appendFileSync(work, "# my own note\n");
  await press(page, "a");
  await page.waitForSelector("#saved.failed");
  assert.match(await page.textContent("#alerts"), /not saved.*another program has changed it/);
  await page.click("text=Save under another name");
  assert.equal(await saved(), `${first}# my own note\n`);
  assert.equal(readFileSync(work.replace(".conllu", "-2.conllu"), "utf8").match(/Source=checked/g).length, 4);
});
