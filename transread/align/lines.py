"""Aligners' plain-text inputs and outputs: link lines, word links and token pairs."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from transread.align.columns import numbered_columns, tidy
from transread.align.model import SentenceLink, TokenPair, WordLink
from transread.errors import InputError
from transread.files import read_lines

_SIDE = r"\[\s*((?:[0-9]{1,18}(?:\s*,\s*|\s+|(?=\])))*)\]"
_SENTENCE_LINK = re.compile(rf"\(?{_SIDE}\s*[:,]\s*{_SIDE}\)?(?:\s*[:\t]\s*(\S+))?")
_WORD_LINK = re.compile(r"([0-9]{1,18})([-?p])([0-9]{1,18})(?::(\S+))?")

_SENTENCE_FORM = "Write lines such as [0, 1]:[0]:0.9; `transread convert` makes them from others"
_WORD_FORM = "Write links such as 0-0 1?2 or 2-1:0.9, counting tokens from 0"


class MarkedLinks(NamedTuple):
    """The word links of one pair."""

    links: list[WordLink]  # sure and possible alike, sorted
    sure: frozenset[tuple[int, int]]
    pair: TokenPair | None = None  # if it stands on the same line

    @property
    def possible(self) -> frozenset[tuple[int, int]]:
        return frozenset((link.source, link.target) for link in self.links)


def parse_sentence_link(text: str) -> SentenceLink:
    """`[0, 1]:[0]`, with an optional `:certainty`. Raises ValueError."""
    match = _SENTENCE_LINK.fullmatch(text.strip().strip('"'))
    if not match:
        raise ValueError(f"{_excerpt(text)} is not a sentence link")
    source, target = (
        tuple(sorted({int(index) for index in side.replace(",", " ").split()}))
        for side in match.group(1, 2)
    )
    return SentenceLink(source, target, _parse_certainty(match[3]))


def format_sentence_link(link: SentenceLink, scores: bool = True) -> str:
    source, target = (", ".join(map(str, side)) for side in (link.source, link.target))
    return f"[{source}]:[{target}]" + (f":{format_score(link.certainty)}" if scores else "")


def parse_word_links(text: str) -> MarkedLinks:
    """`i-j` (sure) and `i?j` or `ipj` (possible), with optional `:certainty`. Raises ValueError."""
    certainties, sure = {}, set()
    for mark in text.strip().strip('"').split():
        match = _WORD_LINK.fullmatch(mark)
        if not match:
            raise ValueError(f"{_excerpt(mark)} is not a word link")
        cell = int(match[1]), int(match[3])
        certainties[cell] = _parse_certainty(match[4])
        if match[2] == "-":
            sure.add(cell)
    links = [WordLink(*cell, certainty) for cell, certainty in sorted(certainties.items())]
    return MarkedLinks(links, frozenset(sure))


def format_word_links(links: Iterable[WordLink], scores: bool = False) -> str:
    return " ".join(
        f"{link.source}-{link.target}" + (f":{format_score(link.certainty)}" if scores else "")
        for link in links
    )


def format_score(score: float) -> str:
    """Four decimals keep the order of links near 1; tiny scores keep three digits."""
    if 0 < abs(score) < 0.001:
        score = float(f"{score:.3g}")
        return f"{score:.12f}".rstrip("0").ljust(4, "0")
    whole, decimals = f"{score:.4f}".split(".")
    return f"{whole}.{decimals.rstrip('0').ljust(2, '0')}"


def read_sentence_links(path: Path, encoding: str | None = None) -> list[SentenceLink]:
    """A file of link lines. Empty lines, `#` comments and `[]:[]` say nothing."""
    links = []
    for number, line in enumerate(read_lines(path, encoding), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            with _at_line(path, number, _SENTENCE_FORM):
                links.append(parse_sentence_link(line))
    return [link for link in links if link.source or link.target]


def read_word_links(path: Path, encoding: str | None = None) -> list[MarkedLinks]:
    """The links of each line, which holds them alone or in a third column after its pair."""
    rows = []
    for number, cells in numbered_columns(path, encoding):
        with _at_line(path, number, _WORD_FORM):
            if len(cells) == 1 or all(map(_WORD_LINK.fullmatch, " ".join(cells).split())):
                rows.append(parse_word_links(" ".join(cells)))
            else:
                pair = TokenPair(tuple(cells[0].split()), tuple(cells[1].split()))
                rows.append(_links_within("".join(cells[2:3]), pair))
    return rows


def read_sentence_lines(path: Path, encoding: str | None = None) -> list[str]:
    """One sentence a line, single-spaced. An empty line keeps its place."""
    return [tidy(line) for line in read_lines(path, encoding)]


def read_columns(path: Path, encoding: str | None = None) -> list[list[str]]:
    """The single-spaced cells of each line, which TABs or ` ||| ` separate."""
    return [row.cells for row in numbered_columns(path, encoding)]


def read_text_pairs(path: Path, encoding: str | None = None) -> list[tuple[str, str]]:
    """One pair a line, tokenised or not; an empty line is an empty pair."""
    return [_sides(path, *row) for row in numbered_columns(path, encoding)]


def read_token_pairs(
    path: Path, *, links: bool = False, tagged: bool = False, encoding: str | None = None
) -> list[TokenPair]:
    """One pair a line; an empty line is an empty pair.

    With `links`, a third column holds a pair's known links; otherwise it is ignored.
    With `tagged`, tokens read `word|POS`.
    """
    rows = numbered_columns(path, encoding)
    # A spreadsheet gives every row a third column, and an editor may trim an empty one.
    annotated = links and any(len(cells) > 2 and cells[2] for _, cells in rows)
    pairs = []
    for number, cells in rows:
        source, target = _sides(path, number, cells)
        pair = TokenPair(tuple(source.split()), tuple(target.split()))
        if tagged:
            with _at_line(path, number, "Write every token as word|POS, or leave out --tagged"):
                pair = _split_tags(pair)
        if annotated and len(cells) > 2:
            with _at_line(path, number, _WORD_FORM):
                known = _links_within(cells[2], pair)
            pair = pair._replace(sure=known.sure, possible=known.possible)
        pairs.append(pair)
    return pairs


def check_sentence_links(
    path: Path, links: Iterable[SentenceLink], source_count: int, target_count: int
) -> None:
    """Refuse links, read from `path`, that name a sentence beyond the end of its text."""
    for link in links:
        sides = ("source", link.source, source_count), ("target", link.target, target_count)
        for name, side, count in sides:
            if side and side[-1] >= count:
                cause = (
                    f"link {format_sentence_link(link, scores=False)} "
                    f"is beyond the {count} lines of the {name} text"
                )
                raise InputError(path, cause, "Count from 0, and check the order of the texts")


def check_word_links(
    path: Path, rows: Sequence[MarkedLinks], pairs: Sequence[TokenPair | None]
) -> None:
    """Refuse links, read from `path`, that name a token beyond the end of its sentence."""
    for number, (row, pair) in enumerate(zip(rows, pairs, strict=True), 1):
        with _at_line(path, number, "Count tokens from 0, source first, as they are in the pairs"):
            if pair:
                _check_bounds(row.links, pair)


def fit_rows(path: Path, rows: Sequence[MarkedLinks], count: int) -> list[MarkedLinks]:
    """Exactly `count` rows. Editors add empty lines at the end, so those may be dropped."""
    if len(rows) < count or any(row.links for row in rows[count:]):
        cause = f"{len(rows)} lines of links for {count} sentence pairs"
        raise InputError(path, cause, "Give one line a pair, empty if the pair has no link")
    return list(rows[:count])


@contextmanager
def _at_line(path: Path, number: int, remedy: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise InputError(path, f"line {number}: {error}", remedy) from None


def _sides(path: Path, number: int, cells: list[str]) -> tuple[str, str]:
    if len(cells) == 1 and cells[0]:
        cause = f"line {number} has no TAB or ' ||| ' between a source and a target"
        remedy = "Write one pair a line, or begin a CSV file with the header source,target"
        raise InputError(path, cause, remedy)
    return cells[0], "".join(cells[1:2])


def _excerpt(text: str) -> str:
    text = text.strip()
    return repr(text if len(text) <= 40 else f"{text[:40]}…")


def _parse_certainty(text: str | None) -> float:
    if text is None:
        return 1.0
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise ValueError(f"the score {_excerpt(text)} is not a number")
    return value


def _split_tags(pair: TokenPair) -> TokenPair:
    sides = []
    for tokens in (pair.source, pair.target):
        parts = [token.rpartition("|") for token in tokens]
        for token, (word, _, tag) in zip(tokens, parts, strict=True):
            if not (word and tag):
                raise ValueError(f"the token {_excerpt(token)} has no part of speech")
        sides.append((tuple(part[0] for part in parts), tuple(part[2] for part in parts)))
    (source, source_tags), (target, target_tags) = sides
    return TokenPair(source, target, source_tags=source_tags, target_tags=target_tags)


def _links_within(text: str, pair: TokenPair) -> MarkedLinks:
    marked = parse_word_links(text)
    _check_bounds(marked.links, pair)
    return marked._replace(pair=pair)


def _check_bounds(links: Iterable[WordLink], pair: TokenPair) -> None:
    for link in links:
        if link.source >= len(pair.source) or link.target >= len(pair.target):
            raise ValueError(
                f"link {link.source}-{link.target} is outside a pair of "
                f"{len(pair.source)} and {len(pair.target)} tokens"
            )
