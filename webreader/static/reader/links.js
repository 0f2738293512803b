/** The words and links of the section in view. Nothing here asks the server. */

import { certaintyOf, extentOf, firstIndex, isPair } from "./places.js";

/** @import {Extent, Level, Link, Match, Place, Section, Side} from "./types.js" */

export class Links {
  #section;

  /** @param {Section} section */
  constructor(section) {
    this.#section = section;
  }

  /**
   * @param {Side} side
   * @param {number} index
   * @returns {Extent | undefined}
   */
  word(side, index) {
    const words = this.#section.words[side];
    if (index < 0 || 2 * index >= words.length) return undefined;
    return { side, start: words[2 * index], stop: words[2 * index + 1] };
  }

  /**
   * The index of the word at a place, or else of the next.
   * @param {Place} place
   */
  wordIndex({ side, start }) {
    const words = this.#section.words[side];
    return firstIndex(words.length / 2, (index) => words[2 * index + 1] > start);
  }

  /** @param {Place} place */
  wordFrom(place) {
    return this.word(place.side, this.wordIndex(place));
  }

  /**
   * @param {Level} level
   * @param {Extent} extent
   */
  overlapping(level, { side, start, stop }) {
    const links = this.#section.links[level];
    return links.filter((link) => link[2 * side] < stop && link[2 * side + 1] > start);
  }

  /** Sentences that have no counterpart. */
  unlinked() {
    return this.#section.links.sentence.filter((link) => !isPair(link));
  }

  /**
   * @param {Level} level
   * @param {Link} link
   */
  judgement(level, link) {
    return this.#section.judged.find(
      (each) => each.level === level && each.link.every((offset, index) => offset === link[index]),
    );
  }

  /**
   * @param {Extent} word
   * @param {number} least certainty, from 0 to 1
   * @returns {Match}
   */
  match(word, least) {
    /** @param {Link} link */
    const isShown = (link) => isPair(link) && certaintyOf(link) >= least;
    /** @param {Link} link */
    const length = (link) => extentOf(link, word.side).stop - extentOf(link, word.side).start;
    const [sentence] = this.overlapping("sentence", word);
    const tokens = this.overlapping("token", word)
      .filter(isShown)
      .sort((one, other) => certaintyOf(other) - certaintyOf(one));
    // Beside a word link, a chunk is worth showing only if it says more than that link does.
    const shortest = tokens.length ? Math.max(...tokens.map(length)) + 2 : 0;
    const [chunk] = this.overlapping("chunk", word)
      .filter((link) => isShown(link) && length(link) > shortest)
      .filter((link) => !sentence || length(link) < length(sentence))
      .sort((one, other) => length(one) - length(other));
    // A doubtful sentence link mostly has an edge wrong and the sense right, so it is hidden later.
    const sentenceShown = !!sentence && isPair(sentence) && certaintyOf(sentence) >= least ** 3;
    return { word, tokens, chunk, sentence, sentenceShown };
  }
}

/**
 * The nearest thing to a word's translation: its own links, its chunk, or its sentence.
 * @param {Match} match
 * @returns {{level: Level, certainty: number, extents: Extent[]} | undefined}
 */
export function counterpart({ word, tokens, chunk, sentence, sentenceShown }) {
  const wider = chunk ?? (sentenceShown ? sentence : undefined);
  const links = tokens.length ? tokens : wider && [wider];
  if (!links) return undefined;
  return {
    level: tokens.length ? "token" : chunk ? "chunk" : "sentence",
    certainty: certaintyOf(links[0]),
    extents: links.map((link) => extentOf(link, 1 - word.side)).sort((a, b) => a.start - b.start),
  };
}
