"""Training the sentence CRF on reference alignments, and on harder versions made from them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from transread.align.crf import Crf, Example, make_example, train_crf
from transread.align.model import SentenceLink
from transread.align.neural.corpus import Passage, Vocabulary
from transread.align.neural.sentence_features import lattice_features
from transread.align.neural.variations import blurred, shortened, with_sentences

LINKS_PER_EXAMPLE = 60


class Aligned(NamedTuple):
    source: Passage
    target: Passage
    words: Vocabulary
    links: Sequence[SentenceLink]

    def keeping(self, source: Sequence[int], target: Sequence[int]) -> "Aligned":
        """Only these sentences. A link that loses a whole side becomes a null one."""
        rows, columns = ({old: new for new, old in enumerate(kept)} for kept in (source, target))
        links = [
            SentenceLink(
                tuple(rows[i] for i in link.source if i in rows),
                tuple(columns[j] for j in link.target if j in columns),
            )
            for link in self.links
        ]
        return Aligned(
            with_sentences(self.source, np.array(source)),
            with_sentences(self.target, np.array(target)),
            self.words,
            [link for link in links if link.source or link.target],
        )

    def example(self) -> Example:
        return make_example(*lattice_features(self.source, self.target, self.words), self.links)


def parts(text: Aligned, size: int) -> Iterator[Aligned]:
    for chosen in np.array_split(np.arange(len(text.links)), max(1, len(text.links) // size)):
        sides = [
            sorted({s for index in chosen for s in text.links[index].side(side)}) for side in (0, 1)
        ]
        if all(sides):
            yield text.keeping(*sides)


def abridged(text: Aligned, rng: np.random.Generator) -> Aligned:
    """Single sentences and whole runs dropped, as an abridger or a lost page would."""
    dropped: tuple[set[int], set[int]] = set(), set()
    shorter = int(rng.integers(2))
    for first in np.flatnonzero(rng.random(len(text.links)) < 0.07).tolist():
        for link in text.links[first : first + int(rng.choice((1, 1, 1, 2, 3, 8)))]:
            dropped[shorter].update(link.side(shorter))
    if rng.random() < 0.4:  # each side has text of its own in the same place, like two prefaces
        first, count = int(rng.integers(len(text.links))), int(rng.integers(1, 9))
        for offset, link in enumerate(text.links[first : first + 2 * count]):
            dropped[int(offset < count)].update(link.side(int(offset < count)))
    kept = [
        [s for s in range(len(passage.sentences)) if s not in gone] or [0]
        for passage, gone in zip((text.source, text.target), dropped, strict=True)
    ]
    return text.keeping(*kept)


def variations(text: Aligned, rng: np.random.Generator) -> Iterator[Aligned]:
    yield text
    hard = abridged(text, rng) if rng.random() < 0.7 else text
    passages, side = [hard.source, hard.target], int(rng.integers(2))
    if rng.random() < 0.6:
        passages[side] = shortened(passages[side], rng)
    if rng.random() < 0.6:
        passages[side] = blurred(passages[side], rng.uniform(0.3, 1.2), rng)
    yield hard._replace(source=passages[0], target=passages[1])


def train_sentence_crf(texts: Iterable[Aligned]) -> Crf:
    rng = np.random.default_rng(0)
    examples = [
        variation.example()
        for text in texts
        for part in parts(text, LINKS_PER_EXAMPLE)
        for variation in variations(part, rng)
    ]
    return train_crf(examples, units=20, members=4, epochs=8, rate=0.01, decay=0.5)
