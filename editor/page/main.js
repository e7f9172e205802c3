// The commands with their keys, and the frame of the page.

import { ask } from "./dialog.js";
import { button, byId, make } from "./dom.js";
import * as forms from "./forms.js";
import { showPanel } from "./panel.js";
import { call, inTurn, isUnsaved, onView, send } from "./server.js";
import { showText } from "./text.js";

/** @type {About} */
const about = await call("about");
const query = /** @type {HTMLInputElement} */ (byId("query"));

/**
 * @param {string} label
 * @param {string} keys Between spaces.
 * @param {Step | (() => unknown)} action
 * @returns {Command}
 */
function command(label, keys, action) {
  return { label, keys: keys.split(" "), run: () => (typeof action === "function" ? inTurn(action) : send(action)) };
}

/**
 * @param {boolean} backwards
 * @returns {void}
 */
function find(backwards) {
  if (query.value.trim()) void send({ go: { match: query.value }, backwards });
}

const moves = {
  doubtful: command("Next doubtful", "n", { go: "doubtful" }),
  lastDoubtful: command("Previous doubtful", "N", { go: "doubtful", backwards: true }),
  unknown: command("Next unknown", "u", { go: "unknown" }),
  lastUnknown: command("Previous unknown", "U", { go: "unknown", backwards: true }),
  unchecked: command("Next unchecked", "m", { go: "unchecked" }),
  word: command("Next word", "→", { go: "word" }),
  lastWord: command("Previous word", "←", { go: "word", backwards: true }),
  token: command("Next word or mark", "Shift+→", { go: "token" }),
  lastToken: command("Previous word or mark", "Shift+←", { go: "token", backwards: true }),
  sentence: command("Next sentence", "↓", { go: "sentence" }),
  lastSentence: command("Previous sentence", "↑", { go: "sentence", backwards: true }),
  page: command("Next page", "PageDown", { go: "page" }),
  lastPage: command("Previous page", "PageUp", { go: "page", backwards: true }),
  search: { label: "Search", keys: ["/"], run: () => query.select() },
  match: { label: "Next match", keys: ["f"], run: () => find(false) },
  lastMatch: { label: "Previous match", keys: ["F"], run: () => find(true) },
};
const changes = {
  accept: command("Accept, go on", "Enter", { change: "accept_word", go: "doubtful" }),
  sentence: command("Accept sentence", "a Shift+Enter", { change: "accept_sentence", go: "unchecked" }),
  others: command("Apply to others", "o", forms.applyToOthers),
  enter: command("Enter analysis", "e", forms.enterAnalysis),
  lemma: command("Add lemma", "l", forms.addLemma),
  divide: command("Split or join", "s", forms.divide),
  compound: command("Compound tense", "c", forms.linkCompound),
  boundary: command("Sentence break", "b", { change: "boundary" }),
  typo: command("Typo", "t", forms.mendTypo),
  reference: command("Reference", "r", forms.mendReference),
  clause: command("Subordination", "k", () => forms.setClause(about)),
  uncheck: command("Uncheck", "Backspace Delete", { change: "uncheck" }),
};
const tools = {
  undo: command("Undo", "z Ctrl+z", { change: "undo" }),
  redo: command("Redo", "y Ctrl+y Ctrl+Z", { change: "redo" }),
  export: command("Export", "x", () => forms.exportText(about)),
  help: command("Keys", "?", showKeys),
};
const commands = [moves, changes, tools].flatMap((group) => Object.values(group));

/** @returns {void} */
function showKeys() {
  const item = (/** @type {string[]} */ keys, /** @type {string} */ label) =>
    make("label", {}, make("span", {}, make("kbd", {}, keys[0]), ` ${label}`));
  const note = "A sentence break is put before the selected word, or taken away if there is one.";
  ask("Keys", [
    item(["1 … 0"], "Choose a reading"),
    ...commands.map(({ keys, label }) => item(keys, label)),
    make("p", { className: "faint" }, note),
  ]);
}

/**
 * @param {KeyboardEvent} event
 * @returns {string}
 */
function keyName(event) {
  /** @type {Record<string, string>} */
  const arrows = { ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓" };
  const shift = event.shiftKey && event.key.length > 1 ? "Shift+" : "";
  return `${event.ctrlKey || event.metaKey ? "Ctrl+" : ""}${event.altKey ? "Alt+" : ""}${shift}${arrows[event.key] ?? event.key}`;
}

document.addEventListener("keydown", (event) => {
  const [target, name] = [/** @type {Element} */ (event.target), keyName(event)];
  if (target === query && name === "Escape") byId("text").focus();
  if (target.closest("input, select, dialog[open]") || (target.closest("button") && name === "Enter")) return;
  const chosen = /^\d$/.test(name)
    ? command("", name, { change: { choose: (Number(name) + 9) % 10 } })
    : commands.find(({ keys }) => keys.includes(name));
  if (!chosen) return;
  event.preventDefault();
  // A key that is held down may move on, but must not accept words unseen.
  if (!event.repeat || !Object.values(changes).includes(chosen)) chosen.run();
});

onView((view, step) => {
  const { words, checked, doubtful, unknown, errors } = view.progress;
  const count = (/** @type {number} */ number) => Math.round(number).toLocaleString("en");
  showText(view);
  showPanel(
    view,
    Object.values(changes).map((change) => button(change)),
  );
  const enabled = new Map([
    [tools.undo, view.canUndo],
    [tools.redo, view.canRedo],
  ]);
  byId("tools").replaceChildren(
    ...[moves.doubtful, moves.unknown, ...Object.values(tools)].map((tool) => button(tool, enabled.get(tool))),
  );
  const pages = [
    button(moves.lastPage, view.page > 1),
    `${view.page} of ${view.pages}`,
    button(moves.page, view.page < view.pages),
  ];
  byId("pages").replaceChildren(...(view.pages > 1 ? pages : []));
  Object.assign(byId("bar"), { value: checked / Math.max(words, 1) });
  byId("progress").textContent =
    `${count(checked)} of ${count(words)} words checked · ${count(errors)} errors expected among the rest · ` +
    `${count(doubtful)} doubtful, ${count(unknown)} unknown`;
  const moved =
    step.go && view.changed.length > 0 ? `Also changed: ${view.changed.map((word) => word.form).join(", ")}.` : "";
  Object.assign(byId("note"), { textContent: view.note || moved, className: view.refused ? "failed" : "" });
  history.replaceState(null, "", `#${view.at.join(".")}`);
  if (document.activeElement === document.body) byId("text").focus({ preventScroll: true });
});

byId("text").addEventListener("click", (event) => {
  const at = /** @type {HTMLElement} */ (event.target).dataset.at;
  if (at) void send({ at: /** @type {Place} */ (at.split(",").map(Number)) });
});
byId("search").addEventListener("submit", (event) => {
  event.preventDefault();
  byId("text").focus({ preventScroll: true });
  find(false);
});
byId("threshold").addEventListener("change", () => {
  byId("text").focus({ preventScroll: true });
  void send({});
});
window.addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault());
// Another tab may have changed the text meanwhile.
document.addEventListener(
  "visibilitychange",
  () => document.hidden || document.querySelector("dialog[open]") || send({}),
);

document.title = `${about.title} – Priscian`;
byId("title").textContent = about.title;
byId("alerts").append(...about.warnings.map((warning) => make("p", {}, warning)));
const remembered = /^#(\d{1,9})\.(\d{1,9})\.(\d{1,9})$/.exec(location.hash);
await send({ at: remembered ? /** @type {Place} */ (remembered.slice(1).map(Number)) : about.start });
