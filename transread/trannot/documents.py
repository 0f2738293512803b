"""What this package needs of the documents that positions address. `epub` supplies them."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable, Sequence
from typing import Protocol

from transread.trannot.model import DocName, Position, Span


class Node(Protocol):
    @property
    def index(self) -> int: ...

    @property
    def children(self) -> Sequence[Node]: ...


class Document(Protocol):
    @property
    def text(self) -> str: ...

    @property
    def root(self) -> Node: ...

    def offset(self, position: Position, *, exclusive: bool = False) -> int:
        """Raises ValueError if the position is not in a text node."""

    def span(self, start: int, stop: int) -> Span: ...


# None if the document is not at hand; InputError if it is there and cannot be used.
Loader = Callable[[DocName], Document | None]


def is_text(document: Document, position: Position, exclusive: bool = False) -> bool:
    try:
        document.offset(position, exclusive=exclusive)
    except ValueError:
        return False
    return True


def node_length(document: Document, position: Position) -> int:
    """The length of the position's text node; 0 if there is no such node."""
    doc, path, _ = position
    offsets = range(len(document.text))
    return bisect(offsets, False, key=lambda at: not is_text(document, Position(doc, path, at)))


def is_element(document: Document, position: Position) -> bool:
    """Whether it addresses a unit that is not text, such as an image: those take offset 0."""
    nodes: Sequence[Node] = [document.root]
    for index in position.path:
        node = next((node for node in nodes if node.index == index), None)
        if node is None:
            return False
        nodes = node.children
    return position.offset == 0


def letters(text: str) -> str:
    return "".join(filter(str.isalnum, text)).casefold()


def same_text(copy: str, found: str) -> bool:
    """Whether a span's copy of its text fits. Copies are often tokenised, or in lower case."""
    return copy == found or (letters(copy) == letters(found) and not found.isspace())
