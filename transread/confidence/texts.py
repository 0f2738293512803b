"""Scoring and filtering links in plain-text files. What is written has the form that was read."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from transread.align import lines
from transread.align.model import Options
from transread.confidence.links import (
    score_pairs,
    score_sentence_links,
    score_word_links,
    tokenise,
)
from transread.errors import InputError


class Scored(NamedTuple):
    lines: list[str]
    scores: list[float]  # of every link that was judged, kept or not


def score_sentences(
    files: Sequence[Path], measure: str, options: Options, least: float | None = None
) -> Scored:
    """`files` is a file of pairs; or two texts, paired by line; or two texts and their links."""
    if len(files) == 1:
        texts = lines.read_text_pairs(files[0])
    else:
        source, target = map(lines.read_sentence_lines, files[:2])
        if len(files) == 3:
            return _score_link_lines(source, target, files[2], measure, options, least)
        texts = _side_by_side(source, target, *files)
    scores = score_pairs(tokenise(texts), measure, options).tolist()
    rows = [
        "\t".join((*pair, lines.format_score(score))) if any(pair) else ""
        for pair, score in zip(texts, scores, strict=True)
        if least is None or (any(pair) and score >= least)
    ]
    return Scored(rows, [score for pair, score in zip(texts, scores, strict=True) if any(pair)])


def score_words(
    files: Sequence[Path], measure: str, options: Options, least: float | None = None
) -> Scored:
    """`files` is a file of pairs with their links, or a file of pairs and a file of links."""
    pairs = lines.read_token_pairs(files[0])
    rows = lines.read_word_links(files[-1])
    while len(pairs) > len(rows) and not (pairs[-1].source or pairs[-1].target):
        pairs.pop()  # an empty line that an editor added
    rows = lines.fit_rows(files[-1], rows, len(pairs))
    if pairs and len(files) == 1 and not any(row.links for row in rows):
        remedy = "Put them in a third column, or name a file of links after it"
        raise InputError(files[0], "there are no word links to score", remedy)
    lines.check_word_links(files[-1], rows, pairs)
    scored = score_word_links(pairs, [row.links for row in rows], measure, options)
    kept = ([x for x in links if least is None or x.certainty >= least] for links in scored)
    return Scored(
        [lines.format_word_links(links, scores=True) for links in kept],
        [link.certainty for links in scored for link in links],
    )


def _score_link_lines(
    source: Sequence[str],
    target: Sequence[str],
    path: Path,
    measure: str,
    options: Options,
    least: float | None,
) -> Scored:
    links = lines.read_sentence_links(path)
    lines.check_sentence_links(path, links, len(source), len(target))
    links = score_sentence_links(source, target, links, measure, options)
    kept = [x for x in links if least is None or x.certainty >= least or not all(x[:2])]
    scores = [link.certainty for link in links if link.source and link.target]
    return Scored([lines.format_sentence_link(link) for link in kept], scores)


def _side_by_side(
    source: Sequence[str], target: Sequence[str], *paths: Path
) -> list[tuple[str, str]]:
    shorter = min(len(source), len(target))
    if any(source[shorter:]) or any(target[shorter:]):
        cause = f"it has {len(target)} lines, and {paths[0]} has {len(source)}"
        raise InputError(paths[1], cause, "Name the file of their links after the two texts")
    return list(zip(source, target, strict=False))
