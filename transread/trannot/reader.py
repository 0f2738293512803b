"""Reading trAnnot as it stands, a group at a time. For third parties' variants see `opening`."""

from collections.abc import Collection, Iterator
from pathlib import Path
from typing import get_args

from transread.errors import InputError
from transread.trannot import safe_xml
from transread.trannot.model import (
    Annotation,
    AnnotationType,
    DocName,
    DocPart,
    Level,
    Link,
    LinkGroup,
    Mark,
    Position,
    Span,
)
from transread.trannot.positions import parse_position
from transread.trannot.safe_xml import XML_LANG, Element, local_name

GROUP_LIMIT = 10_000
_VALIDATE = "Run `transread validate` on it to see every fault"


class Syntax:
    """How elements become values in trAnnot 1.1. Faults are ValueErrors."""

    def position(self, text: str, doc: str | None = None) -> Position:
        return parse_position(text)

    def part(self, element: Element) -> DocPart:
        doc = _required(element, "doc")
        begin, end = element.get("beginPos"), element.get("endPos")
        return DocPart(
            doc,
            None if begin is None else self.position(begin, doc),
            None if end is None else self.position(end, doc),
        )

    def span(self, element: Element) -> Span:
        get = element.get
        begin, end = self.position(get("beginPos", "")), self.position(get("endPos", ""))
        return Span(begin, end, tuple(get("context", "").split()), element.text or "")

    def link(self, element: Element) -> Link:
        spans = tuple([self.span(child) for child in element])
        if not 1 <= len(spans) <= 2:
            raise ValueError(f"it has {len(spans)} spans, not one or two")
        return Link(_required(element, "id"), spans, _number(element, "certainty", 1))

    def annotation(self, element: Element) -> Annotation:
        kind = element.get("type")
        if kind not in get_args(AnnotationType):
            raise ValueError(f"its type is {kind!r}, not gram, URI or QE")
        if not len(element):
            raise ValueError("it has no span")
        marks = tuple(map(self.mark, element[1:]))
        return Annotation(_required(element, "id"), kind, self.span(element[0]), marks)

    def mark(self, element: Element) -> Mark:
        get = element.get
        return Mark(
            element.text or "",
            get("cat"),
            get("resource"),
            get(XML_LANG),
            get("entry"),
            _number(element, "certainty", 1),
            _number(element, "qescore", 1e300),
            get("method"),
        )


def _required(element: Element, name: str) -> str:
    if value := element.get(name, "").strip():
        return value
    raise ValueError(f"it has no {name}")


def _number(element: Element, name: str, most: float) -> float | None:
    text = element.get(name)
    if text is None:
        return None
    try:
        if 0 <= (number := float(text)) <= most:
            return number
    except ValueError:
        pass
    raise ValueError(f"its {name} cannot be {text[:40]!r}")


def _check_root(path: Path, root: Element) -> None:
    if local_name(root) != "trAnnot":
        cause = f"this is not trAnnot: its root element is <{local_name(root)}>"
        raise InputError(path, cause, "Convert it first, with `transread convert`")
    major = root.get("version", "").strip().partition(".")[0]
    if major.isascii() and major.isdigit() and major.lstrip("0") not in ("", "1"):
        cause = f"this is trAnnot {root.get('version')}, and this release reads 1.1"
        raise InputError(path, cause, "Upgrade transread")


def read_documents(path: Path) -> list[DocName]:
    """The file's list of documents. Its links are not parsed."""
    documents = []
    for event, element in safe_xml.iterparse(path, events=("start", "end")):
        if element.getparent() is None:
            _check_root(path, element)
        elif local_name(element) == "linkList":
            break
        elif event == "end" and local_name(element) == "docName":
            doc, name = element.get("id", "").strip(), (element.text or "").strip()
            documents.append(DocName(doc, name, element.get(XML_LANG)))
    if not documents or not all(doc.id for doc in documents):
        raise InputError(path, "its docList is missing, or has a docName with no id", _VALIDATE)
    return documents


def _level(element: Element) -> Level | None:
    link_list = next(element.iterancestors("{*}linkList"), None)
    level = None if link_list is None else link_list.get("level")
    if level is not None and level not in get_args(Level):
        raise ValueError(f"its level is {level!r}, not sentence, chunk or token")
    return level


def read_groups(
    path: Path, levels: Collection[Level | None] | None = None, syntax: Syntax | None = None
) -> Iterator[LinkGroup]:
    """The groups in file order, of some levels or of all.

    So that memory stays flat, a group of over GROUP_LIMIT items comes in pieces.
    """
    _check_root(path, safe_xml.root_of(path))
    syntax = syntax or Syntax()
    parts: list[DocPart] = []
    links: list[Link] = []
    annotations: list[Annotation] = []
    level: Level | None = None
    wanted = None  # not known until the group's first element
    for _, element in safe_xml.iterparse(path, ("link", "annotation", "docPart", "linkGroup")):
        name = local_name(element)
        try:
            if wanted is None:
                level = _level(element)
                wanted = levels is None or level in levels
            if not wanted:
                safe_xml.release(element)
            elif name == "link":
                links.append(syntax.link(element))
            elif name == "annotation":
                annotations.append(syntax.annotation(element))
            elif name == "docPart":
                parts.append(syntax.part(element))
        except ValueError as error:
            item = f"{name} {element.get('id')}" if element.get("id") else f"a {name}"
            raise InputError(path, f"{item} cannot be read: {error}", _VALIDATE) from None
        if name == "linkGroup" or len(links) + len(annotations) >= GROUP_LIMIT:
            if links:
                yield LinkGroup(level, tuple(parts), tuple(links))
            if annotations:
                yield LinkGroup(level, tuple(parts), (), tuple(annotations))
            links, annotations = [], []
            safe_xml.release(element)
            if name == "linkGroup":
                parts, wanted = [], None
