"""Sentence aligners: one protocol, one table, one module a method."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from transread.align.model import Options, SentenceLink
    from transread.text.model import Sentence


class SentenceAligner(Protocol):
    def __call__(
        self, source: Sequence[Sentence], target: Sequence[Sentence], options: Options
    ) -> list[SentenceLink]:
        """Links that hold every sentence exactly once."""


# Names, so that listing the methods imports none of them.
METHODS = {
    "neural": "neural:align",
    "offline": "offline:align",
    "gale-church": "gale_church:align",
    "moore": "moore:align",
    "maxent-greedy": "maxent:align_greedy",
    "maxent-dp": "maxent:align_dp",
    "crf2d": "crf2d:align",
}


def load_aligner(method: str) -> SentenceAligner:
    module, function = METHODS[method].split(":")
    return getattr(import_module(f".{module}", __package__), function)
