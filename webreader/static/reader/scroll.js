/** Holding the reader's line still while zoom, layout, type size or pictures change the page. */

import { byId } from "../dom.js";
import { parsePlace } from "./places.js";

/** @import {Reader} from "./reader.js" */
/** @import {Extent, Place} from "./types.js" */

/** The part of the window that no bar covers. */
export function clearView() {
  const bottom = innerHeight - byId("correcting").offsetHeight;
  return { top: byId("bar").offsetHeight, bottom };
}

export class Scroll {
  /** @type {Place} the first words in view, or those that a link led to */
  place = { side: 0, start: 0 };
  /** @type {number | undefined} how far down the window they are; undefined at the very top */
  #height;
  #ownScroll = -1;
  #size = "";
  #reader;

  /** @param {Reader} reader */
  constructor(reader) {
    this.#reader = reader;
    addEventListener("scroll", () => this.#notice(), { passive: true });
    new ResizeObserver(() => this.restore()).observe(reader.page.root);
  }

  #measure() {
    const { offsetWidth, offsetHeight } = this.#reader.page.root;
    return `${offsetWidth} ${offsetHeight}`;
  }

  #notice() {
    // Only the user's own scrolling moves the place, so it cannot creep with each change.
    if (scrollY === this.#ownScroll || this.#size !== this.#measure()) return;
    this.#ownScroll = -1;
    const { page, firstSide } = this.#reader;
    const atTop = scrollY <= 0;
    const place = atTop
      ? parsePlace(page.section.start)
      : page.placeBelow(clearView().top, firstSide);
    if (!place) return;
    this.place = place;
    this.#height = atTop ? undefined : page.topOf(place);
    this.#reader.tell("place");
  }

  restore() {
    const top = this.#reader.page.topOf(this.place);
    if (this.#height === undefined) scrollTo(0, 0);
    else if (top !== undefined) scrollBy(0, top - Math.min(this.#height, innerHeight * 0.6));
    this.#ownScroll = scrollY;
    this.#size = this.#measure();
  }

  /**
   * A place goes to the top of the window, and a range lower, with its context above it.
   * @param {Place} place
   */
  to(place) {
    const { top, bottom } = clearView();
    const height = place.stop === undefined ? top + 12 : top + (bottom - top) / 4;
    const { page } = this.#reader;
    const opensPage = place.stop === undefined && page.rowAt(place) === page.section.rows[0];
    const isNearTop = (page.topOf(place) ?? 0) + scrollY < top + 120;
    this.place = place;
    this.#height = opensPage && isNearTop ? undefined : height;
    this.restore();
    this.#reader.tell("place");
  }

  /**
   * Scroll only if a word is out of sight.
   * @param {Extent} word
   */
  reveal(word) {
    const [box] = this.#reader.page.map.boxes(word);
    const { top, bottom } = clearView();
    if (box && (box.top < top + 8 || box.bottom > bottom - 48)) {
      scrollBy(0, box.top - top - (bottom - top) / 3);
    }
  }
}
