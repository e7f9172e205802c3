// Talks to the server: one step at a time, with saving on the side.

import { button, byId, make } from "./dom.js";

/** @type {View | undefined} */
let view;
/** @type {(view: View, step: Step) => void} */
let show = () => {};
/** @type {Promise<unknown>} */
let queue = Promise.resolve();
let savedRevision = 0;
let changesUnderWay = 0;
let isSaving = false;
/** @type {HTMLElement | undefined} */
let failure;

/**
 * @param {string | object} request
 * @returns {Promise<any>}
 */
export async function call(request) {
  const response = await fetch("call", { method: "POST", body: JSON.stringify(request) }).catch(() => {
    throw new Error("Priscian is not running. Start 'priscian review' again, and open the address that it prints.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** @returns {View} */
export function current() {
  if (!view) throw new Error("The text has not arrived yet.");
  return view;
}

/** @returns {boolean} */
export function isUnsaved() {
  return changesUnderWay > 0 || (view?.revision ?? 0) > savedRevision;
}

/** @returns {void} */
function showSaving() {
  const status = byId("saved");
  status.className = failure ? "failed" : "";
  if (failure) status.textContent = "Not saved";
  else if (isUnsaved()) status.textContent = "Saving…";
  else status.textContent = savedRevision > 0 ? "Saved" : "";
}

/**
 * @param {unknown} error
 * @param {HTMLElement[]} remedies
 * @returns {void}
 */
function fail(error, ...remedies) {
  failure?.remove();
  failure = make("p", { className: "failed" }, error instanceof Error ? error.message : String(error), ...remedies);
  byId("alerts").append(failure);
  showSaving();
}

/**
 * @param {boolean} aside Go on in a new file.
 * @returns {Promise<void>}
 */
async function save(aside = false) {
  if (isSaving) return;
  isSaving = true;
  try {
    do {
      const answer = await call({ save: { aside } });
      savedRevision = answer.revision;
      if (answer.error) throw new Error(`Your last changes are not saved. ${answer.error}.`);
      if (aside)
        byId("alerts").append(make("p", {}, `The work is now saved in ${answer.file}. Open that file next time.`));
      byId("saved").title = answer.file;
      aside = false;
    } while (current().revision > savedRevision);
    failure?.remove();
    failure = undefined;
  } catch (error) {
    fail(
      error,
      button({ keys: [], label: "Try again", run: () => save() }),
      button({ keys: [], label: "Save under another name", run: () => save(true) }),
    );
  }
  isSaving = false;
  showSaving();
}

/**
 * Runs after every step that was asked for earlier, so that keys typed ahead act on the right word.
 * @template Result
 * @param {() => Promise<Result> | Result} work
 * @returns {Promise<Result | undefined>}
 */
export function inTurn(work) {
  const done = queue.then(work).catch((error) => void fail(error));
  queue = done;
  return done;
}

/**
 * @param {Step} step
 * @returns {Promise<View | undefined>}
 */
export async function send(step) {
  const weight = step.change ? 1 : 0;
  changesUnderWay += weight;
  showSaving();
  const answer = await inTurn(async () => {
    const threshold = Number(/** @type {HTMLSelectElement} */ (byId("threshold")).value);
    view = /** @type {View} */ (
      await call({ view: { revision: view?.revision ?? 0, at: view?.at ?? [0, 0, 0], threshold, ...step } })
    );
    show(view, step);
    if (view.revision > savedRevision || failure) void save();
    return view;
  });
  changesUnderWay -= weight;
  showSaving();
  return answer;
}

/**
 * @param {(view: View, step: Step) => void} listener
 * @returns {void}
 */
export function onView(listener) {
  show = listener;
}
