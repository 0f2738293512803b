"""Text cut into words and punctuation."""

import re
import sys
import unicodedata
from functools import cache
from itertools import chain

import numpy as np

from transread.text.wordlists import TITLES

# Thai, Lao, Myanmar, Khmer, kana and Han: scripts with no spaces between words.
UNSPACED = re.compile(
    "[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff"
    "\U00020000-\U000323af]"
)
_ELIDED = (
    "[cdjlmnst]|qu|jusqu|lorsqu|puisqu|quoiqu|quelqu"  # French
    "|(?:da|de|ne|su|a|co|que)ll|un|quest|nessun|senz|ch|com|dov|cos|tutt|mezz|anch"  # Italian
)
_ENGLISH_CLITIC = r"(?:s|d|m|ll|re|ve)\b"
_FRENCH_PRONOUN = r"(?:t-)?(?:je|tu|ils?|elles?|on|nous|vous|ce|moi|toi|lui|leur|les?|la|y|en)\b"
# ICU's dictionary cuts Japanese verbs from their endings, and the endings into syllables.
_JAPANESE_ENDING = re.compile(
    "[っんゃゅょ].*|[たてだるうれりきくしいえけげせちみびめらわ]|ます|まし|ない|なか|たら|ず"
)
_JAPANESE_PARTICLES = frozenset("はがをにのともへやで")


def tokenize(text: str, language: str | None = None) -> list[str]:
    return find_tokens(text, language)[0]


def token_ranges(text: str, language: str | None = None) -> list[tuple[int, int]]:
    """The start and stop of each token."""
    _, starts, stops = find_tokens(text, language)
    return list(zip(starts.tolist(), stops.tolist(), strict=True))


def find_tokens(
    text: str, language: str | None, limit: int = 0
) -> tuple[list[str], np.ndarray, np.ndarray]:
    """The tokens, composed (NFC), with their starts and stops. Any past `limit` are left."""
    pieces = _pattern(language == "fr").split(text, limit)  # a gap, a token, a gap, and so on
    if not text.isascii() and UNSPACED.search(text):
        pieces = _split_unspaced(pieces)
    edges = np.fromiter(map(len, pieces), np.int64, len(pieces)).cumsum()
    tokens = pieces[1::2]
    if not unicodedata.is_normalized("NFC", text):
        tokens = [unicodedata.normalize("NFC", token) for token in tokens]
    return list(map(sys.intern, tokens)), edges[:-1:2], edges[1::2]


@cache
def _pattern(french: bool) -> re.Pattern[str]:
    # `re` is twice as fast as `regex` here, but its \w leaves out combining marks.
    codes = chain(range(0x300, 0x3100), range(0xA660, 0xAC00), range(0xFB00, 0xFE30))
    marks = "".join(chr(code) for code in codes if unicodedata.category(chr(code))[0] == "M")
    marks += "\u200c\u200d"
    letters = rf"[^\W_]++(?:[{marks}]++[^\W_]*+)*+"
    hyphen = rf"[-‐‑](?!{_FRENCH_PRONOUN}(?<!rendez-vous)(?!-[^lemnvty]))" if french else "[-‐‑]"
    joiner = (
        rf"{hyphen}|['’ʼ](?!{_ENGLISH_CLITIC})|(?<=\d)[.,:](?=\d)|(?<=[א-ת])[\"״׳](?=[א-ת])|(?<=l)·"
    )
    alternatives = (
        r"[^\W_]++(?=[ \n])",  # most words: tried first for speed
        rf"(?:{'|'.join(sorted(TITLES))})\.(?!\.)",
        rf"(?i:{_ELIDED})['’](?=[^\W_])(?!{_ENGLISH_CLITIC})",
        rf"{letters}(?:(?:{joiner}){letters})*+",
        rf"(?<=\w)['’]{_ENGLISH_CLITIC}",
        r"-t-(?=[ieo])|\.{2,}|-{2,}|_{2,}",
        rf"\S[{marks}\U0001f3fb-\U0001f3ff]*+",
    )
    return re.compile(rf"(?=\S)({'|'.join(alternatives)})")


def _split_unspaced(pieces: list[str]) -> list[str]:
    from icu4py.breakers import WordBreaker

    split = [pieces[0]]
    for token, gap in zip(pieces[1::2], pieces[2::2], strict=True):
        words = [token]
        if len(token) > 1 and UNSPACED.search(token):
            words = []
            # In slices, as ICU's time grows faster than the length of a run.
            for start in range(0, len(token), 2000):
                for word in WordBreaker(token[start : start + 2000], "und"):
                    if words and _continues(words[-1], word):
                        words[-1] += word
                    else:
                        words.append(word)
        for word in words:
            split += word, ""
        split[-1] = gap
    return split


def _continues(stem: str, ending: str) -> bool:
    if stem in _JAPANESE_PARTICLES or len(stem) > 8 or not "\u3041" <= stem[-1] <= "\u9fff":
        return False
    if ending == "し" and (stem[0] < "\u30a0" or stem[-1] in "てで"):  # the start of another verb
        return False
    if "\u30a0" <= stem[-1] <= "\u30ff" or (ending == "だ" and not stem.endswith("ん")):
        return False
    return _JAPANESE_ENDING.fullmatch(ending) is not None
