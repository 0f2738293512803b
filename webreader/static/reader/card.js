/** The card of a clicked word: its translation in place, its uses, speech and saving. */

import { get, send } from "../api.js";
import { byId, el, fill } from "../dom.js";
import { languageName, written } from "./languages.js";
import { counterpart } from "./links.js";
import { complain, percent, toast } from "./messages.js";
import { icon } from "./parts.js";
import { certaintyOf, extentOf, formatPlace, isPair } from "./places.js";
import { clearView } from "./scroll.js";
import { canSpeak, speak } from "./speech.js";
import { wordDetails } from "./word-details.js";

/** @import {Reader} from "./reader.js" */
/** @import {Extent, Match} from "./types.js" */

const GAP = 8;
/** Pixels that the card should have before it looks for room elsewhere. */
const ROOM = { side: 200, other: 280 };

export class Card {
  #reader;
  #element = byId("card");
  #details = el("div", { class: "details" });
  #detailsOf = "";

  /** @param {Reader} reader */
  constructor(reader) {
    this.#reader = reader;
    reader.on("select", () => {
      // In one language the keys would show nothing without it.
      const byKeys = reader.selectedBy === "keys" && reader.layout === "single";
      this.#update(!reader.correcting && (reader.selectedBy === "pointer" || byKeys));
    });
    reader.on("settings", () => this.#update());
    reader.on("page", () => this.#update());
    new ResizeObserver(() => this.#place()).observe(reader.page.root);
  }

  /** Open it for the selected word, and move the keyboard there. */
  enter() {
    this.#update(true);
    this.#element.focus({ preventScroll: true });
  }

  /** @param {"word" | "sentence"} what */
  speak(what) {
    const { match, page, book } = this.#reader;
    if (!match) return;
    const { word, sentence } = match;
    const extent = what === "sentence" && sentence ? extentOf(sentence, word.side) : word;
    speak(page.map.text(extent), book.sides[word.side].lang);
  }

  async save() {
    const { match, leastCertainty } = this.#reader;
    if (!match) return;
    const body = { at: formatPlace(this.#headword(match)), certainty: leastCertainty };
    const saved = await send("POST", "api/vocabulary", body).catch(complain);
    if (!saved) return;
    toast(`Saved “${saved.word}” with its sentence`);
    if (this.#reader.selected === match.word)
      this.#element.querySelector(".save")?.replaceChildren("Saved ✓");
  }

  /**
   * A link may hold more or less than what we take for a word.
   * @param {Match} match
   */
  #headword({ word, tokens }) {
    return tokens.length ? extentOf(tokens[0], word.side) : word;
  }

  #update(wanted = !this.#element.hidden) {
    const { match, page, book } = this.#reader;
    const hadFocus = this.#element.contains(document.activeElement);
    this.#element.hidden = !(wanted && match && page.map.boxes(match.word).length);
    if (!match || this.#element.hidden) {
      if (hadFocus) page.root.focus({ preventScroll: true });
      return;
    }
    const word = this.#headword(match);
    const found = counterpart(match);
    const close = () => this.#reader.select(undefined, "program");
    /** @param {"word" | "sentence"} what */
    const speaker = (what) =>
      canSpeak &&
      el(
        "button",
        { onclick: () => this.speak(what), "aria-label": `Speak the ${what}` },
        icon("speak"),
        what,
      );
    const head = el(
      "div",
      { class: "head" },
      el(
        "h2",
        {},
        el("bdi", written(book, word.side), page.map.text(word)),
        " ",
        found?.level === "token" &&
          el(
            "bdi",
            { ...written(book, 1 - word.side), class: "gloss" },
            this.#phrase(found.extents),
          ),
      ),
      found &&
        found.level !== "sentence" &&
        el(
          "span",
          { class: "caption", title: "How certain the link is" },
          `${percent(found.certainty)} sure`,
        ),
      el("button", { class: "tool", onclick: close, "aria-label": "Close" }, icon("close")),
    );
    const save = el("button", { class: "save", onclick: () => this.save() }, "Save word");
    const actions = el("div", { class: "actions" }, speaker("word"), speaker("sentence"), save);
    fill(this.#element, head, ...this.#context(match), this.#details, actions);
    if (hadFocus) this.#element.focus({ preventScroll: true });
    this.#place();
    this.#loadDetails(word);
  }

  /** @param {Extent[]} extents in order */
  #phrase(extents) {
    const { map } = this.#reader.page;
    const parts = extents.map(({ side, start, stop }, index) => {
      const done = extents[index - 1]?.stop ?? start;
      const between = map.text({ side, start: done, stop: Math.max(done, start) });
      return (
        (between.trim() ? " … " : between) + map.text({ side, start: Math.max(start, done), stop })
      );
    });
    return parts.join("");
  }

  /**
   * What the page itself does not show: the chunk, the other sentence, or why there is none.
   * @param {Match} match
   */
  #context(match) {
    const { page, book } = this.#reader;
    const { word, sentence, sentenceShown, tokens, chunk } = match;
    const other = 1 - word.side;
    /** @type {(...children: (Node | string)[]) => HTMLElement} */
    const caption = (...children) => el("p", { class: "caption" }, ...children);
    if (page.rowAt(word)?.state === "pending") return [caption("This passage is not aligned yet.")];
    if (!sentence || !isPair(sentence)) {
      return [caption(`This passage is not in the ${languageName(book, other)}.`)];
    }
    const translation = this.#translation(extentOf(sentence, other), counterpart(match));
    if (!sentenceShown) {
      const doubt = `The sentence’s match is doubtful (${percent(certaintyOf(sentence))}). Show it`;
      return [el("details", {}, el("summary", { class: "caption" }, doubt), translation)];
    }
    const inPlace = this.#reader.layout !== "side" && translation;
    if (tokens.length) return [inPlace];
    if (!chunk) return [caption("No sure link for this word alone; see its sentence."), inPlace];
    const [own, theirs] = [word.side, other].map((side) =>
      el("bdi", written(book, side), page.map.text(extentOf(chunk, side))),
    );
    theirs.className = "gloss";
    return [inPlace || el("p", { class: "phrase" }, own, " ", theirs)];
  }

  /**
   * @param {Extent} sentence
   * @param {ReturnType<typeof counterpart>} found
   */
  #translation({ side, start, stop }, found) {
    const { page, book } = this.#reader;
    const paragraph = el("p", { class: "translation", ...written(book, side) });
    let done = start;
    /** @param {number} until */
    const take = (until) => {
      const from = done;
      done = Math.min(Math.max(done, until), stop);
      return page.map.text({ side, start: from, stop: done }, start);
    };
    for (const extent of found && found.level !== "sentence" ? found.extents : []) {
      paragraph.append(take(extent.start), el("mark", {}, take(extent.stop)));
    }
    paragraph.append(take(stop));
    return paragraph;
  }

  /** @param {Extent} word */
  async #loadDetails(word) {
    const { book, leastCertainty } = this.#reader;
    const query = { at: formatPlace(word), certainty: leastCertainty };
    const key = `${query.at} ${query.certainty} ${book.revision}`;
    if (key === this.#detailsOf) return;
    if (!this.#detailsOf.startsWith(`${query.at} `)) fill(this.#details);
    this.#detailsOf = key;
    const found = await get("api/word", query).catch(complain);
    if (found && key === this.#detailsOf)
      fill(this.#details, ...wordDetails(book, word.side, found));
  }

  /** In the word's own column: below its sentence if there is room, so that both can be read. */
  #place() {
    const { match, page } = this.#reader;
    if (!match || this.#element.hidden) return;
    const { word, sentence } = match;
    const [line] = page.map.boxes(word);
    const cell = page.map.ranges(word)[0]?.startContainer.parentElement?.closest(".cell");
    if (!line || !cell) return;
    const lines = sentence ? page.map.boxes(extentOf(sentence, word.side)) : [];
    const [first, last] = [lines[0] ?? line, lines.at(-1) ?? line];
    const view = clearView();
    const needed = this.#reader.layout === "side" ? ROOM.side : ROOM.other;
    const options = [
      { edge: last.bottom + GAP, room: view.bottom - last.bottom, above: false },
      { edge: first.top - GAP, room: first.top - view.top, above: true },
      { edge: line.bottom + GAP, room: view.bottom - line.bottom, above: false },
      { edge: line.top - GAP, room: line.top - view.top, above: true },
    ];
    const { edge, room, above } =
      options.find((each) => each.room >= needed) ??
      options[options[2].room > options[3].room ? 2 : 3];
    const { style, offsetWidth } = this.#element;
    const column = cell.getBoundingClientRect();
    const wanted = Math.min(line.left - offsetWidth / 3, column.right - offsetWidth);
    const furthest = document.documentElement.clientWidth - offsetWidth - GAP;
    style.left = `${Math.max(Math.min(Math.max(wanted, column.left), furthest), GAP)}px`;
    style.top = `${edge + scrollY}px`;
    style.translate = above ? "0 -100%" : "";
    style.maxHeight = `${Math.max(room - 2 * GAP, 120)}px`;
    // In a long sentence, the marked words matter more than its beginning.
    const [text, mark] = [".translation", ".translation mark"].map((x) =>
      this.#element.querySelector(x),
    );
    if (text && mark instanceof HTMLElement)
      text.scrollTop = mark.offsetTop - text.clientHeight / 2;
    if (text && text.scrollHeight > text.clientHeight) text.setAttribute("tabindex", "0");
  }
}
