/** Footnotes and endnotes, shown without leaving the page. */

import { get } from "../api.js";
import { byId, fill } from "../dom.js";
import { written } from "./languages.js";
import { render } from "./markup.js";
import { complain } from "./messages.js";
import { parsePlace, SIDES } from "./places.js";

/** @import {Reader} from "./reader.js" */
/** @import {Markup} from "./types.js" */

/** @param {Reader} reader */
export function setUpNotes(reader) {
  reader.page.root.addEventListener("click", async (event) => {
    const link = event.target instanceof Element ? event.target.closest("a[data-note]") : null;
    const side = parsePlace(link?.getAttribute("href"))?.side;
    if (!link || side === undefined || event.defaultPrevented) return;
    event.preventDefault();
    const at = `${SIDES[side]}-${link.getAttribute("data-note")}`;
    /** @type {{markup: Markup[]} | undefined} */
    const note = await get("api/passage", { at }).catch(complain);
    if (!note) return;
    fill(byId("note-text"), ...note.markup.map((tree) => render(tree, side)));
    Object.assign(byId("note-text"), written(reader.book, side));
    byId("note-link").setAttribute("href", link.getAttribute("href") ?? "");
    byId("note", HTMLDialogElement).showModal();
  });
}
