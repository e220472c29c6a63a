// The server, as the page sees it. Students and questions are indices, and no question is the whole submission.

/**
 * @import { Form } from "../../scripts/types.js"
 *
 * @typedef {{students: number[], is_open: boolean, score: number}} Group Students with equal answers.
 * @typedef {{id: number, text: string, deduction: number, uses: number}} Comment
 * @typedef {{id: string, points: number, groups: Group[], comments: Comment[]}} Subject
 *
 * @typedef {object} Overview
 * @property {string[]} students
 * @property {Subject[]} subjects The questions, and last the whole submission.
 * @property {number | null} last_entry
 * @property {{behind: number, failure: string | null}} outputs
 *
 * @typedef {{answer?: string, score?: number, comments?: number[], comment?: string, days_late?: number}} Mark
 * @typedef {{html: string, score: number}} Outcome
 * @typedef {{what: string, case: [number, number | null] | null}} Undone
 *
 * @typedef {object} Case
 * @property {string} original_html
 * @property {string} key_html
 * @property {string[]} notices
 * @property {(Form & {help: string}) | null} form
 * @property {string | null} understood
 * @property {string | null} solution
 * @property {number} entry
 * @property {Mark | null} mark
 * @property {boolean} is_unmarked
 * @property {Outcome} outcome
 */

/**
 * @param {string} address
 * @param {object} [body]
 */
async function ask(address, body) {
  const response = await fetch(address, body && { method: "POST", body: JSON.stringify(body) }).catch(() => null);
  if (response?.ok) return response.json();
  if (response?.status === 409) throw new Error((await response.json()).refusal);
  if (response && response.status !== 403) throw new Error(`the server refused this: ${response.statusText}`);
  throw new Error("this page’s server has stopped. What you saved is kept; start `grade review` and open its new address");
}

export const server = {
  /** @type {() => Promise<Overview>} */
  overview: () => ask("overview"),
  /** @type {(student: number, question: number | null) => Promise<Case>} */
  case: (student, question) => ask(`case?student=${student}${question === null ? "" : `&question=${question}`}`),
  /** @type {(student: number, question: number | null, mark: Mark) => Promise<Outcome>} */
  preview: (student, question, mark) => ask("preview", { student, question, mark }),
  /** @type {(students: number[], question: number | null, mark: Mark, seen: number) => Promise<number>} */
  decide: (students, question, mark, seen) => ask("decide", { students, question, mark, seen }),
  /** @type {(question: number | null, id: number | undefined, text: string, deduction: number) => Promise<number>} */
  comment: (question, id, text, deduction) => ask("comment", { question, id, text, deduction }),
  /** @type {(entry: number) => Promise<Undone>} */
  undo: (entry) => ask("undo", { entry }),
};
