// What the page asks the core, and what it answers. `playground/core` is the other side.
// Offsets count units of UTF-16, as JavaScript's strings do.

export interface File {
  readonly path: string;
  readonly text: string;
}

export interface Cursor {
  readonly path: string;
  readonly anchor: number;
  readonly head: number;
}

/** What every question is about. */
export interface Subject {
  readonly files: readonly File[];
  readonly cursor: Cursor;
}

export interface Place {
  path: string;
  line: number;
  from: number;
  to: number;
}

/** A stretch of code that has one style. */
export type Run = [from: number, to: number, style: string];

export interface Code {
  text: string;
  runs: Run[];
}

/** In a message, backticks quote code. */
export interface Problem {
  severity: "error" | "warning" | "info";
  message: string;
  place: Place | null;
  related: { place: Place; text: string }[];
}

export interface TypeName {
  path: string;
  name: string;
}

export interface TypeOutline extends TypeName {
  place: Place;
  polarity: "data" | "codata";
  producers: number;
  consumers: number;
/** Its local matches or comatches, which those two leave out. */
locals: number;
}

export interface Check {
  problems: Problem[];
  /** These two are of the file with the cursor. */
  runs: Run[];
  dialect: "current" | "paper";
  types: TypeOutline[];
}

/** A cell of a matrix, or the signature in a heading. */
export interface Entry {
  state: "code" | "absurd" | "missing" | "ill-typed";
  code: Code;
  /** For a missing cell, the list of cases that lacks it. */
  place: Place;
  error: string | null;
}

export interface Heading {
  name: string;
local: "match" | "comatch" | null;
entry: Entry;
}

export interface Table {
  producers: Heading[];
  consumers: Heading[];
  /** A row for each producer. */
  cells: (Entry | null)[][];
}

export interface Matrix {
  type: TypeOutline;
  /** It is left out if it has too many cells. */
  table: Table | null;
}

export interface Hover {
  place: Place;
  blocks: (Code | string)[];
}

export interface Completion {
  label: string;
  style: string | null;
  detail: string | null;
  text: string;
  /** It has fields like `${1:name}`. */
  snippet: string | null;
  /** Where the case before this one lacks its comma. That is on an earlier line. */
  commaAt: number | null;
}

export interface Completions {
  place: Place;
  /** The best come first. */
  items: Completion[];
}

export interface Offer {
  title: string;
  /** Only the core reads it. */
  action: Record<string, unknown>;
  /** The type, if the action is a flip. */
  flips: TypeOutline | null;
}

/** The files that change, or why none does. */
export type Outcome = { files: File[]; notes: string[] } | { refused: Problem[] };

export type Evaluation = { path: string } & (
  | { value: Code; isCut: boolean }
  | { problems: Problem[] }
);

export interface ReviewItem {
  title: string;
  place: Place | null;
  remarks: string[];
  diff: { sign: "same" | "removed" | "added" | "gap"; code: Code }[];
}

export interface Review {
  same: boolean;
  verdict: string;
  sections: { heading: string; items: ReviewItem[] }[];
}

type Nothing = Record<string, never>;

/** Each question, with its details and its answer. */
export interface Questions {
  check: [Nothing, Check];
  typeAtCursor: [Nothing, TypeOutline | null];
  matrix: [TypeName, Matrix | null];
  hover: [Nothing, Hover | null];
  definition: [Nothing, Place | null];
  completions: [Nothing, Completions];
  nameAtCursor: [Nothing, Place | null];
  rename: [{ name: string }, Outcome];
  offers: [Nothing, Offer[]];
  apply: [Pick<Offer, "action">, Outcome];
  /** If the type has its other polarity in `like`, the result is written as it is there. */
flip: [{ type: TypeName; like: readonly File[] }, Outcome];
  format: [Nothing, Outcome];
  migrate: [Nothing, Outcome];
  evaluate: [Nothing, Evaluation | null];
  review: [{ start: readonly File[] }, Review];
}

export type Reply = { answer: unknown } | { failure: string };
