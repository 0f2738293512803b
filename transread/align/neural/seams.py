"""Whether the gap after a sentence is a true end, or lies within something that goes on."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

import numpy as np

from transread.align.marks import NO_MARK, mark_of
from transread.text.model import Sentence

LONGEST_ENCLOSURE = 3  # sentences; an opening mark from further back has lost its closing one
_ENCLOSING = re.compile(r"[()\[\]（）«»“”„「」『』]")
_SHORT_LAST_WORD = re.compile(r"(?<!\w)(\w{1,3})\s*\.$")


def read_seams(sentences: Sequence[Sentence]) -> np.ndarray:
    """[sentence, trait]: it ends inside brackets or quotes, in "Dr.", in ":", in ";", or bare."""
    seams = np.zeros((len(sentences), 5), np.float32)
    seams[:, 0] = _enclosed([sentence.text for sentence in sentences])
    for seam, sentence in zip(seams, sentences, strict=True):
        word, last = _SHORT_LAST_WORD.search(sentence.text[-8:]), sentence.text[-1:]
        shortened = bool(word and word[1][0].isupper())
        seam[1:] = (
            shortened,
            last in (":", "："),
            last in (";", "；", "؛"),
            mark_of(last) == NO_MARK,
        )
    return seams


def _enclosed(texts: Sequence[str]) -> list[bool]:
    # German opens a quotation with the mark that closes a French one, so the text itself decides.
    leading = Counter(text[:1] for text in texts)
    leading.subtract(text[-1:] for text in texts)

    def opens(mark: str) -> bool:
        kind = unicodedata.category(mark)
        return leading[mark] > 0 if kind in ("Pi", "Pf") and leading[mark] else kind in ("Ps", "Pi")

    result, depth, opened = [], 0, 0
    for index, text in enumerate(texts):
        for mark in _ENCLOSING.findall(text):
            depth, opened = (depth + 1, index) if opens(mark) else (max(depth - 1, 0), opened)
        depth *= index - opened < LONGEST_ENCLOSURE - 1
        following = _ENCLOSING.search(texts[index + 1]) if index + 1 < len(texts) else None
        result.append(bool(depth and following and not opens(following[0])))
    return result


def seam_features(links: np.ndarray, sides: Sequence[np.ndarray]) -> np.ndarray:
    """[two-sided link, feature]: the traits of the seams that end it, then of those inside it."""
    features = []
    for side, seams in enumerate(sides):
        first, last = links[:, side], links[:, side + 2] - 1
        before = np.cumsum(seams, axis=0) - seams
        features.append(np.hstack([seams[last], before[last] - before[first]]))
    return features[0] + features[1]
