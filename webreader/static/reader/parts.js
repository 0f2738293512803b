/** Small pieces that several panels use. */

import { byId, el } from "../dom.js";

/** @import {Excerpt} from "./types.js" */

/**
 * @param {"speak" | "close"} name
 */
export function icon(name) {
  return byId(`${name}-icon`, HTMLTemplateElement).content.cloneNode(true);
}

/**
 * @param {Excerpt} excerpt
 * @param {Record<string, string>} attributes
 */
export function quotation([before, words, after], attributes) {
  return el("span", { class: "quotation", ...attributes }, before, el("mark", {}, words), after);
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} many
 */
export function counted(count, one, many) {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}
