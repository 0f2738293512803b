"""Unsupervised measures for sentence links (Xu 2016, section 7.2.1)."""

from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from transread.align.model import Options, TokenPair
from transread.align.words import ibm

_FOLDS = 5
_SMOOTHING = 20.0


def length_ratio(pairs: Sequence[TokenPair], options: Options) -> np.ndarray:
    """Equation 7.1, which comes to the shorter side's characters over the longer side's."""
    lengths = np.array([[sum(map(len, side)) for side in pair[:2]] for pair in pairs])
    return lengths.min(1) / lengths.max(1)


def ibm1(pairs: Sequence[TokenPair], options: Options) -> np.ndarray:
    """Equation 7.2: the geometric mean of model 1's scores per word, in both directions."""
    scores = np.empty(len(pairs))
    for fold, model in held_out_models(pairs, options.train_on):
        scores[fold] = [np.sqrt(np.prod(model.scores(*pairs[k][:2]))) for k in fold]
    return scores


def held_out_models(
    pairs: Sequence[TokenPair], train_on: Sequence[TokenPair]
) -> Iterator[tuple[np.ndarray, ibm.IbmModel]]:
    """Each fold of the pairs, as indices, with a model 1 trained on all the other text.

    A model that has seen a wrong pair explains it well, by tying its rare words together.
    """
    folds = fold_numbers(len(pairs))
    for number in np.unique(folds):
        others = list(compress(pairs, folds != number))
        # A lone pair has only itself to learn from.
        model = ibm.train([*others, *train_on] or pairs, smoothing=_SMOOTHING)
        yield np.flatnonzero(folds == number), model


def fold_numbers(count: int) -> np.ndarray:
    """Runs of neighbours, dealt out in turn, so that every fold draws on the whole text."""
    run = min(10, max(1, count // _FOLDS))
    return np.arange(count) // run % _FOLDS
