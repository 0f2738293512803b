"""The measures that need the encoder: cosines, and the neural engine's own word certainty."""

from collections.abc import Sequence

import numpy as np

from transread.align.model import Options, TokenPair
from transread.align.neural import scoring


def word_certainty(pairs: Sequence[TokenPair], options: Options) -> Sequence[np.ndarray]:
    return scoring.word_certainties(pairs, options)


def sentence_cosine(pairs: Sequence[TokenPair], options: Options) -> np.ndarray:
    """Equation 7.3."""
    return _to_unit(scoring.sentence_cosines(pairs, options))


def word_cosine(pairs: Sequence[TokenPair], options: Options) -> list[np.ndarray]:
    """Equation 7.7."""
    return [_to_unit(cosines) for cosines in scoring.word_cosines(pairs, options)]


def _to_unit(cosines: np.ndarray) -> np.ndarray:
    return np.clip((1 + cosines) / 2, 0, 1)
