/** Choosing, on the page itself, where to split a link or what a new one holds. */

import { get } from "../api.js";
import { byId } from "../dom.js";
import { paint } from "./highlights.js";
import { complain, toast } from "./messages.js";
import { extentOf, formatPlace } from "./places.js";

/** @import {Reader} from "./reader.js" */
/** @import {Extent, Level, Link} from "./types.js" */

/**
 * @param {Extent} word
 * @returns {Promise<Extent>}
 */
async function sentenceOf(word) {
  const { range } = await get("api/sentence", { at: formatPlace(word) });
  return range ? { side: word.side, start: range[0], stop: range[1] } : word;
}

export class Picking {
  #reader;
  #onChange;
  /** @type {(Extent | undefined)[]} by side */
  #picked = [];
  /** @type {Promise<unknown>} the clicks so far, which may each wait for the server */
  #settled = Promise.resolve();
  /** @type {((request?: object) => void) | undefined} */
  #finish;
  /** @type {() => object} */
  #request = () => ({});

  /**
   * @param {Reader} reader
   * @param {() => void} onChange called as picking begins and ends
   */
  constructor(reader, onChange) {
    this.#reader = reader;
    this.#onChange = onChange;
    byId("apply").addEventListener("click", () => this.apply());
    byId("cancel").addEventListener("click", () => this.cancel());
    reader.on("page", () => this.#show());
  }

  async apply() {
    await this.#settled;
    if (this.#picked.some(Boolean)) this.#finish?.(this.#request());
  }

  cancel() {
    this.#finish?.();
  }

  /**
   * @param {Level} level
   * @param {Link} link
   */
  split(level, link) {
    this.#request = () => ({ cuts: [0, 1].map((side) => this.#picked[side]?.start ?? null) });
    return this.#begin("Click where the second part begins, in each language.", async (word) => {
      const whole = extentOf(link, word.side);
      if (word.start < whole.start || word.start >= whole.stop) {
        toast("That word is outside the link.");
        return;
      }
      // Within the first sentence, or when clicked again, the cut is at the word itself.
      const { start } = level === "sentence" ? await sentenceOf(word) : word;
      const exact = start <= whole.start || this.#picked[word.side]?.start === start;
      this.#picked[word.side] = { ...whole, start: exact ? word.start : start };
    });
  }

  /**
   * @param {Level} level
   * @param {Extent} from a word, which is picked already
   */
  draw(level, from) {
    const bounds = (/** @type {number} */ side) => {
      const { start = -1, stop = -1 } = this.#picked[side] ?? {};
      return [start, stop];
    };
    this.#request = () => ({ to: [...bounds(0), ...bounds(1)] });
    const units = level === "sentence" ? "sentences" : "words";
    const prompt = `Click the ${units} that go together. Click one again to drop it.`;
    const request = this.#begin(prompt, async (word) => {
      const unit = level === "sentence" ? await sentenceOf(word) : word;
      const { side, start, stop } = this.#picked[word.side] ?? unit;
      const isPicked = this.#picked[side] && unit.start >= start && unit.stop <= stop;
      const rest = unit.start === start ? [unit.stop, stop] : [start, unit.start];
      const range = isPicked ? rest : [Math.min(start, unit.start), Math.max(stop, unit.stop)];
      this.#picked[side] =
        range[0] < range[1] ? { side, start: range[0], stop: range[1] } : undefined;
    });
    this.#reader.picker?.(from);
    return request;
  }

  /**
   * @param {string} prompt
   * @param {(word: Extent) => Promise<void>} pick
   * @returns {Promise<object | undefined>} the request's fields, unless the user cancels
   */
  #begin(prompt, pick) {
    this.#picked = [];
    this.#reader.picker = (word) => {
      this.#settled = this.#settled.then(() => pick(word)).then(() => this.#show(), complain);
    };
    byId("prompt").textContent = prompt;
    this.#show();
    this.#onChange();
    return new Promise((resolve) => {
      this.#finish = (request) => {
        this.#reader.picker = this.#finish = undefined;
        this.#show();
        this.#onChange();
        resolve(request);
      };
    });
  }

  #show() {
    const picked = this.#reader.picker ? this.#picked.flatMap((extent) => extent ?? []) : [];
    paint("picked", this.#reader.page.map, picked);
    byId("apply", HTMLButtonElement).disabled = !picked.length;
  }
}
