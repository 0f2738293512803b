"""Tables of contents."""

from collections.abc import Callable, Iterator
from typing import NamedTuple
from urllib.parse import unquote

from transread.epub.document import EPUB_TYPE, Document, Element

Resolve = Callable[[str, str], str | None]


class TocEntry(NamedTuple):
    title: str
    member: str
    fragment: str = ""  # an element's id
    depth: int = 0


def from_nav(document: Document, member: str, resolve: Resolve) -> Iterator[TocEntry]:
    navs = list(document.root.find_all("nav")) or [document.root]
    nav = next((nav for nav in navs if "toc" in nav.get(EPUB_TYPE).split()), navs[0])
    for item in nav.find_all("li"):
        # A heading with no link of its own leads to its first entry.
        if link := item.find("a"):
            label = item.children[0] if item.children[0].name == "span" else link
            href = link.get("href")
            yield _entry(document.text_of(label), href, resolve(href, member), item)


def from_ncx(document: Document, member: str, resolve: Resolve) -> Iterator[TocEntry]:
    for point in document.root.find_all("navpoint"):
        label, content = point.find("text"), point.find("content")
        if label and content:
            href = content.get("src")
            yield _entry(document.text_of(label), href, resolve(href, member), point)


def from_headings(document: Document, member: str) -> Iterator[TocEntry]:
    """The first heading, and any other that a link can reach."""
    for number, heading in enumerate(document.root.find_all("h1", "h2", "h3")):
        if (title := document.text_of(heading)) and (heading.get("id") or not number):
            yield TocEntry(title, member, heading.get("id"))


def _entry(title: str, href: str, member: str | None, item: Element) -> TocEntry:
    depth, ancestor = 0, item.parent
    while ancestor:
        depth, ancestor = depth + (ancestor.name == item.name), ancestor.parent
    return TocEntry(title or "…", member or "", unquote(href.partition("#")[2]), depth)
