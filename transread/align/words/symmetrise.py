"""One set of links from two directional alignments (Och and Ney 2003; Koehn et al. 2003)."""

from collections.abc import Callable, Set

Cell = tuple[int, int]  # a source token and a target token

_NEIGHBOURS = ((-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1))


def intersection(forward: Set[Cell], backward: Set[Cell]) -> set[Cell]:
    return set(forward & backward)


def union(forward: Set[Cell], backward: Set[Cell]) -> set[Cell]:
    return set(forward | backward)


def grow_diag(forward: Set[Cell], backward: Set[Cell]) -> set[Cell]:
    """The intersection, grown into neighbouring cells of the union that link a free token."""
    links = intersection(forward, backward)
    spare = union(forward, backward) - links
    sources, targets = {i for i, _ in links}, {j for _, j in links}
    newest = sorted(links)
    while newest:
        # Every straight neighbour has its turn before any diagonal one.
        around = [(i + down, j + right) for down, right in _NEIGHBOURS for i, j in newest]
        newest = []
        for i, j in around:
            if (i, j) in spare and (i not in sources or j not in targets):
                newest.append((i, j))
                sources.add(i)
                targets.add(j)
        links.update(newest)
    return links


def grow_diag_final_and(forward: Set[Cell], backward: Set[Cell]) -> set[Cell]:
    """`grow_diag`, and then any link of either direction whose tokens are both free."""
    links = grow_diag(forward, backward)
    sources, targets = {i for i, _ in links}, {j for _, j in links}
    for i, j in sorted(forward) + sorted(backward):
        if i not in sources and j not in targets:
            links.add((i, j))
            sources.add(i)
            targets.add(j)
    return links


HEURISTICS: dict[str, Callable[[Set[Cell], Set[Cell]], set[Cell]]] = {
    "intersection": intersection,
    "union": union,
    "grow-diag": grow_diag,
    "grow-diag-final-and": grow_diag_final_and,
}
# `posterior` keeps the links on whose posteriors the two directions agree.
SYMMETRISATIONS = ("posterior", *HEURISTICS)
