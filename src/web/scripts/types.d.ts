// The types that several modules share. Those that come from the server name their Rust type.

import { Literal, Pairs } from "./data.js";

/** JSON as the grader reads it. */
export type Data = string | null | Literal | Pairs | Data[];

/** What the page says of a question: `Form` in form.rs. */
export interface Form {
  id: string;
  shape: string;
  /** The fields, or the columns. */
  labels: Label[];
  /** The rows of a table that are known before it is filled in. */
  rows: string[];
  grammar: Grammar;
  /** Spellings that the grader knows besides the grammar's symbols. */
  words: { actions: string[]; states: string[]; signs: string[] };
  /** Whether items have lookaheads. */
  lookaheads: boolean;
  /** Whether an automaton has edges. */
  edges: boolean;
  /** Whether it is about LL(1) parsing. */
  predictive: boolean;
  /** The wording of a tick box that answers `none`, if that can be an answer. */
  none: string | null;
}

/** A column or a field. */
export interface Label {
  /** Its name in a submission. */
  key: string;
  title: string;
  /** Each a value and its wording. */
  choices?: [string, string][];
  /** In characters. */
  width?: number;
  reads?: Reading;
}

/** Symbols in rules are quoted where an answer must quote them. In the other lists they are bare. */
export interface Grammar {
  rules: Rule[];
  /** The end marker is last. */
  terminals: string[];
  /** The written start symbol is first. */
  nonterminals: string[];
}

export interface Rule {
  head: string;
  body: string[];
}

/** What the grader will take the text of an input for. */
export type Reading = "action" | "item" | "rule" | "stack" | "step" | "symbols";

export interface Editor {
  element: HTMLElement;
  /** The answer, or null if there is none. */
  read(): Data;
  /** What to mark for a mistake. */
  locate?(spot: Spot): Element | null | undefined;
}

/** What an editor may ask of its page. */
export interface Surroundings {
  /** The names of the states in the answers that this one builds on. */
  states?: string[];
  /** Keeps what is no part of the answer, such as where its states stand. */
  remember?(value: unknown): void;
  recalled?: unknown;
}

/** Throws `Misfit` if its inputs cannot show the answer. */
export type MakeEditor = (form: Form, answer: Data, surroundings: Surroundings) => Editor;

/** `Mark` in report/html/mark.rs. */
export interface Mark {
  kind: string;
  weight: string;
  number: number;
  sign: string;
}

/** Where the server found a mistake: `Spot` in practice/spots.rs. */
export interface Spot {
  row: string;
  column: string | null;
  mark: Mark;
}
