/** What to call each side of a book. */

/** @import {Book, Side} from "./types.js" */

const names = new Intl.DisplayNames(["en"], { type: "language", fallback: "none" });

/**
 * Such as "French", or "translation" if the language would not tell the sides apart.
 * @param {Book} book
 * @param {Side} side
 */
export function languageName({ sides }, side) {
  const role = side ? "translation" : "original";
  try {
    return sides[0].lang === sides[1].lang ? role : (names.of(sides[side].lang) ?? role);
  } catch {
    return role; // not a language tag
  }
}

/**
 * @param {Book} book
 * @param {Side} side
 */
export function languageCode({ sides }, side) {
  const codes = sides.map(({ lang }) => lang.split("-")[0].toUpperCase());
  return codes[0] === codes[1] ? "AB"[side] : codes[side];
}

/**
 * The attributes of an element that holds a side's text.
 * @param {Book} book
 * @param {Side} side
 */
export function written({ sides }, side) {
  return { lang: sides[side].lang, dir: sides[side].dir };
}
