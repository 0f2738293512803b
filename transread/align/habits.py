"""A translator's habits: one who has often split or dropped sentences will do so again."""

import numpy as np

from transread.align.lattice import Lattice

TRUST = 0.7
PRIOR = 30  # links' worth of belief in the usual habits
# The usual share of links that omit, add, keep, merge, split and recast sentences.
_USUAL = np.array([0.03, 0.03, 0.7, 0.11, 0.11, 0.02])


def habit_scores(lattice: Lattice, chances: np.ndarray) -> np.ndarray:
    """A log likelihood ratio for each edge, given the edges' chances on a first reading."""
    m, n = (lattice.links[:, 2:] - lattice.links[:, :2]).T
    habits = np.select([n == 0, m == 0, m + n == 2, m > n, m < n], range(5), 5)
    seen = np.bincount(habits, chances, len(_USUAL)) + PRIOR * _USUAL
    return TRUST * np.log(seen / seen.sum() / _USUAL)[habits]
