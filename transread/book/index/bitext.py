"""A book at one moment: its index with the user's corrections laid over it."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Literal
from uuid import uuid4

import numpy as np

from transread.book.corrections.model import Edit, Entry, Verdicts
from transread.book.corrections.overlay import Overlay
from transread.book.index.indexer import Index
from transread.book.index.links import LEVELS, Bounds, LinkTable
from transread.book.index.locator import Locator
from transread.book.index.pages import Pages, disjoint_pairs
from transread.trannot.model import Level, Link

# "indexing" has every sentence link, and more word links to come.
State = Literal["aligning", "interrupted", "indexing", "ready"]


class Bitext:
    """It never changes, so any number of threads may read it."""

    def __init__(
        self, index: Index, locator: Locator, state: State, edits: Sequence[Edit] = ()
    ) -> None:
        self.texts, self.annotations = index.texts, index.annotations
        self.locator, self.state, self.edits = locator, state, edits
        self.revision = uuid4().hex[:12]
        self.verdicts = verdicts = Verdicts.of(edits)
        self.confirmed = {(e.level, self._bounds(e)) for e in verdicts.confirmed.values()}
        self.labels = {(e.level, self._bounds(e)): e.label for e in verdicts.labels.values()}
        self.links = self._corrected(index.links) if edits else index.links

    def _bounds(self, link: Entry | Link) -> Bounds:
        with suppress(ValueError):  # only in a file that was edited by hand
            return self.locator.bounds(link.spans)
        return (-1, -1, -1, -1)

    def _corrected(self, machine: dict[Level, LinkTable]) -> dict[Level, LinkTable]:
        verdicts, sentences = self.verdicts, machine["sentence"]
        judged = [*verdicts.confirmed.values(), *verdicts.rejected.values(), *verdicts.unlinked]
        touched = sorted(
            {row for entry in judged for row in sentences.touching(self._bounds(entry))}
        )
        overlay = Overlay(
            verdicts, (Link(str(n), self.locator.spans(sentences[n])) for n in touched)
        )

        kept = {level: np.ones(len(machine[level]), bool) for level in LEVELS}
        for row in map(int, overlay.dropped):
            kept["sentence"][row] = False
            for level in LEVELS[1:]:
                kept[level][machine[level].touching(sentences[row])] = False
        for entry in judged:
            if entry.level != "sentence":
                found = machine[entry.level].find(self._bounds(entry))
                kept[entry.level][[] if found is None else found] = False
        certainty = sentences.certainty.copy()
        certainty[list(map(int, overlay.approved))] = 1
        tables = dict(machine)
        tables["sentence"] = LinkTable(sentences.bounds, certainty)

        for level, added in overlay.added.items():
            if added or not kept[level].all():
                new = LinkTable.of([*map(self._bounds, added)], [x.certainty or 0 for x in added])
                tables[level] = LinkTable.joined([tables[level].take(kept[level]), new])
        return tables

    @cached_property
    def pairs(self) -> LinkTable:
        return disjoint_pairs(self.links["sentence"])

    @cached_property
    def pages(self) -> Pages:
        return Pages(self.texts, self.pairs, self.state in ("aligning", "interrupted"))

    def sentence_link_at(self, side: int, offset: int) -> Bounds | None:
        table = self.links["sentence"]
        rows = table.by(side).overlapping(offset, offset + 1)
        return table[rows[0]] if len(rows) else None
