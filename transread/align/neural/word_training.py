"""Training the word scorer on reference word alignments."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from transread.align.model import TokenPair
from transread.align.neural.corpus import Passage, Vocabulary
from transread.align.neural.variations import blurred, scrambled_order, with_sentences, with_tokens
from transread.align.neural.word_features import context_features, own_features
from transread.align.neural.word_grids import Grids, make_grids
from transread.align.neural.word_scorer import (
    ROUNDS,
    WordScorer,
    class_chances,
    paired_spans,
    to_chances,
)
from transread.align.perceptron import Adam, Perceptron

UNITS = 24
MEMBERS = 3
EPOCHS = 4
DECAY = 0.5
BATCH = 512


class Annotated(NamedTuple):
    source: Passage
    target: Passage
    words: Vocabulary
    labels: list[np.ndarray]  # a grid a pair: 0 for no link, 1 for a sure one, 2 for a possible one

    def swapped(self) -> "Annotated":
        return Annotated(self.target, self.source, self.words, [grid.T for grid in self.labels])

    def part(self, chosen: np.ndarray) -> "Annotated":
        source, target = with_sentences(self.source, chosen), with_sentences(self.target, chosen)
        return Annotated(source, target, self.words, [self.labels[pair] for pair in chosen])


def label_grid(pair: TokenPair) -> np.ndarray:
    grid = np.zeros((len(pair.source), len(pair.target)), np.int8)
    for label, cells in ((2, pair.possible), (1, pair.sure or ())):
        for cell in cells:
            grid[cell] = label
    return grid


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
    wanted = (np.concatenate(labels)[:, None] == (1, 2)).astype(np.float32)
    bounds = np.cumsum([len(part) for part in labels])[:-1]
    features = own = np.concatenate([own_features(*case) for case in cases])
    rounds = [_fit(features, wanted, rng)]
    while len(rounds) < ROUNDS:
        chances = np.split(to_chances(rounds[-1](features)), bounds)
        context = [context_features(*case, c) for case, c in zip(cases, chances, strict=True)]
        features = np.hstack([own, np.concatenate(context)])
        rounds.append(_fit(features, wanted, rng))
    return WordScorer(rounds)


def _fit(features: np.ndarray, wanted: np.ndarray, rng: np.random.Generator) -> Perceptron:
    mean, spread = features.mean(0), features.std(0) + 1e-2
    standard = (features - mean) / spread
    batches = -(-len(features) // BATCH)
    members = []
    for _ in range(MEMBERS):
        scorer = Perceptron.random(features.shape[1], UNITS, 2, rng)
        optimiser = Adam(list(scorer), 0.01, EPOCHS * batches, DECAY)
        for _ in range(EPOCHS):
            for rows in np.array_split(rng.permutation(len(features)), batches):
                batch = standard[rows]
                units = scorer.activations(batch)
                error = class_chances(scorer(batch, units)) - wanted[rows]
                optimiser.step(scorer.gradient(batch, units, error))
        members.append(scorer)
    return Perceptron.mean_of(members).for_raw_input(mean, spread)
