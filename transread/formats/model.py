"""What every format is read into and written from. It can hold more than trAnnot can."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from transread.align.model import Options
from transread.trannot.model import DocName, Level, LinkGroup, Span

if TYPE_CHECKING:
    from transread.epub.document import Document
    from transread.epub.publication import Publication

Layout = Literal["interleaved", "columns", "popup"]
Side = Literal["source", "target"]
Deck = Literal["sentences", "vocabulary"]

# Control characters count as spaces, because most formats cannot write them.
_BREAKING_SPACE = re.compile(
    r"(?:[^\S\u00a0\u202f\u3000]|[\0-\x1f\ud800-\udfff\ufeff\ufffe\uffff])+"
)


class Passage(NamedTuple):
    """One side of a pair. It is empty if the other side has no counterpart."""

    sentences: tuple[str, ...] = ()  # each single-spaced, on one line
    tokens: tuple[str, ...] = ()  # pieces of `text`, in order; none unless it is tokenised
    span: Span | None = None  # only if the text stands in a document
    token_spans: Sequence[Span] = ()

    @property
    def text(self) -> str:
        return " ".join(self.sentences)

    @classmethod
    def of(cls, text: str, tokenised: bool = False) -> Passage:
        text = single_spaced(text)
        return cls((text,), tuple(text.split()) if tokenised else ()) if text else cls()

    @classmethod
    def of_sentences(cls, sentences: Iterable[str]) -> Passage:
        return cls(tuple(filter(None, map(single_spaced, sentences))))

    def token_ranges(self) -> list[tuple[int, int]]:
        """Where each token stands in `text`. Raises ValueError for one that does not."""
        text, ranges, stop = self.text, [], 0
        for token in self.tokens:
            start = text.index(token, stop)
            stop = start + len(token)
            ranges.append((start, stop))
        return ranges


class Word(NamedTuple):
    """A link between two tokens, by their indices from 0. None stands for the null word."""

    source: int | None
    target: int | None
    certainty: float | None = None
    sure: bool = True  # False for a link that is only possible


class Chunk(NamedTuple):
    source: range  # of tokens
    target: range
    certainty: float | None = None
    parent: int | None = None  # an earlier chunk of the same pair, by its index


class Pair(NamedTuple):
    """A sentence link with its text and all that lies within it."""

    source: Passage
    target: Passage
    certainty: float | None = None
    words: tuple[Word, ...] = ()
    chunks: tuple[Chunk, ...] = ()

    @property
    def sides(self) -> tuple[Passage, Passage]:
        return self.source, self.target

    @property
    def paired(self) -> bool:
        return bool(self.source.sentences and self.target.sentences)


@dataclass(frozen=True)
class Standoff:
    """Links that address documents, as trAnnot holds them."""

    documents: Sequence[DocName]
    groups: Callable[[], Iterator[LinkGroup]]  # a fresh pass at each call
    document: Callable[[str], Document | None]  # by id; None if it is not at hand
    folder: Path | None = None  # where the documents' files are; None for books in memory
    books: tuple[Publication, Publication] | None = None  # source.epub and target.epub
    leaves_are_words: bool = False  # its trees of chunks go down to words, as ALIBI's do


@dataclass(frozen=True)
class Bitext:
    """A text and its translation."""

    pairs: Callable[[], Iterator[Pair]]  # in reading order; a fresh pass at each call
    source_lang: str | None = None
    target_lang: str | None = None
    title: str = ""
    standoff: Standoff | None = None
    numbered: bool = False  # pairs are known by their line number, so empty ones keep their place
    has_text: bool = True  # False for a file of word links read without its sentences
    files: tuple[Path, ...] = ()  # those that were read, which no output may replace
    faults: Sequence[str] = ()  # a line for each span of the input that missed its text


@dataclass(frozen=True)
class Settings:
    """The choices of a conversion. Each format reads those that concern it."""

    min_certainty: float = 0.0
    level: Level | None = None  # None for every level that the output can hold
    paired_only: bool = False
    source_lang: str | None = None
    target_lang: str | None = None
    encoding: str | None = None  # of plain-text input; None to detect it
    texts: tuple[Path, Path] | None = None  # the sentence files that a file of links refers to
    books: tuple[Path, Path] | None = None  # the books to anchor the links onto
    word_links: str | None = None  # a word method, for pairs that have no word links
    options: Options = field(default_factory=Options)  # of that method
    layout: Layout = "interleaved"
    lead: Side = "source"  # the language that comes first in a bilingual book
    deck: Deck = "sentences"


def single_spaced(text: str) -> str:
    """The text on one line. No-break spaces, which French sets inside guillemets, are kept."""
    if text.isprintable() and "  " not in text:
        return text.strip()
    return _BREAKING_SPACE.sub(" ", text).strip()
