// Rules as a student types them, read just well enough to offer them on buttons.

/** @import { Rule } from "../types.js" */

/**
 * The rules in lines such as `A -> x B | y`, which a line that starts with `|` continues.
 * @param {string} text
 * @returns {Rule[]}
 */
export function rulesIn(text) {
  let head = "";
  return text.split("\n").flatMap((line) => {
    const [, name, right] = /^\s*(?:\(?\d+[.)]\s+)?(?:(\S+?)\s*(?:->|→|::=)|\|)(.*)$/.exec(line) ?? [];
    head = name ?? head;
    if (!head || right === undefined) return [];
    const symbols = (/** @type {string} */ body) => body.split(/\s+/).filter((word) => !/^(|ε|eps|epsilon)$/.test(word));
    return right.split(/(?<!')\|(?!')|\s\|\s/).map((body) => ({ head, body: symbols(body) }));
  });
}

/**
 * `B -> a B`.
 * @param {Rule} rule
 */
export function ruleText({ head, body }) {
  return `${head} -> ${body.join(" ") || "ε"}`;
}

/**
 * A symbol without its quotes.
 * @param {string} symbol
 */
export function bare(symbol) {
  return symbol.replace(/^(['"])(.+)\1$/, "$2");
}
