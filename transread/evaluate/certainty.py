"""How well scores tell right links from wrong ones, and whether they mean what they say."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

CONFIDENT = 0.9
_BINS = 10


class Curve(NamedTuple):
    """For each distinct score, from the highest, the links that score at least as much."""

    thresholds: np.ndarray
    right: np.ndarray
    wrong: np.ndarray


class Bins(NamedTuple):
    """The tenths of [0, 1] that hold a link."""

    certainty: np.ndarray  # the mean
    accuracy: np.ndarray
    size: np.ndarray


class CertaintyScores(NamedTuple):
    """Fractions. A figure that the links leave undefined is None."""

    links: int
    auc: float | None  # needs both right and wrong links
    best_f: float  # of keeping the right links, at the best threshold
    best_threshold: float
    ece: float | None  # expected calibration error; needs scores within [0, 1]
    confident_share: float | None  # of links whose certainty is at least CONFIDENT
    confident_precision: float | None


def threshold_curve(scores: ArrayLike, right: ArrayLike) -> Curve:
    thresholds, rank = np.unique(-np.asarray(scores, float), return_inverse=True)
    kept = np.cumsum(np.bincount(rank))
    kept_right = np.cumsum(np.bincount(rank, np.asarray(right, float)))
    return Curve(-thresholds, kept_right, kept - kept_right)


def roc_points(curve: Curve) -> tuple[np.ndarray, np.ndarray] | None:
    """False and true positive rates, from (0, 0); None unless there are links of both kinds."""
    if not (len(curve.right) and curve.right[-1] and curve.wrong[-1]):
        return None
    return np.r_[0, curve.wrong / curve.wrong[-1]], np.r_[0, curve.right / curve.right[-1]]


def reliability_bins(scores: ArrayLike, right: ArrayLike) -> Bins | None:
    """None if the scores cannot be probabilities."""
    values = np.asarray(scores, float)
    if not len(values) or values.min() < 0 or values.max() > 1:
        return None
    bins = np.minimum((values * _BINS).astype(int), _BINS - 1)
    count = np.bincount(bins)
    used = count > 0
    certainty = np.bincount(bins, values)[used] / count[used]
    accuracy = np.bincount(bins, np.asarray(right, float))[used] / count[used]
    return Bins(certainty, accuracy, count[used])


def score_certainty(scores: ArrayLike, right: ArrayLike) -> CertaintyScores:
    """Judge one score a link, higher for better, by whether each link is right."""
    values, labels = np.asarray(scores, float), np.asarray(right, bool)
    if not len(values):
        return CertaintyScores(0, None, 0.0, 0.0, None, None, None)
    curve = threshold_curve(values, labels)
    points = roc_points(curve)
    auc = float(np.trapezoid(points[1], points[0])) if points else None
    f = 2 * curve.right / (curve.right + curve.wrong + curve.right[-1])
    ece = share = precision = None
    if bins := reliability_bins(values, labels):
        ece = float(np.average(np.abs(bins.certainty - bins.accuracy), weights=bins.size))
        confident = values >= CONFIDENT
        share = float(confident.mean())
        precision = float(labels[confident].mean()) if share else None
    best = int(f.argmax())
    return CertaintyScores(
        len(values), auc, float(f[best]), float(curve.thresholds[best]), ece, share, precision
    )
