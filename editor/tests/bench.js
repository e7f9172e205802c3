// Times the editor in Chromium on a long text, beside `priscian tag` on the same text.
// usage: node tests/bench.js TEXT

import { execFileSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { basename, join } from "node:path";
import { launch, press, priscian, scratch, serve } from "./harness.js";

const CORRECTIONS = 60;

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const [folder, name, browser] = [scratch(), basename(process.argv[2]), await launch()];
const page = await browser.newPage();
copyFileSync(process.argv[2], join(folder, name));
const tag = () =>
  execFileSync(priscian, ["tag", name, "-o", "tagged.conllu"], {
    cwd: folder,
    env: { ...process.env, PRISCIAN_HOME: join(folder, "home") },
  });
tag();
const tagging = await timed(tag);
const report = (what, time) =>
  console.log(`| ${what} | ${time.toFixed(0)} ms | ${(time / tagging).toFixed(2)} × tagging |`);

let server;
const open = (file) => async () => {
  await server?.kill();
  server = await serve(folder, file);
  await page.goto(server.address);
  await page.waitForSelector(".selected");
};
report("opening the text, to its first page", await timed(open(name)));
const [shown, saved] = [[], []];
for (let round = 0; round < CORRECTIONS; round++) {
  await press(page, "PageDown");
  await press(page, "n");
  shown.push(await press(page, "1"));
  saved.push(
    shown[round] +
      (await timed(() => page.waitForFunction(() => document.querySelector("#saved").textContent === "Saved"))),
  );
}
[shown, saved].forEach((times) => times.sort((a, b) => a - b));
report("a correction shown, median", shown[CORRECTIONS / 2]);
report(`a correction shown, slowest of ${CORRECTIONS}`, shown.at(-1));
report("a correction on disk, median", saved[CORRECTIONS / 2]);
report("reopening the saved work", await timed(open(name)));
report("opening the tagged text", await timed(open("tagged.conllu")));
console.log(await page.textContent("#progress"));
await Promise.all([browser.close(), server.kill()]);
