"""A made-up language pair whose true links are known, and which has no cognates."""

import numpy as np

from transread.align.model import TokenPair


def _spell(number, letters):
    return "".join(letters[number // len(letters) ** place % len(letters)] for place in range(4))


def source_word(number):
    return _spell(number, "bdfgh")


def target_word(number):
    return _spell(number, "mnprt")


def toy_pairs(count, length=9, words=60, seed=0, translate=target_word, free_order=False):
    """The target swaps some neighbours, and now and then adds a particle with no counterpart."""
    rng = np.random.default_rng(seed)
    pairs = []
    for _ in range(count):
        numbers = rng.integers(words, size=length).tolist()
        order = rng.permutation(length).tolist() if free_order else list(range(length))
        for k in range(0, length - 1, 3):
            if rng.random() < 0.3:
                order[k], order[k + 1] = order[k + 1], order[k]
        target, links = [], set()
        for i in order:
            if rng.random() < 0.1:
                target.append("oo")
            links.add((i, len(target)))
            target.append(translate(numbers[i]))
        source = tuple(map(source_word, numbers))
        pairs.append(TokenPair(source, tuple(target), frozenset(links), frozenset(links)))
    return pairs


def pair(source, target, links=None):
    """From tokens such as `word` or `word|TAG`, and links such as `0-1` or `0?1`."""
    sides = [[token.split("|") for token in side.split()] for side in (source, target)]
    tokens = [tuple(token[0] for token in side) for side in sides]
    tags = [tuple(token[1] for token in side if len(token) > 1) for side in sides]
    if links is None:
        return TokenPair(*tokens, None, frozenset(), *tags)
    sure = cells(" ".join(link for link in links.split() if "-" in link))
    return TokenPair(*tokens, frozenset(sure), frozenset(cells(links.replace("?", "-"))), *tags)


def cells(links):
    """From a line of `i-j` links, or from an aligner's links."""
    if isinstance(links, str):
        return {tuple(map(int, link.split("-"))) for link in links.split()}
    return {(link.source, link.target) for link in links}


def unannotated(pairs):
    return [TokenPair(pair.source, pair.target) for pair in pairs]
