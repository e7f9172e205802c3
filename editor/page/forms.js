// The changes that need more than one key.

import { ask, field, menu } from "./dialog.js";
import { make } from "./dom.js";
import { call, current, send } from "./server.js";

/** @type {Record<string, string>} */
const FEATURES = {
  Case: "nom:nominative,voc:vocative,acc:accusative,gen:genitive,dat:dative,abl:ablative,loc:locative",
  Number: "sg:singular,pl:plural",
  Gender:
    "m:masculine,f:feminine,n:neuter,m/f:masculine or feminine,m/n:masculine or neuter,f/n:feminine or neuter,m/f/n:any",
  Degree: "pos:positive,comp:comparative,superl:superlative",
  Mood: "ind:indicative,subj:subjunctive,imper:imperative,inf:infinitive,part:participle,gerundive:gerundive,gerund:gerund,supine:supine",
  Tense: "pres:present,impf:imperfect,fut:future,perf:perfect,plupf:pluperfect,futperf:future perfect",
  Voice: "act:active,pass:passive or deponent",
  Person: "1:1st,2:2nd,3:3rd",
};
const PARTS =
  "NOUN:noun,PROPN:proper noun,VERB:verb,AUX:auxiliary verb,ADJ:adjective,ADV:adverb,PRON:pronoun,DET:determiner,NUM:numeral," +
  "ADP:preposition,CCONJ:coordinating conjunction,SCONJ:subordinating conjunction,PART:particle,INTJ:interjection,X:foreign or other";
/** @type {Record<string, string>} */
const FORMATS = {
  conllu: "CoNLL-U",
  tei: "TEI",
  csv: "CSV, for a spreadsheet",
  tsv: "TSV, for Pyrrha",
  apn: "LASLA's APN",
  zpn: "LASLA's ZPN, with all readings",
  vertical: "TreeTagger's vertical format",
  jsonl: "JSON Lines",
  table: "A table to read",
  text: "The text alone",
  words: "One word on each line",
};

/**
 * @param {string} list
 * @returns {string[][]}
 */
function choices(list) {
  return list.split(",").map((choice) => choice.split(":"));
}

/**
 * @param {string | object} made
 * @returns {Promise<string | undefined>} Why it was refused.
 */
async function change(made) {
  const view = await send({ change: made });
  if (!view) return "Priscian did not answer.";
  return view.refused ? view.note : undefined;
}

/** @returns {Reading | undefined} */
function present() {
  const word = current().word;
  return word.readings[word.current ?? 0];
}

/**
 * @param {string} text
 * @returns {HTMLElement}
 */
function hint(text) {
  return make("p", { className: "faint" }, text);
}

/** @returns {void} */
export function enterAnalysis() {
  const reading = present();
  const own = reading?.features.split(" ") ?? [];
  const features = Object.entries(FEATURES).map(([name, list]) =>
    menu(name, name, [["", "—"], ...choices(list)], choices(list).find(([value]) => own.includes(value))?.[0]),
  );
  const fields = [
    field("Lemma", "lemma", reading?.lemma),
    field("Index (1 to 5, N, A)", "index", reading?.index ?? ""),
    menu("Part of speech", "upos", choices(PARTS), reading?.upos),
    ...features,
    field("Category (A1, B3…)", "category", reading?.category),
    field("Or, in place of the menus, LASLA's code", "code", "", "wide"),
  ];
  const form = ask(`Analyse ${current().word.form}`, fields, "Set", (value) => {
    const chosen = Object.keys(FEATURES).map(value).join(" ").replaceAll("/", " ");
    const [lemma, index, upos, category, code] = ["lemma", "index", "upos", "category", "code"].map(value);
    return change({ enter: { lemma, index, upos, category, code, features: chosen } });
  });
  // The old category would be wrong for another part of speech.
  form.upos.addEventListener("change", () => (form.category.value = ""));
}

/** @returns {void} */
export function addLemma() {
  const [reading, word] = [present(), current().word];
  const lemma = reading?.lemma ?? word.form;
  const fields = [
    field(
      "Lemma, with a capital if it is a name",
      "lemma",
      reading?.upos === "PROPN" ? lemma[0].toUpperCase() + lemma.slice(1) : lemma,
      "wide",
    ),
    menu("Paradigm", "paradigm", [], "", "wide"),
    menu("Gender of a noun", "gender", [["", "—"], ...choices(FEATURES.Gender).slice(0, 4)]),
    field("Genitive or perfect stem", "stem"),
    field("Supine stem", "supine"),
    field("Translation", "translation", "", "wide"),
    hint(
      "Give the stems only where the forms shown are wrong. The lemma goes into your personal lexicon, which 'priscian tag' also reads.",
    ),
  ];
  const form = ask("Add a lemma", fields, "Add", async (value) => {
    await offered;
    const [gender, translation] = [value("gender"), value("translation")];
    return change({
      add_lemma: {
        lemma: value("lemma"),
        paradigm: form.paradigm.value,
        stems: [value("stem"), value("supine")],
        gender,
        translation,
      },
    });
  });
  const offer = async () => {
    /** @type {{name: string, part: string, forms: string[]}[]} */
    const paradigms = await call({
      paradigms: { lemma: form.lemma.value, stems: [form.stem.value, form.supine.value] },
    });
    const chosen = form.paradigm.dataset.chosen;
    const options = paradigms.map(({ name, part, forms }) =>
      make(
        "option",
        { value: name, selected: name === chosen },
        [`${part} like ${name}`, forms.join(", ")].filter(Boolean).join(": "),
      ),
    );
    form.paradigm.replaceChildren(...options);
  };
  let offered = offer();
  form.paradigm.addEventListener("change", () => (form.paradigm.dataset.chosen = form.paradigm.value));
  for (const input of [form.lemma, form.stem, form.supine])
    input.addEventListener("input", () => (offered = offered.then(offer)));
}

/** @returns {Promise<void>} */
export async function applyToOthers() {
  const [view, reading] = [current(), present()];
  /** @type {{total: number, rows: Occurrence[]}} */
  const { total, rows } = await call({ occurrences: view.at });
  const title = `Other occurrences of ${view.word.form}`;
  if (total === 0) return void ask(title, [hint("There is none that is not yet checked.")]);
  const boxes = rows.map((_, place) =>
    make("input", { type: "checkbox", name: "place", value: place, checked: true, ariaLabel: "Apply here" }),
  );
  const line = (/** @type {Occurrence} */ row, /** @type {number} */ place) =>
    make(
      "tr",
      {},
      make("td", {}, boxes[place]),
      make("td", { className: "faint" }, row.reference ?? ""),
      make("td", { lang: "la" }, row.before, make("b", {}, row.form), row.after),
      make("td", { className: row.agrees ? "faint" : "" }, row.agrees ? "the same already" : `now ${row.reading}`),
    );
  const all = make("input", {
    type: "checkbox",
    checked: true,
    onchange: () => boxes.forEach((box) => (box.checked = all.checked)),
  });
  const content = [
    make(
      "p",
      {},
      "The ticked words become ",
      make("b", {}, `${reading?.lemma}: ${reading?.description}`),
      ", and count as checked.",
    ),
    make(
      "p",
      {},
      make("label", {}, all, total > rows.length ? ` The first ${rows.length} of ${total}` : ` All ${total}`),
    ),
    make("div", { className: "scroll" }, make("table", {}, ...rows.map(line))),
  ];
  ask(title, content, "Apply", (_, data) =>
    change({ apply_to: data.getAll("place").map((place) => rows[Number(place)].at) }),
  );
}

/** @returns {void} */
export function divide() {
  const word = current().word;
  const fields = [
    field("Put a space where a word ends, or leave none to join", "parts", word.divisions[0] ?? word.token, "wide"),
  ];
  ask(`Split or join ${word.token}`, fields, "Set", (value) => change({ divide: value("parts").trim() }));
}

/** @returns {void} */
export function linkCompound() {
  const { partners, partner, form } = current().word;
  const title = `The compound tense of ${form}`;
  if (partners.length === 0 && !partner) {
    return void ask(title, [
      hint("Select a participle or a form of sum that has the other in its sentence. Choose their readings first."),
    ]);
  }
  const options = [
    ...partners.map((other, place) => [String(place), other.form]),
    ...(partner ? [["none", "nothing: it stands alone"]] : []),
  ];
  const chosen = String(partners.findIndex((other) => String(other.at) === String(partner?.at)));
  ask(title, [menu("It belongs with", "partner", options, chosen, "wide")], "Set", (value) =>
    change(value("partner") === "none" ? "unlink" : { link: partners[Number(value("partner"))].at }),
  );
}

/** @returns {void} */
export function mendTypo() {
  const fields = [
    field("It should read", "form", current().word.token, "wide"),
    hint("A space makes two words, and an empty field removes it. The source file stays as it is."),
  ];
  ask("Mend a typo", fields, "Mend", (value) => change({ mend: value("form") }));
}

/** @returns {void} */
export function mendReference() {
  const fields = [
    field(
      "Levels between commas, such as Liber 1, Capitulum 2",
      "citation",
      current().word.citation.replaceAll("_", " ").replaceAll(",", ", "),
      "wide",
    ),
    hint("It holds from this word to where the next reference begins."),
  ];
  ask("Mend the reference", fields, "Set", (value) => change({ cite: value("citation") }));
}

/**
 * @param {About} about
 * @returns {void}
 */
export function setClause(about) {
  const list = make(
    "datalist",
    { id: "clauses" },
    ...about.clauses.map(([code, meaning]) => make("option", { value: code }, meaning)),
  );
  const fields = [
    field("LASLA's two letters; type a conjunction to find them", "code", current().word.clause ?? "", "wide"),
    list,
  ];
  const form = ask(`The subordination of ${current().word.form}`, fields, "Set", (value) =>
    change({ clause: value("code") }),
  );
  form.code.setAttribute("list", "clauses");
}

/**
 * @param {About} about
 * @returns {void}
 */
export function exportText(about) {
  const names = { ...FORMATS, tei: about.inPlace ? "TEI, in its original markup" : FORMATS.tei };
  const formats = Object.entries(names).filter(([format]) => about.formats.includes(format));
  const fields = [
    menu("Format", "format", formats, about.inPlace ? "tei" : "conllu"),
    field("Work code, for APN and ZPN", "work", "X01"),
  ];
  ask("Export", fields, "Download", async (value) => {
    const { name, content, warning, error } = await call({ export: { format: value("format"), work: value("work") } });
    if (error) return error;
    const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
    make("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    return warning ?? undefined;
  });
}
