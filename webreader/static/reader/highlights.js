/** Lighting up text. The browser paints over it, so no node is split and nothing moves. */

import { certaintyOf, extentOf, extentsOf } from "./places.js";

/** @import {TextMap} from "./text-map.js" */
/** @import {Extent, Match} from "./types.js" */

/** A word link below this certainty is drawn paler, with a dotted line. */
export const SURE = 0.9;

/** From the lowest to the topmost. page.css colours them. */
const LAYERS = /** @type {const} */ ([
  "unlinked",
  "sentence",
  "chunk",
  "doubtful",
  "word",
  "pointed",
  "found",
  "picked",
]);

export const canHighlight = "highlights" in CSS;

/**
 * @param {(typeof LAYERS)[number]} layer
 * @param {TextMap} map
 * @param {Extent[]} extents
 */
export function paint(layer, map, extents) {
  if (!canHighlight) return;
  const highlight = new Highlight(...extents.flatMap((extent) => map.ranges(extent)));
  highlight.priority = LAYERS.indexOf(layer);
  if (highlight.size) CSS.highlights.set(layer, highlight);
  else CSS.highlights.delete(layer);
}

/**
 * @param {TextMap} map
 * @param {Match} [match] none, to put everything out
 */
export function paintMatch(map, match) {
  const { word, tokens = [], chunk, sentence, sentenceShown } = match ?? {};
  const sentences = word && sentence ? [extentOf(sentence, word.side)] : [];
  paint("sentence", map, sentence && sentenceShown ? extentsOf(sentence) : sentences);
  paint("chunk", map, chunk ? extentsOf(chunk) : []);
  const sure = tokens.filter((link) => certaintyOf(link) >= SURE).flatMap(extentsOf);
  const doubtful = tokens.filter((link) => certaintyOf(link) < SURE).flatMap(extentsOf);
  /** @param {Extent} extent */
  const isSure = ({ side, start }) => sure.some((x) => x.side === side && x.start === start);
  paint("word", map, sure);
  paint(
    "doubtful",
    map,
    doubtful.filter((extent) => !isSure(extent)),
  );
  paint("pointed", map, word && !tokens.length ? [word] : []);
}
