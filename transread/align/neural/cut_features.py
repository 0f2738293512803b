"""Features of the cut after a link: what it would part, and whether the sentences end there."""

import numpy as np

from transread.align.lattice import block_sums
from transread.align.neural.corpus import Passage
from transread.align.neural.namesakes import namesakes
from transread.align.neural.seams import read_seams, seam_features

CUT_FEATURES = 17
REACH = 2  # sentences on either side of a cut


def cut_features(
    links: np.ndarray, passages: tuple[Passage, Passage], pairs: np.ndarray, masses: np.ndarray
) -> np.ndarray:
    """[link, feature]. `masses` has the weight of the word links between each two sentences."""
    paired = (links[:, 2:] > links[:, :2]).all(axis=1)
    two_sided, names = links[paired], namesakes(passages, pairs)
    words = _parted(two_sided, masses)
    inside = block_sums(names, two_sided).clip(0)
    held = np.zeros(len(links))
    for side in (0, 1):
        before = np.concatenate([[0], names.sum(axis=1 - side).cumsum()])
        held += before[links[:, side + 2]] - before[links[:, side]]
    features = np.zeros((len(links), CUT_FEATURES), np.float32)
    features[paired, :-1] = np.column_stack(
        [
            seam_features(two_sided, [read_seams(passage.sentences) for passage in passages]),
            *(np.log1p(words.sum(axis=0)), np.log1p(words.min(axis=0))),
            np.minimum(words.sum(axis=0), 1),
            np.log1p(_parted(two_sided, names).sum(axis=0)),
            *(np.log1p(inside), np.log1p((held[paired] - 2 * inside).clip(0))),
        ]
    )
    features[~paired, -1] = np.log1p(held[~paired].clip(0))
    return features


def _parted(links: np.ndarray, matrix: np.ndarray) -> np.ndarray:
    """[2, link]: the weight that crosses the cut after each, in either direction."""
    cuts = links[:, 2:]
    (row, column), (top, left) = cuts.T, (cuts - REACH).clip(0).T
    bottom, right = np.minimum(cuts + REACH, matrix.shape).T
    blocks = (top, column, row, right), (row, left, bottom, column)
    return np.array([block_sums(matrix, np.column_stack(block)) for block in blocks]).clip(0)
