"""Measures of how far a link can be trusted, whichever aligner made it.

All but `certainty` are those of Xu (2016), chapter 7. Higher is always better.
"""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    import numpy as np

    from transread.align.model import Options, TokenPair


class SentenceMeasure(Protocol):
    def __call__(self, pairs: Sequence[TokenPair], options: Options) -> np.ndarray:
        """One score a pair. No side is empty."""


class WordMeasure(Protocol):
    def __call__(self, pairs: Sequence[TokenPair], options: Options) -> Sequence[np.ndarray]:
        """One source x target matrix of scores a pair. No side is empty."""


# Names, so that listing the measures imports none of them.
SENTENCE_MEASURES = {
    "certainty": "calibration:certainty",
    "length-ratio": "sentences:length_ratio",
    "ibm1": "sentences:ibm1",
    "cosine": "neural:sentence_cosine",
    "supervised": "supervised_sentences:supervised",
}
WORD_MEASURES = {
    "certainty": "neural:word_certainty",
    "mutual-information": "words:mutual_information",
    "ibm1": "words:ibm1",
    "ibm2": "words:ibm2",
    "cosine": "neural:word_cosine",
    "supervised": "supervised_words:supervised",
}


def load_sentence_measure(name: str) -> SentenceMeasure:
    return _load(SENTENCE_MEASURES[name])


def load_word_measure(name: str) -> WordMeasure:
    return _load(WORD_MEASURES[name])


def _load(entry: str) -> Any:
    module, function = entry.split(":")
    return getattr(import_module(f".{module}", __package__), function)
