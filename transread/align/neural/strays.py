"""Links that the lattice cannot hold because they cross others: a moved note, caption or line.

With word links, `asides` finds more of them.
"""

from collections.abc import Collection, Sequence

import numpy as np

from transread.align.model import SentenceLink
from transread.align.neural.corpus import Passage, Vocabulary, standardise
from transread.align.neural.scorers import SentenceScorer
from transread.align.neural.sentence_features import Reading, pair_features, read_passages
from transread.align.neural.variations import with_sentences

SHORTEST = 5  # tokens; shorter sentences are alike by chance
EXEMPLARS = 30  # sure links, which show the judge what a translation looks like here
# The log odds against a sentence having moved; set on training texts with sentences moved.
RARITY = 9


def link_odds(
    source: Passage, target: Passage, words: Vocabulary, scorer: SentenceScorer
) -> np.ndarray:
    """The log odds that each sentence and its peer are a link, rather than both alone."""
    features = pair_features(read_passages(source, target, words, scorer.linker, paired=True))
    linked, *alone = scorer.crf.scores(features).reshape(3, -1)
    return linked - sum(alone)


def mutual_nearest(reading: Reading, rows: Collection[int]) -> list[tuple[int, int]]:
    """Those of these source sentences that are the nearest of their own nearest, with that one."""
    left, right = (standardise(sums.copy()) for sums in reading.sums)
    cosines = left @ right.T
    nearest = [(i, int(cosines[i].argmax())) for i in rows]
    return [(i, j) for i, j in nearest if cosines[:, j].argmax() == i]


def odds_among(
    reading: Reading,
    scorer: SentenceScorer,
    pairs: list[tuple[int, int]],
    links: Sequence[SentenceLink],
) -> np.ndarray:
    """`link_odds` for pairs of sentences; none if no link is one to one, to set the standard."""
    sure = [(k.source[0], k.target[0]) for k in links if len(k.source) == len(k.target) == 1]
    if not (pairs and sure):
        return np.zeros(0)
    sides = np.array(pairs + sure[:: -(-len(sure) // EXEMPLARS)]).T
    source, target = map(with_sentences, reading.passages, sides)
    return link_odds(source, target, reading.words, scorer)[: len(pairs)]


def find_strays(
    reading: Reading, scorer: SentenceScorer, links: list[SentenceLink]
) -> list[SentenceLink]:
    """Pairs of unlinked sentences that are each other's nearest, and pass for translations."""
    source, target = reading.passages
    lonely = [
        {
            k.side(side)[0]: k.certainty
            for k in links
            if not k.side(1 - side) and sizes[k.side(side)[0]] >= SHORTEST
        }
        for side, sizes in enumerate((np.diff(source.starts), np.diff(target.starts)))
    ]
    found = [pair for pair in mutual_nearest(reading, lonely[0]) if pair[1] in lonely[1]]
    odds = odds_among(reading, scorer, found, links) - RARITY
    chances = np.exp(-np.logaddexp(0, -odds))  # SciPy's expit would add to the start-up time
    return [
        SentenceLink((i,), (j,), chance * min(lonely[0][i], lonely[1][j]))
        for (i, j), chance in zip(found, chances.tolist(), strict=False)
        if chance > 0.5
    ]
