"""The ALIBI project's dialect: trees of chunk links, in a file that is not valid trAnnot 1.1."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from transread.trannot.model import Link, LinkGroup
from transread.trannot.reader import typed_groups
from transread.trannot.scan import Attributes, RawGroup, scan_groups

_POSITION = re.compile(r"\s*(?:(\S+)\s+)?1((?:\.[0-9]+)+)\.([0-9]+)\s*")


def is_alibi_position(text: str) -> bool:
    return _POSITION.fullmatch(text) is not None


def read_alibi(path: Path, root_index: Callable[[str], int]) -> Iterator[LinkGroup]:
    """The groups in 1.1's terms, given the root element's place among a document's children.

    Each tree's root also becomes a sentence link. A chunk's context is that link, then its parent.
    """
    for raw in scan_groups(path):
        roots = _respell(raw, root_index)
        for group in typed_groups(path, raw):
            sentences = [
                Link(
                    f"s{link.id}", tuple(s._replace(context=()) for s in link.spans), link.certainty
                )
                for link in group.links
                if link.id in roots
            ]
            if sentences:
                yield LinkGroup("sentence", group.parts, tuple(sentences))
            yield group


def _xml_name(name: str) -> str:
    name = re.sub(r"[^\w.-]", "_", name.strip(), flags=re.ASCII)
    return name if name[:1].isalpha() else f"c{name}"


def _respell(raw: RawGroup, root_index: Callable[[str], int]) -> set[str]:
    """Rewrite the group's attributes in place, and return the ids of its roots."""

    def move(attributes: Attributes) -> None:
        for name in ("beginPos", "endPos"):
            if match := _POSITION.fullmatch(attributes.get(name, "")):
                doc = match[1] or attributes.get("doc", "")
                attributes[name] = f"{doc} {root_index(doc)}{match[2]}-{match[3]}"

    for _, attributes in raw.parts:
        move(attributes)
    parents = {a["id"]: a["parentID"] for _, a, _ in raw.items if "id" in a and "parentID" in a}
    roots = set()
    for _, attributes, children in raw.items:
        name = attributes.get("id", "")
        context = []
        if name in parents:
            root = name
            for _ in parents:  # bounded, because parents may form a loop
                if parents[root] not in parents:
                    break
                root = parents[root]
            roots.add(_xml_name(root))
            context = [f"s{_xml_name(root)}", *([] if root == name else [_xml_name(parents[name])])]
        if name:
            attributes["id"] = _xml_name(name)
        for child in children:
            move(child)
            child["context"] = " ".join(context)
    return roots
