"""Aligning one pair of encoded passages: their sentences, then the words of each link."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from transread.align.habits import habit_scores
from transread.align.lattice import Lattice, constrain, links_from, posteriors
from transread.align.layout import kinds, layout_scores, walls
from transread.align.model import SentenceLink, WordLink
from transread.align.neural.asides import find_asides
from transread.align.neural.corpus import Passage, Vocabulary
from transread.align.neural.rearranged import Rearranged
from transread.align.neural.scorers import SentenceScorer
from transread.align.neural.sentence_features import Reading, lattice_features, read_passages
from transread.align.neural.strays import find_strays
from transread.align.neural.swaps import unswapped
from transread.align.neural.variations import with_sentences
from transread.align.neural.word_evidence import shared_masses
from transread.align.neural.word_grids import make_grids
from transread.align.neural.word_scorer import FOR_AER, WordScorer, links_of

# A pair with more cells than this is scored in blocks along its diagonal.
LARGEST_GRID = 1_500_000


class Scores(NamedTuple):
    edges: np.ndarray
    run_bonus: float


Revision = Callable[[np.ndarray, Scores], Scores]


def align_sentences(
    source: Passage,
    target: Passage,
    words: Vocabulary,
    scorer: SentenceScorer,
    anchors: Sequence[SentenceLink] = (),
    rejected: Sequence[SentenceLink] = (),
    revise: Revision | None = None,
    *,
    may_skip: bool = False,
) -> tuple[list[SentenceLink], np.ndarray]:
    """The links, and for each pair of sentences the chance that some link holds both."""
    reading = read_passages(source, target, words, scorer.linker, _hints(anchors))
    barriers = walls(source.sentences), walls(target.sentences)
    links, together = _in_order(reading, scorer, barriers, anchors, rejected, revise)
    if not reading.linked:
        return _with_strays(reading, scorer, links, together, anchors, rejected), together
    asides = find_asides(reading, reading.linked, scorer, links, anchors, may_skip=may_skip)
    if asides:
        rearranged = Rearranged(asides, links, barriers, may_skip=may_skip)
        first, second = map(with_sentences, reading.passages, rearranged.orders)
        fixed = rearranged.inward([*anchors, *rearranged.settled])
        again = read_passages(first, second, words, scorer.linker, _hints(fixed))
        found = _in_order(again, scorer, rearranged.walls, fixed, rearranged.inward(rejected))
        links = rearranged.outward(*found, together)
    return links, together


def _hints(anchors: Sequence[SentenceLink]) -> list[tuple[int, int]]:
    return [(a.source[0], a.target[0]) for a in anchors if a.source and a.target]


def _in_order(
    reading: Reading,
    scorer: SentenceScorer,
    barriers: tuple[np.ndarray, np.ndarray],
    anchors: Sequence[SentenceLink],
    rejected: Sequence[SentenceLink],
    revise: Revision | None = None,
) -> tuple[list[SentenceLink], np.ndarray]:
    source, target = reading.passages
    lattice, features = lattice_features(
        reading, lambda full: constrain(full, barriers, anchors, rejected)
    )
    ours = Scores(scorer.crf.scores(features), scorer.crf.run_bonus)
    scores, run_bonus = revise(lattice.links, ours) if revise else ours
    chances = posteriors(lattice, scores, run_bonus).edges
    scores = scores + habit_scores(lattice, chances)
    layouts = kinds(source.sentences), kinds(target.sentences)
    if layouts[0].any() and layouts[1].any():
        scores += layout_scores(lattice, chances, layouts)
    chances = posteriors(lattice, scores, run_bonus).edges
    links, together = links_from(lattice, chances), _together(lattice, chances)
    if reading.linked:
        refused = {link[:2] for link in rejected}
        links = _with_swaps(links, shared_masses(reading.linked), refused, anchors)
    return links, together


def _with_strays(
    reading: Reading,
    scorer: SentenceScorer,
    links: list[SentenceLink],
    together: np.ndarray,
    anchors: Sequence[SentenceLink],
    rejected: Sequence[SentenceLink],
) -> list[SentenceLink]:
    """`together` is updated."""
    refused = {link[:2] for link in rejected}
    for stray in find_strays(reading, scorer, links):
        alone = (stray.source, ()), ((), stray.target)
        if stray[:2] not in refused and not any(anchor[:2] in alone for anchor in anchors):
            links = [stray if k[:2] == alone[0] else k for k in links if k[:2] != alone[1]]
            together[stray.source, stray.target] = stray.certainty
    return links


def _with_swaps(
    links: list[SentenceLink],
    masses: np.ndarray,
    refused: set[tuple[tuple[int, ...], tuple[int, ...]]],
    anchors: Sequence[SentenceLink],
) -> list[SentenceLink]:
    result, fixed = [], {anchor[:2] for anchor in anchors}
    for link in links:
        parts = unswapped(link, masses)
        allowed = link[:2] not in fixed and refused.isdisjoint(part[:2] for part in parts)
        result += parts if allowed else [link]
    return result


def _together(lattice: Lattice, chances: np.ndarray) -> np.ndarray:
    likely = np.flatnonzero(chances > 1e-3)
    top, left, bottom, right = lattice.links[likely].T
    changes = np.zeros(np.add(lattice.sizes, 1))
    for rows, columns, sign in (
        (top, left, 1),
        (top, right, -1),
        (bottom, left, -1),
        (bottom, right, 1),
    ):
        np.add.at(changes, (rows, columns), sign * chances[likely])
    return changes.cumsum(axis=0).cumsum(axis=1).clip(0, 1)


def align_words(
    source: Passage,
    target: Passage,
    words: Vocabulary,
    scorer: WordScorer,
    spans: np.ndarray,
    together: np.ndarray | None = None,
    eagerness: float = FOR_AER,
) -> list[list[WordLink]]:
    """The links of each span: a first token on each side, and two counts of tokens."""
    parts = np.ceil(np.sqrt(spans[:, 2] * spans[:, 3] / LARGEST_GRID)).astype(int).clip(1)
    owners = np.repeat(np.arange(len(spans)), parts)
    ranks = (np.arange(len(owners)) - np.searchsorted(owners, owners))[:, None]
    shifts, stops = (spans[owners, 2:] * r // parts[owners, None] for r in (ranks, ranks + 1))
    grids = make_grids(source, target, np.hstack([spans[owners, :2] + shifts, stops - shifts]))
    chances = scorer.chances(grids, source, target, words)
    if together is not None:
        rows, columns = (p.owners()[grids.tokens(side)] for side, p in enumerate((source, target)))
        chances *= together[rows, columns, None]
    blocks = grids.candidates[:, 0]
    cells = np.column_stack([owners[blocks], grids.candidates[:, 1:] + shifts[blocks]])
    return links_of(cells, chances, len(spans), eagerness)
