"""Two passages with their asides moved to the end, where the lattice can align them in order."""

from collections.abc import Iterable, Sequence

import numpy as np

from transread.align.model import SentenceLink
from transread.align.neural.asides import Aside
from transread.align.sentences.frame import completed, renumber

UNSETTLED = 2  # two-sided links on either side of an aside, which are aligned again


class Rearranged:
    def __init__(
        self,
        asides: Sequence[Aside],
        links: Sequence[SentenceLink],
        walls: tuple[np.ndarray, np.ndarray],
        *,
        may_skip: bool,
    ) -> None:
        """`links` and `walls` are those of the passages as they stand."""
        self._chances = [{s: a.chance for a in asides for s in a.side(side)} for side in (0, 1)]
        self.orders, new_walls = [], []
        for side, (moved, old) in enumerate(zip(self._chances, walls, strict=True)):
            order = np.array([*(s for s in range(len(old)) if s not in moved), *moved])
            new = np.diff(np.cumsum(old)[order], prepend=0) != 0
            new |= np.isin(order, [aside.side(side)[0] for aside in asides if aside.side(side)])
            if not may_skip:
                new[1:] |= np.diff(order) != 1
            self.orders.append(order)
            new_walls.append(new)
        self.walls = new_walls[0], new_walls[1]
        places = np.cumsum([bool(link.source and link.target) for link in links])
        touched = places[[self._chance(link) is not None for link in links]]
        far = np.abs(places[:, None] - touched).min(axis=1) > UNSETTLED
        self.settled = [link for link, kept in zip(links, far, strict=True) if kept]

    def inward(self, links: Iterable[SentenceLink]) -> list[SentenceLink]:
        rows, columns = ({old: new for new, old in enumerate(o.tolist())} for o in self.orders)
        return renumber(links, rows, columns)

    def outward(
        self, links: Iterable[SentenceLink], together: np.ndarray, earlier: np.ndarray
    ) -> list[SentenceLink]:
        """The settled links and these. `earlier` is `together` of the old order, and is updated."""
        rows, columns = ({s for k in self.settled for s in k.side(side)} for side in (0, 1))
        numbers = [dict(enumerate(order.tolist())) for order in self.orders]
        fresh = [
            link._replace(certainty=link.certainty * (self._chance(link) or 1))
            for link in renumber(links, *numbers)
            if rows.isdisjoint(link.source) and columns.isdisjoint(link.target)
        ]
        restored = together[np.ix_(*map(np.argsort, self.orders))]
        for link in fresh:
            cells = np.ix_(link.source, link.target)
            earlier[cells] = restored[cells] * (self._chance(link) or 1)
        return completed([*self.settled, *fresh], (len(self.orders[0]), len(self.orders[1])))

    def _chance(self, link: SentenceLink) -> float | None:
        """That the link's sentences were rightly set aside, if any were."""
        sides = zip(self._chances, link[:2], strict=True)
        return min((moved[s] for moved, own in sides for s in own if s in moved), default=None)
