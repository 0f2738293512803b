"""How closely a sentence is translated, judged by its word links."""

from collections.abc import Sequence

from transread.align.model import WordLink
from transread.trannot.model import Mark

# The least score of each label.
LABELS = {"close": 0.75, "free": 0.45, "loose": 0.0}


def closeness(source: Sequence[str], target: Sequence[str], links: Sequence[WordLink]) -> float:
    """The harmonic mean of the two sides' shares of letters that are linked, by certainty."""
    shares = []
    for side, tokens in enumerate((source, target)):
        certainties = [0.0] * len(tokens)
        for link in links:
            token = (link.source, link.target)[side]
            certainties[token] = max(certainties[token], float(link.certainty))
        sizes = [sum(map(str.isalnum, token)) for token in tokens]
        linked = sum(size * certainty for size, certainty in zip(sizes, certainties, strict=True))
        shares.append(linked / max(sum(sizes), 1))
    return 2 * shares[0] * shares[1] / sum(shares) if any(shares) else 0.0


def quality_mark(source: Sequence[str], target: Sequence[str], links: Sequence[WordLink]) -> Mark:
    score = round(closeness(source, target, links), 2)
    label = next(label for label, least in LABELS.items() if score >= least)
    return Mark(label, qescore=score, method="method1")  # the only method that the schema names
