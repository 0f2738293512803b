"""Any measure on any links. Languages are detected, and no measure sees an empty side."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from transread.align.model import Options, SentenceLink, TokenPair, WordLink
from transread.align.plain import with_pair_languages
from transread.confidence import load_sentence_measure, load_word_measure
from transread.text import plain_sentences


def tokenise(texts: Sequence[tuple[str, str]]) -> list[TokenPair]:
    """Pairs of sentences, whether or not they are tokenised already."""
    sides = [plain_sentences([pair[side] for pair in texts]) for side in (0, 1)]
    return [TokenPair(source.tokens, target.tokens) for source, target in zip(*sides, strict=True)]


def score_pairs(pairs: Sequence[TokenPair], measure: str, options: Options) -> np.ndarray:
    """One score a pair; 0 where a side is empty."""
    scores = np.zeros(len(pairs))
    filled, options = _prepare(pairs, options)
    if filled:
        scores[filled] = load_sentence_measure(measure)([pairs[k] for k in filled], options)
    return scores


def score_cells(pairs: Sequence[TokenPair], measure: str, options: Options) -> list[np.ndarray]:
    """One source x target matrix of scores a pair."""
    filled, options = _prepare(pairs, options)
    found = iter(load_word_measure(measure)([pairs[k] for k in filled], options) if filled else ())
    return [
        next(found) if source and target else np.zeros((len(source), len(target)))
        for source, target, *_ in pairs
    ]


def score_sentence_links(
    source: Sequence[str],
    target: Sequence[str],
    links: Sequence[SentenceLink],
    measure: str,
    options: Options,
) -> list[SentenceLink]:
    """The links with new certainties. No measure judges a null link, so it keeps its own."""
    texts = [
        (" ".join(source[i] for i in link.source), " ".join(target[j] for j in link.target))
        for link in links
    ]
    scores = score_pairs(tokenise(texts), measure, options).tolist()
    return [
        link._replace(certainty=score) if link.source and link.target else link
        for link, score in zip(links, scores, strict=True)
    ]


def score_word_links(
    pairs: Sequence[TokenPair], links: Sequence[Sequence[WordLink]], measure: str, options: Options
) -> list[list[WordLink]]:
    """The links of each pair, with new certainties."""
    return [
        [WordLink(i, j, float(scores[i, j])) for i, j, _ in row]
        for row, scores in zip(links, score_cells(pairs, measure, options), strict=True)
    ]


def _prepare(pairs: Sequence[TokenPair], options: Options) -> tuple[list[int], Options]:
    filled = [k for k, pair in enumerate(pairs) if pair.source and pair.target]
    train_on = [pair for pair in options.train_on if pair.source and pair.target]
    options = with_pair_languages(options, [pairs[k] for k in filled])
    return filled, replace(options, train_on=train_on)
