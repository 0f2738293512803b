"""Scoring the links of a trAnnot file, whose text stands in other documents."""

import logging
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from transread.align.model import Options, TokenPair
from transread.confidence.links import score_cells, score_pairs, tokenise
from transread.errors import InputError
from transread.text.language import normalize_language
from transread.text.tokens import token_ranges
from transread.trannot.documents import Document
from transread.trannot.model import DocName, Level, Link, LinkGroup, Span

_log = logging.getLogger(__name__)


class Alignment(NamedTuple):
    path: Path
    documents: Sequence[DocName]
    groups: Callable[[], Iterator[LinkGroup]]  # a fresh pass at each call
    document: Callable[[str], Document | None]  # by id; None if it is not at hand


class _Place(NamedTuple):
    document: int  # by its rank in the file's list
    start: int
    stop: int


class _Text(NamedTuple):
    text: str
    lang: str | None


def score_links(
    alignment: Alignment, level: Level, measure: str, options: Options
) -> dict[str, float]:
    """Scores by link id, for the sentence links or the token links that can be judged."""
    texts = [
        _Text(document.text if (document := alignment.document(name.id)) else "", name.lang)
        for name in alignment.documents
    ]
    links, count = _locate(alignment, level)
    if not count:
        cause = f"there are no {level} links with two sides"
        raise InputError(alignment.path, cause, "Choose the other level, or another file")
    if not links:
        absent = [name.name for name in alignment.documents if not alignment.document(name.id)]
        cause = f"{absent[0]} is missing or unreadable" if absent else "none of its spans resolve"
        raise InputError(alignment.path, cause, "Put the documents that it links beside it")
    if level == "sentence":
        scores = _score_sentences(links, texts, measure, options)
    else:
        sentences = sorted(_locate(alignment, "sentence")[0].values())
        scores = _score_tokens(links, sentences, texts, measure, options)
    if not scores:
        cause = "word links are judged within their sentence links, and none lies in one"
        raise InputError(alignment.path, cause, "Add the sentence links, or score tokenised pairs")
    if len(scores) < count:
        reason = "" if level == "sentence" else ", or are not a word within a sentence link"
        message = "%d of %d links keep their old certainty: their spans do not resolve%s"
        _log.warning(message, count - len(scores), count, reason)
    return scores


def rescored(
    alignment: Alignment, scores: Mapping[str, float], least: float | None = None
) -> Iterator[LinkGroup]:
    """The file's groups with their new certainties, less the scored links below `least`.

    The links within a dropped link go with it, and so does its quality estimate.
    """
    dropped = {name for name, score in scores.items() if least is not None and score < least}

    def outside(span: Span) -> bool:
        return dropped.isdisjoint(span.context)

    def renewed(link: Link) -> Link:
        score = scores.get(link.id)
        return link if score is None else link._replace(certainty=min(max(score, 0.0), 1.0))

    for group in alignment.groups():
        links = [x for x in group.links if x.id not in dropped and all(map(outside, x.spans))]
        annotations = [
            note if outside(note.span) else note._replace(span=note.span._replace(context=()))
            for note in group.annotations
            if note.type != "QE" or outside(note.span)
        ]
        yield group._replace(links=tuple(map(renewed, links)), annotations=tuple(annotations))


def _locate(alignment: Alignment, level: Level) -> tuple[dict[str, list[_Place]], int]:
    """The sides of each link that resolves, in the documents' order; and how many were tried."""
    ranks = {name.id: rank for rank, name in enumerate(alignment.documents)}

    def place(span: Span) -> _Place:
        document = alignment.document(span.begin.doc)
        if document is None or span.end.doc != span.begin.doc:
            raise ValueError(span)
        start, last = document.offset(span.begin), document.offset(span.end)
        if last < start:
            raise ValueError(span)
        return _Place(ranks[span.begin.doc], start, last + 1)

    located, count = {}, 0
    for group in alignment.groups():
        for link in group.links if group.level == level else ():
            if len(link.spans) == 2:
                count += 1
                with suppress(ValueError):
                    located[link.id] = sorted(map(place, link.spans))
    return located, count


def _score_sentences(
    links: Mapping[str, list[_Place]], texts: Sequence[_Text], measure: str, options: Options
) -> dict[str, float]:
    pairs = tokenise([(_text(one, texts), _text(other, texts)) for one, other in links.values()])
    return dict(zip(links, score_pairs(pairs, measure, options).tolist(), strict=True))


def _score_tokens(
    links: Mapping[str, list[_Place]],
    sentences: Sequence[list[_Place]],
    texts: Sequence[_Text],
    measure: str,
    options: Options,
) -> dict[str, float]:
    firsts = [places[0][:2] for places in sentences]
    pairs, bounds = [], []
    for places in sentences:
        sides = [_text(place, texts) for place in places]
        ranges = [token_ranges(_text(p, texts), _language(texts[p.document])) for p in places]
        tokens = [tuple(s[a:b] for a, b in r) for s, r in zip(sides, ranges, strict=True)]
        pairs.append(TokenPair(tokens[0], tokens[1]))
        bounds.append(ranges)
    cells = score_cells(pairs, measure, options)
    scores = {}
    for name, places in links.items():
        number = bisect_right(firsts, places[0][:2]) - 1
        if number >= 0:
            rows, columns = map(_tokens_in, places, sentences[number], bounds[number])
            if (block := cells[number][rows, columns]).size:
                scores[name] = _block_score(block)
    return scores


def _text(place: _Place, texts: Sequence[_Text]) -> str:
    return texts[place.document].text[place.start : place.stop]


def _language(text: _Text) -> str | None:
    return text.lang and normalize_language(text.lang)


def _tokens_in(word: _Place, sentence: _Place, tokens: Sequence[tuple[int, int]]) -> slice:
    """The sentence's tokens that the word overlaps."""
    if word.document != sentence.document:
        return slice(0)
    return slice(
        bisect_right(tokens, word.start - sentence.start, key=lambda token: token[1]),
        bisect_left(tokens, word.stop - sentence.start, key=lambda token: token[0]),
    )


def _block_score(block: np.ndarray) -> float:
    """Another aligner's word may be several of our tokens: the mean of each one's best score."""
    return float(np.r_[block.max(0), block.max(1)].mean())
