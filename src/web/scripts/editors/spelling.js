// Finds text that the grader will not be able to read, such as `shfit 2`.
//
// This is a spelling check and no second reader. It knows which words there are, from the grader, and not what they
// mean, so it cannot tell right from wrong. Where it is unsure it says nothing.

/** @import { Form, Reading } from "../types.js" */

const ARROW = /-+>|→|:?:=|=+>|[⟶⇒↦➝➔⟹]|—>/;
/** What may stand between symbols, wherever they are written. */
const PUNCTUATION = [..." ,;./|&:=<>→-*_()[]{}'\""];
const FIXES = {
  action: "Write an action as `s3`, `r2` or `acc`.",
  item: "Write an item as `X -> p . Y`, with the grammar’s symbols.",
  rule: "Write a rule as `X -> p Y`, with the grammar’s symbols.",
  stack: "A stack holds states and the grammar’s symbols.",
  step: "Write an action as `s3`, `r2`, `acc` or `error`.",
  symbols: "Use the grammar’s symbols.",
};
/** @type {Record<string, string>} */
const PREDICTIVE_FIXES = { action: FIXES.rule, step: "Write a rule, `match p`, `accept` or `error`." };

/**
 * Whether `text` can be cut into `pieces`.
 * @param {string} text
 * @param {string[]} pieces
 */
function isMadeOf(text, pieces) {
  const reached = new Set([0]);
  for (let at = 0; at < text.length; at++) {
    if (reached.has(at)) pieces.filter((piece) => text.startsWith(piece, at)).forEach((piece) => reached.add(at + piece.length));
  }
  return reached.has(text.length);
}

export class Spelling {
  /**
   * @param {Form} form
   * @param {string[]} states The student's names for states.
   */
  constructor({ predictive, grammar, words }, states) {
    const names = [...grammar.terminals, ...grammar.nonterminals];
    const plain = names.flatMap((name) => [name, name.normalize("NFKC").replace(/^[<⟨](.+)[>⟩]$/, "$1")]);
    this.isPredictive = predictive;
    this.symbols = [...plain, ...words.signs, ...PUNCTUATION];
    this.states = [...states, ...words.states, ..."0123456789"].map((name) => name.toLowerCase());
    this.actions = words.actions.flatMap((phrase) => phrase.toLowerCase().split(" "));
  }

  /**
   * What is amiss with one cell or line, and how to mend it.
   * @param {Reading} reads
   * @param {string} line
   * @returns {string | undefined}
   */
  doubt(reads, line) {
    const text = line.trim();
    // The grader also reads LaTeX and look-alike characters, which this does not know.
    if (!text || /\\|[^\p{ASCII}→•·ε]/u.test(text)) return undefined;
    const cause = this.#cause(reads, text);
    const fix = this.isPredictive && reads in PREDICTIVE_FIXES ? PREDICTIVE_FIXES[reads] : FIXES[reads];
    return cause && `${cause}. ${fix}`;
  }

  /**
   * @param {Reading} reads
   * @param {string} text
   */
  #cause(reads, text) {
    const [arrow, isRule] = [text.search(ARROW), reads === "item" || reads === "rule"];
    if (isRule && arrow < 0) return /^(none|empty|\W+)$|same as/i.test(text) ? undefined : `\`${text}\` has no arrow`;
    /** @type {(reads: Reading, text: string) => string | undefined} */
    const unknownIn = (reads, text) => text.split(/\s+/).find((word) => !this.#knows(reads, word));
    // In an action, a rule that is written out ends where a remark or another action begins.
    const inBody = () => (arrow < 0 ? undefined : unknownIn("symbols", text.slice(arrow).split(/[,;/(]| (?:and|or|then) |\s\w\d/)[0]));
    const unknown = {
      // The head of the added start rule may have any name.
      item: () => unknownIn("symbols", text.slice(arrow)),
      rule: () => unknownIn("symbols", text.slice(arrow)),
      action: () => unknownIn("action", text) ?? inBody(),
      // A step's action may go on to a remark in any words.
      step: () => unknownIn("action", text.split(/[\s,;:]/)[0]) ?? inBody(),
      // The words at the ends of a stack are states, which a trace may name as it likes.
      stack: () => unknownIn("stack", text.split(/\s+/).slice(1, -1).join(" ")),
      symbols: () => unknownIn("symbols", text),
    }[reads]();
    return unknown && `\`${unknown}\` is not known`;
  }

  /**
   * @param {Reading} reads
   * @param {string} word
   */
  #knows(reads, word) {
    if (isMadeOf(word, this.symbols)) return true;
    // A trace may bring in states of its own, which are numbers after any prefix, or capitals.
    const stack = word.replace(/[A-Za-z]?_?\d+|\b[A-Z]\b/g, " ");
    if (reads === "stack") return isMadeOf(stack, [...this.symbols, ...this.states]) || isMadeOf(word.toLowerCase(), this.states);
    if (reads !== "action") return false;
    const isState = (/** @type {string} */ name) => /^([A-Z]|\d*)$/.test(name) || this.states.includes(name.toLowerCase().replace(/(?<=\D)\d+$/, ""));
    const isAction = (/** @type {string} */ part) =>
      ["", ...this.actions].some((verb) => part.toLowerCase().startsWith(verb) && isState(part.slice(verb.length)));
    return word.split(/[,;./|&:=#!()[\]{}<>_-]/).every((part) => isAction(part) || isMadeOf(part, this.symbols));
  }
}
