"""Links labelled right or wrong, chosen as in sections 7.3.1 and 7.5.1 of Xu (2016)."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.accuracy.data import TEST_BOOKS, VERNE, Data, align_sentences
from transread.align.model import TokenPair
from transread.confidence.links import tokenise
from transread.evaluate.metrics import distinct_links
from transread.files import read_lines

WEAKER_ALIGNERS = ("gale-church", "moore", "maxent-greedy", "maxent-dp", "crf2d")

_SENTENCE_LABELS = {"sure": True, "unperfect": True, "partial": False, "not corresponding": False}
_WORD_LABELS = {"sure": True, "wrong": False}


class LabelledPairs(NamedTuple):
    pairs: list[TokenPair]
    right: np.ndarray


class LabelledWords(NamedTuple):
    pairs: list[TokenPair]  # every distinct pair of the files
    links: list[tuple[int, int, int]]  # a pair, a source token and a target token
    right: np.ndarray

    def pick(self, matrices: list[np.ndarray]) -> np.ndarray:
        return np.array([matrices[pair][i, j] for pair, i, j in self.links])


def subtitles(data: Data) -> LabelledPairs:
    path = data.folder / "gold" / "link-confidence" / "sentences" / "en-fr.tsv"
    rows = [(row, label) for row, label in _rows(path) if label in _SENTENCE_LABELS]
    pairs = [_pair(row["source"], row["target"]) for row, _ in rows]
    return LabelledPairs(pairs, np.array([_SENTENCE_LABELS[label] for _, label in rows]))


def literary(data: Data) -> LabelledPairs:
    """The held-out English-French reference links, and the weaker aligners' wrong ones."""
    pairs, right = [], []
    for name in (*TEST_BOOKS, VERNE):
        documents = [align_sentences(data, name, method, "fast") for method in WEAKER_ALIGNERS]
        gold = distinct_links(documents[0][0])
        made = {link for _, links in documents for link in distinct_links(links)}
        links = sorted(link for link in made | gold.keys() if all(link))
        texts = [(" ".join(pair.source), " ".join(pair.target)) for pair in data.pairs(name, links)]
        # Verne is French-English, and not tokenised.
        pairs += tokenise([(b, a) for a, b in texts] if name == VERNE else texts)
        right += [link in gold for link in links]
    return LabelledPairs(pairs, np.array(right))


def word_links(data: Data, source: str, target: str) -> LabelledWords:
    folder = data.folder / "gold" / "link-confidence" / "words"
    numbers: dict[TokenPair, int] = {}
    links, right = [], []
    for prefix, sides in (
        (f"{source}-{target}", ("source", "target")),
        (f"{target}-{source}", ("target", "source")),
    ):
        for path in sorted(folder.glob(f"{prefix}-task*.tsv")):
            for row, label in _rows(path):
                number = numbers.setdefault(_pair(row[sides[0]], row[sides[1]]), len(numbers))
                i, j = (row[f"{side}_index"] for side in sides)
                if label in _WORD_LABELS and i.isdecimal() and j.isdecimal():
                    links.append((number, int(i), int(j)))
                    right.append(_WORD_LABELS[label])
    return LabelledWords(list(numbers), links, np.array(right))


def _rows(path: Path) -> Iterator[tuple[dict[str, str], str | None]]:
    """Each row, with its label if all its annotators agree."""
    header, *lines = (line.split("\t") for line in read_lines(path))
    for cells in lines:
        row = dict(zip(header, cells, strict=True))
        labels = {label for column, label in row.items() if column.startswith("label_")}
        yield row, labels.pop() if len(labels) == 1 else None


def _pair(source: str, target: str) -> TokenPair:
    return TokenPair(tuple(source.split(" ")), tuple(target.split(" ")))
