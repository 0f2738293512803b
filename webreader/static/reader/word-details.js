/** The part of a word's card that comes from the whole book: its renderings and annotations. */

import { el, fill } from "../dom.js";
import { written } from "./languages.js";
import { percent } from "./messages.js";
import { counted, quotation } from "./parts.js";

/** @import {Book, Excerpt, Side} from "./types.js" */
/**
 * @typedef {{text: string, cat?: string, resource?: string, lang?: string, qescore?: number}} Mark
 * @typedef {{at: string, text: Excerpt, translation: Excerpt}} Example
 * @typedef {object} Word
 * @property {number} count
 * @property {{text: string, count: number, examples: Example[]}[]} renderings
 * @property {{type: string, marks: Mark[]}[]} annotations
 */

const CHIPS = 6;

/**
 * @param {string} type
 * @param {Mark} mark
 * @param {string} lang the word's
 */
function annotation(type, { text, cat, resource, lang: markLang, qescore }, lang) {
  /** @type {(term: string, value: Node | string) => HTMLElement} */
  const entry = (term, value) => el("div", {}, el("dt", {}, term), el("dd", {}, value));
  if (type === "QE") {
    const score = qescore === undefined || qescore > 1 ? qescore : percent(qescore);
    return entry(
      "Translation",
      [text, score].filter((part) => part !== undefined && part !== "").join(", "),
    );
  }
  if (cat === "lemma") return entry("Lemma", el("bdi", { lang }, text));
  if (cat === "POS") return entry("Part of speech", text);
  if (/^https?:\/\/[^\s/]+\S*$/.test(text.trim())) {
    const link = { href: text.trim(), target: "_blank", rel: "noopener noreferrer" };
    return entry("Look up", el("a", link, text.trim().split("/")[2]));
  }
  return entry(resource ?? "Note", el("bdi", { lang: markLang, class: "entry" }, text.trim()));
}

/**
 * @param {Book} book
 * @param {Side} side
 * @param {Word} word
 */
function renderings(book, side, word) {
  const examples = el("ul", { class: "examples" });
  const chips = word.renderings.map(({ text, count, examples: uses }, index) => {
    const toggle = () => {
      const open = chip.ariaExpanded !== "true";
      for (const each of chips) each.ariaExpanded = String(open && each === chip);
      const items = uses.map((use) => {
        const own = quotation(use.text, written(book, side));
        const other = quotation(use.translation, written(book, 1 - side));
        return el("li", {}, el("a", { href: `#${use.at}` }, own, other));
      });
      fill(examples, ...(open ? items : []));
    };
    const chip = el(
      "button",
      { onclick: toggle, "aria-expanded": "false", hidden: index >= CHIPS, title: "Show examples" },
      el("bdi", written(book, 1 - side), text),
      " ",
      el("small", {}, count.toLocaleString("en")),
    );
    return chip;
  });
  const showAll = () => {
    for (const chip of chips) chip.hidden = false;
    chips[CHIPS].focus();
    more.remove();
  };
  const more = el("button", { onclick: showAll, hidden: chips.length <= CHIPS }, "more");
  const times = ["Once", "Twice"][word.count - 1] ?? counted(word.count, "time", "times");
  return [
    el("p", { class: "caption" }, `${times} in this book${chips.length ? ", rendered as" : ""}`),
    el("div", { class: "chips" }, ...chips, more),
    examples,
  ];
}

/**
 * @param {Book} book
 * @param {Side} side
 * @param {Word} word
 */
export function wordDetails(book, side, word) {
  const { lang } = book.sides[side];
  const marks = word.annotations.flatMap(({ type, marks }) =>
    marks.map((mark) => annotation(type, mark, lang)),
  );
  return [...renderings(book, side, word), marks.length > 0 && el("dl", {}, ...marks)];
}
