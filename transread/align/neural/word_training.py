"""Training the word scorer on reference word alignments."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from transread.align.link_scorer import fit_scorer, to_chances
from transread.align.neural.corpus import Passage, Vocabulary
from transread.align.neural.variations import blurred, scrambled_order, with_sentences, with_tokens
from transread.align.neural.word_features import context_features, own_features
from transread.align.neural.word_grids import Grids, make_grids
from transread.align.neural.word_scorer import (
    ROUNDS,
    WordScorer,
    paired_spans,
)

SETTINGS = {"units": 24, "members": 3, "epochs": 4, "decay": 0.5}


class Annotated(NamedTuple):
    source: Passage
    target: Passage
    words: Vocabulary
    labels: list[np.ndarray]  # a `label_grid` a pair

    def swapped(self) -> "Annotated":
        return Annotated(self.target, self.source, self.words, [grid.T for grid in self.labels])

    def part(self, chosen: np.ndarray) -> "Annotated":
        source, target = with_sentences(self.source, chosen), with_sentences(self.target, chosen)
        return Annotated(source, target, self.words, [self.labels[pair] for pair in chosen])


def _variations(text: Annotated, rng: np.random.Generator) -> Iterator[Annotated]:
    count = len(text.labels)
    yield text
    # Short texts, in which few words recur.
    for chosen in np.array_split(rng.permutation(count), max(1, count // 12)):
        yield text.part(chosen)
    half = text.part(rng.permutation(count)[: (count + 1) // 2])
    yield half._replace(target=blurred(half.target, 0.6, rng))
    half = text.part(rng.permutation(count)[: (count + 1) // 2])
    order, starts = scrambled_order(half.target, rng), half.target.starts
    labels = [
        g[:, order[s : s + g.shape[1]] - s] for g, s in zip(half.labels, starts, strict=False)
    ]
    target = blurred(with_tokens(half.target, order, starts), 0.4, rng)
    yield half._replace(target=target, labels=labels)


def train_word_scorer(texts: Sequence[Annotated]) -> WordScorer:
    rng = np.random.default_rng(0)
    cases: list[tuple[Grids, Passage, Passage, Vocabulary]] = []
    labels = []
    for text in texts:
        for source, target, words, grids in (
            *_variations(text, rng),
            *_variations(text.swapped(), rng),
        ):
            cases.append(
                (make_grids(source, target, paired_spans(source, target)), source, target, words)
            )
            labels.append(np.concatenate([grid.ravel() for grid in grids])[cases[-1][0].cells])
    wanted = np.concatenate(labels)
    bounds = np.cumsum([len(part) for part in labels])[:-1]
    features = own = np.concatenate([own_features(*case) for case in cases])
    rounds = [fit_scorer(features, wanted, rng, **SETTINGS)]
    while len(rounds) < ROUNDS:
        chances = np.split(to_chances(rounds[-1](features)), bounds)
        context = [context_features(*case, c) for case, c in zip(cases, chances, strict=True)]
        features = np.hstack([own, np.concatenate(context)])
        rounds.append(fit_scorer(features, wanted, rng, **SETTINGS))
    return WordScorer(rounds)
