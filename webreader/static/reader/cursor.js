/** Moving from word to word and sentence to sentence by keyboard. */

import { counterpart } from "./links.js";
import { announce } from "./messages.js";
import { extentOf } from "./places.js";
import { clearView } from "./scroll.js";

/** @import {Reader} from "./reader.js" */
/** @import {Scroll} from "./scroll.js" */
/** @import {Extent} from "./types.js" */

export class Cursor {
  #reader;
  #scroll;

  /**
   * @param {Reader} reader
   * @param {Scroll} scroll
   */
  constructor(reader, scroll) {
    this.#reader = reader;
    this.#scroll = scroll;
  }

  /** The selected word, unless it has been scrolled out of sight. */
  #current() {
    const { selected, page } = this.#reader;
    const [box] = selected ? page.map.boxes(selected) : [];
    return box && box.bottom > 0 && box.top < innerHeight ? selected : undefined;
  }

  /** @param {(word: Extent) => Extent | undefined} step */
  #move(step) {
    const reader = this.#reader;
    const { links, map } = reader.page;
    const current = this.#current();
    const top = current ? undefined : reader.page.placeBelow(clearView().top, reader.firstSide);
    const word = current ? step(current) : top && links.wordFrom(top);
    if (!word) return;
    if (reader.layout === "single" && word.side !== reader.firstSide) reader.swap();
    this.#scroll.reveal(word);
    reader.select(word, "keys");
    const found = reader.match && counterpart(reader.match);
    const translation = found?.extents.map((extent) => map.text(extent)).join(" ");
    announce(`${map.text(word)}: ${translation ?? "no link"}`);
  }

  /** @param {1 | -1} rightward */
  byWord(rightward) {
    const { book, page } = this.#reader;
    this.#move((word) => {
      const step = book.sides[word.side].dir === "rtl" ? -rightward : rightward;
      let next = page.links.wordIndex(word) + step;
      for (let found = page.links.word(word.side, next); found; ) {
        if (page.map.boxes(found).length) return found;
        next += step; // the book's CSS hides it
        found = page.links.word(word.side, next);
      }
      return undefined;
    });
  }

  /** @param {1 | -1} step */
  bySentence(step) {
    const { links } = this.#reader.page;
    /** @param {Extent} word */
    const sentenceOf = (word) => {
      const [link] = links.overlapping("sentence", word);
      return link ? extentOf(link, word.side) : word;
    };
    this.#move((word) => {
      const { side, start, stop } = sentenceOf(word);
      if (step > 0) return links.wordFrom({ side, start: stop });
      const before = links.word(side, links.wordIndex({ side, start }) - 1);
      return before && links.wordFrom(sentenceOf(before));
    });
  }

  /** To the other language. */
  across() {
    const { page, match } = this.#reader;
    this.#move((word) => {
      const side = 1 - word.side;
      const [start, stop] = page.rowAt(word)?.ranges[side] ?? [0, 0];
      const place = (match && counterpart(match)?.extents[0]) ?? { side, start };
      return start < stop ? page.links.wordFrom(place) : undefined;
    });
  }
}
