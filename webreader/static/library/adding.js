// Taking two files, dropped or chosen, together or one after the other.

import { byId } from "../dom.js";
import { explain, transfer } from "./page.js";

/** @param {() => void} onStarted */
export function setUpAdding(onStarted) {
  const panel = byId("add");
  const input = byId("files", HTMLInputElement);
  const choose = byId("choose", HTMLButtonElement);
  const forget = byId("forget", HTMLButtonElement);
  const status = byId("add-status");
  const problem = byId("add-error");
  const limit = Number(panel.dataset.limit);
  /** @type {File | null} */
  let held = null;

  /** @param {File | null} file */
  function hold(file) {
    held = file;
    status.textContent = file ? `Got “${file.name}”. Now add its translation.` : "";
    choose.textContent = file ? "Choose its translation" : "Choose files";
    forget.hidden = !file;
  }

  /** @param {File[]} given */
  async function take(given) {
    problem.textContent = "";
    const files = held && given.length === 1 ? [held, ...given] : given;
    if (files.length > 2) {
      problem.textContent = `That is ${files.length} files. Add two: a book and its translation.`;
    } else if (files.reduce((sum, file) => sum + file.size, 0) > limit) {
      problem.textContent = `That is over the limit of ${limit / 2 ** 20} MB. Use “transread build” in a terminal for larger books.`;
    } else if (files.length === 2) {
      hold(null);
      await upload(files);
    } else if (files.length === 1) {
      hold(files[0]);
    }
  }

  /** @param {File[]} files */
  async function upload([source, target]) {
    const body = new FormData();
    body.set("source", source);
    body.set("target", target);
    body.set("quality", byId("best", HTMLInputElement).checked ? "best" : "fast");
    body.set("annotate", String(byId("annotate", HTMLInputElement).checked));
    status.textContent = "Sending the files…";
    try {
      await transfer("/api/library/builds", { method: "POST", body });
      onStarted();
    } catch (error) {
      problem.textContent = explain(error);
    }
    hold(held);
  }

  choose.addEventListener("click", () => input.click());
  forget.addEventListener("click", () => {
    hold(null);
    choose.focus();
  });
  input.addEventListener("change", () => {
    take([...(input.files ?? [])]);
    input.value = "";
  });

  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    panel.classList.add("expecting");
  });
  document.addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) panel.classList.remove("expecting");
  });
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    panel.classList.remove("expecting");
    panel.scrollIntoView({ block: "nearest" });
    if ([...event.dataTransfer.items].some((item) => item.webkitGetAsEntry()?.isDirectory)) {
      problem.textContent = "That is a folder. Drop the two books themselves.";
    } else {
      take([...event.dataTransfer.files]);
    }
  });
}
