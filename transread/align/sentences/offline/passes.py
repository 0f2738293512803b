"""Align, learn from the links, and align again."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from transread.align import lattice as lattices
from transread.align.coarse import Stretch
from transread.align.crf import Crf
from transread.align.lattice import FORBIDDEN, Lattice
from transread.align.layout import layout_scores
from transread.align.model import Options, SentenceLink
from transread.align.sentences.frame import Text
from transread.align.sentences.lengths import shapes_of, totals
from transread.align.sentences.offline import route
from transread.align.sentences.offline.features import Knowledge
from transread.align.sentences.offline.hints import gather_hints
from transread.align.sentences.offline.sides import read_side
from transread.align.weights import load_weights
from transread.errors import UnrelatedTextsError

WEIGHTS = "offline-sentences"
MARGIN = 3
MOST_PASSES = 6
TEACHES = 0.4  # the certainty of a link that the next pass learns from
SURE = 0.9  # and of one that its band is laid through
SKIPPED_CERTAINTY = 0.97  # of text outside every stretch
HABIT_WEIGHT = 0.7
_SHORT = 250  # sentences: a text in which one stretch is taken for the whole
_WIDEST = 40  # sentences from the straight line between two seeds
_TINY = 30  # and one in which every path is tried
_MOST_NODES = 40_000  # of a search that has no seeds to guide it
_EDGES_AT_ONCE = 50_000
_CONFIRMED = 100.0
_FEWEST_TO_JUDGE = 8  # sentences
_LEAST_PAIRED = 0.08  # of the shorter text, if the two are related
# The usual share of the links of each habit: see `_habits`.
_USUAL_HABITS = np.array([0.03, 0.03, 0.7, 0.11, 0.11, 0.02])


class Corrections(NamedTuple):
    anchors: np.ndarray  # as in a lattice, but an empty side is (0, 0)
    rejected: np.ndarray


def align_in_passes(source_text: Text, target_text: Text, options: Options) -> list[SentenceLink]:
    crf = Crf.from_arrays(load_weights(WEIGHTS, options.weights))
    source, target = read_side(source_text), read_side(target_text)
    sizes, hints = (source.size, target.size), gather_hints(source, target, options)
    corrections = Corrections(_spans(options.anchors), _spans(options.rejected))
    anchors = _two_sided(corrections.anchors)
    guesses, ratio = route.by_lengths(source, target)
    taught, covered, settled = guesses, 0, False
    links: list[SentenceLink] = []
    for number in range(MOST_PASSES):
        knowledge = Knowledge(source, target, taught, hints, ratio)
        if not settled:
            found = _or_whole(route.by_words(knowledge, guesses, anchors), sizes)
        else:
            sure = _two_sided(_spans([link for link in links if link.certainty > SURE]))
            found = [_through(stretch, sure) for stretch in found]
        links = [x for stretch in found for x in _align(stretch, knowledge, crf, corrections)]
        if settled:
            break
        taught = _two_sided(_spans([link for link in links if link.certainty > TEACHES]))
        # A poor first lexicon finds only part of the route, and each pass then finds more.
        settled = len(taught) < 1.1 * covered + 1 or number == MOST_PASSES - 2
        covered = len(taught)
    if options.refuse_unrelated:
        _refuse_if_unrelated(links, sizes)
    return links + _skipped(found, sizes)


def _or_whole(found: list[Stretch], sizes: tuple[int, int]) -> list[Stretch]:
    """A short text has too few seeds to show where it begins and ends, or to form a chain."""
    whole = range(sizes[0]), range(sizes[1])
    if max(sizes) <= _TINY or (not found and sizes[0] * sizes[1] <= _MOST_NODES):
        return [Stretch(*whole, np.zeros((0, 2), int))]
    if len(found) == 1 and max(sizes) <= _SHORT:
        return [Stretch(*whole, found[0].matches)]
    return found


def _through(stretch: Stretch, links: np.ndarray) -> Stretch:
    matches = links[_inside(stretch, links), :2]
    return stretch._replace(matches=matches) if len(matches) and len(stretch.matches) else stretch


def _inside(stretch: Stretch, links: np.ndarray) -> np.ndarray:
    source, target, _ = stretch
    after = links[:, :2] >= (source.start, target.start)
    return (after & (links[:, 2:] <= (source.stop, target.stop))).all(axis=1)


def _align(
    stretch: Stretch, knowledge: Knowledge, crf: Crf, corrections: Corrections
) -> list[SentenceLink]:
    corner, sizes = (
        (stretch.source.start, stretch.target.start),
        (len(stretch.source), len(stretch.target)),
    )
    widest = _WIDEST if len(stretch.matches) else sizes[1]
    lattice = knowledge.lattice(
        *lattices.band_around(stretch.matches - corner, sizes, MARGIN, widest), corner
    )
    links = lattice.links + np.tile(corner, 2).astype(np.int32)
    parts = np.split(links, range(_EDGES_AT_ONCE, len(links), _EDGES_AT_ONCE))
    scores = np.concatenate([crf.scores(knowledge.features(part)) for part in parts]).astype(float)
    scores += _correction_scores(links, corrections)
    chances = lattices.posteriors(lattice, scores, crf.run_bonus).edges
    # Most edges are by now out of the question.
    kept = lattice.null | (chances > 1e-9)
    lattice, scores, chances = lattice.keep(kept), scores[kept], chances[kept]
    scores += _habit_scores(lattice, chances)
    left, right = (
        side.layout[r.start : r.stop] for side, r in zip(knowledge.sides, stretch, strict=False)
    )
    if left.any() and right.any():
        scores += layout_scores(lattice, chances, (left, right))
    return [
        SentenceLink(
            tuple(i + corner[0] for i in rows), tuple(j + corner[1] for j in columns), certainty
        )
        for rows, columns, certainty in lattices.decode(lattice, scores, crf.run_bonus)
    ]


def _habit_scores(lattice: Lattice, chances: np.ndarray) -> np.ndarray:
    """This translator's own leaning to omit, add, keep, merge, split or recast sentences."""
    m, n = shapes_of(lattice.links).T
    habits = np.select([n == 0, m == 0, m + n == 2, m > n, m < n], range(5), 5)
    seen = np.bincount(habits, chances, len(_USUAL_HABITS)) + 30 * _USUAL_HABITS
    leanings = np.log(seen / seen.sum() / _USUAL_HABITS)
    return HABIT_WEIGHT * leanings[habits]


def _correction_scores(links: np.ndarray, corrections: Corrections) -> np.ndarray:
    scores = np.zeros(len(links))
    if not any(map(len, corrections)):
        return scores
    keys = _keys(links)
    for side in (0, 1):
        taken = np.zeros(max(links.max(), corrections.anchors.max(initial=0)) + 1, int)
        for first, stop in corrections.anchors[:, side::2]:
            taken[first:stop] = 1
        scores[(totals(taken, links, side) > 0) & shapes_of(links).all(axis=1)] = FORBIDDEN
    scores[np.isin(keys, _keys(corrections.rejected))] = -_CONFIRMED
    scores[np.isin(keys, _keys(_two_sided(corrections.anchors)))] = _CONFIRMED
    return scores


def _keys(links: np.ndarray) -> np.ndarray:
    """One number for each link, the same for a null link wherever it stands."""
    shapes = shapes_of(links).clip(0, 255).astype(np.int64)
    sides = np.where(shapes > 0, links[:, :2].astype(np.int64) << 8 | shapes, 0)
    return sides[:, 0] << 32 | sides[:, 1]


def _spans(links: Sequence[SentenceLink]) -> np.ndarray:
    rows = [
        (*(s[0] if s else 0 for s in x[:2]), *(s[-1] + 1 if s else 0 for s in x[:2])) for x in links
    ]  # type: ignore[index]
    return np.array(rows, int).reshape(-1, 4)


def _two_sided(links: np.ndarray) -> np.ndarray:
    return links[(shapes_of(links) > 0).all(axis=1)]


def _skipped(found: list[Stretch], sizes: tuple[int, int]) -> list[SentenceLink]:
    sources = set(range(sizes[0])).difference(*(stretch.source for stretch in found))
    targets = set(range(sizes[1])).difference(*(stretch.target for stretch in found))
    nulls = [SentenceLink((i,), (), SKIPPED_CERTAINTY) for i in sources]
    return nulls + [SentenceLink((), (j,), SKIPPED_CERTAINTY) for j in targets]


def _refuse_if_unrelated(links: list[SentenceLink], sizes: tuple[int, int]) -> None:
    paired = sum(x.certainty for x in links if x.source and x.target and x.certainty > 0.5)
    if min(sizes) >= _FEWEST_TO_JUDGE and paired < _LEAST_PAIRED * min(sizes):
        raise UnrelatedTextsError("neither text seems to translate the other")
