// A small form over the page.

import { button, byId, make } from "./dom.js";

/**
 * @param {string} label
 * @param {string} name
 * @param {string} value
 * @param {string} className
 * @returns {HTMLLabelElement}
 */
export function field(label, name, value = "", className = "") {
  return make("label", { className }, label, make("input", { name, value, autocomplete: "off", spellcheck: false }));
}

/**
 * @param {string} label
 * @param {string} name
 * @param {string[][]} choices Each is a value and what to show for it.
 * @param {string} chosen
 * @param {string} className
 * @returns {HTMLLabelElement}
 */
export function menu(label, name, choices, chosen = "", className = "") {
  const options = choices.map(([value, text]) => make("option", { value, selected: value === chosen }, text));
  return make("label", { className }, label, make("select", { name }, ...options));
}

/**
 * @param {string} title
 * @param {Node[]} content
 * @param {string} verb The label of the button that submits; empty for none.
 * @param {(value: (name: string) => string, data: FormData) => Promise<string | undefined>} submit
 *   What it returns is shown as the reason why the form stays open.
 * @returns {HTMLFormElement}
 */
export function ask(title, content, verb = "", submit = async () => undefined) {
  const dialog = /** @type {HTMLDialogElement} */ (byId("dialog"));
  const refusal = make("p", { className: "failed", role: "alert" });
  const cancel = button({ keys: ["Esc"], label: verb ? "Cancel" : "Close", run: () => dialog.close() });
  const confirm = verb !== "" && make("button", { type: "submit" }, verb);
  const form = make(
    "form",
    {},
    make("div", { className: "fields" }, ...content),
    refusal,
    make("div", { className: "actions" }, cancel, confirm),
  );
  let isBusy = false;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (isBusy) return;
    isBusy = true;
    const data = new FormData(form);
    refusal.textContent = (await submit((name) => String(data.get(name) ?? ""), data).catch(String)) ?? "";
    isBusy = false;
    if (!refusal.textContent) dialog.close();
  });
  // Browsers submit on Enter from a text field, but not from a menu.
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.target instanceof HTMLSelectElement)) return;
    event.preventDefault();
    form.requestSubmit();
  });
  dialog.replaceChildren(make("h2", { id: "dialog-title" }, title), form);
  dialog.showModal();
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.select();
  return form;
}
