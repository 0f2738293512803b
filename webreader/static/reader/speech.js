/** Reading aloud with the browser's own voices. */

import { toast } from "./messages.js";

export const canSpeak = "speechSynthesis" in window;

// Some browsers load their voices only once they have been asked for them.
if (canSpeak) speechSynthesis.getVoices();

/**
 * @param {string} text
 * @param {string} lang
 */
export function speak(text, lang) {
  if (!canSpeak) return;
  const voices = speechSynthesis.getVoices();
  const fitting = voices.filter((voice) => voice.lang.split(/[-_]/)[0] === lang.split("-")[0]);
  const noVoice = () => toast("This browser has no voice for that language.");
  if (voices.length && !fitting.length) {
    noVoice();
    return;
  }
  const utterance = new SpeechSynthesisUtterance(text);
  utterance.lang = lang;
  // A voice on this machine sends the text nowhere.
  utterance.voice = fitting.find((voice) => voice.localService) ?? fitting[0] ?? null;
  utterance.addEventListener("error", ({ error }) => {
    if (error !== "canceled" && error !== "interrupted") noVoice();
  });
  speechSynthesis.cancel();
  speechSynthesis.speak(utterance);
}
