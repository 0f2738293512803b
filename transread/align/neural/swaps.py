"""Neighbouring sentences that the translator swapped, which the lattice holds only as one link."""

from itertools import product

import numpy as np

from transread.align.model import SentenceLink

LEAST_MASS = 1.5  # of word links, in each of the two parts
MOST_PARTED = 0.15  # of the lighter part's mass


def unswapped(link: SentenceLink, masses: np.ndarray) -> list[SentenceLink]:
    """Two crossing links, if nearly all the word links cross; otherwise the link as it is."""
    source, target, certainty = link
    for row, column in product(range(1, len(source)), range(1, len(target))):
        parts = (source[:row], target[column:]), (source[row:], target[:column])
        held = [masses[np.ix_(*part)].sum() for part in parts]
        parted = masses[np.ix_(source, target)].sum() - sum(held)
        if min(held) >= LEAST_MASS and parted <= MOST_PARTED * min(held):
            sure = certainty * float(1 - parted / min(held))
            return [SentenceLink(*part, sure) for part in parts]
    return [link]
