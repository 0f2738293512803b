"""A reference alignment with its sentences cut elsewhere, as a freer translator would cut them.

The references are mostly one to one. This gives training many splits, merges and moved clauses.
"""

from collections import deque
from collections.abc import Sequence
from itertools import chain, count, islice
from typing import NamedTuple

import numpy as np

from transread.align.model import SentenceLink
from transread.align.neural.aligned import Aligned
from transread.align.neural.corpus import Passage
from transread.align.neural.marks import COLON, COMMA, STOP
from transread.align.neural.variations import with_tokens
from transread.text.model import Sentence

JOINED, SPLIT = 0.2, 0.3  # shares of the links
REPUNCTUATED = 0.7  # of the changes; the rest look like a sentence splitter's mistakes
LARGEST = 6  # sentences in a changed link
NEAREST_CUT = 4  # tokens from a cut that was undone


class _Run(NamedTuple):
    """A sentence in the making."""

    tokens: list[int]  # indices into the passage
    capital: bool = False


_Link = list[list[_Run]]  # by side


def recut(text: Aligned, rng: np.random.Generator) -> Aligned:
    passages = text.source, text.target
    for side, passage in enumerate(passages):
        if [s for link in text.links for s in link.side(side)] != [*range(len(passage.sentences))]:
            return text  # some links cross
    marks = [text.words.marks[passage.words] for passage in passages]
    waiting = deque(
        [
            [_Run([*range(*passage.starts[s : s + 2])]) for s in link.side(side)]
            for side, passage in enumerate(passages)
        ]
        for link in text.links
    )
    links: list[_Link] = []
    while waiting:
        link, side = waiting.popleft(), int(rng.integers(2))
        # With several sentences opposite, a new cut might match one of theirs.
        to_split, undone = len(link[1 - side]) == 1 and rng.random() < SPLIT, None
        if waiting and _joinable(link, waiting[0], side) and rng.random() < JOINED:
            undone = len(link[side][0].tokens)
            link = _joined(link, waiting.popleft(), side, marks[side], rng)
            to_split = len(link[1 - side]) == 2 and rng.random() < 0.5  # a clause moves over
        if to_split and all(link) and sum(map(len, link)) < LARGEST:
            index = int(rng.integers(len(link[side])))
            link[side][index : index + 1] = _split(link[side][index], marks[side], undone, rng)
        links.append(link)
    source, target = (
        _rebuilt(passage, [run for link in links for run in link[side]])
        for side, passage in enumerate(passages)
    )
    rows, columns = count(), count()
    numbered = [
        SentenceLink(tuple(islice(rows, len(left))), tuple(islice(columns, len(right))))
        for left, right in links
    ]
    return Aligned(source, target, text.words, numbered)


def _joinable(first: _Link, second: _Link, side: int) -> bool:
    sizes = [len(runs) for runs in first + second]
    return all(sizes) and sum(sizes) < LARGEST and len(first[side]) == len(second[side]) == 1


def _joined(
    first: _Link, second: _Link, side: int, marks: np.ndarray, rng: np.random.Generator
) -> _Link:
    link = [a + b for a, b in zip(first, second, strict=True)]
    head, tail = (run.tokens for run in link[side])
    if head and marks[head[-1]] == STOP and rng.random() < REPUNCTUATED:
        head = _ending_in((COMMA, COLON), head, marks, rng)
    link[side] = [_Run(head + tail)]
    return link


def _split(
    run: _Run, marks: np.ndarray, undone: int | None, rng: np.random.Generator
) -> list[_Run]:
    cuts = np.flatnonzero(np.isin(marks[run.tokens[1:-2]], (COMMA, COLON))) + 2
    if undone is not None:
        cuts = cuts[np.abs(cuts - undone) >= NEAREST_CUT]
    if not len(cuts):
        return [run]
    cut = rng.choice(cuts)
    head, tail = run.tokens[:cut], run.tokens[cut:]
    if rng.random() < REPUNCTUATED:
        return [_Run(_ending_in((STOP,), head, marks, rng)), _Run(tail, capital=True)]
    return [_Run(head), _Run(tail)]


def _ending_in(
    kinds: Sequence[int], tokens: list[int], marks: np.ndarray, rng: np.random.Generator
) -> list[int]:
    """With the last token replaced by a mark, whose vector is borrowed from elsewhere."""
    found = np.flatnonzero(np.isin(marks, kinds))
    return [*tokens[:-1], int(rng.choice(found))] if len(found) else tokens


def _rebuilt(passage: Passage, runs: list[_Run]) -> Passage:
    spelt = [token for sentence in passage.sentences for token in sentence.tokens]
    sentences = []
    for run in runs:
        tokens = tuple(spelt[token] for token in run.tokens)
        text = " ".join(tokens)
        text = text[:1].upper() + text[1:] if run.capital else text
        sentences.append(Sentence(text, tokens))
    chosen = np.fromiter(chain.from_iterable(run.tokens for run in runs), np.int64)
    starts = np.cumsum([0, *(len(run.tokens) for run in runs)])
    return with_tokens(passage, chosen, starts)._replace(sentences=sentences)
