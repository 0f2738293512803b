"""Rules about spans: each runs forwards, within its docPart, over text that exists."""

from contextlib import suppress

from transread.trannot.documents import is_element, is_text, node_length, same_text
from transread.trannot.model import Position
from transread.trannot.opening import TrAnnotFile
from transread.trannot.positions import parse_position
from transread.trannot.scan import TEXT, Attributes, RawGroup
from transread.trannot.validation.problems import Problem

# Of each document, the first and last positions of a group's parts. None leaves that end open.
Bounds = dict[str, list[tuple[Position | None, Position | None]]]
_ANY_LENGTH = 1 << 62  # of a node whose document is not at hand


class SpanRules:
    """Faults of a single span are warnings: the caller judges whether there are too many."""

    def __init__(self, file: TrAnnotFile) -> None:
        self.problems: list[Problem] = []
        self.checked = 0
        self._file = file
        self._known = {document.id for document in file.documents}
        self._nodes: dict[str, tuple[str, int]] = {}
        self._exclusive = file.variant == "exclusive"

    def check(self, group: RawGroup) -> None:
        bounds: Bounds = {}
        for line, part in group.parts:
            with suppress(KeyError, ValueError):  # the schema reports these
                self._add_part(line, part, bounds)
        whole = {doc for doc, parts in bounds.items() if (None, None) in parts}
        nodes, exclusive = self._nodes, self._exclusive
        for line, attributes, children in group.items:
            for span in children:
                try:
                    node, _, first = span["beginPos"].rpartition("-")
                    end_node, _, last = span["endPos"].rpartition("-")
                    doc, length = nodes.get(node) or self._measure(node)
                    # Nearly every span lies in one text node, and two comparisons clear it.
                    if not (
                        node == end_node
                        and int(first) <= int(last) - exclusive < length
                        and doc in whole
                        and TEXT not in span
                    ):
                        self._check_span(line, attributes.get("id", ""), span, bounds)
                except (KeyError, ValueError):  # a mark, or a fault that the schema reports
                    continue
                self.checked += 1

    def _measure(self, node: str) -> tuple[str, int]:
        """The document of a text node such as `doc 1.3.0`, and its length."""
        doc, path, _ = parse_position(f"{node}-0")
        length = _ANY_LENGTH if doc in self._known else 0
        if document := self._file.document(doc):
            length = node_length(document, Position(doc, path, 0))
        self._nodes[node] = doc, length
        return doc, length

    def _check_span(self, line: int, name: str, span: Attributes, bounds: Bounds) -> None:
        begin, end = parse_position(span["beginPos"]), parse_position(span["endPos"])
        if unknown := {begin.doc, end.doc} - self._known:
            self.problems.append(Problem(line, f"{name}: unknown document {min(unknown)!r}"))
            return
        fault = self._misplaced(begin, end, bounds)
        if fault := fault or self._unresolved(begin, end, span.get(TEXT, "")):
            message = f"{name}: the span {begin} to {end} {fault}"
            self.problems.append(Problem(line, message, "warning"))

    def _add_part(self, line: int, part: Attributes, bounds: Bounds) -> None:
        doc = part["doc"].strip()
        begin, end = (
            parse_position(part[n]) if n in part else None for n in ("beginPos", "endPos")
        )
        given = [position for position in (begin, end) if position]
        if strangers := [position for position in given if position.doc != doc]:
            message = f"the docPart of {doc!r} has a position in {strangers[0].doc!r}"
            self.problems.append(Problem(line, message))
            begin = end = None
        elif (
            begin and end and (fault := self._reversed(begin, end) or self._unresolved(begin, end))
        ):
            self.problems.append(Problem(line, f"the docPart {begin} to {end} {fault}", "warning"))
        bounds.setdefault(doc, []).append((begin, end))

    def _reversed(self, begin: Position, end: Position) -> str | None:
        return "is reversed" if end < begin or (self._exclusive and end == begin) else None

    def _misplaced(self, begin: Position, end: Position, bounds: Bounds) -> str | None:
        if begin.doc != end.doc:
            return "begins and ends in different documents"
        if end <= begin and (fault := self._reversed(begin, end)):
            return fault
        for first, last in bounds.get(begin.doc, ()):
            if (first is None or first <= begin) and (last is None or end <= last):
                return None
        return "lies outside its docPart"

    def _unresolved(self, begin: Position, end: Position, copy: str = "") -> str | None:
        document = self._file.document(begin.doc)
        if document is None:
            return None
        try:
            start = document.offset(begin)
            stop = document.offset(end, exclusive=self._exclusive) + (not self._exclusive)
        except ValueError:
            for position, exclusive in ((begin, False), (end, self._exclusive)):
                if not (is_text(document, position, exclusive) or is_element(document, position)):
                    return f"does not resolve: the document has no character at {position}"
            return None
        if copy and not copy.isspace() and not same_text(copy, document.text[start:stop]):
            return f"should read {copy[:40]!r}, and reads {document.text[start:stop][:40]!r}"
        return None
