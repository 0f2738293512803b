"""The lattice of a pair of passages, and the features of its links.

Every feature is the same whichever text is the source, and none belongs to a language.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.ndimage import convolve1d

from transread.align.lattice import Lattice, band_around, link_shapes, make_lattice
from transread.align.neural.corpus import IS_MARK, Passage, Vocabulary
from transread.align.neural.coverage import coverage
from transread.align.neural.evidence import (
    Evidence,
    deep_view,
    first_matches,
    gather_evidence,
    summed,
)
from transread.align.neural.punctuation import edge_tokens, punctuation_features, read_punctuation

LARGEST_LINK = 8  # sentences, on both sides together
MARGIN = 3
# Averages over the sentences beside one, and over those around it.
BESIDE = np.array([0.5, 0, 0.5])
AROUND = np.concatenate([np.ones(15), [0], np.ones(15)]) / 30


class Lengths(NamedTuple):
    before: list[np.ndarray]  # each side's running length, in one unit: about a token
    spread: float  # how far the lengths of this translator's sentences usually stray


def lattice_features(
    source: Passage,
    target: Passage,
    words: Vocabulary,
    hints: Sequence[tuple[int, int]] = (),
    narrow: Callable[[Lattice], Lattice] = lambda lattice: lattice,
) -> tuple[Lattice, np.ndarray]:
    """Neither passage may be empty. `hints` are pairs of sentences known to correspond."""
    passages = source, target
    views = deep_view(source), deep_view(target)
    sums = summed(source, views[0]), summed(target, views[1])
    pairs = first_matches(*sums, hints)
    low, high = band_around(pairs, (len(sums[0]), len(sums[1])), MARGIN)
    lattice = make_lattice(low, high, link_shapes(LARGEST_LINK))
    lengths = _measure_lengths(passages, pairs)
    lattice = narrow(lattice.keep(_plausible(lattice, lengths)))
    evidence = gather_evidence(passages, views, _reach(lattice), pairs)
    return lattice, link_features(lattice.links, passages, words, evidence, lengths, sums)


def judge_pairs(source: Passage, target: Passage, words: Vocabulary) -> np.ndarray:
    """The features of linking each sentence with its peer, then of leaving each side's alone."""
    passages = source, target
    views = deep_view(source), deep_view(target)
    sums = summed(source, views[0]), summed(target, views[1])
    own = np.arange(len(source.sentences))
    pairs = np.column_stack([own, own])
    reach = (own - MARGIN).clip(0), (own + MARGIN + 1).clip(0, len(own))
    evidence = gather_evidence(passages, views, reach, pairs)
    links = np.vstack([np.hstack([pairs, pairs + step]) for step in ((1, 1), (1, 0), (0, 1))])
    lengths = _measure_lengths(passages, pairs)
    return link_features(links.astype(np.int32), passages, words, evidence, lengths, sums)


def _measure_lengths(passages: tuple[Passage, Passage], pairs: np.ndarray) -> Lengths:
    lengths = [
        np.array([len(s.text) - s.text.count(" ") for s in p.sentences], float) for p in passages
    ]
    per_token = [
        (side.sum() + 4) / (len(p.words) + 1) for side, p in zip(lengths, passages, strict=True)
    ]
    ratios = np.log((lengths[1][pairs[:, 1]] + 1) / (lengths[0][pairs[:, 0]] + 1))
    usual = np.log(per_token[1] / per_token[0])
    ratio = np.exp(np.median(np.concatenate([ratios, [usual] * 5])))
    unit = np.sqrt(per_token[0] * per_token[1] / ratio)
    source, target = lengths[0] / unit, lengths[1] / (unit * ratio)
    left, right = source[pairs[:, 0]], target[pairs[:, 1]]
    deviations = np.minimum(np.abs(left - right) / np.sqrt(left + right + 2), 1.5)
    before = [np.concatenate([[0], np.cumsum(side)]) for side in (source, target)]
    return Lengths(before, (deviations.sum() + 0.6 * 10) / (len(pairs) + 10))


def _run_sums(before: np.ndarray, links: np.ndarray, side: int) -> np.ndarray:
    return before[links[:, side + 2]] - before[links[:, side]]


def _plausible(lattice: Lattice, lengths: Lengths) -> np.ndarray:
    """Most edges are big links of unlike lengths. Dropping them early saves most of the work."""
    links = lattice.links
    size = links[:, 2] - links[:, 0] + links[:, 3] - links[:, 1]
    ratio = np.abs(
        np.log(
            (_run_sums(lengths.before[0], links, 0) + 8)
            / (_run_sums(lengths.before[1], links, 1) + 8)
        )
    )
    return (size <= 2) | (ratio < np.where(size <= 4, 1.4, 0.8))


def _reach(lattice: Lattice) -> tuple[np.ndarray, np.ndarray]:
    """For each source sentence, a rising range of the target sentences it may be linked with."""
    links, (rows, columns) = lattice.links[~lattice.null], lattice.sizes
    first, stop = np.full(rows, columns, np.int32), np.zeros(rows, np.int32)
    np.minimum.at(first, links[:, 2] - 1, links[:, 1])
    np.maximum.at(stop, links[:, 0], links[:, 3])
    first = np.minimum.accumulate(first[::-1])[::-1]
    return first.astype(np.int64), np.maximum(np.maximum.accumulate(stop), first).astype(np.int64)


def link_features(
    links: np.ndarray,
    passages: tuple[Passage, Passage],
    words: Vocabulary,
    evidence: tuple[Evidence, Evidence],
    lengths: Lengths,
    sums: tuple[np.ndarray, np.ndarray],
) -> np.ndarray:
    sizes = (links[:, 2:] - links[:, :2]).T
    paired = np.flatnonzero(sizes.min(axis=0))
    two_sided = _paired_features(links[paired], passages, words, evidence, lengths, sums)
    alone = [
        _null_features(p, words, e, n)
        for p, e, n in zip(passages, evidence, lengths.before, strict=True)
    ]
    features = np.zeros((len(links), two_sided.shape[1] + alone[0].shape[1]), np.float32)
    features[paired, : two_sided.shape[1]] = two_sided
    for side in (0, 1):
        nulls = np.flatnonzero(sizes[1 - side] == 0)
        features[nulls, two_sided.shape[1] :] = alone[side][links[nulls, side]]
    return features


def _null_features(
    passage: Passage, words: Vocabulary, evidence: Evidence, lengths: np.ndarray
) -> np.ndarray:
    weight = passage.by_sentence(passage.weights)
    best = passage.by_sentence(passage.weights * evidence.matches.max(axis=1))
    letters = passage.by_sentence(1 - words.traits[passage.words, IS_MARK])
    loose = read_punctuation(passage, words).loose
    columns = [np.ones(len(weight)), weight / 10, np.log1p(np.diff(lengths)), best / 10]
    mean = (best + 0.5) / (weight + 0.5)
    poor = 1 / (1 + np.exp(8 * (mean - 0.7).clip(-2, 2)))
    # Omissions come in runs, and an abridgement is full of them.
    near = [convolve1d(poor, kernel) for kernel in (BESIDE, AROUND)]
    return np.column_stack([*columns, mean, letters == 0, loose[:-1] + loose[1:], *near])


def _paired_features(
    links: np.ndarray,
    passages: tuple[Passage, Passage],
    words: Vocabulary,
    evidence: tuple[Evidence, Evidence],
    lengths: Lengths,
    sums: tuple[np.ndarray, np.ndarray],
) -> np.ndarray:
    sides, spans, norms = [], [], []
    for side, passage in enumerate(passages):
        sides.append(coverage(links, side, passage, evidence[side]))
        spans.append(_run_sums(lengths.before[side], links, side))
        runs = links[:, [side, side, side + 2, side + 2]]
        norms.append(np.sqrt(_block_sums(sums[side] @ sums[side].T, runs).clip(1e-3)))
    sizes = (links[:, 2:] - links[:, :2]).T
    fewer, more = sizes.min(axis=0), sizes.max(axis=0)
    ratio = np.log((spans[0] + 2) / (spans[1] + 2))
    deviation = np.abs(spans[0] - spans[1]) / np.sqrt(spans[0] + spans[1] + 2)
    columns = [
        *(more == 1, (fewer == 1) & (more == 2), (fewer == 1) & (more > 2), fewer > 1, fewer, more),
        *(np.abs(ratio), deviation, np.log1p(deviation**2), np.log1p(spans[0] + spans[1])),
        # Whether the side with more sentences is also the longer, which tells of a stray one.
        np.sign(sizes[0] - sizes[1]) * ratio,
        *(np.log1p((deviation / lengths.spread) ** 2), np.full(len(links), lengths.spread)),
        *punctuation_features(links, [read_punctuation(passage, words) for passage in passages]),
        _block_sums(sums[0] @ sums[1].T, links) / (norms[0] * norms[1]),
        *_edge_cosines(links, passages, words),
    ]
    rows = [np.array(columns, np.float32), sides[0] + sides[1], np.abs(sides[0] - sides[1])]
    return np.concatenate(rows).T


def _block_sums(matrix: np.ndarray, links: np.ndarray) -> np.ndarray:
    before = np.pad(matrix.cumsum(axis=0, dtype=float).cumsum(axis=1), ((1, 0), (1, 0)))
    top, left, bottom, right = links.T
    return before[bottom, right] - before[top, right] - before[bottom, left] + before[top, left]


def _edge_cosines(
    links: np.ndarray, passages: tuple[Passage, Passage], words: Vocabulary
) -> list[np.ndarray]:
    """How alike the two sides begin and end."""
    (source_first, source_last), (target_first, target_last) = map(edge_tokens, passages)
    source, target = passages
    columns = []
    for left, right, rows, across in (
        (source_first, target_first, links[:, 0], links[:, 1]),
        (source_last, target_last, links[:, 2] - 1, links[:, 3] - 1),
    ):
        for view in (0, 3):
            columns.append((source.views[view][left] @ target.views[view][right].T)[rows, across])
        marks = (
            words.traits[p.words[t], IS_MARK] for p, t in zip(passages, (left, right), strict=True)
        )
        columns.append(np.not_equal.outer(*marks)[rows, across])
    return columns
