"""EPUB Canonical Fragment Identifiers, by which other reading systems address text."""

import re
from bisect import bisect_left

from transread.epub.document import Document, Element
from transread.epub.publication import Publication
from transread.trannot.model import Span


def cfi(publication: Publication, member: str, document: Document, span: Span) -> str:
    """The range CFI of a span in `document`, which is the parsed `member` of the publication."""
    if member not in publication.itemrefs:
        raise ValueError(f"{member!r} is not in the spine of {publication.name}, so it has no CFI")
    start, stop = document.range(span)
    first, last = _point(document, start, start), _point(document, stop - 1, stop)
    shared = 0
    while shared < min(len(first), len(last)) - 1 and first[shared] == last[shared]:
        shared += 1
    spine = "".join(_steps(publication.itemrefs[member]))
    if not shared:  # a range's common part cannot end at the "!"
        return f"epubcfi({spine},!{''.join(first)},!{''.join(last)})"
    parts = (first[:shared], first[shared:], last[shared:])
    return f"epubcfi({spine}!{','.join(map(''.join, parts))})"


def _point(document: Document, character: int, offset: int) -> list[str]:
    """Steps to an offset beside a character. Odd steps name all the text between two elements."""
    parent = document.parent_at(character)
    before = bisect_left(parent.children, character + 1, key=lambda child: child.start)
    start = parent.children[before - 1].stop if before else parent.start
    units = len(document.text[start:offset].encode("utf-16-le")) // 2
    return [*_steps(parent), f"/{2 * before + 1}:{units}"]


def _steps(element: Element) -> list[str]:
    """From the root element down. Only elements count, as even numbers."""
    parent = element.parent
    if parent is None or parent.parent is None:
        return []
    number = bisect_left(parent.children, element.index, key=lambda child: child.index) + 1
    name = re.sub(r"[\^\[\](),;=]", r"^\g<0>", element.get("id"))
    return [*_steps(parent), f"/{2 * number}[{name}]" if name else f"/{2 * number}"]
