// Where the TA is among the answers, and where each step leads. It also draws the questions and the progress.

import { button, element, find } from "../../scripts/dom.js";

/**
 * @import { Group, Overview } from "./api.js"
 *
 * @typedef {object} Place
 * @property {number} subject
 * @property {number} student
 * @property {boolean} isAlone Whether a mark is for this student only, and not for all with an equal answer.
 */

/** @param {Group[]} groups */
const countOpen = (groups) => groups.filter((group) => group.is_open).length;

export class Queue {
  /** @type {Place} */
  place = { subject: 0, student: 0, isAlone: true };

  /** @param {Overview} overview */
  constructor(overview) {
    this.overview = overview;
  }

  get subject() {
    return this.overview.subjects[this.place.subject];
  }

  /** The group of the student who is shown. An answer that never needed a review has none. */
  get group() {
    return this.subject.groups.find((group) => group.students.includes(this.place.student));
  }

  /** Those whom a mark would be for. */
  get students() {
    return this.group && !this.place.isAlone ? this.group.students : [this.place.student];
  }

  /** The subject that is the whole submission. */
  get whole() {
    return this.overview.subjects.length - 1;
  }

  /** The server's name for a subject. */
  question(subject = this.place.subject) {
    return subject === this.whole ? null : subject;
  }

  /** @returns {(Place & {isOpen: boolean})[]} Every group, question by question. */
  #all() {
    return this.overview.subjects.flatMap(({ groups }, subject) =>
      groups.map((group) => ({ subject, student: group.students[0], isAlone: false, isOpen: group.is_open })),
    );
  }

  /**
   * The group after this one, or before it. The last is followed by the first.
   * @param {1 | -1} direction
   */
  next(direction, onlyOpen = false) {
    const student = this.group?.students[0] ?? this.place.student;
    const all = this.#all().filter((each) => each.isOpen || !onlyOpen);
    if (direction < 0) all.reverse();
    return all.find((each) => direction * (each.subject - this.place.subject || each.student - student) > 0) ?? all.at(0);
  }

  first() {
    return this.#all().find((each) => each.isOpen) ?? this.#all().at(0) ?? this.place;
  }

  /**
   * Where a question opens: on the same student if they were looked up, and else on its first open answer.
   * @param {number} subject
   * @returns {Place}
   */
  start(subject) {
    const groups = this.place.isAlone ? [] : this.overview.subjects[subject].groups;
    const group = groups.find((each) => each.is_open) ?? groups.at(0);
    return { ...this.place, subject, student: group?.students[0] ?? this.place.student };
  }

  /** @param {(place: Place) => void} go */
  draw(go) {
    const { subjects, students } = this.overview;
    /** @type {(isCurrent: boolean, isSettled: boolean) => Record<string, string>} */
    const state = (isCurrent, isSettled) => ({ ...(isCurrent && { "aria-current": "true" }), class: isSettled ? "settled" : "" });
    const tabs = subjects.map(({ id, groups }, subject) => {
      const open = countOpen(groups);
      const name = this.question(subject) === null ? "Whole submission" : id;
      const tab = button(name, () => go(this.start(subject)), state(subject === this.place.subject, !open));
      if (groups.length) tab.append(element("small", {}, open ? ` ${open}` : " ✓"));
      return tab;
    });
    find(document, "#subjects", HTMLElement).replaceChildren(...tabs);

    const chips = this.subject.groups.map((group) => {
      const size = group.students.length > 1 ? `×${group.students.length}` : "";
      const title = `${students[group.students[0]]} ${size}: ${group.is_open ? "open" : group.score}`;
      const show = () => go({ subject: this.place.subject, student: group.students[0], isAlone: false });
      return button(`${group.is_open ? "?" : group.score}${size}`, show, { ...state(group === this.group, !group.is_open), title, tabindex: "-1" });
    });
    find(document, "#groups", HTMLElement).replaceChildren(...chips);
    chips.find((chip) => chip.ariaCurrent)?.scrollIntoView({ block: "nearest" });

    const all = subjects.flatMap(({ groups }) => groups);
    const settled = all.length - countOpen(all);
    Object.assign(find(document, "#progress progress", HTMLProgressElement), { max: all.length || 1, value: all.length ? settled : 1 });
    find(document, "#progress span", HTMLElement).textContent = `${settled} of ${all.length} settled`;
    const done = find(document, "#done", HTMLElement);
    done.hidden = settled < all.length;
    done.textContent = `${all.length ? "Every answer is settled" : "Nothing needs a review"}. To open any student’s answer, press /.`;

    const others = this.students.length - 1;
    const company = others ? ` and ${others} more with an equal answer` : "";
    find(document, "#who h2", HTMLElement).replaceChildren(element("bdi", {}, students[this.place.student]), company);
    find(document, "#members", HTMLElement).hidden = !others;
  }
}
