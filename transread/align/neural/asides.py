"""Text out of its place: a note or caption that has moved, or that breaks a sentence in two.

It takes word links to show which sentences an alignment holds loosely, and so the best quality.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from transread.align.marks import COMMA, NO_MARK, mark_of
from transread.align.model import SentenceLink
from transread.align.neural.scorers import SentenceScorer
from transread.align.neural.sentence_features import Reading
from transread.align.neural.strays import SHORTEST, mutual_nearest, odds_among
from transread.align.neural.word_evidence import Linked
from transread.text.model import Sentence

# Shares of a sentence's words that are linked within its link.
LOOSE, DETACHED = 0.25, 0.05
LONGEST_INTERRUPTION = 4  # sentences
INTERRUPTION_CHANCE = 0.8
_WORD = re.compile(r"[^\W\d]{3}")


class Aside(NamedTuple):
    """Sentences to align apart from the rest. One side may have none."""

    source: tuple[int, ...]
    target: tuple[int, ...]
    chance: float

    def side(self, number: int) -> tuple[int, ...]:
        return self.target if number else self.source


def find_asides(
    reading: Reading,
    linked: Linked,
    scorer: SentenceScorer,
    links: Sequence[SentenceLink],
    anchors: Sequence[SentenceLink],
    *,
    may_skip: bool,
) -> list[Aside]:
    held = [np.zeros(len(side.sizes)) for side in linked]
    for side, (found, shares) in enumerate(zip(linked, held, strict=True)):
        for link in links:
            own, other = list(link.side(side)), list(link.side(1 - side))
            shares[own] = found.masses[own][:, other].sum(axis=1) / (found.sizes[own] + 0.5)
        shares[[sentence for anchor in anchors for sentence in anchor.side(side)]] = 1
    moves = _moves(reading, scorer, links, held)
    # From here on, a sentence counts as held once it is set aside.
    for i, j, _ in moves:
        held[0][i] = held[1][j] = 1
    asides = [Aside(_grown(i, held[0]), _grown(j, held[1]), chance) for i, j, chance in moves]
    for side, passage in enumerate(reading.passages if may_skip else ()):
        for run in _interruptions(passage.sentences, held[side]):
            asides.append(Aside(run * (1 - side), run * side, INTERRUPTION_CHANCE))
    return asides


def _moves(
    reading: Reading, scorer: SentenceScorer, links: Sequence[SentenceLink], held: list[np.ndarray]
) -> list[tuple[int, int, float]]:
    """Pairs of loose sentences that pass for translations, with their chances."""
    opposite = {i: link.target for link in links for i in link.source}
    sides = [passage.sentences for passage in reading.passages]
    found = [
        (i, j)
        for i, j in mutual_nearest(reading, np.flatnonzero(held[0] < LOOSE).tolist())
        if held[1][j] < LOOSE and j not in opposite[i] and _WORD.search(sides[0][i].text)
    ]
    odds = odds_among(reading, scorer, found, links)
    if not len(odds) or not len(reading.pairs):
        return []
    rows, columns = np.array(found).T
    distance = np.abs(columns - np.interp(rows, *reading.pairs.T))
    short = [min(len(sides[0][i].tokens), len(sides[1][j].tokens)) < SHORTEST for i, j in found]
    # Chance likenesses abound among many loose sentences, far apart, or short. These log odds
    # against a move were set on training texts, abridged or with sentences moved.
    loose = np.mean(np.concatenate(held) < LOOSE).clip(0.05)
    odds -= 14.5 + 2 * np.log(loose) + 0.7 * np.log((distance + 3) / 10) + 1.5 * np.array(short)
    chances = (1 / (1 + np.exp(-odds.clip(-30, 30)))).tolist()
    return [(i, j, chance) for (i, j), chance in zip(found, chances, strict=True) if chance > 0.5]


def _grown(sentence: int, held: np.ndarray) -> tuple[int, ...]:
    """With the detached sentences beside it, which may have moved with it."""
    run = [
        near
        for near in range(max(sentence - 1, 0), min(sentence + 2, len(held)))
        if near == sentence or held[near] < DETACHED
    ]
    held[run] = 1
    return tuple(run)


def _interruptions(sentences: Sequence[Sentence], held: np.ndarray) -> Iterator[tuple[int, ...]]:
    """Loose sentences between one that breaks off and one that goes on in lower case."""
    goes_on = [s.text[:1].islower() and bool(_WORD.search(s.text)) for s in sentences]
    for first in range(1, len(sentences)):
        if mark_of(sentences[first - 1].text[-1:]) not in (NO_MARK, COMMA):
            continue
        ahead = range(first, min(first + LONGEST_INTERRUPTION + 1, len(sentences)))
        run = list(range(first, next((s for s in ahead if goes_on[s]), first)))
        if run and (held[run] < LOOSE).all():
            held[run] = 1
            yield tuple(run)
