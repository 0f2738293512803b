"""Names and numbers that both passages spell alike, which show where a clause has gone."""

import re
from collections import defaultdict

import numpy as np

from transread.align.neural.corpus import Passage

_SPELLING = re.compile(r"\d+|[^\W\d]{4,}")
LETTERS_COMPARED = 6  # endings differ between languages
NEARBY = 4  # sentences from the likely counterpart


def namesakes(passages: tuple[Passage, Passage], pairs: np.ndarray) -> np.ndarray:
    """[source sentence, target sentence]: the spellings shared, less if their neighbours have them.

    `pairs` are rising pairs of sentences that are much alike.
    """
    source, target = map(_places, passages)
    shared = np.zeros([len(passage.sentences) for passage in passages])
    likely = np.interp(np.arange(len(shared)), *pairs.T) if len(pairs) else np.zeros(len(shared))
    for spelling, rows in source.items():
        if columns := target.get(spelling):
            near = np.abs(likely[rows, None] - columns) <= NEARBY
            rivals = np.outer(near.sum(axis=1), near.sum(axis=0)).clip(1)
            shared[np.ix_(rows, columns)] += near / rivals**2
    return shared


def _places(passage: Passage) -> dict[str, list[int]]:
    places = defaultdict(list)
    for index, sentence in enumerate(passage.sentences):
        for spelling in {w[:LETTERS_COMPARED] for w in _SPELLING.findall(sentence.text.lower())}:
            places[spelling].append(index)
    return dict(sorted(places.items()))  # a set's order would change how the sums round
