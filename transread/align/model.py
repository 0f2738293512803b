"""What aligners take and give."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

Quality = Literal["fast", "best"]


class SentenceLink(NamedTuple):
    """Sentences on each side, consecutive unless `Options.may_skip`. A null link has one in all."""

    source: tuple[int, ...]
    target: tuple[int, ...]
    certainty: float = 1.0

    def side(self, number: int) -> tuple[int, ...]:
        """The source's sentences for 0, the target's for 1."""
        return self.target if number else self.source


class WordLink(NamedTuple):
    source: int
    target: int
    certainty: float = 1.0


class ChunkLink(NamedTuple):
    source: range  # of tokens
    target: range
    certainty: float
    parent: int | None  # an earlier chunk of the same sentence link, by its index


class TokenPair(NamedTuple):
    """A tokenised sentence and its translation, with whatever is known of their links."""

    source: tuple[str, ...]
    target: tuple[str, ...]
    sure: frozenset[tuple[int, int]] | None = None  # None when the pair is unannotated
    possible: frozenset[tuple[int, int]] = frozenset()  # includes the sure links
    source_tags: tuple[str, ...] = ()  # parts of speech
    target_tags: tuple[str, ...] = ()


class AlignedLink(NamedTuple):
    """A sentence link and all within it. Token indices run on through a side's sentences."""

    sentences: SentenceLink
    words: Sequence[WordLink] = ()
    chunks: Sequence[ChunkLink] = ()


@dataclass(frozen=True, slots=True)
class Options:
    """Settings for any method, each of which reads those that concern it."""

    source_lang: str | None = None
    target_lang: str | None = None
    quality: Quality = "fast"
    sources: tuple[str, ...] = ()  # bilingual sources, as named with --source
    train_on: Sequence[TokenPair] = ()
    symmetrise: str = "posterior"  # how a directional word model's two alignments are joined
    agreement: bool = True  # train the two directions to agree
    merge_with: str | None = None  # a word method whose links complete those of "phrases"
    weights: Path | None = None  # a folder from `transread train`, in place of the shipped one
    provider: str | None = None  # an ONNX Runtime execution provider
    threads: int | None = None  # None for all cores
    anchors: Sequence[SentenceLink] = ()  # links that a user has confirmed or drawn
    rejected: Sequence[SentenceLink] = ()  # links that a user has rejected
    refuse_unrelated: bool = False  # raise UnrelatedTextsError if next to nothing corresponds
    may_skip: bool = False  # a link may leave out a sentence in its midst, which no span can
