"""Folders of reference alignments: `DOC.src`, `DOC.tgt` and `DOC.gold`, or `DOC.tsv`."""

import json
from pathlib import Path
from typing import NamedTuple

from transread.align.model import SentenceLink, TokenPair
from transread.files import read_lines
from transread.text.model import Sentence

# The published test documents, by folder. Training passes over them.
HELD_OUT = {
    "transread-en-fr": (
        *("swann", "emma", "jane-eyre", "mouret"),
        *("confessions", "travailleurs", "mohicans"),
    ),
    "transread-en-es": ("candide",),
    "baf-verne-fr-en": ("verne",),
    "textberg-de-fr": tuple(f"test{number}" for number in range(7)),
    "alibi-fr-en": ("LaBarbeBleue", "LaDerniereClasse"),
    "hansards-en-fr": ("test",),
}


class SentenceReference(NamedTuple):
    name: str
    source: list[Sentence]
    target: list[Sentence]
    links: list[SentenceLink]


class WordReference(NamedTuple):
    name: str
    pairs: list[TokenPair]


def read_sentence_reference(gold: Path) -> SentenceReference:
    source, target = (
        [Sentence(line, tuple(line.split())) for line in read_lines(gold.with_suffix(suffix))]
        for suffix in (".src", ".tgt")
    )
    sides = [[tuple(json.loads(side)) for side in row.split(":")[:2]] for row in read_lines(gold)]
    return SentenceReference(gold.stem, source, target, [SentenceLink(s, t) for s, t in sides])


def read_word_reference(path: Path) -> WordReference:
    pairs = []
    for row in read_lines(path):
        source, target, *rest = row.split("\t")
        marks = rest[0].split() if rest else []
        cells = {m: tuple(map(int, m.replace("?", "-").split("-"))) for m in marks}
        sure = frozenset(c for m, c in cells.items() if "-" in m) if rest else None
        tokens = tuple(source.split()), tuple(target.split())
        pairs.append(TokenPair(*tokens, sure, frozenset(cells.values())))
    return WordReference(path.stem, pairs)


def _for_training(folder: Path, pattern: str) -> list[Path]:
    return [
        path
        for path in sorted(folder.resolve().rglob(pattern))
        if path.stem not in HELD_OUT.get(path.parent.name, ())
        and "link-confidence" not in path.parts
    ]


def training_sentences(folder: Path) -> list[SentenceReference]:
    return [read_sentence_reference(path) for path in _for_training(folder, "*.gold")]


def training_words(folder: Path) -> list[WordReference]:
    """The annotated documents only."""
    references = map(read_word_reference, _for_training(folder, "*.tsv"))
    return [r for r in references if any(pair.sure for pair in r.pairs)]
