"""Book folders with links laid by the test, so that it knows the right answer to everything."""

from typing import NamedTuple

from tests.epubs import epub_bytes
from transread.book import editions
from transread.book.folder import ALIGNMENT, EPUBS, Manifest, doc_name, write_manifest
from transread.epub.publication import Publication
from transread.trannot.model import Annotation, DocName, DocPart, Link, LinkGroup
from transread.trannot.writer import write


class Pair(NamedTuple):
    """Texts as they stand in the DOM. Each is sought after the last, and then from the start."""

    source: str | None
    target: str | None
    certainty: float = 1.0
    words: tuple = ()  # source, target, certainty
    chunks: tuple = ()
    notes: tuple = ()  # a source word, a type, marks


class _Side:
    def __init__(self, publication, prefix):
        members = [document.member for document in publication.documents]
        self.documents = [publication.parse(m, f"{prefix}{n}") for n, m in enumerate(members, 1)]
        self.names = list(zip(self.documents, members, strict=True))
        self.number = self.start = self.stop = 0

    def sentence(self, text):
        starts = [(self.number, self.stop)]
        starts += [(n, 0) for n in range(self.number + 1, len(self.documents))]
        for number, start in [*starts, *((n, 0) for n in range(len(self.documents)))]:
            document = self.documents[number]
            found = document.text.find(text, max(start, document.root.find("body").start))
            if found >= 0:
                self.number, self.start, self.stop = number, found, found + len(text)
                return document.span(self.start, self.stop)
        raise ValueError(f"the book has no {text!r}")

    def within(self, text, context):
        document = self.documents[self.number]
        start = document.text.index(text, self.start, self.stop)
        return document.span(start, start + len(text))._replace(context=(context,))


def link_groups(folder, pairs, langs=("en", "fr")):
    """The documents of the folder's EPUBs, and a list of groups for each pair."""
    sides = [_Side(Publication((folder / name).read_bytes()), name[0]) for name in EPUBS]
    documents = [
        DocName(document.id, doc_name(epub, member), lang)
        for side, epub, lang in zip(sides, EPUBS, langs, strict=True)
        for document, member in side.names
    ]
    batches = []
    for number, pair in enumerate(pairs):
        name = f"a{number}"
        spans = tuple(side.sentence(text) for side, text in zip(sides, pair, strict=False) if text)
        parts = tuple(DocPart(span.begin.doc) for span in spans)
        groups = [LinkGroup("sentence", parts, (Link(name, spans, pair.certainty),))]
        for level, inner in (("token", pair.words), ("chunk", pair.chunks)):
            links = [
                Link(f"{name}{level}{n}", (sides[0].within(a, name), sides[1].within(b, name)), c)
                for n, (a, b, c) in enumerate(inner)
            ]
            groups.append(LinkGroup(level, parts, tuple(links)))
        notes = [
            Annotation(f"{name}note{n}", kind, sides[0].within(word, name), marks)
            for n, (word, kind, marks) in enumerate(pair.notes)
        ]
        batches.append([*groups, LinkGroup("token", parts, (), tuple(notes))])
    return documents, batches


def store_epubs(folder, source, target, langs=("en", "fr")):
    """Each book is an EPUB's bytes, or a list of its chapters' markup."""
    folder.mkdir(parents=True, exist_ok=True)
    stored = [
        editions.store(folder, name, Publication(data), lang)
        for name, book, lang in zip(EPUBS, (source, target), langs, strict=True)
        for data in [book if isinstance(book, bytes) else epub_bytes(book, lang)]
    ]
    write_manifest(folder, Manifest(*stored, method={"words": "offline"}))


def make_book(folder, source, target, pairs, langs=("en", "fr")):
    store_epubs(folder, source, target, langs)
    documents, batches = link_groups(folder, pairs, langs)
    write(folder / ALIGNMENT, documents, (group for batch in batches for group in batch))
    return folder
