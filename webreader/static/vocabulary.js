/** The page of saved words. */

import { get, send } from "./api.js";
import { byId, el, fill } from "./dom.js";

/** @param {Error} error */
function complain(error) {
  byId("status").textContent = error.message;
}

/** @param {Record<string, string>} word */
function item(word) {
  const own = { lang: word.lang, dir: "auto" };
  const other = { lang: word.translation_lang, dir: "auto" };
  const remove = () => send("DELETE", `/api/vocabulary/${word.id}`).then(show).catch(complain);
  return el(
    "li",
    {},
    el("h2", {}, el("b", own, word.word), " ", el("span", other, word.translation)),
    el("button", { onclick: remove, "aria-label": `Remove ${word.word}` }, "Remove"),
    el("p", own, word.sentence),
    el("p", { ...other, class: "translated" }, word.translated_sentence),
    el("a", { href: `/book/${encodeURIComponent(word.name)}/#${word.at}`, dir: "auto" }, word.book),
  );
}

async function show() {
  /** @type {{words: Record<string, string>[]}} */
  const { words } = await get("/api/vocabulary");
  fill(byId("words"), ...words.toReversed().map(item));
  byId("exports").hidden = !words.length;
  byId("status").textContent = words.length
    ? `${words.length} ${words.length === 1 ? "word" : "words"}`
    : "Nothing yet. Click or tap a word in a book, then Save.";
}

show().catch(complain);
