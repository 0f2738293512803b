"""Our certainty for a sentence pair seen alone.

Within a book, the aligner weighs a link against its rivals. A lone pair has none, and the sentence
model by itself trusts any pair that is partly right. So its odds are weighed with how much of each
side the word links leave uncovered, by a logistic regression trained on aligners' usual mistakes.
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from scipy import special

from transread.align.model import Options, SentenceLink, TokenPair
from transread.align.neural import scoring
from transread.align.references import SentenceReference
from transread.align.weights import load_weights, save_weights
from transread.confidence import logistic
from transread.confidence.links import tokenise
from transread.errors import TransreadError

WRONG_SHARE = 0.25  # of the links in training, and so what is expected of another aligner

_WEIGHTS = "confidence-sentences"
_LINKS_A_DOCUMENT = 400
_PENALTY = 1 / 3


def certainty(pairs: Sequence[TokenPair], options: Options) -> np.ndarray:
    weights = load_weights(_WEIGHTS, options.weights)["weights"]
    return logistic.predict(features(pairs, options), weights)


def features(pairs: Sequence[TokenPair], options: Options) -> np.ndarray:
    """The same whichever side is the source."""
    judged = scoring.judgements(pairs, options)
    odds = special.logit(np.clip([chance for chance, _ in judged], 1e-7, 1 - 1e-7))
    rows = []
    for pair, (_, cells) in zip(pairs, judged, strict=True):
        sides = np.array([_gaps(pair.source, cells.max(1)), _gaps(pair.target, cells.max(0))])
        rows.append(np.r_[sides.min(0), sides.max(0)])
    return np.c_[odds / 10, rows]


def _gaps(tokens: Sequence[str], linked: np.ndarray) -> list[float]:
    """How much of a side has no counterpart: in all, and in its worst opening or close."""
    sizes = np.array([len(token) for token in tokens], float)
    sizes /= sizes.sum()
    excess = 0.5 - linked
    ends = [np.cumsum(x).max() for x in (excess, excess[::-1])]
    shares = [np.cumsum(x).max() for x in (excess * sizes, (excess * sizes)[::-1])]
    return [
        1 - sizes @ linked,
        np.log1p(max(*ends, 0)),
        2 * max(*shares, 0),
        np.log(len(tokens)) / 3,
    ]


def train(references: Sequence[SentenceReference], out: Path, options: Options) -> Path:
    random = np.random.default_rng(0)
    examples = [labelled_pairs(reference, random) for reference in references]
    examples = [(pairs, right) for pairs, right in examples if pairs]
    if not examples:
        raise TransreadError("no reference links two sentences. Add references that do.")
    values = np.concatenate([features(pairs, options) for pairs, _ in examples])
    weights = logistic.fit(values, np.concatenate([right for _, right in examples]), _PENALTY)
    return save_weights(out, _WEIGHTS, {"weights": weights})


def labelled_pairs(
    reference: SentenceReference, random: np.random.Generator
) -> tuple[list[TokenPair], list[bool]]:
    """Some of the reference's links, WRONG_SHARE of them spoilt, and which are still right."""
    links = [link for link in reference.links if link.source and link.target]
    gold = {link[:2] for link in links}
    texts, right = [], []
    for number in np.sort(random.permutation(len(links))[:_LINKS_A_DOCUMENT]):
        sides = links[number][:2]
        if random.random() < WRONG_SHARE:
            sides = _spoil(links[number], random)
        source, target = (
            " ".join(text[k].text for k in side if 0 <= k < len(text))
            for side, text in zip(sides, (reference.source, reference.target), strict=True)
        )
        if source.strip() and target.strip():
            texts.append((source, target))
            right.append(sides in gold)
    return tokenise(texts), right


def _spoil(
    link: SentenceLink, random: np.random.Generator
) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """One side gains a neighbour, loses a sentence, or slips."""
    sides = [link.source, link.target]
    which = int(random.integers(2))
    first, last = sides[which][0], sides[which][-1]
    mistakes = [range(first - 1, last + 1), range(first, last + 2)]
    mistakes += [range(first - 1, last), range(first + 1, last + 2)]
    if last > first:
        mistakes += [range(first + 1, last + 1), range(first, last)] * 3
    sides[which] = tuple(mistakes[random.integers(len(mistakes))])
    return sides[0], sides[1]
