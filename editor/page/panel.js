// What is known about the selected word.

import { button, byId, make, percent } from "./dom.js";
import { send } from "./server.js";

/** @type {Record<string, string>} */
const SOURCES = {
  corpus: "seen in the corpus",
  lexicon: "from stem and ending",
  both: "corpus and lexicon",
  guess: "a guess",
  pinned: "given in the file",
  checked: "entered by you",
};

/**
 * @param {Reading} reading
 * @returns {HTMLElement}
 */
function entry(reading) {
  const headword = make("b", { lang: "la" }, [reading.lemma, reading.index].join(" ").trim());
  const parts = reading.entry.includes(",") && make("i", { lang: "la" }, reading.entry);
  const meaning =
    reading.translation !== null &&
    make("span", { className: "meaning", title: reading.translation }, reading.translation);
  return make("div", { className: "entry" }, headword, parts, meaning);
}

/**
 * @param {Selected} word
 * @returns {HTMLElement}
 */
function readings(word) {
  const list = make("div", { className: "readings" });
  word.readings.forEach((reading, place) => {
    const before = word.readings[place - 1];
    if (before?.lemma !== reading.lemma || before.index !== reading.index) list.append(entry(reading));
    const properties = {
      type: "button",
      className: "reading",
      ariaPressed: String(place === word.current),
      onclick: () => send({ change: { choose: place } }),
    };
    list.append(
      make(
        "button",
        properties,
        place < 10 ? make("kbd", {}, String((place + 1) % 10)) : make("i"),
        make("span", {}, reading.description),
        make("span", {}, reading.probability === null ? "" : percent(reading.probability)),
        make(
          "small",
          {},
          make("code", { title: "LASLA code" }, reading.code),
          ` ${SOURCES[reading.source] ?? reading.source}`,
        ),
      ),
    );
  });
  return list;
}

/**
 * @param {Selected} word
 * @returns {HTMLElement[]}
 */
function why(word) {
  if (!word.why) return [];
  const reason = (/** @type {[string, number]} */ [name, weight]) =>
    make(
      "li",
      {},
      make(
        "span",
        { className: "weight", title: "Log-odds" },
        `${weight < 0 ? "−" : "+"}${Math.abs(weight).toFixed(1)}`,
      ),
      name,
    );
  return [
    make("h3", {}, "Why the tagger prefers"),
    make("p", {}, word.why.winner, make("span", { className: "faint" }, ` to ${word.why.runnerUp}`)),
    make("ul", { className: "why" }, ...word.why.reasons.slice(0, 4).map(reason)),
  ];
}

/**
 * @param {View["changed"]} words
 * @returns {HTMLElement[]}
 */
function changes(words) {
  if (words.length === 0) return [];
  const item = (/** @type {View["changed"][0]} */ word) =>
    make("li", {}, make("b", { lang: "la" }, word.form), ` → ${word.reading}`);
  const more = words.length > 6 && make("li", {}, `and ${words.length - 6} more`);
  return [
    make("h3", {}, "Changed with it"),
    make("ul", { className: "changes" }, ...words.slice(0, 6).map(item), more),
  ];
}

/**
 * @param {View} view
 * @param {HTMLElement[]} actions
 * @returns {void}
 */
export function showPanel(view, actions) {
  const word = view.word;
  const facts = [
    word.state === "checked"
      ? "✓ checked"
      : word.state !== "mark" && word.confidence !== null && `${percent(word.confidence)} sure`,
    word.state === "guessed" && "in no lexicon",
    word.citation.replaceAll("_", " ").replaceAll(",", ", "),
    word.partner && `with ${word.partner.form}`,
    word.clause && `subordination ${word.clause}`,
  ];
  const division = (/** @type {string} */ parts) =>
    button({
      keys: [],
      label: `Read as ${parts.replaceAll(" ", " + ")}`,
      run: () => send({ change: { divide: parts } }),
    });
  byId("panel").replaceChildren(
    make("h2", { lang: "la" }, word.form),
    make(
      "span",
      { className: "faint", title: "How sure the tagger is of all but the gender" },
      facts.filter(Boolean).join(" · "),
    ),
    readings(word),
    make("div", { className: "actions" }, ...word.divisions.map(division)),
    ...changes(view.changed),
    ...why(word),
    make("h3", {}, "Change"),
    make("div", { className: "actions" }, ...actions),
  );
}
