// Starts the editor in a folder of its own, and Chromium on its page.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

export const priscian = resolve(process.env.PRISCIAN ?? "../target/debug/priscian");

export function launch() {
  const places = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser"].map((name) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? places.find(existsSync);
  if (!executablePath) throw new Error("Chromium is not on PATH; name it in CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "priscian-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function serve(folder, file, ...options) {
  const env = { ...process.env, PRISCIAN_HOME: join(folder, "home") };
  const child = spawn(priscian, ["review", file, "--no-open", ...options], {
    cwd: folder,
    env,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const ended = once(child, "exit");
  const failed = ended.then(() => Promise.reject(new Error("priscian review ended without an address")));
  const [address] = await Promise.race([once(createInterface(child.stdout), "line"), failed]);
  return { address, env, kill: () => (child.kill("SIGKILL"), ended) };
}

/** Presses a key, and waits until the page has drawn the answer. Returns the milliseconds from the key to that. */
export async function press(page, key) {
  await page.evaluate(() => {
    let start;
    document.addEventListener("keydown", (event) => (start = event.timeStamp), { once: true, capture: true });
    window.drawn = new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
      });
      observer.observe(document.querySelector("#panel"), { childList: true });
      setTimeout(() => resolve(null), 20_000);
    });
  });
  await page.keyboard.press(key);
  const time = await page.evaluate(() => window.drawn);
  if (time === null) throw new Error(`the page did not answer ${key}`);
  return time;
}
