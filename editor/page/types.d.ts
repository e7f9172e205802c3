// What the server sends; see `src/view.rs` and `src/api.rs`.

/** Sentence, token, and word within the token. */
type Place = [number, number, number];
type State = "plain" | "doubtful" | "guessed" | "checked" | "mark";

interface Token {
  at: Place;
  words: { text: string; state: State }[];
  space: boolean;
  label: boolean;
  line: "verse" | "prose" | null;
  reference: string | null;
}

interface Reading {
  lemma: string;
  index: string | null;
  upos: string;
  category: string;
  features: string;
  description: string;
  code: string;
  probability: number | null;
  source: string;
  entry: string;
  translation: string | null;
}

interface Named {
  at: Place;
  form: string;
}

interface Selected {
  form: string;
  token: string;
  state: State;
  confidence: number | null;
  citation: string;
  clause: string | null;
  readings: Reading[];
  current: number | null;
  why: { winner: string; runnerUp: string; reasons: [string, number][] } | null;
  divisions: string[];
  partner: Named | null;
  partners: Named[];
}

interface View {
  revision: number;
  at: Place;
  note: string;
  refused: boolean;
  changed: (Named & { reading: string })[];
  page: number;
  pages: number;
  tokens: Token[];
  word: Selected;
  progress: { words: number; checked: number; doubtful: number; unknown: number; errors: number };
  canUndo: boolean;
  canRedo: boolean;
}

interface About {
  title: string;
  warnings: string[];
  formats: string[];
  inPlace: boolean;
  /** Where the work was left. */
  start: Place;
  clauses: [string, string][];
}

interface Occurrence extends Named {
  reference: string | null;
  before: string;
  after: string;
  reading: string;
  agrees: boolean;
}

/** A change, a move, or both; see `src/editing.rs`. */
interface Step {
  change?: string | object;
  go?: string | object;
  backwards?: boolean;
  at?: Place;
}

interface Command {
  /** The first is the one that is shown. */
  keys: string[];
  label: string;
  run: () => unknown;
}
