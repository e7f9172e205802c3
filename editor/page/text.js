// The page of text, set like an edition.

import { byId, make } from "./dom.js";

/** @type {Record<State, string>} */
const TITLES = { plain: "", mark: "", doubtful: "doubtful", guessed: "guessed", checked: "checked" };

/** What was last set, so that the lines are built again only when their words change. */
let setting = "";

/**
 * @param {Token[]} tokens
 * @returns {HTMLElement[]}
 */
function lines(tokens) {
  /** @type {HTMLElement[]} */
  const all = [];
  for (const token of tokens) {
    if (token.line) all.push(make("p", { className: token.line }));
    const line = all[all.length - 1];
    if (token.reference) line.append(make(token.line ? "span" : "sup", { className: "reference" }, token.reference));
    line.append(...token.words.map((word) => make("span", { className: "word" }, word.text)), token.space ? " " : "");
  }
  return all;
}

/**
 * @param {View} view
 * @returns {void}
 */
export function showText(view) {
  const text = byId("text");
  const wanted = JSON.stringify(
    view.tokens.map((token) => ({ ...token, words: token.words.map((word) => word.text) })),
  );
  if (wanted !== setting) text.replaceChildren(...lines(view.tokens));
  setting = wanted;
  const changed = new Set(view.changed.map((word) => String(word.at)));
  const words = view.tokens.flatMap((token) => token.words.map((word, part) => ({ token, part, state: word.state })));
  /** @type {NodeListOf<HTMLElement>} */ (text.querySelectorAll(".word")).forEach((element, number) => {
    const { token, part, state } = words[number];
    const place = String([token.at[0], token.at[1], part]);
    const classes = {
      selected: place === String(view.at),
      partner: place === String(view.word.partner?.at),
      changed: changed.has(place),
      elsewhere: token.at[0] !== view.at[0],
      enclitic: part > 0,
      label: token.label,
    };
    const className = [
      "word",
      state,
      ...Object.entries(classes).flatMap(([name, holds]) => (holds ? [name] : [])),
    ].join(" ");
    if (element.className === className) return;
    Object.assign(element, { className, title: TITLES[state] });
    element.dataset.at = place;
  });
  text.querySelector(".selected")?.scrollIntoView({ block: "nearest" });
}
