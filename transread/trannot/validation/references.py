"""Rules about names: ids are unique, and whatever is referred to exists."""

from transread.trannot.scan import NAME, Attributes, RawGroup
from transread.trannot.validation.problems import Problem

_ITEM_OF = {"alignment": "link", "annotation": "annotation"}


class ReferenceRules:
    def __init__(self, doc_names: list[tuple[int, Attributes]]) -> None:
        self._problems: list[Problem] = []
        self._lines: dict[str, int] = {}  # of each id
        self._contexts: dict[str, int] = {}  # the first line on which each value stands
        for line, attributes in doc_names:
            self._declare(attributes.get("id", "").strip(), line)
        self._documents = set(self._lines)

    def _declare(self, name: str, line: int) -> None:
        if name and name in self._lines:
            message = f"the id {name!r} is already used on line {self._lines[name]}"
            self._problems.append(Problem(line, message))
        else:
            self._lines[name] = line

    def check(self, group: RawGroup) -> None:
        for line, part in group.parts:
            if "doc" in part and part["doc"].strip() not in self._documents:
                message = f"docPart names the unknown document {part['doc']!r}"
                self._problems.append(Problem(line, message))
        held = group.items[0][1][NAME]
        if _ITEM_OF.get(group.type or "", held) != held:
            message = f"a linkGroup of type {group.type} cannot hold <{held}>"
            self._problems.append(Problem(group.line, message))
        contexts = self._contexts
        for line, attributes, children in group.items:
            self._declare(attributes.get("id", "").strip(), line)
            for child in children:
                if (context := child.get("context", "")) not in contexts:
                    contexts[context] = line

    def problems(self) -> list[Problem]:
        """Once every group has been checked, since a context may name a later link."""
        return self._problems + [
            Problem(line, f"context names {name!r}, which is no link or annotation")
            for context, line in self._contexts.items()
            for name in context.split()
            if name not in self._lines or name in self._documents
        ]
