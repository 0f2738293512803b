"""Making an index from a book folder's documents and links."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from transread.book.folder import EPUBS, read_manifest
from transread.book.index.extract import extract_text
from transread.book.index.links import LEVELS, AnnotationTable, LinkTable
from transread.book.index.locator import Locator, open_publications
from transread.book.index.text import BookText, Offsets
from transread.errors import InputError
from transread.trannot.model import Annotation, DocName, Level, LinkGroup, Mark


class Index(NamedTuple):
    """What the aligner made, before any correction."""

    texts: Sequence[BookText]
    links: dict[Level, LinkTable]
    annotations: AnnotationTable


class Indexer:
    """Takes groups one by one, and gives the index so far at any time."""

    def __init__(self, folder: Path, documents: Sequence[DocName]) -> None:
        manifest = read_manifest(folder)
        self.publications = open_publications(folder)
        self.texts, parsed = [], []
        for side, edition in enumerate((manifest.source, manifest.target)):
            publication, prefix = self.publications[side], f"{EPUBS[side]}!/"
            names = [
                (d.id, d.name.removeprefix(prefix)) for d in documents if d.name.startswith(prefix)
            ]
            if not names:
                cause = f"its alignment lists no document of {EPUBS[side]}"
                raise InputError(folder, cause, "Build the book again")
            own = [(publication.parse(member, doc), member) for doc, member in names]
            self.texts.append(extract_text(publication, own, edition, side))
            parsed += [document for document, _ in own]
        self._locator = Locator(self.publications, self.texts, parsed)
        self._tables: dict[Level, list[LinkTable]] = {level: [] for level in LEVELS}
        self._annotations: list[Offsets] = [np.empty((0, 4), np.int32)]
        self._payloads: dict[tuple[str, tuple[Mark, ...]], int] = {}
        self._entries: list[dict[str, list[int]]] = [{}, {}]
        self.unresolved = 0

    def add(self, group: LinkGroup) -> None:
        level = group.level or "sentence"
        bounds, certainty = [], []
        for link in group.links:
            try:
                if len(link.spans) == 2 or level == "sentence":
                    bounds.append(self._locator.bounds(link.spans))
                    certainty.append(1.0 if link.certainty is None else link.certainty)
            except ValueError:
                self.unresolved += 1
        self._tables[level].append(LinkTable.of(bounds, certainty))
        if rows := [row for each in group.annotations if (row := self._annotation(each))]:
            self._annotations.append(np.array(rows, np.int32))

    def _annotation(self, annotation: Annotation) -> tuple[int, int, int, int] | None:
        try:
            side, start, stop = self._locator.locate(annotation.span)
        except ValueError:
            self.unresolved += 1
            return None
        number = self._payloads.setdefault((annotation.type, annotation.marks), len(self._payloads))
        if annotation.type == "URI":
            for entry in {mark.entry for mark in annotation.marks if mark.entry}:
                self._entries[side].setdefault(entry, []).append(number)
        return side, start, stop, number

    def index(self) -> Index:
        self._tables = {level: [LinkTable.joined(found)] for level, found in self._tables.items()}
        payloads = [
            {"type": kind, "marks": [_mark_fields(mark) for mark in marks]}
            for kind, marks in self._payloads
        ]
        entries = [{entry: list(found) for entry, found in side.items()} for side in self._entries]
        annotations = AnnotationTable(np.concatenate(self._annotations), payloads, entries)
        return Index(self.texts, {level: self._tables[level][0] for level in LEVELS}, annotations)


def _mark_fields(mark: Mark) -> dict[str, Any]:
    return {name: value for name, value in mark._asdict().items() if value is not None}
