"""Encoded passages made harder, so that training on close translations prepares for the rest.

Vectors are rearranged, never encoded again, so a variation costs next to nothing.
"""

import numpy as np

from transread.align.neural.corpus import Passage, standardise, token_indices


def with_tokens(passage: Passage, tokens: np.ndarray, starts: np.ndarray) -> Passage:
    views = [view[tokens] for view in passage.views]
    return Passage(passage.sentences, passage.words[tokens], starts, passage.weights[tokens], views)


def with_sentences(passage: Passage, chosen: np.ndarray) -> Passage:
    sentences = [passage.sentences[index] for index in chosen]
    tokens, starts = token_indices(passage.starts, np.asarray(chosen, np.int64))
    return with_tokens(passage, tokens, starts)._replace(sentences=sentences)


def blurred(passage: Passage, amount: float, rng: np.random.Generator) -> Passage:
    """Each token mixed with a random other: a language that the encoder knows less well."""
    others = rng.integers(len(passage.words), size=len(passage.words))
    shares = (amount * rng.exponential(size=(len(others), 1))).astype(np.float32)
    return passage._replace(views=[standardise(v + shares * v[others]) for v in passage.views])


def shortened(passage: Passage, rng: np.random.Generator) -> Passage:
    """A stretch cut from a third of the longer sentences: a free translation."""
    kept = np.ones(len(passage.words), bool)
    sentences = list(passage.sentences)
    for index, sentence in enumerate(sentences):
        count = len(sentence.tokens)
        if count > 10 and rng.random() < 0.33:
            cut = int(count * rng.uniform(0.2, 0.6))
            first = int(rng.integers(count - cut))
            kept[passage.starts[index] + first :][:cut] = False
            tokens = sentence.tokens[:first] + sentence.tokens[first + cut :]
            sentences[index] = sentence._replace(text=" ".join(tokens), tokens=tokens)
    starts = np.concatenate([[0], np.cumsum(kept)])[passage.starts]
    return with_tokens(passage, np.flatnonzero(kept), starts)._replace(sentences=sentences)
